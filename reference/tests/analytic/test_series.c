#include "scene.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_legendre.h>

static const double center[3] = {MM, -2 * MM, 0}, radii[] = {8 * MM, 6.5 * MM, 4 * MM};
static const double headings[][3] = {{1, 0, 0}, {-0.6, 0.8, 0}, {0.28, -0.96, 0}, {0, 0.6, 0.8}};
static const hb_material fast = {2250, 1500, 0}, gas = {345, 1.24, 0};

static scene shells(int dimension, hb_source source)
{
    return (scene){dimension, lossy_water,
                   .regions = {ball(center, radii[0], cortical), ball(center, radii[1], trabecular),
                               ball(center, radii[2], brain)},
                   .sources = {source}};
}

static void shells_satisfy_the_equations_and_interface_conditions(void **state)
{
    (void)state;
    const hb_source sources[] = {plane_wave(AT(1, 2, -1)),
                                 point_source(AT(-9 * MM, MM, 3 * MM)),
                                 point_source(AT(9.2 * MM, -2 * MM)),
                                 point_source(AT(MM, 3 * MM, MM)),
                                 point_source(AT(2 * MM, -MM, MM)),
                                 point_source(center),
                                 piston(AT(-10 * MM, -2 * MM), AT(1), 9 * MM),
                                 piston(AT(-12 * MM, -2 * MM), AT(2, 1, 1), 9 * MM),
                                 bowl(AT(-14 * MM, 3 * MM), AT(0, 0, 2 * MM), 14 * MM)};
    for (int dimension = 2; dimension <= 3; dimension++) {
        for (size_t s = 0; s < COUNT(sources); s++) {
            scene setting = shells(dimension, sources[s]);
            open_scene(&setting);
            for (size_t h = 0; h < COUNT(headings) - (dimension == 2); h++) {
                for (size_t i = 0; i < COUNT(radii); i++) {
                    assert_below(interface_jump(&setting, center, headings[h], radii[i]), 1e-10);
                }
            }
            for (int i = 1; i < 6; i++) {
                assert_below(equation_residual(&setting, AT(MM, (1.8 * i - 2) * MM, -MM)), 1e-8);
            }
            close_scene(&setting);
        }
    }
}

static void shells_are_reciprocal(void **state)
{
    (void)state;
    const double places[][3] = {{-20 * MM, 3 * MM, MM}, {9 * MM, 2 * MM, -MM}, {MM, 5.1 * MM, MM},
                                {-4 * MM, -MM, MM},     {2 * MM, -MM, 0},      {MM, -2 * MM, 0}};
    for (int dimension = 2; dimension <= 3; dimension++) {
        for (size_t a = 0; a < COUNT(places); a++) {
            for (size_t b = 0; b < a; b++) {
                const scene setting = shells(dimension, point_source(center));
                assert_below(reciprocity_error(setting, places[a], places[b]), 1e-10);
            }
        }
    }
}

static void surfaces_are_sums_of_points(void **state)
{
    (void)state;
    const hb_source sources[] = {bowl(AT(-15 * MM, -2 * MM), AT(-MM, -2 * MM), 12 * MM),
                                 bowl(AT(-15 * MM, 3 * MM, MM), AT(0, 0, MM), 12 * MM),
                                 piston(AT(-14 * MM, -2 * MM), AT(2, 1), 9 * MM)};
    const double places[][3] = {{2 * MM, -MM, MM}, {-3 * MM, 9 * MM, -2 * MM}};
    for (size_t i = 0; i < 2 * COUNT(sources); i++) {
        scene setting = shells(2 + (int)(i % 2), sources[i / 2]);
        open_scene(&setting);
        for (size_t p = 0; p < COUNT(places); p++) {
            assert_estimated(sample_at(&setting, places[p]),
                             summed_over_surface(setting, places[p]), 1e-8);
        }
        close_scene(&setting);
    }
}

/* A radius of whole half wavelengths is a zero of j_0, the only order that reaches the centre. */
static void a_surface_drives_the_orders_whose_pressure_vanishes_on_the_sphere(void **state)
{
    (void)state;
    scene setting = {3, water, .regions = {ball(AT(0), 4.5 * MM, cortical)},
                     .sources = {piston(AT(-12 * MM), AT(1), 4 * MM)}};
    open_scene(&setting);
    assert_estimated(sample_at(&setting, AT(0)), summed_over_surface(setting, AT(0)), 1e-8);
    close_scene(&setting);
}

static double complex far_field(const scene *setting, double angle)
{
    double amplitude[2];
    assert_int_equal(
        hb_analytic_far_field(setting->solution, AT(cos(angle), sin(angle)), amplitude, NULL),
        HB_OK);
    return amplitude[0] + I * amplitude[1];
}

