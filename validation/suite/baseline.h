/* Regression baselines: CASE.baseline, beside CASE.yaml, holds what an accepted run measured. */
#ifndef HB_SUITE_BASELINE_H
#define HB_SUITE_BASELINE_H

#include "suite/check.h"

typedef struct {
    char name[256];
    const char *unit;
    double value, margin;
} hb_baseline_value;

/* What this run measured. Start with zeros. */
typedef struct {
    hb_baseline_value *values;
    size_t count;
    bool out_of_memory;
} hb_baseline;

/* Records a check's value. */
void hb_baseline_add_check(hb_baseline *baseline, const hb_check *check, double value);

/* Records how many iterations the judged run took and, if asked, its pressure at a few points. */
void hb_baseline_add_run(hb_baseline *baseline, const hb_check *check, bool with_probes);

/* Adds each stored value's drift to the report. One that this run lacks fails if the run is
 * `complete`. A case need not have a baseline. */
hb_status hb_baseline_compare(const hb_baseline *baseline, const char *case_path, bool complete,
                              hb_report_case *entry, hb_error *error);

hb_status hb_baseline_write(const hb_baseline *baseline, const char *case_path, hb_error *error);
void hb_baseline_release(hb_baseline *baseline);

#endif
