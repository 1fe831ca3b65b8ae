/* Waveform inversion in 2D. A ring of sources and receivers surrounds one fast and one dense
 * inclusion in water. GSL's BFGS minimiser starts from water, and finds both. One frequency
 * cannot tell speed from density, so there are two. Draws inversion.png. */
#include <helmborn.h>

#include <gsl/gsl_multimin.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 26, VOXELS = N * N, TONES = 2, SHOTS = 8, RECEIVERS = 24, STEPS = 18 };
static const double spacing = 0.7e-3, ring = 8.6e-3;

/* The lower tone scatters less, and is louder to make up for it. */
static const double frequencies[TONES] = {220e3, 500e3}, amplitudes[TONES] = {4e-8, 1e-8};

/* The unknowns are each voxel's speed, then each voxel's density, in steps of this size from water.
 */
static const double water[2] = {1500, 1000}, unit[2] = {45, 100};
static const double centres[2][2] = {{-2.8e-3, 1.2e-3}, {2.8e-3, -1.2e-3}}, width = 1.8e-3;

static hb_source sources[TONES][SHOTS], receivers[RECEIVERS];
static hb_shot shots[TONES][SHOTS];
static double observed[TONES][SHOTS][2 * RECEIVERS], maps[2][VOXELS], slopes[3][VOXELS];
static hb_error error;

