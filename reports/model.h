/* A report in memory is the tree of results.json (docs/reports.md), and the writers read that. */
#ifndef HB_REPORTS_MODEL_H
#define HB_REPORTS_MODEL_H

#include <helmborn_report.h>

#include <jansson.h>
#include <math.h>
#include <string.h>

#define HB_RESULTS_FORMAT "helmborn-results"
enum { HB_RESULTS_VERSION = 1 };

struct hb_report_case {
    hb_report *report;
    json_t *tree; /* the report's */
    size_t number;
    hb_report_case *previous;
};

struct hb_report {
    json_t *tree;
    json_t *drawings; /* {stem, script, data} for each figure */
    json_t *earlier;  /* an earlier run's tree, or NULL */
    hb_report_case *last;
    bool exhausted; /* something was lost for want of memory */
};

/* JSON null for NULL, and for a number that is not finite. Bytes that are not UTF-8 are replaced.
 */
json_t *hb_model_text(const char *text);
json_t *hb_model_number(double value);

/* Both take over `value`, which is NULL if making it failed. */
void hb_model_set(hb_report *report, json_t *object, const char *key, json_t *value);
void hb_model_append(hb_report *report, json_t *array, json_t *value);

const char *hb_verdict_word(hb_verdict verdict);
void hb_add_machine(hb_report *report);

/* Fills in the verdicts, the counts and the earlier run's values. May be repeated. */
void hb_conclude(hb_report *report);
void hb_pair_with_earlier(hb_report *report);

/* A new array of what a case has to answer for, each in the form of a check: its failure or skip as
 * a whole, its checks, and its drifted baselines. NULL if memory runs out. */
json_t *hb_case_findings(const json_t *entry);

typedef struct {
    const json_t *entry, *finding;
    size_t case_number, position;
    const json_t *above; /* the finding visited before, or NULL */
} hb_ranked;

/* Visits every case's findings: failures, then passes, then skips, each by falling ratio. */
void hb_visit_ranked(hb_report *report, FILE *stream, void (*visit)(FILE *, const hb_ranked *));

/* "" where there is none. */
static inline const char *hb_text_of(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

/* NaN where there is none. */
static inline double hb_number_of(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

static inline bool hb_is(const json_t *object, hb_verdict verdict)
{
    return strcmp(hb_text_of(object, "verdict"), hb_verdict_word(verdict)) == 0;
}

#endif
