#include "probes.h"

#include "problem/numerics.h"

#include <stdlib.h>

size_t hb_probe_count(const struct domain *domain)
{
    /* Enough to see a resonance in a thousandth of the volume; a small grid is watched whole. */
    const size_t most = 16384, points = hb_product(hb_domain_solved_grid(domain).n);
    return points < most ? points : most;
}

bool hb_probes_create(struct probes *probes, const struct domain *domain)
{
    const struct box solved = hb_domain_solved_grid(domain);
    const size_t points = hb_product(solved.n), count = probes->count = hb_probe_count(domain);
    probes->at = calloc(count, sizeof *probes->at);
    probes->incident = calloc(count, sizeof *probes->incident);
    if (!probes->at || !probes->incident) {
        return false;
    }
    for (size_t p = 0; p < count; p++) {
        /* One from each of `count` equal runs, so that they are read in the order of memory. */
        const size_t run = (size_t)((double)p * (double)points / (double)count);
        size_t point = run + hb_spread_index(p, points / count);
        for (int s = 2; s >= 0; s--) {
            probes->at[p][s] = solved.first[s] + (ptrdiff_t)(point % solved.n[s]);
            point /= solved.n[s];
        }
    }
    return true;
}

void hb_probes_release(struct probes *probes)
{
    free(probes->at);
    free(probes->incident);
}

void hb_probes_set_incident(struct probes *probes, const struct incident *incident)
{
    for (size_t p = 0; p < probes->count; p++) {
        probes->incident[p] = 0;
        hb_add_incident_at(incident, PRESSURE_SITE, probes->at[p], 1, &probes->incident[p]);
    }
}
