/* The coefficients of the series. */
#include "series.h"

#include "bessel.h"

#include <stdlib.h>

/* What a source this near to an interface, relative to its radius, would need is refused. The
 * second limit is for a surface off the axis, whose cost grows as the fourth power. */
#define MOST_ORDERS 50000
#define MOST_ORDERS_OFF_AXIS 1200

enum { BELOW, ABOVE };

typedef struct {
    hb_junction *junctions; /* [order][interface] */
    double complex *value, *slope, *factor;
    double *size;
} workspace;

static void destroy_series(void *state)
{
    hb_series *series = state;
    for (size_t i = 0; series->scales && i < series->strata->interfaces; i++) {
        hb_radial_release(&series->scales[i][BELOW]);
        hb_radial_release(&series->scales[i][ABOVE]);
    }
    free(series->scales);
    free(series->amplitudes);
    free(series->envelope);
    hb_harmonics_release(&series->harmonics);
    free(series);
}

/* Finds the source's layer, and a number of orders that is surely enough. */
static hb_status place_source(hb_series *series, bool open_core, hb_error *error)
{
    const hb_strata *strata = series->strata;
    const hb_emitter *emitter = &series->emitter;
    series->distance = emitter->kind == HB_EMITTER_PLANE_WAVE
                           ? INFINITY
                           : fmax(hb_emitter_distance(emitter, strata->center),
                                  HB_NEAR_CENTER * strata->positions[0]);
    series->layer = hb_strata_layer(strata, series->distance);
    series->decay = INFINITY;
    double largest = 0;
    for (size_t i = 0; i < strata->interfaces; i++) {
        const double radius = strata->positions[i];
        series->decay = fmin(series->decay, fabs(log(series->distance / radius)));
        largest = fmax(largest, radius * fmax(cabs(strata->fluids[i].wavenumber),
                                              cabs(strata->fluids[i + 1].wavenumber)));
    }
    series->cutoff = hb_bessel_cutoff(largest);

    const char *cause = NULL;
    if (series->layer < strata->interfaces && emitter->kind == HB_EMITTER_SURFACE) {
        cause = "a piston or bowl must lie wholly outside the spheres";
    } else if (series->layer < strata->interfaces && open_core) {
        cause = "an open core needs the sources outside the spheres";
    } else if (!(series->cutoff < MOST_ORDERS)) {
        cause = "the spheres are too many wavelengths across for the series";
    } else if (!(HB_E_FOLDS < MOST_ORDERS * series->decay)) {
        cause = "it lies on a curved interface, or too near to one for the series to converge";
    }
    if (cause) {
        return hb_refuse_source(emitter->number, cause, error);
    }
    series->orders = (size_t)(series->cutoff + HB_E_FOLDS / series->decay);
    series->length = hb_radial_length(series->orders, largest) + 1;
    return HB_OK;
}

static bool allocate(hb_series *series, workspace *work)
{
    const hb_strata *strata = series->strata;
    const size_t orders = series->orders, interfaces = strata->interfaces;
    series->scales = calloc(interfaces, sizeof *series->scales);
    series->amplitudes = calloc(orders * (interfaces + 1), sizeof *series->amplitudes);
    series->envelope = calloc(orders, sizeof(double));
    *work =
        (workspace){calloc(orders * interfaces, sizeof(hb_junction)),
                    calloc(series->length, sizeof(double complex)),
                    calloc(series->length, sizeof(double complex)),
                    calloc(series->length, sizeof(double complex)), calloc(orders, sizeof(double))};
    bool allocated = series->scales && series->amplitudes && series->envelope && work->junctions &&
                     work->value && work->slope && work->factor && work->size;
    for (size_t i = 0; allocated && i < 2 * interfaces; i++) {
        const double complex k = strata->fluids[(i + 1) / 2].wavenumber;
        allocated = hb_radial_create(&series->scales[i / 2][i % 2], series->emitter.dimension,
                                     k * strata->positions[i / 2], orders);
    }
    return allocated;
}

static void evaluate(const hb_series *series, const hb_radial *scale, int wave, double complex x,
                     double complex *value, double complex *slope)
{
    (wave == HB_FALLING ? hb_radial_regular : hb_radial_outgoing)(scale, x, series->orders, value,
                                                                  slope);
}

