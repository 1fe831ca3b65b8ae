/* A field that is symmetric about a line along an axis of the grid is evaluated once for each
 * distinct radius in each plane, which saves up to nine tenths of the work. Any other is evaluated
 * point by point. */
#include "sampling.h"

#include <gsl/gsl_sort_double.h>
#include <omp.h>
#include <stdbool.h>
#include <stdlib.h>

typedef struct {
    const hb_term *term;
    const hb_grid *grid;
    const hb_fields *fields;
    int threads;
    char *scratch;      /* each thread's in turn */
    double error, peak; /* the term's largest error; the largest pressure stored */
} pass;

/* Returns the sum, or the value itself if there is no array. */
static double complex accumulate(void *array, hb_precision precision, size_t index,
                                 double complex value)
{
    if (!array) {
        return value;
    }
    if (precision == HB_DOUBLE) {
        return ((double complex *)array)[index] += value;
    }
    float complex *element = (float complex *)array + index;
    return *element = (float complex)(*element + value);
}

/* Returns the squared modulus of the pressure so far. */
static double store(const hb_fields *fields, size_t index, const hb_wave *wave)
{
    for (int a = 0; a < 3; a++) {
        accumulate(fields->velocity[a], fields->precision, index, wave->velocity[a]);
    }
    const double complex sum =
        accumulate(fields->pressure, fields->precision, index, wave->pressure);
    return creal(sum) * creal(sum) + cimag(sum) * cimag(sum);
}

/* A value that is not finite has an infinite error, which a maximum cannot lose as it can a NaN. */
static hb_wave evaluate(const pass *job, const double position[3])
{
    const hb_term *term = job->term;
    hb_wave wave = {0};
    term->add(term->state, position,
              job->scratch + (size_t)omp_get_thread_num() * term->scratch_bytes, &wave);
    if (!isfinite(wave.error + hb_magnitude(wave.pressure + wave.velocity[0] + wave.velocity[1] +
                                            wave.velocity[2]))) {
        wave.error = INFINITY;
    }
    return wave;
}

static void sample_points(pass *job)
{
    const size_t count = hb_point_total(job->grid);
    double error = 0, peak = 0;
#pragma omp parallel for num_threads(job->threads) schedule(dynamic, 64) reduction(max \
                                                                                   : error, peak)
    for (size_t index = 0; index < count; index++) {
        double position[3];
        hb_locate(job->grid, index, position);
        const hb_wave wave = evaluate(job, position);
        error = fmax(error, wave.error);
        peak = fmax(peak, store(job->fields, index, &wave));
    }
    job->error = error;
    job->peak = sqrt(peak);
}

/* The points of the first plane across the line of symmetry, grouped by radius. */
typedef struct {
    int axis;
    size_t stride; /* from plane to plane */
    size_t points, rings;
    double *radii;  /* by point */
    size_t *order;  /* the points by ascending radius */
    size_t *starts; /* of each ring in `order`, and the end of the last */
    double (*outward)[3];
} ring_set;

static size_t grid_index(const ring_set *set, const hb_grid *grid, size_t point, size_t plane)
{
    return (point / set->stride * grid->points[set->axis] + plane) * set->stride +
           point % set->stride;
}

static void group_rings(ring_set *set, const pass *job)
{
    double axis[3] = {0}, position[3];
    axis[set->axis] = 1;
    for (size_t point = 0; point < set->points; point++) {
        hb_locate(job->grid, grid_index(set, job->grid, point, 0), position);
        const hb_cylindrical place = hb_cylindrical_of(job->term->origin, axis, position);
        set->radii[point] = place.radial;
        memcpy(set->outward[point], place.outward, sizeof place.outward);
    }
    gsl_sort_index(set->order, set->radii, 1, set->points);
    const double rounding = 8 * DBL_EPSILON * set->radii[set->order[set->points - 1]];
    double radius = -INFINITY;
    for (size_t i = 0; i < set->points; i++) {
        if (set->radii[set->order[i]] > radius + rounding) {
            radius = set->radii[set->order[i]];
            set->starts[set->rings++] = i;
        }
    }
    set->starts[set->rings] = set->points;
}

