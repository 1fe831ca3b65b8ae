/* Reads the field in SI units, with the velocities moved onto the pressure's points. */
#include "state.h"

#include "problem/numerics.h"

#include <stdlib.h>
#include <string.h>

/* Adds `weight` times `count` values of a periodic row of n, from index `first` on. */
static void add_run(const real *row, size_t n, ptrdiff_t first, size_t count, real weight,
                    real *restrict sum)
{
    for (size_t k = hb_wrap(first, n); count > 0; k = 0) {
        const size_t run = n - k < count ? n - k : count;
        for (size_t e = 0; e < 2 * run; e++) {
            sum[e] += weight * row[2 * k + e];
        }
        sum += 2 * run;
        count -= run;
    }
}

bool read_box(const struct engine *engine, int site, const struct box *box, row_sink sink,
              const void *context)
{
    const struct box *whole = &engine->domain->box,
                     own = hb_own_box(&engine->domain->partition, site);
    const struct box part = hb_box_common(box, &own);
    const bool staggered = site != PRESSURE_SITE;
    double weights[SINC_TAPS] = {1};
    const ptrdiff_t first_tap = staggered ? hb_sinc_weights(-0.5, weights) : 0;
    const double unit = unit_of(engine, site);
    const size_t count = box->n[2];
    bool read = true;
#pragma omp parallel num_threads(engine->threads) reduction(&& : read)
    {
        real *sum = calloc(count, 2 * sizeof *sum);
        double complex *values = calloc(count, sizeof *values);
        read = sum && values;
#pragma omp for
        for (size_t r = 0; r < part.n[0] * part.n[1]; r++) {
            if (!read) {
                continue;
            }
            ptrdiff_t at[3];
            hb_row_index(&part, r, at);
            memset(sum, 0, 2 * count * sizeof *sum);
            for (int tap = 0; tap < (staggered ? SINC_TAPS : 1); tap++) {
                ptrdiff_t from[3];
                for (int s = 0; s < 3; s++) {
                    from[s] = at[s] - whole->first[s] + (s == site ? first_tap + tap : 0);
                }
                add_run(row_of(&engine->fields[site], hb_wrap(from[0], whole->n[0]),
                               hb_wrap(from[1], whole->n[1])),
                        whole->n[2], from[2], count, (real)weights[tap], sum);
            }
            for (size_t k = 0; k < count; k++) {
                values[k] = unit * CMPLX(sum[2 * k], sum[2 * k + 1]);
            }
            sink(context, site, at, count, values);
        }
        free(sum);
        free(values);
    }
    return read;
}

struct collection {
    const struct box *box;
    double complex *values;
};

static void collect_row(const void *context, int site, const ptrdiff_t at[3], size_t count,
                        double complex *values)
{
    const struct collection *collection = context;
    (void)site;
    memcpy(collection->values + hb_box_offset(collection->box, at[0], at[1], at[2]), values,
           count * sizeof *values);
}

double complex *collect_box(const struct engine *engine, int site, const struct box *box)
{
    const struct collection collection = {box, calloc(hb_product(box->n), sizeof(double complex))};
    const hb_team *team = engine->problem->team;
    if (hb_team_all(team,
                    collection.values && read_box(engine, site, box, collect_row, &collection))) {
        hb_reduce(team, HB_REDUCE_SUM, (double *)collection.values, 2 * hb_product(box->n));
        return collection.values;
    }
    free(collection.values);
    return NULL;
}
