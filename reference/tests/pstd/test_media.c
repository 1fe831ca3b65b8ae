/* Bone in water, at 6 points per wavelength, against exact solutions. The limit of 1.5 % is the
 * project's requirement; what is left under it is the grid's picture of the interface. */
#include "trial.h"

static const hb_source PLANE_WAVE = {
    .type = HB_SOURCE_PLANE_WAVE, .amplitude = 1, .direction = {2, -1, 0.5}};

static void bone_disc_beside_a_point(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(60, 48, 0), WATER);
    add_ball(problem, 2 * WAVELENGTH, BONE);
    add_source(problem, (hb_source){.type = HB_SOURCE_POINT,
                                    .amplitude = 1e-3,
                                    .position = {-12.1 * MM, 1.3 * MM}});
    assert_below(against_exact(problem, 1.5 * WAVELENGTH).pressure, 0.015);
}

static void bone_disc_in_a_plane_wave(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(47, 48, 0), WATER);
    add_ball(problem, 2 * WAVELENGTH, BONE);
    add_source(problem, PLANE_WAVE);
    const errors error = against_exact(problem, 0);
    assert_below(error.pressure, 0.015);

    /* The tangential velocity jumps at the interface, and the points on it see a mean. */
    assert_below(error.velocity, 0.06);
}

static void bone_sphere_in_a_plane_wave(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(24, 23, 24), WATER);
    add_ball(problem, 1.2 * WAVELENGTH, BONE);
    add_source(problem, PLANE_WAVE);
    assert_below(against_exact(problem, 0).pressure, 0.015);
}

static hb_region slab(double from, double to)
{
    return (hb_region){.type = HB_REGION_BOX,
                       .min = {from, -INFINITY, -INFINITY},
                       .max = {to, INFINITY, INFINITY},
                       .material = BONE};
}

/* At 12 points per wavelength: the cavity between the two magnifies the interfaces' error. */
static void slab_and_half_space_in_1d(void **state)
{
    (void)state;
    hb_grid grid = centred_grid(100, 0, 0);
    grid.points[0] *= 2;
    grid.spacing[0] /= 2;
    hb_problem *problem = new_problem(grid, WATER);
    add_region(problem, slab(-3.3 * MM, 3.2 * MM));
    add_region(problem, slab(15.1 * MM, INFINITY));
    add_source(problem,
               (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1, .position = {-20.2 * MM}});
    assert_below(against_exact(problem, 1.5 * WAVELENGTH).pressure, 0.015);
}

/* A layer that is not matched where lossy bone runs into it shows as a change with its thickness.
 */
static void layer_is_matched_across_an_interface(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(40, 24, 0), WATER);
    add_region(problem, slab(-1.3 * MM, 5.2 * MM));
    add_source(problem,
               (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1, .position = {-5.2 * MM}});
    hb_pstd_options options = default_options();
    options.tolerance = 1e-4;
    field_set thin = stepped_fields(problem, &options, NULL);
    options.layer_points = 30;
    field_set thick = stepped_fields(problem, &options, NULL);
    assert_below(difference(&thin, &thick, NULL, 0).pressure, 5e-4);
    free_fields(&thin);
    free_fields(&thick);
    hb_problem_destroy(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bone_disc_beside_a_point), cmocka_unit_test(bone_disc_in_a_plane_wave),
        cmocka_unit_test(bone_sphere_in_a_plane_wave), cmocka_unit_test(slab_and_half_space_in_1d),
        cmocka_unit_test(layer_is_matched_across_an_interface)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
