/* A complex field on a grid: pressure and, optionally, velocity at the same points. */
#ifndef HB_FIELDS_FIELD_H
#define HB_FIELDS_FIELD_H

#include <helmborn.h>

#include <complex.h>
#include <stdbool.h>

/* The arrays come from malloc, and hold float or double pairs as `precision` says. */
typedef struct {
    hb_grid grid; /* one point, at zero, on each axis past its dimension */
    hb_precision precision;
    void *pressure;
    void *velocity[3]; /* NULL past the dimension; all NULL if not kept */
} hb_field;

/* Zero everywhere. */
hb_status hb_field_allocate(const hb_grid *grid, hb_precision precision, bool with_velocity,
                            hb_field *field, hb_error *error);

/* Leaves the field empty; an empty (zeroed) one may be released again. */
void hb_field_release(hb_field *field);

size_t hb_field_bytes(const hb_grid *grid, hb_precision precision, bool with_velocity);

/* The arrays, for a solver to fill. */
hb_fields hb_field_arrays(const hb_field *field);

static inline size_t hb_field_count(const hb_field *field)
{
    return field->grid.points[0] * field->grid.points[1] * field->grid.points[2];
}

static inline size_t hb_field_index(const hb_field *field, size_t i, size_t j, size_t k)
{
    return (i * field->grid.points[1] + j) * field->grid.points[2] + k;
}

static inline void hb_field_position(const hb_field *field, size_t index, double position[3])
{
    for (int axis = 2; axis >= 0; axis--) {
        const size_t along = index % field->grid.points[axis];
        position[axis] = field->grid.origin[axis] + field->grid.spacing[axis] * (double)along;
        index /= field->grid.points[axis];
    }
}

/* `array` is the field's pressure or one of its velocities. */
static inline double complex hb_field_get(const hb_field *field, const void *array, size_t index)
{
    return field->precision == HB_DOUBLE ? ((const double complex *)array)[index]
                                         : (double complex)((const float complex *)array)[index];
}

static inline void hb_field_put(const hb_field *field, void *array, size_t index,
                                double complex value)
{
    if (field->precision == HB_DOUBLE) {
        ((double complex *)array)[index] = value;
    } else {
        ((float complex *)array)[index] = (float complex)value;
    }
}

static inline double complex hb_field_pressure(const hb_field *field, size_t index)
{
    return hb_field_get(field, field->pressure, index);
}

static inline double complex hb_field_velocity(const hb_field *field, int axis, size_t index)
{
    return hb_field_get(field, field->velocity[axis], index);
}

#endif
