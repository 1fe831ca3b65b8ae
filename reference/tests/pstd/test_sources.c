/* Every kind of source in a uniform medium. The limits allow for the default tolerance, 1e-3, and
 * as much again for the ripple that a source which is not band-limited leaves on the grid. */
#include "trial.h"

static const hb_material LOSSY = {1500, 1000, 100};

static double complex lossy_wavenumber(void)
{
    return OMEGA / 1500 * csqrt(1 - 2 * I * LOSSY.absorption * 1500 / OMEGA);
}

static void check_point(hb_grid grid, hb_material material, double x, double y)
{
    hb_problem *problem = new_problem(grid, material);
    add_source(problem, (hb_source){.type = HB_SOURCE_POINT,
                                    .amplitude = 1e-6,
                                    .phase = 0.7,
                                    .position = {x, y, 0.1 * MM}});
    const errors error = against_exact(problem, 1.5 * WAVELENGTH);
    assert_below(error.pressure, 2e-3);
    assert_below(error.velocity, 5e-3);
}

static void point_in_each_dimension(void **state)
{
    (void)state;
    check_point(centred_grid(81, 0, 0), WATER, 0.37 * MM, 0);
    check_point(centred_grid(40, 39, 0), WATER, 0.37 * MM, -0.1 * MM);
    check_point(centred_grid(40, 39, 0), LOSSY, 0.37 * MM, -0.1 * MM);
    check_point(centred_grid(24, 15, 16), LOSSY, -3.37 * MM, -0.1 * MM);
}

static void point_on_and_past_the_edge(void **state)
{
    (void)state;
    check_point(centred_grid(31, 31, 0), WATER, -7.5 * MM, 7.5 * MM);
    check_point(centred_grid(31, 31, 0), WATER, 1.2 * MM, -19.3 * MM);
    check_point(centred_grid(31, 0, 0), WATER, 90.1 * MM, 0);
}

static void spacing_differs_by_axis(void **state)
{
    (void)state;
    hb_grid grid = centred_grid(36, 64, 0);
    grid.spacing[1] *= 0.55;
    check_point(grid, WATER, 0.37 * MM, -9.1 * MM);
}

/* The wave meets the layer at up to 89 degrees from its normal. */
static void layer_holds_at_grazing_incidence(void **state)
{
    (void)state;
    check_point(centred_grid(260, 5, 0), WATER, -64.1 * MM, 0.9 * MM);
}

/* The grid lies in front of the surface, whose own neighbourhood no grid resolves. */
static void check_surface(hb_grid grid, hb_source source)
{
    hb_problem *problem = new_problem(grid, LOSSY);
    source.amplitude = 0.04;
    source.phase = -1.1;
    add_source(problem, source);
    const errors error = against_exact(problem, 0);
    assert_below(error.pressure, 2e-3);
    assert_below(error.velocity, 5e-3);
}

static void strip_and_arc(void **state)
{
    (void)state;
    hb_source source = {.type = HB_SOURCE_PISTON,
                        .position = {-15.2 * MM, -3.1 * MM},
                        .direction = {3, 1},
                        .diameter = 17.3 * MM};
    check_surface(centred_grid(30, 31, 0), source);
    source.type = HB_SOURCE_BOWL;
    source.position[0] = -18.2 * MM;
    source.focus[1] = 2 * MM;
    check_surface(centred_grid(30, 31, 0), source);
}

static void piston_and_bowl(void **state)
{
    (void)state;
    hb_source source = {.type = HB_SOURCE_PISTON,
                        .position = {0.3 * MM, -0.4 * MM, -6.7 * MM},
                        .direction = {-1, 1, 6},
                        .diameter = 6.3 * MM};
    check_surface(centred_grid(9, 10, 7), source);
    source.type = HB_SOURCE_BOWL;
    source.focus[0] = 1 * MM;
    check_surface(centred_grid(9, 10, 7), source);
}

