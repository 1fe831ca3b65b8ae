/* Along a row the finished medium is a list of steps, which are smoothed exactly. Across rows it is
 * integrated by strips. Rows are carried as differences from point to point, which vanish away from
 * interfaces, and are summed up last: the work grows with the interfaces, not with the volume. */
#include "filter.h"

#include "problem/numerics.h"
#include "strips.h"

#include <stdlib.h>
#include <string.h>

/* Entry 0 holds the value at the row's start; the others are zero outside [begin, end). */
struct differences {
    double *entries;
    size_t begin, end;
};

struct filter {
    struct stack *stack;
    const struct kernel *kernel;
    const struct box *box;
    struct lattice lattice;
    double *crossings;
    struct differences line[SITES];
    struct differences *plane[SITES]; /* the lines of one strip of slot 0, summed across slot 1 */
};

bool hb_is_extreme(const hb_problem *problem, const hb_material *material)
{
    /* Ringing reaches 9 % of a step, which is all of the smaller value at the first ratio. A stiff
     * material's own compressibility matters little, and the filter still pays up to the second. */
    const double limit = 12, stiffest = 40;
    const hb_material *background = &problem->background;
    const double density = material->density / background->density;
    const double speed = material->sound_speed / background->sound_speed;
    const double stiffness = density * speed * speed;
    return density > limit || density * limit < 1 || stiffness > stiffest || stiffness * limit < 1;
}

/* The channels at a position: [0] for the pressure site, [1] for the velocity sites. */
static void read_channels(struct stack *stack, const double position[3], double values[2][CHANNELS])
{
    memset(values, 0, sizeof(double[2][CHANNELS]));
    hb_material material;
    size_t r = stack->count;
    while (r > 0 &&
           !hb_region_covers(stack->regions[r - 1], &stack->problem->grid, position, &material)) {
        r--;
    }
    if (r == 0) {
        return;
    }
    if (hb_is_extreme(stack->problem, &material)) {
        stack->met_extreme = true;
        if (stack->skip_extreme) {
            return;
        }
    }
    const double complex compressibility = hb_compressibility(&material, hb_omega(stack->problem));
    values[0][0] = creal(compressibility);
    values[0][1] = cimag(compressibility);
    values[1][0] = material.density;
    values[1][1] = 1 / material.density;
    values[0][COVER] = values[1][COVER] = 1;
}

static void widen(struct differences *row, size_t begin, size_t end)
{
    const bool empty = row->begin == row->end;
    if (begin < end) {
        row->begin = empty || begin < row->begin ? begin : row->begin;
        row->end = empty || end > row->end ? end : row->end;
    }
}

static void clear(struct differences *row)
{
    memset(row->entries, 0, CHANNELS * sizeof(double));
    memset(row->entries + CHANNELS * row->begin, 0,
           CHANNELS * (row->end - row->begin) * sizeof(double));
    row->begin = row->end = 0;
}

static void add_scaled(double *restrict to, const struct differences *row, double weight)
{
    const double *restrict from = row->entries;
    for (size_t c = 0; c < CHANNELS; c++) {
        to[c] += weight * from[c];
    }
    for (size_t e = CHANNELS * row->begin; e < CHANNELS * row->end; e++) {
        to[e] += weight * from[e];
    }
}

/* Adds a step of `jump`, `at` spacings past the row's first point, to a row of n points. */
static void add_step(struct differences *row, size_t n, const struct kernel *kernel, double at,
                     const double jump[CHANNELS])
{
    const size_t begin = (size_t)hb_clamp(floor(at - kernel->reach), 0, (double)n);
    const size_t end = (size_t)hb_clamp(ceil(at + kernel->reach) + 1, 1, (double)n);
    double risen = 0;
    for (size_t k = begin; k < end; k++) {
        const double rise = hb_kernel_read(kernel->integral, (double)k - at) - risen;
        for (size_t c = 0; c < CHANNELS; c++) {
            row->entries[CHANNELS * k + c] += rise * jump[c];
        }
        risen += rise;
    }
    widen(row, begin ? begin : 1, end);
}

/* Fills filter->line from the medium on the row through fractional indices (i, j). Site 1's would
 * be the same as site 0's, and is left empty. */
static void trace_line(struct filter *filter, double i, double j)
{
    const struct lattice *lattice = &filter->lattice;
    const int axis = lattice->axis[2];
    const double first = (double)filter->box->first[2], reach = filter->kernel->reach + 1;
    double position[3];
    hb_lattice_position(lattice, (double[]){i, j, first - reach}, position);
    double from = position[axis];
    const double to = from + lattice->spacing[2] * ((double)filter->box->n[2] + 2 * reach);
    size_t count = 0;
    for (size_t r = 0; r < filter->stack->count; r++) {
        count += hb_region_crossings(filter->stack->regions[r], &filter->stack->problem->grid,
                                     position, axis, from, to, filter->crossings + count);
    }
    hb_sort(filter->crossings, count);
    filter->crossings[count++] = to;

    double before[2][CHANNELS] = {{0}}, after[2][CHANNELS];
    for (size_t c = 0; c < count; c++) {
        if (filter->crossings[c] - from < 10 * HB_TIE * lattice->spacing[2]) {
            continue;
        }
        position[axis] = (from + filter->crossings[c]) / 2;
        read_channels(filter->stack, position, after);
        const double at = hb_lattice_index(lattice, 2, from) - first;
        for (int site = 0; site < SITES; site++) {
            const double *a = after[site != PRESSURE_SITE], *b = before[site != PRESSURE_SITE];
            const double jump[CHANNELS] = {a[0] - b[0], a[1] - b[1], a[COVER] - b[COVER]};
            if (site != 1 && hb_site_exists(lattice, site) && (jump[0] != 0 || jump[1] != 0)) {
                add_step(&filter->line[site], filter->box->n[2], filter->kernel,
                         site == 2 ? at - 0.5 : at, jump);
            }
        }
        memcpy(before, after, sizeof before);
        from = filter->crossings[c];
    }
}

