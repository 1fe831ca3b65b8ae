#include "converge/study.h"
#include "program.h"

#include <math.h>
#include <stdlib.h>

#define converge(...) helmborn("converge", "slab.yaml", "--out", "report", "--json", __VA_ARGS__)

static int set_up(void **state)
{
    if (enter_scratch(state) != 0) {
        return 1;
    }
    setenv("HELMBORN_GNUPLOT", "./absent", 1); /* quicker, and the reports' tests draw */
    write_text("slab.yaml",
               "frequency: 500 kHz\n"
               "grid: {origin: [0], points: [49], spacing: 0.5 mm}\n"
               "materials: {bone: {sound_speed: 2800, density: 1850, absorption: 4 dB/cm}}\n"
               "medium:\n"
               "  background: {sound_speed: 1500, density: 1000}\n"
               "  regions: [{type: slab, axis: x, from: 12.1 mm, to: 18.3 mm, material: bone}]\n"
               "sources: [{type: point, position: [3.1 mm], volume_velocity: 0.04}]\n");
    return 0;
}

static void test_fit(void **state)
{
    (void)state;
    hb_study *study = calloc(1, sizeof *study);
    assert_non_null(study);
    hb_series *series = study->series;
    study->value_count = 4;
    study->fit = 3;
    for (size_t i = 0; i < 4; i++) {
        study->values[i].number = (double)i + 2;
        series->errors[i] = i ? 7 * pow((double)i + 2, -2.5) : 1e-9; /* the coarsest is left out */
    }
    assert_below(fabs(hb_fit_order(study, series).order - 2.5), 1e-12);
    for (size_t i = 0; i < 4; i++) {
        study->values[i].number = 1 / study->values[i].number;
    }
    assert_below(fabs(hb_fit_order(study, series).order - 2.5), 1e-12);
    series->errors[2] = NAN;
    assert_true(isnan(hb_fit_order(study, series).order));
    free(study);
}

static void test_resolution_against_the_exact_field(void **state)
{
    (void)state;
    assert_int_equal(converge("--variant", "medium.interfaces=staircase", "--variant",
                              "medium.interfaces=bandlimited"),
                     0);
    assert_contains(printed, "\"analytic\"");
    assert_below(fabs(printed_number("cases.0.tables.1.columns.0.values.0") - 4), 1e-9);
    assert_below(fabs(printed_number("cases.0.tables.1.columns.0.values.3") - 12), 1e-9);
    const double staircase = printed_number("cases.0.tables.0.columns.1.values.3");
    const double fine = printed_number("cases.0.tables.1.columns.1.values.3");
    assert_below(fine, staircase / 3);
    assert_below(fine, printed_number("cases.0.tables.1.columns.1.values.0") / 3);
    assert_int_equal(converge("--order", "1", "--limit", "2%"), 0);
    assert_int_equal(converge("--order", "9"), 1);
    assert_int_equal(converge("--limit", "1e-9"), 1);
}

static void test_time_step_is_of_second_order(void **state)
{
    (void)state;
    assert_int_equal(
        converge("--method", "pstd", "--key", "solver.pstd.steps_per_period", "--values",
                 "64,96,128,1024", "--reference", "finest", "--order", "0", "--set",
                 "solver={tolerance: 1e-5, precision: double, pstd: {keep_dispersion: true}}"),
        0);
    assert_below(fabs(printed_number("cases.0.checks.1.value") - 2), 0.15);
}

static void test_voxels_are_resampled_against_the_finest(void **state)
{
    (void)state;
    unsigned char mask[49] = {[25] = 1, 1, 1, 1, 1, 1};
    write_dataset("mask.h5", "bone", H5T_NATIVE_UCHAR, 1, (hsize_t[]){49}, mask);
    const char *region =
        "medium.regions=[{type: mask, file: mask.h5, dataset: bone, material: bone}]";
    assert_int_equal(converge("--set", region), 0);
    assert_contains(printed, "the finest run");
    assert_below(printed_number("cases.0.tables.0.columns.1.values.3"),
                 printed_number("cases.0.tables.0.columns.1.values.0"));
    assert_true(isnan(printed_number("cases.0.tables.0.columns.1.values.4")));
    assert_int_equal(converge("--set", region, "--key", "materials.bone.density", "--values",
                              "1200, 1.8 g/cm3", "--limit", "0.1%"),
                     0);
    assert_contains(printed, "a tight Born solve");
}

static void test_failures(void **state)
{
    (void)state;
    assert_int_equal(converge("--set", "solver.max_iterations=3"), 1);
    assert_below(fabs(printed_number("cases.0.checks.0.value") - 4), 1e-9);
    assert_int_equal(converge("--key", "solver.tolerence", "--values", "0.1,0.01"), 2);
    assert_contains(complaints, "did you mean 'tolerance'");
    assert_int_equal(converge("--key", "solver.tolerance"), 2);
    assert_int_equal(converge("--values", "6,6"), 2);
    assert_int_equal(converge("--values", "1,6"), 2);
    assert_int_equal(converge("--method", "bron"), 2);
    assert_int_equal(converge("--exclude", "100"), 2);
    assert_int_equal(converge("--set", "converge.ordre=2"), 2);
    assert_int_equal(converge("--dry-run"), 0);
    assert_true(printed_number("runs") == 4 && printed_number("memory_bytes") > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fit),
        cmocka_unit_test(test_resolution_against_the_exact_field),
        cmocka_unit_test(test_time_step_is_of_second_order),
        cmocka_unit_test(test_voxels_are_resampled_against_the_finest),
        cmocka_unit_test(test_failures),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
