#include "input/volume_formats.h"
#include "system/memory.h"

#include <errno.h>
#include <math.h>
#include <status.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    bool (*recognises)(const char *path);
    bool (*exists)(const char *path, const char *dataset);
    hb_status (*read)(const char *path, const char *dataset, hb_volume_form form, hb_volume *volume,
                      hb_error *error);
} format;

static const format formats[] = {
    {hb_is_hdf5_file, hb_hdf5_volume_exists, hb_read_hdf5_volume},
    {hb_is_matlab_file, hb_matlab_volume_exists, hb_read_matlab_volume},
};

static hb_status find_format(const char *path, const format **found, hb_error *error)
{
    struct stat file;
    if (stat(path, &file) != 0 || access(path, R_OK) != 0) {
        return hb_fail(error, HB_INVALID, "%s: cannot be opened: %s", path, strerror(errno));
    }
    for (size_t i = 0; i < sizeof formats / sizeof formats[0] && S_ISREG(file.st_mode); i++) {
        if (file.st_size > 0 && formats[i].recognises(path)) {
            *found = &formats[i];
            return HB_OK;
        }
    }
    return hb_fail(error, HB_INVALID, "%s: is neither an HDF5 nor a MATLAB file, or is truncated",
                   path);
}

/* MATLAB has no arrays of fewer than two dimensions. */
static void lower_matlab_rank(hb_volume *volume)
{
    if (volume->rank == 2 && (volume->points[0] == 1 || volume->points[1] == 1)) {
        volume->points[0] *= volume->points[1];
        volume->points[1] = 1;
        volume->rank = volume->points[0] > 1;
    }
}

hb_status hb_volume_read(const char *path, const char *dataset, hb_volume_form form,
                         hb_volume *volume, hb_error *error)
{
    *volume = (hb_volume){0};
    const format *found = NULL;
    hb_status status = find_format(path, &found, error);
    if (status != HB_OK) {
        return status;
    }
    hb_error cause;
    status = found->read(path, dataset, form, volume, &cause);
    if (status != HB_OK) {
        hb_volume_release(volume);
        return hb_fail(error, status, "%s, dataset '%s': %s", path, dataset, cause.message);
    }
    if (volume->from_matlab) {
        lower_matlab_rank(volume);
    }
    return HB_OK;
}

bool hb_volume_exists(const char *path, const char *dataset)
{
    const format *found = NULL;
    return find_format(path, &found, NULL) == HB_OK && found->exists(path, dataset);
}

void hb_volume_release(hb_volume *volume)
{
    free(volume->data);
    *volume = (hb_volume){0};
}

hb_status hb_volume_prepare(hb_volume *volume, hb_volume_form form, hb_error *error)
{
    if (volume->rank > 3) {
        return hb_fail(error, HB_INVALID, "has %d dimensions; at most 3 can be read", volume->rank);
    }
    if (volume->is_complex && (form == HB_VOLUME_MASK || form == HB_VOLUME_REAL)) {
        return hb_fail(error, HB_INVALID, "is complex, but real values are needed");
    }
    if (form == HB_VOLUME_MASK) {
        volume->type = HB_UINT8;
    } else if (form == HB_VOLUME_COMPLEX) {
        volume->type = HB_FLOAT64;
        volume->is_complex = true;
    }
    double bytes = (double)hb_volume_stride(volume);
    for (int axis = 0; axis < 3; axis++) {
        volume->points[axis] = axis < volume->rank ? volume->points[axis] : 1;
        bytes *= (double)volume->points[axis];
    }
    if (bytes == 0) {
        return hb_fail(error, HB_INVALID, "is empty");
    }
    const hb_status status = hb_check_memory("it", bytes, error);
    if (status != HB_OK) {
        return status;
    }
    volume->data = calloc(hb_volume_count(volume), hb_volume_stride(volume));
    return volume->data
               ? HB_OK
               : hb_fail(error, HB_NO_MEMORY, "no memory for its %s", hb_format_bytes(bytes).text);
}

/* Stores `count` numbers, `to_step` and `from_step` apart. Returns how many came before a mask's
 * first NaN. */
static size_t store_row(hb_volume *volume, size_t to, size_t to_step, const double *from,
                        size_t from_step, size_t count)
{
    for (size_t k = 0; k < count; k++, to += to_step) {
        const double value = from[k * from_step];
        if (volume->type == HB_FLOAT64) {
            ((double *)volume->data)[to] = value;
        } else if (volume->type == HB_FLOAT32) {
            ((float *)volume->data)[to] = (float)value;
        } else if (isnan(value)) {
            return k;
        } else {
            ((unsigned char *)volume->data)[to] = value != 0;
        }
    }
    return count;
}

