/* Every contender on the case as it stands. */
#include "bench/bench.h"

#include <math.h>

static const char *const THREADS_FACT = "Threads";

typedef struct {
    char text[160];
} label;

static label label_of(const hb_contender *contender, const char *figure)
{
    label name;
    snprintf(name.text, sizeof name.text, "%s: %s", contender->name, figure);
    return name;
}

static const json_t *named_item(const json_t *object, const char *list, const char *name)
{
    const json_t *items = json_object_get(object, list);
    for (size_t i = 0; i < json_array_size(items); i++) {
        const char *found = json_string_value(json_object_get(json_array_get(items, i), "name"));
        if (found && strcmp(found, name) == 0) {
            return json_array_get(items, i);
        }
    }
    return NULL;
}

/* Zero if the earlier report has no such number. */
static double earlier_fact(const hb_bench_case *subject, const char *name)
{
    const json_t *entry = named_item(subject->bench->earlier, "cases", subject->loaded->name);
    return json_number_value(json_object_get(named_item(entry, "facts", name), "value"));
}

static void check_slowdown(const hb_bench_case *subject, const hb_contender *contender,
                           double yardsticks, hb_report_case *entry)
{
    const double before = earlier_fact(subject, label_of(contender, "yardsticks").text);
    const label name = label_of(contender, "slowdown");
    hb_report_check check = {
        .name = name.text,
        .reference = "earlier report",
        .metric = "ratio of times in yardsticks",
        .unit = "",
        .value = yardsticks / before,
        .limit = subject->bench->slowdown_limit,
        .reason = "Set by --slowdown, to lie above the scatter between runs.",
    };
    if (!(before > 0)) {
        check.skipped = "the earlier report has no time for this case and method";
    } else if (earlier_fact(subject, THREADS_FACT) != subject->bench->threads) {
        check.skipped = "the earlier report used another number of threads";
    }
    hb_report_add_check(entry, &check);
}

static void judge(const hb_bench_case *subject, const hb_contender *contender,
                  const hb_timing *timing, hb_report_case *entry)
{
    const hb_check *source = &subject->check;
    if (!hb_bench_check_run(entry, label_of(contender, "converges").text, timing)) {
        return;
    }
    if (subject->has_limit) {
        const label name = label_of(contender, "error");
        const hb_report_check check = {
            .name = name.text,
            .reference = source->type,
            .metric = source->metric->name,
            .unit = source->metric->unit,
            .value = timing->error,
            .limit = source->limit,
            .reason = source->reason,
            .skipped = isnan(timing->error) ? "this method is the check's reference" : NULL,
        };
        hb_report_add_check(entry, &check);
    }
    const double yardsticks = timing->whole / subject->bench->yardstick;
    hb_report_add_fact(entry, label_of(contender, "whole process").text, timing->whole, "s");
    hb_report_add_fact(entry, label_of(contender, "yardsticks").text, yardsticks, "");
    if (subject->bench->earlier) {
        check_slowdown(subject, contender, yardsticks, entry);
    }
}

/* The baseline's place among the contenders; their count if there is none. */
static size_t describe(const hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench *bench = subject->bench;
    static const char *const baselines[][2] = {
        {"kwave", "k-Wave's kspaceFirstOrder-OMP"},
        {"pstd", "helmborn's own time-domain solver (pstd), since no k-Wave program was given"}};
    size_t baseline = bench->contender_count;
    const char *text = "none";
    for (size_t kind = 2; kind-- > 0;) {
        for (size_t i = 0; i < bench->contender_count; i++) {
            if (strcmp(bench->contenders[i].name, baselines[kind][0]) == 0) {
                baseline = i;
                text = baselines[kind][1];
            }
        }
    }
    hb_report_add_text_fact(entry, "Baseline", text);
    hb_report_add_text_fact(entry, "Error",
                            subject->has_reference ? subject->check.name
                                                   : "not measured: the case has no reference");
    hb_report_add_fact(entry, THREADS_FACT, bench->threads, "");
    hb_report_add_fact(entry, "Yardstick", bench->yardstick, "s");
    for (size_t i = 0; i < bench->contender_count; i++) {
        const hb_contender *variant = &bench->contenders[i];
        for (size_t n = 0; n < variant->override_count; n++) {
            hb_report_add_text_fact(entry, label_of(variant, "sets").text, variant->overrides[n]);
        }
    }
    return baseline;
}