static void require(hb_status status)
{
    if (status != HB_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static double coordinate(size_t index)
{
    return spacing * ((double)index - (N - 1) / 2.0);
}

static hb_source on_ring(double turns, double amplitude)
{
    return (hb_source){.size = sizeof(hb_source),
                       .amplitude = amplitude,
                       .position = {ring * cos(2 * M_PI * turns), ring * sin(2 * M_PI * turns)}};
}

static hb_plan *plan_model(const gsl_vector *model, int tone, hb_problem **problem)
{
    for (size_t v = 0; v < model->size; v++) {
        const size_t p = v / VOXELS;
        maps[p][v % VOXELS] = water[p] + unit[p] * gsl_vector_get(model, v);
    }
    const hb_grid grid = {2, {N, N}, {coordinate(0), coordinate(0)}, {spacing, spacing}};
    const hb_region region = {.size = sizeof region,
                              .type = HB_REGION_MAPS,
                              .sound_speed = {maps[0], HB_FLOAT64},
                              .density = {maps[1], HB_FLOAT64}};
    hb_options options;
    hb_options_init(&options, sizeof options);
    options.layer_strength = 1;
    options.layer_points = 7; /* thin, for speed: the observations have the same echo */
    hb_plan *plan = NULL;
    require(hb_problem_create(&grid, frequencies[tone], &(hb_material){water[0], water[1], 0},
                              problem, &error));
    require(hb_problem_add_region(*problem, &region, &error));
    require(hb_plan_create(*problem, &options, &plan, &error));
    return plan;
}

/* One plan serves every shot of a tone. Only voxels well inside the ring may change. */
static void evaluate(const gsl_vector *model, void *unused, double *misfit, gsl_vector *slope)
{
    (void)unused;
    hb_gradient gradient = {.size = sizeof gradient};
    if (slope) {
        gradient = (hb_gradient){sizeof gradient, slopes[0], slopes[1], slopes[2], 0, 0};
        gsl_vector_set_zero(slope);
    }
    *misfit = 0;
    for (int tone = 0; tone < TONES; tone++) {
        hb_problem *problem = NULL;
        hb_plan *plan = plan_model(model, tone, &problem);
        require(hb_misfit(plan, shots[tone], SHOTS, &gradient, &error));
        hb_plan_destroy(plan);
        hb_problem_destroy(problem);
        *misfit += gradient.misfit;
        for (size_t v = 0; slope && v < slope->size; v++) {
            if (hypot(coordinate(v / N % N), coordinate(v % N)) < 0.75 * ring) {
                *gsl_vector_ptr(slope, v) += unit[v / VOXELS] * slopes[v / VOXELS][v % VOXELS];
            }
        }
    }
}

static double misfit_of(const gsl_vector *model, void *unused)
{
    double misfit;
    evaluate(model, unused, &misfit, NULL);
    return misfit;
}

static void slope_of(const gsl_vector *model, void *unused, gsl_vector *slope)
{
    evaluate(model, unused, &(double){0}, slope);
}

static void observe(const gsl_vector *truth, int tone)
{
    hb_problem *problem = NULL;
    hb_plan *plan = plan_model(truth, tone, &problem);
    for (int r = 0; r < RECEIVERS; r++) {
        receivers[r] = on_ring((r + 0.5) / RECEIVERS, 0);
    }
    for (int s = 0; s < SHOTS; s++) {
        hb_source *source = &sources[tone][s];
        *source = on_ring((double)s / SHOTS, amplitudes[tone]);
        shots[tone][s] =
            (hb_shot){sizeof(hb_shot), source, 1, receivers, RECEIVERS, observed[tone][s]};
        require(hb_solve(plan, source, 1, NULL, &error));
        require(hb_plan_receive(plan, receivers, RECEIVERS, observed[tone][s], &error));
    }
    hb_plan_destroy(plan);
    hb_problem_destroy(problem);
}

static int draw(const gsl_vector *truth, const gsl_vector *found)
{
    static const char *const titles[] = {"sound speed (m/s)", "density (kg/m3)"};
    FILE *gnuplot = popen("gnuplot", "w");
    if (!gnuplot) {
        return 1;
    }
    fputs("set terminal pngcairo size 720,600 font ',10'\nset output 'inversion.png'\n"
          "set multiplot layout 2,2\nset size ratio -1\nset autoscale fix\nunset key\n"
          "set xlabel 'x (mm)'\nset ylabel 'y (mm)'\n"
          "set palette defined (-0.25 '#f4a582', 0 'white', 1 '#053061')\n",
          gnuplot);
    for (size_t panel = 0; panel < 4; panel++) {
        const size_t p = panel % 2;
        fprintf(gnuplot, "set title '%s %s'\nset cbrange [%g:%g]\nplot '-' with image\n",
                panel < 2 ? "True" : "Recovered", titles[p], water[p] - unit[p] / 4,
                water[p] + unit[p]);
        for (size_t v = 0; v < VOXELS; v++) {
            fprintf(gnuplot, "%g %g %g\n", 1e3 * coordinate(v / N), 1e3 * coordinate(v % N),
                    water[p] + unit[p] * gsl_vector_get(panel < 2 ? truth : found, p * VOXELS + v));
        }
        fputs("e\n", gnuplot);
    }
    return pclose(gnuplot) != 0;
}

int main(void)
{
    gsl_vector *truth = gsl_vector_alloc((size_t)2 * VOXELS),
               *start = gsl_vector_calloc(truth->size);
    for (size_t v = 0; v < truth->size; v++) {
        const double *centre = centres[v / VOXELS];
        const double away = hypot(coordinate(v / N % N) - centre[0], coordinate(v % N) - centre[1]);
        gsl_vector_set(truth, v, exp(-pow(away / width, 2)));
    }
    for (int tone = 0; tone < TONES; tone++) {
        observe(truth, tone);
    }

    gsl_multimin_function_fdf function = {misfit_of, slope_of, evaluate, truth->size, NULL};
    gsl_multimin_fdfminimizer *minimiser =
        gsl_multimin_fdfminimizer_alloc(gsl_multimin_fdfminimizer_vector_bfgs2, truth->size);
    gsl_multimin_fdfminimizer_set(minimiser, &function, start, 1, 0.1);
    const double first = minimiser->f;
    for (int step = 1; step <= STEPS && gsl_multimin_fdfminimizer_iterate(minimiser) == 0; step++) {
        printf("step %2d: %.2e of the first misfit\n", step, minimiser->f / first);
    }

    int failed = draw(truth, minimiser->x) || !(minimiser->f < first / 100);
    for (size_t p = 0; p < 2; p++) {
        double wrong = 0, whole = 0;
        for (size_t v = p * VOXELS; v < (p + 1) * VOXELS; v++) {
            wrong += pow(gsl_vector_get(minimiser->x, v) - gsl_vector_get(truth, v), 2);
            whole += pow(gsl_vector_get(truth, v), 2);
        }
        printf("%s: %.0f %% from the truth\n", p ? "density" : "speed", 100 * sqrt(wrong / whole));
        failed = failed || !(wrong < whole / 4);
    }
    gsl_multimin_fdfminimizer_free(minimiser);
    gsl_vector_free(start);
    gsl_vector_free(truth);
    return failed;
}
