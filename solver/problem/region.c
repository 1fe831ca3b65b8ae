/* Where each type of region is, and what it holds there. */
#include "problem.h"

#include "status.h"

/* Voxel positions come from single-precision file headers: this much of a voxel is rounding. */
static const double voxel_tie = 1e-3;

static bool invert_affine(double forward[3][4], double inverse[3][4])
{
    double determinant = 0;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            const int r1 = (row + 1) % 3, r2 = (row + 2) % 3;
            const int c1 = (column + 1) % 3, c2 = (column + 2) % 3;
            inverse[column][row] =
                forward[r1][c1] * forward[r2][c2] - forward[r1][c2] * forward[r2][c1];
        }
        determinant += forward[row][0] * inverse[0][row];
    }
    bool finite = true;
    for (int row = 0; row < 3; row++) {
        inverse[row][3] = 0;
        for (int column = 0; column < 3; column++) {
            inverse[row][column] /= determinant;
            inverse[row][3] -= inverse[row][column] * forward[column][3];
        }
        finite = finite && isfinite(inverse[row][3]);
    }
    return finite;
}

static double voxel_coordinate(const struct region *region, int v, const double position[3])
{
    const double *row = region->to_voxel[v];
    return row[0] * position[0] + row[1] * position[1] + row[2] * position[2] + row[3];
}

/* Sets `curved` and `on_lattice` from how each voxel index moves with the grid's indices. */
static void classify_voxels(const hb_grid *grid, struct region *region)
{
    region->on_lattice = true;
    for (int v = 0; v < 3; v++) {
        bool follows[3] = {false};
        for (int a = 0; a < grid->dimension; a++) {
            const double step = fabs(region->to_voxel[v][a]) * grid->spacing[a];
            const double steps = (double)grid->points[a];
            if (step * steps > voxel_tie) {
                const double start = voxel_coordinate(region, v, grid->origin);
                follows[a] = true;
                region->on_lattice = region->on_lattice && fabs(step - 1) * steps < voxel_tie &&
                                     fabs(start - round(start)) < voxel_tie;
            }
        }
        for (int a = 0; a < 3 && follows[0] + follows[1] + follows[2] > 1; a++) {
            region->curved[a] = region->curved[a] || follows[a];
            region->on_lattice = false;
        }
    }
}

static hb_status place_voxels(const hb_grid *grid, struct region *region, hb_error *error)
{
    hb_region *description = &region->description;
    double(*affine)[4] = description->affine;
    if (!description->placed) {
        memset(description->affine, 0, sizeof description->affine);
    }
    for (int a = 0; a < 3; a++) {
        const bool blank = affine[0][a] == 0 && affine[1][a] == 0 && affine[2][a] == 0;
        if (!description->placed || (a >= grid->dimension && blank)) {
            affine[a][a] = grid->spacing[a];
            affine[a][3] = grid->origin[a];
        }
    }
    if (!invert_affine(affine, region->to_voxel)) {
        return hb_fail(error, HB_INVALID, "the region's voxels have no volume, or no position");
    }
    for (int v = 0; v < 3; v++) {
        region->to_voxel[v][3] -= (double)description->first_voxel[v];
    }
    classify_voxels(grid, region);
    return HB_OK;
}

/* The last row that is not above the value, or else the first. */
static const hb_table_row *row_below(const hb_region *region, double value)
{
    const hb_table_row *low = region->table, *high = low + region->table_rows;
    while (high - low > 1) {
        const hb_table_row *middle = low + (high - low) / 2;
        *(middle->value <= value ? &low : &high) = middle;
    }
    return low;
}

/* Whether the voxel lets what lies beneath it show. */
static bool voxel_is_clear(const hb_region *region, size_t index)
{
    if (region->type == HB_REGION_LABELS) {
        const double label = hb_array_value(&region->values, index);
        return row_below(region, label)->value != label;
    }
    return region->type == HB_REGION_MASK && hb_array_value(&region->values, index) == 0;
}

/* Whether the voxel can change the medium. A map's voxel that equals the background cannot, if the
 * background is all that lies beneath it. */
