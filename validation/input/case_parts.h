/* The readers of a case's sections. Like the getters, each does nothing after a failure. */
#ifndef HB_INPUT_CASE_PARTS_H
#define HB_INPUT_CASE_PARTS_H

#include "input/case.h"
#include "input/reader.h"
#include "input/volume.h"

typedef struct {
    hb_reader *reader;
    hb_case *loaded;
    const hb_node *root;
    double frequency;
    hb_grid grid;
    bool data_missing;
    double slowest_speed; /* of the materials in use so far */
} hb_case_builder;

/* A material's name, or its properties in place. */
hb_material hb_read_material(hb_case_builder *build, const hb_node *node);

/* Reads every material, so that one not yet in use cannot hide a fault. */
void hb_check_materials(hb_case_builder *build);

/* One value for all axes, or one for each. */
void hb_read_spacing(hb_reader *reader, const hb_node *node, int dimension, double spacing[3]);

/* A key that `map` must have: one length for each of the grid's axes. */
void hb_read_position(hb_case_builder *build, const hb_node *map, const char *key,
                      double position[3]);

/* The same from a node, which must lie within the grid. */
void hb_read_point_in_grid(hb_case_builder *build, const hb_node *node, double position[3]);

void hb_read_grid(hb_case_builder *build, double background_speed);
void hb_read_regions(hb_case_builder *build, const hb_node *list);
void hb_read_sources(hb_case_builder *build);
void hb_read_receivers(hb_case_builder *build);
void hb_read_solver_options(hb_case_builder *build);

/* Reads the array that `dataset` names from the `file` of `owner`, and takes its `slice`, if any.
 * The case owns the data, which is NULL if `dataset` is or on failure. */
hb_volume hb_load_array(hb_case_builder *build, const hb_node *owner, const hb_node *dataset,
                        hb_volume_form form);

/* Fails unless the array has this shape, which is that of `whose`. */
void hb_check_array_shape(hb_case_builder *build, const hb_node *dataset, const hb_volume *array,
                          const size_t points[3], const char *whose);

#endif
