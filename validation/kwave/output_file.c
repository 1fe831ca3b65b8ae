/* The output's /p/1 holds the sensor's samples as [time][z][y][x]. */
#include "input/hdf5_file.h"
#include "kwave/kwave.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    hid_t dataset, space, memory;
    hsize_t shape[4]; /* of one sample */
    size_t count;
    float *first, *latest;
    float complex *sum;
} record;

static bool has_shape(const record *samples, size_t length)
{
    hsize_t found[4];
    return H5Sget_simple_extent_ndims(samples->space) == 4 &&
           H5Sget_simple_extent_dims(samples->space, found, NULL) == 4 && found[0] == length &&
           memcmp(found + 1, samples->shape + 1, 3 * sizeof *found) == 0;
}

static bool read_sample(const record *samples, size_t index, float *values)
{
    const hsize_t start[4] = {index};
    return H5Sselect_hyperslab(samples->space, H5S_SELECT_SET, start, NULL, samples->shape, NULL) >=
               0 &&
           H5Dread(samples->dataset, H5T_NATIVE_FLOAT, samples->memory, samples->space, H5P_DEFAULT,
                   values) >= 0;
}

/* The first sample lies at a whole number of periods, where the phase is zero. */
static bool sum_period(const record *samples, size_t steps)
{
    bool read = read_sample(samples, 0, samples->first);
    for (size_t n = 1; read && n <= steps; n++) {
        read = read_sample(samples, n, samples->latest);
        const float complex weight =
            (float complex)(2 * cexp(-2 * M_PI * I * (double)n / (double)steps) / (double)steps);
        for (size_t at = 0; read && at < samples->count; at++) {
            samples->sum[at] += weight * samples->latest[at];
        }
    }
    return read;
}

/* Returns the change over the period. */
static double fill_field(const record *samples, hb_field *field)
{
    const size_t *points = field->grid.points;
    double moved = 0, energy = 0;
    for (size_t at = 0; at < samples->count; at++) {
        const size_t row = at / points[0];
        const size_t to = hb_field_index(field, at % points[0], row % points[1], row / points[1]);
        const double complex pressure = samples->sum[at];
        hb_field_put(field, field->pressure, to, pressure);
        moved += pow((double)samples->latest[at] - (double)samples->first[at], 2);
        energy += creal(pressure * conj(pressure)) / 2;
    }
    return moved == 0 ? 0 : sqrt(moved / energy);
}

hb_status hb_kwave_read_output(const hb_kwave_plan *plan, const char *path, hb_field *field,
                               hb_kwave_outcome *outcome, hb_error *error)
{
    const hid_t file = hb_hdf5_open(path, false);
    if (file < 0) {
        return hb_fail(error, HB_INVALID, "k-Wave's program left no HDF5 output");
    }
    const size_t *points = field->grid.points, count = hb_field_count(field);
    const size_t steps = plan->options.steps_per_period;
    record samples = {.dataset = H5Dopen2(file, "p/1", H5P_DEFAULT),
                      .shape = {1, points[2], points[1], points[0]},
                      .count = count,
                      .first = calloc(count, sizeof(float)),
                      .latest = calloc(count, sizeof(float)),
                      .sum = calloc(count, sizeof(float complex))};
    samples.space = H5Dget_space(samples.dataset);
    samples.memory = H5Screate_simple(4, samples.shape, NULL);
    hb_status status = HB_OK;
    if (!samples.first || !samples.latest || !samples.sum) {
        status = hb_fail(error, HB_NO_MEMORY, "no memory for k-Wave's output");
    } else if (!has_shape(&samples, steps + 1) || !sum_period(&samples, steps)) {
        status = hb_fail(error, HB_INVALID,
                         "k-Wave's output lacks /p/1 with %zu samples of the grid", steps + 1);
    } else {
        char *seconds = hb_hdf5_read_text(file, "simulation_phase_execution_time");
        outcome->stepping_seconds = seconds ? strtod(seconds, NULL) : (double)NAN;
        outcome->change = fill_field(&samples, field);
        free(seconds);
    }
    free(samples.first);
    free(samples.latest);
    free(samples.sum);
    hb_hdf5_close(samples.memory);
    hb_hdf5_close(samples.space);
    hb_hdf5_close(samples.dataset);
    hb_hdf5_close(file);
    return status;
}
