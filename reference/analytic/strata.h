/* A medium that varies along one coordinate: flat layers, or concentric shells. */
#ifndef HB_ANALYTIC_STRATA_H
#define HB_ANALYTIC_STRATA_H

#include "term.h"

#include <stdbool.h>

/* Interface i lies between layers i and i + 1. Neighbouring layers differ. */
typedef struct {
    bool concentric;
    double center[3]; /* of shells */
    int axis;         /* of flat layers */
    size_t interfaces;
    double *positions; /* ascending: coordinates on the axis, or radii */
    hb_fluid *fluids;
} hb_strata;

/* Release the strata after a failure too. */
hb_status hb_strata_recognise(const hb_problem *problem, hb_strata *strata, hb_error *error);
void hb_strata_release(hb_strata *strata);

/* A position on an interface belongs to the layer above it. */
size_t hb_strata_layer(const hb_strata *strata, double position);

/* What is continuous across an interface. */
typedef struct {
    double complex pressure, velocity;
} hb_trace;

/* Each layer holds two waves. The falling one is all that the lowest layer holds: it travels
 * towards minus infinity, or is regular at the centre. The rising one is all that the highest
 * holds. */
enum { HB_FALLING, HB_RISING };

typedef struct {
    hb_trace below[2], above[2]; /* the waves of the two layers, at unit amplitude */
    hb_trace drive;              /* the source's direct field below, less that above */

    double complex transmission, reflection; /* workspace */
} hb_junction;

/* The amplitudes in each of `count` + 1 layers that make the whole field continuous. */
void hb_strata_match(hb_junction *junctions, size_t count, double complex (*amplitudes)[2]);

#endif
