/* A point, piston or bowl in flat layers, by a Hankel transform (a cosine transform in 2D).
 *
 * The layers are normal to an axis of the grid, so the transform is taken once for each of the
 * grid's planes, at evenly spaced radii, and interpolated in the radius alone. */
#include "bessel.h"
#include "layers.h"

#include <stdlib.h>

enum { STENCIL = 16 };

/* The path's height costs a factor exp(3) in cancellation. */
#define TRANSFORM_ERROR (10 * HB_QUADRATURE_ERROR)

typedef struct {
    double complex pressure, axial, radial; /* the last is the pressure's derivative */
    double complex doubt;
} entry;

typedef struct {
    size_t first, count; /* in the array of spectra */
    double modulus;      /* the integral of the pressure spectrum's */
} plane;

typedef struct {
    const hb_layered_source *source;
    bool imaged; /* the transform leaves out the source's static image */
    double axis[3];
    double first_position, plane_step, first_radius, radial_step;
    size_t plane_count, radius_count;
    plane *planes;
    entry *entries; /* [plane][radius] */
} hankel_table;

static void destroy_table(void *state)
{
    hankel_table *table = state;
    free(table->planes);
    free(table->entries);
    free(table);
}

static double plane_position(const hankel_table *table, size_t index)
{
    return table->first_position + table->plane_step * (double)index;
}

/* For nodes at 0, 1, 2, ... */
static void lagrange_weights(double x, double weights[STENCIL])
{
    double product = 1;
    for (int i = 0; i < STENCIL; i++) {
        weights[i] = product;
        product *= (x - i) / (i + 1);
    }
    product = 1;
    for (int i = STENCIL - 1; i >= 0; i--) {
        weights[i] *= product;
        product *= (i - x) / (STENCIL - i);
    }
}

static void add_from_table(const void *state, const double position[3], void *scratch,
                           hb_wave *wave)
{
    (void)scratch;
    const hankel_table *table = state;
    const hb_layered_source *source = table->source;
    const hb_strata *strata = source->strata;
    const hb_cylindrical place = hb_cylindrical_of(source->emitter.origin, table->axis, position);
    const size_t index =
        table->plane_count > 1
            ? (size_t)lround((position[strata->axis] - table->first_position) / table->plane_step)
            : 0;
    const double x = (place.radial - table->first_radius) / table->radial_step;
    const size_t first = (size_t)x + 1 - STENCIL / 2;
    const entry *entries = &table->entries[index * table->radius_count + first];

    double weights[STENCIL];
    lagrange_weights(x - (double)first, weights);
    entry sum = {0};
    for (int i = 0; i < STENCIL; i++) {
        sum.pressure += weights[i] * entries[i].pressure;
        sum.axial += weights[i] * entries[i].axial;
        sum.radial += weights[i] * entries[i].radial;
        sum.doubt += weights[i] * entries[i].doubt;
    }
    const size_t layer = hb_strata_layer(strata, plane_position(table, index));
    wave->pressure += sum.pressure;
    wave->velocity[strata->axis] += sum.axial;
    hb_add_velocity(wave, strata->fluids[layer].mobility * sum.radial, place.outward);
    wave->error += TRANSFORM_ERROR * table->planes[index].modulus + 4 * hb_magnitude(sum.doubt);
    if (layer == source->layer) {
        hb_free_field_add(&source->emitter, strata->fluids[layer], position, wave);
    }
    if (table->imaged) {
        hb_image_add(source, layer, position, wave);
    }
}

/* The least and the greatest distance of the grid's box from the source's axis. */
static void radial_range(const hb_layered_source *source, const hb_grid *grid, double range[2])
{
    range[0] = range[1] = 0;
    for (int a = 0; a < grid->dimension; a++) {
        if (a != source->strata->axis) {
            const double half = grid->spacing[a] * (double)(grid->points[a] - 1) / 2;
            const double middle = fabs(grid->origin[a] + half - source->emitter.origin[a]);
            range[0] = hypot(range[0], fmax(0, middle - half));
            range[1] = hypot(range[1], middle + half);
        }
    }
}

static bool plan_contour(hankel_table *table, const hb_grid *grid, hb_contour *contour)
{
    const hb_layered_source *source = table->source;
    const hb_strata *strata = source->strata;
    double reach = 0, depth = 0, range[2];
    for (size_t i = 0; i < table->plane_count; i++) {
        reach = fmax(reach, hb_contour_reach(source, plane_position(table, i)));
        depth = fmax(depth, fabs(plane_position(table, i) - source->lowest));
    }
    depth += 2 * fmax(source->highest - strata->positions[0],
                      strata->positions[strata->interfaces - 1] - source->lowest);
    radial_range(source, grid, range);
    if (!hb_contour_create(contour, source, reach, range[1], depth)) {
        return false;
    }
    table->radial_step = contour->radial_step;
    table->imaged = contour->tapered && source->emitter.kind == HB_EMITTER_POINT;
    table->first_radius = range[0] - STENCIL * table->radial_step / 2;
    table->radius_count = (size_t)((range[1] - range[0]) / table->radial_step) + STENCIL + 2;
    return true;
}

