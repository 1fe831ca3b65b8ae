/* The field is chosen, and the sources are whatever the equations then leave over.
 *
 * The pressure is a Gaussian packet on an oblique plane wave, and the velocity is the one that the
 * background would give it. The density's bump thus leaves a source in the velocity's equation,
 * and every term of the system takes part. */
#include "manufactured.h"

#include <helmborn_analytic.h>

#include <stdlib.h>

/* The grid's half extent over the packet's width: exp(-36) is left at the edge. */
#define PACKET_SHARPNESS 6.0

struct hb_manufactured {
    hb_manufactured_options options;
    hb_material background;
    hb_fluid fluid;
    int dimension;
    double center[3], half_extent[3], carrier[3];
    double complex *maps[4]; /* s_p, then s_u, in one allocation */
};

/* A Gaussian, off the centre by a fraction of the half extent that alternates in sign by axis, so
 * that no two properties are alike and no mirror maps the medium on to itself. */
static double bump(const hb_manufactured *storage, const double position[3], double shift)
{
    double exponent = 0;
    for (int a = 0; a < storage->dimension; a++) {
        const double x = (position[a] - storage->center[a]) / storage->half_extent[a] - shift;
        exponent += 16 * x * x;
        shift *= -0.7;
    }
    return exp(-exponent);
}

static hb_material material_at(const double position[3], void *context)
{
    const hb_manufactured *storage = context;
    hb_material material = storage->background;
    material.sound_speed *= 1 + storage->options.speed_contrast * bump(storage, position, 0.06);
    material.density *= 1 + storage->options.density_contrast * bump(storage, position, -0.08);
    material.absorption += storage->options.absorption * bump(storage, position, 0.02);
    return material;
}

typedef struct {
    double complex value, gradient[3], laplacian;
    double exponent; /* its modulus */
} packet;

static packet packet_at(const hb_manufactured *storage, const double position[3])
{
    packet field = {0};
    double complex exponent = 0;
    for (int a = 0; a < storage->dimension; a++) {
        const double x = position[a] - storage->center[a];
        const double narrowness = pow(PACKET_SHARPNESS / storage->half_extent[a], 2);
        exponent -= (narrowness * x + I * storage->carrier[a]) * x;
        field.gradient[a] = -2 * narrowness * x - I * storage->carrier[a];
        field.laplacian += field.gradient[a] * field.gradient[a] - 2 * narrowness;
    }
    field.exponent = hb_magnitude(exponent);
    field.value = cexp(exponent);
    field.laplacian *= field.value;
    for (int a = 0; a < 3; a++) {
        field.gradient[a] *= field.value;
    }
    return field;
}

static void fill_maps(hb_manufactured *storage, const hb_grid *grid, double frequency, size_t count)
{
    const double omega = 2 * M_PI * frequency;
    for (size_t index = 0; index < count; index++) {
        double position[3];
        hb_locate(grid, index, position);
        const packet field = packet_at(storage, position);
        const hb_material material = material_at(position, storage);
        const double complex speed = omega / hb_fluid_of(material, frequency).wavenumber;
        storage->maps[0][index] = I * omega * field.value + material.density * speed * speed *
                                                                storage->fluid.mobility *
                                                                field.laplacian;
        for (int a = 0; a < 3 && storage->maps[a + 1]; a++) {
            double staggered[3] = {position[0], position[1], position[2]};
            staggered[a] += grid->spacing[a] / 2;
            storage->maps[a + 1][index] =
                packet_at(storage, staggered).gradient[a] *
                (1 / material_at(staggered, storage).density - 1 / storage->background.density);
        }
    }
}

static hb_status check_request(const hb_problem *problem, const hb_manufactured_options *options,
                               hb_error *error)
{
    const hb_grid *grid = hb_problem_grid(problem);
    if (hb_problem_region(problem, 0) || hb_problem_source(problem, 0)) {
        return hb_fail(error, HB_INVALID,
                       "a manufactured solution cannot share its problem with regions or sources");
    }
    if (!(options->speed_contrast > -1 && options->density_contrast > -1) ||
        isinf(options->speed_contrast + options->density_contrast)) {
        return hb_fail(error, HB_INVALID,
                       "the contrasts of speed (%g) and density (%g) must be finite and above -1",
                       options->speed_contrast, options->density_contrast);
    }
    if (!(options->absorption >= 0) || isinf(options->absorption)) {
        return hb_fail(error, HB_INVALID,
                       "the absorption (%g Np/m) must be finite and not negative",
                       options->absorption);
    }
    for (int a = 0; a < 3 && a < grid->dimension; a++) {
        if (grid->points[a] < 2) {
            return hb_fail(error, HB_INVALID,
                           "a manufactured solution needs more than one point along %c", 'x' + a);
        }
    }
    return HB_OK;
}

