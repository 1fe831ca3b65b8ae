#include "kwave/datasets.h"

#include <hdf5_hl.h>
#include <stdlib.h>

void hb_kwave_expect(hb_kwave_writer *writer, bool done, const char *name)
{
    if (!done && writer->status == HB_OK) {
        writer->status =
            hb_fail(writer->error, HB_WRITE_FAILED, "%s was not stored; is the disk full?", name);
    }
}

void *hb_kwave_allocate(hb_kwave_writer *writer, size_t count, size_t size)
{
    void *memory = writer->status == HB_OK ? calloc(count, size) : NULL;
    if (!memory && writer->status == HB_OK) {
        writer->status = hb_fail(writer->error, HB_NO_MEMORY, "no memory for k-Wave's input");
    }
    return memory;
}

void hb_kwave_put(hb_kwave_writer *writer, const char *name, hb_kwave_kind kind,
                  const size_t shape[3], const void *values)
{
    const hsize_t reversed[3] = {shape[2], shape[1], shape[0]};
    const hid_t file = writer->file;
    const hid_t type = kind == HB_KWAVE_INDEX ? H5T_NATIVE_UINT64 : H5T_NATIVE_FLOAT;
    const char *data = kind == HB_KWAVE_INDEX ? "long" : "float";
    const char *domain = kind == HB_KWAVE_COMPLEX ? "complex" : "real";
    hb_kwave_expect(writer,
                    writer->status == HB_OK &&
                        H5LTmake_dataset(file, name, 3, reversed, type, values) >= 0 &&
                        H5LTset_attribute_string(file, name, "data_type", data) >= 0 &&
                        H5LTset_attribute_string(file, name, "domain_type", domain) >= 0,
                    name);
}

void hb_kwave_put_real(hb_kwave_writer *writer, const char *name, double value)
{
    hb_kwave_put(writer, name, HB_KWAVE_REAL, (size_t[]){1, 1, 1}, &(float){(float)value});
}

void hb_kwave_put_count(hb_kwave_writer *writer, const char *name, uint64_t value)
{
    hb_kwave_put(writer, name, HB_KWAVE_INDEX, (size_t[]){1, 1, 1}, &value);
}
