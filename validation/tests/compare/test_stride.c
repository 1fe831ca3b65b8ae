/* compare against the official ITRUSST code, on Stride's published field (Aubry et al. 2022). The
 * official metrics come from neurotechdevkit (AE Studio). */
#include "input/volume.h"
#include "program.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static char field[PATH_MAX], metrics[PATH_MAX];

static bool find_data(const char *name, char *path)
{
    const char *folder = getenv("HELMBORN_DATA");
    char given[PATH_MAX];
    snprintf(given, sizeof given, "%s/itrusst/%s", folder ? folder : ".", name);
    return folder && realpath(given, path);
}

static double official(const char *name)
{
    hb_error error;
    hb_volume value;
    assert_ok(hb_volume_read(metrics, name, HB_VOLUME_REAL, &value, &error), &error);
    const double number = hb_volume_at(&value, 0);
    hb_volume_release(&value);
    return number;
}

static void test_official_metrics(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"reference.peak_amplitude", "max_amp_field1"},
        {"reference.width_3db.0", "focal_size_3dB_x_m_field1"},
        {"reference.width_3db.1", "focal_size_3dB_y_m_field1"},
        {"other.width_6db.0", "focal_size_6dB_x_m_field2"},
        {"other.width_6db.1", "focal_size_6dB_y_m_field2"},
        {"reference.volume_points", "focal_volume_num_vox_field1"},
    };
    assert_int_equal(helmborn("compare", field, field, "--json"), 0);
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
        assert_below(fabs(printed_number(pairs[i][0]) / official(pairs[i][1]) - 1), 1e-12);
    }
}

int main(void)
{
    if (!find_data("PH1-BM4-SC1_STRIDE.mat", field) ||
        !find_data("metrics-BM4-SC1_STRIDE.mat", metrics)) {
        puts("Skipped: HELMBORN_DATA has no itrusst/PH1-BM4-SC1_STRIDE.mat (from "
             "doi:10.5281/zenodo.6020543) with its metrics-BM4-SC1_STRIDE.mat.");
        return 77;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_official_metrics)};
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
