#include "scene.h"

static scene itrusst(int benchmark, hb_source source)
{
    scene setting = {3, benchmark == 2 ? lossy_water : water, .sources = {source}};
    setting.sources[0].amplitude = 0.04;
    if (benchmark == 3) {
        setting.regions[0] = slab(0, 30 * MM, 36.5 * MM, cortical);
    } else if (benchmark == 4) {
        setting.regions[0] = slab(0, 26 * MM, INFINITY, skin);
        setting.regions[1] = slab(0, 30 * MM, 36.5 * MM, cortical);
        setting.regions[2] = slab(0, 31.5 * MM, 35.5 * MM, trabecular);
        setting.regions[3] = slab(0, 36.5 * MM, INFINITY, brain);
    }
    return setting;
}

enum { AXIS_POINTS = 241 };

static void axial_kilopascals(scene setting, double amplitude[AXIS_POINTS])
{
    const hb_grid axis = {3, {AXIS_POINTS, 1, 1}, {0}, {MM / 2}};
    double complex pressure[AXIS_POINTS];
    const hb_fields fields = {.size = sizeof fields, .precision = HB_DOUBLE, .pressure = pressure};
    double estimate;
    open_scene(&setting);
    assert_int_equal(hb_analytic_fields(setting.solution, &axis, &fields, &estimate, NULL), HB_OK);
    assert_below(estimate, 1e-8);
    close_scene(&setting);
    for (size_t i = 0; i < AXIS_POINTS; i++) {
        amplitude[i] = cabs(pressure[i]) / 1000;
    }
}

/* The table is from a separate Hankel-transform solution, rounded to 0.1 kPa. */
static void itrusst_amplitudes_match_to_their_last_digit(void **state)
{
    (void)state;
    static const struct {
        double at_60, at_64, peak, peak_mm, piston_at_60;
    } table[] = {{1077.4, 1077.5, 1094.4, 62.0, 91.5},
                 {538.2, 515.7, 539.2, 60.5, 45.6},
                 {399.2, 350.6, 421.3, 55.5, 42.2},
                 {305.2, 271.1, 313.8, 57.0, 31.5}};
    for (int i = 0; i < 4; i++) {
        double amplitude[AXIS_POINTS];
        axial_kilopascals(itrusst(i + 1, bowl(AT(0), AT(64 * MM), 64 * MM)), amplitude);
        int peak = 74;
        for (int n = peak; n < AXIS_POINTS; n++) {
            peak = amplitude[n] > amplitude[peak] ? n : peak;
        }
        assert_below(fabs(amplitude[120] - table[i].at_60), 0.05);
        assert_below(fabs(amplitude[128] - table[i].at_64), 0.05);
        assert_below(fabs(amplitude[peak] - table[i].peak), 0.05);
        assert_int_equal(peak, lround(2 * table[i].peak_mm));
        axial_kilopascals(itrusst(i + 1, piston(AT(0), AT(1), 20 * MM)), amplitude);
        assert_below(fabs(amplitude[120] - table[i].piston_at_60), 0.05);
    }
}

/* The transfer matrix of one layer between like half spaces, below and past the critical angle. */
static void a_plate_transmits_as_its_transfer_matrix_says(void **state)
{
    (void)state;
    const double thickness = 2 * MM, angles[] = {0, 0.3, 1.1};
    for (int i = 0; i < 6; i++) {
        const double angle = angles[i / 2], side = i % 2 ? -1 : 1, k = creal(wavenumber(water));
        const double complex inside = csqrt(cpow(wavenumber(cortical), 2) - pow(k * sin(angle), 2));
        const double complex ratio = inside * water.density / (k * cos(angle) * cortical.density);
        const double complex transmission =
            1 / (ccos(inside * thickness) + I / 2 * (ratio + 1 / ratio) * csin(inside * thickness));
        scene setting = {1 + i / 2, water, .regions = {slab(0, -MM, thickness - MM, cortical)},
                         .sources = {plane_wave(AT(side * cos(angle), sin(angle)))}};
        open_scene(&setting);
        const double path = (9 * MM - thickness) * cos(angle) + 4 * MM * sin(angle);
        assert_estimated(sample_at(&setting, AT(side * 9 * MM, 4 * MM)),
                         transmission * cexp(-I * k * path), 1e-11);
        close_scene(&setting);
    }
}

