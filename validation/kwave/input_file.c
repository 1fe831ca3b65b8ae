/* The input file, in version 1.1 of its format. */
#include "kwave/datasets.h"
#include "kwave/medium.h"
#include "system/output.h"

#include <hdf5_hl.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

/* Nepers per point at the layer's deepest: k-Wave's default. */
static const double LAYER_STRENGTH = 2;

typedef struct {
    const hb_kwave_plan *plan;
    const hb_pstd_medium *medium;
} contents;

typedef struct {
    char text[32];
} dataset_name;

/* The pattern with the axis's letter for each '?'. */
static dataset_name named(const char *pattern, int axis)
{
    dataset_name name;
    snprintf(name.text, sizeof name.text, "%s", pattern);
    for (char *mark; (mark = strchr(name.text, '?'));) {
        *mark = "xyz"[axis];
    }
    return name;
}

static void put_header(hb_kwave_writer *writer, const hb_kwave_plan *plan)
{
    char date[32] = "", description[128];
    struct tm now;
    if (gmtime_r(&(time_t){time(NULL)}, &now)) {
        strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S", &now);
    }
    snprintf(description, sizeof description, "%.9g Hz. To record the last period: -p -s %zu",
             hb_problem_frequency(plan->problem), hb_kwave_first_sample(plan));
    const char *const attributes[][2] = {
        {"file_type", "input"},     {"major_version", "1"},  {"minor_version", "1"},
        {"created_by", "helmborn"}, {"creation_date", date}, {"file_description", description}};
    for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++) {
        const char *name = attributes[i][0];
        hb_kwave_expect(
            writer, H5LTset_attribute_string(writer->file, "/", name, attributes[i][1]) >= 0, name);
    }
}

static void put_settings(hb_kwave_writer *writer, const hb_kwave_plan *plan)
{
    static const char *const unused[] = {
        "ux_source_flag", "uy_source_flag",         "uz_source_flag",      "p0_source_flag",
        "nonlinear_flag", "transducer_source_flag", "nonuniform_grid_flag"};
    for (size_t i = 0; i < sizeof unused / sizeof *unused; i++) {
        hb_kwave_put_count(writer, unused[i], 0);
    }
    hb_kwave_put_count(writer, "Nt", hb_kwave_steps(plan));
    hb_kwave_put_real(writer, "dt", hb_kwave_time_step(plan));
    hb_kwave_put_real(writer, "c_ref", plan->options.reference_speed);

    /* The sensor is one cuboid, the case's grid, counted from 1. */
    uint64_t corners[6];
    for (int axis = 0; axis < 3; axis++) {
        hb_kwave_put_count(writer, named("N?", axis).text, plan->domain.points[axis]);
        corners[axis] = plan->domain.grid.first[axis] + 1;
        corners[axis + 3] = plan->domain.grid.last[axis];
    }
    hb_kwave_put_count(writer, "sensor_mask_type", 1);
    hb_kwave_put(writer, "sensor_mask_corners", HB_KWAVE_INDEX, (size_t[]){6, 1, 1}, corners);
}

static void put_layer(hb_kwave_writer *writer, const hb_kwave_plan *plan, int axis, bool staggered)
{
    const size_t points = plan->domain.points[axis];
    const double thickness = (double)plan->options.layer_points;
    const double deepest = LAYER_STRENGTH * plan->options.reference_speed *
                           hb_kwave_time_step(plan) / (2 * plan->domain.spacing[axis]);
    float *decay = hb_kwave_allocate(writer, points, sizeof *decay);
    for (size_t n = 0; decay && n < points; n++) {
        const double at = (double)n + (staggered ? 0.5 : 0);
        const double depth = fmax(0, thickness - fmin(at, (double)points - 1 - at)) / thickness;
        decay[n] = (float)exp(-deepest * pow(depth, 4));
    }
    size_t shape[3] = {1, 1, 1};
    shape[axis] = points;
    hb_kwave_put(writer, named(staggered ? "pml_?_sg?" : "pml_?", axis).text, HB_KWAVE_REAL, shape,
                 decay);
    free(decay);
}

