/* The static image of a point source in the interface nearest to it. */
#include "layers.h"

typedef struct {
    double plane;
    double side;     /* 1 if the layer lies above the plane, -1 if below */
    double strength; /* over the source's; zero in a layer that the plane does not bound */
    double distance; /* from the plane to the source, and so to the image */
} image;

static image image_in(const hb_layered_source *source, size_t layer)
{
    const hb_strata *strata = source->strata;
    size_t nearest = source->layer;
    if (nearest == strata->interfaces ||
        (nearest > 0 &&
         2 * source->lowest < strata->positions[nearest - 1] + strata->positions[nearest])) {
        nearest--;
    }
    const double own = cimag(strata->fluids[source->layer].mobility);
    const double sum =
        cimag(strata->fluids[nearest].mobility + strata->fluids[nearest + 1].mobility);
    const double plane = strata->positions[nearest];
    const double strength = 2 * own / sum - (layer == source->layer);
    return (image){plane, layer > nearest ? 1 : -1,
                   layer == nearest || layer == nearest + 1 ? strength : 0,
                   fabs(source->lowest - plane)};
}

void hb_image_remove(const hb_layered_source *source, const hb_response *response, double position,
                     hb_trace *trace)
{
    const hb_fluid *fluids = source->strata->fluids;
    const size_t layer = hb_strata_layer(source->strata, position);
    const image seen = image_in(source, layer);
    const double complex normal = response->normal[source->layer];
    const double complex pressure =
        I * seen.strength * source->emitter.strength /
        (2 * normal * fluids[source->layer].mobility) *
        cexp(-I * normal * (seen.distance + fabs(position - seen.plane)));
    trace->pressure -= pressure;
    trace->velocity += I * seen.side * normal * fluids[layer].mobility * pressure;
}

void hb_image_add(const hb_layered_source *source, size_t layer, const double position[3],
                  hb_wave *wave)
{
    const hb_fluid *fluids = source->strata->fluids;
    const image seen = image_in(source, layer);
    hb_emitter point = source->emitter;
    point.origin[source->strata->axis] = seen.plane - seen.side * seen.distance;

    /* The source's wavenumber, with this layer's density for the velocity. */
    point.strength *= seen.strength * fluids[layer].mobility / fluids[source->layer].mobility;
    hb_free_field_add(&point, (hb_fluid){fluids[source->layer].wavenumber, fluids[layer].mobility},
                      position, wave);
}
