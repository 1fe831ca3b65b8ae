/* The conventions of the ITRUSST result files (Aubry et al. 2022, JASA 152:1003). */
#ifndef HB_COMPARE_ITRUSST_H
#define HB_COMPARE_ITRUSST_H

#include <helmborn.h>

#include <stdbool.h>

enum { HB_ITRUSST_BENCHMARKS = 9, HB_ITRUSST_FIRST_SKULL = 7 };

/* The grid on which benchmark 1..9 is compared: x from zero, and the other axes centred. */
hb_grid hb_itrusst_grid(int benchmark);

/* Finds BM4-SC1 or the like, in either case, in the last component of a path. */
bool hb_itrusst_parse_name(const char *path, int *benchmark, int *source);

#endif
