#include "harness.h"

#include <unistd.h>

#define EXACT "name: 'a: \"b\"', reference: analytic, "

static void drift_fails_while_the_limit_holds(void **state)
{
    (void)state;
    write_check(EXACT WITHIN("5 %"));
    assert_int_equal(validate("case.yaml"), 0);
    assert_int_not_equal(access("case.baseline", F_OK), 0);
    assert_int_equal(validate("case.yaml", "--update-baselines"), 0);
    assert_int_equal(validate("case.yaml"), 0);

    write_check("set: {solver.precision: double}, " EXACT WITHIN("5 %"));
    assert_int_equal(validate("case.yaml"), 0);

    /* The error is the same, so only the probes can see this. */
    write_check("set: {sources.0.volume_velocity: 1.01e-3}, " EXACT WITHIN("5 %"));
    assert_int_equal(validate("case.yaml"), 1);
    assert_int_equal(validate("case.yaml", "--no-baselines"), 0);
    assert_int_equal(validate("case.yaml", "--update-baselines"), 0);
    assert_int_equal(validate("case.yaml"), 0);
}

static void a_failing_or_changed_run_is_never_stored(void **state)
{
    (void)state;
    remove("case.baseline");
    write_check(EXACT WITHIN("1e-12"));
    assert_int_equal(validate("case.yaml", "--update-baselines"), 1);
    write_check(EXACT WITHIN("5 %"));
    assert_int_equal(validate("case.yaml", "--update-baselines", "--set", "frequency=4e5"), 2);
    assert_int_not_equal(access("case.baseline", F_OK), 0);
}

static void a_lost_value_or_a_damaged_file_fails(void **state)
{
    (void)state;
    write_check(EXACT WITHIN("5 %"));
    write_text("case.baseline", "removed check: {value: 0.01, margin: 1}\n");
    assert_int_equal(validate("case.yaml"), 1);
    write_text("case.baseline", "probe 1, real: {value: 0.01}\n");
    assert_int_equal(validate("case.yaml"), 2);
    assert_contains(results(), "case.baseline:1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(drift_fails_while_the_limit_holds),
        cmocka_unit_test(a_failing_or_changed_run_is_never_stored),
        cmocka_unit_test_teardown(a_lost_value_or_a_damaged_file_fails, forget_results),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