static bool voxel_matters(const hb_problem *problem, const hb_region *region, size_t index)
{
    if (region->type == HB_REGION_MASK || region->type == HB_REGION_LABELS) {
        return !voxel_is_clear(region, index);
    }
    const hb_material material = hb_voxel_material(region, index), *below = &problem->background;
    return problem->region_count > 0 || material.sound_speed != below->sound_speed ||
           material.density != below->density || material.absorption != below->absorption;
}

static void include_voxel(struct region *region, size_t row, size_t k)
{
    const hb_region *description = &region->description;
    const size_t index[3] = {row / description->voxels[1], row % description->voxels[1], k};
    for (int a = 0; a < 3; a++) {
        double centre = description->affine[a][3], half = 0;
        for (int v = 0; v < 3; v++) {
            centre += description->affine[a][v] * (double)(description->first_voxel[v] + index[v]);
            half += fabs(description->affine[a][v]) * (0.5 + voxel_tie);
        }
        region->low[a] = fmin(region->low[a], centre - half);
        region->high[a] = fmax(region->high[a], centre + half);
    }
}

static void bound_voxels(const hb_problem *problem, struct region *region)
{
    const hb_region *description = &region->description;
    const size_t *n = description->voxels;
    for (int a = 0; a < 3; a++) {
        region->low[a] = INFINITY;
        region->high[a] = -INFINITY;
    }
    for (size_t row = 0; row < n[0] * n[1]; row++) {
        size_t first = 0, last = n[2] - 1;
        while (first < n[2] && !voxel_matters(problem, description, row * n[2] + first)) {
            first++;
        }
        while (last > first && !voxel_matters(problem, description, row * n[2] + last)) {
            last--;
        }
        if (first < n[2]) {
            include_voxel(region, row, first);
            include_voxel(region, row, last);
        }
    }
    for (int a = 0; a < 3; a++) {
        if (region->low[a] <= problem->grid.origin[a]) {
            region->low[a] = -INFINITY;
        }
        if (region->high[a] >= hb_grid_end(&problem->grid, a)) {
            region->high[a] = INFINITY;
        }
    }
}

hb_status hb_region_prepare(const hb_problem *problem, struct region *region, hb_error *error)
{
    if (hb_region_has_voxels(&region->description)) {
        const hb_status status = place_voxels(&problem->grid, region, error);
        if (status == HB_OK) {
            bound_voxels(problem, region);
        }
        return status;
    }
    const hb_region *description = &region->description;
    for (int a = 0; a < 3; a++) {
        region->low[a] = -INFINITY;
        region->high[a] = INFINITY;
        if (description->type == HB_REGION_BOX) {
            region->low[a] = description->min[a];
            region->high[a] = description->max[a];
        } else if (description->type == HB_REGION_SPHERE) {
            region->low[a] = description->center[a] - description->radius;
            region->high[a] = description->center[a] + description->radius;
            region->curved[a] = true;
        }
    }
    return HB_OK;
}

static hb_material table_material(const hb_region *region, double value)
{
    const hb_table_row *low = row_below(region, value), *high = low + 1;
    if (value <= low->value || high == region->table + region->table_rows) {
        return low->material;
    }
    const double t = (value - low->value) / (high->value - low->value);
    const hb_material *a = &low->material, *b = &high->material;
    return (hb_material){a->sound_speed + t * (b->sound_speed - a->sound_speed),
                         a->density + t * (b->density - a->density),
                         a->absorption + t * (b->absorption - a->absorption)};
}

hb_material hb_voxel_material(const hb_region *region, size_t index)
{
    if (region->type == HB_REGION_TABLE || region->type == HB_REGION_LABELS) {
        return table_material(region, hb_array_value(&region->values, index));
    }
    if (region->type == HB_REGION_MAPS) {
        return (hb_material){
            hb_array_value(&region->sound_speed, index), hb_array_value(&region->density, index),
            region->absorption.data ? hb_array_value(&region->absorption, index) : 0};
    }
    return region->material;
}

static void clamp_to_grid(const hb_grid *grid, const double position[3], double clamped[3])
{
    for (int a = 0; a < 3; a++) {
        clamped[a] = hb_clamp(position[a], grid->origin[a], hb_grid_end(grid, a));
    }
}

