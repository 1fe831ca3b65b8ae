/* Parts of a grid: a plane, or the points that it shares with another. Nothing is interpolated. */
#ifndef HB_METRICS_SUBLATTICE_H
#define HB_METRICS_SUBLATTICE_H

#include "metrics/samples.h"

/* Point (i, j, k) of `grid` is number first + i step[0] + j step[1] + k step[2] of the whole. */
typedef struct {
    hb_grid grid;
    size_t first, step[3];
} hb_sublattice;

/* Whether the grids have one shape, and their points coincide to a thousandth of a spacing. */
bool hb_same_lattice(const hb_grid *first, const hb_grid *second);

hb_sublattice hb_sublattice_whole(const hb_grid *grid);

/* The layer at `index` along `axis`, with one dimension fewer. */
hb_sublattice hb_sublattice_plane(const hb_grid *whole, int axis, size_t index);

/* The points that two grids of one dimension share, as a part of each. HB_INVALID if there are
 * fewer than two along an axis, or none where either grid has only one. */
hb_status hb_sublattice_common(const hb_grid *first, const hb_grid *second, hb_sublattice parts[2],
                               hb_error *error);

/* The number, in the whole, of the part's point `index`. */
size_t hb_sublattice_index(const hb_sublattice *part, size_t index);

/* Copies the part out of an array of the whole's shape. From malloc; NULL if memory runs out. */
void *hb_sublattice_gather(const hb_sublattice *part, const void *whole, size_t element_bytes);

/* The same for a field's pressure. */
hb_status hb_sublattice_field(const hb_sublattice *part, const hb_field *whole, hb_field *field,
                              hb_error *error);

/* "241 x 141" */
typedef struct {
    char text[72];
} hb_shape_text;

hb_shape_text hb_describe_shape(const hb_grid *grid);

#endif
