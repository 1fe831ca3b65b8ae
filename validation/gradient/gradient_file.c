#include "gradient/gradient.h"

#include "fields/writer.h"

typedef struct {
    const hb_case *loaded;
    const hb_gradient *gradient;
} gradient_parts;

typedef struct {
    const double *values;
    size_t plane;
} whole_array;

static void give_planes(const void *context, size_t first, size_t planes, void *values)
{
    const whole_array *array = context;
    memcpy(values, array->values + first * array->plane, planes * array->plane * sizeof(double));
}

static void write_gradient(hb_writer *out, const void *context)
{
    static const hb_dataset datasets[] = {{"gradient/sound_speed", "Pa2/(m/s)", HB_DOUBLE, false},
                                          {"gradient/density", "Pa2/(kg/m3)", HB_DOUBLE, false},
                                          {"gradient/absorption", "Pa2/(Np/m)", HB_DOUBLE, false}};
    const gradient_parts *parts = context;
    const hb_gradient *gradient = parts->gradient;
    const double *const arrays[] = {gradient->sound_speed, gradient->density, gradient->absorption};
    const size_t *points = hb_problem_grid(parts->loaded->problem)->points;
    hb_put_text(out, "name", parts->loaded->name);
    hb_put_text(out, "case", parts->loaded->text);
    hb_put_text(out, "method", "born");
    hb_put_integer(out, "converged", 1);
    hb_put_integer(out, "iterations", gradient->iterations);
    hb_put_numbers(out, "misfit", 0, &gradient->misfit);
    for (size_t i = 0; i < 3; i++) {
        hb_write_on_grid(out, &datasets[i], give_planes,
                         &(whole_array){arrays[i], points[1] * points[2]});
    }
}

hb_status hb_gradient_write(const char *path, const hb_case *loaded, const hb_gradient *gradient,
                            hb_error *error)
{
    return hb_write_grid_file(path, loaded->problem, write_gradient,
                              &(gradient_parts){loaded, gradient}, error);
}
