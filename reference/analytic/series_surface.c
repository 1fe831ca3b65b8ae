/* A piston or bowl outside the spheres, as a quadrature of point sources. */
#include "bessel.h"
#include "series.h"

#include <stdlib.h>

typedef struct {
    hb_series *series;
    hb_radial nearest; /* scales the outgoing functions by those at the source's nearest point */
    double rate;       /* the most that the integrand's phase changes in a metre */
    double across[3];  /* normal to the source's axis, in the mirror plane */
    double complex *factor, *slope;
    double *scratch;
} projection;

static void add_point(projection *work, hb_profile_point ring, double angle, double area)
{
    hb_series *series = work->series;
    const hb_emitter *emitter = &series->emitter;
    double position[3], heading[3];
    for (int a = 0; a < 3; a++) {
        position[a] =
            emitter->origin[a] + ring.axial * emitter->axis[a] +
            ring.radial * (cos(angle) * work->across[a] + sin(angle) * series->harmonics.mirror[a]);
    }
    const double distance = hb_heading(series->strata->center, position, heading);
    hb_radial_outgoing(&work->nearest, series->strata->fluids[series->layer].wavenumber * distance,
                       series->orders, work->factor, work->slope);
    for (size_t n = 0; n < series->orders; n++) {
        work->factor[n] *= area * emitter->strength;
    }
    hb_harmonics_add_source(&series->harmonics, heading, work->factor, work->scratch);
}

/* Half of the ring stands for the whole, by the mirror plane; one point does, about the pole. */
static void add_ring(projection *work, hb_profile_point ring, double width, bool symmetric)
{
    if (work->series->emitter.dimension == 2) {
        add_point(work, ring, 0, width);
        add_point(work, (hb_profile_point){ring.axial, -ring.radial}, 0, width);
        return;
    }
    const int count = symmetric ? 1 : (int)(hb_bessel_cutoff(work->rate * ring.radial) / 2);
    for (int i = 0; i < count; i++) {
        add_point(work, ring, M_PI * (i + 0.5) / count, 2 * M_PI * ring.radial * width / count);
    }
}

/* Drops the harmonics that the surface does not drive: most of those with m near n. */
static void trim_columns(hb_harmonics *harmonics, const double *size)
{
    const size_t orders = harmonics->orders;
    double largest = 0;
    for (size_t i = 0; i < orders * harmonics->columns; i++) {
        largest = fmax(largest, size[i % orders] * hb_magnitude(harmonics->weights[i]));
    }
    size_t columns = 1;
    for (size_t m = 0; m < harmonics->columns; m++) {
        size_t n = m;
        while (n < orders && size[n] * hb_magnitude(harmonics->weights[m * orders + n]) <
                                 HB_QUADRATURE_ERROR / 10 * largest) {
            n++;
        }
        harmonics->first[m] = n;
        columns = n < orders ? m + 1 : columns;
    }
    harmonics->columns = columns;
}

static void project(projection *work)
{
    hb_series *series = work->series;
    const hb_emitter *emitter = &series->emitter;
    hb_harmonics *harmonics = &series->harmonics;
    const bool symmetric = harmonics->columns == 1;
    for (int a = 0; a < 3; a++) {
        work->across[a] = hb_dot(emitter->axis, harmonics->pole) * harmonics->meridian[a] -
                          hb_dot(emitter->axis, harmonics->meridian) * harmonics->pole[a];
    }
    /* No point of the surface is further than its arc length from the pole. */
    const double widest = fmin(1, emitter->arc_length / series->distance) * (double)series->orders;
    harmonics->columns = (size_t)fmin((double)harmonics->columns, hb_bessel_cutoff(widest));

    hb_panels panels = {.rule = &emitter->rule,
                        .end = emitter->arc_length,
                        .rate = work->rate + 4 * emitter->curvature,
                        .clearance = INFINITY};
    while (hb_panels_next(&panels)) {
        add_ring(work, hb_profile_at(emitter, panels.node), panels.weight, symmetric);
    }
}

bool hb_series_project_surface(hb_series *series, const double *size)
{
    const double complex k = series->strata->fluids[series->layer].wavenumber;
    projection work = {.series = series,
                       .rate = fmax(cabs(k), (double)series->orders / series->distance),
                       .factor = calloc(series->orders, sizeof(double complex)),
                       .slope = calloc(series->orders, sizeof(double complex)),
                       .scratch = calloc(series->orders, sizeof(double[2]))};
    const bool allocated = hb_radial_create(&work.nearest, series->emitter.dimension,
                                            k * series->distance, series->orders) &&
                           work.factor && work.slope && work.scratch;
    if (allocated) {
        project(&work);
        trim_columns(&series->harmonics, size);
    }
    hb_radial_release(&work.nearest);
    free(work.factor);
    free(work.slope);
    free(work.scratch);
    return allocated;
}
