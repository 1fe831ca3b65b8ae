/* Anyone's text, made safe for each output. */
#ifndef HB_REPORTS_TEXT_H
#define HB_REPORTS_TEXT_H

#include <stdio.h>

/* A copy with U+FFFD for each byte that is not UTF-8 and each character that XML forbids beyond the
 * controls. NULL if memory runs out. */
char *hb_repair_utf8(const char *text);

/* These take UTF-8. A control character becomes its picture (U+2400 on), or a space where it is a
 * tab or line break that the output cannot hold. */
void hb_put_xml(FILE *stream, const char *text); /* HTML too; in an element or a quoted attribute */
void hb_put_markdown(FILE *stream, const char *text);
void hb_put_line(FILE *stream, const char *text);

/* A quoted gnuplot string, cut to `limit` characters. Takes any bytes, and NULL. */
void hb_put_gnuplot(FILE *stream, const char *text, size_t limit);

void hb_put_base64(FILE *stream, const char *bytes, size_t count);

#endif
