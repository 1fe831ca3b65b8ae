/* Verdicts as plain lines. */
#include "text.h"
#include "wording.h"

static const char *const marks[] = {"PASS", "FAIL", "SKIP"};

void hb_report_print_case(const hb_report_case *entry, FILE *stream)
{
    if (!entry) {
        return;
    }
    json_t *findings = hb_case_findings(entry->tree), *finding;
    size_t index;
    json_array_foreach (findings, index, finding) {
        const hb_verdict verdict = hb_is(finding, HB_VERDICT_PASSED)    ? HB_VERDICT_PASSED
                                   : hb_is(finding, HB_VERDICT_SKIPPED) ? HB_VERDICT_SKIPPED
                                                                        : HB_VERDICT_FAILED;
        const hb_words outcome = hb_word_outcome(finding);
        const char *parts[] = {hb_text_of(finding, "name"), outcome.text,
                               hb_word_message(finding, json_array_get(findings, index - 1))};
        fprintf(stream, "%s  ", marks[verdict]);
        hb_put_line(stream, hb_text_of(entry->tree, "name"));
        for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
            fputs(*parts[i] ? ": " : "", stream);
            hb_put_line(stream, parts[i]);
        }
        fputc('\n', stream);
    }
    json_decref(findings);
    fflush(stream);
}

void hb_report_print_verdict(const hb_report *report, FILE *stream)
{
    static const char *const verdicts[] = {"PASSED", "FAILED", "SKIPPED"};
    const hb_report_tally tally = hb_report_count(report);
    fprintf(stream, "%s: %s\n", verdicts[tally.verdict], hb_word_tally(tally).text);
}