/* With a contrast of density alone, every angle reflects alike, and one image is exact. */
static void check_image(int dimension, hb_source source, const double position[3], double limit)
{
    const hb_material heavy = {1500, 3000, 0};
    const double reflection = (heavy.density - water.density) / (heavy.density + water.density);
    scene empty = {dimension, water, .sources = {source}}, setting = empty;
    setting.regions[0] = slab(0, 0, INFINITY, heavy);
    open_scene(&empty);
    open_scene(&setting);
    const double *mirrored = AT(fabs(position[0]), position[1], position[2]);
    assert_estimated(sample_at(&setting, position),
                     sample_at(&empty, position).pressure +
                         reflection * sample_at(&empty, mirrored).pressure,
                     limit);
    close_scene(&empty);
    close_scene(&setting);
}

static void the_transform_matches_an_image_source_within_its_estimate(void **state)
{
    (void)state;
    const hb_source sources[] = {point_source(AT(-4 * MM, MM)), point_source(AT(-0.3 * MM)),
                                 piston(AT(-MM), AT(-1), 12 * MM),
                                 bowl(AT(-5 * MM), AT(5 * MM), 14 * MM),
                                 bowl(AT(-2 * MM), AT(-12 * MM), 14 * MM)};
    const double places[][3] = {{-90 * MM, 0, 0},
                                {-MM, 9 * MM, MM},
                                {0, 3 * MM, 0},
                                {2 * MM, 0, 0},
                                {30 * MM, -25 * MM, 9 * MM}};
    for (size_t s = 0; s < COUNT(sources); s++) {
        for (size_t p = 0; p < 2 * COUNT(places); p++) {
            check_image(2 + (int)(p % 2), sources[s], places[p / 2], 1e-8);
        }
    }
}

static void a_geometry_far_smaller_than_the_wavelength_keeps_its_accuracy(void **state)
{
    (void)state;
    const double micron = 1e-6;
    for (int dimension = 2; dimension <= 3; dimension++) {
        check_image(dimension, point_source(AT(-0.1 * micron)), AT(0, micron), 1e-9);
        check_image(dimension, piston(AT(-0.1 * micron), AT(1), micron), AT(0, micron), 1e-9);
    }
}

static void a_source_may_lie_on_an_interface(void **state)
{
    (void)state;
    for (int dimension = 2; dimension <= 3; dimension++) {
        check_image(dimension, point_source(AT(0)), AT(0, 4 * MM), 1e-8);
        check_image(dimension, piston(AT(0), AT(1), 12 * MM), AT(0, 4 * MM), 1e-8);
        check_image(dimension, piston(AT(0), AT(1), 12 * MM), AT(-MM, 6 * MM), 1e-8);
        check_image(dimension, piston(AT(0), AT(1), 12 * MM), AT(0, 6 * MM), 1e-3);
    }
}

/* Seen from the far end of a long grid, the integral is cut short; from the point alone, hardly. */
static void a_point_beside_an_interface_is_within_its_estimate(void **state)
{
    (void)state;
    for (int i = 1; i < 3; i++) {
        scene setting = {2 + i % 2, water, .regions = {slab(0, 0, 3 * MM, cortical)},
                         .sources = {point_source(AT(i < 2 ? 0 : -0.01 * MM))}};
        open_scene(&setting);
        const hb_grid pair = {setting.dimension, {1, 2, 1}, {0, 0.1 * MM}, {0, 5 * MM}};
        double complex pressure[2];
        const hb_fields fields = {
            .size = sizeof fields, .precision = HB_DOUBLE, .pressure = pressure};
        double estimate;
        assert_int_equal(hb_analytic_fields(setting.solution, &pair, &fields, &estimate, NULL),
                         HB_OK);
        assert_below(mismatch(pressure[0], sample_at(&setting, pair.origin).pressure), estimate);
        assert_below(estimate, 1e-4);
        assert_below(interface_jump(&setting, AT(-1e-3 * MM, 4 * MM), AT(1), 1e-3 * MM), 1e-8);
        close_scene(&setting);
        assert_below(reciprocity_error(setting, setting.sources[0].position, AT(0.01 * MM, 4 * MM)),
                     1e-10);
    }
}

