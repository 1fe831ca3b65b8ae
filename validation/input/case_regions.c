#include "input/case_parts.h"

#include <math.h>

static hb_material read_own_material(hb_case_builder *build, const hb_node *node)
{
    const hb_material material =
        hb_read_material(build, hb_require(build->reader, node, "material"));
    build->slowest_speed = fmin(build->slowest_speed, material.sound_speed);
    return material;
}

static void read_sphere(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node, HB_WORDS("type", "center", "radius", "material"));
    region->type = HB_REGION_SPHERE;
    hb_read_position(build, node, "center", region->center);
    region->radius = hb_read_positive(reader, hb_require(reader, node, "radius"), HB_LENGTH, 0);
    region->material = read_own_material(build, node);
}

static void start_unbounded_box(hb_region *region)
{
    region->type = HB_REGION_BOX;
    for (int axis = 0; axis < 3; axis++) {
        region->min[axis] = -INFINITY;
        region->max[axis] = INFINITY;
    }
}

static void read_slab(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node, HB_WORDS("type", "axis", "from", "to", "material"));
    start_unbounded_box(region);
    const hb_node *axis_node = hb_require(reader, node, "axis");
    const int axis = hb_read_choice(reader, axis_node, HB_WORDS("x", "y", "z"), 0);
    if (axis >= build->grid.dimension) {
        hb_reject(reader, axis_node, "a %dD grid has no %c axis", build->grid.dimension,
                  "xyz"[axis]);
    }
    region->min[axis] = hb_read_quantity(reader, hb_node_get(node, "from"), HB_LENGTH, -INFINITY);
    region->max[axis] = hb_read_quantity(reader, hb_node_get(node, "to"), HB_LENGTH, INFINITY);
    region->material = read_own_material(build, node);
}

static void read_box(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    hb_check_keys(build->reader, node, HB_WORDS("type", "min", "max", "material"));
    start_unbounded_box(region);
    hb_read_position(build, node, "min", region->min);
    hb_read_position(build, node, "max", region->max);
    region->material = read_own_material(build, node);
}

static void read_placement(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    region->placed = hb_node_get(node, "origin") || hb_node_get(node, "spacing");
    if (!region->placed) {
        return;
    }
    double origin[3] = {0}, spacing[3] = {1, 1, 1};
    hb_read_position(build, node, "origin", origin);
    hb_read_spacing(build->reader, hb_require(build->reader, node, "spacing"),
                    build->grid.dimension, spacing);
    for (int axis = 0; axis < 3; axis++) {
        region->affine[axis][axis] = spacing[axis];
        region->affine[axis][3] = origin[axis];
    }
}

/* The region's first array sets its shape. */
static hb_volume load_voxels(hb_case_builder *build, const hb_node *dataset, hb_volume_form form,
                             hb_region *region)
{
    if (!dataset) {
        return (hb_volume){0};
    }
    const hb_volume array = hb_load_array(build, dataset->parent, dataset, form);
    if (region->voxels[0] == 0) {
        for (int axis = 0; axis < 3; axis++) {
            region->voxels[axis] = region->placed ? array.points[axis] : build->grid.points[axis];
            if (axis >= build->grid.dimension && region->voxels[axis] > 1) {
                hb_reject(build->reader, dataset,
                          "dataset '%s' has %d dimensions, but the grid has %d; 'slice' takes one "
                          "plane of it",
                          dataset->text, array.rank, build->grid.dimension);
            }
        }
    }
    hb_check_array_shape(build, dataset, &array, region->voxels,
                         region->placed ? "the sound speed" : "the grid");
    return array;
}

static void read_mask(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node,
                  HB_WORDS("type", "file", "dataset", "material", "origin", "spacing", "slice"));
    region->type = HB_REGION_MASK;
    region->material = read_own_material(build, node);
    read_placement(build, node, region);
    const hb_volume mask =
        load_voxels(build, hb_require(reader, node, "dataset"), HB_VOLUME_MASK, region);
    region->values = (hb_array){mask.data, mask.type};
}

/* Np/m for one unit of the absorption map. */
static double read_absorption_unit(hb_reader *reader, const hb_node *node)
{
    const hb_node *unit = hb_node_get(node, "absorption")
                              ? hb_require(reader, node, "absorption_unit")
                              : hb_node_get(node, "absorption_unit");
    const char *name = hb_read_text(reader, unit, NULL);
    double factor = 1;
    if (name) {
        hb_blame(reader, unit, hb_parse_unit(name, HB_ABSORPTION, &factor, reader->error));
    }
    return factor;
}

static void scale(hb_volume *array, double factor)
{
    for (size_t i = 0; i < hb_volume_count(array); i++) {
        const double value = factor * hb_volume_at(array, i);
        if (array->type == HB_FLOAT32) {
            ((float *)array->data)[i] = (float)value;
        } else {
            ((double *)array->data)[i] = value;
        }
    }
}

static double least_value(const hb_volume *array)
{
    double least = INFINITY;
    for (size_t i = 0; i < hb_volume_count(array); i++) {
        const double value = hb_volume_at(array, i);
        least = value < least ? value : least;
    }
    return least;
}

static void read_maps(hb_case_builder *build, const hb_node *node, hb_region *region)
{
    hb_reader *reader = build->reader;
    hb_check_keys(reader, node,
                  HB_WORDS("type", "file", "sound_speed", "density", "absorption",
                           "absorption_unit", "origin", "spacing", "slice"));
    region->type = HB_REGION_MAPS;
    read_placement(build, node, region);
    const double unit = read_absorption_unit(reader, node);
    const hb_volume speed =
        load_voxels(build, hb_require(reader, node, "sound_speed"), HB_VOLUME_REAL, region);
    const hb_volume density =
        load_voxels(build, hb_require(reader, node, "density"), HB_VOLUME_REAL, region);
    hb_volume absorption =
        load_voxels(build, hb_node_get(node, "absorption"), HB_VOLUME_REAL, region);
    scale(&absorption, unit);
    build->slowest_speed = fmin(build->slowest_speed, least_value(&speed));
    region->sound_speed = (hb_array){speed.data, speed.type};
    region->density = (hb_array){density.data, density.type};
    region->absorption = (hb_array){absorption.data, absorption.type};
}

static const struct {
    const char *name;
    void (*read)(hb_case_builder *build, const hb_node *node, hb_region *region);
} kinds[] = {
    {"sphere", read_sphere}, {"slab", read_slab}, {"box", read_box},
    {"mask", read_mask},     {"maps", read_maps},
};
enum { KIND_COUNT = sizeof kinds / sizeof kinds[0] };

void hb_read_regions(hb_case_builder *build, const hb_node *list)
{
    hb_reader *reader = build->reader;
    const char *names[KIND_COUNT + 1] = {0};
    for (size_t i = 0; i < KIND_COUNT; i++) {
        names[i] = kinds[i].name;
    }
    const size_t count = hb_read_list(reader, list);
    if (count > HB_CASE_MAX_REGIONS) {
        hb_reject(reader, list, "%zu regions are over the limit of %d", count, HB_CASE_MAX_REGIONS);
    }
    for (size_t i = 0; i < count && reader->status == HB_OK; i++) {
        const hb_node *node = list->items[i];
        hb_region region = {.size = sizeof region};
        kinds[hb_read_choice(reader, hb_require(reader, node, "type"), names, 0)].read(build, node,
                                                                                       &region);
        if (reader->status == HB_OK) {
            hb_blame(reader, node,
                     hb_problem_add_region(build->loaded->problem, &region, reader->error));
        }
    }
}
