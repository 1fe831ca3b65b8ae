#include "numerics.h"

#include <math.h>
#include <stdlib.h>

static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int m = 1; term > 1e-17 * sum; m++) {
        term *= x * x / (4 * m * m);
        sum += term;
    }
    return sum;
}

double hb_kaiser(double t, double shape)
{
    return fabs(t) <= 1 ? bessel_i0(shape * sqrt(1 - t * t)) / bessel_i0(shape) : 0;
}

double hb_windowed_sinc(double t, double reach, double shape)
{
    const double nearest = round(t);
    const double sinc = t == nearest ? nearest == 0 : sin(M_PI * t) / (M_PI * t);
    return sinc * hb_kaiser(t / reach, shape);
}

ptrdiff_t hb_sinc_weights(double at, double weights[SINC_TAPS])
{
    const double first = floor(at) - SINC_REACH + 1;
    /* Every point of every source comes here, so what the taps share is computed once. */
    const double shape = 10, past = at - round(at),
                 sine = sin(M_PI * past) / (M_PI * bessel_i0(shape));
    for (int t = 0; t < SINC_TAPS; t++) {
        const double whole = round(at) - (first + t), offset = whole + past;
        const double window =
            bessel_i0(shape * sqrt(fmax(0, 1 - offset * offset / (SINC_REACH * SINC_REACH))));
        weights[t] =
            past == 0 ? whole == 0 : ((ptrdiff_t)whole % 2 ? -sine : sine) / offset * window;
    }
    return (ptrdiff_t)first;
}

static int compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

void hb_sort(double *values, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (values[i] < values[i - 1]) {
            qsort(values, count, sizeof *values, compare_doubles);
            return;
        }
    }
}

/* The work of an iteration on an axis of this length, in points. FFTW's vector code likes powers of
 * two with one three or five; the surcharges for other factors were measured. */
static double length_cost(size_t n)
{
    const struct {
        size_t factor;
        double surcharge;
    } factors[] = {{2, 0}, {9, 0.08}, {3, 0.02}, {5, 0.03}, {7, 0.12}};
    double cost = (double)n;
    for (size_t f = 0; f < sizeof factors / sizeof *factors; f++) {
        for (; n % factors[f].factor == 0; n /= factors[f].factor) {
            cost *= 1 + factors[f].surcharge;
        }
    }
    return n == 1 ? cost : INFINITY;
}

size_t hb_fast_length(size_t n)
{
    size_t best = hb_round_up(n, 8);
    double least = INFINITY;
    for (size_t length = best; (double)length < least; length += 8) {
        const double cost = length_cost(length);
        if (cost < least) {
            least = cost;
            best = length;
        }
    }
    return best;
}
