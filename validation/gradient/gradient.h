/* The files that `helmborn gradient` reads and writes. */
#ifndef HB_GRADIENT_GRADIENT_H
#define HB_GRADIENT_GRADIENT_H

#include "input/case.h"
#include "input/volume.h"

/* Complex doubles: one for each point of the case's grid or, `at_receivers`, for each of its
 * receivers. Release the volume even on failure. */
hb_status hb_read_observed(const char *path, const hb_case *loaded, bool at_receivers,
                           hb_volume *observed, hb_error *error);

hb_status hb_gradient_write(const char *path, const hb_case *loaded, const hb_gradient *gradient,
                            hb_error *error);

#endif
