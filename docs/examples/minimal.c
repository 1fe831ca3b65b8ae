/* A point source beside a disc of bone in water, in 2D. */
#include <helmborn.h>

#include <complex.h>
#include <stdio.h>

int main(void)
{
    static float complex pressure[100][80];
    const hb_grid grid = {.dimension = 2, .points = {100, 80}, .spacing = {0.5e-3, 0.5e-3}};
    const hb_material water = {1500, 1000, 0};
    const hb_region disc = {.size = sizeof disc,
                            .type = HB_REGION_SPHERE,
                            .center = {25e-3, 20e-3},
                            .radius = 6e-3,
                            .material = {2800, 1850, 46}};
    const hb_source point = {.size = sizeof point,
                             .type = HB_SOURCE_POINT,
                             .amplitude = 1e-6,
                             .position = {5e-3, 20e-3}};
    const hb_fields fields = {.size = sizeof fields, .pressure = pressure};

    hb_problem *problem = NULL;
    hb_plan *plan = NULL;
    hb_error error;
    const int failed = hb_problem_create(&grid, 500e3, &water, &problem, &error) ||
                       hb_problem_add_region(problem, &disc, &error) ||
                       hb_problem_add_source(problem, &point, &error) ||
                       hb_plan_create(problem, NULL, &plan, &error) ||
                       hb_solve(plan, NULL, 0, NULL, &error) ||
                       hb_plan_fields(plan, &fields, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("%.3g Pa behind the disc\n", cabsf(pressure[90][40]));
    }
    hb_plan_destroy(plan);
    hb_problem_destroy(problem);
    return failed;
}
