/* The Kaiser window, which gives every filter of the solver a finite reach. */
#ifndef HB_WINDOW_H
#define HB_WINDOW_H

#include <math.h>

static inline double hb_bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int m = 1; term > 1e-17 * sum; m++) {
        term *= x * x / (4 * m * m);
        sum += term;
    }
    return sum;
}

/* One at t = 0 and zero past |t| = 1. A larger shape makes a filter flatter over less of the band.
 */
static inline double hb_kaiser(double t, double shape)
{
    return fabs(t) <= 1 ? hb_bessel_i0(shape * sqrt(1 - t * t)) / hb_bessel_i0(shape) : 0;
}

/* The low-pass filter of a unit lattice, cut off at `reach` spacings. */
static inline double hb_windowed_sinc(double t, double reach, double shape)
{
    return (t == 0 ? 1 : sin(M_PI * t) / (M_PI * t)) * hb_kaiser(t / reach, shape);
}

#endif