static hb_trace trace_of(const workspace *work, size_t order, hb_fluid fluid, double complex factor)
{
    return (hb_trace){factor * work->value[order],
                      factor * fluid.mobility * fluid.wavenumber * work->slope[order]};
}

/* One wave of the layer on one side of an interface. */
static void fill_traces(const hb_series *series, workspace *work, size_t interface, size_t side,
                        int wave)
{
    const hb_strata *strata = series->strata;
    const size_t layer = interface + side;
    if (layer == (wave == HB_FALLING ? strata->interfaces : 0)) {
        return;
    }
    const hb_fluid fluid = strata->fluids[layer];
    const hb_radial *scale =
        wave == HB_FALLING ? &series->scales[layer][BELOW] : &series->scales[layer - 1][ABOVE];
    evaluate(series, scale, wave, fluid.wavenumber * strata->positions[interface], work->value,
             work->slope);
    for (size_t n = 0; n < series->orders; n++) {
        hb_junction *junction = &work->junctions[n * strata->interfaces + interface];
        (side == BELOW ? junction->below : junction->above)[wave] = trace_of(work, n, fluid, 1);
    }
}

/* Of the core's wave j = (h1 + h2) / 2, the interface then sees only the inward half. Orders above
 * k times the radius have no ray that enters the core, and keep the whole. */
static void open_the_core(const hb_series *series, workspace *work)
{
    const hb_radial *scale = &series->scales[0][BELOW];
    hb_radial_outgoing(scale, scale->reference, series->orders, work->value, work->slope);
    double complex hankel = scale->lowest * cexp(-I * scale->reference);
    for (size_t n = 0; (double)n < creal(scale->reference); n++) {
        const hb_trace outward = trace_of(work, n, series->strata->fluids[0], hankel * hankel / 2);
        hb_trace *core = &work->junctions[n * series->strata->interfaces].below[HB_FALLING];
        core->pressure -= outward.pressure;
        core->velocity -= outward.velocity;
        hankel *= scale->ratio[n + 1];
    }
}

/* The direct field of a unit source on the pole, on an interface whose `side` faces it. With
 * e_n = 2n + 1 in 3D, and 1, 2, 2, ... in 2D, a plane wave is the sum of e_n (-i)^n j_n, and the
 * Green's function that of e_n j_n(nearer) h_n(further) times -ik / (4 pi), or -i / 4 in 2D. */
static void fill_drive(const hb_series *series, workspace *work, size_t interface, size_t side)
{
    const hb_strata *strata = series->strata;
    const hb_emitter *emitter = &series->emitter;
    const hb_fluid fluid = strata->fluids[series->layer];
    const hb_radial *scale = &series->scales[interface][side];
    double complex strength = side == BELOW ? 1 : -1;
    if (emitter->kind == HB_EMITTER_PLANE_WAVE) {
        strength *= cexp(-I * fluid.wavenumber * hb_dot(emitter->axis, strata->center));
        hb_radial_reciprocal(scale, -I, series->orders, work->factor);
    } else {
        strength *=
            I / (4 * fluid.mobility) * (emitter->dimension == 3 ? fluid.wavenumber / M_PI : 1);
        evaluate(series, scale, side == BELOW ? HB_FALLING : HB_RISING,
                 fluid.wavenumber * series->distance, work->factor, work->slope);
    }
    evaluate(series, scale, side == BELOW ? HB_RISING : HB_FALLING, scale->reference, work->value,
             work->slope);
    for (size_t n = 0; n < series->orders; n++) {
        const double multiplicity = emitter->dimension == 3 ? 2 * (double)n + 1 : 1 + (n > 0);
        const hb_trace drive = trace_of(work, n, fluid, strength * multiplicity * work->factor[n]);
        work->junctions[n * strata->interfaces + interface].drive = drive;
        /* At a zero of j_n the velocity alone drives the order. */
        work->size[n] += hb_magnitude(drive.pressure) +
                         hb_magnitude(drive.velocity / (fluid.mobility * fluid.wavenumber));
    }
}

/* Normalises the sizes, and drops the orders that the source does not drive. */
static void trim_orders(hb_series *series, double *size)
{
    double largest = DBL_MIN;
    for (size_t n = 0; n < series->orders; n++) {
        largest = fmax(largest, size[n]);
    }
    for (size_t n = 0; n < series->orders; n++) {
        size[n] /= largest;
    }
    while (series->orders > 4 && size[series->orders - 3] < exp(-HB_E_FOLDS)) {
        series->orders--;
    }
}

