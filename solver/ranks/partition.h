/* Which rank holds which rows of the padded box.
 *
 * The pressure and two velocities are shared out by planes. The velocity along slot 0 is only ever
 * differentiated across planes, so it is shared out by slot 1 instead, and no rank needs a halo. */
#ifndef HB_PARTITION_H
#define HB_PARTITION_H

#include "problem/lattice.h"

struct partition {
    const hb_team *team;
    struct box box;
};

/* The slot across which a site is cut. */
static inline int hb_cut_slot(int site)
{
    return site == 0;
}

/* This rank's indices along that slot, from the box's first. */
static inline hb_span hb_own_span(const struct partition *partition, int site)
{
    return hb_share(partition->team, partition->team->rank, partition->box.n[hb_cut_slot(site)]);
}

static inline struct box hb_own_box(const struct partition *partition, int site)
{
    const hb_span span = hb_own_span(partition, site);
    struct box own = partition->box;
    own.first[hb_cut_slot(site)] += (ptrdiff_t)span.first;
    own.n[hb_cut_slot(site)] = span.end - span.first;
    return own;
}

static inline int hb_row_owner(const struct partition *partition, int site, size_t row)
{
    const size_t *n = partition->box.n;
    return partition->team->size == 1
               ? 0
               : hb_share_owner(partition->team, site == 0 ? row % n[1] : row / n[1],
                                n[hb_cut_slot(site)]);
}

static inline bool hb_owns_row(const struct partition *partition, int site, size_t row)
{
    return hb_row_owner(partition, site, row) == partition->team->rank;
}

#endif
