#include "harmonics.h"

#include <stdlib.h>

static void orient(hb_harmonics *harmonics, const double pole[3], const double beside[3])
{
    static const double zero[3] = {0};
    hb_cylindrical side = hb_cylindrical_of(zero, pole, beside);
    if (side.radial < 1e-13) {
        double least[3] = {0};
        least[fabs(pole[0]) > fabs(pole[1])] = 1;
        side = hb_cylindrical_of(zero, pole, least);
    }
    /* Once more, since a nearly parallel vector leaves mostly rounding. */
    side = hb_cylindrical_of(zero, pole, side.outward);
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        harmonics->pole[a] = pole[a];
        harmonics->meridian[a] = side.outward[a];
        harmonics->mirror[a] = pole[b] * side.outward[c] - pole[c] * side.outward[b];
    }
}

bool hb_harmonics_create(hb_harmonics *harmonics, int dimension, size_t orders, size_t columns,
                         const double pole[3], const double beside[3])
{
    *harmonics = (hb_harmonics){.dimension = dimension,
                                .orders = orders,
                                .columns = columns,
                                .weights = calloc(orders * columns, sizeof *harmonics->weights),
                                .recurrence = calloc(orders * columns, sizeof(double[2])),
                                .first = calloc(columns, sizeof(size_t))};
    if (!harmonics->weights || !harmonics->recurrence || !harmonics->first) {
        return false;
    }
    orient(harmonics, pole, beside);
    for (size_t m = 0; m < columns; m++) {
        harmonics->first[m] = m;
        for (size_t n = m + 1; n < orders; n++) {
            const double norm = sqrt((double)((n - m) * (n + m)));
            double *factors = harmonics->recurrence[m * orders + n];
            factors[0] = (double)(2 * n - 1) / norm;
            factors[1] = sqrt((double)((n - 1 - m) * (n - 1 + m))) / norm;
        }
    }
    return true;
}

void hb_harmonics_release(hb_harmonics *harmonics)
{
    free(harmonics->weights);
    free(harmonics->recurrence);
    free(harmonics->first);
}

/* A direction, and what passes from one column to the next. */
typedef struct {
    double cosine, sine;   /* of theta, which is signed in 2D */
    double complex turn;   /* exp(i phi) */
    double complex turned; /* exp(i m phi) */
    double sectoral;       /* S_m^m */
} bearing;

static bearing bearing_of(const hb_harmonics *harmonics, const double heading[3])
{
    const double x = hb_dot(heading, harmonics->meridian), y = hb_dot(heading, harmonics->mirror);
    bearing direction = {hb_dot(heading, harmonics->pole), x, 1, 1, 1};
    if (harmonics->dimension == 3) {
        /* Just off the pole, phi exists and the quotients by the sine have their limits. */
        const double sine = sqrt(x * x + y * y);
        direction.sine = fmax(sine, 1e-30);
        direction.turn = sine > 1e-30 ? (x + I * y) / sine : 1;
    }
    return direction;
}

/* Column m's functions of theta and their derivatives, from order m. Call it for m = 0, 1, ... */
static void fill_column(const hb_harmonics *harmonics, bearing *direction, size_t m, size_t orders,
                        double *value, double *slope)
{
    const double cosine = direction->cosine, sine = direction->sine;
    if (harmonics->dimension == 2) {
        double complex wave = m == 0 ? 1 : -I;
        for (size_t n = 0; n < orders; n++) {
            value[n] = creal(wave);
            slope[n] = -(double)n * cimag(wave);
            wave *= cosine + I * sine;
        }
        return;
    }
    if (m > 0) {
        direction->turned *= direction->turn;
        direction->sectoral *= sine * (m == 1 ? 1 : sqrt(1 - 0.5 / (double)m));
    }
    double value_below = 0, slope_below = 0;
    double current = value[m] = direction->sectoral;
    double current_slope = slope[m] = (double)m * cosine * current / sine;
    for (size_t n = m + 1; n < orders; n++) {
        const double *factors = harmonics->recurrence[m * harmonics->orders + n];
        const double up = factors[0] * cosine;
        value[n] = up * current - factors[1] * value_below;
        slope[n] = up * current_slope - (factors[0] * sine * current + factors[1] * slope_below);
        value_below = current;
        slope_below = current_slope;
        current = value[n];
        current_slope = slope[n];
    }
}

void hb_harmonics_add_source(hb_harmonics *harmonics, const double heading[3],
                             const double complex *factor, double *scratch)
{
    const size_t orders = harmonics->orders;
    bearing direction = bearing_of(harmonics, heading);
    for (size_t m = 0; m < harmonics->columns; m++) {
        fill_column(harmonics, &direction, m, orders, scratch, scratch + orders);
        for (size_t n = m; n < orders; n++) {
            harmonics->weights[m * orders + n] +=
                factor[n] * (scratch[n] * creal(direction.turned));
        }
    }
}

hb_harmonic_sum hb_harmonics_sum(const hb_harmonics *harmonics, const double heading[3],
                                 size_t orders, const double complex *value,
                                 const double complex *slope, double *scratch)
{
    double *angular = scratch, *angular_slope = scratch + orders;
    bearing direction = bearing_of(harmonics, heading);
    hb_harmonic_sum sum = {0};
    double complex polar = 0, azimuthal = 0;
    for (size_t m = 0; m < harmonics->columns && m < orders; m++) {
        const double complex *weights = &harmonics->weights[m * harmonics->orders];
        double complex column = 0, column_slope = 0, column_polar = 0;
        fill_column(harmonics, &direction, m, orders, angular, angular_slope);
        for (size_t n = harmonics->first[m]; n < orders; n++) {
            const double complex weighted = weights[n] * value[n];
            column += weighted * angular[n];
            column_polar += weighted * angular_slope[n];
            column_slope += weights[n] * slope[n] * angular[n];
        }
        sum.value += column * creal(direction.turned);
        sum.slope += column_slope * creal(direction.turned);
        polar += column_polar * creal(direction.turned);
        if (harmonics->dimension == 3) {
            azimuthal -= column * ((double)m * cimag(direction.turned) / direction.sine);
        }
    }
    for (int a = 0; a < 3; a++) {
        const double complex across =
            conj(direction.turn) * (harmonics->meridian[a] + I * harmonics->mirror[a]);
        sum.gradient[a] =
            polar * (direction.cosine * creal(across) - direction.sine * harmonics->pole[a]) +
            azimuthal * cimag(across);
    }
    return sum;
}
