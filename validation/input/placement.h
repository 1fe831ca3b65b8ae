/* Where an array's voxels lie against a grid. */
#ifndef HB_INPUT_PLACEMENT_H
#define HB_INPUT_PLACEMENT_H

#include "input/volume.h"

typedef struct {
    double low[3], high[3];
} hb_bounds;

/* Of the grid's points. */
hb_bounds hb_grid_bounds(const hb_grid *grid);

/* Of a placed volume's voxel centres, cut or not. */
hb_bounds hb_volume_bounds(const hb_volume *volume);

/* The block of a placed volume that holds every voxel within the bounds; it has at least one voxel.
 * False if the bounds miss the volume, or its voxels have no size. */
bool hb_voxels_within(const hb_volume *volume, const hb_bounds *bounds, size_t first[3],
                      size_t points[3]);

#endif
