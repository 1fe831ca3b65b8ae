#include "fixtures.h"

const hb_material water = {1500, 1000, 0}, bone = {2800, 1850, 46};

hb_grid cube(int dimension, size_t n)
{
    const double h = WAVELENGTH / 6;
    return (hb_grid){
        dimension, {n, dimension > 1 ? n : 1, dimension > 2 ? n : 1}, {0, 0, 0}, {h, h, h}};
}

size_t point_count(const hb_grid *grid)
{
    return grid->points[0] * grid->points[1] * grid->points[2];
}

void position_of(const hb_grid *grid, size_t point, double position[3])
{
    for (int a = 2; a >= 0; a--) {
        position[a] = grid->origin[a] + grid->spacing[a] * (double)(point % grid->points[a]);
        point /= grid->points[a];
    }
}

hb_problem *make_problem(const hb_grid *grid, const hb_material *background)
{
    hb_problem *problem = NULL;
    assert_int_equal(hb_problem_create(grid, FREQUENCY, background, &problem, NULL), HB_OK);
    return problem;
}

hb_options default_options(void)
{
    hb_options options;
    hb_options_init(&options, sizeof options);
    return options;
}

hb_source point_source(double x, double y, double z)
{
    return (hb_source){.size = sizeof(hb_source),
                       .type = HB_SOURCE_POINT,
                       .amplitude = 1e-6,
                       .position = {x, y, z}};
}

hb_region slab(int axis, double from, double to, hb_material material)
{
    hb_region region = {.size = sizeof region,
                        .type = HB_REGION_BOX,
                        .material = material,
                        .min = {-INFINITY, -INFINITY, -INFINITY},
                        .max = {INFINITY, INFINITY, INFINITY}};
    region.min[axis] = from;
    region.max[axis] = to;
    return region;
}

hb_region sphere(double x, double y, double z, double radius, hb_material material)
{
    return (hb_region){.size = sizeof(hb_region),
                       .type = HB_REGION_SPHERE,
                       .material = material,
                       .center = {x, y, z},
                       .radius = radius};
}

void add_region(hb_problem *problem, hb_region region)
{
    assert_int_equal(hb_problem_add_region(problem, &region, NULL), HB_OK);
}

void add_source(hb_problem *problem, hb_source source)
{
    assert_int_equal(hb_problem_add_source(problem, &source, NULL), HB_OK);
}

double complex *read_field(const hb_plan *plan, const hb_grid *grid)
{
    const size_t count = point_count(grid);
    double complex *field = calloc(4 * count, sizeof *field);
    assert_non_null(field);
    const hb_fields fields = {
        sizeof fields, HB_DOUBLE, field, {field + count, field + 2 * count, field + 3 * count}};
    assert_int_equal(hb_plan_fields(plan, &fields, NULL), HB_OK);
    return field;
}

double complex *solve(const hb_problem *problem, const hb_options *options)
{
    hb_plan *plan = NULL;
    hb_error error = {""};
    if (hb_plan_create(problem, options, &plan, &error) != HB_OK ||
        hb_solve(plan, NULL, 0, NULL, &error) != HB_OK) {
        fail_msg("%s", error.message);
    }
    double complex *field = read_field(plan, hb_problem_grid(problem));
    hb_plan_destroy(plan);
    return field;
}

double relative_error(const double complex *reference, const double complex *other, size_t count)
{
    double difference = 0, size = 0;
    for (size_t n = 0; n < count; n++) {
        difference += pow(cabs(other[n] - reference[n]), 2);
        size += pow(cabs(reference[n]), 2);
    }
    return sqrt(difference / size);
}
