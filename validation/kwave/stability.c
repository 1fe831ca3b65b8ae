/* k-Wave's stepping is stable while every eigenvalue of  -dt^2 K div (grad / rho)  is below 4, with
 * K the fastest mode's stiffness. Beside an interface the largest can exceed that of any material
 * in bulk, so it is measured, by Lanczos's method on the symmetric form with sqrt(K) on both sides.
 */
#include "kwave/medium.h"

#include <fftw3.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { ITERATIONS = 24, MOST_ATTEMPTS = 12 };

/* The estimate comes from below, to about 1 %. */
static const double LIMIT = 3.92;

typedef struct {
    const hb_kwave_plan *plan;
    const hb_pstd_medium *medium;
    size_t shape[3], spectrum_count; /* of a spectrum, whose last used axis is halved */
    float *root, *vectors[2], *work, *kappa;
    float complex *spectrum, *part, *sum, *derivative[3];
    fftwf_plan forward, backward; /* between `work` and `part` */
} wave_operator;

static bool create(wave_operator *wave)
{
    const hb_pstd_domain *domain = &wave->plan->domain;
    bool whole = true;
    int points[3];
    for (int axis = 0; axis < 3; axis++) {
        points[axis] = (int)domain->points[axis];
        wave->shape[axis] =
            axis == domain->dimension - 1 ? domain->points[axis] / 2 + 1 : domain->points[axis];
        wave->derivative[axis] = fftwf_alloc_complex(wave->shape[axis]);
        whole = whole && wave->derivative[axis];
    }
    wave->spectrum_count = wave->shape[0] * wave->shape[1] * wave->shape[2];
    whole = whole && (wave->root = fftwf_alloc_real(domain->count)) &&
            (wave->vectors[0] = fftwf_alloc_real(domain->count)) &&
            (wave->vectors[1] = fftwf_alloc_real(domain->count)) &&
            (wave->work = fftwf_alloc_real(domain->count)) &&
            (wave->kappa = fftwf_alloc_real(wave->spectrum_count)) &&
            (wave->spectrum = fftwf_alloc_complex(wave->spectrum_count)) &&
            (wave->part = fftwf_alloc_complex(wave->spectrum_count)) &&
            (wave->sum = fftwf_alloc_complex(wave->spectrum_count));
    if (whole) {
        const int rank = domain->dimension;
        hb_fftw_lock();
        wave->forward = fftwf_plan_dft_r2c(rank, points, wave->work, wave->part, FFTW_ESTIMATE);
        wave->backward = fftwf_plan_dft_c2r(rank, points, wave->part, wave->work, FFTW_ESTIMATE);
        hb_fftw_unlock();
    }
    return wave->forward && wave->backward;
}

static void destroy(wave_operator *wave)
{
    hb_fftw_lock();
    fftwf_destroy_plan(wave->forward);
    fftwf_destroy_plan(wave->backward);
    hb_fftw_unlock();
    void *const arrays[] = {wave->root,          wave->vectors[0],   wave->vectors[1],
                            wave->work,          wave->kappa,        wave->spectrum,
                            wave->part,          wave->sum,          wave->derivative[0],
                            wave->derivative[1], wave->derivative[2]};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        fftwf_free(arrays[i]);
    }
}

/* Fills in all that depends on the step. */
static void prepare(wave_operator *wave)
{
    const hb_pstd_domain *domain = &wave->plan->domain;
    const double step = hb_kwave_time_step(wave->plan);
#pragma omp parallel for
    for (size_t at = 0; at < domain->count; at++) {
        const double stiffness =
            hb_kwave_material_at(wave->plan, wave->medium, at).fastest_stiffness;
        wave->root[at] = (float)(step * sqrt(fmax(stiffness, 0)));
    }
    for (size_t at = 0; at < wave->spectrum_count; at++) {
        double squared = 0;
        size_t rest = at;
        for (int axis = 2; axis >= 0; rest /= wave->shape[axis--]) {
            squared += pow(hb_kwave_wavenumber(domain, axis, rest % wave->shape[axis]), 2);
        }
        wave->kappa[at] =
            (float)(hb_kwave_kappa(wave->plan, sqrt(squared)) / (double)domain->count);
    }
    for (int axis = 0; axis < 3; axis++) {
        for (size_t n = 0; n < wave->shape[axis]; n++) {
            const double along = hb_kwave_wavenumber(domain, axis, n);
            wave->derivative[axis][n] =
                (float complex)(I * along * cexp(I * along * domain->spacing[axis] / 2));
        }
    }
}

