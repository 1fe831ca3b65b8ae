/* The scheme's memory and coefficients. */
#include "scheme.h"

#include "drive.h"
#include "status.h"

#include <math.h>
#include <stdlib.h>

enum { WIDTH = HB_PSTD_WIDTH };

/* Clears `*allocated` if there is no memory. */
static real *zeros(size_t count, int *allocated)
{
    real *values = FFTW(alloc_real)(count);
    if (values) {
        memset(values, 0, count * sizeof(real));
    }
    *allocated = *allocated && values;
    return values;
}

static hb_status allocation_status(const hb_pstd_scheme *scheme, int allocated, hb_error *error)
{
    return allocated ? HB_OK
                     : hb_fail(error, HB_NO_MEMORY, "no memory to step a grid of %zu points",
                               scheme->domain->count);
}

static int take_medium(hb_pstd_scheme *scheme, const hb_pstd_medium *medium)
{
    const hb_pstd_domain *domain = scheme->domain;
    int allocated = 1;
    scheme->layer_speed = medium->layer_speed;
    scheme->slowest_speed = medium->slowest_speed;
    scheme->pressure_gain = zeros(domain->count, &allocated);
    scheme->pressure_fade = zeros(domain->count, &allocated);
    for (size_t at = 0; allocated && at < domain->count; at++) {
        const double stiffness = 1 / creal(medium->compressibility[at]);
        const double loss = -domain->omega * cimag(medium->compressibility[at]) * stiffness;
        scheme->pressure_gain[at] = (real)stiffness;
        scheme->pressure_fade[at] = (real)loss;
    }
    for (int a = 0; a < domain->dimension; a++) {
        const hb_pstd_lines *lines = &scheme->axis[a].lines;
        real *volume = scheme->axis[a].specific_volume =
            zeros(lines->tiles * lines->tile_size, &allocated);
        for (size_t tile = 0; allocated && tile < lines->tiles; tile++) {
            size_t start[WIDTH];
            const size_t count = hb_pstd_line_starts(lines, tile, start);
            for (size_t n = 0; n < lines->length; n++, volume += WIDTH) {
                for (size_t line = 0; line < count; line++) {
                    volume[line] = (real)(1 / medium->density[a][start[line] + n * lines->stride]);
                }
            }
        }
    }
    return allocated;
}

/* Keeps the rows of one tile from the first to the last where `term` is not zero. */
static int take_tile(const hb_pstd_lines *lines, size_t tile, const double complex *term,
                     hb_pstd_forcing *forcing)
{
    size_t start[WIDTH], first = lines->length, last = 0;
    const size_t count = hb_pstd_line_starts(lines, tile, start);
    for (size_t n = 0; n < lines->length; n++) {
        for (size_t line = 0; line < count; line++) {
            if (term[start[line] + n * lines->stride] != 0) {
                first = n < first ? n : first;
                last = n + 1;
            }
        }
    }
    if (first >= last) {
        return 1;
    }
    const size_t size = (last - first) * WIDTH;
    real *values = calloc(2 * size, sizeof(real));
    if (!values) {
        return 0;
    }
    *forcing = (hb_pstd_forcing){first * WIDTH, size, values};
    for (size_t n = first; n < last; n++, values += WIDTH) {
        for (size_t line = 0; line < count; line++) {
            const double complex value = term[start[line] + n * lines->stride];
            values[line] = (real)creal(value);
            values[size + line] = (real)cimag(value);
        }
    }
    return 1;
}

static int take_term(const hb_pstd_lines *lines, const double complex *term,
                     hb_pstd_forcing **forcing)
{
    *forcing = calloc(lines->tiles, sizeof **forcing);
    int allocated = *forcing != NULL;
    for (size_t tile = 0; allocated && tile < lines->tiles; tile++) {
        allocated = take_tile(lines, tile, term, *forcing + tile);
    }
    return allocated;
}

static hb_status take_sources(hb_pstd_scheme *scheme, const hb_pstd_medium *medium, hb_error *error)
{
    const int dimension = scheme->domain->dimension;
    double complex *term = malloc(scheme->domain->count * sizeof *term);
    hb_status status = allocation_status(scheme, term != NULL, error);
    for (int component = HB_PSTD_PRESSURE; status == HB_OK && component < dimension; component++) {
        const int is_pressure = component == HB_PSTD_PRESSURE;
        hb_pstd_axis *axis = &scheme->axis[is_pressure ? dimension - 1 : component];
        status = hb_pstd_drive(medium, component, term, error);
        if (status == HB_OK) {
            hb_pstd_forcing **forcing = is_pressure ? &scheme->inflow : &axis->force;
            status = allocation_status(scheme, take_term(&axis->lines, term, forcing), error);
        }
    }
    free(term);
    return status;
}

