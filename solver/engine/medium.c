/* Stores the sampled medium. Most rows of most media equal the one before, and share its storage,
 * which spares both memory and the time to stream it. */
#include "state.h"

#include "medium/sample.h"
#include "problem/numerics.h"
#include "status.h"

#include <omp.h>
#include <stdlib.h>

struct loading {
    struct engine *engine;
    size_t used;       /* reals of the store, whose pages are mapped only as they are filled */
    const real **last; /* [thread][site]: the row that was stored last */
};

static size_t row_reals(const struct engine *engine, int site)
{
    return engine->axes[2].n * (site == PRESSURE_SITE ? 2 : 1);
}

static void store_row(const struct medium_row *row, void *context)
{
    struct loading *loading = context;
    struct engine *engine = loading->engine;
    const size_t thread = (size_t)omp_get_thread_num();
    real *values = engine->scratch[thread].rows[0];
    for (int site = 0; site < SITES; site++) {
        if (!has_site(engine, site)) {
            continue;
        }
        const bool pressure = site == PRESSURE_SITE;
        const double *given = pressure ? row->compressibility : row->density[site];
        const double scale = 1 / (pressure ? engine->compressibility : engine->density);
        const size_t count = row_reals(engine, site);
        const real **last = &loading->last[thread * SITES + (size_t)site];
        /* Smoothing leaves rounding errors, even where the medium is uniform. */
        bool same = *last != NULL;
        for (size_t e = 0; e < count; e++) {
            values[e] = (real)(given[e] * scale);
            same = same && fabs((double)(values[e] - (*last)[e])) < 1e-13;
        }
        if (!same) {
            size_t start;
#pragma omp atomic capture
            {
                start = loading->used;
                loading->used += hb_round_up(count, LANES);
            }
            *last = memcpy(engine->medium_store + start, values, count * sizeof(real));
        }
        engine->medium[site][hb_box_row(&engine->domain->box, row->i, row->j)] = *last;
    }
}

hb_status load_medium(struct engine *engine, hb_error *error)
{
    const struct box *box = &engine->domain->box;
    const size_t rows = box->n[0] * box->n[1];
    struct loading loading = {engine, 0, calloc((size_t)engine->threads * SITES, sizeof(real *))};
    bool allocated = loading.last != NULL;
    size_t reals = 0;
    for (int site = 0; site < SITES; site++) {
        engine->medium[site] = calloc(rows, sizeof(real *));
        allocated = allocated && engine->medium[site];
        reals += has_site(engine, site) ? hb_round_up(row_reals(engine, site), LANES) : 0;
    }
    engine->medium_store = allocate_reals(rows * reals);
    const hb_status status =
        allocated && engine->medium_store
            ? hb_sample_rows(engine->problem, box, engine->threads, store_row, &loading, error)
            : hb_fail(error, HB_NO_MEMORY, "no memory for the medium");
    free((void *)loading.last);
    return status;
}

void read_medium_row(const void *context, int site, size_t row, double complex *values)
{
    const struct engine *engine = context;
    const real *stored = engine->medium[site][row];
    for (size_t k = 0; k < engine->axes[2].n; k++) {
        values[k] = site == PRESSURE_SITE
                        ? engine->compressibility * CMPLX(stored[2 * k], stored[2 * k + 1])
                        : engine->density * (double)stored[k];
    }
}
