/* From the pressure's phasor to the caller's fields. The velocity's phasor is what the scheme's own
 * momentum equation gives in the steady state, so it need not be summed at every step. */
#include "scheme.h"

#include "drive.h"

#include <math.h>
#include <string.h>

/* With  u += gain r - fade u  and r between the two time levels of u, the phasors are in the ratio
 * gain / (exp(iw dt / 2) - (1 - fade) exp(-iw dt / 2)). */
static void tile_velocity(const hb_pstd_scheme *scheme, const hb_pstd_axis *axis, size_t tile,
                          real *const parts[2], real *spectrum)
{
    const hb_pstd_lines *lines = &axis->lines;
    for (int part = 0; part < 2; part++) {
        hb_pstd_gather(lines, tile, scheme->phasor[part], parts[part]);
        hb_pstd_apply(lines, HB_PSTD_GRADIENT, parts[part], spectrum, parts[part]);
        hb_pstd_accelerate(axis, tile, part == 0 ? 1 : -I, parts[part]);
    }
    const double complex half_step = cexp(I * M_PI / (double)scheme->steps_per_period);
    for (size_t n = 0; n < lines->pair_size; n++) {
        const double gain = axis->velocity_update.gain[n], fade = axis->velocity_update.fade[n];
        const double complex ratio = gain / (half_step - (1 - fade) * conj(half_step));
        for (size_t at = n; at < lines->tile_size; at += lines->pair_size) {
            const double complex velocity = ratio * (parts[0][at] + I * parts[1][at]);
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
