/* Spectral operators along one axis, on tiles of lines that fit in the cache.
 *
 * The operators are real, so a pair of real lines goes through one complex transform as its real
 * and imaginary parts. A tile is a few pairs, indexed [pair][point along the axis][line]. In 1D the
 * one line is paired with zeros. */
#ifndef HB_PSTD_LINES_H
#define HB_PSTD_LINES_H

#include "domain.h"
#include "real.h"

#define hb_pstd_lines_init PRECISE(hb_pstd_lines_init)
#define hb_pstd_lines_release PRECISE(hb_pstd_lines_release)
#define hb_pstd_gather PRECISE(hb_pstd_gather)
#define hb_pstd_scatter_add PRECISE(hb_pstd_scatter_add)
#define hb_pstd_apply PRECISE(hb_pstd_apply)

typedef enum {
    HB_PSTD_GRADIENT,   /* d/dx, from the points to half a spacing past them */
    HB_PSTD_DIVERGENCE, /* d/dx, the other way */
    HB_PSTD_CENTRING,   /* interpolation from half a spacing past the points on to them */
    HB_PSTD_OPERATORS
} hb_pstd_operator;

typedef struct {
    size_t length, stride; /* of a line, in the domain's arrays */
    size_t count;          /* of lines */
    size_t tiles, pairs_per_tile;
    size_t pair_size, tile_size; /* in reals */
    FFTW(plan) forward, backward;
    real *symbol[HB_PSTD_OPERATORS]; /* complex, by wavenumber */
} hb_pstd_lines;

/* Release the lines whatever the status. `wisdom_directory` may be NULL. */
hb_status hb_pstd_lines_init(hb_pstd_lines *lines, const hb_pstd_domain *domain, int axis,
                             const char *wisdom_directory, hb_error *error);
void hb_pstd_lines_release(hb_pstd_lines *lines);

/* Where a line begins in the domain's arrays. Pair n is lines 2n and 2n + 1. */
static inline size_t hb_pstd_line_start(const hb_pstd_lines *lines, size_t line)
{
    return line / lines->stride * lines->stride * lines->length + line % lines->stride;
}

void hb_pstd_gather(const hb_pstd_lines *lines, size_t tile, const real *field, real *values);
void hb_pstd_scatter_add(const hb_pstd_lines *lines, size_t tile, const real *values, real *field);

/* All three arrays are tiles within memory from FFTW's allocator. `result` may be `values`. */
void hb_pstd_apply(const hb_pstd_lines *lines, hb_pstd_operator which, real *values, real *spectrum,
                   real *result);

#endif
