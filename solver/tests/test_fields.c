/* The Born solver against closed forms, and its paths against each other. */
#include "fixtures.h"

#include <string.h>

static double complex wavenumber(const hb_material *material)
{
    const double k = OMEGA / material->sound_speed;
    return k * csqrt(1 - 2 * I * material->absorption / k);
}

/* The pressure at a distance from a point of unit volume velocity, and its radial derivative. */
static double complex free_field(int dimension, const hb_material *material, double r,
                                 double complex *slope)
{
    const double complex k = wavenumber(material);
    const double mass = OMEGA * material->density, kr = creal(k) * r;
    if (dimension == 2) {
        *slope = -mass * k * (j1(kr) - I * y1(kr)) / 4;
        return mass * (j0(kr) - I * y0(kr)) / 4;
    }
    const double complex p =
        mass * cexp(-I * k * r) * (dimension == 1 ? 0.5 / k : I / (4 * M_PI * r));
    *slope = -p * (I * k + (dimension == 1 ? 0 : 1 / r));
    return p;
}

static void check_point_source(hb_grid grid, hb_material material, hb_source source,
                               const hb_options *options)
{
    hb_problem *problem = make_problem(&grid, &material);
    add_source(problem, source);
    const size_t count = point_count(&grid);
    double complex *field = solve(problem, options), *exact = calloc(4 * count, sizeof *exact);
    const double complex strength = source.amplitude * cexp(I * source.phase);
    for (size_t point = 0; point < count; point++) {
        double at[3];
        position_of(&grid, point, at);
        for (int a = 0; a < 3; a++) {
            at[a] -= source.position[a];
        }
        const double r = hypot(hypot(at[0], at[1]), at[2]);
        double complex slope;
        exact[point] = strength * free_field(grid.dimension, &material, r, &slope);
        for (size_t a = 0; a < 3; a++) {
            exact[(a + 1) * count + point] =
                strength * slope * at[a] / (r * -I * OMEGA * material.density);
        }
        for (size_t part = 0; part < 4 && r < 1.5 * WAVELENGTH; part++) {
            exact[part * count + point] = field[part * count + point] = 0;
        }
    }
    assert_below(relative_error(exact, field, count), 0.005);
    assert_below(relative_error(exact + count, field + count, 3 * count), 0.005);
    free(field);
    free(exact);
    hb_problem_destroy(problem);
}

static void point_source_in_each_dimension(void **state)
{
    (void)state;
    const hb_material lossy = {1500, 1000, 30};
    hb_source source = point_source(0.0123, 0, 0);
    source.phase = 1;
    check_point_source(cube(1, 201), water, source, NULL);
    check_point_source(cube(1, 200), lossy, source, NULL);
    check_point_source(cube(2, 70), water, point_source(0.0123, 0.0201, 0), NULL);
    hb_grid uneven = cube(3, 25);
    uneven.points[1] = 28;
    uneven.spacing[1] *= 0.9;
    uneven.spacing[2] *= 1.2;
    check_point_source(uneven, lossy, point_source(0.0041, 0.0063, 0.0077), NULL);
}

static void source_on_or_past_the_edge_of_a_long_grid(void **state)
{
    (void)state;
    hb_grid strip = cube(2, 20);
    strip.points[0] = 240;
    check_point_source(strip, water, point_source(0, 0, 0), NULL);
    check_point_source(strip, water, point_source(0.01, -0.0071, 0), NULL);
}

static void amplitude_of_any_size(void **state)
{
    (void)state;
    hb_source source = point_source(0.0123, 0, 0);
    source.amplitude = 1e-60;
    check_point_source(cube(1, 100), water, source, NULL);
    source.amplitude = 1e60;
    check_point_source(cube(1, 100), water, source, NULL);
}

