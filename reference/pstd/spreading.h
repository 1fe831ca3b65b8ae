/* Points, pistons and bowls at any position, as a volume velocity per unit volume on the grid. */
#ifndef HB_PSTD_SPREADING_H
#define HB_PSTD_SPREADING_H

#include "domain.h"

#include <complex.h>

/* A point is spread over this many grid points to each side. */
enum { HB_PSTD_SPREAD = 6 };

/* The source's exact reach along an axis, in metres. Returns 0 for plane waves and maps. */
int hb_pstd_source_extent(const hb_source *source, int dimension, int axis, double *from,
                          double *to);

/* Adds a point, piston or bowl to `rate` (1/s), an array of the domain's shape. */
hb_status hb_pstd_spread(const hb_pstd_domain *domain, const hb_source *source,
                         double complex *rate, hb_error *error);

static inline double complex hb_pstd_source_phasor(const hb_source *source)
{
    return source->amplitude * cexp(I * source->phase);
}

#endif
