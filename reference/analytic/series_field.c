/* Summing the series. */
#include "bessel.h"
#include "series.h"

/* The scratch memory: these arrays, each of the series' `length`. The last holds two of reals. */
enum { VALUE, SLOPE, WAVE_VALUE, WAVE_SLOPE, ANGULAR, ARRAYS };

size_t hb_series_scratch_bytes(const hb_series *series)
{
    return ARRAYS * series->length * sizeof(double complex);
}

static double complex *array_in(const hb_series *series, void *scratch, size_t which)
{
    return (double complex *)scratch + which * series->length;
}

/* Evanescent orders fade further with the distance from the layer's interfaces. */
static size_t orders_needed(const hb_series *series, size_t layer, double radius)
{
    const hb_strata *strata = series->strata;
    double depth = layer > 0 ? log(radius / strata->positions[layer - 1]) : INFINITY;
    if (layer < strata->interfaces) {
        depth = fmin(depth, log(strata->positions[layer] / radius));
    }
    double orders = series->cutoff + HB_E_FOLDS / (series->decay + depth);
    if (layer == 0) {
        const double phase = hb_magnitude(strata->fluids[0].wavenumber) * radius;
        orders = fmin(orders, hb_bessel_cutoff(phase) + HB_E_FOLDS / depth);
    }
    return (size_t)fmin(orders, (double)series->orders);
}

/* Fills VALUE and SLOPE with each order's radial factor, and returns the series' error. */
static double radial_factors(const hb_series *series, size_t layer, double complex x, size_t orders,
                             void *scratch)
{
    const size_t layers = series->strata->interfaces + 1;
    double complex *value = array_in(series, scratch, VALUE);
    double complex *slope = array_in(series, scratch, SLOPE);
    double complex *wave_value = array_in(series, scratch, WAVE_VALUE);
    double complex *wave_slope = array_in(series, scratch, WAVE_SLOPE);
    memset(value, 0, orders * sizeof *value);
    memset(slope, 0, orders * sizeof *slope);

    double modulus = 0, last = 0;
    for (int wave = layer + 1 == layers; wave <= (layer > 0); wave++) {
        if (wave == HB_FALLING) {
            hb_radial_regular(&series->scales[layer][0], x, orders, wave_value, wave_slope);
        } else {
            hb_radial_outgoing(&series->scales[layer - 1][1], x, orders, wave_value, wave_slope);
        }
        double size = 0;
        for (size_t n = 0; n < orders; n++) {
            const double complex amplitude = series->amplitudes[n * layers + layer][wave];
            const double complex term = amplitude * wave_value[n];
            value[n] += term;
            slope[n] += amplitude * wave_slope[n];
            size = hb_magnitude(term) * series->envelope[n];
            modulus += size;
        }
        last += size;
    }
    /* The geometric tail, then rounding in the recurrences and the phases. */
    const double relative = 2 * DBL_EPSILON * (series->cutoff + (double)orders + hb_magnitude(x)) +
                            (series->emitter.kind == HB_EMITTER_SURFACE ? HB_QUADRATURE_ERROR : 0);
    return last * (2 + 2 / series->decay) + relative * modulus;
}

/* Many columns make the cost quadratic in the orders, so those that add nothing here are dropped.
 */
static size_t significant_orders(const hb_series *series, size_t orders, double error,
                                 void *scratch)
{
    const double complex *value = array_in(series, scratch, VALUE);
    const double complex *slope = array_in(series, scratch, SLOPE);
    double dropped = 0;
    for (; series->harmonics.columns > 2 && orders > 2; orders--) {
        dropped += (hb_magnitude(value[orders - 1]) + hb_magnitude(slope[orders - 1])) *
                   series->envelope[orders - 1];
        if (dropped > error / 10) {
            break;
        }
    }
    return orders;
}

void hb_series_add(const void *state, const double position[3], void *scratch, hb_wave *wave)
{
    const hb_series *series = state;
    const hb_strata *strata = series->strata;
    double heading[3], radius = hb_heading(strata->center, position, heading);
    if (radius < HB_NEAR_CENTER * strata->positions[0]) {
        radius = HB_NEAR_CENTER * strata->positions[0];
        memcpy(heading, series->harmonics.pole, sizeof heading);
    }
    const size_t layer = hb_strata_layer(strata, radius);
    size_t orders = orders_needed(series, layer, radius);
    const hb_fluid fluid = strata->fluids[layer];
    const double error = radial_factors(series, layer, fluid.wavenumber * radius, orders, scratch);
    orders = significant_orders(series, orders, error, scratch);
    wave->error += error;

    const hb_harmonic_sum sum = hb_harmonics_sum(
        &series->harmonics, heading, orders, array_in(series, scratch, VALUE),
        array_in(series, scratch, SLOPE), (double *)array_in(series, scratch, ANGULAR));
    wave->pressure += sum.value;
    hb_add_velocity(wave, fluid.mobility * fluid.wavenumber * sum.slope, heading);
    for (int a = 0; a < 3; a++) {
        wave->velocity[a] += fluid.mobility * sum.gradient[a] / radius;
    }
    if (layer == series->layer) {
        hb_free_field_add(&series->emitter, fluid, position, wave);
    }
}

/* Far out, h_n(x) exp(ix) is i^n times i / x in 3D, and times sqrt(2i / (pi x)) in 2D. */
double complex hb_series_far_field(const hb_series *series, const double heading[3], void *scratch)
{
    const size_t outside = series->strata->interfaces;
    const double complex k = series->strata->fluids[outside].wavenumber;
    double complex *value = array_in(series, scratch, VALUE);
    hb_radial_reciprocal(&series->scales[outside - 1][1], I, series->orders, value);
    for (size_t n = 0; n < series->orders; n++) {
        value[n] *= series->amplitudes[n * (outside + 1) + outside][HB_RISING];
    }
    const hb_harmonic_sum sum =
        hb_harmonics_sum(&series->harmonics, heading, series->orders, value, value,
                         (double *)array_in(series, scratch, ANGULAR));
    return sum.value * (series->emitter.dimension == 3 ? I / k : csqrt(M_2_PI * I / k));
}