static void check_slab(hb_material plate, double from, double width)
{
    const hb_grid grid = cube(1, 100);

    hb_problem *problem = make_problem(&grid, &water);
    add_region(problem, slab(0, from, from + width, plate));
    add_source(problem, (hb_source){.size = sizeof(hb_source),
                                    .type = HB_SOURCE_PLANE_WAVE,
                                    .amplitude = 2,
                                    .direction = {3}});
    double complex *field = solve(problem, NULL);
    const double complex k = wavenumber(&water), q = wavenumber(&plate);
    const double complex z = plate.density * k / (water.density * q);
    const double complex transmitted =
        2 / (ccos(q * width) + I * (z + 1 / z) * csin(q * width) / 2);
    const double complex exact = transmitted * cexp(-I * k * (90 * grid.spacing[0] - width));
    assert_below(cabs(field[90] / exact - 1), 0.01);
    assert_below(cabs(field[190] * water.density * water.sound_speed / exact - 1), 0.01);
    free(field);
    hb_problem_destroy(problem);
}

/* Filtering alone leaves 2 to 4 % in bone, so this holds the correction in subgrid.c to account. */
static void plane_wave_through_an_off_grid_slab(void **state)
{
    (void)state;
    for (int step = 0; step < 5; step++) {
        check_slab(bone, 0.015 + 0.00011 * step, 0.0065 - 0.00117 * step);
        check_slab((hb_material){3300, 1400, 20}, 0.015 + 0.00011 * step, 0.0065 - 0.00117 * step);
    }
}

static hb_problem *bone_disc(void)
{
    const hb_grid grid = cube(2, 51);
    hb_problem *problem = make_problem(&grid, &water);
    add_region(problem, sphere(0.014, 0.012, 0, 0.006, bone));
    add_source(problem, point_source(0.0031, 0.0102, 0));
    return problem;
}

static void tolerance_bounds_the_error_left(void **state)
{
    (void)state;
    hb_problem *problem = bone_disc();
    hb_options options = default_options();
    options.precision = HB_DOUBLE;
    options.tolerance = 1e-10;
    double complex *converged = solve(problem, &options);
    for (int digits = 2; digits <= 8; digits++) {
        options.tolerance = pow(10, -digits);
        options.precision = digits > 5 ? HB_DOUBLE : HB_SINGLE;
        double complex *field = solve(problem, &options);
        const double error =
            relative_error(converged, field, point_count(hb_problem_grid(problem)));
        assert_below(error, options.tolerance);
        assert_below(options.tolerance, 30 * error); /* nor is it wastefully cautious */
        free(field);
    }
    free(converged);
    hb_problem_destroy(problem);
}

static void other_paths_reach_the_same_field(void **state)
{
    (void)state;
    hb_problem *problem = bone_disc();
    const size_t count = point_count(hb_problem_grid(problem));
    hb_options plain = default_options();
    plain.tolerance = 1e-4;
    plain.derivatives = HB_DERIVATIVES_SPECTRAL;
    plain.threads = 1;
    hb_options others[4] = {plain, plain, plain, plain};
    others[0].derivatives = HB_DERIVATIVES_STENCIL;
    others[1].threads = 2;
    others[2].shifts = HB_SHIFTS_MEDIAN;
    others[2].relaxation = 0.9;
    others[2].stopping = HB_STOP_UPDATE;
    others[2].tolerance = 1e-5;
    others[3].layer_points = 60;
    const double limits[4] = {0.003, 1e-5, 0.001, 0.002};
    double complex *reference = solve(problem, &plain);
    for (int path = 0; path < 4; path++) {
        double complex *field = solve(problem, &others[path]);
        assert_below(relative_error(reference, field, count), limits[path]);
        free(field);
    }
    free(reference);
    hb_problem_destroy(problem);
}

static void reduced_domain_along_each_axis(void **state)
{
    (void)state;
    for (int axis = 0; axis < 3; axis++) {
        hb_grid grid = cube(3, 13);
        grid.points[axis] = 44;
        hb_source source = point_source(0.0031, 0.0027, 0.0035);
        source.position[axis] = 0.0108;
        hb_options options = default_options();
        options.domain = HB_DOMAIN_REDUCED;
        options.layer_wavelengths = 2; /* enough in so lossy a medium, and much quicker */
        check_point_source(grid, (hb_material){1500, 1000, 150}, source, &options);
    }
}

