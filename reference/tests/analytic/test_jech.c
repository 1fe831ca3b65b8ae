/* The target strengths of Jech et al. 2015 (doi:10.1121/1.4937607), as echoSMs tabulates them. */
#include "scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TABLE "jech2015/Benchmark_Frequency_TS.csv"

enum { COLUMNS = 8, FREQUENCIES = 195, SKIPPED = 77 };

static const hb_material sea = {1477.3, 1026.8, 0}, gas = {345, 1.24, 0},
                         weak = {1480.3, 1028.9, 0};

static double target_strength(double frequency, hb_material shell, hb_material core)
{
    scene setting = {3, sea, .regions = {ball(AT(0), 10 * MM, shell), ball(AT(0), 9 * MM, core)},
                     .sources = {plane_wave(AT(1, 1, 1))}, .frequency = frequency};
    double decibels;
    open_scene(&setting);
    assert_int_equal(hb_analytic_target_strength(setting.solution, &decibels, NULL), HB_OK);
    close_scene(&setting);
    return decibels;
}

static void all_frequencies_match_within_a_hundredth_of_a_decibel(void **state)
{
    const struct {
        size_t column;
        hb_material shell, core;
    } targets[] = {
        {3, gas, gas}, {4, weak, weak}, {6, {1570, 1070, 0}, gas}, {7, weak, {1483.3, 1031, 0}}};
    char line[1024];
    assert_non_null(fgets(line, sizeof line, *state));
    assert_non_null(strstr(line, "Sphere_Gas,Sphere_WeaklyScattering,ShellSphere_PressureRelease,"
                                 "ShellSphere_Gas,ShellSphere_WeaklyScattering"));
    int rows = 0;
    double worst = 0;
    for (; fgets(line, sizeof line, *state); rows++) {
        double row[COLUMNS];
        char *cursor = line;
        for (size_t i = 0; i < COLUMNS; i++) {
            row[i] = strtod(cursor, &cursor);
            assert_int_equal(*cursor++, ',');
        }
        for (size_t i = 0; i < COUNT(targets); i++) {
            const double difference =
                fabs(row[targets[i].column] -
                     target_strength(1000 * row[0], targets[i].shell, targets[i].core));
            assert_below(difference, 0.01);
            worst = fmax(worst, difference);
        }
    }
    assert_int_equal(rows, FREQUENCIES);
    print_message("The largest difference is %.4f dB\n", worst);
}

int main(void)
{
    const char *folder = getenv("HELMBORN_DATA");
    char path[4096];
    snprintf(path, sizeof path, "%s/" TABLE, folder ? folder : ".");
    FILE *table = fopen(path, "r");
    if (!table) {
        printf("Skipped: set HELMBORN_DATA to a folder that holds " TABLE ", from echoSMs.\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(all_frequencies_match_within_a_hundredth_of_a_decibel, table),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    fclose(table);
    return failures;
}