/* Sets `part` to the spectrum's gradient along an axis, or adds minus its divergence to `sum`. */
static void differentiate(const wave_operator *wave, int axis, bool gradient)
{
#pragma omp parallel for
    for (size_t i = 0; i < wave->shape[0]; i++) {
        size_t index[3] = {i}, at = i * wave->shape[1] * wave->shape[2];
        for (index[1] = 0; index[1] < wave->shape[1]; index[1]++) {
            for (index[2] = 0; index[2] < wave->shape[2]; index[2]++, at++) {
                const float complex factor = wave->kappa[at] * wave->derivative[axis][index[axis]];
                if (gradient) {
                    wave->part[at] = factor * wave->spectrum[at];
                } else {
                    wave->sum[at] += conjf(factor) * wave->part[at];
                }
            }
        }
    }
}

/* Leaves the product in `work`, but for its last factor of `root`. */
static void apply(const wave_operator *wave, const float *vector)
{
    const hb_pstd_domain *domain = &wave->plan->domain;
    for (size_t at = 0; at < domain->count; at++) {
        wave->work[at] = wave->root[at] * vector[at];
    }
    fftwf_execute_dft_r2c(wave->forward, wave->work, wave->spectrum);
    memset(wave->sum, 0, wave->spectrum_count * sizeof *wave->sum);
    for (int axis = 0; axis < domain->dimension; axis++) {
        differentiate(wave, axis, true);
        fftwf_execute(wave->backward);
        for (size_t at = 0; at < domain->count; at++) {
            wave->work[at] /= (float)wave->medium->density[axis][at];
        }
        fftwf_execute(wave->forward);
        differentiate(wave, axis, false);
    }
    fftwf_execute_dft_c2r(wave->backward, wave->sum, wave->work);
}

/* Turns the vector before `current`, in `other`, into the one after it. */
static void iterate(const wave_operator *wave, const float *current, float *other, double *diagonal,
                    double *coupling)
{
    const size_t count = wave->plan->domain.count;
    double product = 0, energy = 0;
    apply(wave, current);
    for (size_t at = 0; at < count; at++) {
        other[at] = wave->root[at] * wave->work[at] - (float)*coupling * other[at];
        product += (double)(other[at] * current[at]);
    }
    for (size_t at = 0; at < count; at++) {
        other[at] -= (float)product * current[at];
        energy += (double)(other[at] * other[at]);
    }
    *diagonal = product;
    *coupling = sqrt(energy);
    for (size_t at = 0; at < count; at++) {
        other[at] /= (float)*coupling;
    }
}

/* NaN if it cannot be found. */
static double largest_eigenvalue(const wave_operator *wave)
{
    const size_t count = wave->plan->domain.count;
    const float size = (float)(1 / sqrt((double)count));
    unsigned short seed[3] = {1, 2, 3};
    for (size_t at = 0; at < count; at++) {
        wave->vectors[0][at] = jrand48(seed) < 0 ? -size : size;
        wave->vectors[1][at] = 0;
    }
    double matrix[ITERATIONS][ITERATIONS] = {{0}}, values[ITERATIONS], coupling = 0;
    for (size_t n = 0; n < ITERATIONS; n++) {
        iterate(wave, wave->vectors[n % 2], wave->vectors[1 - n % 2], &matrix[n][n], &coupling);
        if (n + 1 < ITERATIONS) {
            matrix[n + 1][n] = coupling;
        }
    }
    gsl_eigen_symm_workspace *room = isfinite(coupling) ? gsl_eigen_symm_alloc(ITERATIONS) : NULL;
    if (!room) {
        return NAN;
    }
    gsl_matrix_view lower = gsl_matrix_view_array(matrix[0], ITERATIONS, ITERATIONS);
    gsl_vector_view found = gsl_vector_view_array(values, ITERATIONS);
    gsl_eigen_symm(&lower.matrix, &found.vector, room);
    gsl_eigen_symm_free(room);
    return gsl_vector_max(&found.vector);
}

hb_status hb_kwave_stabilise(hb_kwave_plan *plan, const hb_pstd_medium *medium, hb_error *error)
{
    wave_operator wave = {.plan = plan, .medium = medium};
    const bool created = create(&wave);
    double largest = NAN;
    for (int attempt = 0; created && attempt < MOST_ATTEMPTS; attempt++) {
        prepare(&wave);
        largest = largest_eigenvalue(&wave);
        if (!(largest > LIMIT)) {
            break;
        }
        size_t *steps = &plan->options.steps_per_period;
        *steps = (size_t)ceil((double)*steps * sqrt(largest / LIMIT));
    }
    destroy(&wave);
    if (!created) {
        return hb_fail(error, HB_NO_MEMORY, "no memory to find k-Wave's stable step");
    }
    return largest <= LIMIT ? HB_OK
                            : hb_fail(error, HB_UNSUPPORTED,
                                      "found no stable step for k-Wave in this medium; "
                                      "solver.kwave.steps_per_period sets one");
}
