/* The path of the integral over the lateral wavenumber.
 *
 * Branch points and the poles of guided waves lie on or below the real axis, no further out than
 * the largest wavenumber. The path climbs over them, as high as the growth of the Bessel functions
 * allows, then follows the real axis until the evanescent waves have died. */
#include "layers.h"

#include <stdlib.h>

/* The phase, across the grid's radius, at which an integral that does not die is tapered off. */
#define LONGEST_PHASE 2500.0

/* The path is back on the real axis by this multiple of the largest wavenumber. */
#define LANDING 1.5

static double extreme_wavenumber(const hb_strata *strata, double (*choose)(double, double))
{
    double extreme = cabs(strata->fluids[0].wavenumber);
    for (size_t layer = 1; layer <= strata->interfaces; layer++) {
        extreme = choose(extreme, cabs(strata->fluids[layer].wavenumber));
    }
    return extreme;
}

double hb_contour_reach(const hb_layered_source *source, double position)
{
    const hb_strata *strata = source->strata;
    const size_t layer = source->layer;
    double path = fmax(source->lowest - position, position - source->highest);
    if (hb_strata_layer(strata, position) == layer) {
        const double floor = layer > 0 ? strata->positions[layer - 1] : -INFINITY;
        const double ceiling = layer < strata->interfaces ? strata->positions[layer] : INFINITY;
        path =
            fmin(source->lowest + position - 2 * floor, 2 * ceiling - source->highest - position);
    }
    const double largest = extreme_wavenumber(strata, fmax);
    return path > 0 ? fmax(LANDING * largest, hypot(largest, HB_E_FOLDS / path)) : INFINITY;
}

typedef struct {
    hb_contour *contour;
    const hb_emitter *emitter;
} builder;

/* Falls smoothly from 1 to 0, to rounding, within 0.35 of `middle`. Away from a singularity of the
 * field, a smooth end leaves no error however slowly the integrand dies. */
static double taper(double fraction, double middle)
{
    return erfc(16 * (fraction - middle)) / 2;
}

/* Appends a straight part of the path, or only counts its nodes if there is no array yet. The
 * panels are graded from `from`, which has a singularity within `clearance`. */
static void add_line(const builder *path, double complex from, double complex to, double rate,
                     double clearance)
{
    hb_contour *contour = path->contour;
    hb_panels panels = {
        .rule = &path->emitter->rule, .end = cabs(to - from), .rate = rate, .clearance = clearance};
    for (; hb_panels_next(&panels); contour->count++) {
        if (!contour->nodes) {
            continue;
        }
        const double complex heading = (to - from) / panels.end;
        hb_contour_node node = {from + panels.node * heading, panels.weight * heading / M_PI, 0};
        if (path->emitter->dimension == 3) {
            node.weight *= node.lateral / 2;
        }
        if (contour->tapered) {
            const double fraction = creal(node.lateral) / contour->end;
            node.weight *= taper(fraction, 0.65);
            node.doubt = 1 - taper(fraction, 0.5) / taper(fraction, 0.65);
        }
        contour->nodes[contour->count] = node;
    }
}

bool hb_contour_create(hb_contour *contour, const hb_layered_source *source, double reach,
                       double radius, double depth)
{
    const double largest = extreme_wavenumber(source->strata, fmax);
    const double smallest = extreme_wavenumber(source->strata, fmin);
    const double width = radius + source->emitter.arc_length + 1e-6 / largest; /* never zero */
    const double height = fmin(3 / width, fmin(smallest / 5, 2 * sqrt(smallest / depth)));
    const double longest = fmax(10 * largest, LONGEST_PHASE / width);
    *contour = (hb_contour){.end = fmin(reach, longest), .tapered = reach > longest};

    /* Sixteen-point interpolation leaves 0.2 (step * wavenumber / 2)^16 of a component: 1e-14 of
     * the travelling waves, and 1e-7 at the path's end, where nothing is left of the integrand. */
    contour->radial_step = fmin(0.3 / largest, 0.8 / contour->end);

    const builder path = {contour, &source->emitter};
    const double complex crest = height * (1 + I), corner = largest + crest;
    const double landing = largest + 2 * height, rate = HB_PANEL_PHASE / (1.5 * height);
    for (int pass = 0; pass < 2; pass++) {
        contour->count = 0;
        add_line(&path, 0, crest, rate, height / 100);
        add_line(&path, crest, corner, rate, INFINITY);
        add_line(&path, corner, landing, rate, INFINITY);
        add_line(&path, landing, contour->end, fmax(width, 8 * HB_PANEL_PHASE / contour->end),
                 height);
        if (pass == 0) {
            contour->nodes = calloc(contour->count + 1, sizeof *contour->nodes);
        }
    }
    return contour->nodes != NULL;
}
