/* A study's fit, checks, table and plots. */
#include "converge/study.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

static bool all_values_above(const hb_study *study, double bound)
{
    bool above = true;
    for (size_t i = 0; i < study->value_count; i++) {
        above &= study->values[i].number > bound;
    }
    return above;
}

hb_order_fit hb_fit_order(const hb_study *study, const hb_series *series)
{
    const size_t measured = hb_study_measured(study);
    const size_t count = study->fit < measured ? study->fit : measured;
    hb_order_fit fit = {NAN, NAN, NAN, measured - count};
    double x[HB_SWEEP_MAX_VALUES], y[HB_SWEEP_MAX_VALUES], unused[4];
    bool usable = count >= 2 && series->failures == 0 && all_values_above(study, 0);
    for (size_t i = 0; i < count; i++) {
        x[i] = log(study->values[fit.first + i].number);
        y[i] = log(series->errors[fit.first + i]);
        usable &= isfinite(y[i]) != 0;
    }
    if (usable) {
        gsl_fit_linear(x, 1, y, 1, count, &fit.intercept, &fit.slope, &unused[0], &unused[1],
                       &unused[2], &unused[3]);
        fit.order = x[count - 1] > x[0] ? -fit.slope : fit.slope;
    }
    return fit;
}

static const char *reference_name(const hb_study *study)
{
    return study->against == HB_AGAINST_FINEST  ? "the finest run"
           : study->against == HB_AGAINST_TIGHT ? "a tight Born solve"
                                                : study->reference->name;
}

static const char *key_label(const hb_study *study)
{
    return !study->is_resolution           ? study->key
           : strstr(study->key, "spacing") ? "spacing (m)"
                                           : "points per wavelength";
}

static void add_checks(const hb_study *study, const hb_series *series,
                       const hb_series_outcome *outcome, hb_report_case *entry)
{
    char name[400];
    const char *failure = series->failures ? series->failure.message : NULL;
    snprintf(name, sizeof name, "%s: runs that failed", series->label);
    hb_report_add_check(
        entry, &(hb_report_check){.name = name,
                                  .value = (double)series->failures,
                                  .reason = "Every solve must converge, and its error be finite.",
                                  .failure = failure});
    hb_report_check check = {.name = name,
                             .reference = reference_name(study),
                             .metric = study->metric->name,
                             .reason = series->reason,
                             .failure = failure};
    snprintf(name, sizeof name, "%s: order", series->label);
    hb_report_add_fact(entry, name, outcome->order, NULL);
    if (!isnan(series->least_order)) {
        check.value = outcome->order;
        check.limit = series->least_order;
        check.at_least = true;
        hb_report_add_check(entry, &check);
    }
    if (!isnan(series->limit)) {
        snprintf(name, sizeof name, "%s: error at %s", series->label,
                 study->values[hb_study_measured(study) - 1].text);
        check.value = outcome->finest_error;
        check.limit = series->limit;
        check.at_least = false;
        check.unit = study->metric->unit;
        hb_report_add_check(entry, &check);
    }
}

static void add_table(const hb_study *study, const hb_series *series, hb_report_case *entry)
{
    const char *texts[HB_SWEEP_MAX_VALUES];
    double numbers[HB_SWEEP_MAX_VALUES], orders[HB_SWEEP_MAX_VALUES];
    for (size_t i = 0; i < study->value_count; i++) {
        texts[i] = study->values[i].text;
        numbers[i] = study->values[i].number;
        orders[i] = i ? log(series->errors[i - 1] / series->errors[i]) /
                            fabs(log(numbers[i] / numbers[i - 1]))
                      : (double)NAN;
    }
    const hb_report_column columns[] = {
        {key_label(study), NULL, all_values_above(study, -INFINITY) ? numbers : NULL, texts},
        {study->metric->label, study->metric->unit, series->errors, NULL},
        {"order from the row above", NULL, orders, NULL},
        {"iterations", NULL, series->iterations, NULL},
        {"time", "s", series->seconds, NULL}};
    hb_report_add_table(entry, series->label, columns, sizeof columns / sizeof columns[0],
                        study->value_count);
}

