/* From a judged field and its reference to a check's value. */
#ifndef HB_SUITE_JUDGE_H
#define HB_SUITE_JUDGE_H

#include "suite/check.h"

/* Computes the judged run and the others. */
hb_status hb_compute_runs(const hb_trial *trial, const hb_check *check, hb_error *error);

/* The check's metric on the points of its region that `reference` has too. Draws the figures. */
hb_status hb_judge_field(hb_trial *trial, const hb_check *check, const hb_field *reference,
                         hb_measurement *measurement, hb_error *error);

/* The check's metric, a norm, of a few numbers. */
double hb_judge_numbers(const hb_check *check, const double complex *reference,
                        const double complex *values, size_t count, bool amplitude_only);

#endif
