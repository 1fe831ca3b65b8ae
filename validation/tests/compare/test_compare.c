/* compare and export, from the command line. */
#include "input/hdf5_file.h"
#include "input/volume.h"
#include "program.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define assert_printed(path, value) assert_below(fabs(printed_number(path) - (value)), 1e-9)

static const hsize_t shape[] = {2, 3}, reversed_shape[] = {3, 2};
static const double complex wave[] = {1, 2 * I, -1, 1, 4 * I, 1};

static void write_complex(const char *path, const char *name, const double complex values[6])
{
    const hid_t type = hb_hdf5_complex_type(H5T_NATIVE_DOUBLE, "r", "i");
    write_dataset(path, name, type, 2, shape, values);
    hb_hdf5_close(type);
}

static void write_real(const char *path, const char *name, const hsize_t extent[2],
                       const double values[6])
{
    write_dataset(path, name, H5T_NATIVE_DOUBLE, 2, extent, values);
}

/* The exact field of an off-axis point source, on a grid given by three overrides. */
static void write_result(const char *path, const char *origin, const char *points,
                         const char *spacing)
{
    write_text(
        "point.yaml",
        "frequency: 500 kHz\n"
        "medium: {background: {sound_speed: 1500, density: 1000}}\n"
        "sources: [{type: point, position: [-2 mm, 1 mm, 3 mm], volume_velocity: 1.0e-6}]\n");
    assert_int_equal(helmborn("run", "point.yaml", "--method", "analytic", "-o", path, "--set",
                              origin, "--set", points, "--set", spacing),
                     0);
}

static int set_up(void **state)
{
    if (enter_scratch(state) != 0) {
        return 1;
    }
    write_complex("wave.h5", "pressure", wave);
    write_result("fine.h5", "grid.origin=[0, -2mm, -1mm]", "grid.points=[13, 9, 5]",
                 "grid.spacing=0.5mm");
    return 0;
}

static void test_fixed_keys(void **state)
{
    (void)state;
    write_complex("moved.h5", "run/field", (double complex[]){5, 2 * I, -1, 1, 4 * I, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "moved.h5", "--spacing", "3mm,4mm", "--json"),
                     0);
    assert_printed("l2", 4 / sqrt(24));
    assert_printed("linf", 1);
    assert_printed("peak_amplitude_difference", 0.25);
    assert_printed("peak_distance", 5e-3);
    assert_int_equal(helmborn("compare", "wave.h5", "moved.h5", "--json"), 0);
    assert_true(isnan(printed_number("peak_distance")));
    assert_int_equal(helmborn("compare", "wave.h5", "moved.h5", "--limit", "linf=101%"), 0);
    assert_int_equal(helmborn("compare", "wave.h5", "moved.h5", "--limit", "linf=99%"), 1);
    assert_int_equal(helmborn("compare", "wave.h5", "moved.h5", "--limit", "lin=1"), 2);
    assert_contains(complaints, "linf");
}

static void test_conventions(void **state)
{
    (void)state;
    write_complex("minus.h5", "p", (double complex[]){1, -2 * I, -1, 1, -4 * I, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "minus.h5", "--json"), 0);
    assert_printed("l2", sqrt(80.0 / 24));
    assert_printed("amplitude_l2", 0);
    assert_contains(complaints, "--time-convention");
    helmborn("compare", "wave.h5", "minus.h5", "--other-time-convention", "-iwt", "--json");
    assert_printed("l2", 0);

    write_real("model.h5", "p_amp", reversed_shape, (double[]){1, 1, 2, 4, 1, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "model.h5", "--json"), 0);
    assert_printed("l2", 0);
    assert_true(isnan(printed_number("complex_l2")));
    write_real("model.h5", "p_phase", reversed_shape, (double[]){0, 0, M_PI_2, M_PI_2, M_PI, 0});
    assert_int_equal(helmborn("compare", "wave.h5", "model.h5", "--json"), 0);
    assert_printed("complex_l2", 0);

    write_real("two.h5", "size", reversed_shape, (double[]){1, 1, 2, 4, 1, 1});
    write_real("two.h5", "signed", shape, (double[]){-1, 2, 1, 1, 4, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "two.h5"), 2);
    assert_contains(complaints, "signed, size");
    assert_int_equal(helmborn("compare", "wave.h5", "two.h5", "--other-dataset", "size"), 2);
    assert_contains(complaints, "reversed");
    helmborn("compare", "model.h5", "two.h5", "--other-dataset", "signed", "--json");
    assert_true(printed_number("l2") > 1);
    helmborn("compare", "wave.h5", "two.h5", "--other-dataset=size", "--other-axes=zyx", "--json");
    assert_printed("l2", 0);
}

