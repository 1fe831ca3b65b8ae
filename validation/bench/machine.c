#include "bench/machine.h"

#include "system/clock.h"

#include <fftw3.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 9 };

double hb_measure_yardstick(int threads)
{
    const size_t count = (size_t)HB_YARDSTICK_X * HB_YARDSTICK_Y * HB_YARDSTICK_Z;
    fftwf_complex *values = fftwf_alloc_complex(count);
    fftwf_plan plan = NULL;
    hb_fftw_lock();
    if (values && fftwf_init_threads()) {
        fftwf_plan_with_nthreads(threads);
        plan = fftwf_plan_dft_3d(HB_YARDSTICK_X, HB_YARDSTICK_Y, HB_YARDSTICK_Z, values, values,
                                 FFTW_FORWARD, FFTW_MEASURE);
        fftwf_plan_with_nthreads(1);
    }
    hb_fftw_unlock();
    double seconds[TRIALS], median = NAN;
    if (plan) {
        /* Zeros take as long as any numbers, and do not overflow when transformed repeatedly. */
        memset(values, 0, count * sizeof *values);
        for (size_t trial = 0; trial < TRIALS; trial++) {
            const double start = hb_clock();
            fftwf_execute(plan);
            seconds[trial] = hb_clock() - start;
        }
        median = gsl_stats_median(seconds, 1, TRIALS);
        hb_fftw_lock();
        fftwf_destroy_plan(plan);
        hb_fftw_unlock();
    }
    fftwf_free(values);
    return median;
}

double hb_measure_bandwidth(int threads)
{
    const size_t count = (size_t)1 << 26;
    float *sums = fftwf_alloc_real(2 * count);
    if (!sums) {
        return NAN;
    }
    float *terms = sums + count;
#pragma omp parallel for simd schedule(static) num_threads(threads)
    for (size_t i = 0; i < count; i++) {
        sums[i] = terms[i] = 1;
    }
    double seconds[TRIALS];
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const double start = hb_clock();
#pragma omp parallel for simd schedule(static) num_threads(threads)
        for (size_t i = 0; i < count; i++) {
            sums[i] += 0.5F * terms[i];
        }
        seconds[trial] = hb_clock() - start;
    }
    fftwf_free(sums);
    return 3 * (double)(count * sizeof *sums) / gsl_stats_median(seconds, 1, TRIALS);
}
