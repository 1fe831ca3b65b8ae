/* The one-dimensional kernels with which interfaces are smoothed. Lengths are in spacings. */
#ifndef HB_KERNEL_H
#define HB_KERNEL_H

#include "problem/problem.h"

enum {
    KERNEL_REACH = 6,
    KERNEL_STEPS = 128, /* table entries to a spacing */
    KERNEL_ENTRIES = 2 * KERNEL_REACH * KERNEL_STEPS + 2
};

struct kernel {
    bool smooth;  /* the low-pass filter, or else the cell average */
    double reach; /* it is zero further out */
    double value[KERNEL_ENTRIES], integral[KERNEL_ENTRIES];
};

void hb_kernel_init(struct kernel *kernel, bool smooth);

/* Reads either table at t. */
static inline double hb_kernel_read(const double *table, double t)
{
    const double at = (hb_clamp(t, -KERNEL_REACH, KERNEL_REACH) + KERNEL_REACH) * KERNEL_STEPS;
    const size_t entry = (size_t)at;
    return table[entry] + (at - (double)entry) * (table[entry + 1] - table[entry]);
}

#endif
