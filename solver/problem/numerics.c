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
    for (int t = 0; t < SINC_TAPS; t++) {
        weights[t] = hb_windowed_sinc(first + t - at, SINC_REACH, 10);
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

size_t hb_fast_length(size_t n)
{
    /* FFTW's vector code wants a few factors of two, and has no fast code for large primes. */
    const size_t step = n > 96 ? 8 : 4;
    for (n = hb_round_up(n, step);; n += step) {
        size_t rest = n;
        for (size_t factor = 2; factor <= 7; factor++) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return n;
        }
    }
}