static bool voxel_covers(const struct region *region, const hb_grid *grid, const double position[3],
                         hb_material *material)
{
    const hb_region *description = &region->description;
    double at[3];
    clamp_to_grid(grid, position, at);
    size_t index = 0;
    for (int v = 0; v < 3; v++) {
        const double n = (double)description->voxels[v];
        const double from_face = voxel_coordinate(region, v, at) + 0.5;
        if (!(from_face > -voxel_tie && from_face < n + voxel_tie)) {
            return false;
        }
        index = index * description->voxels[v] + (size_t)hb_clamp(from_face + HB_TIE, 0, n - 1);
    }
    if (voxel_is_clear(description, index)) {
        return false;
    }
    *material = hb_voxel_material(description, index);
    return true;
}

/* The squared distance from the sphere's centre, leaving out one axis (or none, for -1). */
static double squared_distance(const hb_region *sphere, const double position[3], int skipped)
{
    double sum = 0;
    for (int a = 0; a < 3; a++) {
        const double offset = a == skipped ? 0 : position[a] - sphere->center[a];
        sum += offset * offset;
    }
    return sum;
}

bool hb_region_covers(const struct region *region, const hb_grid *grid, const double position[3],
                      hb_material *material)
{
    const hb_region *description = &region->description;
    if (hb_region_has_voxels(description)) {
        return voxel_covers(region, grid, position, material);
    }
    if (description->type == HB_REGION_FUNCTION) {
        *material = description->function(position, description->context);
        return true;
    }
    *material = description->material;
    if (description->type == HB_REGION_SPHERE) {
        const double reach = description->radius + HB_TIE * grid->spacing[0];
        return squared_distance(description, position, -1) <= reach * reach;
    }
    /* A box holds its lower faces and not its upper ones, so a staircased slab keeps its width. */
    for (int a = 0; a < grid->dimension; a++) {
        const double nudged = position[a] + HB_TIE * grid->spacing[a];
        if (nudged < region->low[a] || nudged >= region->high[a]) {
            return false;
        }
    }
    return true;
}

size_t hb_region_crossing_limit(const struct region *region)
{
    const size_t *n = region->description.voxels;
    return hb_region_has_voxels(&region->description) ? n[0] + n[1] + n[2] + 3 : 2;
}

static size_t voxel_crossings(const struct region *region, const hb_grid *grid,
                              const double position[3], int axis, double from, double to,
                              double *crossings)
{
    double start[3];
    clamp_to_grid(grid, position, start);
    from = start[axis] = fmax(from, grid->origin[axis]);
    to = fmin(to, hb_grid_end(grid, axis));
    size_t count = 0;
    for (int v = 0; v < 3 && from < to; v++) {
        /* Faces are numbered from 0 to the number of voxels. */
        const double slope = region->to_voxel[v][axis];
        const double first = voxel_coordinate(region, v, start) + 0.5;
        const double last = first + slope * (to - from);
        const double faces = (double)region->description.voxels[v] + 1;
        const size_t begin = (size_t)hb_clamp(floor(fmin(first, last)) + 1, 0, faces);
        const size_t end = (size_t)hb_clamp(ceil(fmax(first, last)), 0, faces);
        for (size_t face = begin; face < end; face++) {
            crossings[count++] = from + ((double)face - first) / slope;
        }
    }
    return count;
}

size_t hb_region_crossings(const struct region *region, const hb_grid *grid,
                           const double position[3], int axis, double from, double to,
                           double *crossings)
{
    const hb_region *description = &region->description;
    if (hb_region_has_voxels(description)) {
        return voxel_crossings(region, grid, position, axis, from, to, crossings);
    }
    double ends[2] = {region->low[axis], region->high[axis]};
    if (description->type == HB_REGION_SPHERE) {
        const double squared = description->radius * description->radius -
                               squared_distance(description, position, axis);
        if (squared <= 0) {
            return 0;
        }
        ends[0] = description->center[axis] - sqrt(squared);
        ends[1] = description->center[axis] + sqrt(squared);
    }
    size_t count = 0;
    for (int e = 0; e < 2; e++) {
        if (ends[e] > from && ends[e] < to) {
            crossings[count++] = ends[e];
        }
    }
    return count;
}
