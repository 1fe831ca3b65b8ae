/* How the Born solver's cost grows with the threads and with the grid. */
#include "bench/bench.h"
#include "bench/machine.h"

#include <gsl/gsl_fit.h>
#include <math.h>

static void add_scaling_plot(hb_report_case *entry, hb_report_plot plot, const double *x,
                             const double *measured, const double *law, const char *law_name,
                             size_t count)
{
    double guide[HB_MAX_SWEEP];
    for (size_t i = 0; i < count; i++) {
        guide[i] = measured[0] * law[i] / law[0];
    }
    const hb_report_curve curves[] = {{"measured", count, x, measured, HB_STROKE_MARKED, 0},
                                      {law_name, count, x, guide, HB_STROKE_DASHED, 0}};
    plot.curves = curves;
    plot.curve_count = 2;
    hb_report_add_plot(entry, &plot);
}

static void sweep_threads(hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench *bench = subject->bench;
    if (bench->threads < 2) {
        hb_report_skip_case(entry, "there is only one thread");
        return;
    }
    double threads[HB_MAX_SWEEP], whole[HB_MAX_SWEEP], solve[HB_MAX_SWEEP], yardstick[HB_MAX_SWEEP];
    double yardsticks[HB_MAX_SWEEP], gain[HB_MAX_SWEEP], solve_gain[HB_MAX_SWEEP];
    hb_bench_job job = {.contender = hb_born_contender(bench)};
    hb_timing timing = {0};
    size_t count = 0;
    for (; job.threads < bench->threads && count < HB_MAX_SWEEP && !timing.failure.message[0];
         count++) {
        job.threads = 1 << count < bench->threads ? 1 << count : bench->threads;
        timing = hb_bench_time(subject, &job);
        threads[count] = job.threads;
        whole[count] = timing.whole;
        solve[count] = timing.solve;
        yardstick[count] =
            job.threads == bench->threads ? bench->yardstick : hb_measure_yardstick(job.threads);
        yardsticks[count] = timing.whole / yardstick[count];
        gain[count] = whole[0] / timing.whole;
        solve_gain[count] = solve[0] / timing.solve;
    }
    if (!hb_bench_check_run(entry, "converges on each number of threads", &timing) || count == 0) {
        return;
    }
    hb_report_add_text_fact(entry, "Method", job.contender.name);
    hb_report_add_fact(entry, "Speed-up on all threads", gain[count - 1], "");
    const hb_report_column columns[] = {
        {"Threads", "", threads, NULL},         {"Whole process", "s", whole, NULL},
        {"Speed-up", "", gain, NULL},           {"Solve", "s", solve, NULL},
        {"Its speed-up", "", solve_gain, NULL}, {"Yardstick", "s", yardstick, NULL},
        {"Yardsticks", "", yardsticks, NULL}};
    hb_report_add_table(entry, "Threads", columns, sizeof columns / sizeof *columns, count);
    const hb_report_plot plot = {.title = "Scaling with threads",
                                 .caption = "The whole process's speed over that on one thread.",
                                 .axis_labels = {"Threads", "Speed-up"}};
    add_scaling_plot(entry, plot, threads, gain, threads, "ideal", count);
}

/* Times a few iterations on a grid of the same extent with about `size` times the points. */
static hb_timing time_size(hb_bench_case *subject, double size)
{
    const hb_grid *grid = hb_problem_grid(subject->loaded->problem);
    char points[128] = "grid.points=[", spacing[128] = "grid.spacing=[";
    for (int axis = 0; axis < grid->dimension; axis++) {
        const double gaps = (double)grid->points[axis] - 1;
        const double finer = fmax(1, round(gaps * pow(size, 1.0 / grid->dimension)));
        const char after = axis + 1 < grid->dimension ? ',' : ']';
        snprintf(points + strlen(points), sizeof points - strlen(points), "%.0f%c",
                 gaps > 0 ? finer + 1 : 1, after);
        snprintf(spacing + strlen(spacing), sizeof spacing - strlen(spacing), "%.17g%c",
                 grid->spacing[axis] * fmax(gaps, 1) / finer, after);
    }
    hb_bench_job job = {hb_born_contender(subject->bench), subject->bench->threads, true};
    const char *const overrides[] = {points, spacing, "solver.max_iterations=20"};
    for (size_t i = 0; i < sizeof overrides / sizeof *overrides; i++) {
        job.contender.overrides[job.contender.override_count++] = overrides[i];
    }
    return hb_bench_time(subject, &job);
}

