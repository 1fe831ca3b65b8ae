#ifndef HB_SYSTEM_CLOCK_H
#define HB_SYSTEM_CLOCK_H

#include <time.h>

/* Seconds since some fixed moment; never runs backwards. */
static inline double hb_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
