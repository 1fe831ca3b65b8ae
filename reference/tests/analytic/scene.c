#include "scene.h"

#include <gsl/gsl_integration.h>
#include <string.h>

const hb_material water = {1500, 1000, 0}, lossy_water = {1500, 1000, DB_PER_CM},
                  skin = {1610, 1090, 0.2 * DB_PER_CM}, brain = {1560, 1040, 0.3 * DB_PER_CM},
                  cortical = {2800, 1850, 4 * DB_PER_CM}, trabecular = {2300, 1700, 8 * DB_PER_CM};

hb_status try_scene(scene *setting, hb_error *error)
{
    const hb_grid grid = {setting->dimension, {8, 8, 8}, {0}, {MM / 2, MM / 2, MM / 2}};
    const double frequency = setting->frequency > 0 ? setting->frequency : FREQUENCY;
    assert_int_equal(
        hb_problem_create(&grid, frequency, &setting->background, &setting->problem, error), HB_OK);
    for (size_t i = 0; i < COUNT(setting->regions) && setting->regions[i].size; i++) {
        assert_int_equal(hb_problem_add_region(setting->problem, &setting->regions[i], error),
                         HB_OK);
    }
    for (size_t i = 0; i < COUNT(setting->sources) && setting->sources[i].size; i++) {
        assert_int_equal(hb_problem_add_source(setting->problem, &setting->sources[i], error),
                         HB_OK);
    }
    const hb_analytic_options options = {.size = sizeof options, .open_core = setting->open_core};
    return hb_analytic_create(setting->problem, &options, &setting->solution, error);
}

void open_scene(scene *setting)
{
    hb_error error;
    if (try_scene(setting, &error) != HB_OK) {
        fail_msg("%s", error.message);
    }
}

void close_scene(scene *setting)
{
    hb_analytic_destroy(setting->solution);
    hb_problem_destroy(setting->problem);
}

hb_region ball(const double center[3], double radius, hb_material material)
{
    hb_region region = {
        .size = sizeof region, .type = HB_REGION_SPHERE, .material = material, .radius = radius};
    memcpy(region.center, center, sizeof region.center);
    return region;
}

hb_region slab(int axis, double from, double to, hb_material material)
{
    hb_region region = {.size = sizeof region, .type = HB_REGION_BOX, .material = material};
    for (int a = 0; a < 3; a++) {
        region.min[a] = a == axis ? from : -INFINITY;
        region.max[a] = a == axis ? to : INFINITY;
    }
    return region;
}

hb_source piston(const double center[3], const double normal[3], double diameter)
{
    hb_source source = {
        .size = sizeof source, .type = HB_SOURCE_PISTON, .amplitude = 1, .diameter = diameter};
    memcpy(source.position, center, sizeof source.position);
    memcpy(source.direction, normal, sizeof source.direction);
    return source;
}

hb_source point_source(const double position[3])
{
    hb_source source = piston(position, AT(0), 0);
    source.type = HB_SOURCE_POINT;
    return source;
}

hb_source plane_wave(const double direction[3])
{
    hb_source source = piston(AT(0), direction, 0);
    source.type = HB_SOURCE_PLANE_WAVE;
    return source;
}

hb_source bowl(const double apex[3], const double focus[3], double diameter)
{
    hb_source source = piston(apex, AT(0), diameter);
    source.type = HB_SOURCE_BOWL;
    memcpy(source.focus, focus, sizeof source.focus);
    return source;
}

double complex wavenumber(hb_material material)
{
    return OMEGA / material.sound_speed *
           csqrt(1 - 2 * I * material.absorption * material.sound_speed / OMEGA);
}

double separation(const double a[3], const double b[3])
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

sample sample_at(const scene *setting, const double position[3])
{
    double pressure[2], velocity[3][2], estimate;
    assert_int_equal(
        hb_analytic_point(setting->solution, position, pressure, velocity, &estimate, NULL), HB_OK);
    sample wave = {.pressure = pressure[0] + I * pressure[1]};
    for (int a = 0; a < 3; a++) {
        wave.velocity[a] = velocity[a][0] + I * velocity[a][1];
    }
    wave.error = estimate * cabs(wave.pressure);
    return wave;
}

sample sample_along(const scene *setting, const double from[3], const double direction[3],
                    double distance)
{
    return sample_at(setting,
                     AT(from[0] + distance * direction[0], from[1] + distance * direction[1],
                        from[2] + distance * direction[2]));
}

