/* Cylinder functions of orders 0 and 1 for complex arguments, which GSL lacks. */
#ifndef HB_ANALYTIC_BESSEL_H
#define HB_ANALYTIC_BESSEL_H

#include <complex.h>
#include <math.h>

/* exp(iz) times the Hankel functions of the second kind, for z in the fourth quadrant, not zero:
 * cylindrical in 2D, spherical in 3D. */
void hb_scaled_hankel(int dimension, double complex z, double complex hankel[2]);

/* The standing wave that is 1 on an axis, and minus its derivative: cos and sin in 2D, J0 and J1
 * in 3D. For |Im z| up to about 4. */
void hb_standing_wave(int dimension, double complex z, double complex standing[2]);

/* The order past which Bessel functions of argument x are below rounding. */
static inline double hb_bessel_cutoff(double x)
{
    return x + 11 * cbrt(x) + 10;
}

#endif
