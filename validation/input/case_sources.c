#include "input/case_parts.h"

#include <stdlib.h>
#include <string.h>

static void read_point(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node, HB_WORDS("type", "position", "volume_velocity", "phase"));
    source->type = HB_SOURCE_POINT;
    hb_read_position(build, node, "position", source->position);
    source->amplitude = hb_read_quantity(reader, hb_require(reader, node, "volume_velocity"),
                                         HB_VOLUME_VELOCITY, 0);
}

static void read_plane_wave(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node, HB_WORDS("type", "direction", "amplitude", "phase"));
    source->type = HB_SOURCE_PLANE_WAVE;
    hb_read_position(build, node, "direction", source->direction);
    source->amplitude =
        hb_read_quantity(reader, hb_require(reader, node, "amplitude"), HB_PRESSURE, 0);
}

/* A pressure stands for the velocity p / (rho c), in the material at the source's position. */
static void read_surface(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    hb_reader *reader = build->reader;
    source->diameter = hb_read_positive(reader, hb_require(reader, node, "diameter"), HB_LENGTH, 0);
    const hb_node *drive = hb_require_either(reader, node, "velocity", "pressure");
    if (reader->status != HB_OK) {
        return;
    }
    if (strcmp(drive->key, "velocity") == 0) {
        source->amplitude = hb_read_quantity(reader, drive, HB_SPEED, 0);
    } else {
        const hb_material around = hb_problem_material_at(build->loaded->problem, source->position);
        source->amplitude =
            hb_read_quantity(reader, drive, HB_PRESSURE, 0) / (around.density * around.sound_speed);
    }
}

static void read_piston(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    hb_check_keys(
        build->reader, node,
        HB_WORDS("type", "center", "normal", "diameter", "velocity", "pressure", "phase"));
    source->type = HB_SOURCE_PISTON;
    hb_read_position(build, node, "center", source->position);
    hb_read_position(build, node, "normal", source->direction);
    read_surface(build, node, source);
}

static void read_bowl(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    hb_check_keys(build->reader, node,
                  HB_WORDS("type", "apex", "focus", "diameter", "velocity", "pressure", "phase"));
    source->type = HB_SOURCE_BOWL;
    hb_read_position(build, node, "apex", source->position);
    hb_read_position(build, node, "focus", source->focus);
    read_surface(build, node, source);
}

static const double *load_map(hb_case_builder *build, const hb_node *node, const char *key)
{
    const hb_node *dataset = hb_node_get(node, key);
    const hb_volume map = hb_load_array(build, node, dataset, HB_VOLUME_COMPLEX);
    hb_check_array_shape(build, dataset, &map, build->grid.points, "the grid");
    return map.data;
}

static void read_maps(hb_case_builder *build, const hb_node *node, hb_source *source)
{
    const char *const velocities[] = {"velocity_x", "velocity_y", "velocity_z"};
    hb_check_keys(build->reader, node,
                  HB_WORDS("type", "file", "pressure", velocities[0], velocities[1], velocities[2],
                           "slice", "phase"));
    source->type = HB_SOURCE_MAPS;
    source->amplitude = 1;
    source->pressure_map = load_map(build, node, "pressure");
    for (int axis = 0; axis < 3; axis++) {
        const hb_node *dataset = hb_node_get(node, velocities[axis]);
        if (dataset && axis >= build->grid.dimension) {
            hb_reject(build->reader, dataset, "a %dD grid has no %c axis", build->grid.dimension,
                      "xyz"[axis]);
        }
        source->velocity_map[axis] = load_map(build, node, velocities[axis]);
    }
}

static const struct {
    const char *name;
    void (*read)(hb_case_builder *build, const hb_node *node, hb_source *source);
} kinds[] = {
    {"point", read_point},   {"plane_wave", read_plane_wave},
    {"piston", read_piston}, {"bowl", read_bowl},
    {"maps", read_maps},
};
enum { KIND_COUNT = sizeof kinds / sizeof kinds[0] };

void hb_read_sources(hb_case_builder *build)
{
    hb_reader *reader = build->reader;
    const char *names[KIND_COUNT + 1] = {0};
    for (size_t i = 0; i < KIND_COUNT; i++) {
        names[i] = kinds[i].name;
    }
    const hb_node *list = hb_require(reader, build->root, "sources");
    const size_t count = hb_read_list(reader, list);
    if (count == 0) {
        hb_reject(reader, list, "the case has no source");
    } else if (count > HB_CASE_MAX_SOURCES) {
        hb_reject(reader, list, "%zu sources are over the limit of %d", count, HB_CASE_MAX_SOURCES);
    }
    hb_case *loaded = build->loaded;
    loaded->groups = calloc(count + 1, sizeof *loaded->groups);
    if (!loaded->groups) {
        reader->status = hb_fail(reader->error, HB_NO_MEMORY, "out of memory");
    }
    for (size_t i = 0; i < count && reader->status == HB_OK && loaded->groups; i++) {
        const hb_node *node = list->items[i];
        loaded->groups[loaded->group_count++] = (hb_source_group){i, 1};
        hb_source source = {.size = sizeof source};
        kinds[hb_read_choice(reader, hb_require(reader, node, "type"), names, 0)].read(build, node,
                                                                                       &source);
        source.phase = hb_read_quantity(reader, hb_node_get(node, "phase"), HB_ANGLE, 0);
        if (reader->status == HB_OK) {
            hb_blame(reader, node,
                     hb_problem_add_source(build->loaded->problem, &source, reader->error));
        }
    }
}
