/* Between planes, which each rank has a run of, and the columns that cross them all. */
#include "state.h"

static hb_transfer transfer_of(const real *data, size_t run, size_t stride, hb_span planes)
{
    return (hb_transfer){(void *)data, run * sizeof(real), stride * sizeof(real),
                         planes.end - planes.first};
}

void transpose_ranks(const struct engine *engine, const struct array *planes,
                     const struct array *columns, size_t rows, enum heading heading)
{
    const hb_team *team = engine->domain->partition.team;
    if (team->size == 1) {
        return;
    }
    const size_t pitch = columns->stride[1];
    const hb_span own_rows = hb_share(team, team->rank, rows);
    hb_transfer *by_plane = engine->transfers, *by_column = by_plane + team->size;
    for (int r = 0; r < team->size; r++) {
        const hb_span its_rows = hb_share(team, r, rows),
                      its_planes = hb_share(team, r, engine->axes[0].n);
        by_plane[r] =
            transfer_of(planes->data + its_rows.first * pitch,
                        (its_rows.end - its_rows.first) * pitch, planes->stride[0], engine->planes);
        by_column[r] =
            transfer_of(columns->data + its_planes.first * columns->stride[0],
                        (own_rows.end - own_rows.first) * pitch, columns->stride[0], its_planes);
    }
    if (heading == TO_COLUMNS) {
        team->exchange(team, by_plane, by_column);
    } else {
        team->exchange(team, by_column, by_plane);
    }
}
