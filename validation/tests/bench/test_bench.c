/* `bench` on a line of 64 points. No test depends on how long a run takes. */
#include "program.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const line_case =
    "name: line\n"
    "frequency: 500 kHz\n"
    "grid: {origin: [0], points: [64], spacing: 0.25 mm}\n"
    "medium:\n"
    "  background: {sound_speed: 1500, density: 1000}\n"
    "  regions:\n"
    "    - type: slab\n"
    "      axis: x\n"
    "      from: 9 mm\n"
    "      to: 12 mm\n"
    "      material: {sound_speed: 1700, density: 1200}\n"
    "sources:\n"
    "  - {type: point, position: [3.1 mm], volume_velocity: 1.0e-3}\n"
    "checks:\n"
    "  - {reference: tight_tolerance, metric: l2, limit: 0, reason: Not independent.}\n"
    "  - {reference: analytic, metric: l2, limit: 2 %, reason: Twelve points a wavelength.}\n";

/* No run is as quick as born's was here, or as slow as pstd's. */
static const char *const earlier_results =
    "{\"format\": \"helmborn-results\", \"format_version\": 1, \"cases\": [{\"name\": \"line\","
    " \"facts\": [{\"name\": \"Threads\", \"value\": 1},"
    " {\"name\": \"born: yardsticks\", \"value\": 1e-9},"
    " {\"name\": \"pstd: yardsticks\", \"value\": 1e9}]}]}";

static json_t *results;

static int write_files(void **state)
{
    const int failed = enter_scratch(state);
    if (!failed) {
        write_text("line.yaml", line_case);
        write_text("earlier.json", earlier_results);
    }
    return failed;
}

#define bench_line(...) helmborn("bench", "line.yaml", "--out", "report", __VA_ARGS__)

static const json_t *named(const json_t *object, const char *list, const char *name)
{
    const json_t *items = json_object_get(object, list);
    for (size_t i = 0; i < json_array_size(items); i++) {
        const json_t *item = json_array_get(items, i);
        if (strcmp(json_string_value(json_object_get(item, "name")), name) == 0) {
            return item;
        }
    }
    fail_msg("nothing among the %s is named '%s'", list, name);
    return NULL;
}

static const char *verdict_of(const char *check)
{
    return json_string_value(
        json_object_get(named(named(results, "cases", "line"), "checks", check), "verdict"));
}

static double value_of(const char *entry, const char *list, const char *name)
{
    const json_t *value =
        json_object_get(named(named(results, "cases", entry), list, name), "value");
    assert_true(json_is_number(value));
    return json_number_value(value);
}

static void check_journal(void)
{
    char *journal = read_bytes("report/runs.jsonl", NULL);
    json_t *first = json_loads(journal, JSON_DISABLE_EOF_CHECK, NULL);
    const json_t *run = json_object_get(first, "run");
    const double peak = json_number_value(json_object_get(run, "peak_memory_bytes"));
    const double whole = json_number_value(json_object_get(run, "whole_seconds"));
    assert_below(json_number_value(json_object_get(run, "solve_seconds")), whole);
    assert_below(1e6, peak);
#ifndef __SANITIZE_ADDRESS__
    /* The yardstick's 85 MB belong to the parent. */
    assert_below(peak, 80e6);
#endif
    assert_contains(journal, "\"failure\":\"did not converge in 2 iterations\"");
    assert_contains(journal, "\"solver.pstd.tolerance=0.0001\"");
    json_decref(first);
    free(journal);
}

/* One run for all of it, since each plans the yardstick anew. */
static void each_fault_fails_alone_and_the_rest_is_reported(void **state)
{
    (void)state;
    assert_int_equal(bench_line("--threads", "1", "--repeats", "2", "--against", "earlier.json",
                                "--studies", "all", "--variant", "cut:solver.max_iterations=2",
                                "--variant", "<loud>:sources.0.volume_velocity=1.1e-3"),
                     1);
    results = json_load_file("report/results.json", 0, NULL);
    assert_string_equal(verdict_of("born: error"), "passed");
    assert_string_equal(verdict_of("pstd: error"), "passed");
    assert_string_equal(verdict_of("born: slowdown"), "failed");
    assert_string_equal(verdict_of("pstd: slowdown"), "passed");
    assert_string_equal(verdict_of("<loud>: slowdown"), "skipped");
    assert_string_equal(verdict_of("cut: converges"), "failed");
    assert_string_equal(verdict_of("<loud>: error"), "failed");
    assert_below(fabs(value_of("line", "checks", "<loud>: error") - 0.1), 0.01);
    const double yardsticks =
        value_of("line", "facts", "born: whole process") / value_of("line", "facts", "Yardstick");
    assert_below(fabs(value_of("line", "facts", "born: yardsticks") / yardsticks - 1), 1e-6);
    assert_below(0, value_of("line: accuracy", "facts", "born: time to the case's limit"));
    assert_true(value_of("line: size", "facts", "Range of N") >= 10);
    assert_below(0, value_of("line: rates", "facts", "Fraction of the FFT rate"));
    json_decref(results);
    char *page = read_bytes("report/index.html", NULL);
    assert_contains(page, "no k-Wave program was given");
    assert_null(strstr(page, "<loud>"));
    free(page);
    check_journal();
}

static void bad_input_is_refused_before_any_run(void **state)
{
    (void)state;
    const char *const faults[][3] = {
        {"--methods", "borm", "born"},
        {"--methods", "born,born", "twice"},
        {"--methods", ",", "empty"},
        {"--methods", "kwave", "--kwave PROGRAM"},
        {"--kwave", "./absent", "cannot run it"},
        {"--variant", "solver.domain=full", "NAME:KEY=VALUE"},
        {"--variant", "pstd:solver.domain=full", "is a method"},
        {"--variant", "plain:solver.domian=full", "domain"},
        {"--studies", "thread", "threads"},
        {"--sizes", "4,2", "rising"},
        {"--repeats", "1.5", "--repeats"},
        {"--slowdown", "0.5", "--slowdown"},
        {"--against", "line.yaml", "not JSON"},
        {"--set", "checks.1.metric=l3", "l2"},
    };
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        assert_int_equal(bench_line(faults[i][0], faults[i][1]), 2);
        assert_contains(complaints, faults[i][2]);
    }
    assert_int_equal(helmborn("bench", "line.yaml"), 2);
    assert_contains(complaints, "--out");

    /* The last report and its runs are as they were. */
    assert_int_equal(access("report/index.html", F_OK), 0);
    check_journal();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_fails_alone_and_the_rest_is_reported),
        cmocka_unit_test(bad_input_is_refused_before_any_run),
    };
    return cmocka_run_group_tests(tests, write_files, leave_scratch);
}
