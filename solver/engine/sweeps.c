/* One iteration:  x += nu B ((L + I)^-1 (B x + y) - x).
 *
 * (L + I)^-1 is a divergence, one scalar solve by FFT, and a gradient. So an iteration is four
 * sweeps over memory, each doing all that it can to a tile or a plane while that is in the cache:
 *
 *   tiles   transform along slot 0, divide, transform back
 *   planes  transform back along slots 1 and 2: the scalar solve's pressure
 *   tiles   update slot 0's velocity, and take its part of the next divergence
 *   planes  update the rest, finish the next right-hand side, transform along slots 2 and 1
 *
 * Only the tile sweeps reach across planes. On several ranks each has a transpose before and after.
 */
#include "derivative.h"

#include <omp.h>
#include <string.h>

static struct row row_at(const struct engine *engine, int site, size_t i, struct tile tile)
{
    const size_t number = i * engine->axes[1].n + tile.j;
    const real *source = (const real *)engine->sources[site][number];
    return (struct row){.count = tile.count,
                        .field = row_of(&engine->fields[site], i, tile.j) + 2 * tile.first,
                        .medium = engine->medium[site][number] +
                                  (site == PRESSURE_SITE ? 2 : 1) * tile.first,
                        .source = source ? source + 2 * tile.first : engine->zeros,
                        .damping_along = engine->axes[2].damping[site == 2] + tile.first,
                        .damping_across = damping_across(engine, site, i, tile.j)};
}

static struct step step_of(const struct engine *engine, const struct split *split,
                           double relaxation)
{
    const double complex velocity = engine->velocity_split.shifted;
    return (struct step){{(real)creal(split->shifted), (real)cimag(split->shifted)},
                         {(real)creal(velocity), (real)cimag(velocity)},
                         (real)(relaxation / split->scale)};
}

/* Updates the velocity along slot 0 in a tile, or along slot 1 in plane i. Returns the derivative
 * of its forces, ready to be read. */
static struct derivative update_across(const struct engine *engine, const struct scratch *scratch,
                                       int slot, size_t i, struct tile tile, double relaxation,
                                       struct squares *squares)
{
    const struct step step = step_of(engine, &engine->velocity_split, relaxation);
    const size_t pitch = slot == 0 ? engine->tile_pitch : engine->axes[2].pitch;
    const struct array *solved = slot == 0 ? &engine->solved_across : &engine->solved;
    struct derivative derivative = {.engine = engine,
                                    .slot = slot,
                                    .direction = GRADIENT,
                                    .rows = row_of(solved, i, tile.j) + 2 * tile.first,
                                    .stride = solved->stride[slot],
                                    .count = tile.count,
                                    .scratch = scratch};
    for (size_t r = 0; r < engine->axes[slot].n; r++) {
        *(slot == 0 ? &i : &tile.j) = r;
        const struct row row = row_at(engine, slot, i, tile);
        update_velocity(&row, &step, derivative_row(&derivative, r), scratch->forces + r * pitch,
                        squares);
    }
    derivative.direction = DIVERGENCE;
    derivative.rows = scratch->forces;
    derivative.stride = pitch;
    return derivative;
}

static struct sums weigh(const struct engine *engine, struct squares velocity,
                         struct squares pressure)
{
    const double v = engine->velocity_split.scale, p = engine->pressure_split.scale;
    return (struct sums){.update = v * velocity.update + p * pressure.update,
                         .field = v * velocity.field + p * pressure.field};
}

static struct sums update_tile(const struct engine *engine, const struct scratch *scratch,
                               struct tile tile, double relaxation)
{
    struct squares velocity = {0};
    const struct derivative divergence =
        update_across(engine, scratch, 0, 0, tile, relaxation, &velocity);
    for (size_t i = 0; i < engine->axes[0].n; i++) {
        memcpy(row_of(&engine->divergence_across, i, tile.j) + 2 * tile.first,
               derivative_row(&divergence, i), 2 * tile.count * sizeof(real));
    }
    return weigh(engine, velocity, (struct squares){0});
}

