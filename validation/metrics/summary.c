#include "metrics/summary.h"

#include "metrics/metrics.h"
#include "system/ranks.h"

#include <math.h>
#include <stdlib.h>

/* Each is -1 until a point is found. */
typedef struct {
    double pressure, intensity, active_intensity;
    size_t index; /* of the pressure's */
} peaks;

static void include(peaks *found, const peaks *other)
{
    if (other->pressure > found->pressure ||
        (other->pressure == found->pressure && other->index < found->index)) {
        found->pressure = other->pressure;
        found->index = other->index;
    }
    found->intensity = other->intensity > found->intensity ? other->intensity : found->intensity;
    found->active_intensity = other->active_intensity > found->active_intensity
                                  ? other->active_intensity
                                  : found->active_intensity;
}

static void include_row(const hb_case *loaded, const hb_field *field, size_t first, size_t count,
                        peaks *found)
{
    const int along = field->grid.dimension - 1;
    double position[3];
    hb_field_position(field, first, position);
    for (size_t k = 0; k < count; k++) {
        position[along] = field->grid.origin[along] + field->grid.spacing[along] * (double)k;
        if (!hb_in_focus_region(loaded, position)) {
            continue;
        }
        const double complex pressure = hb_field_pressure(field, first + k);
        const hb_material material = hb_problem_material_at(loaded->problem, position);
        double squared = 0;
        for (int axis = 0; axis < 3 && field->velocity[axis]; axis++) {
            const double complex velocity = hb_field_velocity(field, axis, first + k);
            const double flux =
                (creal(pressure) * creal(velocity) + cimag(pressure) * cimag(velocity)) / 2;
            squared += flux * flux;
        }
        include(
            found,
            &(peaks){sqrt(creal(pressure) * creal(pressure) + cimag(pressure) * cimag(pressure)),
                     hb_plane_wave_intensity(pressure, &material), sqrt(squared), first + k});
    }
}

static peaks find_peaks(const hb_case *loaded, const hb_field *field)
{
    const peaks none = {-1, -1, -1, 0};
    const size_t length = field->grid.points[field->grid.dimension - 1];
    peaks found = none;
#pragma omp parallel
    {
        peaks own = none;
#pragma omp for nowait
        for (size_t row = 0; row < hb_field_count(field) / length; row++) {
            include_row(loaded, field, row * length, length, &own);
        }
#pragma omp critical
        include(&found, &own);
    }
    return found;
}

/* With the peak's index in the whole grid. */
static peaks share_peaks(const hb_grid *grid, peaks own)
{
    const hb_team *team = hb_ranks();
    peaks all = {hb_team_max(team, own.pressure), hb_team_max(team, own.intensity),
                 hb_team_max(team, own.active_intensity),
                 own.index + hb_share(team, team->rank, grid->points[0]).first *
                                 hb_lattice_stride(grid, 0)};
    hb_broadcast(team, hb_first_rank(team, own.pressure == all.pressure), &all.index,
                 sizeof all.index);
    return all;
}

/* The profile through the peak is followed across the whole grid. */
static hb_status measure_widths(const hb_grid *grid, const hb_field *field, const size_t peak[3],
                                int axis, hb_summary *summary, hb_error *error)
{
    const hb_team *team = hb_ranks();
    const hb_span share = hb_share(team, team->rank, grid->points[0]);
    const size_t count = grid->points[axis];
    double complex *profile = calloc(count, sizeof *profile);
    unsigned char *at_peak = calloc(count, 1);
    hb_status status = hb_fail(error, HB_NO_MEMORY, "no memory to measure the focus");
    if (hb_team_all(team, profile && at_peak)) {
        size_t at[3] = {peak[0], peak[1], peak[2]};
        for (at[axis] = 0; at[axis] < count; at[axis]++) {
            if (at[0] >= share.first && at[0] < share.end) {
                profile[at[axis]] = hb_field_pressure(
                    field, hb_field_index(field, at[0] - share.first, at[1], at[2]));
            }
        }
        hb_reduce(team, HB_REDUCE_SUM, (double *)profile, 2 * count);
        at_peak[peak[axis]] = 1;
        const hb_grid line = {1, {count, 1, 1}, {0}, {field->grid.spacing[axis]}};
        hb_focus focus;
        status = hb_measure_focus(&(hb_samples){line, profile, HB_DOUBLE, false},
                                  &(hb_focal_region){.focal = at_peak}, &focus, error);
        summary->width_3db[axis] = focus.width_3db[0];
        summary->width_6db[axis] = focus.width_6db[0];
    }
    free(profile);
    free(at_peak);
    return hb_agree(team, status, error);
}

hb_status hb_summarise(const hb_case *loaded, const hb_field *field, hb_summary *summary,
                       hb_error *error)
{
    *summary = (hb_summary){NAN, NAN, NAN, {NAN, NAN, NAN}, {NAN, NAN, NAN}, {NAN, NAN, NAN}};
    const hb_grid *grid = hb_problem_grid(loaded->problem);
    const peaks found = share_peaks(grid, find_peaks(loaded, field));
    if (found.pressure < 0) {
        return HB_OK;
    }
    summary->pressure = found.pressure;
    summary->intensity = found.intensity;
    summary->active_intensity = field->velocity[0] ? found.active_intensity : (double)NAN;
    size_t peak[3];
    hb_lattice_indices(grid, found.index, peak);
    hb_lattice_position(grid, found.index, summary->position);
    hb_status status = HB_OK;
    for (int axis = 0; axis < field->grid.dimension && axis < 3 && status == HB_OK; axis++) {
        status = measure_widths(grid, field, peak, axis, summary, error);
    }
    return status;
}
