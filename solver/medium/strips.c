#include "strips.h"

#include "problem/numerics.h"

#include <stdlib.h>
#include <string.h>

/* The sorted ends of the intervals within [from, to]: the flat faces and, if any region is curved,
 * `cuts` evenly spaced ones to a spacing. NULL if memory ran out. */
static double *interval_ends(const struct stack *stack, int slot, double from, double to,
                             size_t cuts, double *scratch, size_t *count)
{
    const hb_grid *grid = &stack->problem->grid;
    const struct lattice lattice = hb_lattice(grid);
    const double origin = lattice.origin[slot], spacing = lattice.spacing[slot];
    size_t faces = 0;
    for (size_t r = 0; r < stack->count; r++) {
        if (!stack->regions[r]->curved) {
            faces += hb_region_crossings(stack->regions[r], grid, grid->origin, lattice.axis[slot],
                                         origin + spacing * from, origin + spacing * to,
                                         scratch + faces);
        }
    }
    const size_t even = cuts ? cuts * (size_t)(to - from) : 1;
    double *ends = malloc((faces + even + 1) * sizeof *ends);
    if (!ends) {
        return NULL;
    }
    for (size_t e = 0; e <= even; e++) {
        ends[e] = from + (to - from) * (double)e / (double)even;
    }
    for (size_t f = 0; f < faces; f++) {
        ends[even + 1 + f] = hb_lattice_index(&lattice, slot, scratch[f]);
    }
    *count = faces + even + 1;
    hb_sort(ends, *count);
    return ends;
}

/* Adds the strip [low, high]. A Gauss node samples the kernel; any other strip integrates it. */
static void add_strip(struct strips *strips, const struct kernel *kernel, const struct box *box,
                      int slot, double low, double high, double line, bool sample)
{
    const size_t n = box->n[slot];
    double *weights = strips->weights + strips->count * 2 * n;
    for (size_t w = 0; w < 2 * n; w++) {
        const double at = (double)box->first[slot] + (double)(w % n) + (w >= n ? 0.5 : 0);
        if (sample) {
            weights[w] = fabs(line - at) < kernel->reach
                             ? (high - low) * hb_kernel_read(kernel->value, line - at)
                             : 0;
        } else {
            weights[w] = hb_kernel_read(kernel->integral, high - at) -
                         hb_kernel_read(kernel->integral, low - at);
        }
    }
    strips->line[strips->count++] = line;
}

static void normalise(struct strips *strips, size_t width)
{
    for (size_t w = 0; w < width; w++) {
        double sum = 0;
        for (size_t strip = 0; strip < strips->count; strip++) {
            sum += strips->weights[strip * width + w];
        }
        for (size_t strip = 0; strip < strips->count; strip++) {
            strips->weights[strip * width + w] /= sum;
        }
    }
}

static bool allocate(struct strips *strips, size_t count, size_t points)
{
    strips->line = calloc(count, sizeof(double));
    strips->weights = calloc(count * 2 * points, sizeof(double));
    return strips->line && strips->weights;
}

bool hb_strips_create(const struct stack *stack, const struct kernel *kernel, const struct box *box,
                      int slot, double *scratch, struct strips *strips)
{
    *strips = (struct strips){0};
    if (hb_lattice(&stack->problem->grid).axis[slot] < 0) {
        if (!allocate(strips, 1, 1)) {
            return false;
        }
        strips->count = 1;
        strips->weights[0] = strips->weights[1] = 1;
        return true;
    }
    bool curved = false;
    for (size_t r = 0; r < stack->count; r++) {
        curved = curved || stack->regions[r]->curved;
    }
    /* In 2D lines are few, and their errors have no second direction to average out along. */
    const size_t cuts = !curved ? 0 : stack->problem->grid.dimension == 2 ? 8 : 1;
    const double reach = ceil(kernel->reach);
    size_t count = 0;
    double *ends = interval_ends(stack, slot, (double)box->first[slot] - reach,
                                 (double)hb_box_end(box, slot) + reach, cuts, scratch, &count);
    const bool allocated =
        ends && allocate(strips, count * (curved ? GAUSS_NODES : 1), box->n[slot]);
    for (size_t e = 0; allocated && e + 1 < count; e++) {
        const double width = ends[e + 1] - ends[e];
        if (width < 10 * HB_TIE) {
            continue;
        }
        if (!curved) {
            add_strip(strips, kernel, box, slot, ends[e], ends[e + 1], ends[e] + width / 2, false);
            continue;
        }
        double low = ends[e];
        for (int node = 0; node < GAUSS_NODES; node++) {
            const double high = low + width * gauss_weight[node];
            add_strip(strips, kernel, box, slot, low, high, ends[e] + width * gauss_node[node],
                      kernel->smooth);
            low = high;
        }
    }
    free(ends);
    if (allocated) {
        normalise(strips, 2 * box->n[slot]);
    }
    return allocated;
}

void hb_strips_destroy(struct strips *strips)
{
    free(strips->line);
    free(strips->weights);
}
