/* One small 3D case, case.yaml, and the comparison of its results. */
#ifndef HB_TESTS_RANKS_TRIAL_H
#define HB_TESTS_RANKS_TRIAL_H

#include "program.h"

enum { TRIAL_X = 41, TRIAL_Y = 11, TRIAL_Z = 10 };

/* A cmocka group's set-up. The case's mask, voxels.h5, has a `bad` one beside it with a NaN. */
int set_up_trial(void **state);

/* The largest difference in a dataset, over its largest value in the first file. */
double difference_in(const char *path, const char *other, const char *dataset);
double attribute_of(const char *path, const char *name);

#endif
