#include "layers.h"

#include "bessel.h"

#include <stdlib.h>

bool hb_response_allocate(hb_response *response, const hb_strata *strata)
{
    const size_t layers = strata->interfaces + 1;
    *response = (hb_response){calloc(layers, sizeof *response->normal),
                              calloc(layers, sizeof *response->amplitudes),
                              calloc(layers, sizeof *response->junctions)};
    return response->normal && response->amplitudes && response->junctions;
}

void hb_response_release(hb_response *response)
{
    free(response->normal);
    free(response->amplitudes);
    free(response->junctions);
}

/* The root that travels or decays away from its source. At a layer's critical angle its two waves
 * would be one, so the root is kept off zero; a layer of finite thickness sees only its square. */
static double complex normal_wavenumber(double complex k, double complex lateral)
{
    const double complex root = csqrt((k - lateral) * (k + lateral));
    if (hb_magnitude(root) < 1e-8 * hb_magnitude(k)) {
        return 1e-8 * k;
    }
    return creal(root) > cimag(root) ? root : -root;
}

/* A plane wave that has travelled `distance`, up the axis or down it. */
static hb_trace travelled(hb_fluid fluid, double complex normal, int wave, double distance)
{
    const double complex pressure = cexp(-I * normal * distance);
    return (hb_trace){pressure, (wave == HB_RISING ? -I : I) * normal * fluid.mobility * pressure};
}

/* The two waves of a layer at a position. The half spaces have one each. */
static void layer_waves(const hb_response *response, const hb_strata *strata, size_t layer,
                        double position, hb_trace waves[2])
{
    const hb_fluid fluid = strata->fluids[layer];
    const double complex normal = response->normal[layer];
    waves[HB_FALLING] = waves[HB_RISING] = (hb_trace){0, 0};
    if (layer < strata->interfaces) {
        waves[HB_FALLING] =
            travelled(fluid, normal, HB_FALLING, strata->positions[layer] - position);
    }
    if (layer > 0) {
        waves[HB_RISING] =
            travelled(fluid, normal, HB_RISING, position - strata->positions[layer - 1]);
    }
}

/* The lateral transform of a surface, each ring of it delayed by its distance from a plane. */
static double complex surface_spectrum(const hb_emitter *emitter, int axis, double complex lateral,
                                       double complex normal, double plane)
{
    const double offset = emitter->origin[axis] - plane, rim = emitter->arc_length;
    double complex standing[2], sum = 0;
    if (emitter->curvature == 0) {
        hb_standing_wave(emitter->dimension, lateral * rim, standing);
        return (emitter->dimension == 3 ? 2 * M_PI * rim : 2) * standing[1] / lateral *
               cexp(-I * normal * fabs(offset));
    }
    hb_panels panels = {.rule = &emitter->rule,
                        .end = rim,
                        .rate = hypot(cabs(lateral), cabs(normal)) + 4 * emitter->curvature,
                        .clearance = INFINITY};
    while (hb_panels_next(&panels)) {
        const hb_profile_point ring = hb_profile_at(emitter, panels.node);
        const double distance = fabs(offset + emitter->axis[axis] * ring.axial);
        if (cimag(normal) * distance > -2 * HB_E_FOLDS) {
            hb_standing_wave(emitter->dimension, lateral * ring.radial, standing);
            sum += panels.weight * (emitter->dimension == 3 ? 2 * M_PI * ring.radial : 2) *
                   standing[0] * cexp(-I * normal * distance);
        }
    }
    return sum;
}

/* The direct field's pressure on a plane that bounds the source's layer. */
static double complex direct_pressure(const hb_layered_source *source, double complex lateral,
                                      double complex normal, double plane)
{
    const hb_emitter *emitter = &source->emitter;
    const hb_fluid fluid = source->strata->fluids[source->layer];
    const int axis = source->strata->axis;
    if (emitter->kind == HB_EMITTER_PLANE_WAVE) {
        return emitter->strength * cexp(-I * fluid.wavenumber * emitter->axis[axis] * plane);
    }
    const double complex scale = I * emitter->strength / (2 * normal * fluid.mobility);
    return scale * (emitter->kind == HB_EMITTER_POINT
                        ? cexp(-I * normal * fabs(plane - emitter->origin[axis]))
                        : surface_spectrum(emitter, axis, lateral, normal, plane));
}

void hb_response_solve(hb_response *response, const hb_layered_source *source,
                       double complex lateral)
{
    const hb_strata *strata = source->strata;
    for (size_t layer = 0; layer <= strata->interfaces; layer++) {
        response->normal[layer] = normal_wavenumber(strata->fluids[layer].wavenumber, lateral);
    }
    const hb_fluid fluid = strata->fluids[source->layer];
    const double complex normal = response->normal[source->layer];
    for (size_t i = 0; i < strata->interfaces; i++) {
        hb_junction *junction = &response->junctions[i];
        layer_waves(response, strata, i, strata->positions[i], junction->below);
        layer_waves(response, strata, i + 1, strata->positions[i], junction->above);
        junction->drive = (hb_trace){0, 0};
        if (i == source->layer || i + 1 == source->layer) {
            const double complex pressure =
                direct_pressure(source, lateral, normal, strata->positions[i]);
            junction->drive = (hb_trace){i == source->layer ? pressure : -pressure,
                                         -I * normal * fluid.mobility * pressure};
        }
    }
    hb_strata_match(response->junctions, strata->interfaces, response->amplitudes);
}

