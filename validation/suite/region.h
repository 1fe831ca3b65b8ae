/* The part of the grid that a check judges. */
#ifndef HB_SUITE_REGION_H
#define HB_SUITE_REGION_H

#include "input/reader.h"
#include "input/volume.h"
#include "suite/runs.h"

/* The points that meet every condition. */
typedef struct {
    double min[3], max[3];
    int plane_axis; /* negative if there is no plane */
    double plane_at;
    double beyond_sources; /* wavelengths; negative if not given */
    hb_volume mask;        /* of the case's grid; no data if there is none */
} hb_check_region;

/* A NULL node gives the whole grid. Release the region even on failure. */
void hb_read_region(hb_reader *reader, const hb_node *node, const hb_grid *grid, hb_runs *runs,
                    hb_check_region *region);
void hb_region_release(hb_check_region *region);

/* Reads {axis, at}. */
void hb_read_plane(hb_reader *reader, const hb_node *node, int dimension, int *axis, double *at);

/* The index of the grid point at the position that a node gives. Fails if there is none there. */
size_t hb_read_grid_point(hb_reader *reader, const hb_node *node, const hb_grid *grid);

/* A selection of `lattice`, whose points are among the problem's; the caller frees it. Fails if it
 * is empty. */
hb_status hb_select_region(const hb_check_region *region, const hb_problem *problem,
                           const hb_grid *lattice, unsigned char **selected, hb_error *error);

#endif
