/* Numbers and verdicts in words, the same in every output. The results still need escaping. */
#ifndef HB_REPORTS_WORDING_H
#define HB_REPORTS_WORDING_H

#include "model.h"

typedef struct {
    char text[256];
} hb_words;

/* "0.412 %", "457.4 kPa". A dash for NaN. */
hb_words hb_word_quantity(double value, const char *unit);

/* The number under `key`, in the object's own unit. */
hb_words hb_word_member(const json_t *object, const char *key);

/* "≤ 1 %"; empty if the finding has no limit. */
hb_words hb_word_limit(const json_t *finding);

/* "0.412 %, limit ≤ 1 %"; empty if the finding has no value. */
hb_words hb_word_outcome(const json_t *finding);

/* The finding's message, unless it only repeats that of the one `above`, which may be NULL. */
const char *hb_word_message(const json_t *finding, const json_t *above);

/* "was 212, is 260, margin 10" */
hb_words hb_word_drift(const json_t *drift);

/* The earlier run's value and the change since; "new" if it had none. */
hb_words hb_word_earlier(const json_t *item);

/* "41 passed, 1 failed, 2 skipped" */
hb_words hb_word_tally(hb_report_tally tally);

/* A table's cell: a number without its unit, or text. `words` may hold the result. */
const char *hb_word_cell(const json_t *column, size_t row, hb_words *words);

#endif
