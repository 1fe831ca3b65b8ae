/* Small problems, and the measures that the tests of the exact solutions share. */
#ifndef HB_TEST_SCENE_H
#define HB_TEST_SCENE_H

#include <helmborn_analytic.h>
#include <testing.h>

#include <complex.h>
#include <math.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define AT(...) ((const double[3]){__VA_ARGS__})

/* Lengths are in metres; water's wavelength is 3 mm at this frequency. */
#define FREQUENCY 500e3
#define OMEGA (2 * M_PI * FREQUENCY)
#define MM 1e-3
#define DB_PER_CM (100 * M_LN10 / 20)

extern const hb_material water, lossy_water, skin, brain, cortical, trabecular;

/* Regions and sources end at the first one with no size. A frequency of zero is FREQUENCY. */
typedef struct {
    int dimension;
    hb_material background;
    hb_region regions[6];
    hb_source sources[3];
    double frequency;
    int open_core;

    hb_problem *problem;
    hb_analytic *solution;
} scene;

hb_status try_scene(scene *setting, hb_error *error);
void open_scene(scene *setting);
void close_scene(scene *setting);

hb_region ball(const double center[3], double radius, hb_material material);
hb_region slab(int axis, double from, double to, hb_material material);

/* Each of unit amplitude. */
hb_source point_source(const double position[3]);
hb_source plane_wave(const double direction[3]);
hb_source piston(const double center[3], const double normal[3], double diameter);
hb_source bowl(const double apex[3], const double focus[3], double diameter);

double complex wavenumber(hb_material material);
double separation(const double a[3], const double b[3]);

typedef struct {
    double complex pressure, velocity[3];
    double error; /* the estimate, in Pa */
} sample;

sample sample_at(const scene *setting, const double position[3]);
sample sample_along(const scene *setting, const double from[3], const double direction[3],
                    double distance);
double complex component(sample wave, const double direction[3]);

/* Relative to the second. */
double mismatch(double complex value, double complex exact);

/* Fails unless the real error is within the estimate, and the estimate below `limit` of `exact`. */
void assert_estimated(sample wave, double complex exact, double limit);

/* How far the two first-order equations are from holding, by finite differences. */
double equation_residual(const scene *setting, const double position[3]);

/* The relative jump in pressure and normal velocity at a distance along a unit vector. */
double interface_jump(const scene *setting, const double from[3], const double normal[3],
                      double distance);

/* The field of a point source at `a` on `b`, against the reverse. */
double reciprocity_error(scene setting, const double a[3], const double b[3]);

/* The pressure that the first source, a piston or bowl whose axis lies in the plane z = constant,
 * gives at a position: by reciprocity, a point source's from there, summed over the surface. */
double complex summed_over_surface(scene setting, const double position[3]);

#endif