hb_trace hb_response_at(const hb_response *response, const hb_strata *strata, double position)
{
    const size_t layer = hb_strata_layer(strata, position);
    const double complex *amplitudes = response->amplitudes[layer];
    hb_trace waves[2];
    layer_waves(response, strata, layer, position, waves);
    return (hb_trace){amplitudes[0] * waves[0].pressure + amplitudes[1] * waves[1].pressure,
                      amplitudes[0] * waves[0].velocity + amplitudes[1] * waves[1].velocity};
}

/* A plane wave, and any source in 1D, has one lateral wavenumber, whose response is kept. */
typedef struct {
    hb_layered_source source;
    double lateral[3]; /* the direction's part along the layers */
    hb_response response;
} layered_term;

static void destroy_term(void *state)
{
    layered_term *term = state;
    hb_response_release(&term->response);
    free(term);
}

static void add_single_wave(const void *state, const double position[3], void *scratch,
                            hb_wave *wave)
{
    (void)scratch;
    const layered_term *term = state;
    const hb_layered_source *source = &term->source;
    const hb_strata *strata = source->strata;
    const size_t layer = hb_strata_layer(strata, position[strata->axis]);
    const double complex k = strata->fluids[source->layer].wavenumber;
    const double complex phase = cexp(-I * k * hb_dot(term->lateral, position));
    const hb_trace trace = hb_response_at(&term->response, strata, position[strata->axis]);

    wave->pressure += phase * trace.pressure;
    wave->velocity[strata->axis] += phase * trace.velocity;
    hb_add_velocity(wave, -I * k * strata->fluids[layer].mobility * phase * trace.pressure,
                    term->lateral);

    /* Rounding, magnified near a critical angle. */
    const double complex *amplitudes = term->response.amplitudes[layer];
    double condition = 64 + 16 * hb_magnitude(k) * sqrt(hb_dot(position, position));
    for (size_t i = 0; i <= strata->interfaces; i++) {
        condition += 16 * hb_magnitude(k) / hb_magnitude(term->response.normal[i]);
    }
    wave->error += DBL_EPSILON * condition * hb_magnitude(phase) *
                   (hb_magnitude(amplitudes[0]) + hb_magnitude(amplitudes[1]));
    if (layer == source->layer) {
        hb_free_field_add(&source->emitter, strata->fluids[layer], position, wave);
    }
}

static hb_status place_source(hb_layered_source *source, hb_error *error)
{
    const hb_strata *strata = source->strata;
    const hb_emitter *emitter = &source->emitter;
    const double slant = emitter->axis[strata->axis];
    const char *cause = NULL;
    if (emitter->kind == HB_EMITTER_PLANE_WAVE) {
        source->layer = slant > 0 ? 0 : strata->interfaces;
        cause = fabs(slant) < 1e-6 ? "it travels along the layers" : NULL;
    } else {
        const double apex = emitter->origin[strata->axis];
        const double rim = apex + slant * hb_profile_at(emitter, emitter->arc_length).axial;
        source->lowest = fmin(apex, rim);
        source->highest = fmax(apex, rim);
        const double slack = 1e-12 * (source->highest - source->lowest);
        source->layer = hb_strata_layer(strata, source->lowest + slack);
        const double tilt =
            hypot(emitter->axis[(strata->axis + 1) % 3], emitter->axis[(strata->axis + 2) % 3]);
        if (emitter->kind == HB_EMITTER_SURFACE && tilt > 1e-12) {
            cause = "its axis is not normal to the layers";
        } else if (hb_strata_layer(strata, source->highest - slack) != source->layer) {
            cause = "it crosses an interface";
        }
    }
    return cause ? hb_refuse_source(emitter->number, cause, error) : HB_OK;
}

hb_status hb_layers_term(const hb_strata *strata, const hb_emitter *emitter, hb_term *term,
                         hb_error *error)
{
    layered_term *state = calloc(1, sizeof *state);
    if (state) {
        *term = (hb_term){.state = state, .destroy = destroy_term};
    }
    if (!state || !hb_response_allocate(&state->response, strata)) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for source %zu", emitter->number);
    }
    state->source = (hb_layered_source){.strata = strata, .emitter = *emitter};
    const hb_status status = place_source(&state->source, error);
    if (status != HB_OK) {
        return status;
    }
    if (emitter->kind == HB_EMITTER_PLANE_WAVE || emitter->dimension == 1) {
        memcpy(state->lateral, emitter->axis, sizeof state->lateral);
        state->lateral[strata->axis] = 0;
        hb_response_solve(&state->response, &state->source,
                          strata->fluids[state->source.layer].wavenumber *
                              sqrt(hb_dot(state->lateral, state->lateral)));
        term->add = add_single_wave;
    } else {
        term->tabulate = hb_hankel_tabulate;
        memcpy(term->origin, emitter->origin, sizeof term->origin);
        term->axis[strata->axis] = 1;
    }
    return HB_OK;
}
