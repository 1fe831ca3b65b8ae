/* What the readers of array files share. A new format is one file, and one row in volume.c. */
#ifndef HB_INPUT_VOLUME_FORMATS_H
#define HB_INPUT_VOLUME_FORMATS_H

#include "input/volume.h"

/* Causes are given without the file's and the dataset's names. `volume` starts empty. */
hb_status hb_read_hdf5_volume(const char *path, const char *dataset, hb_volume_form form,
                              hb_volume *volume, hb_error *error);
bool hb_is_hdf5_file(const char *path);
bool hb_hdf5_volume_exists(const char *path, const char *dataset);

/* MATLAB's versions 4 to 7. Version 7.3 is HDF5. */
hb_status hb_read_matlab_volume(const char *path, const char *dataset, hb_volume_form form,
                                hb_volume *volume, hb_error *error);
bool hb_is_matlab_file(const char *path);
bool hb_matlab_volume_exists(const char *path, const char *dataset);

hb_status hb_read_nifti_volume(const char *path, const char *dataset, hb_volume_form form,
                               hb_volume *volume, hb_error *error);

/* Allocates a volume whose rank, points, type and is_complex are those of the file's array, after
 * changing them to suit `form` and the cutter. */
hb_status hb_volume_prepare(hb_volume *volume, hb_volume_form form, hb_error *error);

/* A box of the file's array, as doubles, or as pairs of them if `is_complex`. */
typedef struct {
    const double *values;
    bool is_complex;
    bool x_fastest; /* as MATLAB stores it; otherwise z is */
    size_t first[3], points[3];
} hb_block;

/* Elements in a block: enough to read fast, and small beside a large array. */
enum { HB_BLOCK_ELEMENTS = 1 << 20 };

hb_status hb_volume_store(hb_volume *volume, const hb_block *block, hb_error *error);

#endif
