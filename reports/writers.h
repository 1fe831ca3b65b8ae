/* One function per file of a report. Each takes a concluded report. */
#ifndef HB_REPORTS_WRITERS_H
#define HB_REPORTS_WRITERS_H

#include "model.h"

typedef struct {
    hb_report *report;
    const char *folder;
    const char *notice; /* UTF-8; empty if there is none */
} hb_edition;

void hb_write_html(FILE *stream, const hb_edition *edition);
void hb_write_junit(FILE *stream, const hb_edition *edition);
void hb_write_markdown(FILE *stream, const hb_edition *edition);

/* Parts of the page. */
void hb_write_html_case(FILE *stream, const hb_edition *edition, const json_t *entry,
                        size_t number);
void hb_put_element(FILE *stream, const char *before, const char *text, const char *after);
void hb_put_badge(FILE *stream, const json_t *item);
void hb_put_message_row(FILE *stream, const json_t *finding, const json_t *above);
void hb_put_ratio_bar(FILE *stream, const json_t *item);

#endif