typedef struct {
    char label[256];
    double errors[HB_SWEEP_MAX_VALUES], fit_x[2], fit_y[2];
} drawn_series;

static void add_plots(const hb_study *study, hb_report_case *entry)
{
    const bool fraction = hb_metric_quantity(study->metric) == HB_FRACTION;
    const bool numeric = all_values_above(study, -INFINITY);
    const double factor = fraction ? 100 : 1;
    const size_t count = hb_study_measured(study), total = study->series_count;
    double values[HB_SWEEP_MAX_VALUES];
    drawn_series drawn[HB_SWEEP_MAX_SERIES];
    hb_report_curve curves[2 * HB_SWEEP_MAX_SERIES], timed[HB_SWEEP_MAX_SERIES];
    for (size_t i = 0; i < total; i++) {
        const hb_series *series = &study->series[i];
        const hb_order_fit fit = hb_fit_order(study, series);
        for (size_t value = 0; value < count; value++) {
            values[value] = numeric ? study->values[value].number : (double)value + 1;
            drawn[i].errors[value] = factor * series->errors[value];
        }
        for (int end = 0; end < 2; end++) {
            drawn[i].fit_x[end] = study->values[end ? count - 1 : fit.first].number;
            drawn[i].fit_y[end] =
                factor * exp(fit.intercept + fit.slope * log(drawn[i].fit_x[end]));
        }
        snprintf(drawn[i].label, sizeof drawn[i].label,
                 isnan(fit.order) ? "%.36s" : "%.36s: order %.2f", series->label, fit.order);
        curves[i] = (hb_report_curve){drawn[i].label,   count,     values, drawn[i].errors,
                                      HB_STROKE_MARKED, (int)i + 1};
        curves[total + i] =
            (hb_report_curve){NULL, 2, drawn[i].fit_x, drawn[i].fit_y, HB_STROKE_THIN, (int)i + 1};
        timed[i] = (hb_report_curve){series->label,    count,     series->seconds, drawn[i].errors,
                                     HB_STROKE_MARKED, (int)i + 1};
    }
    char label[64], caption[128];
    snprintf(label, sizeof label, "%s (%s)", study->metric->label, study->metric->unit);
    snprintf(caption, sizeof caption, "Against %s. Dotted: the fit that gives the order.",
             reference_name(study));
    hb_report_plot plot = {.title = "Convergence",
                           .caption = caption,
                           .axis_labels = {numeric ? key_label(study) : "row of the table", label},
                           .logarithmic = {all_values_above(study, 0), true},
                           .curves = curves,
                           .curve_count = 2 * total};
    hb_report_add_plot(entry, &plot);
    plot = (hb_report_plot){.title = "Error against time",
                            .caption = "Wall time of set-up and solve, from one run each.",
                            .axis_labels = {"time (s)", label},
                            .logarithmic = {true, true},
                            .curves = timed,
                            .curve_count = total};
    hb_report_add_plot(entry, &plot);
}

void hb_study_report(const hb_study *study, hb_report_case *entry, hb_convergence *outcome)
{
    hb_report_add_text_fact(entry, "swept", study->key);
    hb_report_add_text_fact(entry, "against", reference_name(study));
    hb_report_add_fact(entry, "excluded near sources", study->exclude, "wavelengths");
    if (hb_study_tightens(study)) {
        hb_report_add_text_fact(entry, "solver tolerance",
                                HB_STUDY_TOLERANCE ", in double precision");
    }
    outcome->count = study->series_count;
    for (size_t i = 0; i < study->series_count; i++) {
        const hb_series *series = &study->series[i];
        hb_series_outcome *result = &outcome->series[i];
        memcpy(result->label, series->label, sizeof result->label);
        result->order = hb_fit_order(study, series).order;
        result->finest_error =
            series->failures ? (double)NAN : series->errors[hb_study_measured(study) - 1];
        add_checks(study, series, result, entry);
        add_table(study, series, entry);
    }
    add_plots(study, entry);
}
