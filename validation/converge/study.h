/* A convergence study, from its block in a case to its report. Private to converge/. */
#ifndef HB_CONVERGE_STUDY_H
#define HB_CONVERGE_STUDY_H

#include "converge/convergence.h"
#include "metrics/metrics.h"

typedef enum {
    HB_AGAINST_BEST,   /* not settled yet */
    HB_AGAINST_METHOD, /* another method on the same case */
    HB_AGAINST_TIGHT,  /* the Born method, in double precision to a tight tolerance */
    HB_AGAINST_FINEST  /* each series' own last run */
} hb_against;

typedef struct {
    char text[128]; /* YAML */
    double number;  /* SI; NaN if the value is a word */
} hb_sweep_value;

typedef struct {
    const hb_method *method;
    const hb_node *variant; /* or NULL */
    char label[200];
    double least_order, limit; /* NaN where not asked for */
    const char *reason;

    /* One per value. */
    double errors[HB_SWEEP_MAX_VALUES], seconds[HB_SWEEP_MAX_VALUES];
    double iterations[HB_SWEEP_MAX_VALUES];
    size_t failures;
    hb_error failure; /* the first */
} hb_series;

typedef struct {
    const hb_case *base;
    const hb_run_settings *settings;
    const char *key;
    bool is_resolution; /* the key is the spacing or the points per wavelength */
    hb_sweep_value values[HB_SWEEP_MAX_VALUES]; /* from coarse to fine */
    size_t value_count;
    hb_series series[HB_SWEEP_MAX_SERIES];
    size_t series_count;
    hb_against against;
    const hb_method *reference; /* unless against the finest */
    const hb_metric *metric;
    double exclude;      /* wavelengths around the sources */
    size_t fit;          /* how many of the last runs */
    size_t memory_bytes; /* of the largest run */
} hb_study;

/* Reads the block, settles the reference, and checks every run's case without solving it. The
 * study borrows its arguments; the caller frees it. */
hb_status hb_study_create(const hb_case *base, const hb_node *block,
                          const hb_run_settings *settings, hb_study **study, hb_error *error);

/* The stages of that. */
hb_status hb_study_read(hb_study *study, const hb_node *block, hb_error *error);
hb_status hb_study_settle(hb_study *study, hb_error *error);

/* The case of one run; with `tight`, of its tight reference. */
hb_status hb_study_case(const hb_study *study, const hb_series *series, size_t value, bool tight,
                        hb_case **loaded, hb_error *error);

/* Whether the runs use this tolerance, in double precision, in place of the defaults. */
#define HB_STUDY_TOLERANCE "1e-4"
bool hb_study_tightens(const hb_study *study);

/* The case's own points per wavelength: in its background, along its coarsest axis. */
double hb_study_resolution(const hb_study *study);

/* The runs that have an error: all but a reference. */
static inline size_t hb_study_measured(const hb_study *study)
{
    return study->value_count - (study->against == HB_AGAINST_FINEST ? 1 : 0);
}

/* log(error) = intercept + slope log(value), through the last `fit` runs; NaN if there is none. */
typedef struct {
    double intercept, slope, order;
    size_t first;
} hb_order_fit;

hb_order_fit hb_fit_order(const hb_study *study, const hb_series *series);

void hb_study_report(const hb_study *study, hb_report_case *entry, hb_convergence *outcome);

#endif
