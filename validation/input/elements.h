/* A transducer array's pistons, as a CSV file. */
#ifndef HB_INPUT_ELEMENTS_H
#define HB_INPUT_ELEMENTS_H

#include <helmborn.h>

enum { HB_ELEMENTS_MAX_BYTES = 32 << 20, HB_MAX_ELEMENTS = 100000 };

typedef struct {
    double position[3], normal[3], diameter;
    double amplitude, phase; /* a factor, and radians */
} hb_element;

typedef struct {
    hb_element *items; /* from malloc */
    size_t count;
} hb_elements;

/* `notice` is left empty unless the file is sound but doubtful. A failure leaves no elements. */
hb_status hb_elements_read(const char *path, int dimension, hb_elements *elements, hb_error *notice,
                           hb_error *error);

/* In a form that the reader takes. `path` is replaced whole or not at all. */
hb_status hb_elements_write(const char *path, const hb_elements *elements, hb_error *error);

#endif
