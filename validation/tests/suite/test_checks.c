#include "harness.h"
#include "suite/edits.h"
#include "suite/runs.h"
#include "system/paths.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#define EXACT "reference: analytic, " WITHIN("0.5 %")

static void a_field_is_neither_rescaled_nor_turned(void **state)
{
    (void)state;
    write_check("method: analytic, reference: {type: variant, set: {sources.0.volume_velocity: "
                "1.25e-3}}, " WITHIN("21 %"));
    assert_int_equal(validate("case.yaml"), 0);
    assert_below(fabs(first_value() - 0.2), 1e-12);

    write_check("method: analytic, quantity: velocity, reference: {type: variant, set: "
                "{sources.0.phase: 60 deg}}, " WITHIN("99 %"));
    assert_int_equal(validate("case.yaml"), 1);
    assert_below(fabs(first_value() - 1), 1e-12);
}

static void stated_values_and_peaks_are_judged(void **state)
{
    (void)state;
    write_check("method: analytic, reference: {type: values, points: [{position: 1.75 mm, "
                "amplitude: 750, phase: -90 deg}]}, " WITHIN("1e-12"));
    assert_int_equal(validate("case.yaml"), 0);

    write_check(
        "method: analytic, set: {materials.water.absorption: 4 dB/cm}, focus: {min: [5 mm]},"
        "reference: {type: peak, position: [7 mm]}, metric: peak_distance, limit: 1 mm, "
        "reason: a test");
    assert_int_equal(validate("case.yaml"), 1);
    assert_below(fabs(first_value() - 2e-3), 1e-12);

    write_check("method: analytic, reference: {type: peak, amplitude: 1 kPa}, "
                "metric: peak_amplitude_difference, limit: 1 %, reason: a test");
    assert_int_equal(validate("case.yaml"), 1);
    assert_below(fabs(first_value() - 0.25), 1e-12);
}

static void regions_choose_the_points(void **state)
{
    (void)state;
    unsigned char mask[41] = {[3] = 1, [30] = 1, [31] = 1};
    write_dataset("mask.h5", "m", H5T_NATIVE_UCHAR, 1, (hsize_t[]){41}, mask);
    static const char *const rows[][2] = {
        {"{beyond_sources: 0}", "on 41 points"},
        {"{beyond_sources: 1.04}", "on 24 points"},
        {"{min: {x: 8 mm}, max: [9 mm]}", "on 5 points"},
        {"{plane: {axis: x, at: 8 mm}}", "on 1 point"},
        {"{mask: {file: mask.h5, dataset: m}}", "on 2 points"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        char *record = hb_format("reference: analytic, region: %s, " WITHIN("50 %%"), rows[i][0]);
        write_check(record);
        free(record);
        assert_int_equal(validate("case.yaml"), 0);
        assert_contains(results(), rows[i][1]);
    }
}

/* The exact solution has every symmetry, so only a fault of a check's own can show here. */
static void self_checks_hold_for_the_exact_solution(void **state)
{
    (void)state;
    write_text("case.yaml",
               "frequency: 500 kHz\n"
               "grid: {origin: [-3 mm, -2 mm, -1 mm], points: [7, 6, 5], spacing: [0.7 mm, 0.6 mm, "
               "0.5 mm]}\n"
               "materials: {water: {sound_speed: 1500, density: 1000}, bone: {sound_speed: 2800, "
               "density: 1850}}\n"
               "medium:\n"
               "  background: water\n"
               "  regions: [{type: sphere, center: [0.3 mm, 0.2 mm, 0.1 mm], radius: 0.77 mm, "
               "material: bone}]\n"
               "sources:\n"
               "  - {type: point, position: [-2.1 mm, 0.1 mm, 0.6 mm], volume_velocity: 1.0e-9}\n"
               "  - {type: plane_wave, direction: [1, 2, 3], amplitude: 100}\n"
               "checks:\n"
               "  - &exact {method: analytic, quantity: velocity, reference: permuted, " WITHIN(
                   "1e-7") "}\n"
                           "  - {<<: *exact, reference: {type: permuted, axes: [x, z, y]}}\n"
                           "  - {<<: *exact, reference: {type: mirrored, axes: [y]}}\n"
                           "  - {<<: *exact, reference: linearity}\n"
                           "  - {<<: *exact, reference: odd_even}\n"
                           "  - {<<: *exact, reference: {type: finer_grid, factor: 3}, region: "
                           "{beyond_sources: 0}}\n"
                           "  - {method: analytic, reference: {type: reciprocity, between: [[-3 "
                           "mm, -2 mm, -1 mm], "
                           "[1.2 mm, 1 mm, 1 mm]]}, " WITHIN("1e-7") "}\n");
    assert_int_equal(validate("case.yaml"), 0);
    assert_string_equal(json_string_value(check_member(0, 1, "name")),
                        "velocity l2 against permuted (2)");
}

static void power_balances_unless_the_box_holds_a_source(void **state)
{
    (void)state;
    /* The trapezoid rule's error on exp(-2 alpha x) is (2 alpha h)^2 / 12, or 4e-5. */
    write_check("method: analytic, set: {materials.water.absorption: 4 dB/cm}, "
                "reference: {type: power_balance, min: 2 mm, max: 9 mm}, " WITHIN("5e-5"));
    assert_int_equal(validate("case.yaml"), 0);
    write_check("method: analytic, "
                "reference: {type: power_balance, min: 0 mm, max: 9 mm}, " WITHIN("50 %"));
    assert_int_equal(validate("case.yaml"), 1);
}

static void bad_checks_are_refused_with_their_line(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"reference: analytic, metric: l2, limit: 1 %", "'reason' is missing"},
        {"reference: analytic, metric: l2, limit: 1 %, reason: ' '", "say why"},
        {"reference: analytic, metric: l2, reason: a test", "'limit' is missing"},
        {"reference: analytic, " WITHIN("-1"), "negative"},
        {"reference: analytik, " WITHIN("1 %"), "did you mean 'analytic'"},
        {"reference: born, " WITHIN("1 %"), "could never fail"},
        {"reference: variant, " WITHIN("1 %"), "could never fail"},
        {"reference: permuted, " WITHIN("1 %"), "in another order"},
        {"reference: values, " WITHIN("1 %"), "keys with values"},
        {"reference: convergence, " WITHIN("1 %"), "order"},
        {"reference: {type: reciprocity, between: [0, 1.1 mm]}, " WITHIN("1 %"), "not on the grid"},
        {"reference: {type: file, file: absent.h5}, " WITHIN("1 %"), "absent.h5"},
        {"region: {min: [1 m]}, " EXACT, "no point"},
        {"set: {solver.tolerence: 0.1}, " EXACT, "did you mean 'tolerance'"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        write_check(rows[i][0]);
        assert_int_equal(validate("case.yaml"), 2);
        assert_contains(results(), "case.yaml:7");
        assert_contains(results(), rows[i][1]);
    }
    write_case("case.yaml", "checks: []");
    assert_int_equal(validate("case.yaml"), 2);
    assert_contains(results(), "no checks");
}

