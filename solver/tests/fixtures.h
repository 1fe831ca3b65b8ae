/* Small problems, and solving them in one call. */
#ifndef HB_FIXTURES_H
#define HB_FIXTURES_H

#include <helmborn.h>
#include <testing.h>

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* Water's wavelength is 3 mm. */
#define FREQUENCY 5e5
#define OMEGA (2 * M_PI * FREQUENCY)
#define WAVELENGTH 3e-3

extern const hb_material water, bone;

/* n points on each axis, from the coordinate origin, six to a wavelength. */
hb_grid cube(int dimension, size_t n);
size_t point_count(const hb_grid *grid);
void position_of(const hb_grid *grid, size_t point, double position[3]);

hb_problem *make_problem(const hb_grid *grid, const hb_material *background);
hb_options default_options(void);
hb_source point_source(double x, double y, double z);
hb_region slab(int axis, double from, double to, hb_material material);
hb_region sphere(double x, double y, double z, double radius, hb_material material);
void add_region(hb_problem *problem, hb_region region);
void add_source(hb_problem *problem, hb_source source);

/* The pressure, then each velocity component, in one allocation. */
double complex *read_field(const hb_plan *plan, const hb_grid *grid);
double complex *solve(const hb_problem *problem, const hb_options *options);

double relative_error(const double complex *reference, const double complex *other, size_t count);

#endif