/* Gives each plane the whole panels that reach it; returns the sum of their nodes. */
static size_t share_nodes(hankel_table *table, const hb_contour *contour)
{
    size_t total = 0;
    for (size_t i = 0; i < table->plane_count; i++) {
        const double reach = hb_contour_reach(table->source, plane_position(table, i));
        size_t count = 0;
        while (count < contour->count && creal(contour->nodes[count].lateral) < reach) {
            count += HB_GAUSS_POINTS;
        }
        table->planes[i] = (plane){total, count, 0};
        total += count;
    }
    return total;
}

static bool fill_spectra(hankel_table *table, const hb_contour *contour, hb_trace *spectra)
{
    hb_response response;
    const bool allocated = hb_response_allocate(&response, table->source->strata);
    for (size_t n = 0; allocated && n < contour->count; n++) {
        const double complex weight = contour->nodes[n].weight;
        hb_response_solve(&response, table->source, contour->nodes[n].lateral);
        for (size_t i = 0; i < table->plane_count; i++) {
            plane *target = &table->planes[i];
            if (n < target->count) {
                hb_trace trace =
                    hb_response_at(&response, table->source->strata, plane_position(table, i));
                if (table->imaged) {
                    hb_image_remove(table->source, &response, plane_position(table, i), &trace);
                }
                spectra[target->first + n] =
                    (hb_trace){weight * trace.pressure, weight * trace.velocity};
                target->modulus += hb_magnitude(weight * trace.pressure);
            }
        }
    }
    hb_response_release(&response);
    return allocated;
}

static void transform_radius(hankel_table *table, const hb_contour *contour,
                             const hb_trace *spectra, size_t index, double complex (*kernel)[2])
{
    const double radius = table->first_radius + table->radial_step * (double)index;
    for (size_t n = 0; n < contour->count; n++) {
        const double complex lateral = contour->nodes[n].lateral;
        hb_standing_wave(table->source->emitter.dimension, lateral * radius, kernel[n]);
        kernel[n][1] *= -lateral;
    }
    for (size_t i = 0; i < table->plane_count; i++) {
        const hb_trace *spectrum = &spectra[table->planes[i].first];
        entry sum = {0};
        for (size_t n = 0; n < table->planes[i].count; n++) {
            const double complex pressure = spectrum[n].pressure * kernel[n][0];
            sum.pressure += pressure;
            sum.doubt += pressure * contour->nodes[n].doubt;
            sum.axial += spectrum[n].velocity * kernel[n][0];
            sum.radial += spectrum[n].pressure * kernel[n][1];
        }
        table->entries[i * table->radius_count + index] = sum;
    }
}

static bool fill_table(hankel_table *table, const hb_contour *contour, int threads)
{
    hb_trace *spectra = calloc(share_nodes(table, contour) + 1, sizeof *spectra);
    double complex(*kernels)[2] = calloc((size_t)threads * contour->count, sizeof *kernels);
    table->entries = calloc(table->plane_count * table->radius_count, sizeof(entry));
    const bool ready =
        spectra && kernels && table->entries && fill_spectra(table, contour, spectra);
    if (ready) {
#pragma omp parallel for num_threads(threads)
        for (size_t thread = 0; thread < (size_t)threads; thread++) {
            for (size_t index = thread; index < table->radius_count; index += (size_t)threads) {
                transform_radius(table, contour, spectra, index, kernels + thread * contour->count);
            }
        }
    }
    free(spectra);
    free(kernels);
    return ready;
}

hb_status hb_hankel_tabulate(const hb_term *term, const hb_grid *grid, int threads, hb_term *table,
                             hb_error *error)
{
    const hb_layered_source *source = term->state;
    const int axis = source->strata->axis;
    hankel_table *state = malloc(sizeof *state);
    hb_contour contour = {0};
    if (state) {
        *state = (hankel_table){.source = source,
                                .first_position = grid->origin[axis],
                                .plane_step = grid->spacing[axis],
                                .plane_count = grid->points[axis],
                                .planes = calloc(grid->points[axis], sizeof(plane))};
        state->axis[axis] = 1;
        *table = *term;
        table->state = state;
        table->destroy = destroy_table;
        table->add = add_from_table;
    }
    const bool filled = state && state->planes && plan_contour(state, grid, &contour) &&
                        fill_table(state, &contour, threads);
    free(contour.nodes);
    return filled ? HB_OK
                  : hb_fail(error, HB_NO_MEMORY, "no memory for the Hankel transform of source %zu",
                            source->emitter.number);
}