static void an_unconverged_solve_fails_any_limit(void **state)
{
    (void)state;
    write_check("reference: analytic, " WITHIN("1e9"));
    assert_int_equal(validate("case.yaml", "--set", "solver.max_iterations=3"), 1);
    assert_contains(results(), "3 iterations");
}

static void folders_are_run_by_tier_and_past_broken_cases(void **state)
{
    (void)state;
    assert_int_equal(mkdir("cases", 0700), 0);
    assert_int_equal(validate("cases"), 2);
    write_case("cases/sound.yaml", "checks: [{" EXACT "}]");
    write_case("cases/strict.yml", "tier: full\nchecks: [{reference: analytic, " WITHIN("0") "}]");
    assert_int_equal(validate("cases"), 0);
    assert_int_equal(validate("cases", "--tier", "full"), 1);
    assert_int_equal(validate("cases/strict.yml"), 1);

    write_text("cases/broken.yaml", "grid: [\n");
    assert_int_equal(validate("cases"), 2);
    assert_below(json_number_value(check_member(1, 0, "value")), 0.005);
    assert_non_null(check_member(1, 0, "value"));
    assert_int_equal(validate("cases", "--fail-fast"), 2);
    assert_null(check_member(1, 0, "value"));
}

static void equal_requests_share_one_run(void **state)
{
    (void)state;
    hb_error error;
    hb_reader reader = {.error = &error};
    hb_document *document = NULL;
    write_case("case.yaml", "");
    assert_ok(hb_document_load("case.yaml", &document, &error), &error);
    hb_runs runs = {.arguments = &(hb_arguments){0}};
    const hb_origin origin = {.method = hb_method_at(0)};
    hb_run *found[3];
    for (int i = 0; i < 3; i++) {
        hb_edit(&reader, document, "solver.tolerance", i == 1 ? "0.02" : "0.01");
        assert_ok(hb_runs_request(&runs, document, &origin, &found[i], &error), &error);
    }
    assert_ptr_equal(found[0], found[2]);
    assert_ptr_not_equal(found[0], found[1]);
    hb_runs_release(&runs);
    hb_document_destroy(document);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_field_is_neither_rescaled_nor_turned),
        cmocka_unit_test(stated_values_and_peaks_are_judged),
        cmocka_unit_test(regions_choose_the_points),
        cmocka_unit_test(self_checks_hold_for_the_exact_solution),
        cmocka_unit_test(power_balances_unless_the_box_holds_a_source),
        cmocka_unit_test(bad_checks_are_refused_with_their_line),
        cmocka_unit_test(an_unconverged_solve_fails_any_limit),
        cmocka_unit_test(folders_are_run_by_tier_and_past_broken_cases),
        cmocka_unit_test_teardown(equal_requests_share_one_run, forget_results),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
