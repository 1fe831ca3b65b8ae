#include "system/ranks.h"

static const hb_team *ranks = &hb_alone;

const hb_team *hb_ranks(void)
{
    return ranks;
}

void hb_set_ranks(const hb_team *team)
{
    ranks = team;
}

bool hb_ranks_match(uint64_t sum)
{
    uint64_t first = sum;
    hb_broadcast(ranks, 0, &first, sizeof first);
    return hb_team_all(ranks, first == sum);
}

hb_grid hb_own_grid(const hb_problem *problem)
{
    hb_grid grid = *hb_problem_grid(problem);
    const hb_span share = hb_share(ranks, ranks->rank, grid.points[0]);
    grid.origin[0] += grid.spacing[0] * (double)share.first;
    grid.points[0] = share.end - share.first;
    return grid;
}
