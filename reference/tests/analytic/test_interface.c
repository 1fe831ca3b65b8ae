/* Recognition, refusals, and grids against single points. */
#include "scene.h"

#include <string.h>

static void assert_geometry(scene setting, const char *name)
{
    setting.sources[0] = point_source(AT(-20 * MM));
    open_scene(&setting);
    assert_string_equal(hb_analytic_geometry(setting.solution), name);
    close_scene(&setting);
}

static void geometries_are_recognised_after_covering(void **state)
{
    (void)state;
    const hb_region inner = ball(AT(0), MM, brain), outer = ball(AT(0), 2 * MM, cortical);
    assert_geometry((scene){3, water, .regions = {outer, inner}}, "concentric shells");
    assert_geometry((scene){3, water, .regions = {inner, outer}}, "fluid sphere");
    assert_geometry((scene){2, water, .regions = {inner}}, "fluid disc");
    assert_geometry((scene){1, water, .regions = {inner, slab(0, 0, 1, skin)}}, "flat layers");
    assert_geometry((scene){3, brain, .regions = {inner}}, "free field");
    assert_geometry((scene){3, water, .regions = {slab(0, -INFINITY, INFINITY, skin), inner}},
                    "fluid sphere");
}

static void assert_refused(scene setting, const char *part, const char *cause)
{
    hb_error error;
    assert_int_equal(try_scene(&setting, &error), HB_UNSUPPORTED);
    assert_null(setting.solution);
    assert_non_null(strstr(error.message, part));
    assert_non_null(strstr(error.message, cause));
    close_scene(&setting);
}

static void regions_without_a_solution_are_named(void **state)
{
    (void)state;
    static const unsigned char voxels[8 * 8 * 8] = {1};
    const hb_region sphere = ball(AT(0), MM, brain), plate = slab(0, 0, MM, skin);
    const hb_region mask = {.size = sizeof mask,
                            .type = HB_REGION_MASK,
                            .material = skin,
                            .voxels = {8, 8, 8},
                            .values = {voxels, HB_UINT8}};
    hb_region box = plate;
    box.max[2] = MM;
    assert_refused((scene){3, water, .regions = {box}}, "region 1", "box");
    assert_refused((scene){3, water, .regions = {sphere, mask}}, "region 2", "voxels");
    assert_refused((scene){3, water, .regions = {sphere, plate}}, "region 2", "mixed");
    assert_refused((scene){3, water, .regions = {sphere, ball(AT(MM), MM, skin)}}, "region 2",
                   "concentric");
    assert_refused((scene){2, water, .regions = {plate, slab(1, 0, MM, skin)}}, "region 2",
                   "parallel");
    assert_refused((scene){2, water, .regions = {plate}, .open_core = 1}, "open core", "spheres");
}

