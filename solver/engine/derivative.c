#include "derivative.h"

#include "problem/numerics.h"

#include <string.h>

/* The divergence is minus the gradient's adjoint. FFTW's missing 1 / n is put in here. */
static void symbol_at(const struct axis *axis, enum direction direction, size_t k, real symbol[2])
{
    symbol[0] =
        (direction == GRADIENT ? axis->symbol[2 * k] : -axis->symbol[2 * k]) / (real)axis->n;
    symbol[1] = axis->symbol[2 * k + 1] / (real)axis->n;
}

static void derive_spectrally(const struct derivative *derivative, size_t pitch)
{
    const struct axis *axis = &derivative->engine->axes[derivative->slot];
    real *buffer = derivative->buffer;
    const size_t reals = 2 * derivative->count;
    for (size_t r = 0; r < axis->n; r++) {
        memcpy(buffer + r * pitch, derivative->rows + r * derivative->stride, reals * sizeof(real));
        memset(buffer + r * pitch + reals, 0, (pitch - reals) * sizeof(real));
    }
    execute(axis->forward, buffer, buffer);
    for (size_t r = 0; r < axis->n; r++) {
        real symbol[2];
        symbol_at(axis, derivative->direction, r, symbol);
        for (size_t e = r * pitch; e < r * pitch + reals; e += 2) {
            multiply(buffer + e, symbol, buffer + e);
        }
    }
    execute(axis->backward, buffer, buffer);
}

const real *NAME(derivative_row)(const struct derivative *derivative, size_t index)
{
    const struct engine *engine = derivative->engine;
    const struct axis *axis = &engine->axes[derivative->slot];
    const size_t pitch = derivative->slot == 0 ? engine->tile_pitch : engine->pitch;
    if (engine->domain->spectral) {
        if (index == 0) {
            derive_spectrally(derivative, pitch);
        }
        return derivative->buffer + index * pitch;
    }
    if (index % STENCIL_BLOCK == 0) {
        const ptrdiff_t first =
            (ptrdiff_t)index - STENCIL_REACH + (derivative->direction == GRADIENT);
        const real *rows[STENCIL_ROWS];
        for (ptrdiff_t r = 0; r < STENCIL_ROWS; r++) {
            rows[r] = derivative->rows + hb_wrap(first + r, axis->n) * derivative->stride;
        }
        NAME(stencil_across)(rows, derivative->count, axis->taps, derivative->buffer, pitch);
    }
    return derivative->buffer + index % STENCIL_BLOCK * pitch;
}

void NAME(derive_along)(const struct engine *engine, enum direction direction, real *row, real *out)
{
    const struct axis *axis = &engine->axes[2];
    if (engine->domain->spectral) {
        execute(axis->forward, row, out);
        for (size_t k = 0; k < axis->n; k++) {
            real symbol[2];
            symbol_at(axis, direction, k, symbol);
            multiply(out + 2 * k, symbol, row + 2 * k);
        }
        execute(axis->backward, row, out);
        return;
    }
    /* The row is periodic. One shorter than the reach is repeated, from the inside outwards. */
    const ptrdiff_t reals = 2 * (ptrdiff_t)axis->n, rim = (ptrdiff_t)2 * STENCIL_REACH;
    if (reals >= rim) {
        memcpy(row - rim, row + reals - rim, (size_t)rim * sizeof(real));
        memcpy(row + reals, row, (size_t)rim * sizeof(real));
    } else {
        for (ptrdiff_t e = 0; e < rim; e++) {
            row[reals + e] = row[e];
            row[-1 - e] = row[reals - 1 - e];
        }
    }
    NAME(stencil_along)(direction == GRADIENT ? row : row - 2, axis->n, axis->taps, out);
}