/* With no layer the box is the grid itself, so these sizes reach the stencil and the transposes. */
static void odd_and_tiny_periodic_boxes(void **state)
{
    (void)state;
    const hb_material lossy = {1500, 1000, 300};
    const size_t shapes[][3] = {{13, 5, 19}, {3, 18, 7}, {1, 9, 2}};
    for (size_t shape = 0; shape < 3; shape++) {
        hb_grid grid = cube(3, 1);
        memcpy(grid.points, shapes[shape], sizeof grid.points);
        const size_t count = point_count(&grid);
        double complex *term = calloc(2 * count, sizeof *term), *exact = term + count;
        double q[3], squared = 0;
        for (int a = 0; a < 3; a++) {
            q[a] = grid.points[a] > 4 ? 2 * M_PI / ((double)grid.points[a] * grid.spacing[a]) : 0;
            squared += q[a] * q[a];
        }
        const double complex k = wavenumber(&lossy);
        for (size_t point = 0; point < count; point++) {
            double at[3];
            position_of(&grid, point, at);
            term[point] = cexp(I * (q[0] * at[0] - q[1] * at[1] + q[2] * at[2]));
            exact[point] = I * k * k / OMEGA * term[point] / (squared - k * k);
        }
        hb_problem *problem = make_problem(&grid, &lossy);
        add_source(problem, (hb_source){.size = sizeof(hb_source),
                                        .type = HB_SOURCE_MAPS,
                                        .amplitude = 1,
                                        .pressure_map = (const double *)term});
        for (int path = 0; path < 4; path++) {
            hb_options options = default_options();
            options.layer_points = 0;
            options.precision = path % 2 ? HB_DOUBLE : HB_SINGLE;
            options.derivatives = path / 2 ? HB_DERIVATIVES_STENCIL : HB_DERIVATIVES_SPECTRAL;
            double complex *field = solve(problem, &options);
            assert_below(relative_error(exact, field, count), options.tolerance);
            free(field);
        }
        hb_problem_destroy(problem);
        free(term);
    }
}

/* With no layer the box is periodic, and one Fourier mode of the source drives the same mode. */
static void maps_drive_a_periodic_box(void **state)
{
    (void)state;
    const hb_grid grid = cube(1, 15);
    const hb_material lossy = {1500, 1000, 200};
    const double h = grid.spacing[0], q = 2 * M_PI * 3 / (15 * h);
    const double complex k = wavenumber(&lossy), kappa = k * k / (OMEGA * OMEGA * lossy.density);
    double complex pressure_term[15], velocity_term[15], exact[15];
    for (int n = 0; n < 15; n++) {
        pressure_term[n] = 1e6 * cexp(I * q * h * n);
        velocity_term[n] = cexp(I * q * h * (n + 0.5));
        exact[n] =
            I * lossy.density * (OMEGA * kappa * 1e6 - q) / (q * q - k * k) * cexp(I * q * h * n);
    }
    hb_problem *problem = make_problem(&grid, &lossy);
    add_source(problem, (hb_source){.size = sizeof(hb_source),
                                    .type = HB_SOURCE_MAPS,
                                    .amplitude = 1,
                                    .pressure_map = (const double *)pressure_term,
                                    .velocity_map = {(const double *)velocity_term}});
    hb_options options = default_options();
    options.layer_points = 0;
    options.precision = HB_DOUBLE;
    options.tolerance = 1e-11;
    double complex *field = solve(problem, &options);
    assert_below(relative_error(exact, field, 15), 1e-11);
    free(field);
    hb_problem_destroy(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(point_source_in_each_dimension),
        cmocka_unit_test(source_on_or_past_the_edge_of_a_long_grid),
        cmocka_unit_test(amplitude_of_any_size),
        cmocka_unit_test(plane_wave_through_an_off_grid_slab),
        cmocka_unit_test(tolerance_bounds_the_error_left),
        cmocka_unit_test(other_paths_reach_the_same_field),
        cmocka_unit_test(reduced_domain_along_each_axis),
        cmocka_unit_test(odd_and_tiny_periodic_boxes),
        cmocka_unit_test(maps_drive_a_periodic_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