/* What a lossless body scatters, it takes from the forward wave. */
static void the_optical_theorem_holds(void **state)
{
    (void)state;
    const double k = creal(wavenumber(water)), sizes[] = {0.1, 1, 4 * M_PI, 100, 500};
    const size_t nodes = 1024;
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(nodes);
    for (size_t i = 0; i < 2 * COUNT(sizes); i++) {
        const double radius = sizes[i / 2] / k;
        scene setting = {2 + (int)(i % 2), water,
                         .regions = {ball(AT(0), radius, fast), ball(AT(0), radius / 2, gas)},
                         .sources = {plane_wave(AT(1))}};
        open_scene(&setting);
        double scattered = 0;
        for (size_t n = 0; n < nodes; n++) {
            double cosine, weight;
            gsl_integration_glfixed_point(-1, 1, n, &cosine, &weight, rule);
            const double angle = i % 2 ? acos(cosine) : M_PI * ((double)n + 0.5) / (double)nodes;
            scattered += 2 * M_PI * (i % 2 ? weight : 1 / (double)nodes) *
                         pow(cabs(far_field(&setting, angle)), 2);
        }
        const double complex forward = far_field(&setting, 0);
        const double removed =
            i % 2 ? -4 * M_PI / k * cimag(forward) : -creal(csqrt(-8 * I * M_PI / k) * forward);
        assert_below(mismatch(scattered, removed), 1e-10);
        close_scene(&setting);
    }
    gsl_integration_glfixed_table_free(rule);
}

static void the_far_field_is_the_limit_of_the_field(void **state)
{
    (void)state;
    const double distance = 1e4, angle = 2;
    for (int dimension = 2; dimension <= 3; dimension++) {
        scene setting = shells(dimension, point_source(AT(2 * MM, -MM, MM)));
        setting.background = water;
        open_scene(&setting);
        const sample wave = sample_along(&setting, center, AT(cos(angle), sin(angle)), distance);
        assert_below(mismatch(far_field(&setting, angle) * cexp(-I * wavenumber(water) * distance),
                              wave.pressure * pow(distance, (dimension - 1) / 2.0)),
                     1e-5);
        close_scene(&setting);
    }
}

/* j_n, or h_n, and its derivative, from GSL's real functions. */
static void spherical(int outgoing, int n, double x, double complex result[2])
{
    double complex pair[2];
    for (int i = 0; i < 2; i++) {
        pair[i] = gsl_sf_bessel_jl(n + i, x) - (outgoing ? I * gsl_sf_bessel_yl(n + i, x) : 0);
    }
    result[0] = pair[0];
    result[1] = n / x * pair[0] - pair[1];
}

/* Anderson (1950) as printed, for a plane wave along x on a lossless sphere. */
static double complex anderson(double radius, hb_material material, double r, double angle)
{
    const double k = creal(wavenumber(water)), inner_k = creal(wavenumber(material));
    const double ratio = inner_k * water.density / (k * material.density);
    double complex sum = r < radius ? 0 : cexp(-I * k * r * cos(angle)), turn = 1;
    for (int n = 0; n < 1.5 * k * radius + 25; n++) {
        double complex j[2], h[2], inner[2], here[2];
        spherical(0, n, k * radius, j);
        spherical(1, n, k * radius, h);
        spherical(0, n, inner_k * radius, inner);
        spherical(r >= radius, n, r * (r < radius ? inner_k : k), here);
        const double complex numerator =
            r < radius ? j[0] * h[1] - j[1] * h[0] : ratio * j[0] * inner[1] - j[1] * inner[0];
        sum += turn * (2 * n + 1) * gsl_sf_legendre_Pl(n, cos(angle)) * here[0] * numerator /
               (inner[0] * h[1] - ratio * inner[1] * h[0]);
        turn *= -I;
    }
    return sum;
}

static void the_sphere_matches_the_plain_series_within_its_estimate(void **state)
{
    (void)state;
    /* Among them are zeros of j_0 and j_1, outside and inside. */
    const double sizes[] = {0.01, 1, M_PI, 4.493409457909064, 1.5 * M_PI, 1.5 * 4.493409457909064,
                            30};
    const double fractions[] = {1e-3, 0.5, 0.999, 1, 3};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const double radius = sizes[i] / creal(wavenumber(water));
        scene setting = {3, water, .regions = {ball(AT(0), radius, fast)},
                         .sources = {plane_wave(AT(1))}};
        open_scene(&setting);
        for (size_t f = 0; f < 3 * COUNT(fractions); f++) {
            const double r = radius * fractions[f / 3], angle = M_PI_2 * (double)(f % 3);
            assert_estimated(sample_along(&setting, AT(0), AT(cos(angle), 0, sin(angle)), r),
                             anderson(radius, fast, r, angle), 1e-10);
        }
        close_scene(&setting);
    }
}

