/* Typed values from a document's nodes.
 *
 * A reader keeps its first failure, and does nothing after it. So a block is read straight through,
 * and `status` is looked at once, before the values are used:
 *
 *     hb_reader reader = {.error = error};
 *     hb_check_keys(&reader, node, HB_WORDS("radius", "steps"));
 *     radius = hb_read_quantity(&reader, hb_require(&reader, node, "radius"), HB_LENGTH, 0);
 *     steps = hb_read_count(&reader, hb_node_get(node, "steps"), 10);
 *     return reader.status;
 *
 * Given a NULL node, or after a failure, a getter returns its fallback. */
#ifndef HB_INPUT_READER_H
#define HB_INPUT_READER_H

#include "input/document.h"
#include "input/units.h"

typedef struct {
    hb_status status;
    hb_error *error;
} hb_reader;

/* A NULL-terminated list of words. */
#define HB_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Fails with HB_INVALID, naming the node's file, line and key. */
__attribute__((format(printf, 3, 4))) void hb_reject(hb_reader *reader, const hb_node *node,
                                                     const char *format, ...);

/* Takes over a failed status whose cause is in the reader's error, and puts the node's place before
 * that cause. */
void hb_blame(hb_reader *reader, const hb_node *node, hb_status status);

/* Fails unless `map` is NULL, or a map with none but these keys. Suggests the nearest key. */
void hb_check_keys(hb_reader *reader, const hb_node *map, const char *const keys[]);

/* hb_node_get, but fails if there is no value. */
const hb_node *hb_require(hb_reader *reader, const hb_node *map, const char *key);

/* The value of whichever of the two keys is there. Fails on both, and on neither. */
const hb_node *hb_require_either(hb_reader *reader, const hb_node *map, const char *first,
                                 const char *second);

/* The text is the node's. */
const char *hb_read_text(hb_reader *reader, const hb_node *node, const char *fallback);
bool hb_read_flag(hb_reader *reader, const hb_node *node, bool fallback);

/* A whole number, zero or more. */
size_t hb_read_count(hb_reader *reader, const hb_node *node, size_t fallback);

/* The index of the node's word among `choices`. */
int hb_read_choice(hb_reader *reader, const hb_node *node, const char *const choices[],
                   int fallback);

/* In SI units, and finite. */
double hb_read_quantity(hb_reader *reader, const hb_node *node, hb_quantity quantity,
                        double fallback);
double hb_read_positive(hb_reader *reader, const hb_node *node, hb_quantity quantity,
                        double fallback);

/* A list of exactly `count` quantities; if `count` is 1, a scalar will do. */
void hb_read_vector(hb_reader *reader, const hb_node *node, hb_quantity quantity, int count,
                    double values[]);

/* A corner, or a map that leaves some axes `open`: {x: 9.5 mm}. */
void hb_read_bounds(hb_reader *reader, const hb_node *node, int dimension, double open,
                    double bounds[3]);

/* The number of entries in node->items; fails, giving 0, unless the node is NULL or a list. */
size_t hb_read_list(hb_reader *reader, const hb_node *node);

#endif
