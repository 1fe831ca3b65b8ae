/* The staggered derivatives, by stencil or by FFT. */
#ifndef HB_DERIVATIVE_H
#define HB_DERIVATIVE_H

#include "state.h"

/* A derivative along slot 0 or 1, of `count` complex values in each of that slot's rows. */
struct derivative {
    const struct engine *engine;
    int slot;
    enum direction direction;
    const real *rows;
    size_t stride, count;
    const struct scratch *scratch; /* it uses `derivatives`, `turned` and the first row */
};

/* Ask for the rows in order, from the first. Each is valid until the next call. */
const real *derivative_row(const struct derivative *derivative, size_t index);

/* The derivative along a row that is one of a scratch's, and which it may overwrite. */
void derive_along(const struct engine *engine, enum direction direction, real *row, real *out);

#endif
