/* Hands the solved field to the caller. */
#include "plan.h"

#include "status.h"

#include <stdlib.h>

static void add_incident(const hb_plan *plan, int site, const ptrdiff_t at[3], size_t count,
                         double complex *values)
{
    if (plan->incident.count > 0) {
        const double start[3] = {(double)at[0], (double)at[1], (double)at[2]};
        hb_add_incident(&plan->incident, site, start, count, values);
    }
}

struct delivery {
    const hb_plan *plan;
    hb_precision precision;
    void *arrays[SITES];
};

static void deliver_row(const void *context, int site, const ptrdiff_t at[3], size_t count,
                        double complex *values)
{
    const struct delivery *delivery = context;
    add_incident(delivery->plan, site, at, count, values);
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

struct tally {
    const hb_plan *plan;
    double *rows; /* summed afterwards, in one order whatever the threads did */
};

static void tally_row(const void *context, int site, const ptrdiff_t at[3], size_t count,
                      double complex *values)
{
    const struct tally *tally = context;
    add_incident(tally->plan, site, at, count, values);
    double *sum = &tally->rows[hb_box_row(&tally->plan->domain.lattice.grid, at[0], at[1])];
    for (size_t k = 0; k < count; k++) {
        *sum += creal(values[k]) * creal(values[k]) + cimag(values[k]) * cimag(values[k]);
    }
}

double hb_plan_pressure_squares(const hb_plan *plan)
{
    const size_t rows = plan->domain.lattice.grid.n[0] * plan->domain.lattice.grid.n[1];
    const struct tally tally = {plan, calloc(rows, sizeof(double))};
    const bool wanted[SITES] = {[PRESSURE_SITE] = true};
    const bool read = tally.rows && plan->calls->read_core(plan->engine, wanted, tally_row, &tally);
    double sum = read ? 0 : -1;
    for (size_t row = 0; read && row < rows; row++) {
        sum += tally.rows[row];
    }
    free(tally.rows);
    return sum;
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
