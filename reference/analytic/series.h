/* A source and concentric spheres or discs: Anderson's series, for any number of lossy shells.
 *
 * In each layer, order n is a regular and an outgoing radial function times an angular part that
 * all layers share. The source's own layer adds its direct field in closed form, since the series
 * of that converges only on one side of the source. */
#ifndef HB_ANALYTIC_SERIES_H
#define HB_ANALYTIC_SERIES_H

#include "emitter.h"
#include "harmonics.h"
#include "radial.h"
#include "strata.h"

/* The centre is moved out to this fraction of the core's radius, where the limits hold to rounding
 * and nothing divides by zero. */
#define HB_NEAR_CENTER 1e-30

typedef struct {
    const hb_strata *strata;
    hb_emitter emitter;
    size_t layer;    /* the source's */
    double distance; /* from the centre to the source's nearest point; infinite for a plane wave */

    /* On an interface, orders past `cutoff` fall at least as exp(-decay n). */
    double cutoff, decay;
    size_t orders;
    size_t length; /* of an array of radial functions */

    hb_radial (*scales)[2];          /* [interface][below, above] */
    double complex (*amplitudes)[2]; /* [order][layer] */
    double *envelope;                /* [order]: a bound on the angular part */
    hb_harmonics harmonics;
} hb_series;

/* The strata must outlive the term, whose state is an hb_series. */
hb_status hb_series_term(const hb_strata *strata, const hb_emitter *emitter, bool open_core,
                         hb_term *term, hb_error *error);

/* Sets the harmonics of a piston or bowl, relative to a point source at `distance`. `size` is that
 * point's field on the outer interface, by order, over its largest. */
bool hb_series_project_surface(hb_series *series, const double *size);

size_t hb_series_scratch_bytes(const hb_series *series);
void hb_series_add(const void *state, const double position[3], void *scratch, hb_wave *wave);
double complex hb_series_far_field(const hb_series *series, const double heading[3], void *scratch);

#endif
