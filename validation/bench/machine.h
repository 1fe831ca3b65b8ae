/* What this machine can do, measured in this run. */
#ifndef HB_BENCH_MACHINE_H
#define HB_BENCH_MACHINE_H

#include <helmborn.h>

enum { HB_YARDSTICK_X = 288, HB_YARDSTICK_Y = 192, HB_YARDSTICK_Z = 192 };

/* The median time of one in-place single-precision complex transform of that shape, planned with
 * FFTW_MEASURE. NaN if there is no memory for it. */
double hb_measure_yardstick(int threads);

/* Bytes read and written per second by a += s b, on arrays far larger than any cache; or NaN. */
double hb_measure_bandwidth(int threads);

#endif
