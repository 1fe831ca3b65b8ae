/* The largest eigenvalue of  -rho c^2 div (grad p / rho),  by Lanczos's method. It depends on the
 * contrast in density and on the interfaces' shape, and no formula in the speeds alone is both safe
 * and tight. */
#include "scheme.h"

#include <math.h>
#include <stdint.h>

/* Each costs about one time step. A mode that lies 2 % above the rest in frequency gains a factor
 * of 1e5 on them in this many, which is enough to find it among 1e9 points. */
enum { ITERATIONS = 32 };

/* Adds div (grad p / rho) / w^2 to the strain rate. */
static void add_divergence(hb_pstd_scheme *scheme, const real *pressure)
{
    const real scale = (real)(1 / pow(scheme->domain->omega, 2));
#pragma omp parallel num_threads(scheme->threads)
    for (int a = 0; a < scheme->domain->dimension; a++) {
        const hb_pstd_lines *lines = &scheme->axis[a].lines;
        real *values = hb_pstd_scratch(scheme, 0), *spectrum = hb_pstd_scratch(scheme, 1);
#pragma omp for schedule(static)
        for (size_t tile = 0; tile < lines->tiles; tile++) {
            const real *volume = scheme->axis[a].specific_volume + tile * lines->tile_size;
            hb_pstd_gather(lines, tile, pressure, values);
            hb_pstd_apply(lines, HB_PSTD_GRADIENT, values, spectrum, values);
            for (size_t n = 0; n < lines->tile_size; n++) {
                values[n] *= scale * volume[n];
            }
            hb_pstd_apply(lines, HB_PSTD_DIVERGENCE, values, spectrum, values);
            hb_pstd_scatter_add(lines, tile, values, scheme->strain_rate);
        }
    }
}

/* Noise of the same energy everywhere, and the same in every run. Returns its norm. */
static double fill_with_noise(const hb_pstd_scheme *scheme, real *vector)
{
    uint64_t state = 1;
    double energy = 0;
    for (size_t at = 0; at < scheme->domain->count; at++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const double value = (double)(state >> 40) / (1 << 24) - 0.5;
        vector[at] = (real)(value * sqrt((double)scheme->pressure_gain[at]));
        energy += value * value;
    }
    return sqrt(energy);
}

/* Turns `current`, of that norm, into a Lanczos vector, and the one before it, in `other`, into the
 * next. Inner products are weighted by the compressibility. Returns the next one's norm. */
static double iterate(hb_pstd_scheme *scheme, real *current, real *other, double norm,
                      double *diagonal)
{
    const size_t count = scheme->domain->count;
    const real *stiffness = scheme->pressure_gain;
    real *rate = scheme->strain_rate;
    add_divergence(scheme, current);
    const real scale = (real)(1 / norm), coupling = (real)norm;
    double product = 0, energy = 0;
#pragma omp parallel for simd num_threads(scheme->threads) reduction(+ : product)
    for (size_t at = 0; at < count; at++) {
        current[at] *= scale;
        other[at] = -stiffness[at] * rate[at] * scale - coupling * other[at];
        rate[at] = 0;
        product += other[at] / stiffness[at] * current[at];
    }
#pragma omp parallel for simd num_threads(scheme->threads) reduction(+ : energy)
    for (size_t at = 0; at < count; at++) {
        other[at] -= (real)product * current[at];
        energy += other[at] / stiffness[at] * other[at];
    }
    *diagonal = product;
    return sqrt(energy);
}

/* By bisection: a number is above every eigenvalue if the matrix less it has only negative pivots.
 * coupling[n] joins rows n and n + 1. */
static double largest_eigenvalue(const double *diagonal, const double *coupling, int size)
{
    double low = 0, high = 0;
    for (int n = 0; n < size; n++) {
        high += diagonal[n];
    }
    for (int halving = 0; halving < 40; halving++) {
        const double middle = (low + high) / 2;
        double pivot = diagonal[0] - middle;
        for (int n = 1; n < size && pivot < 0; n++) {
            pivot = diagonal[n] - middle - pow(coupling[n - 1], 2) / pivot;
        }
        *(pivot < 0 ? &high : &low) = middle;
    }
    return high;
}

double hb_pstd_highest_frequency(hb_pstd_scheme *scheme)
{
    double diagonal[ITERATIONS], coupling[ITERATIONS];
    real *const *vectors = scheme->sum;
    double norm = fill_with_noise(scheme, vectors[0]);
    int size = 0;
    do {
        norm = iterate(scheme, vectors[size % 2], vectors[1 - size % 2], norm, &diagonal[size]);
        coupling[size++] = norm;
    } while (size < ITERATIONS && norm > 1e-6 * diagonal[0]);
    for (size_t at = 0; at < scheme->domain->count; at++) {
        vectors[0][at] = vectors[1][at] = 0;
    }
    return scheme->domain->omega * sqrt(largest_eigenvalue(diagonal, coupling, size));
}