static double fit_exponent(const double *x, const double *y, size_t count)
{
    double log_x[HB_MAX_SWEEP], log_y[HB_MAX_SWEEP], intercept, slope, unread[4];
    for (size_t i = 0; i < count; i++) {
        log_x[i] = log(x[i]);
        log_y[i] = log(y[i]);
    }
    gsl_fit_linear(log_x, 1, log_y, 1, count, &intercept, &slope, &unread[0], &unread[1],
                   &unread[2], &unread[3]);
    return slope;
}

typedef struct {
    size_t count;
    double points[HB_MAX_SWEEP], work[HB_MAX_SWEEP]; /* N, padded, and N log N */
    double setup[HB_MAX_SWEEP], seconds[HB_MAX_SWEEP], yardsticks[HB_MAX_SWEEP];
    double memory[HB_MAX_SWEEP], predicted[HB_MAX_SWEEP];
} size_sweep;

static void report_sizes(const size_sweep *found, hb_report_case *entry)
{
    const size_t count = found->count;
    hb_report_add_fact(entry, "Range of N", found->points[count - 1] / found->points[0], "");
    hb_report_add_fact(entry, "Exponent of time per iteration against N log N",
                       fit_exponent(found->work, found->seconds, count), "");
    hb_report_add_fact(entry, "Exponent of peak memory against N",
                       fit_exponent(found->points, found->memory, count), "");
    const hb_report_column columns[] = {{"Padded points, N", "", found->points, NULL},
                                        {"Set-up", "s", found->setup, NULL},
                                        {"Iteration", "s", found->seconds, NULL},
                                        {"Iteration in yardsticks", "", found->yardsticks, NULL},
                                        {"Peak memory", "MB", found->memory, NULL},
                                        {"Predicted", "MB", found->predicted, NULL}};
    hb_report_add_table(entry, "Grid size", columns, sizeof columns / sizeof *columns, count);
    hb_report_plot plot = {.title = "Time per iteration",
                           .axis_labels = {"Padded points, N", "Time (s)"},
                           .logarithmic = {true, true}};
    add_scaling_plot(entry, plot, found->points, found->seconds, found->work, "N log N", count);
    plot.title = "Peak memory";
    plot.axis_labels[1] = "Memory (MB)";
    add_scaling_plot(entry, plot, found->points, found->memory, found->points, "N", count);
}

/* By default the grid doubles until the padded grid has grown tenfold. */
static bool wants_more(const hb_bench *bench, const size_sweep *found)
{
    const size_t count = found->count;
    return bench->size_count > 0 ? count < bench->size_count
                                 : count == 0 || (count < HB_MAX_SWEEP &&
                                                  found->points[count - 1] < 10 * found->points[0]);
}

static void sweep_size(hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench *bench = subject->bench;
    size_sweep found = {0};
    hb_timing timing = {0};
    while (wants_more(bench, &found)) {
        const size_t i = found.count;
        timing = time_size(subject, bench->size_count > 0 ? bench->sizes[i] : exp2((double)i));
        if (timing.failure.message[0]) {
            break;
        }
        found.points[i] = timing.padded_points;
        found.work[i] = timing.padded_points * log2(timing.padded_points);
        found.setup[i] = timing.setup;
        found.seconds[i] = timing.iteration;
        found.yardsticks[i] = found.seconds[i] / bench->yardstick;
        found.memory[i] = timing.peak_bytes / 1e6;
        found.predicted[i] = timing.predicted_bytes / 1e6;
        found.count++;
    }
    hb_bench_check_run(entry, "runs at each size", &timing);
    hb_report_add_text_fact(entry, "Method", hb_born_contender(bench).name);
    if (found.count > 1) {
        report_sizes(&found, entry);
    }
}

const hb_bench_study hb_threads_study = {"threads", "The Born solver on more and more threads.",
                                         sweep_threads};
const hb_bench_study hb_size_study = {
    "size", "Twenty iterations of the Born solver on finer and finer grids.", sweep_size};
