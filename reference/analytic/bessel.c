#include "bessel.h"

#include "term.h"

#include <gsl/gsl_math.h>

/* The ascending series of J0 and Y0, and their derivatives, for |z| below 2. */
static void hankel_by_series(double complex z, double complex hankel[2])
{
    const double complex logarithm = clog(z / 2) + M_EULER, step = -z * z / 4;
    double complex term = 1, order_zero = 0, derivative = 0; /* the derivative is times z */
    double harmonic = 0;
    for (int n = 0; n < 14; n++) {
        const double complex factor = 1 - I * M_2_PI * (logarithm - harmonic);
        order_zero += term * factor;
        derivative += term * (2 * n * factor - I * M_2_PI);
        harmonic += 1.0 / (n + 1);
        term *= step / ((n + 1) * (n + 1));
    }
    const double complex scale = cexp(I * z);
    hankel[0] = scale * order_zero;
    hankel[1] = -scale * derivative / z;
}

/* Temme's backward recurrence for K0(w) and K1(w) at w = iz. Its terms fall as
 * exp(-2 sqrt(n |z|)). */
static void hankel_by_recurrence(double complex z, double modulus, double complex hankel[2])
{
    const double complex w = I * z;
    double complex above = 0, current = 1, sum = 1;
    for (int n = 7 + (int)(360 / modulus); n > 0; n--) {
        const double complex below =
            (2 * (n + w) * current - (n + 1) * above) * (n / ((n - 0.5) * (n - 0.5)));
        above = current;
        current = below;
        sum += below;
    }
    const double complex inverse = conj(w) / (modulus * modulus);
    const double complex scale = I * csqrt(M_2_PI * inverse) / sum;
    hankel[0] = scale * current;
    hankel[1] = I * scale * ((w + 0.5) * current - above) * inverse;
}

void hb_scaled_hankel(int dimension, double complex z, double complex hankel[2])
{
    if (dimension == 3) {
        const double complex inverse = 1 / z;
        hankel[0] = I * inverse;
        hankel[1] = (I * inverse - 1) * inverse;
        return;
    }
    const double modulus = sqrt(creal(z * conj(z)));
    if (modulus < 2) {
        hankel_by_series(z, hankel);
    } else {
        hankel_by_recurrence(z, modulus, hankel);
    }
}

/* Miller's recurrence on J_n (2 / z)^n, which is regular at zero, normalised by
 * J0 + 2 J2 + 2 J4 + ... = 1. */
static void bessel_by_recurrence(double complex z, double complex bessel[2])
{
    const double complex square = z * z / 4;
    double complex above = 0, current = 1, sum = 0;
    for (int n = 2 * (int)(hb_bessel_cutoff(cabs(z)) / 2); n > 0; n--) {
        if (n % 2 == 0) {
            sum = square * (sum + 2 * current);
        }
        const double complex below = n * current - square * above;
        above = current;
        current = below;
    }
    bessel[0] = current / (sum + current);
    bessel[1] = z / 2 * above / (sum + current);
}

/* J is the mean of the two Hankel functions, and H1(z) = conj(H2(conj z)). */
static void bessel_by_hankel(double complex z, double complex bessel[2])
{
    double complex second[2], first[2];
    hb_scaled_hankel(2, z, second);
    hb_scaled_hankel(2, conj(z), first);
    const double complex phase = cexp(I * z);
    for (int n = 0; n < 2; n++) {
        bessel[n] = (second[n] / phase + conj(first[n]) * phase) / 2;
    }
}

void hb_standing_wave(int dimension, double complex z, double complex standing[2])
{
    if (dimension == 2) {
        standing[0] = ccos(z);
        standing[1] = csin(z);
    } else if (cimag(z) == 0) { /* the C library's are faster than GSL's, and cannot abort */
        standing[0] = j0(creal(z));
        standing[1] = j1(creal(z));
    } else if (fabs(creal(z)) < 30) {
        bessel_by_recurrence(z, standing);
    } else {
        const double sign = copysign(1, creal(z));
        bessel_by_hankel(sign * z, standing);
        standing[1] *= sign;
    }
}
