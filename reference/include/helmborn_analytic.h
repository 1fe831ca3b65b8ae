/* Exact solutions of a helmborn problem. Conventions are those of helmborn.h.
 *
 * The problem is read through its getters alone: none of the Born solver's numerics is used. */
#ifndef HELMBORN_ANALYTIC_H
#define HELMBORN_ANALYTIC_H

#include <helmborn.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    size_t size;
    int threads; /* 0: OpenMP's default */

    /* For concentric spheres or discs with the sources outside: a wave that enters the innermost
     * medium never returns, as if the shells had no far side. */
    int open_core;
} hb_analytic_options;

typedef struct hb_analytic hb_analytic;

/* Recognises a uniform medium, concentric spheres, flat layers or a manufactured solution. Anything
 * else gives HB_UNSUPPORTED, with a message that names the region or source at fault. `options`
 * may be NULL. The problem must outlive the solution, unchanged. */
HB_API hb_status hb_analytic_create(const hb_problem *problem, const hb_analytic_options *options,
                                    hb_analytic **solution, hb_error *error);
HB_API void hb_analytic_destroy(hb_analytic *solution);

/* What was recognised, in a few words. The text is static. */
HB_API const char *hb_analytic_geometry(const hb_analytic *solution);

/* The field on any grid of the problem's dimension, computed in double precision. The estimate,
 * which may be NULL, is of the pressure's error over its largest magnitude there.
 *
 * Every value is finite. Exactly on a point source in 2D or 3D, that source's own singular term is
 * left out. On a source's surface, the normal velocity is the mean of the two sides; on an
 * interface, the tangential velocity is that of one side. */
HB_API hb_status hb_analytic_fields(const hb_analytic *solution, const hb_grid *grid,
                                    const hb_fields *fields, double *error_estimate,
                                    hb_error *error);

/* The same at one position. Any output may be NULL. */
HB_API hb_status hb_analytic_point(const hb_analytic *solution, const double position[3],
                                   double pressure[2], double velocity[3][2],
                                   double *error_estimate, hb_error *error);

/* For concentric spheres: the amplitude f of the wave that they send along `direction`, which far
 * from their centre is f exp(-ikr) / r in 3D and f exp(-ikr) / sqrt(r) in 2D. The direct field of
 * a source outside them is not part of it. */
HB_API hb_status hb_analytic_far_field(const hb_analytic *solution, const double direction[3],
                                       double amplitude[2], hb_error *error);

/* For concentric spheres in one plane wave: 20 log10 of the backscattered |f| over the incident
 * amplitude at their centre, in dB re 1 m2 (1 m in 2D). */
HB_API hb_status hb_analytic_target_strength(const hb_analytic *solution, double *decibels,
                                             hb_error *error);

/* ---- Manufactured solutions ---- */

/* Each property departs from the background's in a smooth bump, by this much at its peak. */
typedef struct {
    size_t size;
    double speed_contrast;   /* relative: 0.5 is 1.5 times the background; above -1 */
    double density_contrast; /* the same */
    double absorption;       /* Np/m, added to the background's */
} hb_manufactured_options;

typedef struct hb_manufactured hb_manufactured;

/* Adds a smooth region and a source of maps to a problem that has neither regions nor sources. The
 * exact field is a wave packet of 1 Pa that vanishes to rounding at the grid's edge; it depends on
 * the grid's extent, not on its spacing. `storage` holds what the problem borrows, so destroy it
 * after the problem, even if this call fails. */
HB_API hb_status hb_manufactured_add(hb_problem *problem, const hb_manufactured_options *options,
                                     hb_manufactured **storage, hb_error *error);
HB_API void hb_manufactured_destroy(hb_manufactured *storage);

#ifdef __cplusplus
}
#endif

#endif
