/* A first-order k-space pseudo-spectral time-domain solver, driven at one frequency until its field
 * is steady. It takes the problem's description from libhelmborn and none of the Born numerics.
 * The conventions are those of helmborn.h. */
#ifndef HELMBORN_PSTD_H
#define HELMBORN_PSTD_H

#include <helmborn.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    size_t size;
    double tolerance; /* the relative L2 error of the pressure that the transient may leave */
    hb_precision precision;
    int threads;             /* 0: OpenMP's default */
    size_t steps_per_period; /* 0: the fewest that are stable */
    size_t layer_points;     /* the perfectly matched layer's thickness a side; 0: automatic */
    size_t max_periods;      /* 0: automatic, from the time that sound takes to cross the grid */

    /* By default the time step's dispersion is compensated at the driving frequency, and the field
     * does not depend on the step. Non-zero leaves it in: an error of second order in the step. */
    int keep_dispersion;

    const char *wisdom_directory; /* an existing folder for FFTW's measurements, or NULL */

    /* Called after each period: `iteration` counts periods, `residual` is the period's change. */
    hb_progress_callback progress;
    void *progress_context;
} hb_pstd_options;

/* Call as hb_pstd_options_init(&options, sizeof options). */
HB_API void hb_pstd_options_init(hb_pstd_options *options, size_t size);

typedef struct {
    size_t size;
    size_t padded_points[3];
    size_t steps_per_period;
    double time_step;    /* s */
    size_t memory_bytes; /* at the solve's peak; without the problem's arrays or hb_fields */
} hb_pstd_info;

/* What a solve would need, without its memory. The step is an estimate from the materials: a solve
 * measures the stable step on the medium as sampled, and reports it in its outcome. */
HB_API hb_status hb_pstd_preview(const hb_problem *problem, const hb_pstd_options *options,
                                 hb_pstd_info *info, hb_error *error);

typedef struct {
    size_t size;
    size_t steps, periods, steps_per_period;
    double error_estimate; /* what is left of the transient, as `tolerance` measures it */
    double *changes;       /* the pressure's relative change in each period; the caller frees it */
    double setup_seconds, stepping_seconds;
} hb_pstd_outcome;

/* Solves for the problem's sources. `options` and `outcome` may be NULL; a zeroed outcome with its
 * size set can be given to free(outcome.changes) whatever the status. HB_NOT_CONVERGED means that
 * the field was not steady after max_periods, and `fields` hold the last period's, or that the
 * stepping was unstable, and `fields` hold NaN. */
HB_API hb_status hb_pstd_solve(const hb_problem *problem, const hb_pstd_options *options,
                               const hb_fields *fields, hb_pstd_outcome *outcome, hb_error *error);

#ifdef __cplusplus
}
#endif

#endif
