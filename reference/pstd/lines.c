#include "lines.h"

#include "status.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum { WIDTH = HB_PSTD_WIDTH, PAIRS = WIDTH / 2 };

static void fill_symbols(hb_pstd_lines *lines, double spacing)
{
    const double length = (double)lines->length;
    for (size_t n = 0; n < lines->length; n++) {
        const double angle = 2 * M_PI * ((double)n / length - (2 * n > lines->length));
        const double complex shift = cexp(I * angle / 2) / length;
        const double complex symbols[HB_PSTD_OPERATORS] = {
            [HB_PSTD_GRADIENT] = I * angle / spacing * shift,
            [HB_PSTD_DIVERGENCE] = I * angle / spacing * conj(shift),
            [HB_PSTD_CENTRING] = 2 * n == lines->length ? 0 : conj(shift)};
        for (int which = 0; which < HB_PSTD_OPERATORS; which++) {
            lines->symbol[which][2 * n] = (real)creal(symbols[which]);
            lines->symbol[which][2 * n + 1] = (real)cimag(symbols[which]);
        }
    }
}

/* The spectrum is indexed [pair][wavenumber]. */
static int plan_pair(hb_pstd_lines *lines, FFTW(complex) * values, FFTW(complex) * spectrum,
                     unsigned flags)
{
    const int length = (int)lines->length;
    if (!lines->forward) {
        lines->forward = FFTW(plan_many_dft)(1, &length, PAIRS, values, NULL, PAIRS, 1, spectrum,
                                             NULL, 1, length, FFTW_FORWARD, flags);
    }
    if (!lines->backward) {
        lines->backward =
            FFTW(plan_many_dft)(1, &length, PAIRS, spectrum, NULL, 1, length, values, NULL, PAIRS,
                                1, FFTW_BACKWARD, flags | FFTW_DESTROY_INPUT);
    }
    return lines->forward && lines->backward;
}

/* Wisdom only saves time, so a file that cannot be read or written is no failure. It is renamed
 * into place because other processes may be reading it. */
static void plan_with_wisdom(hb_pstd_lines *lines, FFTW(complex) * values, FFTW(complex) * spectrum,
                             const char *directory)
{
    char path[PATH_MAX], draft[PATH_MAX + 32];
    const int named = directory && snprintf(path, sizeof path, "%s/pstd-" PRECISION_NAME ".wisdom",
                                            directory) < PATH_MAX;
    if (named) {
        FFTW(import_wisdom_from_filename)(path);
    }
    if (plan_pair(lines, values, spectrum, FFTW_MEASURE | FFTW_WISDOM_ONLY)) {
        return;
    }
    if (plan_pair(lines, values, spectrum, FFTW_MEASURE) && named) {
        snprintf(draft, sizeof draft, "%s.%ld", path, (long)getpid());
        if (!FFTW(export_wisdom_to_filename)(draft) || rename(draft, path) != 0) {
            remove(draft);
        }
    }
}

/* Threads share out the tiles, so each transform runs on one. */
static void plan_transforms(hb_pstd_lines *lines, const char *wisdom_directory)
{
    FFTW(complex) *values = FFTW(alloc_complex)(lines->tile_size / 2);
    FFTW(complex) *spectrum = FFTW(alloc_complex)(lines->tile_size / 2);
    if (values && spectrum) {
        hb_fftw_lock();
        const int threads = FFTW(planner_nthreads)();
        if (threads > 1) {
            FFTW(plan_with_nthreads)(1);
        }
        plan_with_wisdom(lines, values, spectrum, wisdom_directory);
        if (threads > 1) {
            FFTW(plan_with_nthreads)(threads);
        }
        hb_fftw_unlock();
    }
    FFTW(free)(values);
    FFTW(free)(spectrum);
}

