/* Every such function obeys  f_(n-1) + f_(n+1) = (2n + dimension - 2) f_n / x  and
 * f_n' = n f_n / x - f_(n+1). */
#include "radial.h"

#include "bessel.h"
#include "term.h"

#include <stdlib.h>

size_t hb_radial_length(size_t orders, double modulus)
{
    return (size_t)(fmax((double)orders, modulus) + 8 * cbrt(modulus)) + 14;
}

static double recurrence_factor(const hb_radial *radial, size_t order)
{
    return 2 * (double)order + radial->dimension - 2;
}

bool hb_radial_create(hb_radial *radial, int dimension, double complex reference, size_t orders)
{
    const size_t length = hb_radial_length(orders, cabs(reference)) + 1;
    double complex hankel[2];
    hb_scaled_hankel(dimension, reference, hankel);
    *radial = (hb_radial){dimension, reference, hankel[0], calloc(length, sizeof(double complex)),
                          calloc(length, sizeof(double complex))};
    if (!radial->ratio || !radial->inverse) {
        return false;
    }
    double complex ratio = hankel[1] / hankel[0];
    for (size_t n = 1; n < length; n++) {
        radial->ratio[n] = ratio;
        radial->inverse[n] = 1 / ratio;
        ratio = recurrence_factor(radial, n) / reference - radial->inverse[n];
    }
    return true;
}

void hb_radial_release(hb_radial *radial)
{
    free(radial->ratio);
    free(radial->inverse);
}

/* Miller's backward recurrence, normalised by the Wronskian, which holds at any zero of j_n. */
void hb_radial_regular(const hb_radial *radial, double complex x, size_t orders,
                       double complex *value, double complex *slope)
{
    const size_t top = hb_radial_length(orders, cabs(x)) - 2;
    const double complex inverse_x = 1 / x;
    double complex above = 0; /* order n + 1, on the scale of order n */
    value[top] = 1;
    for (size_t n = top; n > 0; n--) {
        if (hb_magnitude(value[n]) > 1e100) {
            above *= 1e-100;
            for (size_t m = n; m <= top; m++) {
                value[m] *= 1e-100;
                slope[m] = m > n ? slope[m] * 1e-100 : 0;
            }
        }
        const double complex quotient = value[n] * inverse_x;
        slope[n] = (double)n * quotient - above;
        value[n - 1] = (recurrence_factor(radial, n) * quotient - above) * radial->inverse[n];
        above = value[n] * radial->inverse[n];
    }
    slope[0] = -above;

    double complex hankel[2];
    hb_scaled_hankel(radial->dimension, x, hankel);
    const double complex wronskian = I * inverse_x * (radial->dimension == 3 ? inverse_x : M_2_PI);
    const double complex scale = wronskian * radial->lowest * cexp(I * (x - radial->reference)) /
                                 (value[0] * hankel[1] - above * hankel[0]);
    for (size_t n = 0; n < orders; n++) {
        value[n] *= scale;
        slope[n] *= scale;
    }
}

void hb_radial_outgoing(const hb_radial *radial, double complex x, size_t orders,
                        double complex *value, double complex *slope)
{
    double complex hankel[2];
    hb_scaled_hankel(radial->dimension, x, hankel);
    const double complex scale = cexp(I * (radial->reference - x)) / radial->lowest;
    const double complex inverse_x = 1 / x;
    double complex current = scale * hankel[0], above = scale * hankel[1];
    for (size_t n = 0; n < orders; n++) {
        value[n] = current;
        slope[n] = (double)n * inverse_x * current - above;
        const double complex below = current * radial->inverse[n + 1];
        current = above * radial->inverse[n + 1];
        above = recurrence_factor(radial, n + 1) * inverse_x * current - below;
    }
}

void hb_radial_reciprocal(const hb_radial *radial, double complex turn, size_t orders,
                          double complex *value)
{
    double complex current = cexp(I * radial->reference) / radial->lowest;
    for (size_t n = 0; n < orders; n++) {
        value[n] = current;
        current *= turn * radial->inverse[n + 1];
    }
}
