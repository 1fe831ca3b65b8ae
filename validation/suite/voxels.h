/* A case's medium as users' scans have it: one material a grid point, read from an HDF5 file. */
#ifndef HB_SUITE_VOXELS_H
#define HB_SUITE_VOXELS_H

#include "suite/runs.h"

/* The same case with its regions replaced by one mask for each material, or by maps. */
hb_status hb_case_as_voxels(const hb_case *shapes, hb_voxels form, hb_case **loaded,
                            hb_error *error);

#endif
