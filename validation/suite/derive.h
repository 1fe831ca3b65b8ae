/* Problems that a self-check makes out of the judged one. */
#ifndef HB_SUITE_DERIVE_H
#define HB_SUITE_DERIVE_H

#include "suite/check.h"

/* Axis a of the new problem is axis from[a] of the old one, reversed if mirrored[a]. */
typedef struct {
    int from[3];
    bool mirrored[3];
} hb_turn;

#define HB_NO_TURN ((hb_turn){.from = {0, 1, 2}})

/* The run that `tag` names: the judged medium, turned, with these sources, turned as well.
 * NULL after a failure. */
hb_run *hb_derive(hb_reader *reader, hb_trial *trial, const hb_check *check, const char *tag,
                  hb_turn turn, const hb_source *sources, size_t source_count);

/* A copy of the judged problem's sources, for the caller to free; NULL after a failure. */
hb_source *hb_copy_sources(hb_reader *reader, const hb_check *check, size_t *count);

/* The index, in a turned array, of point `index` of an array with these points. */
size_t hb_turned_index(hb_turn turn, const size_t points[3], size_t index);

#endif
