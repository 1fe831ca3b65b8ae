/* Makes up for the part of a wave that the grid cannot carry at an interface. */
#ifndef HB_SUBGRID_H
#define HB_SUBGRID_H

#include "filter.h"

/* The correction is left at zero this near the box's faces. */
enum { SUBGRID_REACH = 2 };

/* From a stack's low-passed sums and the values beneath it ([point][2]), writes what to add to the
 * real compressibility and to each density. */
void hb_subgrid_correction(const hb_problem *problem, const struct box *box,
                           double *const low_pass[SITES], double *const beneath[SITES],
                           double *const correction[SITES]);

#endif