/* p = rho w (2v) exp(-ik|x|) / 2k, with the complex k: the loss must be right to all orders. */
static void piston_in_1d_has_the_complex_wavenumber(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(61, 0, 0), LOSSY);
    add_source(problem, (hb_source){.type = HB_SOURCE_PISTON,
                                    .amplitude = 0.04,
                                    .position = {-25.2 * MM},
                                    .direction = {1},
                                    .diameter = 1});
    field_set found = stepped_fields(problem, NULL, NULL), wanted = new_fields(problem);
    const double complex k = lossy_wavenumber();
    for (size_t index = 0; index < wanted.count; index++) {
        double position[3];
        position_of(&wanted.grid, index, position);
        wanted.values[1][index] = 0.04 * cexp(-I * k * (position[0] + 25.2 * MM));
        wanted.values[0][index] = 1000 * OMEGA / k * wanted.values[1][index];
    }
    const errors error = difference(&found, &wanted, NULL, 0);
    assert_below(error.pressure, 1e-3);
    assert_below(error.velocity, 1e-3);
    free_fields(&found);
    free_fields(&wanted);
    hb_problem_destroy(problem);
}

static void plane_waves_add_to_other_sources(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(30, 33, 0), LOSSY);
    add_source(problem,
               (hb_source){.type = HB_SOURCE_POINT, .amplitude = 1e-8, .position = {0.2 * MM}});
    add_source(problem,
               (hb_source){.type = HB_SOURCE_PLANE_WAVE, .amplitude = 2, .direction = {1, -2}});
    add_source(problem,
               (hb_source){
                   .type = HB_SOURCE_PLANE_WAVE, .amplitude = 1, .phase = 2, .direction = {-1, 0}});
    const errors error = against_exact(problem, 1.5 * WAVELENGTH);
    assert_below(error.pressure, 2e-3);
    assert_below(error.velocity, 5e-3);
}

static double bell(double x, double y)
{
    return exp(-(x * x + y * y) / pow(2 * MM, 2));
}

/* The terms that make p = 1e6 bell and u = (0, bell) a solution. */
static void maps_drive_a_chosen_field(void **state)
{
    (void)state;
    hb_problem *problem = new_problem(centred_grid(40, 41, 0), LOSSY);
    field_set maps = new_fields(problem), wanted = new_fields(problem);
    const double complex stiffness = 1000 * cpow(OMEGA / lossy_wavenumber(), 2);
    const double slope = -2 / pow(2 * MM, 2), half = wanted.grid.spacing[0] / 2;
    for (size_t index = 0; index < wanted.count; index++) {
        double position[3];
        position_of(&wanted.grid, index, position);
        const double x = position[0], y = position[1];
        maps.values[0][index] = (I * OMEGA * 1e6 + stiffness * slope * y) * bell(x, y);
        maps.values[1][index] = 1e3 * slope * (x + half) * bell(x + half, y);
        maps.values[2][index] = (I * OMEGA + 1e3 * slope * (y + half)) * bell(x, y + half);
        wanted.values[0][index] = 2 * I * 1e6 * bell(x, y);
        wanted.values[2][index] = 2 * I * bell(x, y);
    }
    add_source(problem,
               (hb_source){.type = HB_SOURCE_MAPS,
                           .amplitude = 2,
                           .phase = M_PI / 2,
                           .pressure_map = maps.fields.pressure,
                           .velocity_map = {maps.fields.velocity[0], maps.fields.velocity[1]}});
    hb_pstd_options options = default_options();
    options.precision = HB_DOUBLE;
    options.tolerance = 1e-7;
    field_set found = stepped_fields(problem, &options, NULL);
    const errors error = difference(&found, &wanted, NULL, 0);
    assert_below(error.pressure, 1e-7);
    assert_below(error.velocity, 1e-6);
    free_fields(&found);
    free_fields(&wanted);
    hb_problem_destroy(problem);
    free_fields(&maps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(point_in_each_dimension),
                                       cmocka_unit_test(point_on_and_past_the_edge),
                                       cmocka_unit_test(spacing_differs_by_axis),
                                       cmocka_unit_test(layer_holds_at_grazing_incidence),
                                       cmocka_unit_test(strip_and_arc),
                                       cmocka_unit_test(piston_and_bowl),
                                       cmocka_unit_test(piston_in_1d_has_the_complex_wavenumber),
                                       cmocka_unit_test(plane_waves_add_to_other_sources),
                                       cmocka_unit_test(maps_drive_a_chosen_field)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
