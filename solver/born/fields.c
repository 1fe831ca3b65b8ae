/* Hands the solved field to the caller. */
#include "plan.h"

#include "status.h"

struct delivery {
    const hb_plan *plan;
    hb_precision precision;
    void *arrays[SITES];
};

static void deliver_row(const void *context, int site, const ptrdiff_t at[3], size_t count,
                        double complex *values)
{
    const struct delivery *delivery = context;
    hb_add_incident_at(&delivery->plan->incident, site, at, count, values);
    if (delivery->plan->terms.adjoint) {
        hb_mirror(site, count, values);
    }
    const size_t start = hb_box_offset(&delivery->plan->domain.lattice.grid, at[0], at[1], at[2]);
    if (delivery->precision == HB_DOUBLE) {
        memcpy((double complex *)delivery->arrays[site] + start, values, count * sizeof *values);
        return;
    }
    float complex *row = (float complex *)delivery->arrays[site] + start;
    for (size_t k = 0; k < count; k++) {
        row[k] = (float complex)values[k];
    }
}

hb_status hb_plan_fields(const hb_plan *plan, const hb_fields *fields, hb_error *error)
{
    if (!plan || !plan->has_field || !fields || fields->size == 0) {
        return hb_fail(error, HB_INVALID,
                       "reading a field needs a plan that has solved, and hb_fields with its size");
    }
    hb_fields given = {.size = sizeof given};
    hb_copy_sized(&given, fields);
    struct delivery delivery = {.plan = plan, .precision = given.precision};
    bool wanted[SITES];
    for (int site = 0; site < SITES; site++) {
        if (hb_site_exists(&plan->domain.lattice, site)) {
            delivery.arrays[site] = site == PRESSURE_SITE
                                        ? given.pressure
                                        : given.velocity[plan->domain.lattice.axis[site]];
        }
        wanted[site] = delivery.arrays[site] != NULL;
    }
    const bool read = plan->calls->read_core(plan->engine, wanted, deliver_row, &delivery) &&
                      plan->calls->read_ends(plan->engine, wanted, deliver_row, &delivery);
    return read ? HB_OK : hb_fail(error, HB_NO_MEMORY, "no memory to read the field");
}

void hb_intensity(hb_precision precision, size_t count, const void *pressure, const void *velocity,
                  void *intensity)
{
    if (precision == HB_DOUBLE) {
        const double *p = pressure, *u = velocity;
        for (size_t n = 0; n < count; n++) {
            ((double *)intensity)[n] = (p[2 * n] * u[2 * n] + p[2 * n + 1] * u[2 * n + 1]) / 2;
        }
    } else {
        const float *p = pressure, *u = velocity;
        for (size_t n = 0; n < count; n++) {
            ((float *)intensity)[n] = (p[2 * n] * u[2 * n] + p[2 * n + 1] * u[2 * n + 1]) / 2;
        }
    }
}
