/* Changes to a case's document. Like a reader's getters, they do nothing after a failure. */
#ifndef HB_SUITE_EDITS_H
#define HB_SUITE_EDITS_H

#include "input/reader.h"

/* A copy for the caller to destroy; NULL after a failure. */
hb_document *hb_edit_copy(hb_reader *reader, const hb_document *document);

/* Sets the node at a dotted path to the YAML text that `format` gives. */
__attribute__((format(printf, 4, 5))) void hb_edit(hb_reader *reader, hb_document *document,
                                                   const char *path, const char *format, ...);

/* The same to a scalar, whatever characters it has. */
void hb_edit_text(hb_reader *reader, hb_document *document, const char *path, const char *text);

/* Applies a check's `set`, a map from dotted paths to values, or NULL. */
void hb_edit_all(hb_reader *reader, hb_document *document, const hb_node *changes);

/* Gives the grid these points and spacings. */
void hb_edit_grid(hb_reader *reader, hb_document *document, const hb_grid *grid);

#endif
