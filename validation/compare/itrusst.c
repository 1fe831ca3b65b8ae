#include "compare/itrusst.h"

#include <ctype.h>
#include <string.h>

hb_grid hb_itrusst_grid(int benchmark)
{
    static const size_t shapes[][3] = {
        {241, 141, 1}, {241, 141, 141}, {451, 341, 381}, {425, 449, 369}};
    const int row = benchmark < HB_ITRUSST_FIRST_SKULL ? 0 : benchmark - HB_ITRUSST_FIRST_SKULL + 1;
    hb_grid grid = {.dimension = row ? 3 : 2};
    for (int axis = 0; axis < 3; axis++) {
        grid.points[axis] = shapes[row][axis];
        grid.spacing[axis] = 0.5e-3;
        grid.origin[axis] = axis ? grid.spacing[axis] * (1 - (double)grid.points[axis]) / 2 : 0;
    }
    return grid;
}

bool hb_itrusst_parse_name(const char *path, int *benchmark, int *source)
{
    const char *slash = strrchr(path, '/');
    for (const char *at = slash ? slash + 1 : path; (at = strcasestr(at, "bm")); at++) {
        if (at[2] >= '1' && at[2] <= '9' && (at[3] == '-' || at[3] == '_') &&
            strncasecmp(at + 4, "sc", 2) == 0 && (at[6] == '1' || at[6] == '2') &&
            !isdigit((unsigned char)at[7])) {
            *benchmark = at[2] - '0';
            *source = at[6] - '0';
            return true;
        }
    }
    return false;
}
