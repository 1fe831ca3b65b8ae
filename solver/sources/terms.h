/* The right-hand sides of  iw rho u + grad p = force  and  iw kappa p + div u = flow. */
#ifndef HB_TERMS_H
#define HB_TERMS_H

#include "incident.h"

/* Writes the density (velocity sites) or the compressibility (pressure site) along one row. */
typedef void (*medium_reader)(const void *context, int site, size_t row, double complex *values);

struct terms {
    const hb_problem *problem;
    struct box box; /* periodic */
    medium_reader read_medium;
    const void *medium;
    double complex **rows[SITES]; /* [row of the box]; NULL where the term is zero */
};

/* Each is false if memory ran out. Fill in all but `rows` first. */
bool hb_terms_allocate(struct terms *terms);
bool hb_terms_add_source(struct terms *terms, const hb_source *source);
bool hb_terms_add_scattering(struct terms *terms, const struct incident *incident);
void hb_terms_release(struct terms *terms);

/* About what the rows of the problem's own sources take. */
size_t hb_terms_bytes(const hb_problem *problem, const struct box *box, double novel_rows);

#endif
