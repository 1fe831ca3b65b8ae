#include "fields/result_file.h"
#include "fields/result_layout.h"
#include "input/hdf5_file.h"
#include "system/output.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <status.h>
#include <stdlib.h>

/* Derived arrays are computed and written about this many points at a time. */
enum { SLAB_POINTS = 1 << 18 };

typedef struct {
    const hb_result_description *description;
    const hb_solution *solution;
} result_parts;

typedef struct {
    const hb_field *field;
    const hb_problem *problem;
    hid_t file, axes[3];
    hid_t real_type;
    hsize_t shape[3];
    bool failed;
    int cause; /* errno at the first failure */
} writer;

/* Notes whether an HDF5 call failed, and passes its value on. */
static hid_t checked(writer *out, hid_t value)
{
    if (value < 0 && !out->failed) {
        out->failed = true;
        out->cause = errno;
    }
    return value;
}

/* A count of 0 makes a scalar. */
static void put_attribute(writer *out, hid_t object, const char *name, hid_t type, hsize_t count,
                          const void *value)
{
    const hid_t space = H5Screate_simple(count > 0, &count, NULL);
    const hid_t attribute =
        checked(out, H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(out, H5Awrite(attribute, type, value));
    hb_hdf5_close(attribute);
    hb_hdf5_close(space);
}

static void put_text(writer *out, hid_t object, const char *name, const char *text)
{
    if (text) {
        const hid_t type = H5Tcopy(H5T_C_S1);
        H5Tset_size(type, H5T_VARIABLE);
        H5Tset_cset(type, H5T_CSET_UTF8);
        put_attribute(out, object, name, type, 0, &text);
        hb_hdf5_close(type);
    }
}

static void put_number(writer *out, const char *name, double value)
{
    put_attribute(out, out->file, name, H5T_NATIVE_DOUBLE, 0, &value);
}

static void put_integer(writer *out, const char *name, size_t value)
{
    put_attribute(out, out->file, name, H5T_NATIVE_INT64, 0, &(int64_t){(int64_t)value});
}

static void put_root_attributes(writer *out, const result_parts *parts)
{
    const hb_solution *solution = parts->solution;
    const hb_grid *grid = &out->field->grid;
    put_integer(out, "format_version", HB_RESULT_FORMAT_VERSION);
    put_text(out, out->file, "version", hb_version());
    put_text(out, out->file, "name", parts->description->case_name);
    put_text(out, out->file, "case", parts->description->case_text);
    put_text(out, out->file, "method", parts->description->method);
    put_text(out, out->file, "time_convention", "exp(+iwt)");
    put_number(out, "frequency", hb_problem_frequency(out->problem));
    put_attribute(out, out->file, "spacing", H5T_NATIVE_DOUBLE, (hsize_t)grid->dimension,
                  grid->spacing);
    put_integer(out, "converged", solution->converged);
    put_integer(out, "iterations", solution->iterations);
    put_number(out, "error_estimate", solution->error_estimate);
    put_number(out, "setup_seconds", solution->setup_seconds);
    put_number(out, "solve_seconds", solution->solve_seconds);
}

static hid_t create_dataset(writer *out, const char *name, const char *units, hid_t type, int rank,
                            const hsize_t shape[])
{
    const hid_t space = H5Screate_simple(rank, shape, NULL);
    const hid_t dataset = checked(
        out, H5Dcreate2(out->file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    hb_hdf5_close(space);
    put_text(out, dataset, "units", units);
    return dataset;
}

static hid_t write_list(writer *out, const char *name, const char *units, hsize_t count,
                        const double *values)
{
    const hid_t dataset = create_dataset(out, name, units, H5T_NATIVE_DOUBLE, 1, &count);
    checked(out, H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    return dataset;
}

static void write_axis(writer *out, int axis)
{
    const hb_grid *grid = &out->field->grid;
    double *coordinates = calloc(grid->points[axis], sizeof *coordinates);
    if (!coordinates) {
        checked(out, -1);
        return;
    }
    for (size_t i = 0; i < grid->points[axis]; i++) {
        coordinates[i] = grid->origin[axis] + grid->spacing[axis] * (double)i;
    }
    out->axes[axis] = write_list(out, hb_axis_datasets[axis], "m", grid->points[axis], coordinates);
    checked(out, H5DSset_scale(out->axes[axis], hb_axis_datasets[axis]));
    free(coordinates);
}

static hid_t create_on_grid(writer *out, const char *name, const char *units, hid_t type)
{
    const int dimension = out->field->grid.dimension;
    const hid_t dataset = create_dataset(out, name, units, type, dimension, out->shape);
    for (int axis = 0; axis < dimension && axis < 3 && !out->failed; axis++) {
        checked(out, H5DSattach_scale(dataset, out->axes[axis], (unsigned)axis));
    }
    return dataset;
}

static void write_complex(writer *out, const char *name, const char *units, const void *values)
{
    if (out->failed) {
        return;
    }
    const hid_t type = hb_hdf5_complex_type(out->real_type, "r", "i");
    const hid_t dataset = create_on_grid(out, name, units, type);
    checked(out, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    checked(out, H5Dclose(dataset));
    hb_hdf5_close(type);
}

/* Computes one component of a real quantity at `count` points from index `first`, in the field's
 * precision. */
typedef void (*derivation)(const writer *out, int component, size_t first, size_t count,
                           void *values);

static void derive_intensity(const writer *out, int axis, size_t first, size_t count, void *values)
{
    const size_t offset = first * 2 * H5Tget_size(out->real_type);
    hb_intensity(out->field->precision, count, (const char *)out->field->pressure + offset,
                 (const char *)out->field->velocity[axis] + offset, values);
}

static void derive_medium(const writer *out, int property, size_t first, size_t count, void *values)
{
#pragma omp parallel for schedule(static)
    for (size_t i = 0; i < count; i++) {
        double position[3];
        hb_field_position(out->field, first + i, position);
        const hb_material material = hb_problem_material_at(out->problem, position);
        const double properties[] = {material.sound_speed, material.density, material.absorption};
        if (out->field->precision == HB_DOUBLE) {
            ((double *)values)[i] = properties[property];
        } else {
            ((float *)values)[i] = (float)properties[property];
        }
    }
}

static void write_derived(writer *out, const char *name, const char *units, derivation derive,
                          int component)
{
    const size_t plane = out->shape[1] * out->shape[2], thickness = 1 + SLAB_POINTS / plane;
    void *values = calloc(plane * thickness, sizeof(double));
    checked(out, values ? 0 : -1);
    const hid_t dataset = create_on_grid(out, name, units, out->real_type);
    const hid_t space = H5Dget_space(dataset);
    for (size_t first = 0; first < out->shape[0] && values && !out->failed; first += thickness) {
        const size_t left = out->shape[0] - first;
        const hsize_t start[3] = {first};
        const hsize_t count[3] = {left < thickness ? left : thickness, out->shape[1],
                                  out->shape[2]};
        derive(out, component, first * plane, count[0] * plane, values);
        const hid_t memory = H5Screate_simple(out->field->grid.dimension, count, NULL);
        checked(out, H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, count, NULL));
        checked(out, H5Dwrite(dataset, out->real_type, memory, space, H5P_DEFAULT, values));
        hb_hdf5_close(memory);
    }
    hb_hdf5_close(space);
    checked(out, H5Dclose(dataset));
    free(values);
}

static void write_fields(writer *out, unsigned stored)
{
    const char *const intensities[] = {"intensity_x", "intensity_y", "intensity_z"};
    if (stored & HB_STORE_PRESSURE) {
        write_complex(out, "pressure", "Pa", out->field->pressure);
    }
    for (int axis = 0; axis < 3 && out->field->velocity[axis]; axis++) {
        if (stored & HB_STORE_VELOCITY) {
            write_complex(out, hb_velocity_datasets[axis], "m/s", out->field->velocity[axis]);
        }
        if (stored & HB_STORE_INTENSITY) {
            write_derived(out, intensities[axis], "W/m2", derive_intensity, axis);
        }
    }
    if (stored & HB_STORE_MEDIUM) {
        write_derived(out, "sound_speed", "m/s", derive_medium, 0);
        write_derived(out, "density", "kg/m3", derive_medium, 1);
        write_derived(out, "absorption", "Np/m", derive_medium, 2);
    }
}

static hb_status write_file(const char *temporary, const void *context, hb_error *error)
{
    const result_parts *parts = context;
    const hb_solution *solution = parts->solution;
    const hb_field *field = &solution->field;
    writer out = {.field = field,
                  .problem = parts->description->problem,
                  .axes = {-1, -1, -1},
                  .real_type = field->precision == HB_DOUBLE ? H5T_NATIVE_DOUBLE : H5T_NATIVE_FLOAT,
                  .shape = {field->grid.points[0], field->grid.points[1], field->grid.points[2]}};
    errno = 0;
    out.file = checked(&out, hb_hdf5_open(temporary, true));
    if (!out.failed) {
        put_root_attributes(&out, parts);
        for (int axis = 0; axis < field->grid.dimension && axis < 3; axis++) {
            write_axis(&out, axis);
        }
        if (solution->residuals) {
            checked(&out, H5Dclose(write_list(&out, "residual_history", "1",
                                              solution->residual_count, solution->residuals)));
        }
        write_fields(&out, parts->description->stored);
        for (int axis = 0; axis < field->grid.dimension && axis < 3; axis++) {
            checked(&out, H5Dclose(out.axes[axis]));
        }
        checked(&out, H5Fclose(out.file));
    }
    return out.failed ? hb_fail(error, HB_WRITE_FAILED, "%s",
                                out.cause ? strerror(out.cause) : "the HDF5 library failed")
                      : HB_OK;
}

hb_status hb_result_write(const char *path, const hb_result_description *description,
                          const hb_solution *solution, hb_error *error)
{
    if ((description->stored & (HB_STORE_VELOCITY | HB_STORE_INTENSITY)) &&
        !solution->field.velocity[0]) {
        return hb_fail(error, HB_INVALID, "%s: the field has no velocity to store", path);
    }
    return hb_output_write(path, write_file, &(result_parts){description, solution}, error);
}

size_t hb_result_bytes(const hb_grid *grid, hb_precision precision, unsigned stored)
{
    const size_t dimension = (size_t)grid->dimension;
    const size_t reals =
        (stored & HB_STORE_PRESSURE ? 2 : 0) + (stored & HB_STORE_VELOCITY ? 2 * dimension : 0) +
        (stored & HB_STORE_INTENSITY ? dimension : 0) + (stored & HB_STORE_MEDIUM ? 3 : 0);
    return reals * (hb_field_bytes(grid, precision, false) / 2);
}