/* A source at 1.05 radii needs some 700 orders, however small the sphere. */
static void check_extreme(int dimension, double size, hb_material material)
{
    const double radius = size / creal(wavenumber(water));
    const hb_source sources[] = {plane_wave(AT(1)), point_source(AT(-1.05 * radius))};

    /* How much the velocity truly changes between the two probes. It matters only in a large
     * bubble, where a small pressure drives a large velocity. */
    const double probing = 2e-15 * cabs(wavenumber(material)) * radius * water.density *
                           water.sound_speed / (material.density * material.sound_speed);
    for (size_t s = 0; s < COUNT(sources); s++) {
        scene setting = {dimension, water, .regions = {ball(AT(0), radius, material)},
                         .sources = {sources[s]}};
        open_scene(&setting);
        /* On the lit side: in a deep shadow, a jump relative to the field there measures rounding.
         */
        assert_below(interface_jump(&setting, AT(0), AT(-0.96, 0.28), radius), 1e-10 + probing);
        const sample middle = sample_at(&setting, AT(0));
        const sample beside = sample_along(&setting, AT(0), headings[1], 1e-16 * radius);
        assert_below(mismatch(middle.pressure, beside.pressure), 1e-9);
        assert_below(mismatch(middle.velocity[0], beside.velocity[0]), 1e-9);
        assert_below(middle.error, 1e-10 * cabs(middle.pressure));
        close_scene(&setting);
    }
}

static void extremes_of_size_hold_at_the_centre_and_the_interface(void **state)
{
    (void)state;
    const double sizes[] = {0.01, 2.404825557695773, M_PI, 500};
    const hb_material materials[] = {fast, gas, {345, 4000, 0}, {2300, 1700, 1000}};
    for (size_t i = 0; i < COUNT(sizes) * COUNT(materials); i++) {
        check_extreme(2, sizes[i / COUNT(materials)], materials[i % COUNT(materials)]);
        check_extreme(3, sizes[i / COUNT(materials)], materials[i % COUNT(materials)]);
    }
}

/* A contrast at the level of rounding leaves the free field, which the series must rebuild. */
static void the_estimate_covers_the_error_of_long_series(void **state)
{
    (void)state;
    const hb_material nearly = {1500, 1000 * (1 + 4e-16), lossy_water.absorption / 10};
    const hb_material outside = {1500, 1000, nearly.absorption};
    const double sizes[] = {0.01, 10, 500}, distances[] = {1.01, 1.25, 4};
    for (size_t i = 0; i < 2 * COUNT(sizes) * COUNT(distances); i++) {
        const double radius = sizes[i / 6] / creal(wavenumber(water));
        scene empty = {2 + (int)(i % 2), outside,
                       .sources = {point_source(AT(distances[i / 2 % 3] * radius))}};
        scene setting = empty;
        setting.regions[0] = ball(AT(0), radius, nearly);
        open_scene(&empty);
        open_scene(&setting);
        for (size_t h = 0; h < 9; h++) {
            const double r = radius * (0.9999 - 0.45 * (double)(h % 3));
            assert_estimated(sample_along(&setting, AT(0), headings[h / 3], r),
                             sample_along(&empty, AT(0), headings[h / 3], r).pressure, 1e-8);
        }
        close_scene(&empty);
        close_scene(&setting);
    }
}

static scene skull_cap(double radius, hb_material core, int open_core)
{
    const double *middle = AT(30 * MM + radius);
    return (scene){
        3, water,
        .regions = {ball(middle, radius, cortical), ball(middle, radius - 6.5 * MM, core)},
        .sources = {bowl(AT(0), AT(64 * MM), 64 * MM)}, .open_core = open_core};
}

static double open_core_change(scene closed, const double position[3])
{
    scene open = closed;
    open.open_core = 1;
    open_scene(&closed);
    open_scene(&open);
    const double change =
        mismatch(sample_at(&open, position).pressure, sample_at(&closed, position).pressure);
    close_scene(&closed);
    close_scene(&open);
    return change;
}

static void an_open_core_removes_the_echo_and_nothing_else(void **state)
{
    (void)state;
    const hb_material absorbing = {1500, 1000, 6 * DB_PER_CM};
    assert_below(open_core_change(skull_cap(75 * MM, absorbing, 0), AT(45 * MM)), 1e-5);
    assert_below(0.02, open_core_change(skull_cap(75 * MM, water, 0), AT(45 * MM)));

    /* As the radius grows, the cap becomes the flat plate, which has no far side. */
    scene cap = skull_cap(20, water, 1), plate = cap;
    plate.regions[0] = slab(0, 30 * MM, 36.5 * MM, cortical);
    plate.regions[1].size = 0;
    plate.open_core = 0;
    open_scene(&cap);
    open_scene(&plate);
    assert_below(
        mismatch(sample_at(&cap, AT(56 * MM)).pressure, sample_at(&plate, AT(56 * MM)).pressure),
        5e-3);
    close_scene(&cap);
    close_scene(&plate);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shells_satisfy_the_equations_and_interface_conditions),
        cmocka_unit_test(shells_are_reciprocal),
        cmocka_unit_test(surfaces_are_sums_of_points),
        cmocka_unit_test(a_surface_drives_the_orders_whose_pressure_vanishes_on_the_sphere),
        cmocka_unit_test(the_optical_theorem_holds),
        cmocka_unit_test(the_far_field_is_the_limit_of_the_field),
        cmocka_unit_test(the_sphere_matches_the_plain_series_within_its_estimate),
        cmocka_unit_test(extremes_of_size_hold_at_the_centre_and_the_interface),
        cmocka_unit_test(the_estimate_covers_the_error_of_long_series),
        cmocka_unit_test(an_open_core_removes_the_echo_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
