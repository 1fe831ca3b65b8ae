/* gradient, run --adjoint and receivers, as a user would run them. */
#include "fields/result_file.h"
#include "input/hdf5_file.h"
#include "input/volume.h"
#include "program.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum { NX = 12, NY = 9, POINTS = NX * NY, VOXEL = 5 * NY + 3 };

static const char *const maps_case =
    "frequency: 500 kHz\n"
    "grid: {origin: [0, 0], points: [12, 9], spacing: 0.5 mm}\n"
    "medium:\n"
    "  background: {sound_speed: 1500, density: 1000}\n"
    "  regions:\n"
    "    - {type: maps, file: maps.h5, sound_speed: sound_speed, density: density,\n"
    "       absorption: absorption, absorption_unit: Np/m}\n"
    "sources:\n"
    "  - {type: point, position: [0.3 mm, 1.1 mm], volume_velocity: 1.0e-8}\n"
    "  - {type: point, position: [5.2 mm, 3.4 mm], volume_velocity: 2.0e-8}\n"
    "receivers: [[1.5 mm, 2 mm], [4.13 mm, 0.77 mm]]\n"
    "solver: {precision: double, tolerance: 1.0e-10, layer: {points: 10}}\n";

static const char *const properties[] = {"sound_speed", "density", "absorption"};
static hb_error error;

/* One property of one voxel is scaled by 1 + change. Returns that voxel's usual value. */
static double write_maps(int changed, double change)
{
    const double usual[] = {1600, 1200, 40};
    unlink("maps.h5");
    for (int p = 0; p < 3; p++) {
        double values[POINTS];
        for (int v = 0; v < POINTS; v++) {
            values[v] =
                usual[p] * (1 + (v == VOXEL ? change * (p == changed) : 0.1 * sin(v * v + p)));
        }
        write_dataset("maps.h5", properties[p], H5T_NATIVE_DOUBLE, 2, (hsize_t[]){NX, NY}, values);
    }
    return usual[changed];
}

static void write_observed(const char *path, hsize_t rows, hsize_t columns, double fill)
{
    double values[2 * POINTS];
    for (int i = 0; i < 2 * POINTS; i++) {
        values[i] = i / 2 % 5 ? (double)NAN : fill * cos(i);
    }
    const hid_t type = hb_hdf5_complex_type(H5T_NATIVE_DOUBLE, "r", "i");
    unlink(path);
    write_dataset(path, "pressure", type, 2, (hsize_t[]){rows, columns}, values);
    H5Tclose(type);
}

static double value_in(const char *path, const char *dataset, size_t index)
{
    hb_volume volume;
    assert_ok(hb_volume_read(path, dataset, HB_VOLUME_ANY, &volume, &error), &error);
    const double value = hb_volume_at(&volume, index);
    hb_volume_release(&volume);
    return value;
}

static int set_up(void **state)
{
    const int failed = enter_scratch(state);
    if (!failed) {
        write_text("case.yaml", maps_case);
        write_maps(0, 0);
        write_observed("observed.h5", NX, NY, 1);
    }
    return failed;
}

#define gradient(...) helmborn("gradient", "case.yaml", "--json", "-q", "-o", __VA_ARGS__)

static void the_stored_gradient_is_the_slope_of_the_misfit(void **state)
{
    (void)state;
    assert_int_equal(helmborn("run", "case.yaml", "-q", "-o", "field.h5"), 0);
    double expected = 0;
    for (size_t i = 0; i < (size_t)2 * POINTS; i++) {
        expected +=
            i / 2 % 5 ? 0 : pow(value_in("field.h5", "pressure", i) - cos((double)i), 2) / 2;
    }
    assert_int_equal(gradient("slope.h5", "--observed", "observed.h5"), 0);
    assert_below(fabs(printed_number("misfit") / expected - 1), 1e-9);
    for (int p = 0; p < 3; p++) {
        double misfits[2], usual = 0;
        for (int side = 0; side < 2; side++) {
            usual = write_maps(p, side ? -1e-3 : 1e-3);
            assert_int_equal(gradient("moved.h5", "--observed", "observed.h5"), 0);
            misfits[side] = printed_number("misfit");
        }
        char name[64];
        snprintf(name, sizeof name, "gradient/%s", properties[p]);
        const double slope = (misfits[0] - misfits[1]) / (2e-3 * usual);
        assert_below(fabs(value_in("slope.h5", name, VOXEL) / slope - 1), 1e-3);
    }
    write_maps(0, 0);
}

