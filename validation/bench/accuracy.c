/* Time against the error reached, as the tolerance tightens. */
#include "bench/bench.h"

#include <math.h>

static const double tolerances[] = {1e-1, 3e-2, 1e-2, 1e-3, 1e-4};
enum { STEPS = sizeof tolerances / sizeof *tolerances };

typedef struct {
    double seconds[STEPS], yardsticks[STEPS], iterations[STEPS], errors[STEPS], drawn[STEPS];
} sweep;

static void run_sweep(hb_bench_case *subject, const hb_contender *contender, sweep *found,
                      hb_report_case *entry)
{
    const hb_metric *metric = subject->check.metric;
    const char *block = contender->method == hb_method_at(0) ? "" : "pstd.";
    char name[160], override[64];
    hb_timing timing = {0};
    hb_error failure = {""};
    double quickest = NAN;
    for (size_t i = 0; i < STEPS; i++) {
        hb_bench_job job = {*contender, subject->bench->threads, false};
        snprintf(override, sizeof override, "solver.%stolerance=%g", block, tolerances[i]);
        job.contender.overrides[job.contender.override_count++] = override;
        timing = hb_bench_time(subject, &job);
        if (timing.failure.message[0]) {
            hb_describe(&failure, "with %s: %s", override, timing.failure.message);
        } else if (timing.error <= subject->check.limit) {
            quickest = fmin(quickest, timing.whole);
        }
        found->seconds[i] = timing.whole;
        found->yardsticks[i] = timing.whole / subject->bench->yardstick;
        found->iterations[i] = timing.iterations;
        found->errors[i] = timing.error;
        found->drawn[i] = timing.error * (strcmp(metric->unit, "%") == 0 ? 100 : 1);
    }
    timing.failure = failure;
    snprintf(name, sizeof name, "%s: converges at each tolerance", contender->name);
    hb_bench_check_run(entry, name, &timing);
    if (subject->has_limit) {
        snprintf(name, sizeof name, "%s: time to the case's limit", contender->name);
        hb_report_add_fact(entry, name, quickest, "s");
    }
    const hb_report_column columns[] = {{"Tolerance", "", tolerances, NULL},
                                        {"Iterations or periods", "", found->iterations, NULL},
                                        {"Whole process", "s", found->seconds, NULL},
                                        {"Yardsticks", "", found->yardsticks, NULL},
                                        {"Error", metric->unit, found->errors, NULL}};
    hb_report_add_table(entry, contender->name, columns, sizeof columns / sizeof *columns, STEPS);
}

static void run(hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench *bench = subject->bench;
    if (!subject->has_reference) {
        hb_report_skip_case(entry, "the case has no reference to measure an error against");
        return;
    }
    sweep sweeps[HB_MAX_CONTENDERS];
    hb_report_curve curves[HB_MAX_CONTENDERS];
    char error_label[96];
    snprintf(error_label, sizeof error_label, "%s (%s)", subject->check.metric->label,
             subject->check.metric->unit);
    hb_report_plot plot = {.title = "Time to a given accuracy",
                           .caption = "One mark for each tolerance. The error levels off at the "
                                      "grid's own, or at the reference's.",
                           .axis_labels = {"Whole process (s)", error_label},
                           .logarithmic = {true, true},
                           .curves = curves};
    for (size_t i = 0; i < bench->contender_count; i++) {
        const hb_contender *contender = &bench->contenders[i];
        if (contender->method == hb_method_at(0) || strcmp(contender->name, "pstd") == 0) {
            run_sweep(subject, contender, &sweeps[i], entry);
            curves[plot.curve_count++] = (hb_report_curve){
                contender->name, STEPS, sweeps[i].seconds, sweeps[i].drawn, HB_STROKE_MARKED, 0};
        }
    }
    if (plot.curve_count == 0) {
        hb_report_skip_case(entry, "none of the methods has a tolerance");
    } else {
        hb_report_add_plot(entry, &plot);
    }
}

const hb_bench_study hb_accuracy_study = {
    "accuracy", "The time to reach a given error, from a sweep of the tolerance.", run};
