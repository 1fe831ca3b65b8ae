/* Lays out, allocates and releases an engine. */
#include "state.h"

#include "medium/sample.h"
#include "problem/numerics.h"
#include "status.h"

#include <float.h>
#include <stdlib.h>
#include <sys/mman.h>

/* A tile and its forces stay in a core's own cache. */
static const size_t tile_bytes = 360000;

real *NAME(allocate)(size_t reals)
{
    const size_t huge_page = (size_t)2 << 20, bytes = reals * sizeof(real);
    const size_t alignment = bytes >= 4 * huge_page ? huge_page : 64;
    real *data = aligned_alloc(alignment, hb_round_up(bytes, alignment));
#ifdef MADV_HUGEPAGE
    /* A sweep along slot 0 steps a whole plane at a time, and would miss the TLB at every row. */
    if (data && alignment == huge_page) {
        (void)madvise(data, bytes, MADV_HUGEPAGE);
    }
#endif
    return data;
}

static real *allocate_zeros(size_t reals)
{
    real *data = NAME(allocate)(reals);
    return data ? memset(data, 0, reals * sizeof(real)) : NULL;
}

/* An odd number of cache lines, so that successive rows fall into different cache sets. */
static size_t odd_lines(size_t reals)
{
    return (hb_round_up(reals, LANES) / LANES | 1) * LANES;
}

static void lay_out(struct engine *engine)
{
    const size_t *n = engine->domain->box.n;
    engine->pitch = odd_lines(2 * n[2]);
    size_t tiles = n[0] * engine->pitch * sizeof(real) / tile_bytes + 1;
    if (n[1] == 1 && n[0] > 1) {
        tiles = hb_round_up(tiles, 8); /* the only tasks that threads have to share */
    }
    engine->tile_width = hb_round_up((n[2] + tiles - 1) / tiles, LANES / 2);
    engine->tiles_in_row = (n[2] + engine->tile_width - 1) / engine->tile_width;
    engine->tile_pitch = odd_lines(2 * engine->tile_width);
}

/* An array that is swept along slot 0 alone is stored with that slot inside slot 1. */
static size_t shape_array(const struct engine *engine, struct array *array, int inner)
{
    const size_t *n = engine->domain->box.n;
    array->stride[inner] = engine->pitch;
    array->stride[1 - inner] = odd_lines(n[inner] * engine->pitch);
    return n[1 - inner] * array->stride[1 - inner];
}

static bool allocate_array(const struct engine *engine, struct array *array, int inner)
{
    array->data = NAME(allocate)(shape_array(engine, array, inner));
    return array->data != NULL;
}

static size_t sheet_reals(const struct engine *engine)
{
    const size_t *n = engine->domain->box.n;
    const size_t tile = (n[0] + STENCIL_BLOCK) * engine->tile_pitch;
    const size_t plane = (n[1] + STENCIL_BLOCK) * engine->pitch;
    return tile > plane ? tile : plane;
}

static bool allocate_scratch(const struct engine *engine, struct scratch *scratch)
{
    const size_t rim = 2 * STENCIL_REACH + LANES, row = engine->pitch + 2 * rim;
    scratch->forces = allocate_zeros(2 * sheet_reals(engine) + 4 * row);
    if (!scratch->forces) {
        return false;
    }
    scratch->derivatives = scratch->forces + sheet_reals(engine);
    for (size_t r = 0; r < 4; r++) {
        scratch->rows[r] = scratch->derivatives + sheet_reals(engine) + r * row + rim;
    }
    return true;
}

static bool allocate_arrays(struct engine *engine)
{
    const size_t *n = engine->domain->box.n;
    engine->zeros = allocate_zeros(engine->pitch);
    engine->scratch = calloc((size_t)engine->threads, sizeof(struct scratch));
    engine->partial_sums = calloc(n[0] + n[1] * engine->tiles_in_row, sizeof(struct sums));
    bool allocated = engine->zeros && engine->scratch && engine->partial_sums &&
                     allocate_array(engine, &engine->solved, 1) &&
                     allocate_array(engine, &engine->divergence, 1);
    for (int site = 0; site < SITES && allocated; site++) {
        allocated =
            !has_site(engine, site) || allocate_array(engine, &engine->fields[site], site != 0);
    }
    for (int thread = 0; thread < engine->threads && allocated; thread++) {
        allocated = allocate_scratch(engine, &engine->scratch[thread]);
    }
    return allocated;
}

