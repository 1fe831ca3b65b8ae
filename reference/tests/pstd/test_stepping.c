/* The time step, the stopping rule and the options. */
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static hb_problem *disc_of(hb_material material)
{
    hb_problem *problem = new_problem(centred_grid(24, 23, 0), WATER);
    add_ball(problem, WAVELENGTH, material);
    add_source(
        problem,
        (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1e-3, .position = {-4.4 * MM, 1.3 * MM}});
    return problem;
}

static int make_bone_disc(void **state)
{
    *state = disc_of(BONE);
    return 0;
}

static int destroy_problem(void **state)
{
    hb_problem_destroy(*state);
    return 0;
}

static double pressure_difference(const hb_problem *problem, const hb_pstd_options *options,
                                  const field_set *wanted)
{
    field_set found = stepped_fields(problem, options, NULL);
    const double error = difference(&found, wanted, NULL, 0).pressure;
    free_fields(&found);
    return error;
}

static void step_leaves_no_error_or_one_of_second_order(void **state)
{
    hb_pstd_options options = default_options();
    options.tolerance = 1e-5;
    field_set compensated = stepped_fields(*state, &options, NULL);
    options.steps_per_period = 41;
    assert_below(pressure_difference(*state, &options, &compensated), 2 * options.tolerance);

    options.keep_dispersion = 1;
    const double coarse = pressure_difference(*state, &options, &compensated);
    options.steps_per_period = 82;
    const double fine = pressure_difference(*state, &options, &compensated);
    assert_below(fabs(log2(coarse / fine) - 2), 0.05);
    free_fields(&compensated);
}

static void check_tolerances(hb_problem *problem)
{
    hb_pstd_options options = default_options();
    options.precision = HB_DOUBLE;
    options.tolerance = 1e-6;
    field_set steady = stepped_fields(problem, &options, NULL);
    options.precision = HB_SINGLE;
    for (int digits = 2; digits <= 4; digits++) {
        options.tolerance = pow(10, -digits);
        assert_below(pressure_difference(problem, &options, &steady), options.tolerance);
    }
    free_fields(&steady);
}

static void tolerance_bounds_the_error(void **state)
{
    check_tolerances(*state);

    /* Ten wavelengths of water between steel walls, which ring for hundreds of periods. */
    hb_problem *cavity = new_problem(centred_grid(80, 0, 0), (hb_material){5900, 7800, 0});
    add_ball(cavity, 5 * WAVELENGTH, WATER);
    add_source(cavity, (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1, .position = {6 * MM}});
    check_tolerances(cavity);
    hb_problem_destroy(cavity);
}

/* A step a little longer than the chosen one must be past the limit, and is refused. */
static void check_chosen_step(hb_material material, hb_interfaces interfaces)
{
    hb_problem *problem = disc_of(material);
    hb_problem_set_interfaces(problem, interfaces);
    hb_pstd_options options = default_options();
    options.max_periods = 12;
    options.tolerance = 1e-12;
    hb_pstd_outcome outcome = {.size = sizeof outcome};
    field_set set = new_fields(problem);
    hb_error error;
    assert_int_equal(hb_pstd_solve(problem, &options, &set.fields, &outcome, &error),
                     HB_NOT_CONVERGED);
    assert_non_null(strstr(error.message, "not steady after 12 periods"));
    assert_int_equal(outcome.steps, 12 * outcome.steps_per_period);
    assert_below(outcome.changes[11], outcome.changes[1]);
    assert_true(cabs(set.values[0][0]) > 0);
    free(outcome.changes);

    options.steps_per_period = (size_t)(0.98 * (double)(outcome.steps_per_period - 1));
    assert_int_equal(hb_pstd_solve(problem, &options, &set.fields, NULL, &error), HB_INVALID);
    assert_non_null(strstr(error.message, "unstable"));
    free_fields(&set);
    hb_problem_destroy(problem);
}

static void chosen_step_is_stable_at_any_contrast(void **state)
{
    (void)state;
    const hb_material materials[] = {AIR, {5900, 7800, 0}, {1500, 50000, 0}, {1500, 1000, 3000}};
    for (size_t n = 0; n < sizeof materials / sizeof *materials; n++) {
        check_chosen_step(materials[n], HB_INTERFACES_BANDLIMITED);
        check_chosen_step(materials[n], HB_INTERFACES_STAIRCASE);
    }
}

/* The loss rings negative inside the core, whose own modes cannot leave it. */
static void gain_beside_an_interface_is_stable(void **state)
{
    (void)state;
    hb_problem *problem = disc_of((hb_material){1000, 1000, 400});
    add_ball(problem, 2 * MM, (hb_material){3000, 2000, 0});
    check_tolerances(problem);
    hb_problem_destroy(problem);
}

/* Between nearly rigid walls, the modes that the ramp excites would ring for thousands of periods.
 */