double complex component(sample wave, const double direction[3])
{
    return wave.velocity[0] * direction[0] + wave.velocity[1] * direction[1] +
           wave.velocity[2] * direction[2];
}

double mismatch(double complex value, double complex exact)
{
    return cabs(value - exact) / cabs(exact);
}

void assert_estimated(sample wave, double complex exact, double limit)
{
    assert_below(cabs(wave.pressure - exact), wave.error);
    assert_below(wave.error, limit * cabs(exact));
}

double equation_residual(const scene *setting, const double position[3])
{
    static const double stencil[] = {3.0 / 4, -3.0 / 20, 1.0 / 60};
    const hb_material material = hb_problem_material_at(setting->problem, position);
    const double complex k = wavenumber(material);
    const double step = 0.005 / cabs(wavenumber(water)), impedance = OMEGA * material.density;
    const sample middle = sample_at(setting, position);
    double complex divergence = 0;
    double residual = 0, scale = cabs(k * middle.pressure);
    for (int a = 0; a < setting->dimension; a++) {
        const double *axis = AT(a == 0, a == 1, a == 2);
        double complex gradient = 0;
        for (int i = 0; i < 3; i++) {
            const sample ahead = sample_along(setting, position, axis, (i + 1) * step);
            const sample behind = sample_along(setting, position, axis, -(i + 1) * step);
            gradient += stencil[i] * (ahead.pressure - behind.pressure) / step;
            divergence += stencil[i] * (ahead.velocity[a] - behind.velocity[a]) / step;
        }
        residual += cabs(I * impedance * middle.velocity[a] + gradient);
        scale += cabs(gradient);
    }
    return (residual + cabs(I * k * middle.pressure + impedance / k * divergence)) / scale;
}

double interface_jump(const scene *setting, const double from[3], const double normal[3],
                      double distance)
{
    const sample below = sample_along(setting, from, normal, distance * (1 - 1e-15));
    const sample above = sample_along(setting, from, normal, distance * (1 + 1e-15));
    const double impedance = setting->background.density * setting->background.sound_speed;
    return (cabs(above.pressure - below.pressure) +
            impedance * cabs(component(above, normal) - component(below, normal))) /
           (cabs(above.pressure) + impedance * cabs(component(above, normal)));
}

double reciprocity_error(scene setting, const double a[3], const double b[3])
{
    double complex pressure[2];
    for (int way = 0; way < 2; way++) {
        setting.sources[0] = point_source(way ? a : b);
        open_scene(&setting);
        pressure[way] = sample_at(&setting, way ? b : a).pressure;
        close_scene(&setting);
    }
    return mismatch(pressure[0], pressure[1]);
}

double complex summed_over_surface(scene setting, const double position[3])
{
    const hb_source source = setting.sources[0];
    const int curved = source.type == HB_SOURCE_BOWL, flat_world = setting.dimension == 2;
    const double radius = separation(source.focus, source.position);
    const double heading =
        curved ? atan2(source.focus[1] - source.position[1], source.focus[0] - source.position[0])
               : atan2(source.direction[1], source.direction[0]);
    const double rim = curved ? radius * asin(source.diameter / 2 / radius) : source.diameter / 2;
    setting.sources[0] = point_source(position);
    open_scene(&setting);

    const size_t rings = 32, angles = flat_world ? 2 : 64;
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(rings);
    double complex sum = 0;
    for (size_t ring = 0; ring < rings; ring++) {
        double arc, width;
        gsl_integration_glfixed_point(0, rim, ring, &arc, &width, rule);
        const double depth = curved ? radius * (1 - cos(arc / radius)) : 0;
        const double across = curved ? radius * sin(arc / radius) : arc;
        for (size_t i = 0; i < angles; i++) {
            const double angle = 2 * M_PI * (double)i / (double)angles, side = across * cos(angle);
            const double *offset =
                AT(depth * cos(heading) - side * sin(heading),
                   depth * sin(heading) + side * cos(heading), across * sin(angle));
            sum += 2 * width * (flat_world ? 1 : 2 * M_PI * across / (double)angles) *
                   sample_along(&setting, source.position, offset, 1).pressure;
        }
    }
    gsl_integration_glfixed_table_free(rule);
    close_scene(&setting);
    return sum;
}
