/* Datasets as k-Wave wants them: three axes, and their types named in attributes. */
#ifndef HB_KWAVE_DATASETS_H
#define HB_KWAVE_DATASETS_H

#include "input/hdf5_file.h"
#include "kwave/kwave.h"

#include <stdint.h>

/* Keeps its first failure, and writes nothing after it. */
typedef struct {
    hid_t file;
    hb_status status;
    hb_error *error;
} hb_kwave_writer;

typedef enum { HB_KWAVE_REAL, HB_KWAVE_COMPLEX, HB_KWAVE_INDEX } hb_kwave_kind;

/* Fails the writer unless `done`. */
void hb_kwave_expect(hb_kwave_writer *writer, bool done, const char *name);

/* Zeroed, from calloc; NULL after a failure. */
void *hb_kwave_allocate(hb_kwave_writer *writer, size_t count, size_t size);

/* `shape` is x, y, z, and counts floats, or uint64_t for an index. With no `values`, the dataset is
 * left to be filled. */
void hb_kwave_put(hb_kwave_writer *writer, const char *name, hb_kwave_kind kind,
                  const size_t shape[3], const void *values);
void hb_kwave_put_real(hb_kwave_writer *writer, const char *name, double value);
void hb_kwave_put_count(hb_kwave_writer *writer, const char *name, uint64_t value);

/* The pressure source: its flags, points and signal. */
void hb_kwave_put_source(hb_kwave_writer *writer, const hb_kwave_plan *plan,
                         const hb_pstd_medium *medium);

#endif
