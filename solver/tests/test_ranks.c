/* The library's MPI interface, on three ranks, against a lone solve of the same problem. */
#include "fixtures.h"

#include <helmborn_mpi.h>
#include <string.h>

enum { NX = 41, NY = 10, NZ = 9, PLANE = NY * NZ, POINTS = NX * PLANE };

static double speeds[POINTS], densities[POINTS];
static double complex term[POINTS];

/* A failed assertion would leave the other ranks waiting, so they fail together. */
static void expect(bool holds)
{
    int all = holds;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    assert_true(all);
}

static hb_grid uneven_grid(void)
{
    hb_grid grid = cube(3, NX);
    grid.points[1] = NY;
    grid.points[2] = NZ;
    return grid;
}

/* Maps half a cell off the grid, of which only the planes from `first` to `end` are given. */
static hb_region maps_between(size_t first, size_t end)
{
    const double h = WAVELENGTH / 6;
    return (hb_region){.size = sizeof(hb_region),
                       .type = HB_REGION_MAPS,
                       .placed = 1,
                       .voxels = {end - first, NY, NZ},
                       .first_voxel = {first},
                       .affine = {{h, 0, 0, 0.3 * h}, {0, h, 0, 0}, {0, 0, h, 0}},
                       .sound_speed = {speeds + first * PLANE, HB_FLOAT64},
                       .density = {densities + first * PLANE, HB_FLOAT64}};
}

static void describe(hb_problem *problem, size_t first, size_t planes)
{
    const size_t end = first + planes + HB_MPI_MARGIN;
    add_region(problem, maps_between(first > HB_MPI_MARGIN ? first - HB_MPI_MARGIN : 0,
                                     end < NX ? end : NX));
    add_source(problem, point_source(6.6e-3, 2.1e-3, 1.7e-3));
    const double *map = (const double *)(term + first * PLANE);
    add_source(problem, (hb_source){.size = sizeof(hb_source),
                                    .type = HB_SOURCE_MAPS,
                                    .amplitude = 1e3,
                                    .velocity_map = {map, map}});
}

static void each_rank_gives_and_gets_its_share(void **state)
{
    (void)state;
    for (size_t v = 0; v < POINTS; v++) {
        speeds[v] = 1500 + 20 * (double)(v * v % 13);
        densities[v] = 1000 + 30 * (double)(v % 11);
        term[v] = cexp(I * (double)(v * v % 17));
    }
    const hb_grid grid = uneven_grid();
    const hb_material lossy = {1500, 1000, 80};
    hb_options options = default_options();
    options.precision = HB_DOUBLE;
    options.layer_points = 3;
    hb_problem *whole = make_problem(&grid, &lossy), *shared = NULL;
    describe(whole, 0, NX);
    double complex *expected = solve(whole, &options);

    size_t first, planes;
    hb_plan *plan = NULL;
    expect(hb_mpi_problem_create(MPI_COMM_WORLD, &grid, FREQUENCY, &lossy, &shared, NULL) == HB_OK);
    hb_mpi_share(shared, &first, &planes);
    expect(planes == NX / 3 || planes == NX / 3 + 1);
    describe(shared, first, planes);
    expect(hb_plan_create(shared, &options, &plan, NULL) == HB_OK &&
           hb_solve(plan, NULL, 0, NULL, NULL) == HB_OK);
    hb_grid share = grid;
    share.points[0] = planes;
    double complex *found = read_field(plan, &share);
    for (size_t part = 0; part < 4; part++) {
        expect(relative_error(expected + part * POINTS + first * PLANE,
                              found + part * planes * PLANE, planes * PLANE) < 1e-12);
    }
    expect(hb_plan_state(plan, (double *)found, NULL) == HB_UNSUPPORTED);
    free(found);
    free(expected);
    hb_plan_destroy(plan);
    hb_problem_destroy(shared);
    hb_problem_destroy(whole);
}

static void one_ranks_fault_is_told_to_all(void **state)
{
    (void)state;
    const hb_grid grid = uneven_grid();
    hb_problem *shared = NULL;
    hb_error error = {""};
    size_t first, planes;
    expect(hb_mpi_problem_create(MPI_COMM_WORLD, &grid, FREQUENCY, &water, &shared, NULL) == HB_OK);
    hb_mpi_share(shared, &first, &planes);
    densities[POINTS - 1] = -1;
    const hb_region maps = maps_between(first, first + planes);
    expect(hb_problem_add_region(shared, &maps, &error) == HB_INVALID &&
           strstr(error.message, "voxel [40, 9, 8]"));
    expect(hb_problem_region(shared, 0) == NULL);
    hb_problem_destroy(shared);
}

int main(void)
{
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &(int){0});
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rank_gives_and_gets_its_share),
        cmocka_unit_test(one_ranks_fault_is_told_to_all),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