/* The slow, lossless layer guides waves: their poles lie on the real axis. */
static scene waveguide(int dimension, hb_source source)
{
    const int axis = dimension - 1;
    return (scene){dimension,
                   {2500, 1800, 0},
                   .regions = {slab(axis, 2 * MM, 7 * MM, water),
                               slab(axis, 7 * MM, 9 * MM, (hb_material){3000, 2000, 0})},
                   .sources = {source}};
}

/* A place by its coordinate across the layers, which lie along the last axis. */
#define IN_GUIDE(dimension, depth, lateral)                                    \
    AT((dimension) == 1 ? (depth) : (lateral), (dimension) == 2 ? (depth) : 0, \
       (dimension) == 3 ? (depth) : 0)

static void layers_satisfy_the_equations_and_interface_conditions(void **state)
{
    (void)state;
    const double interfaces[] = {2 * MM, 7 * MM, 9 * MM};
    for (int d = 1; d <= 3; d++) {
        const double *normal = IN_GUIDE(d, 1, 0), *start = IN_GUIDE(d, 0, 11 * MM);
        const hb_source sources[] = {point_source(IN_GUIDE(d, 4 * MM, MM)),
                                     piston(IN_GUIDE(d, 11 * MM, 0), normal, 8 * MM),
                                     plane_wave(IN_GUIDE(d, -1, 2))};
        for (size_t s = 0; s < COUNT(sources); s++) {
            scene setting = waveguide(d, sources[s]);
            open_scene(&setting);
            for (size_t i = 0; i < COUNT(interfaces); i++) {
                assert_below(interface_jump(&setting, start, normal, interfaces[i]), 1e-10);
                assert_below(equation_residual(&setting, IN_GUIDE(d, interfaces[i] - MM, 3 * MM)),
                             1e-8);
            }
            close_scene(&setting);
        }
        const scene setting = waveguide(d, sources[0]);
        assert_below(
            reciprocity_error(setting, IN_GUIDE(d, 4 * MM, 0), IN_GUIDE(d, 8 * MM, 60 * MM)),
            1e-10);
        assert_below(reciprocity_error(setting, IN_GUIDE(d, -MM, 0), IN_GUIDE(d, 15 * MM, 5 * MM)),
                     1e-10);
    }
}

/* The path of the integral depends on the grid, and the field must not. */
static void guided_waves_do_not_depend_on_the_path(void **state)
{
    (void)state;
    scene setting = waveguide(3, point_source(AT(0, 0, 4 * MM)));
    open_scene(&setting);
    const hb_grid pair = {3, {2, 1, 1}, {5 * MM, 0, 6 * MM}, {50 * MM}};
    double complex pressure[2];
    const hb_fields fields = {.size = sizeof fields, .precision = HB_DOUBLE, .pressure = pressure};
    assert_int_equal(hb_analytic_fields(setting.solution, &pair, &fields, NULL, NULL), HB_OK);
    assert_estimated(sample_at(&setting, pair.origin), pressure[0], 1e-8);
    close_scene(&setting);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(itrusst_amplitudes_match_to_their_last_digit),
        cmocka_unit_test(a_plate_transmits_as_its_transfer_matrix_says),
        cmocka_unit_test(the_transform_matches_an_image_source_within_its_estimate),
        cmocka_unit_test(a_geometry_far_smaller_than_the_wavelength_keeps_its_accuracy),
        cmocka_unit_test(a_source_may_lie_on_an_interface),
        cmocka_unit_test(a_point_beside_an_interface_is_within_its_estimate),
        cmocka_unit_test(layers_satisfy_the_equations_and_interface_conditions),
        cmocka_unit_test(guided_waves_do_not_depend_on_the_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
