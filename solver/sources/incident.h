/* Plane waves. They fill all space, so the iteration finds only what the medium scatters. */
#ifndef HB_INCIDENT_H
#define HB_INCIDENT_H

#include "problem/lattice.h"

struct incident {
    const hb_problem *problem;
    hb_material material; /* in which the waves travel */
    hb_source *waves;
    size_t count;
};

/* Adds the waves' pressure, or one slot's velocity, at `count` points of a row, the first of which
 * has the fractional lattice indices `start`. */
void hb_add_incident(const struct incident *incident, int site, const double start[3], size_t count,
                     double complex *row);

/* The same from the lattice point `at`. */
static inline void hb_add_incident_at(const struct incident *incident, int site,
                                      const ptrdiff_t at[3], size_t count, double complex *row)
{
    if (incident->count > 0) {
        const double start[3] = {(double)at[0], (double)at[1], (double)at[2]};
        hb_add_incident(incident, site, start, count, row);
    }
}

#endif
