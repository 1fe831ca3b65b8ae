/* Gauss-Legendre panels for integrands that oscillate, or are nearly singular at zero. */
#ifndef HB_ANALYTIC_QUADRATURE_H
#define HB_ANALYTIC_QUADRATURE_H

#include <stdbool.h>

enum { HB_GAUSS_POINTS = 16 };

/* The phase, in radians, that one panel integrates to rounding. */
#define HB_PANEL_PHASE 14.0

/* What the rules here leave, as a fraction of the integral of the integrand's modulus. */
#define HB_QUADRATURE_ERROR 1e-12

/* On [0, 1]. */
typedef struct {
    double node[HB_GAUSS_POINTS], weight[HB_GAUSS_POINTS];
} hb_gauss_rule;

void hb_gauss_rule_init(hb_gauss_rule *rule);

/* A walk over the nodes on [start, end], with 0 <= start. Set the first five members. */
typedef struct {
    const hb_gauss_rule *rule;
    double start, end;
    double rate;      /* of the integrand's phase, at most */
    double clearance; /* how far its singularity lies from zero, off the axis; above zero */

    double node, weight;
    double length;
    int remaining;
} hb_panels;

/* Sets `node` and `weight`, or returns false past the last node. */
bool hb_panels_next(hb_panels *panels);

#endif