/* Evaluates a ring's first point and turns its velocity to the others. Returns as `store` does. */
static double sample_ring(const pass *job, const ring_set *set, size_t plane, size_t ring,
                          double *error)
{
    const size_t first = set->order[set->starts[ring]];
    double position[3], peak = 0;
    hb_locate(job->grid, grid_index(set, job->grid, first, plane), position);
    const hb_wave wave = evaluate(job, position);
    double complex radial = 0;
    for (int a = 0; a < 3; a++) {
        radial += wave.velocity[a] * set->outward[first][a];
    }
    for (size_t i = set->starts[ring]; i < set->starts[ring + 1]; i++) {
        const size_t point = set->order[i];
        hb_wave turned = {.pressure = wave.pressure};
        turned.velocity[set->axis] = wave.velocity[set->axis];
        hb_add_velocity(&turned, radial, set->outward[point]);
        peak = fmax(peak, store(job->fields, grid_index(set, job->grid, point, plane), &turned));
    }
    *error = fmax(*error, wave.error);
    return peak;
}

static bool sample_rings(pass *job, int axis)
{
    const size_t planes = job->grid->points[axis], points = hb_point_total(job->grid) / planes;
    ring_set set = {.axis = axis,
                    .stride = 1,
                    .points = points,
                    .radii = calloc(points, sizeof *set.radii),
                    .order = calloc(points, sizeof *set.order),
                    .starts = calloc(points + 1, sizeof *set.starts),
                    .outward = calloc(points, sizeof *set.outward)};
    for (int a = axis + 1; a < 3; a++) {
        set.stride *= job->grid->points[a];
    }
    const bool allocated = set.radii && set.order && set.starts && set.outward;
    if (allocated) {
        group_rings(&set, job);
        double error = 0, peak = 0;
#pragma omp parallel for num_threads(job->threads) schedule(dynamic, 64) reduction(max \
                                                                                   : error, peak)
        for (size_t i = 0; i < planes * set.rings; i++) {
            peak = fmax(peak, sample_ring(job, &set, i / set.rings, i % set.rings, &error));
        }
        job->error = error;
        job->peak = sqrt(peak);
    }
    free(set.radii);
    free(set.order);
    free(set.starts);
    free(set.outward);
    return allocated;
}

/* The grid's axis along which the term's line of symmetry lies, or -1. */
static int aligned_axis(const hb_term *term)
{
    for (int a = 0; a < 3; a++) {
        if (term->axis[a] != 0 && term->axis[(a + 1) % 3] == 0 && term->axis[(a + 2) % 3] == 0) {
            return a;
        }
    }
    return -1;
}

static hb_status sample_term(pass *job, hb_error *error)
{
    const int axis = aligned_axis(job->term);
    job->scratch = malloc((size_t)job->threads * job->term->scratch_bytes + 1);
    bool allocated = job->scratch != NULL;
    if (allocated && axis >= 0) {
        allocated = sample_rings(job, axis);
    } else if (allocated) {
        sample_points(job);
    }
    free(job->scratch);
    return allocated ? HB_OK : hb_fail(error, HB_NO_MEMORY, "no memory to sample the exact field");
}

static void clear(const hb_fields *fields, size_t points)
{
    void *const arrays[] = {fields->pressure, fields->velocity[0], fields->velocity[1],
                            fields->velocity[2]};
    const size_t bytes = fields->precision == HB_DOUBLE ? sizeof(double[2]) : sizeof(float[2]);
    for (int i = 0; i < 4; i++) {
        if (arrays[i]) {
            memset(arrays[i], 0, points * bytes);
        }
    }
}

hb_status hb_sample_terms(const hb_term *terms, size_t count, const hb_grid *grid, int threads,
                          const hb_fields *fields, double *error_estimate, hb_error *error)
{
    threads = hb_point_total(grid) == 1 ? 1 : threads > 0 ? threads : omp_get_max_threads();
    clear(fields, hb_point_total(grid));
    hb_status status = HB_OK;
    double total_error = 0, peak = 0;
    for (size_t i = 0; i < count && status == HB_OK; i++) {
        pass job = {.term = &terms[i], .grid = grid, .fields = fields, .threads = threads};
        hb_term table = {0};
        if (terms[i].tabulate) {
            status = terms[i].tabulate(&terms[i], grid, threads, &table, error);
            job.term = &table;
        }
        if (status == HB_OK) {
            status = sample_term(&job, error);
        }
        if (status == HB_OK && isinf(job.error)) {
            status = hb_fail(error, HB_UNSUPPORTED,
                             "the exact field of source %zu overflows on this grid", i + 1);
        }
        if (table.state) {
            table.destroy(table.state);
        }
        total_error += job.error;
        peak = fields->pressure ? job.peak : fmax(peak, job.peak);
    }
    *error_estimate = (total_error > 0 ? total_error / peak : 0) +
                      (fields->precision == HB_DOUBLE ? 0 : (double)count * FLT_EPSILON);
    return status;
}