static void test_nan_is_never_passed_over(void **state)
{
    (void)state;
    write_complex("holed.h5", "pressure", (double complex[]){NAN, 2 * I, -1, 1, 4 * I, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "holed.h5", "--json", "--out", "holed"), 1);
    assert_true(isnan(printed_number("l2")) && isnan(printed_number("peak_distance")));
    assert_contains(complaints, "holed.h5 has a NaN or an infinity at point (0, 0, 0)");
    assert_int_equal(access("holed/index.html", F_OK), 0);
    assert_int_equal(helmborn("compare", "holed.h5", "wave.h5", "--quiet"), 1);
    assert_int_equal(
        helmborn("compare", "wave.h5", "holed.h5", "--itrusst", "BM1-SC1", "--spacing", "40mm"), 1);

    write_real("mask.h5", "measured", shape, (double[]){0, 1, 1, 1, 1, 1});
    assert_int_equal(helmborn("compare", "wave.h5", "holed.h5", "--mask", "mask.h5", "--json"), 0);
    assert_printed("points", 5);
    assert_contains(complaints, "not finite lie outside");
    write_real("zero.h5", "zero", shape, (double[6]){0});
    assert_int_equal(helmborn("compare", "zero.h5", "wave.h5"), 1);
    assert_int_equal(helmborn("compare", "wave.h5", "wave.h5", "--mask", "zero.h5"), 2);
}

static void test_grids_match_only_on_request(void **state)
{
    (void)state;
    write_result("coarse.h5", "grid.origin=[1mm, -3mm, -1mm]", "grid.points=[4, 7, 3]",
                 "grid.spacing=1mm");
    assert_int_equal(helmborn("compare", "fine.h5", "coarse.h5"), 2);
    assert_contains(complaints, "13 x 9 x 5");
    assert_int_equal(helmborn("compare", "fine.h5", "coarse.h5", "--shared-points", "--json"), 0);
    assert_printed("l2", 0);
    assert_printed("points", 4 * 5 * 3);
    helmborn("compare", "fine.h5", "coarse.h5", "--shared-points", "--plane", "y=1mm", "--range",
             "x=2mm:", "--json");
    assert_printed("points", 3 * 3);
    assert_int_equal(helmborn("compare", "fine.h5", "fine.h5", "--plane", "z=0.2mm"), 2);

    write_result("shifted.h5", "grid.origin=[0.25mm, -2mm, -1mm]", "grid.points=[13, 9, 5]",
                 "grid.spacing=0.5mm");
    assert_int_equal(helmborn("compare", "fine.h5", "shifted.h5"), 2);
    assert_int_equal(helmborn("compare", "fine.h5", "shifted.h5", "--shared-points"), 2);
    write_text("text.h5", "no field");
    assert_int_equal(helmborn("compare", "fine.h5", "text.h5"), 2);
    assert_int_equal(helmborn("compare", "absent.h5", "fine.h5"), 2);
    assert_contains(complaints, "absent.h5");
    assert_int_equal(helmborn("compare", "fine.h5", "fine.h5", "--out", "fine.h5/report"), 3);
}

static void test_export(void **state)
{
    (void)state;
    const char *const outputs[] = {"plain.h5", "plain.mat"};
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(helmborn("export", "fine.h5", "-o", outputs[i]), 0);
        assert_int_equal(helmborn("compare", "fine.h5", outputs[i], "--json"), 0);
        assert_printed("complex_l2", 0);
    }
    hb_volume amplitude;
    assert_int_equal(hb_volume_read("plain.h5", "p_amp", HB_VOLUME_REAL, &amplitude, NULL), HB_OK);
    assert_true(amplitude.points[0] == 5 && amplitude.points[2] == 13);
    /* rho f Q / 2r, at x = 0.5 mm, y = -2 mm, z = -1 mm */
    assert_below(fabs(hb_volume_at(&amplitude, 1) * sqrt(31.25e-6) / 250 - 1), 1e-12);
    hb_volume_release(&amplitude);

    assert_int_equal(helmborn("export", "fine.h5", "-o", "fine.h5"), 2);
    assert_int_equal(helmborn("export", "fine.h5", "-o", "x.h5", "--format", "itrust"), 2);
    assert_int_equal(helmborn("export", "fine.h5", "-o", "PH1-BM1-SC1_X.mat"), 2);
    assert_contains(complaints, "241 x 141");
}

static void test_export_to_a_benchmark(void **state)
{
    (void)state;
    write_result("wide.h5", "grid.origin=[0, -35mm, -0.5mm]", "grid.points=[241, 141, 3]",
                 "grid.spacing=0.5mm");
    assert_int_equal(helmborn("export", "wide.h5", "-o", "PH1-BM2-SC2_X.mat"), 0);
    assert_int_equal(helmborn("compare", "wide.h5", "PH1-BM2-SC2_X.mat"), 2);
    assert_contains(complaints, "--plane z");
    assert_int_equal(helmborn("compare", "wide.h5", "PH1-BM2-SC2_X.mat", "--plane", "z", "--json"),
                     0);
    assert_printed("complex_l2", 0);
    assert_printed("points", 240 * 141);
    assert_printed("other.peak_position.0", 60e-3);
    assert_printed("other.peak_position.1", 1e-3);
    helmborn("compare", "wide.h5", "PH1-BM2-SC2_X.mat", "--plane=z", "--itrusst=BM1-SC1", "--json");
    assert_printed("points", 222 * 141);
    assert_printed("other.peak_position.0", 37e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fixed_keys),
        cmocka_unit_test(test_conventions),
        cmocka_unit_test(test_nan_is_never_passed_over),
        cmocka_unit_test(test_grids_match_only_on_request),
        cmocka_unit_test(test_export),
        cmocka_unit_test(test_export_to_a_benchmark),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
