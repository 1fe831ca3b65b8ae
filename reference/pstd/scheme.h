/* The leapfrog scheme on staggered grids. For each axis, with the layer's stretch s and damping g,
 *
 *     (s d/dt + g) u = -(dp/dx) / rho + f,    (s d/dt + g) e = -du/dx,
 *
 * and the parts e of the strain add up to drive the pressure:
 *
 *     (d/dt + 2 alpha c) p = rho c^2 (sum of de/dt + q).
 *
 * Splitting the strain, and not the pressure, keeps the layer matched where the loss varies. */
#ifndef HB_PSTD_SCHEME_H
#define HB_PSTD_SCHEME_H

#include "lines.h"

#include <helmborn_pstd.h>
#include <omp.h>

#define hb_pstd_scheme_init PRECISE(hb_pstd_scheme_init)
#define hb_pstd_scheme_release PRECISE(hb_pstd_scheme_release)
#define hb_pstd_set_step PRECISE(hb_pstd_set_step)
#define hb_pstd_highest_frequency PRECISE(hb_pstd_highest_frequency)
#define hb_pstd_step PRECISE(hb_pstd_step)
#define hb_pstd_accelerate PRECISE(hb_pstd_accelerate)
#define hb_pstd_harvest PRECISE(hb_pstd_harvest)
#define hb_pstd_spoil PRECISE(hb_pstd_spoil)

/* A driving term on the part of a pair of lines where it is not zero: real parts, then imaginary.
 */
typedef struct {
    size_t first, count;
    real *values;
} hb_pstd_forcing;

/* One step of (s d/dt + g) y = r is  y += gain r - fade y. Both are laid out as a pair of lines. */
typedef struct {
    real *gain, *fade;
} hb_pstd_update;

/* What only one axis's sweep touches, stored tile after tile so that the sweep streams it. */
typedef struct {
    hb_pstd_lines lines;
    real *velocity, *specific_volume;
    real *strain; /* in the layer only: layer_size reals for each pair */
    size_t layer_size;
    hb_pstd_forcing *force; /* f, by pair */
    hb_pstd_update velocity_update, strain_update;
} hb_pstd_axis;

typedef struct {
    const hb_problem *problem;
    const hb_pstd_domain *domain;
    int threads;
    double layer_speed, slowest_speed;
    hb_pstd_axis axis[3];
    hb_pstd_forcing *inflow; /* q, by pair of the last axis */

    /* In the domain's shape. A step is  p += pressure_gain strain_rate - pressure_fade p; until the
     * step is set, these two hold rho c^2 and 2 alpha c. Between steps strain_rate is zero. */
    real *pressure, *strain_rate, *pressure_gain, *pressure_fade;

    /* Real and imaginary parts, in the domain's shape: this period's phasor, as far as it has been
     * summed, the last period's, and the one at the last checkpoint. */
    real *sum[2], *phasor[2], *checkpoint[2];

    /* The plane waves' pressure on the user's grid, or NULL. All else is the field that they
     * scatter. */
    double complex *incident;

    real *scratch; /* HB_PSTD_SCRATCH_TILES for each thread */
    size_t scratch_size;

    size_t steps_per_period;
    double effective_step; /* what the difference of two time levels is divided by */
    int has_gain;          /* whether the loss is negative anywhere */
    double damping;        /* of the pressure's departure from the last period's wave, per period */
} hb_pstd_scheme;

enum { HB_PSTD_SCRATCH_TILES = 3 };

/* Release the scheme whatever the status. */
hb_status hb_pstd_scheme_init(hb_pstd_scheme *scheme, const hb_problem *problem,
                              const hb_pstd_domain *domain, const hb_pstd_options *options,
                              hb_error *error);
void hb_pstd_scheme_release(hb_pstd_scheme *scheme);

/* The angular frequency of the sampled medium's fastest mode, from below. Call it before the step
 * is set. */
double hb_pstd_highest_frequency(hb_pstd_scheme *scheme);

/* Call once. */
void hb_pstd_set_step(hb_pstd_scheme *scheme, size_t steps_per_period, int keep_dispersion);

/* Advances from time level `level` to the next, and adds the new pressure's share to `sum`. */
void hb_pstd_step(hb_pstd_scheme *scheme, size_t level);

/* Turns a tile of dp/dx into  -(dp/dx) / rho + Re(f drive). */
void hb_pstd_accelerate(const hb_pstd_axis *axis, size_t tile, double complex drive, real *values);

/* Stores `phasor`, its velocity and the plane waves in `fields`. This ends the stepping. */
hb_status hb_pstd_harvest(hb_pstd_scheme *scheme, const hb_fields *fields, hb_error *error);

/* Fills `fields` with NaN. */
void hb_pstd_spoil(const hb_pstd_domain *domain, const hb_fields *fields);

/* One of the calling thread's scratch tiles. */
static inline real *hb_pstd_scratch(const hb_pstd_scheme *scheme, size_t which)
{
    const size_t thread = (size_t)omp_get_thread_num();
    return scheme->scratch + (thread * HB_PSTD_SCRATCH_TILES + which) * scheme->scratch_size;
}

#endif