static void solve_orders(hb_series *series, workspace *work, bool open_core)
{
    const size_t interfaces = series->strata->interfaces;
    for (size_t i = 0; i < interfaces; i++) {
        for (size_t side = BELOW; side <= ABOVE; side++) {
            fill_traces(series, work, i, side, HB_FALLING);
            fill_traces(series, work, i, side, HB_RISING);
            if (i + side == series->layer) {
                fill_drive(series, work, i, side);
            }
        }
    }
    if (open_core) {
        open_the_core(series, work);
    }
    trim_orders(series, work->size);
    for (size_t n = 0; n < series->orders; n++) {
        hb_strata_match(&work->junctions[n * interfaces], interfaces,
                        &series->amplitudes[n * (interfaces + 1)]);
    }
}

/* Along a plane wave, or towards the source. Returns whether the field is symmetric about it. */
static bool find_pole(const hb_series *series, double pole[3])
{
    const hb_emitter *emitter = &series->emitter;
    if (emitter->kind == HB_EMITTER_PLANE_WAVE ||
        hb_heading(series->strata->center, emitter->origin, pole) == 0) {
        memcpy(pole, emitter->axis, sizeof emitter->axis);
    }
    return emitter->kind != HB_EMITTER_SURFACE ||
           hb_cylindrical_of(emitter->origin, emitter->axis, series->strata->center).radial <
               1e-14 * series->distance;
}

static hb_status set_harmonics(hb_series *series, const double *size, hb_term *term,
                               hb_error *error)
{
    const hb_emitter *emitter = &series->emitter;
    hb_harmonics *harmonics = &series->harmonics;
    double pole[3];
    const bool symmetric = find_pole(series, pole);
    if (!symmetric && emitter->dimension == 3 && series->orders > MOST_ORDERS_OFF_AXIS) {
        return hb_fail(
            error, HB_UNSUPPORTED,
            "source %zu has no exact solution: its axis misses the spheres' centre, and "
            "it needs %zu orders where %d are the most; it is too near or they too large",
            emitter->number, series->orders, MOST_ORDERS_OFF_AXIS);
    }
    const size_t columns = symmetric ? 1 : emitter->dimension == 2 ? 2 : series->orders;
    if (!hb_harmonics_create(harmonics, emitter->dimension, series->orders, columns, pole,
                             emitter->axis) ||
        (emitter->kind == HB_EMITTER_SURFACE && !hb_series_project_surface(series, size))) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for the harmonics of source %zu",
                       emitter->number);
    }
    for (size_t n = 0; n < series->orders; n++) {
        if (emitter->kind != HB_EMITTER_SURFACE) {
            harmonics->weights[n] = emitter->strength;
        }
        for (size_t m = 0; m < harmonics->columns; m++) {
            series->envelope[n] += hb_magnitude(harmonics->weights[m * series->orders + n]);
        }
    }
    if (symmetric) {
        memcpy(term->origin, series->strata->center, sizeof term->origin);
        memcpy(term->axis, pole, sizeof term->axis);
    }
    return HB_OK;
}

hb_status hb_series_term(const hb_strata *strata, const hb_emitter *emitter, bool open_core,
                         hb_term *term, hb_error *error)
{
    hb_series *series = malloc(sizeof *series);
    if (!series) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for source %zu", emitter->number);
    }
    *series = (hb_series){.strata = strata, .emitter = *emitter};
    *term = (hb_term){.state = series, .destroy = destroy_series, .add = hb_series_add};

    workspace work = {0};
    hb_status status = place_source(series, open_core, error);
    if (status == HB_OK && !allocate(series, &work)) {
        status =
            hb_fail(error, HB_NO_MEMORY, "no memory for a series of %zu orders", series->orders);
    }
    if (status == HB_OK) {
        solve_orders(series, &work, open_core);
        term->scratch_bytes = hb_series_scratch_bytes(series);
        status = set_harmonics(series, work.size, term, error);
    }
    free(work.junctions);
    free(work.value);
    free(work.slope);
    free(work.factor);
    free(work.size);
    return status;
}