static int allocate_fields(hb_pstd_scheme *scheme)
{
    const hb_pstd_domain *domain = scheme->domain;
    int allocated = 1;
    for (int a = 0; a < domain->dimension; a++) {
        hb_pstd_axis *axis = &scheme->axis[a];
        const hb_pstd_lines *lines = &axis->lines;
        axis->layer_points = lines->length - (domain->interior.last[a] - domain->interior.first[a]);
        axis->velocity = zeros(lines->tiles * lines->tile_size, &allocated);
        axis->strain = zeros(lines->tiles * axis->layer_points * WIDTH, &allocated);
        axis->velocity_update = malloc(lines->length * sizeof(hb_pstd_update));
        axis->strain_update = malloc(lines->length * sizeof(hb_pstd_update));
        allocated = allocated && axis->velocity_update && axis->strain_update;
        if (lines->tile_size > scheme->scratch_size) {
            scheme->scratch_size = lines->tile_size;
        }
    }
    scheme->scratch =
        zeros((size_t)scheme->threads * HB_PSTD_SCRATCH_TILES * scheme->scratch_size, &allocated);
    scheme->pressure = zeros(domain->count, &allocated);
    scheme->strain_rate = zeros(domain->count, &allocated);
    for (int part = 0; part < 2; part++) {
        scheme->sum[part] = zeros(domain->count, &allocated);
        scheme->phasor[part] = zeros(domain->count, &allocated);
        scheme->checkpoint[part] = zeros(domain->count, &allocated);
    }
    if (hb_pstd_has_source(scheme->problem, HB_SOURCE_PLANE_WAVE)) {
        scheme->incident = malloc(hb_pstd_box_count(&domain->grid) * sizeof(double complex));
        allocated = allocated && scheme->incident;
    }
    return allocated;
}

hb_status hb_pstd_scheme_init(hb_pstd_scheme *scheme, const hb_problem *problem,
                              const hb_pstd_domain *domain, const hb_pstd_options *options,
                              hb_error *error)
{
    *scheme = (hb_pstd_scheme){.problem = problem, .domain = domain, .threads = options->threads};
    hb_pstd_medium medium;
    hb_status status = hb_pstd_medium_sample(&medium, problem, domain, error);
    for (int a = 0; status == HB_OK && a < domain->dimension; a++) {
        status =
            hb_pstd_lines_init(&scheme->axis[a].lines, domain, a, options->wisdom_directory, error);
    }
    if (status == HB_OK) {
        status = take_sources(scheme, &medium, error);
    }
    if (status == HB_OK) {
        status = allocation_status(scheme, take_medium(scheme, &medium), error);
    }

    /* The fields take the place of the double-precision medium. */
    hb_pstd_medium_release(&medium);
    if (status == HB_OK) {
        status = allocation_status(scheme, allocate_fields(scheme), error);
    }
    if (status == HB_OK && scheme->incident) {
        status = hb_pstd_incident(problem, domain, HB_PSTD_PRESSURE, scheme->incident, error);
    }
    return status;
}

static void release_forcing(hb_pstd_forcing *forcing, size_t tiles)
{
    for (size_t tile = 0; forcing && tile < tiles; tile++) {
        free(forcing[tile].values);
    }
    free(forcing);
}

void hb_pstd_scheme_release(hb_pstd_scheme *scheme)
{
    release_forcing(scheme->inflow, scheme->axis[scheme->domain->dimension - 1].lines.tiles);
    for (int a = 0; a < scheme->domain->dimension; a++) {
        hb_pstd_axis *axis = &scheme->axis[a];
        release_forcing(axis->force, axis->lines.tiles);
        hb_pstd_lines_release(&axis->lines);
        FFTW(free)(axis->velocity);
        FFTW(free)(axis->specific_volume);
        FFTW(free)(axis->strain);
        free(axis->velocity_update);
        free(axis->strain_update);
    }
    FFTW(free)(scheme->pressure);
    FFTW(free)(scheme->strain_rate);
    FFTW(free)(scheme->pressure_gain);
    FFTW(free)(scheme->pressure_fade);
    FFTW(free)(scheme->scratch);
    free(scheme->incident);
    for (int part = 0; part < 2; part++) {
        FFTW(free)(scheme->sum[part]);
        FFTW(free)(scheme->phasor[part]);
        FFTW(free)(scheme->checkpoint[part]);
    }
}

/* `mean` weighs the sum of two time levels, where the equation has the value between them. */
static hb_pstd_update update_of(hb_pstd_layer layer, double step, double mean)
{
    const double gain = 1 / (layer.stretch / step + layer.damping * mean);
    return (hb_pstd_update){(real)gain, (real)(2 * layer.damping * mean * gain)};
}

/* At the driving frequency the difference of two levels is 2i sin(w dt / 2) times the value between
 * them, and their sum 2 cos(w dt / 2) times it. Dividing by these, in place of their limits, is the
 * k-space correction sinc(c k dt / 2) taken at k = w / c, where it is right in every material. */
void hb_pstd_set_step(hb_pstd_scheme *scheme, size_t steps_per_period, int keep_dispersion)
{
    const hb_pstd_domain *domain = scheme->domain;
    const double half_angle = M_PI / (double)steps_per_period;
    const double step = 2 * (keep_dispersion ? half_angle : sin(half_angle)) / domain->omega;
    const double mean = keep_dispersion ? 0.5 : 0.5 / cos(half_angle);
    scheme->steps_per_period = steps_per_period;
    scheme->effective_step = step;
    for (int a = 0; a < domain->dimension; a++) {
        hb_pstd_axis *axis = &scheme->axis[a];
        for (size_t n = 0; n < axis->lines.length; n++) {
            const double speed = scheme->layer_speed, index = (double)n;
            axis->strain_update[n] =
                update_of(hb_pstd_layer_at(domain, a, index, speed), step, mean);
            axis->velocity_update[n] =
                update_of(hb_pstd_layer_at(domain, a, index + 0.5, speed), step, mean);
        }
    }
    for (size_t at = 0; at < domain->count; at++) {
        const hb_pstd_update update =
            update_of((hb_pstd_layer){1, scheme->pressure_fade[at]}, step, mean);
        scheme->pressure_gain[at] *= update.gain;
        scheme->pressure_fade[at] = update.fade;
    }
}
