/* Building and changing a document's tree. For the files of this folder. */
#ifndef HB_INPUT_NODE_H
#define HB_INPUT_NODE_H

#include "input/document.h"

/* These return NULL or false when memory runs out. `text` is copied, and may be NULL. */
hb_node *hb_node_create(hb_node_kind kind, const char *text, const char *file, int line);
hb_node *hb_node_copy(const hb_node *node, const char *file);

/* Takes `item`, which may be NULL, even on failure. `key` is copied, and is NULL for a list. */
bool hb_node_append(hb_node *parent, const char *key, hb_node *item);
void hb_node_remove(hb_node *parent, size_t index);
void hb_node_destroy(hb_node *node);

bool hb_node_is_null(const hb_node *node);

/* Which item the first `length` bytes of `step` name: a key or a list's index. If none does, the
 * count of a map's items, or SIZE_MAX. An index may be past the list's end. */
size_t hb_node_position(const hb_node *parent, const char *step, size_t length);

/* The tree of one YAML document, or NULL if the text is empty. Unless `numbered`, lines are 0. */
hb_status hb_node_parse(const char *text, const char *file, bool numbered, hb_node **root,
                        hb_error *error);

/* The node as YAML, in one line or in many. */
hb_status hb_node_emit(const hb_node *node, bool one_line, char **text, hb_error *error);

#endif
