/* Small problems at 500 kHz, solved in the time domain and measured against another field. */
#ifndef HB_PSTD_TRIAL_H
#define HB_PSTD_TRIAL_H

#include "testing.h"

#include <complex.h>
#include <helmborn_pstd.h>
#include <math.h>

#define MM 1e-3
#define FREQUENCY 500e3
#define OMEGA (2 * M_PI * FREQUENCY)
#define WAVELENGTH (3 * MM) /* in water */

extern const hb_material WATER, BONE, AIR;

/* A grid of 6 points per wavelength in water, centred on the origin. An axis of no points is left
 * out. */
hb_grid centred_grid(size_t x_points, size_t y_points, size_t z_points);

hb_problem *new_problem(hb_grid grid, hb_material background);
void add_source(hb_problem *problem, hb_source source);
void add_region(hb_problem *problem, hb_region region);
void add_ball(hb_problem *problem, double radius, hb_material material);
hb_pstd_options default_options(void);

/* The pressure, then each component of the velocity. */
typedef struct {
    hb_grid grid;
    size_t count;
    double complex *values[4];
    hb_fields fields;
} field_set;

field_set new_fields(const hb_problem *problem);
void free_fields(field_set *set);
void position_of(const hb_grid *grid, size_t index, double position[3]);

/* Asserts success. `options` and `outcome` may be NULL. */
field_set stepped_fields(const hb_problem *problem, const hb_pstd_options *options,
                         hb_pstd_outcome *outcome);
field_set exact_fields(const hb_problem *problem);

typedef struct {
    double pressure, velocity;
} errors;

/* Relative L2, over the points further than `clearance` from `avoided`, which may be NULL. */
errors difference(const field_set *found, const field_set *wanted, const double *avoided,
                  double clearance);

/* With default options, beyond `clearance` from the first source's position. Destroys the problem.
 */
errors against_exact(hb_problem *problem, double clearance);

#endif