static size_t engine_bytes(const hb_problem *problem, const struct domain *domain, int threads,
                           double novel_rows)
{
    struct engine engine = {.domain = domain};
    lay_out(&engine);
    const size_t dimension = (size_t)problem->grid.dimension;
    const size_t rows = domain->box.n[0] * domain->box.n[1];
    const size_t arrays = (dimension + 3) * shape_array(&engine, &engine.solved, 1) +
                          2 * (size_t)threads * sheet_reals(&engine);
    const size_t medium = (size_t)(novel_rows * (double)rows) * (dimension + 2) * engine.pitch / 2;
    /* The medium is sampled before the arrays are first touched. */
    const size_t sampling = hb_sample_bytes(problem, &domain->box, threads);
    const size_t solving = arrays * sizeof(real) + NAME(propagation_bytes)(domain, threads);
    return medium * sizeof(real) + SITES * rows * sizeof(void *) +
           (sampling > solving ? sampling : solving);
}

static void destroy(struct engine *engine)
{
    NAME(release_axes)(engine);
    for (int site = 0; site < SITES; site++) {
        free(engine->fields[site].data);
        free((void *)engine->medium[site]);
    }
    for (int thread = 0; engine->scratch && thread < engine->threads; thread++) {
        free(engine->scratch[thread].forces);
    }
    free(engine->medium_store);
    free(engine->solved.data);
    free(engine->divergence.data);
    free(engine->zeros);
    free(engine->scratch);
    free(engine->partial_sums);
    free(engine);
}

static hb_status create(const hb_problem *problem, const hb_options *options,
                        const struct domain *domain, struct engine **made, hb_error *error)
{
    struct engine *engine = *made = calloc(1, sizeof *engine);
    if (!engine) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for a plan");
    }
    const hb_material *background = &problem->background;
    engine->problem = problem;
    engine->domain = domain;
    engine->threads = options->threads;
    engine->relaxation = options->relaxation;
    engine->density = background->density;
    engine->compressibility = creal(hb_compressibility(background, hb_omega(problem)));
    engine->wavenumber = hb_omega(problem) / background->sound_speed;
    lay_out(engine);
    if (!allocate_arrays(engine) || !NAME(prepare_axes)(engine, options->wisdom_directory)) {
        const size_t *n = domain->box.n;
        return hb_fail(error, HB_NO_MEMORY, "no memory for a padded grid of %zu x %zu x %zu points",
                       n[0], n[1], n[2]);
    }
    const hb_status status = NAME(load_medium)(engine, error);
    if (status == HB_OK && !NAME(split_medium)(engine, options)) {
        return hb_fail(error, HB_NO_MEMORY, "no memory to choose the shifts");
    }
    return status;
}

static bool read_core(const struct engine *engine, const bool wanted[SITES], row_sink sink,
                      const void *context)
{
    const struct box solved = hb_domain_solved_grid(engine->domain);
    bool read = true;
    for (int site = 0; site < SITES && read; site++) {
        read = !wanted[site] || NAME(read_box)(engine, site, &solved, sink, context);
    }
    return read;
}

const struct engine_calls NAME(calls) = {
    .rounding = 25 * (sizeof(real) == sizeof(float) ? FLT_EPSILON : DBL_EPSILON),
    .bytes = engine_bytes,
    .create = create,
    .destroy = destroy,
    .read_medium = NAME(read_medium),
    .start = NAME(start),
    .iterate = NAME(iterate),
    .pressure_at = NAME(pressure_at),
    .read_core = read_core,
    .read_ends = NAME(read_ends),
};