/* The derivative that also shifts by half a spacing. x has only the half spectrum. */
static void put_derivative(hb_kwave_writer *writer, const hb_pstd_domain *domain, int axis,
                           bool forwards)
{
    static const char *const patterns[2][2] = {{"dd?_k_shift_neg", "dd?_k_shift_pos"},
                                               {"dd?_k_shift_neg_r", "dd?_k_shift_pos_r"}};
    const size_t count = axis == 0 ? domain->points[0] / 2 + 1 : domain->points[axis];
    const double shift = (forwards ? 0.5 : -0.5) * domain->spacing[axis];
    float complex *factors = hb_kwave_allocate(writer, count, sizeof *factors);
    for (size_t n = 0; factors && n < count; n++) {
        const double wavenumber = hb_kwave_wavenumber(domain, axis, n);
        factors[n] = (float complex)(I * wavenumber * cexp(I * wavenumber * shift));
    }
    size_t shape[3] = {2, 1, 1};
    shape[axis] *= count;
    hb_kwave_put(writer, named(patterns[axis == 0][forwards], axis).text, HB_KWAVE_COMPLEX, shape,
                 factors);
    free(factors);
}

static void put_axis(hb_kwave_writer *writer, const hb_kwave_plan *plan, int axis)
{
    hb_kwave_put_real(writer, named("d?", axis).text, plan->domain.spacing[axis]);
    hb_kwave_put_count(writer, named("pml_?_size", axis).text, plan->options.layer_points);
    hb_kwave_put_real(writer, named("pml_?_alpha", axis).text, LAYER_STRENGTH);
    put_layer(writer, plan, axis, false);
    put_layer(writer, plan, axis, true);
    put_derivative(writer, &plan->domain, axis, false);
    put_derivative(writer, &plan->domain, axis, true);
}

static bool is_uniform(const float *values, size_t count)
{
    size_t same = 1;
    while (same < count && values[same] == values[0]) {
        same++;
    }
    return same == count;
}

/* A uniform property is one number, which k-Wave steps faster. */
static void put_property(hb_kwave_writer *writer, const hb_pstd_domain *domain, const char *name,
                         const float *values, bool uniform)
{
    hb_kwave_put(writer, name, HB_KWAVE_REAL, uniform ? (size_t[]){1, 1, 1} : domain->points,
                 values);
}

static void put_medium(hb_kwave_writer *writer, const hb_kwave_plan *plan,
                       const hb_pstd_medium *medium)
{
    const hb_pstd_domain *domain = &plan->domain;
    const size_t count = domain->count;
    float *density = hb_kwave_allocate(writer, 3 * count, sizeof *density);
    if (!density) {
        return;
    }
    float *speed = density + count, *absorption = speed + count;
#pragma omp parallel for
    for (size_t at = 0; at < count; at++) {
        const hb_kwave_material material = hb_kwave_material_at(plan, medium, at);
        const size_t to = hb_kwave_index(domain, at);
        density[to] = (float)material.density;
        speed[to] = (float)material.sound_speed;
        absorption[to] = (float)material.absorption;
    }
    const bool one_density = is_uniform(density, count), one_loss = is_uniform(absorption, count);
    const bool absorbing = !one_loss || absorption[0] != 0;
    put_property(writer, domain, "rho0", density, one_density);
    put_property(writer, domain, "c0", speed, is_uniform(speed, count));
    hb_kwave_put_count(writer, "absorbing_flag", absorbing);
    if (absorbing) {
        hb_kwave_put_real(writer, "alpha_power", 2);
        put_property(writer, domain, "alpha_coeff", absorption, one_loss);
    }
    for (int axis = 0; axis < domain->dimension; axis++) {
        for (size_t at = 0; at < count; at++) {
            density[hb_kwave_index(domain, at)] = (float)medium->density[axis][at];
        }
        put_property(writer, domain, named("rho0_sg?", axis).text, density, one_density);
    }
    free(density);
}

static hb_status write_file(const char *path, const void *context, hb_error *error)
{
    const contents *input = context;
    hb_kwave_writer writer = {.file = hb_hdf5_open(path, true), .error = error};
    hb_kwave_expect(&writer, writer.file >= 0, "the file");
    put_header(&writer, input->plan);
    put_settings(&writer, input->plan);
    for (int axis = 0; axis < input->plan->domain.dimension; axis++) {
        put_axis(&writer, input->plan, axis);
    }
    put_medium(&writer, input->plan, input->medium);
    hb_kwave_put_source(&writer, input->plan, input->medium);
    hb_kwave_expect(&writer, H5Fclose(writer.file) >= 0, "the file");
    return writer.status;
}

hb_status hb_kwave_write_input(hb_kwave_plan *plan, const char *path, hb_error *error)
{
    hb_pstd_medium medium;
    hb_status status = hb_pstd_medium_sample(&medium, plan->problem, &plan->domain, error);
    if (status == HB_OK && plan->automatic_step) {
        status = hb_kwave_stabilise(plan, &medium, error);
    }
    if (status == HB_OK) {
        status = hb_output_write(path, write_file, &(contents){plan, &medium}, error);
    }
    hb_pstd_medium_release(&medium);
    return status;
}
