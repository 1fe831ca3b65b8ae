#include "wording.h"

#include <stdarg.h>

__attribute__((format(printf, 2, 3))) static void append(hb_words *words, const char *format, ...)
{
    const size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

static void append_number(hb_words *words, double value, int digits)
{
    if (!isfinite(value)) {
        append(words, "–");
    } else if (fabs(value) >= 1000 && fabs(value) < 1e9) {
        append(words, "%.0f", value);
    } else {
        append(words, "%.*g", digits, value + 0.0);
    }
}

static hb_words word_to_digits(double value, const char *unit, int digits)
{
    static const struct {
        const char *unit, *shown;
        double from, to, factor;
    } scales[] = {{"%", "%", 0, INFINITY, 100},    {"m", "mm", 0, 1, 1e3},
                  {"Pa", "kPa", 1e3, 1e9, 1e-3},   {"Hz", "kHz", 1e3, 1e6, 1e-3},
                  {"Hz", "MHz", 1e6, 1e12, 1e-6},  {"B", "MB", 1e5, 1e9, 1e-6},
                  {"B", "GB", 1e9, INFINITY, 1e-9}};
    for (size_t i = 0; i < sizeof scales / sizeof scales[0]; i++) {
        if (strcmp(unit, scales[i].unit) == 0 && fabs(value) >= scales[i].from &&
            fabs(value) < scales[i].to) {
            value *= scales[i].factor;
            unit = scales[i].shown;
        }
    }
    hb_words words = {""};
    append_number(&words, value, digits);
    /* A unit too long to be one is left out, since cutting it could split a character. */
    if (isfinite(value) && *unit && strlen(unit) < 40) {
        append(&words, " %s", unit);
    }
    return words;
}

hb_words hb_word_quantity(double value, const char *unit)
{
    return word_to_digits(value, unit, strcmp(unit, "%") == 0 ? 3 : 4);
}

hb_words hb_word_member(const json_t *object, const char *key)
{
    return hb_word_quantity(hb_number_of(object, key), hb_text_of(object, "unit"));
}

hb_words hb_word_limit(const json_t *finding)
{
    hb_words words = {""};
    if (!isnan(hb_number_of(finding, "limit"))) {
        const bool at_least = strcmp(hb_text_of(finding, "bound"), "at_least") == 0;
        append(&words, "%s %s", at_least ? "≥" : "≤", hb_word_member(finding, "limit").text);
    }
    return words;
}

hb_words hb_word_outcome(const json_t *finding)
{
    hb_words words = {""};
    if (!isnan(hb_number_of(finding, "value"))) {
        append(&words, "%s, limit %s", hb_word_member(finding, "value").text,
               hb_word_limit(finding).text);
    }
    return words;
}

const char *hb_word_message(const json_t *finding, const json_t *above)
{
    const char *message = hb_text_of(finding, "message");
    return *message && strcmp(message, hb_text_of(above, "message")) == 0 ? "as above" : message;
}

hb_words hb_word_drift(const json_t *drift)
{
    const char *unit = hb_text_of(drift, "unit");
    hb_words words = {""};
    append(&words, "was %s, is %s, margin %s",
           word_to_digits(hb_number_of(drift, "baseline"), unit, 6).text,
           word_to_digits(hb_number_of(drift, "value"), unit, 6).text,
           hb_word_member(drift, "margin").text);
    return words;
}

hb_words hb_word_earlier(const json_t *item)
{
    const json_t *earlier = json_object_get(item, "earlier");
    hb_words words = {""};
    if (!json_is_object(earlier)) {
        append(&words, "%s", earlier ? "new" : "");
        return words;
    }
    const double before = hb_number_of(earlier, "value"), now = hb_number_of(item, "value");
    append(&words, "%s", hb_word_quantity(before, hb_text_of(item, "unit")).text);
    if (isfinite(now / before) && fabs(now / before - 1) >= 0.005) {
        append(&words, " (now ×%.3g)", now / before);
    }
    for (hb_verdict verdict = HB_VERDICT_PASSED; verdict <= HB_VERDICT_SKIPPED; verdict++) {
        if (hb_is(earlier, verdict) && !hb_is(item, verdict)) {
            append(&words, ", %s", hb_verdict_word(verdict));
        }
    }
    return words;
}

hb_words hb_word_tally(hb_report_tally tally)
{
    hb_words words = {""};
    append(&words, "%zu passed, %zu failed, %zu skipped", tally.passed, tally.failed,
           tally.skipped);
    if (tally.drifted) {
        append(&words, ", %zu drifted from the baseline", tally.drifted);
    }
    return words;
}

const char *hb_word_cell(const json_t *column, size_t row, hb_words *words)
{
    const json_t *cell = json_array_get(json_object_get(column, "values"), row);
    if (json_is_string(cell)) {
        return json_string_value(cell);
    }
    const double factor = strcmp(hb_text_of(column, "unit"), "%") == 0 ? 100 : 1;
    words->text[0] = '\0';
    append_number(words, json_is_number(cell) ? factor * json_number_value(cell) : (double)NAN, 4);
    return words->text;
}