hb_status hb_pstd_lines_init(hb_pstd_lines *lines, const hb_pstd_domain *domain, int axis,
                             const char *wisdom_directory, hb_error *error)
{
    *lines = (hb_pstd_lines){.length = domain->points[axis],
                             .stride = hb_pstd_index(domain, axis == 0, axis == 1, axis == 2),
                             .count = domain->count / domain->points[axis],
                             .tiles = hb_pstd_tiles(domain, axis),
                             .tile_size = domain->points[axis] * WIDTH};
    plan_transforms(lines, wisdom_directory);
    int ready = lines->forward && lines->backward;
    for (int which = 0; which < HB_PSTD_OPERATORS; which++) {
        lines->symbol[which] = malloc(2 * lines->length * sizeof(real));
        ready = ready && lines->symbol[which];
    }
    if (!ready) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for transforms of %zu points",
                       lines->length);
    }
    fill_symbols(lines, domain->spacing[axis]);
    return HB_OK;
}

void hb_pstd_lines_release(hb_pstd_lines *lines)
{
    hb_fftw_lock();
    if (lines->forward) {
        FFTW(destroy_plan)(lines->forward);
    }
    if (lines->backward) {
        FFTW(destroy_plan)(lines->backward);
    }
    hb_fftw_unlock();
    for (int which = 0; which < HB_PSTD_OPERATORS; which++) {
        free(lines->symbol[which]);
    }
}

size_t hb_pstd_line_starts(const hb_pstd_lines *lines, size_t tile, size_t start[HB_PSTD_WIDTH])
{
    size_t plane = tile * WIDTH / lines->stride, column = tile * WIDTH % lines->stride;
    for (size_t line = 0; line < WIDTH; line++) {
        start[line] = plane * lines->stride * lines->length + column;
        if (++column == lines->stride) {
            column = 0;
            plane++;
        }
    }
    const size_t left = lines->count - tile * WIDTH;
    return left < WIDTH ? left : WIDTH;
}

static int adjacent(const size_t start[WIDTH], size_t count)
{
    return count == WIDTH && start[WIDTH - 1] == start[0] + WIDTH - 1;
}

VECTORISED void hb_pstd_gather(const hb_pstd_lines *lines, size_t tile, const real *field,
                               real *values)
{
    size_t start[WIDTH];
    const size_t count = hb_pstd_line_starts(lines, tile, start);
    const size_t length = lines->length, stride = lines->stride;
    if (adjacent(start, count)) {
        for (size_t n = 0; n < length; n++) {
            memcpy(values + n * WIDTH, field + start[0] + n * stride, WIDTH * sizeof(real));
        }
        return;
    }
    if (count < WIDTH) {
        memset(values, 0, lines->tile_size * sizeof(real));
    }
    for (size_t line = 0; line < count; line++) {
        const real *from = field + start[line];
        for (size_t n = 0; n < length; n++) {
            values[n * WIDTH + line] = from[n * stride];
        }
    }
}

VECTORISED void hb_pstd_scatter_add(const hb_pstd_lines *lines, size_t tile, const real *values,
                                    real *field)
{
    size_t start[WIDTH];
    const size_t count = hb_pstd_line_starts(lines, tile, start);
    const size_t length = lines->length, stride = lines->stride;
    if (adjacent(start, count)) {
        for (size_t n = 0; n < length; n++) {
            real *to = field + start[0] + n * stride;
#pragma omp simd
            for (size_t line = 0; line < WIDTH; line++) {
                to[line] += values[n * WIDTH + line];
            }
        }
        return;
    }
    for (size_t line = 0; line < count; line++) {
        real *to = field + start[line];
        for (size_t n = 0; n < length; n++) {
            to[n * stride] += values[n * WIDTH + line];
        }
    }
}

VECTORISED void hb_pstd_apply(const hb_pstd_lines *lines, hb_pstd_operator which, real *values,
                              real *spectrum, real *result)
{
    const real *symbol = lines->symbol[which];
    const size_t length = lines->length;
    FFTW(execute_dft)(lines->forward, (FFTW(complex) *)values, (FFTW(complex) *)spectrum);
    for (size_t pair = 0; pair < PAIRS; pair++) {
        real *line = spectrum + 2 * pair * length;
#pragma omp simd
        for (size_t n = 0; n < length; n++) {
            const real re = line[2 * n], im = line[2 * n + 1];
            line[2 * n] = re * symbol[2 * n] - im * symbol[2 * n + 1];
            line[2 * n + 1] = re * symbol[2 * n + 1] + im * symbol[2 * n];
        }
    }
    FFTW(execute_dft)(lines->backward, (FFTW(complex) *)spectrum, (FFTW(complex) *)result);
}