static struct sums update_plane(const struct engine *engine, const struct scratch *scratch,
                                size_t i, double relaxation)
{
    const struct axis *axes = engine->axes;
    const struct step velocity_step = step_of(engine, &engine->velocity_split, relaxation);
    const struct step pressure_step = step_of(engine, &engine->pressure_split, relaxation);
    struct squares velocity = {0}, pressure = {0};
    struct tile whole = {.count = axes[2].n};
    struct derivative across = {0};
    if (has_site(engine, 1)) {
        across = update_across(engine, scratch, 1, i, whole, relaxation, &velocity);
    }
    real *const *rows = scratch->rows;
    for (size_t j = 0; j < axes[1].n; j++) {
        whole.j = j;
        real *solved = row_of(&engine->solved, i, j);
        if (j + 1 < axes[1].n) {
            prefetch(row_of(&engine->fields[2], i, j + 1), whole.count);
            prefetch(row_of(&engine->fields[PRESSURE_SITE], i, j + 1), whole.count);
            prefetch(row_of(&engine->divergence, i, j + 1), whole.count);
        }
        memcpy(rows[0], solved, 2 * whole.count * sizeof(real));
        derive_along(engine, GRADIENT, rows[0], rows[1]);
        struct row row = row_at(engine, 2, i, whole);
        update_velocity(&row, &velocity_step, rows[1], rows[2], &velocity);
        derive_along(engine, DIVERGENCE, rows[2], rows[1]);
        const real *const divergence[3] = {
            has_site(engine, 0) ? row_of(&engine->divergence, i, j) : engine->zeros,
            has_site(engine, 1) ? derivative_row(&across, j) : engine->zeros, rows[1]};
        row = row_at(engine, PRESSURE_SITE, i, whole);
        update_pressure(&row, &pressure_step, solved, divergence, rows[3], &pressure);
        execute(axes[2].forward, rows[3], solved);
    }
    transform_plane(engine, scratch, i);
    return weigh(engine, velocity, pressure);
}

enum stage { SOLVE_TILES, RESTORE_PLANES, UPDATE_TILES, UPDATE_PLANES };

/* Does `each` tasks for each of these rows or planes. They are taken in short runs, so that a
 * thread that is held up delays no other for long. */
static void run_stage(const struct engine *engine, enum stage stage, hb_span span, size_t each,
                      double relaxation)
{
    const size_t first = span.first * each, end = span.end * each;
#pragma omp parallel for num_threads(engine->threads) \
    schedule(dynamic, (end - first) / (16 * (size_t)engine->threads) + 1)
    for (size_t task = first; task < end; task++) {
        const struct scratch *scratch = &engine->scratch[omp_get_thread_num()];
        if (stage == SOLVE_TILES) {
            solve_tile(engine, scratch, tile_at(&engine->spectrum, task));
        } else if (stage == RESTORE_PLANES) {
            restore_plane(engine, scratch, task);
        } else if (stage == UPDATE_TILES) {
            engine->partial_sums[engine->axes[0].n + task] =
                update_tile(engine, scratch, tile_at(&engine->space, task), relaxation);
        } else {
            engine->partial_sums[task] = update_plane(engine, scratch, task, relaxation);
        }
    }
}

/* With no relaxation, this only forms the right-hand side that belongs to the present field. */
static struct sums sweep(const struct engine *engine, double relaxation)
{
    const struct tiling *space = &engine->space, *spectrum = &engine->spectrum;
    const size_t tasks = engine->axes[0].n + space->rows * space->in_row;
    struct sums *partial = memset(engine->partial_sums, 0, tasks * sizeof *partial);

    transpose_ranks(engine, &engine->solved, &engine->spectrum_across, spectrum->rows, TO_COLUMNS);
    run_stage(engine, SOLVE_TILES, engine->lines, spectrum->in_row, relaxation);
    transpose_ranks(engine, &engine->solved, &engine->spectrum_across, spectrum->rows, TO_PLANES);
    run_stage(engine, RESTORE_PLANES, engine->planes, 1, relaxation);
    if (has_site(engine, 0)) {
        transpose_ranks(engine, &engine->solved, &engine->solved_across, space->rows, TO_COLUMNS);
        run_stage(engine, UPDATE_TILES, engine->columns, space->in_row, relaxation);
        transpose_ranks(engine, &engine->divergence, &engine->divergence_across, space->rows,
                        TO_PLANES);
    }
    run_stage(engine, UPDATE_PLANES, engine->planes, 1, relaxation);

    hb_reduce(engine->domain->partition.team, HB_REDUCE_SUM, (double *)partial, 2 * tasks);
    struct sums total = {0};
    for (size_t task = 0; task < tasks; task++) {
        total.update += partial[task].update;
        total.field += partial[task].field;
    }
    return total;
}

struct sums iterate_once(struct engine *engine)
{
    return sweep(engine, engine->relaxation);
}

static void clear(const struct engine *engine, const struct array *array, int site)
{
    const hb_span own = site == 0 ? engine->columns : engine->planes;
    const size_t sheet = array->stride[hb_cut_slot(site)];
#pragma omp parallel for num_threads(engine->threads)
    for (size_t s = 0; s < own.end - own.first; s++) {
        memset(array->data + s * sheet, 0, sheet * sizeof(real));
    }
}

bool load_sweeps(struct engine *engine, struct terms *terms)
{
    load_sources(engine, terms);
    for (int site = 0; site < SITES; site++) {
        if (has_site(engine, site)) {
            clear(engine, &engine->fields[site], site);
        }
    }
    return engine->unit > 0;
}

void prime_sweeps(struct engine *engine)
{
    clear(engine, &engine->solved, PRESSURE_SITE);
    (void)sweep(engine, 0);
}
