/* Text files as people save them, turned into plain UTF-8. */
#ifndef HB_INPUT_TEXT_H
#define HB_INPUT_TEXT_H

#include <helmborn.h>

/* Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; bytes that are none of them are
 * Windows-1252. Lines come to end in LF, and no-break spaces become spaces. The caller frees it. */
hb_status hb_text_load(const char *path, size_t max_bytes, char **text, hb_error *error);

/* The line, from 1, of a byte. */
int hb_text_line(const char *text, size_t offset);

#endif