static hb_manufactured *manufacture(const hb_problem *problem,
                                    const hb_manufactured_options *options)
{
    const hb_grid *grid = hb_problem_grid(problem);
    const size_t count = hb_point_total(grid);
    hb_manufactured *storage = malloc(sizeof *storage);
    if (!storage) {
        return NULL;
    }
    *storage = (hb_manufactured){.options = *options,
                                 .background = hb_problem_background(problem),
                                 .dimension = grid->dimension};
    storage->fluid = hb_fluid_of(storage->background, hb_problem_frequency(problem));
    double heading[3] = {3, grid->dimension > 1 ? 2 : 0, grid->dimension > 2 ? -1 : 0};
    hb_make_unit(heading);
    for (int a = 0; a < 3 && a < grid->dimension; a++) {
        storage->half_extent[a] = grid->spacing[a] * (double)(grid->points[a] - 1) / 2;
        storage->center[a] = grid->origin[a] + storage->half_extent[a];
        storage->carrier[a] = creal(storage->fluid.wavenumber) * heading[a];
    }
    storage->maps[0] = calloc(count, (size_t)(grid->dimension + 1) * sizeof(double complex));
    if (!storage->maps[0]) {
        free(storage);
        return NULL;
    }
    for (int a = 0; a < 3 && a < grid->dimension; a++) {
        storage->maps[a + 1] = storage->maps[a] + count;
    }
    fill_maps(storage, grid, hb_problem_frequency(problem), count);
    return storage;
}

hb_status hb_manufactured_add(hb_problem *problem, const hb_manufactured_options *options,
                              hb_manufactured **storage, hb_error *error)
{
    if (!problem || !options || !storage) {
        return hb_fail(error, HB_INVALID,
                       "the problem, the options and the storage are all needed");
    }
    *storage = NULL;
    hb_manufactured_options own = {.size = sizeof own};
    hb_copy_sized(&own, options);
    hb_status status = check_request(problem, &own, error);
    if (status != HB_OK) {
        return status;
    }
    *storage = manufacture(problem, &own);
    if (!*storage) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for the manufactured sources");
    }
    const hb_region region = {.size = sizeof region,
                              .type = HB_REGION_FUNCTION,
                              .function = material_at,
                              .context = *storage};
    hb_source source = {.size = sizeof source, .type = HB_SOURCE_MAPS, .amplitude = 1};
    source.pressure_map = (const double *)(*storage)->maps[0];
    for (int a = 0; a < 3; a++) {
        source.velocity_map[a] = (const double *)(*storage)->maps[a + 1];
    }
    status = hb_problem_add_region(problem, &region, error);
    return status == HB_OK ? hb_problem_add_source(problem, &source, error) : status;
}

void hb_manufactured_destroy(hb_manufactured *storage)
{
    if (storage) {
        free(storage->maps[0]);
    }
    free(storage);
}

bool hb_is_manufactured(const hb_problem *problem)
{
    const hb_region *region = hb_problem_region(problem, 0);
    return region && region->type == HB_REGION_FUNCTION && region->function == material_at;
}

typedef struct {
    const hb_manufactured *storage;
    double complex strength;
} manufactured_term;

static void add_packet(const void *state, const double position[3], void *scratch, hb_wave *wave)
{
    (void)scratch;
    const manufactured_term *term = state;
    const packet field = packet_at(term->storage, position);
    wave->pressure += term->strength * field.value;
    wave->error +=
        4 * DBL_EPSILON * (4 + field.exponent) * hb_magnitude(term->strength * field.value);
    for (int a = 0; a < 3; a++) {
        wave->velocity[a] += term->strength * term->storage->fluid.mobility * field.gradient[a];
    }
}

hb_status hb_manufactured_term(const hb_problem *problem, size_t source_index, hb_term *term,
                               hb_error *error)
{
    const hb_manufactured *storage = hb_problem_region(problem, 0)->context;
    const hb_source *source = hb_problem_source(problem, source_index);
    if (hb_problem_region(problem, 1)) {
        return hb_fail(error, HB_UNSUPPORTED,
                       "region 2 has no exact solution: it covers a manufactured medium");
    }
    if (source->type != HB_SOURCE_MAPS ||
        source->pressure_map != (const double *)storage->maps[0]) {
        return hb_refuse_source(source_index + 1, "it is not the manufactured medium's own", error);
    }
    manufactured_term *state = malloc(sizeof *state);
    if (!state) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for source %zu", source_index + 1);
    }
    *state = (manufactured_term){storage, source->amplitude * cexp(I * source->phase)};
    *term = (hb_term){.state = state, .destroy = free, .add = add_packet};
    return HB_OK;
}
