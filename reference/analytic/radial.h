/* Bessel and Hankel functions of all orders at a complex argument: spherical in 3D, cylindrical in
 * 2D.
 *
 * At high order one underflows and the other overflows, so both are scaled by the outgoing function
 * h_n at a reference argument, which has no zeros. A reference at a layer's outer radius keeps
 * j_n(x) h_n(reference) bounded; one at its inner radius, h_n(x) / h_n(reference). */
#ifndef HB_ANALYTIC_RADIAL_H
#define HB_ANALYTIC_RADIAL_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int dimension;
    double complex reference;
    double complex lowest;           /* h_0 exp(i reference) */
    double complex *ratio, *inverse; /* h_n / h_(n-1) and its inverse, from n = 1 */
} hb_radial;

/* The length of the arrays that `orders` orders need, at arguments up to `modulus`. */
size_t hb_radial_length(size_t orders, double modulus);

/* Release it after a failure too. */
bool hb_radial_create(hb_radial *radial, int dimension, double complex reference, size_t orders);
void hb_radial_release(hb_radial *radial);

/* The scaled functions and their derivatives by x. */
void hb_radial_regular(const hb_radial *radial, double complex x, size_t orders,
                       double complex *value, double complex *slope);
void hb_radial_outgoing(const hb_radial *radial, double complex x, size_t orders,
                        double complex *value, double complex *slope);

/* turn^n / h_n(reference). */
void hb_radial_reciprocal(const hb_radial *radial, double complex turn, size_t orders,
                          double complex *value);

#endif
