#include "scene.h"

static const hb_manufactured_options bump = {sizeof bump, 0.5, 0.8, 40};

static hb_problem *empty_problem(int dimension)
{
    const hb_grid grid = {dimension, {21, 17, 19}, {-MM, 2 * MM, 0}, {MM, 1.2 * MM, 0.9 * MM}};
    hb_problem *problem;
    assert_int_equal(hb_problem_create(&grid, FREQUENCY, &lossy_water, &problem, NULL), HB_OK);
    return problem;
}

static double complex map_value(const double *map, size_t index)
{
    return map[2 * index] + I * map[2 * index + 1];
}

/* The sources must be what the exact field leaves over in the two equations. */
static void check_equations(const scene *setting, const size_t point[3])
{
    const hb_grid *grid = hb_problem_grid(setting->problem);
    const hb_source *source = hb_problem_source(setting->problem, 0);
    const double step = 1e-5 * MM;
    double position[3] = {0};
    size_t index = 0;
    for (int a = 0; a < 3 && a < grid->dimension; a++) {
        position[a] = grid->origin[a] + grid->spacing[a] * (double)point[a];
        index = index * grid->points[a] + point[a];
    }
    double complex divergence = 0;
    for (int a = 0; a < 3 && a < grid->dimension; a++) {
        const double *axis = AT(a == 0, a == 1, a == 2);
        divergence += (sample_along(setting, position, axis, step).velocity[a] -
                       sample_along(setting, position, axis, -step).velocity[a]) /
                      (2 * step);
        double half[3] = {position[0], position[1], position[2]};
        half[a] += grid->spacing[a] / 2;
        const double complex gradient = (sample_along(setting, half, axis, step).pressure -
                                         sample_along(setting, half, axis, -step).pressure) /
                                        (2 * step);
        assert_below(mismatch(I * OMEGA * sample_at(setting, half).velocity[a] +
                                  gradient / hb_problem_material_at(setting->problem, half).density,
                              map_value(source->velocity_map[a], index)),
                     1e-7);
    }
    const hb_material material = hb_problem_material_at(setting->problem, position);
    assert_below(1.1 * water.sound_speed, material.sound_speed);
    assert_below(mismatch(I * OMEGA * sample_at(setting, position).pressure +
                              material.density * cpow(OMEGA / wavenumber(material), 2) * divergence,
                          map_value(source->pressure_map, index)),
                 1e-7);
}

static void the_field_solves_its_problem_and_vanishes_at_the_edge(void **state)
{
    (void)state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        scene setting = {.dimension = dimension, .problem = empty_problem(dimension)};
        hb_manufactured *storage;
        assert_int_equal(hb_manufactured_add(setting.problem, &bump, &storage, NULL), HB_OK);
        assert_int_equal(hb_analytic_create(setting.problem, NULL, &setting.solution, NULL), HB_OK);
        check_equations(&setting, (const size_t[]){10, 8, 9});
        check_equations(&setting, (const size_t[]){11, 7, 10});
        assert_below(mismatch(sample_at(&setting, AT(9 * MM, 11.6 * MM, 8.1 * MM)).pressure, 1),
                     1e-13);
        assert_below(cabs(sample_at(&setting, AT(-MM, 11.6 * MM, 8.1 * MM)).pressure), 1e-15);
        close_scene(&setting);
        hb_manufactured_destroy(storage);
    }
}

static void bad_parameters_and_additions_are_refused(void **state)
{
    (void)state;
    hb_problem *problem = empty_problem(1);
    hb_manufactured *storage, *second;
    const hb_manufactured_options bad[] = {
        {sizeof bump, -1, 0, 0}, {sizeof bump, 0, NAN, 0}, {sizeof bump, 0, 0, -1}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_int_equal(hb_manufactured_add(problem, &bad[i], &storage, NULL), HB_INVALID);
    }
    assert_int_equal(hb_manufactured_add(problem, &bump, &storage, NULL), HB_OK);
    assert_int_equal(hb_manufactured_add(problem, &bump, &second, NULL), HB_INVALID);

    const hb_source stranger = point_source(AT(0));
    hb_analytic *solution;
    assert_int_equal(hb_problem_add_source(problem, &stranger, NULL), HB_OK);
    assert_int_equal(hb_analytic_create(problem, NULL, &solution, NULL), HB_UNSUPPORTED);
    hb_problem_destroy(problem);
    hb_manufactured_destroy(storage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_field_solves_its_problem_and_vanishes_at_the_edge),
        cmocka_unit_test(bad_parameters_and_additions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