static const double *weights_of(const struct strips *strips, size_t strip, bool staggered, size_t n)
{
    return strips->weights + (2 * strip + staggered) * n;
}

static void gather_plane(struct filter *filter, double i, const struct strips *across)
{
    const size_t n = filter->box->n[1];
    for (size_t strip = 0; strip < across->count; strip++) {
        trace_line(filter, i, across->line[strip]);
        for (int site = 0; site < SITES; site++) {
            if (!hb_site_exists(&filter->lattice, site)) {
                continue;
            }
            const double *weights = weights_of(across, strip, site == 1, n);
            const struct differences *line = &filter->line[site == 1 ? 0 : site];
            for (size_t j = 0; j < n; j++) {
                if (weights[j] != 0) {
                    add_scaled(filter->plane[site][j].entries, line, weights[j]);
                    widen(&filter->plane[site][j], line->begin, line->end);
                }
            }
        }
        for (int site = 0; site < SITES; site++) {
            clear(&filter->line[site]);
        }
    }
}

static void spread_plane(struct filter *filter, int site, const double *weights, double *sums)
{
    const size_t *n = filter->box->n;
    for (size_t j = 0; j < n[1]; j++) {
        for (size_t i = 0; i < n[0]; i++) {
            if (weights[i] != 0) {
                add_scaled(sums + (i * n[1] + j) * n[2] * CHANNELS, &filter->plane[site][j],
                           weights[i]);
            }
        }
        clear(&filter->plane[site][j]);
    }
}

static bool integrate(struct filter *filter, struct strips strips[2], double *const sums[SITES])
{
    const size_t *n = filter->box->n, row = n[2] * CHANNELS;
    for (int site = 0; site < SITES; site++) {
        if (hb_site_exists(&filter->lattice, site)) {
            memset(sums[site], 0, n[0] * n[1] * row * sizeof(double));
        }
    }
    for (size_t strip = 0; strip < strips[0].count; strip++) {
        hb_strips_destroy(&strips[1]);
        if (!hb_strips_create(filter->stack, filter->kernel, filter->box, 1, strips[0].line[strip],
                              filter->crossings, &strips[1])) {
            return false;
        }
        gather_plane(filter, strips[0].line[strip], &strips[1]);
        for (int site = 0; site < SITES; site++) {
            if (hb_site_exists(&filter->lattice, site)) {
                spread_plane(filter, site, weights_of(&strips[0], strip, site == 0, n[0]),
                             sums[site]);
            }
        }
    }
    for (int site = 0; site < SITES; site++) {
        for (size_t r = 0; r < n[0] * n[1] && hb_site_exists(&filter->lattice, site); r++) {
            double *entries = sums[site] + r * row;
            for (size_t e = CHANNELS; e < row; e++) {
                entries[e] += entries[e - CHANNELS];
            }
        }
    }
    return true;
}

bool hb_filter(struct stack *stack, const struct kernel *kernel, const struct box *box,
               double *const sums[SITES])
{
    struct filter filter = {
        .stack = stack, .kernel = kernel, .box = box, .lattice = hb_lattice(&stack->problem->grid)};
    size_t crossings = 1;
    for (size_t r = 0; r < stack->count; r++) {
        crossings += hb_region_crossing_limit(stack->regions[r]);
    }
    const size_t row = box->n[2] * CHANNELS, rows = SITES * (box->n[1] + 1);
    filter.crossings = calloc(crossings, sizeof(double));
    double *entries = calloc(rows * row, sizeof(double));
    struct differences *all = calloc(rows, sizeof *all);
    struct strips strips[2] = {{0}};
    bool ready = filter.crossings && entries && all &&
                 hb_strips_create(stack, kernel, box, 0, 0, filter.crossings, &strips[0]);
    if (ready) {
        for (size_t r = 0; r < rows; r++) {
            all[r].entries = entries + r * row;
        }
        for (size_t site = 0; site < SITES; site++) {
            filter.line[site] = all[site];
            filter.plane[site] = all + SITES + site * box->n[1];
        }
        ready = integrate(&filter, strips, sums);
    }
    hb_strips_destroy(&strips[0]);
    hb_strips_destroy(&strips[1]);
    free(all);
    free(entries);
    free(filter.crossings);
    return ready;
}