hb_status hb_volume_store(hb_volume *volume, const hb_block *block, hb_error *error)
{
    const size_t *n = block->points, *first = block->first;
    const size_t parts = block->is_complex ? 2 : 1, to_step = volume->is_complex ? 2 : 1;
    const size_t step[3] = {block->x_fastest ? 1 : n[1] * n[2], block->x_fastest ? n[0] : n[2],
                            block->x_fastest ? n[0] * n[1] : 1};
    for (size_t row = 0; row < n[0] * n[1]; row++) {
        /* Rows are taken in the block's own order, so that neighbours share cache lines. */
        const size_t i = block->x_fastest ? row % n[0] : row / n[1];
        const size_t j = block->x_fastest ? row / n[0] : row % n[1];
        const size_t to =
            ((first[0] + i) * volume->points[1] + first[1] + j) * volume->points[2] + first[2];
        const double *from = block->values + parts * (i * step[0] + j * step[1]);
        for (size_t part = 0; part < parts; part++) {
            const size_t stored =
                store_row(volume, to * to_step + part, to_step, from + part, parts * step[2], n[2]);
            if (stored < n[2]) {
                return hb_fail(error, HB_INVALID, "voxel [%zu, %zu, %zu] of the mask is NaN",
                               first[0] + i, first[1] + j, first[2] + stored);
            }
        }
    }
    return HB_OK;
}

hb_status hb_volume_reverse_axes(hb_volume *volume, hb_error *error)
{
    if (volume->rank < 2) {
        return HB_OK;
    }
    const size_t stride = hb_volume_stride(volume), last = (size_t)volume->rank - 1;
    const size_t outer = volume->points[0], inner = volume->points[last];
    const size_t middle = volume->rank == 3 ? volume->points[1] : 1;
    char *reversed = calloc(hb_volume_count(volume), stride);
    if (!reversed) {
        return hb_fail(error, HB_NO_MEMORY, "no memory to reverse an array's axes");
    }
    for (size_t j = 0; j < middle; j++) {
        for (size_t k = 0; k < inner; k++) {
            for (size_t i = 0; i < outer; i++) {
                memcpy(reversed + ((k * middle + j) * outer + i) * stride,
                       (const char *)volume->data + ((i * middle + j) * inner + k) * stride,
                       stride);
            }
        }
    }
    free(volume->data);
    volume->data = reversed;
    volume->points[0] = inner;
    volume->points[last] = outer;
    return HB_OK;
}

hb_status hb_volume_slice(hb_volume *volume, int axis, size_t index, hb_error *error)
{
    if (axis >= volume->rank) {
        return hb_fail(error, HB_INVALID, "the array has no %c axis", "xyz"[axis]);
    }
    const size_t along = volume->points[axis];
    if (index >= along) {
        return hb_fail(error, HB_INVALID, "along %c the array's indices run from 0 to %zu, not %zu",
                       "xyz"[axis], along - 1, index);
    }
    size_t run = hb_volume_stride(volume), runs = 1;
    for (int other = 0; other < 3; other++) {
        runs *= other < axis ? volume->points[other] : 1;
        run *= other > axis ? volume->points[other] : 1;
    }
    char *plane = calloc(runs, run);
    if (!plane) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for a slice");
    }
    for (size_t i = 0; i < runs; i++) {
        memcpy(plane + i * run, (const char *)volume->data + (i * along + index) * run, run);
    }
    free(volume->data);
    volume->data = plane;
    for (int other = axis; other < 3; other++) {
        volume->points[other] = other < 2 ? volume->points[other + 1] : 1;
    }
    volume->rank--;
    return HB_OK;
}

typedef struct {
    char text[80];
} shape_text;

/* Axes of one point do not change the order of the data, and may be left out. */
static shape_text format_shape(const size_t points[3], bool reversed)
{
    shape_text shape = {"1"};
    size_t used = 0;
    for (int axis = 0; axis < 3; axis++) {
        const size_t along = points[reversed ? 2 - axis : axis];
        if (along != 1) {
            used += (size_t)snprintf(shape.text + used, sizeof shape.text - used, "%s%zu",
                                     used ? " x " : "", along);
        }
    }
    return shape;
}

hb_status hb_volume_check_shape(const hb_volume *volume, const size_t points[3], const char *whose,
                                hb_error *error)
{
    const shape_text found = format_shape(volume->points, false),
                     wanted = format_shape(points, false);
    if (strcmp(found.text, wanted.text) == 0) {
        return HB_OK;
    }
    const char *advice = "";
    if (strcmp(format_shape(volume->points, true).text, wanted.text) == 0) {
        advice = volume->from_matlab
                     ? "; its axes are reversed: MATLAB's first index must be x, so permute it"
                     : "; its axes are reversed: HDF5 arrays must be [x][y][z], so transpose it";
    }
    return hb_fail(error, HB_INVALID, "has the shape %s, but %s has %s%s", found.text, whose,
                   wanted.text, advice);
}
