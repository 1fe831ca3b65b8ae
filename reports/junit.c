/* junit.xml: a suite per case, and a test per finding. */
#include "text.h"
#include "wording.h"
#include "writers.h"

static void write_test(FILE *stream, const json_t *entry, const json_t *finding)
{
    hb_put_element(stream, "    <testcase classname=\"", hb_text_of(entry, "name"), "\"");
    hb_put_element(stream, " name=\"", hb_text_of(finding, "name"), "\">\n");
    const hb_words outcome = hb_word_outcome(finding);
    const char *message = hb_text_of(finding, "message");
    if (hb_is(finding, HB_VERDICT_FAILED)) {
        hb_put_element(stream, "      <failure message=\"", *message ? message : outcome.text,
                       "\">");
        hb_put_element(stream, "", hb_text_of(finding, "reason"), "</failure>\n");
    } else if (hb_is(finding, HB_VERDICT_SKIPPED)) {
        hb_put_element(stream, "      <skipped message=\"", message, "\"/>\n");
    }
    if (outcome.text[0]) {
        hb_put_element(stream, "      <system-out>", outcome.text, "</system-out>\n");
    }
    fputs("    </testcase>\n", stream);
}

static void write_counts(FILE *stream, hb_report_tally tally)
{
    fprintf(stream, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\"",
            tally.passed + tally.failed + tally.skipped + tally.drifted,
            tally.failed + tally.drifted, tally.skipped);
}

void hb_write_junit(FILE *stream, const hb_edition *edition)
{
    hb_report *report = edition->report;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    hb_put_element(stream, "<testsuites name=\"", hb_text_of(report->tree, "title"), "\"");
    write_counts(stream, hb_report_count(report));
    fputs(">\n", stream);
    size_t number, index;
    json_t *entry, *finding;
    json_array_foreach (json_object_get(report->tree, "cases"), number, entry) {
        hb_put_element(stream, "  <testsuite name=\"", hb_text_of(entry, "name"), "\"");
        write_counts(stream,
                     hb_report_count_case(&(hb_report_case){.report = report, .tree = entry}));
        fprintf(stream, " time=\"%.3f\">\n", fmax(hb_number_of(entry, "seconds"), 0));
        json_t *findings = hb_case_findings(entry);
        report->exhausted |= !findings;
        json_array_foreach (findings, index, finding) {
            write_test(stream, entry, finding);
        }
        json_decref(findings);
        fputs("  </testsuite>\n", stream);
    }
    fputs("</testsuites>\n", stream);
}
