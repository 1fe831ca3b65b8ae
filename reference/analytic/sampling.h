/* Terms on a grid. */
#ifndef HB_ANALYTIC_SAMPLING_H
#define HB_ANALYTIC_SAMPLING_H

#include "term.h"

/* Stores the sum of the terms, and the estimate of its error over its largest pressure. Axes past
 * the grid's dimension must have one point, at zero. */
hb_status hb_sample_terms(const hb_term *terms, size_t count, const hb_grid *grid, int threads,
                          const hb_fields *fields, double *error_estimate, hb_error *error);

#endif
