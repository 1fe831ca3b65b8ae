/* How near the Born iteration comes to what the machine can do. */
#include "bench/bench.h"
#include "bench/machine.h"

#include <math.h>

/* Complex words read and written for each padded point, by the sweeps of solver/engine/sweeps.c in
 * one 3D iteration with the stencil. */
enum { STENCIL_WORDS = 17 };

/* FFTW's own convention for a complex transform. */
static double transform_operations(double points)
{
    return 5 * points * log2(points);
}

static void add_rates(const hb_bench *bench, const hb_case *loaded, bool stencil,
                      const hb_timing *timing, hb_report_case *entry)
{
    const int dimension = hb_problem_grid(loaded->problem)->dimension;
    const double seconds = timing->iteration, points = timing->padded_points;
    const double transforms = stencil ? 2 : 2 * (dimension + 1);
    const double word = loaded->options.precision == HB_DOUBLE ? 16 : 8;
    const double yardstick_points = (double)HB_YARDSTICK_X * HB_YARDSTICK_Y * HB_YARDSTICK_Z;
    const bool counted = stencil && dimension == 3;
    const double attained[2] = {transforms * transform_operations(points) / seconds / 1e9,
                                STENCIL_WORDS * word * points / seconds / 1e9};
    const double possible[2] = {transform_operations(yardstick_points) / bench->yardstick / 1e9,
                                counted ? hb_measure_bandwidth(bench->threads) / 1e9 : (double)NAN};
    const double fractions[2] = {attained[0] / possible[0], attained[1] / possible[1]};
    hb_report_add_fact(entry, "Time per iteration", seconds, "s");
    hb_report_add_fact(entry, "Transforms per iteration", transforms, "");
    hb_report_add_fact(entry, "Fraction of the FFT rate", fractions[0], "%");
    if (counted) {
        hb_report_add_fact(entry, "Fraction of the memory bandwidth", fractions[1], "%");
    } else {
        hb_report_add_text_fact(entry, "Memory traffic", "counted only for the stencil in 3D");
    }
    const hb_report_column columns[] = {
        {"Rate", .texts = HB_WORDS("Transforms (Gflop/s)", "Memory traffic (GB/s)")},
        {"In an iteration", "", attained, NULL},
        {"The machine's", "", possible, NULL},
        {"Fraction", "%", fractions, NULL}};
    hb_report_add_table(entry, "Rates", columns, sizeof columns / sizeof *columns, counted ? 2 : 1);
}

static void run(hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench_job job = {hb_born_contender(subject->bench), subject->bench->threads, false};
    hb_error error;
    hb_case *loaded = NULL;
    hb_plan_info plan = {.size = sizeof plan};
    if (hb_bench_load(subject, &job.contender, &loaded, &error) != HB_OK ||
        hb_plan_preview(loaded->problem, &loaded->options, &plan, &error) != HB_OK) {
        hb_report_fail_case(entry, error.message);
    } else {
        const hb_timing timing = hb_bench_time(subject, &job);
        hb_report_add_text_fact(entry, "Method", job.contender.name);
        if (hb_bench_check_run(entry, "converges", &timing)) {
            add_rates(subject->bench, loaded, plan.derivatives == HB_DERIVATIVES_STENCIL, &timing,
                      entry);
        }
    }
    hb_case_destroy(loaded);
}

const hb_bench_study hb_rates_study = {
    "rates",
    "The Born iteration's transforms and memory traffic, each over the whole iteration's time, "
    "against the machine's measured rates. A grid that fits in the cache can exceed them.",
    run};
