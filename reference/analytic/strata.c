#include "strata.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

/* Where a region lies along the strata's coordinate. */
typedef struct {
    double from, to;
    hb_material material;
} extent;

static hb_status refuse(size_t index, const char *cause, hb_error *error)
{
    return hb_fail(error, HB_UNSUPPORTED, "region %zu has no exact solution: %s", index + 1, cause);
}

/* The number of axes on which a box is bounded, and the last of them. */
static int bounded_axes(const hb_region *box, int dimension, int *axis)
{
    int count = 0;
    for (int a = 0; a < dimension; a++) {
        if (isfinite(box->min[a]) || isfinite(box->max[a])) {
            *axis = a;
            count++;
        }
    }
    return count;
}

/* The strata that a region would make alone, and its extent in them. */
static hb_status classify(const hb_problem *problem, size_t index, hb_strata *kind, extent *span,
                          hb_error *error)
{
    const hb_region *region = hb_problem_region(problem, index);
    const int dimension = hb_problem_grid(problem)->dimension;
    if (region->type == HB_REGION_SPHERE) {
        kind->concentric = dimension > 1;
        memcpy(kind->center, region->center, (size_t)dimension * sizeof(double));
        *span = kind->concentric ? (extent){-INFINITY, region->radius, region->material}
                                 : (extent){region->center[0] - region->radius,
                                            region->center[0] + region->radius, region->material};
        return HB_OK;
    }
    if (region->type != HB_REGION_BOX) {
        return refuse(index,
                      region->type == HB_REGION_FUNCTION ? "it is given by a function"
                                                         : "it is given by voxels",
                      error);
    }
    if (bounded_axes(region, dimension, &kind->axis) > 1) {
        return refuse(index, "it is a box with edges, not a flat layer", error);
    }
    *span = (extent){region->min[kind->axis], region->max[kind->axis], region->material};
    return HB_OK;
}

static const char *conflict(const hb_strata *first, const hb_strata *other, double size)
{
    double heading[3];
    if (first->concentric != other->concentric) {
        return "spheres and flat layers are mixed";
    }
    if (first->concentric && hb_heading(first->center, other->center, heading) > 1e-12 * size) {
        return "it is not concentric with the spheres before it";
    }
    return first->axis != other->axis ? "it is not parallel to the layers before it" : NULL;
}

static hb_status gather_extents(const hb_problem *problem, size_t count, hb_strata *strata,
                                extent *spans, hb_error *error)
{
    bool oriented = false;
    for (size_t i = 0; i < count; i++) {
        hb_strata kind = {0};
        const hb_status status = classify(problem, i, &kind, &spans[i], error);
        if (status != HB_OK) {
            return status;
        }
        if (isinf(spans[i].from) && isinf(spans[i].to)) {
            continue;
        }
        if (!oriented) {
            strata->concentric = kind.concentric;
            strata->axis = kind.axis;
            memcpy(strata->center, kind.center, sizeof kind.center);
            oriented = true;
        }
        const char *cause = conflict(strata, &kind, spans[i].to);
        if (cause) {
            return refuse(i, cause, error);
        }
    }
    return HB_OK;
}

static hb_fluid fluid_above(const hb_problem *problem, const extent *spans, size_t count,
                            double position)
{
    hb_material material = hb_problem_background(problem);
    for (size_t i = 0; i < count; i++) {
        if (spans[i].from <= position && position < spans[i].to) {
            material = spans[i].material;
        }
    }
    return hb_fluid_of(material, hb_problem_frequency(problem));
}

/* Keeps the regions' bounds across which the fluid changes. */
static void stack_layers(const hb_problem *problem, const extent *spans, size_t count,
                         hb_strata *strata)
{
    for (size_t i = 0; i < count; i++) {
        strata->positions[2 * i] = spans[i].from;
        strata->positions[2 * i + 1] = spans[i].to;
    }
    gsl_sort(strata->positions, 1, 2 * count);
    strata->fluids[0] = fluid_above(problem, spans, count, -INFINITY);
    for (size_t i = 0; i < 2 * count; i++) {
        const double position = strata->positions[i];
        const hb_fluid below = strata->fluids[strata->interfaces];
        const hb_fluid above = fluid_above(problem, spans, count, position);
        if (isfinite(position) &&
            (above.wavenumber != below.wavenumber || above.mobility != below.mobility)) {
            strata->positions[strata->interfaces++] = position;
            strata->fluids[strata->interfaces] = above;
        }
    }
}

hb_status hb_strata_recognise(const hb_problem *problem, hb_strata *strata, hb_error *error)
{
    size_t count = 0;
    while (hb_problem_region(problem, count)) {
        count++;
    }
    *strata = (hb_strata){.positions = calloc(2 * count + 1, sizeof(double)),
                          .fluids = calloc(2 * count + 1, sizeof(hb_fluid))};
    extent *spans = calloc(count + 1, sizeof *spans);
    if (!spans || !strata->positions || !strata->fluids) {
        free(spans);
        return hb_fail(error, HB_NO_MEMORY, "no memory for %zu regions", count);
    }
    const hb_status status = gather_extents(problem, count, strata, spans, error);
    if (status == HB_OK) {
        stack_layers(problem, spans, count, strata);
    }
    free(spans);
    return status;
}

void hb_strata_release(hb_strata *strata)
{
    free(strata->positions);
    free(strata->fluids);
}

size_t hb_strata_layer(const hb_strata *strata, double position)
{
    size_t layer = 0;
    while (layer < strata->interfaces && strata->positions[layer] <= position) {
        layer++;
    }
    return layer;
}

static double complex wronskian(hb_trace a, hb_trace b)
{
    return a.pressure * b.velocity - a.velocity * b.pressure;
}

static hb_trace plus_multiple(hb_trace a, double complex factor, hb_trace b)
{
    return (hb_trace){a.pressure + factor * b.pressure, a.velocity + factor * b.velocity};
}

/* Block elimination. Going up, each amplitude is found as an offset plus a multiple of the falling
 * amplitude above. The pivot vanishes only if the layers below could ring with no source while
 * radiating upwards, which they cannot; and unlike a transfer matrix, nothing grows. */
void hb_strata_match(hb_junction *junctions, size_t count, double complex (*amplitudes)[2])
{
    double complex reflection = 0;
    amplitudes[0][HB_RISING] = 0;
    for (size_t i = 0; i < count; i++) {
        hb_junction *junction = &junctions[i];
        const hb_trace *below = junction->below, *above = junction->above;
        const hb_trace standing = plus_multiple(below[HB_FALLING], reflection, below[HB_RISING]);
        const hb_trace known =
            plus_multiple(junction->drive, amplitudes[i][HB_RISING], below[HB_RISING]);
        const double complex inverse = 1 / wronskian(standing, above[HB_RISING]);
        amplitudes[i][HB_FALLING] = -wronskian(known, above[HB_RISING]) * inverse;
        amplitudes[i + 1][HB_RISING] = wronskian(standing, known) * inverse;
        junction->transmission = wronskian(above[HB_FALLING], above[HB_RISING]) * inverse;
        junction->reflection = reflection = -wronskian(standing, above[HB_FALLING]) * inverse;
    }
    amplitudes[count][HB_FALLING] = 0;
    for (size_t i = count; i-- > 0;) {
        const double complex falling = amplitudes[i + 1][HB_FALLING];
        amplitudes[i][HB_FALLING] += junctions[i].transmission * falling;
        amplitudes[i + 1][HB_RISING] += junctions[i].reflection * falling;
    }
}
