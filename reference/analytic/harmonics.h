/* The angular part of a series: for each order n, a weighted sum of harmonics.
 *
 * In 3D, column m holds S_n^m(theta) cos(m phi), with Schmidt's semi-normalised Legendre functions;
 * a source and a centre always share a mirror plane, so no sines are needed. In 2D, the columns
 * are cos(n theta) and sin(n theta). A field that is symmetric about the pole has one column. */
#ifndef HB_ANALYTIC_HARMONICS_H
#define HB_ANALYTIC_HARMONICS_H

#include "term.h"

#include <stdbool.h>

typedef struct {
    int dimension;
    size_t orders, columns;
    double pole[3], meridian[3], mirror[3]; /* theta = 0; phi = 0; the mirror plane's normal */
    double complex *weights;                /* [column][order] */
    double (*recurrence)[2];                /* [column][order] */
    size_t *first;                          /* each column's lowest order that counts */
} hb_harmonics;

/* The mirror plane holds the unit vector `pole` and the vector `beside`, which may be parallel to
 * it. Weights start at zero. Release the harmonics after a failure too. */
bool hb_harmonics_create(hb_harmonics *harmonics, int dimension, size_t orders, size_t columns,
                         const double pole[3], const double beside[3]);
void hb_harmonics_release(hb_harmonics *harmonics);

/* Adds factor[n] times each harmonic's value along a unit vector to its weight: by the addition
 * theorem, a source in that direction. `scratch` holds two numbers for each order. */
void hb_harmonics_add_source(hb_harmonics *harmonics, const double heading[3],
                             const double complex *factor, double *scratch);

typedef struct {
    double complex value, slope;
    double complex gradient[3]; /* of `value` on the unit sphere */
} hb_harmonic_sum;

/* The series along a unit vector, for two sets of radial factors. */
hb_harmonic_sum hb_harmonics_sum(const hb_harmonics *harmonics, const double heading[3],
                                 size_t orders, const double complex *value,
                                 const double complex *slope, double *scratch);

#endif
