/* Stores the sampled medium. Most rows of most media equal the one before, and share its storage,
 * which spares both memory and the time to stream it. */
#include "state.h"

#include "medium/sample.h"
#include "problem/numerics.h"
#include "ranks/post.h"
#include "status.h"

#include <omp.h>
#include <stdlib.h>

struct loading {
    struct engine *engine;
    size_t used;       /* reals of the store, whose pages are mapped only as they are filled */
    const real **last; /* [thread][site]: the row that was stored last */
    struct post post;
};

static size_t row_reals(const struct engine *engine, int site)
{
    return engine->axes[2].n * (site == PRESSURE_SITE ? 2 : 1);
}

static void store_row(void *context, int site, const ptrdiff_t at[3], void *given, size_t bytes)
{
    struct loading *loading = context;
    struct engine *engine = loading->engine;
    const real *values = given;
    const size_t count = bytes / sizeof(real);
    const real **last = &loading->last[(size_t)omp_get_thread_num() * SITES + (size_t)site];
    /* Smoothing leaves rounding errors, even where the medium is uniform. */
    bool same = *last != NULL;
    for (size_t e = 0; e < count && same; e++) {
        same = fabs((double)(values[e] - (*last)[e])) < 1e-13;
    }
    if (!same) {
        size_t start;
#pragma omp atomic capture
        {
            start = loading->used;
            loading->used += hb_round_up(count, LANES);
        }
        *last = memcpy(engine->medium_store + start, values, bytes);
    }
    engine->medium[site][hb_box_row(&engine->domain->box, at[0], at[1])] = *last;
}

static void send_row(const struct medium_row *row, void *context)
{
    struct loading *loading = context;
    const struct engine *engine = loading->engine;
    const struct domain *domain = engine->domain;
    real *values = engine->scratch[omp_get_thread_num()].rows[0];
    for (int site = 0; site < SITES; site++) {
        if (!has_site(engine, site)) {
            continue;
        }
        const bool pressure = site == PRESSURE_SITE;
        const double *given = pressure ? row->compressibility : row->density[site];
        const double scale = 1 / (pressure ? engine->compressibility : engine->density);
        const size_t count = row_reals(engine, site);
        for (size_t e = 0; e < count; e++) {
            values[e] = (real)(given[e] * scale);
        }
        const int owner =
            hb_row_owner(&domain->partition, site, hb_box_row(&domain->box, row->i, row->j));
        hb_post_row(&loading->post, owner, site, (ptrdiff_t[]){row->i, row->j, 0}, values,
                    count * sizeof(real));
    }
}

/* A rank samples where it knows the medium, and sends each row to the rank that iterates on it. */
static bool sample_known(struct loading *loading)
{
    const struct engine *engine = loading->engine;
    const hb_team *team = engine->problem->team;
    const struct box *box = &engine->domain->box, known = hb_known_part(engine->problem, box);
    struct box round = *box;
    if (team->size > 1) {
        round.first[0] += (known.first[0] - box->first[0]) / POST_PLANES * POST_PLANES;
        round.n[0] = POST_PLANES;
    }
    bool sampled = true;
    while (sampled &&
           !hb_team_all(team, known.n[0] == 0 || round.first[0] >= hb_box_end(&known, 0))) {
        const struct box part = hb_box_common(&round, &known);
        hb_post_open(&loading->post, team, store_row, loading);
        sampled = hb_sample_rows(engine->problem, box, &part, engine->threads, send_row, loading,
                                 NULL) == HB_OK;
        sampled = hb_team_all(team, hb_post_deliver(&loading->post) && sampled);
        round.first[0] += (ptrdiff_t)round.n[0];
    }
    return sampled;
}

hb_status load_medium(struct engine *engine, hb_error *error)
{
    const struct domain *domain = engine->domain;
    struct loading loading = {.engine = engine,
                              .last = calloc((size_t)engine->threads * SITES, sizeof(real *))};
    bool loaded = loading.last != NULL;
    size_t reals = 0;
    for (int site = 0; site < SITES; site++) {
        const struct box own = hb_own_box(&domain->partition, site);
        engine->medium[site] = calloc(domain->box.n[0] * domain->box.n[1], sizeof(real *));
        loaded = loaded && engine->medium[site];
        reals += has_site(engine, site)
                     ? own.n[0] * own.n[1] * hb_round_up(row_reals(engine, site), LANES)
                     : 0;
    }
    engine->medium_store = allocate_reals(reals);
    loaded = hb_team_all(engine->problem->team, loaded && engine->medium_store) &&
             sample_known(&loading);
    free((void *)loading.last);
    return loaded ? HB_OK : hb_fail(error, HB_NO_MEMORY, "no memory for the medium");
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