static void add_tables(const hb_bench_case *subject, const hb_timing *timings, double baseline,
                       hb_report_case *entry)
{
    enum { TIMES = 6, COLUMNS = 14 };
    const hb_bench *bench = subject->bench;
    const char *names[HB_MAX_CONTENDERS];
    double values[COLUMNS][HB_MAX_CONTENDERS], scaled[TIMES][HB_MAX_CONTENDERS];
    for (size_t i = 0; i < bench->contender_count; i++) {
        const hb_timing *t = &timings[i];
        const double gain = t->failure.message[0] ? (double)NAN : baseline / t->whole;
        const double row[COLUMNS] = {t->whole,
                                     t->fastest,
                                     t->slowest,
                                     t->setup,
                                     t->solve,
                                     t->output,
                                     t->repeats,
                                     gain,
                                     t->iterations,
                                     t->padded_points,
                                     t->peak_bytes / 1e6,
                                     t->predicted_bytes / 1e6,
                                     t->predicted_bytes / t->peak_bytes,
                                     t->error};
        names[i] = bench->contenders[i].name;
        for (size_t column = 0; column < COLUMNS; column++) {
            values[column][i] = row[column];
        }
        for (size_t column = 0; column < TIMES; column++) {
            scaled[column][i] = row[column] / bench->yardstick;
        }
    }
    const hb_report_column method = {"Method", .texts = names};
    hb_report_column times[] = {method,
                                {"Whole process", "s", values[0], NULL},
                                {"Fastest", "s", values[1], NULL},
                                {"Slowest", "s", values[2], NULL},
                                {"Set-up", "s", values[3], NULL},
                                {"Solve", "s", values[4], NULL},
                                {"Output", "s", values[5], NULL},
                                {"Runs", "", values[6], NULL},
                                {"Speed-up", "", values[7], NULL}};
    hb_report_add_table(entry, "Time", times, sizeof times / sizeof *times, bench->contender_count);
    for (size_t column = 0; column < TIMES; column++) {
        times[column + 1] = (hb_report_column){times[column + 1].name, "", scaled[column], NULL};
    }
    hb_report_add_table(entry, "Time in yardsticks", times, TIMES + 1, bench->contender_count);
    const hb_report_column work[] = {
        method,
        {"Iterations or periods", "", values[8], NULL},
        {"Padded points", "", values[9], NULL},
        {"Peak memory", "MB", values[10], NULL},
        {"Predicted", "MB", values[11], NULL},
        {"Predicted over peak", "", values[12], NULL},
        {"Error", subject->has_reference ? subject->check.metric->unit : "", values[13], NULL}};
    hb_report_add_table(entry, "Work, memory and error", work, sizeof work / sizeof *work,
                        bench->contender_count);
}

static void add_figure(const hb_bench *bench, const hb_timing *timings, hb_report_case *entry)
{
    hb_report_curve curves[HB_MAX_CONTENDERS];
    double seconds[HB_MAX_CONTENDERS][2], memory[HB_MAX_CONTENDERS][2];
    hb_report_plot plot = {.title = "Time and memory",
                           .caption = "Each method's fastest and slowest run, as a whole process.",
                           .axis_labels = {"Time (s)", "Peak memory (MB)"},
                           .logarithmic = {true, false},
                           .curves = curves};
    for (size_t i = 0; i < bench->contender_count; i++) {
        if (!timings[i].failure.message[0]) {
            seconds[i][0] = timings[i].fastest;
            seconds[i][1] = timings[i].slowest;
            memory[i][0] = memory[i][1] = timings[i].peak_bytes / 1e6;
            plot.high = fmax(plot.high, 1.2 * memory[i][0]);
            curves[plot.curve_count++] = (hb_report_curve){
                bench->contenders[i].name, 2, seconds[i], memory[i], HB_STROKE_MARKED, 0};
        }
    }
    if (plot.curve_count > 1) {
        hb_report_add_plot(entry, &plot);
    }
}

void hb_bench_side_by_side(hb_bench_case *subject, hb_report_case *entry)
{
    const hb_bench *bench = subject->bench;
    const size_t baseline = describe(subject, entry);
    hb_timing timings[HB_MAX_CONTENDERS];
    double baseline_seconds = NAN;
    for (size_t i = 0; i < bench->contender_count; i++) {
        const hb_bench_job job = {bench->contenders[i], bench->threads, false};
        timings[i] = hb_bench_time(subject, &job);
        judge(subject, &job.contender, &timings[i], entry);
        if (i == baseline && !timings[i].failure.message[0]) {
            baseline_seconds = timings[i].whole;
        }
    }
    add_tables(subject, timings, baseline_seconds, entry);
    add_figure(bench, timings, entry);
}