static void trapped_ringing_dies_away(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(30, 0, 0), (hb_material){1500, 1e7, 0});
    hb_problem_set_interfaces(problem, HB_INTERFACES_STAIRCASE);
    add_ball(problem, 0.35 * WAVELENGTH, WATER);
    add_source(problem,
               (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1, .position = {0.25 * MM}});
    hb_pstd_options options = default_options();
    options.max_periods = 400;
    field_set set = stepped_fields(problem, &options, NULL);
    free_fields(&set);
    hb_problem_destroy(problem);
}

/* In water the limit is sin(pi / steps) = 1 / (3 sqrt 2), at 13.2 steps. */
static void preview_matches_the_solve(void **state)
{
    (void)state;
    hb_problem *problem = disc_of(WATER);
    hb_pstd_info info = {.size = sizeof info};
    assert_int_equal(hb_pstd_preview(problem, NULL, &info, NULL), HB_OK);
    assert_int_equal(info.steps_per_period, 14);
    assert_below(fabs(info.time_step * FREQUENCY * 14 - 1), 1e-12);
    assert_int_equal(info.padded_points[1], 48);
    assert_int_equal(info.padded_points[2], 1);
    assert_in_range(info.memory_bytes / (info.padded_points[0] * 48), 56, 64);

    hb_pstd_outcome outcome = {.size = sizeof outcome};
    field_set set = stepped_fields(problem, NULL, &outcome);
    assert_int_equal(outcome.steps_per_period, 14);
    assert_below(outcome.error_estimate, 1e-3);
    free(outcome.changes);
    free_fields(&set);
    hb_problem_destroy(problem);
}

static void threads_and_storage_change_nothing(void **state)
{
    hb_pstd_options options = default_options();
    options.threads = 1;
    field_set one = stepped_fields(*state, &options, NULL);
    options.threads = 2;
    float complex pressure[24 * 23];
    const hb_fields fields = {sizeof fields, HB_SINGLE, pressure, {NULL}};
    assert_int_equal(hb_pstd_solve(*state, &options, &fields, NULL, NULL), HB_OK);
    for (size_t index = 0; index < one.count; index++) {
        assert_below(cabs(pressure[index] / one.values[0][index] - 1), 1e-6);
    }
    free_fields(&one);
}

static int cancel_in_second_period(const hb_progress *progress, void *calls)
{
    ++*(int *)calls;
    return progress->iteration == 2;
}

static void progress_can_cancel(void **state)
{
    int calls = 0;
    hb_pstd_options options = default_options();
    options.progress = cancel_in_second_period;
    options.progress_context = &calls;
    const hb_fields nothing = {.size = sizeof nothing};
    assert_int_equal(hb_pstd_solve(*state, &options, &nothing, NULL, NULL), HB_CANCELLED);
    assert_int_equal(calls, 2);
}

static void wisdom_is_kept(void **state)
{
    char directory[] = "wisdom-XXXXXX", path[64];
    assert_non_null(mkdtemp(directory));
    hb_pstd_options options = default_options();
    options.wisdom_directory = directory;
    options.layer_points = 19; /* for a size that no other test has measured */
    field_set set = stepped_fields(*state, &options, NULL);
    free_fields(&set);
    snprintf(path, sizeof path, "%s/pstd-single.wisdom", directory);
    assert_int_equal(remove(path), 0);
    assert_int_equal(rmdir(directory), 0);
}

static void expect_refusal(const hb_problem *problem, hb_pstd_options options, hb_status status,
                           const char *cause)
{
    const hb_fields nothing = {.size = sizeof nothing};
    hb_error error;
    assert_int_equal(hb_pstd_solve(problem, &options, &nothing, NULL, &error), status);
    assert_non_null(strstr(error.message, cause));
}

static void bad_input_is_refused(void **state)
{
    hb_pstd_options options = default_options();
    options.tolerance = NAN;
    expect_refusal(*state, options, HB_INVALID, "tolerance");
    options.tolerance = 1e-9;
    expect_refusal(*state, options, HB_NOT_CONVERGED, "rounding in single precision");
    options = default_options();
    options.steps_per_period = 2;
    expect_refusal(*state, options, HB_INVALID, "at least 4 steps");
    options = default_options();
    options.layer_points = SIZE_MAX;
    expect_refusal(*state, options, HB_NO_MEMORY, "too many");

    hb_problem *silent = new_problem(centred_grid(9, 0, 0), WATER);
    expect_refusal(silent, default_options(), HB_INVALID, "no source");
    hb_problem_destroy(silent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(step_leaves_no_error_or_one_of_second_order),
        cmocka_unit_test(tolerance_bounds_the_error),
        cmocka_unit_test(chosen_step_is_stable_at_any_contrast),
        cmocka_unit_test(gain_beside_an_interface_is_stable),
        cmocka_unit_test(trapped_ringing_dies_away),
        cmocka_unit_test(preview_matches_the_solve),
        cmocka_unit_test(threads_and_storage_change_nothing),
        cmocka_unit_test(progress_can_cancel),
        cmocka_unit_test(wisdom_is_kept),
        cmocka_unit_test(bad_input_is_refused)};
    return cmocka_run_group_tests(tests, make_bone_disc, destroy_problem);
}
