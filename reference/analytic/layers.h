/* Sources in flat layers, as sums of plane waves. The source's own layer adds its direct field. */
#ifndef HB_ANALYTIC_LAYERS_H
#define HB_ANALYTIC_LAYERS_H

#include "emitter.h"
#include "strata.h"

/* The strata must outlive the term. */
hb_status hb_layers_term(const hb_strata *strata, const hb_emitter *emitter, hb_term *term,
                         hb_error *error);

typedef struct {
    const hb_strata *strata;
    hb_emitter emitter;
    size_t layer;           /* the source's */
    double lowest, highest; /* its extent along the layers' axis */
} hb_layered_source;

/* The layers' response at one lateral wavenumber. Each wave has unit amplitude on the interface
 * that it leaves. */
typedef struct {
    double complex *normal; /* the wavenumber along the axis, in each layer */
    double complex (*amplitudes)[2];
    hb_junction *junctions;
} hb_response;

/* Release the response after a failure too. */
bool hb_response_allocate(hb_response *response, const hb_strata *strata);
void hb_response_release(hb_response *response);
void hb_response_solve(hb_response *response, const hb_layered_source *source,
                       double complex lateral);

/* The pressure and the velocity along the axis, without the direct field. */
hb_trace hb_response_at(const hb_response *response, const hb_strata *strata, double position);

/* A point source near an interface has a spectrum that dies slowly. Most of that tail is the image
 * that the two densities alone would make, so it can be removed from the response and added in
 * closed form. */
void hb_image_remove(const hb_layered_source *source, const hb_response *response, double position,
                     hb_trace *trace);
void hb_image_add(const hb_layered_source *source, size_t layer, const double position[3],
                  hb_wave *wave);

/* A node of the integral over the lateral wavenumber. Where that is cut short, `doubt` is the
 * fraction of the weight that a shorter cut would drop. */
typedef struct {
    double complex lateral, weight;
    double doubt;
} hb_contour_node;

typedef struct {
    hb_contour_node *nodes; /* by ascending real part; the caller frees them */
    size_t count;
    double end;
    bool tapered;       /* cut short, before the evanescent waves have died */
    double radial_step; /* at which the transform can be interpolated */
} hb_contour;

/* The lateral wavenumber past which nothing reaches a plane. It may be infinite. */
double hb_contour_reach(const hb_layered_source *source, double position);

/* For points up to `radius` from the source's axis and `depth` from it along that axis. */
bool hb_contour_create(hb_contour *contour, const hb_layered_source *source, double reach,
                       double radius, double depth);

/* A term's `tabulate`, for a state that starts with an hb_layered_source. */
hb_status hb_hankel_tabulate(const hb_term *term, const hb_grid *grid, int threads, hb_term *table,
                             hb_error *error);

#endif
