/* From the pressure's phasor to the caller's fields. The velocity's phasor is what the scheme's own
 * momentum equation gives in the steady state, so it need not be summed at every step. */
#include "scheme.h"

#include "drive.h"

#include <math.h>
#include <string.h>

enum { WIDTH = HB_PSTD_WIDTH };

/* U / R, where  u += gain r - fade u  and r lies between the two time levels of u. */
static double complex response(hb_pstd_update update, size_t steps_per_period)
{
    const double complex half_step = cexp(I * M_PI / (double)steps_per_period);
    return update.gain / (half_step - (1 - (double)update.fade) * conj(half_step));
}

static void tile_velocity(const hb_pstd_scheme *scheme, const hb_pstd_axis *axis, size_t tile,
                          real *const parts[2], real *spectrum)
{
    const hb_pstd_lines *lines = &axis->lines;
    const real *volume = axis->specific_volume + tile * lines->tile_size;
    for (int part = 0; part < 2; part++) {
        hb_pstd_gather(lines, tile, scheme->phasor[part], parts[part]);
        hb_pstd_apply(lines, HB_PSTD_GRADIENT, parts[part], spectrum, parts[part]);
        for (size_t n = 0; n < lines->tile_size; n++) {
            parts[part][n] *= -volume[n];
        }
        hb_pstd_add_forcing(&axis->force[tile], part == 0 ? 1 : -I, parts[part]);
    }
    for (size_t n = 0; n < lines->length; n++) {
        const double complex factor = response(axis->velocity_update[n], scheme->steps_per_period);
        for (size_t at = n * WIDTH; at < (n + 1) * WIDTH; at++) {
            const double complex velocity = factor * (parts[0][at] + I * parts[1][at]);
            parts[0][at] = (real)creal(velocity);
            parts[1][at] = (real)cimag(velocity);
        }
    }
}

/* Sets `sum` to one component of the velocity at the pressure's points. */
static void centre_velocity(hb_pstd_scheme *scheme, const hb_pstd_axis *axis)
{
    for (int part = 0; part < 2; part++) {
        memset(scheme->sum[part], 0, scheme->domain->count * sizeof(real));
    }
#pragma omp parallel for num_threads(scheme->threads)
    for (size_t tile = 0; tile < axis->lines.tiles; tile++) {
        real *const parts[2] = {hb_pstd_scratch(scheme, 0), hb_pstd_scratch(scheme, 1)};
        real *spectrum = hb_pstd_scratch(scheme, 2);
        tile_velocity(scheme, axis, tile, parts, spectrum);
        for (int part = 0; part < 2; part++) {
            hb_pstd_apply(&axis->lines, HB_PSTD_CENTRING, parts[part], spectrum, parts[part]);
            hb_pstd_scatter_add(&axis->lines, tile, parts[part], scheme->sum[part]);
        }
    }
}

static void store(void *field, hb_precision precision, size_t index, double complex value)
{
    if (precision == HB_SINGLE) {
        ((float complex *)field)[index] = (float complex)value;
    } else {
        ((double complex *)field)[index] = value;
    }
}

/* `incident` may be NULL. */
static void crop(const hb_pstd_domain *domain, real *const parts[2], const double complex *incident,
                 void *field, hb_precision precision)
{
    const hb_pstd_box *grid = &domain->grid;
    size_t index = 0;
    for (size_t i = grid->first[0]; i < grid->last[0]; i++) {
        for (size_t j = grid->first[1]; j < grid->last[1]; j++) {
            for (size_t k = grid->first[2]; k < grid->last[2]; k++, index++) {
                const size_t at = hb_pstd_index(domain, i, j, k);
                store(field, precision, index,
                      parts[0][at] + I * parts[1][at] + (incident ? incident[index] : 0));
            }
        }
    }
}

static void *field_of(const hb_fields *fields, int component)
{
    return component == HB_PSTD_PRESSURE ? fields->pressure : fields->velocity[component];
}

hb_status hb_pstd_harvest(hb_pstd_scheme *scheme, const hb_fields *fields, hb_error *error)
{
    const hb_pstd_domain *domain = scheme->domain;
    hb_status status = HB_OK;
    for (int component = HB_PSTD_PRESSURE; component < domain->dimension; component++) {
        void *field = field_of(fields, component);
        if (field && scheme->incident && status == HB_OK) {
            status = hb_pstd_incident(scheme->problem, domain, component, scheme->incident, error);
        }
        if (field && component == HB_PSTD_PRESSURE) {
            crop(domain, scheme->phasor, scheme->incident, field, fields->precision);
        } else if (field) {
            centre_velocity(scheme, &scheme->axis[component]);
            crop(domain, scheme->sum, scheme->incident, field, fields->precision);
        }
    }
    return status;
}

void hb_pstd_spoil(const hb_pstd_domain *domain, const hb_fields *fields)
{
    for (int component = HB_PSTD_PRESSURE; component < domain->dimension; component++) {
        void *field = field_of(fields, component);
        for (size_t index = 0; field && index < hb_pstd_box_count(&domain->grid); index++) {
            store(field, fields->precision, index, NAN * (1 + I));
        }
    }
}
