/* Smooths a stack of sharp regions onto the staggered grid. */
#ifndef HB_FILTER_H
#define HB_FILTER_H

#include "kernel.h"
#include "problem/lattice.h"

/* What is smoothed at each point. The first two are the real and imaginary compressibility at the
 * pressure site, and the density and its inverse at a velocity site; they count as zero where no
 * region is. The third is the part of the point that regions cover. */
enum { COVER = 2, CHANNELS = 3 };

/* Regions that are smoothed together, later ones covering earlier ones. */
struct stack {
    const hb_problem *problem;
    const struct region **regions;
    size_t count;
    bool skip_extreme; /* leave out the materials for which hb_is_extreme holds */
    bool met_extreme;  /* set by hb_filter */
};

/* Whether a material is so unlike the background (air or steel in water) that a low-pass filter's
 * ringing would swamp one of the two. */
bool hb_is_extreme(const hb_problem *problem, const hb_material *material);

/* Overwrites sums[site][point][channel] for each site that exists. False if memory ran out. */
bool hb_filter(struct stack *stack, const struct kernel *kernel, const struct box *box,
               double *const sums[SITES]);

#endif
