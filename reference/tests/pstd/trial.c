#include "trial.h"

#include <helmborn_analytic.h>
#include <stdlib.h>

const hb_material WATER = {1500, 1000, 0}, BONE = {2800, 1850, 46.05}, AIR = {343, 1.2, 0};

static void expect_success(hb_status status, const hb_error *error)
{
    if (status != HB_OK) {
        fail_msg("%s", error->message);
    }
}

hb_grid centred_grid(size_t x_points, size_t y_points, size_t z_points)
{
    hb_grid grid = {.points = {x_points, y_points, z_points}};
    for (; grid.dimension < 3 && grid.points[grid.dimension] > 0; grid.dimension++) {
        const int axis = grid.dimension;
        grid.spacing[axis] = WAVELENGTH / 6;
        grid.origin[axis] = -grid.spacing[axis] * (double)(grid.points[axis] - 1) / 2;
    }
    return grid;
}

hb_problem *new_problem(hb_grid grid, hb_material background)
{
    hb_problem *problem = NULL;
    hb_error error;
    expect_success(hb_problem_create(&grid, FREQUENCY, &background, &problem, &error), &error);
    return problem;
}

void add_source(hb_problem *problem, hb_source source)
{
    hb_error error;
    source.size = sizeof source;
    expect_success(hb_problem_add_source(problem, &source, &error), &error);
}

void add_region(hb_problem *problem, hb_region region)
{
    hb_error error;
    region.size = sizeof region;
    expect_success(hb_problem_add_region(problem, &region, &error), &error);
}

void add_ball(hb_problem *problem, double radius, hb_material material)
{
    add_region(problem, (hb_region){.type = HB_REGION_SPHERE,
                                    .center = {0.13 * MM, -0.21 * MM, 0.07 * MM},
                                    .radius = radius,
                                    .material = material});
}

hb_pstd_options default_options(void)
{
    hb_pstd_options options;
    hb_pstd_options_init(&options, sizeof options);
    return options;
}

field_set new_fields(const hb_problem *problem)
{
    field_set set = {.grid = *hb_problem_grid(problem)};
    set.count = set.grid.points[0] * set.grid.points[1] * set.grid.points[2];
    for (int n = 0; n < 4; n++) {
        set.values[n] = calloc(set.count, sizeof(double complex));
        assert_non_null(set.values[n]);
    }
    set.fields = (hb_fields){sizeof set.fields, HB_DOUBLE, set.values[0], {NULL}};
    for (int axis = 0; axis < set.grid.dimension; axis++) {
        set.fields.velocity[axis] = set.values[1 + axis];
    }
    return set;
}

void free_fields(field_set *set)
{
    for (int n = 0; n < 4; n++) {
        free(set->values[n]);
    }
}

void position_of(const hb_grid *grid, size_t index, double position[3])
{
    for (int axis = 2; axis >= 0; axis--) {
        position[axis] =
            grid->origin[axis] + grid->spacing[axis] * (double)(index % grid->points[axis]);
        index /= grid->points[axis];
    }
}

field_set stepped_fields(const hb_problem *problem, const hb_pstd_options *options,
                         hb_pstd_outcome *outcome)
{
    field_set set = new_fields(problem);
    hb_error error;
    expect_success(hb_pstd_solve(problem, options, &set.fields, outcome, &error), &error);
    return set;
}

field_set exact_fields(const hb_problem *problem)
{
    field_set set = new_fields(problem);
    hb_analytic *solution = NULL;
    hb_error error;
    expect_success(hb_analytic_create(problem, NULL, &solution, &error), &error);
    expect_success(hb_analytic_fields(solution, &set.grid, &set.fields, NULL, &error), &error);
    hb_analytic_destroy(solution);
    return set;
}

errors difference(const field_set *found, const field_set *wanted, const double *avoided,
                  double clearance)
{
    double gap[2] = {0}, norm[2] = {0};
    for (size_t index = 0; index < wanted->count; index++) {
        double position[3], distance = 0;
        position_of(&wanted->grid, index, position);
        for (int axis = 0; avoided && axis < 3; axis++) {
            const int used = axis < wanted->grid.dimension;
            distance = hypot(distance, used ? position[axis] - avoided[axis] : 0);
        }
        for (int n = 0; n < 4 && (!avoided || distance >= clearance); n++) {
            gap[n > 0] += pow(cabs(found->values[n][index] - wanted->values[n][index]), 2);
            norm[n > 0] += pow(cabs(wanted->values[n][index]), 2);
        }
    }
    const errors result = {sqrt(gap[0] / norm[0]), sqrt(gap[1] / norm[1])};
    print_message("relative error: pressure %.2e, velocity %.2e\n", result.pressure,
                  result.velocity);
    return result;
}

errors against_exact(hb_problem *problem, double clearance)
{
    field_set found = stepped_fields(problem, NULL, NULL), exact = exact_fields(problem);
    const errors result =
        difference(&found, &exact, hb_problem_source(problem, 0)->position, clearance);
    free_fields(&found);
    free_fields(&exact);
    hb_problem_destroy(problem);
    return result;
}