static void shots_add_up(void **state)
{
    (void)state;
    write_observed("other.h5", NX, NY, 3);
    assert_int_equal(gradient("first.h5", "--observed=observed.h5", "--set=sources.1=null"), 0);
    assert_int_equal(gradient("second.h5", "--observed=other.h5", "--set=sources.0=null"), 0);
    assert_int_equal(gradient("both.h5", "--observed=observed.h5", "--observed=other.h5"), 0);
    const char *name = "gradient/density";
    const double sum = value_in("first.h5", name, VOXEL) + value_in("second.h5", name, VOXEL);
    assert_below(fabs(value_in("both.h5", name, VOXEL) / sum - 1), 1e-9);
}

static void receivers_are_stored_and_can_be_the_observation(void **state)
{
    (void)state;
    assert_int_equal(helmborn("run", "case.yaml", "-q", "-o", "field.h5"), 0);
    const double real = value_in("field.h5", "pressure", (size_t)2 * (3 * NY + 4));
    assert_below(fabs(value_in("field.h5", "receivers/pressure", 0) / real - 1), 1e-9);
    double power = 0;
    for (size_t i = 0; i < 4; i++) {
        power += pow(value_in("field.h5", "receivers/pressure", i), 2);
    }
    assert_int_equal(gradient("out.h5", "--observed=field.h5", "--at-receivers",
                              "--set=sources.0.phase=180deg", "--set=sources.1.phase=180deg"),
                     0);
    assert_below(fabs(printed_number("misfit") / (2 * power) - 1), 1e-8);
    assert_int_equal(
        gradient("out.h5", "--observed=field.h5", "--at-receivers", "--set=receivers.1.0=4mm"), 2);
    assert_contains(complaints, "receivers/position");
    assert_int_equal(helmborn("run", "case.yaml", "--dry-run", "--set=receivers.1.0=9mm"), 2);
    assert_contains(complaints, "outside the grid");
}

static void the_adjoint_of_real_sources_is_the_conjugate_field(void **state)
{
    (void)state;
    assert_int_equal(helmborn("run", "case.yaml", "-q", "-o", "field.h5"), 0);
    assert_int_equal(helmborn("run", "case.yaml", "-q", "-o", "adjoint.h5", "--adjoint"), 0);
    for (size_t part = 0; part < 2; part++) {
        const size_t at = (size_t)2 * VOXEL + part;
        assert_below(
            fabs(value_in("adjoint.h5", "pressure", at) / value_in("field.h5", "pressure", at) -
                 (part ? -1 : 1)),
            1e-9);
    }
    assert_int_equal(helmborn("run", "case.yaml", "-o", "never.h5", "--adjoint", "--method=pstd"),
                     2);
    assert_contains(complaints, "no adjoint");
}

static void observations_that_cannot_be_right_are_refused(void **state)
{
    (void)state;
    write_observed("reversed.h5", NY, NX, 1);
    write_observed("empty.h5", NX, NY, NAN);
    write_observed("infinite.h5", NX, NY, INFINITY);
    assert_int_equal(helmborn("run", "case.yaml", "-o", "low.h5", "--set=frequency=400kHz"), 0);
    assert_int_equal(helmborn("run", "case.yaml", "-o", "moved.h5", "--set=grid.origin.0=0.2mm"),
                     0);
    const char *const rows[][2] = {{"reversed.h5", "axes are reversed"},
                                   {"empty.h5", "nothing was measured"},
                                   {"infinite.h5", "infinite at [0, 0, 0]"},
                                   {"low.h5", "400000 Hz"},
                                   {"moved.h5", "dataset 'x'"},
                                   {"maps.h5", "not found"}};
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        assert_int_equal(gradient("never.h5", "--observed", rows[i][0]), 2);
        assert_contains(complaints, rows[i][1]);
    }
    assert_int_equal(gradient("observed.h5", "--observed", "observed.h5"), 2);
    assert_int_equal(
        gradient("never.h5", "--observed=observed.h5", "--set=solver.max_iterations=3"), 1);
    assert_int_not_equal(access("never.h5", F_OK), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stored_gradient_is_the_slope_of_the_misfit),
        cmocka_unit_test(shots_add_up),
        cmocka_unit_test(receivers_are_stored_and_can_be_the_observation),
        cmocka_unit_test(the_adjoint_of_real_sources_is_the_conjugate_field),
        cmocka_unit_test(observations_that_cannot_be_right_are_refused),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