static void sources_without_a_solution_are_named(void **state)
{
    (void)state;
    static const double map[2 * 8 * 8 * 8] = {1};
    const hb_region sphere = ball(AT(0), 5 * MM, brain), plate = slab(0, MM, 2 * MM, skin);
    const struct {
        hb_region region;
        hb_source source;
        const char *cause;
    } cases[] = {
        {plate, piston(AT(-9 * MM), AT(1, 0.01), MM), "normal"},
        {plate, bowl(AT(0), AT(5 * MM), 9 * MM), "crosses"},
        {plate, plane_wave(AT(0, 1)), "along"},
        {plate, {.size = sizeof(hb_source), .type = HB_SOURCE_MAPS, .pressure_map = map}, "maps"},
        {sphere, point_source(AT(3 * MM, 4 * MM)), "interface"},
        {sphere, piston(AT(-4 * MM, 9 * MM), AT(1), 17 * MM), "outside"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused((scene){3, water, .regions = {cases[i].region},
                               .sources = {point_source(AT(-1)), cases[i].source}},
                       "source 2", cases[i].cause);
    }
    assert_refused(
        (scene){3, water, .regions = {sphere}, .sources = {point_source(AT(0))}, .open_core = 1},
        "source 1", "open core");
}

enum { POINTS = 3 * 5 * 4 };

static void check_grid(scene setting)
{
    const hb_grid grid = {3, {3, 5, 4}, {-MM, -2 * MM, -MM}, {2 * MM, MM, MM}};
    double complex wide[4][POINTS];
    float complex narrow[POINTS];
    const hb_fields all = {sizeof all, HB_DOUBLE, wide[0], {wide[1], wide[2], wide[3]}};
    const hb_fields one = {sizeof one, HB_SINGLE, NULL, {NULL, narrow, NULL}};
    open_scene(&setting);
    assert_int_equal(hb_analytic_fields(setting.solution, &grid, &all, NULL, NULL), HB_OK);
    assert_int_equal(hb_analytic_fields(setting.solution, &grid, &one, NULL, NULL), HB_OK);
    for (int i = 0; i < POINTS; i++) {
        const int x = i / 20, y = i / 4 % 5, z = i % 4;
        const sample wave = sample_at(&setting, AT((2 * x - 1) * MM, (y - 2) * MM, (z - 1) * MM));
        const double speed =
            cabs(wave.velocity[0]) + cabs(wave.velocity[1]) + cabs(wave.velocity[2]);
        assert_below(mismatch(wide[0][i], wave.pressure), 1e-10);
        for (int a = 0; a < 3; a++) {
            assert_below(cabs(wide[a + 1][i] - wave.velocity[a]), 1e-10 * speed);
        }
        assert_below(cabs(narrow[i] - wave.velocity[1]), 1e-6 * speed);
    }
    close_scene(&setting);
}

static void grids_agree_with_points_along_every_axis(void **state)
{
    (void)state;
    for (int a = 0; a < 3; a++) {
        const double *axis = AT(a == 0, a == 1, a == 2);
        const double *start = AT(-7 * MM * axis[0], -7 * MM * axis[1], -7 * MM * axis[2]);
        check_grid((scene){3, water, .regions = {slab(a, -MM / 2, MM / 3, cortical)},
                           .sources = {piston(start, axis, 5 * MM)}});
        check_grid((scene){3, water, .regions = {ball(AT(0), 2.1 * MM, cortical)},
                           .sources = {bowl(start, AT(0), 5 * MM), plane_wave(AT(1, 2, 3))}});
    }
}

static void sources_superpose(void **state)
{
    (void)state;
    scene both = {3, water, .regions = {ball(AT(0), 2 * MM, cortical)},
                  .sources = {point_source(AT(5 * MM)), point_source(AT(0, MM))}};
    both.sources[1].phase = 1;
    double complex sum = 0;
    for (int i = 0; i < 2; i++) {
        scene one = {3, water, .regions = {both.regions[0]},
                     .sources = {point_source(both.sources[i].position)}};
        open_scene(&one);
        sum += cexp(I * (double)i) * sample_at(&one, AT(MM, MM, MM)).pressure;
        close_scene(&one);
    }
    open_scene(&both);
    assert_estimated(sample_at(&both, AT(MM, MM, MM)), sum, 1e-11);
    close_scene(&both);
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    scene setting = {2, water, .regions = {ball(AT(0), MM, skin)},
                     .sources = {point_source(AT(1))}};
    open_scene(&setting);
    const hb_fields none = {.size = sizeof none};
    const hb_grid grids[] = {{3, {1, 1, 1}, {0}, {1, 1, 1}},
                             {2, {2, 0}, {0}, {1, 1}},
                             {2, {2, 2}, {0}, {1, 0}},
                             {2, {2, 2}, {NAN}, {1, 1}},
                             {2, {SIZE_MAX / 32, 64}, {0}, {1, 1}}};
    for (size_t i = 0; i < COUNT(grids); i++) {
        assert_int_equal(hb_analytic_fields(setting.solution, &grids[i], &none, NULL, NULL),
                         HB_INVALID);
    }
    double result[2];
    assert_int_equal(hb_analytic_far_field(setting.solution, AT(0, 0, 1), result, NULL),
                     HB_INVALID);
    assert_int_equal(hb_analytic_target_strength(setting.solution, result, NULL), HB_UNSUPPORTED);
    close_scene(&setting);

    /* A lossy plane wave grows without bound towards where it came from. */
    scene growing = {1, trabecular, .sources = {plane_wave(AT(1))}};
    open_scene(&growing);
    assert_int_equal(hb_analytic_point(growing.solution, AT(-100), result, NULL, NULL, NULL),
                     HB_UNSUPPORTED);
    close_scene(&growing);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(geometries_are_recognised_after_covering),
        cmocka_unit_test(regions_without_a_solution_are_named),
        cmocka_unit_test(sources_without_a_solution_are_named),
        cmocka_unit_test(grids_agree_with_points_along_every_axis),
        cmocka_unit_test(sources_superpose),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
