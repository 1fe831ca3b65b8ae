/* One time step: a sweep of each axis, in which every tile goes from the pressure to the velocity
 * and on to its part of the strain rate while it is in the cache. */
#include "scheme.h"

#include "steady.h"

#include <tgmath.h>

VECTORISED static void add_forcing(const hb_pstd_lines *lines, size_t tile,
                                   const hb_pstd_forcing *forcing, double complex factor,
                                   real *values)
{
    const real re = (real)creal(factor), im = (real)cimag(factor);
    forcing += tile * lines->pairs_per_tile;
    for (size_t pair = 0; pair < lines->pairs_per_tile; pair++) {
        const size_t count = forcing[pair].count;
        const real *term = forcing[pair].values;
        real *to = values + pair * lines->pair_size + forcing[pair].first;
#pragma omp simd
        for (size_t n = 0; n < count; n++) {
            to[n] += re * term[n] - im * term[count + n];
        }
    }
}

VECTORISED void hb_pstd_accelerate(const hb_pstd_axis *axis, size_t tile, double complex drive,
                                   real *values)
{
    const size_t size = axis->lines.tile_size;
    const real *volume = axis->specific_volume + tile * size;
#pragma omp simd
    for (size_t n = 0; n < size; n++) {
        values[n] *= -volume[n];
    }
    add_forcing(&axis->lines, tile, axis->force, drive, values);
}

VECTORISED static void advance_velocity(hb_pstd_axis *axis, size_t tile, const real *acceleration)
{
    const size_t size = axis->lines.pair_size;
    const real *gain = axis->velocity_update.gain, *fade = axis->velocity_update.fade;
    real *velocity = axis->velocity + tile * axis->lines.tile_size;
    for (size_t pair = 0; pair < axis->lines.pairs_per_tile; pair++) {
#pragma omp simd
        for (size_t n = 0; n < size; n++) {
            velocity[n] += gain[n] * acceleration[n] - fade[n] * velocity[n];
        }
        velocity += size;
        acceleration += size;
    }
}

/* One side of the layer, on one pair of lines: `count` reals from `first` on. */
static inline void absorb(hb_pstd_update update, size_t first, size_t count, real per_step,
                          real *strain, real *rate)
{
#pragma omp simd
    for (size_t n = 0; n < count; n++) {
        const size_t at = first + n;
        const real increase = -update.gain[at] * rate[at] - update.fade[at] * strain[n];
        strain[n] += increase;
        rate[at] = increase * per_step;
    }
}

/* Turns du/dx into de/dt, which outside the layer is only a change of sign. */
VECTORISED static void advance_strain(hb_pstd_scheme *scheme, int a, size_t tile, real *rate)
{
    const hb_pstd_axis *axis = &scheme->axis[a];
    const hb_pstd_box *interior = &scheme->domain->interior;
    const size_t first = 2 * interior->first[a], last = 2 * interior->last[a];
    const size_t size = axis->lines.pair_size, pairs = axis->lines.pairs_per_tile;
    const real per_step = (real)(1 / scheme->effective_step);
    real *strain = axis->strain + tile * pairs * axis->layer_size;
    for (size_t pair = 0; pair < pairs; pair++, rate += size, strain += axis->layer_size) {
        absorb(axis->strain_update, 0, first, per_step, strain, rate);
#pragma omp simd
        for (size_t n = first; n < last; n++) {
            rate[n] = -rate[n];
        }
        absorb(axis->strain_update, last, size - last, per_step, strain + first, rate);
    }
}

/* Draws the pressure towards the last period's wave, which changes no steady state. That damps
 * ringing at other frequencies, and confines the gain beside a band-limited interface to the
 * driving frequency: a mode that the grid traps there would otherwise grow. */
static inline real restrain(real pressure, real steady, real fade, real damping)
{
    const real gain = (fabs(fade) - fade) / 2;
    return pressure - (damping + gain) * (pressure - steady);
}

/* For a tile of the last axis, whose lines follow one another in memory and are now complete.
 * `phase` is exp(iwt) at the new time level. */
VECTORISED static void advance_pressure(hb_pstd_scheme *scheme, const hb_pstd_lines *lines,
                                        size_t tile, double complex phase)
{
    const size_t first = tile * lines->tile_size, end = first + lines->tile_size;
    const size_t last = end < scheme->domain->count ? end : scheme->domain->count;
    const real *gain = scheme->pressure_gain, *fade = scheme->pressure_fade;
    real *pressure = scheme->pressure, *rate = scheme->strain_rate;
#pragma omp simd
    for (size_t at = first; at < last; at++) {
        pressure[at] += gain[at] * rate[at] - fade[at] * pressure[at];
        rate[at] = 0;
    }

    const real re = (real)creal(phase), im = (real)cimag(phase);
    const real damping = (real)(scheme->damping / (double)scheme->steps_per_period);
    if (scheme->has_gain || damping > 0) {
        const real *last_re = scheme->phasor[0], *last_im = scheme->phasor[1];
#pragma omp simd
        for (size_t at = first; at < last; at++) {
            const real steady = re * last_re[at] - im * last_im[at];
            pressure[at] = restrain(pressure[at], steady, fade[at], damping);
        }
    }

    const real weight = 2 / (real)scheme->steps_per_period;
    real *sum_re = scheme->sum[0], *sum_im = scheme->sum[1];
#pragma omp simd
    for (size_t at = first; at < last; at++) {
        sum_re[at] += weight * re * pressure[at];
        sum_im[at] -= weight * im * pressure[at];
    }
}

/* exp(iwt), `later` steps after a time level. */
static double complex carrier(const hb_pstd_scheme *scheme, size_t level, double later)
{
    const size_t steps = scheme->steps_per_period;
    return cexp(2 * M_PI * I * ((double)(level % steps) + later) / (double)steps);
}

static double complex drive_at(const hb_pstd_scheme *scheme, size_t level, double later)
{
    const double periods = ((double)level + later) / (double)scheme->steps_per_period;
    return hb_pstd_ramp(periods) * carrier(scheme, level, later);
}

void hb_pstd_step(hb_pstd_scheme *scheme, size_t level)
{
    const double complex force = drive_at(scheme, level, 0), inflow = drive_at(scheme, level, 0.5);
    const double complex phase = carrier(scheme, level, 1);
    const int dimension = scheme->domain->dimension;
#pragma omp parallel num_threads(scheme->threads)
    for (int a = 0; a < dimension; a++) {
        hb_pstd_axis *axis = &scheme->axis[a];
        const hb_pstd_lines *lines = &axis->lines;
        real *values = hb_pstd_scratch(scheme, 0), *spectrum = hb_pstd_scratch(scheme, 1);
#pragma omp for schedule(static)
        for (size_t tile = 0; tile < lines->tiles; tile++) {
            hb_pstd_gather(lines, tile, scheme->pressure, values);
            hb_pstd_apply(lines, HB_PSTD_GRADIENT, values, spectrum, values);
            hb_pstd_accelerate(axis, tile, force, values);
            advance_velocity(axis, tile, values);
            hb_pstd_apply(lines, HB_PSTD_DIVERGENCE, axis->velocity + tile * lines->tile_size,
                          spectrum, values);
            advance_strain(scheme, a, tile, values);
            if (a == dimension - 1) {
                add_forcing(lines, tile, scheme->inflow, inflow, values);
            }
            hb_pstd_scatter_add(lines, tile, values, scheme->strain_rate);
            if (a == dimension - 1) {
                advance_pressure(scheme, lines, tile, phase);
            }
        }
    }
}
