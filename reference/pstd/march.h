/* What the public calls need of the code that is compiled in each precision. */
#ifndef HB_PSTD_MARCH_H
#define HB_PSTD_MARCH_H

#include "domain.h"

#include <helmborn_pstd.h>

/* A period needs more than two samples, and the loss's compensation a wide margin from two. */
enum { HB_PSTD_FEWEST_STEPS = 4 };

/* The steps per period, not rounded, at which a mode of `ratio` times the driving frequency is on
 * the edge of stability. */
double hb_pstd_critical_steps(double ratio, int keep_dispersion);

/* Sets up, steps until the field is steady and stores it. Every struct is of this release's size,
 * and `options` names its threads. */
hb_status hb_pstd_march_single(const hb_problem *problem, const hb_pstd_domain *domain,
                               const hb_pstd_options *options, const hb_fields *fields,
                               hb_pstd_outcome *outcome, hb_error *error);
hb_status hb_pstd_march_double(const hb_problem *problem, const hb_pstd_domain *domain,
                               const hb_pstd_options *options, const hb_fields *fields,
                               hb_pstd_outcome *outcome, hb_error *error);

#endif
