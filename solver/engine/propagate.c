/* Carries the field into the uniform ends that a reduced domain left out.
 *
 * The pressure and each velocity component obey the Helmholtz equation there, and travel outwards,
 * so each is the Rayleigh integral of its values on one plane. The integral is a convolution, done
 * by FFT on a plane padded enough that nothing wraps round. */
#include "state.h"

#include "problem/numerics.h"

#include <stdlib.h>
#include <string.h>

struct end {
    const struct engine *engine;
    int slot, across[2];
    size_t n[2], reach[2]; /* the padded plane, and the largest offset that is used in it */
    struct launch launch;
    real *spectra[SITES];
    transform forward, backward;
};

static struct end shape_end(const struct domain *domain)
{
    const int slot = domain->reduced_slot;
    struct end end = {.slot = slot, .across = {slot == 0 ? 1 : 0, slot == 2 ? 1 : 2}};
    for (int a = 0; a < 2; a++) {
        const int s = end.across[a];
        const size_t before = (size_t)-domain->box.first[s] + domain->lattice.grid.n[s];
        const size_t past = (size_t)hb_box_end(&domain->box, s);
        end.reach[a] = (before > past ? before : past) - 1;
        end.n[a] = hb_fast_length(2 * end.reach[a] + 1);
    }
    return end;
}

static size_t plane_reals(const struct end *end)
{
    return 2 * end->n[0] * end->n[1];
}

size_t propagation_bytes(const struct domain *domain, int threads)
{
    if (domain->reduced_slot < 0) {
        return 0;
    }
    const struct end end = shape_end(domain);
    return (SITES + 2 * (size_t)threads) * plane_reals(&end) * sizeof(real);
}

static size_t plane_offset(const struct end *end, const ptrdiff_t at[3])
{
    return 2 * (hb_wrap(at[end->across[0]], end->n[0]) * end->n[1] +
                hb_wrap(at[end->across[1]], end->n[1]));
}

static bool launch_site(const struct end *end, int site)
{
    const struct box *plane = &end->launch.plane;
    double complex *values = collect_box(end->engine, site, plane);
    if (!values) {
        return false;
    }
    real *spectrum = memset(end->spectra[site], 0, plane_reals(end) * sizeof(real));
    for (size_t point = 0; point < hb_product(plane->n) && end->engine->unit > 0; point++) {
        ptrdiff_t at[3];
        hb_row_index(plane, point / plane->n[2], at);
        at[2] += (ptrdiff_t)(point % plane->n[2]);
        real *entry = spectrum + plane_offset(end, at);
        entry[0] = (real)(creal(values[point]) / end->engine->unit);
        entry[1] = (real)(cimag(values[point]) / end->engine->unit);
    }
    free(values);
    execute(end->forward, spectrum, spectrum);
    return true;
}

/* The spectrum of the Rayleigh kernel, times a cell's area and FFTW's missing 1 / n. */
static void make_kernel(const struct end *end, double distance, real *kernel)
{
    const double *spacing = end->engine->domain->lattice.spacing;
    const double h[2] = {spacing[end->across[0]], spacing[end->across[1]]};
    const double scale = h[0] * h[1] / (double)(end->n[0] * end->n[1]);
    memset(kernel, 0, plane_reals(end) * sizeof(real));
    for (size_t a = 0; a <= end->reach[0]; a++) {
        real *row = kernel + 2 * a * end->n[1];
        for (size_t b = 0; b <= end->reach[1]; b++) {
            const double y = h[0] * (double)a, z = h[1] * (double)b;
            const double range = sqrt(distance * distance + y * y + z * z);
            const double complex value =
                scale * hb_rayleigh_kernel(end->launch.wavenumber, distance, range);
            const size_t mirror = b ? end->n[1] - b : 0;
            row[2 * b] = row[2 * mirror] = (real)creal(value);
            row[2 * b + 1] = row[2 * mirror + 1] = (real)cimag(value);
        }
        if (a > 0) {
            memcpy(kernel + 2 * (end->n[0] - a) * end->n[1], row, 2 * end->n[1] * sizeof(real));
        }
    }
    execute(end->forward, kernel, kernel);
}

static void hand_over(const struct end *end, int site, ptrdiff_t index, const real *plane,
                      double complex *values, row_sink sink, const void *context)
{
    const struct box share = hb_grid_share(end->engine->problem),
                     box = hb_box_plane(&share, end->slot, index);
    for (size_t r = 0; r < box.n[0] * box.n[1]; r++) {
        ptrdiff_t at[3];
        hb_row_index(&box, r, at);
        const real *row = plane + plane_offset(end, at);
        for (size_t k = 0; k < box.n[2]; k++) {
            values[k] = end->engine->unit * CMPLX(row[2 * k], row[2 * k + 1]);
        }
        sink(context, site, at, box.n[2], values);
    }
}

/* Fills the grid's planes from `first` up to `stop`. */
static bool fill_planes(const struct end *end, ptrdiff_t first, ptrdiff_t stop, row_sink sink,
                        const void *context)
{
    const struct lattice *lattice = &end->engine->domain->lattice;
    const size_t reals = plane_reals(end);
    bool filled = true;
#pragma omp parallel num_threads(end->engine->threads) reduction(&& : filled)
    {
        real *kernel = allocate_reals(reals), *plane = allocate_reals(reals);
        double complex *values = calloc(lattice->grid.n[2], sizeof *values);
        filled = kernel && plane && values;
#pragma omp for
        for (ptrdiff_t index = first; index < stop; index++) {
            if (!filled) {
                continue;
            }
            const double planes = fabs((double)(index - end->launch.plane.first[end->slot]));
            make_kernel(end, planes * lattice->spacing[end->slot], kernel);
            for (int site = 0; site < SITES; site++) {
                const real *spectrum = end->spectra[site];
                if (spectrum) {
                    for (size_t e = 0; e < reals; e += 2) {
                        multiply(spectrum + e, kernel + e, plane + e);
                    }
                    execute(end->backward, plane, plane);
                    hand_over(end, site, index, plane, values, sink, context);
                }
            }
        }
        free(kernel);
        free(plane);
        free(values);
    }
    return filled;
}

static bool read_end(struct end *end, int side, row_sink sink, const void *context)
{
    const struct engine *engine = end->engine;
    if (!hb_domain_launch(engine->problem, engine->domain, side, &end->launch)) {
        return true;
    }
    for (int site = 0; site < SITES; site++) {
        if (end->spectra[site] && !launch_site(end, site)) {
            return false;
        }
    }
    const struct box share = hb_grid_share(engine->problem);
    const ptrdiff_t first = share.first[end->slot], stop = hb_box_end(&share, end->slot);
    return hb_team_all(engine->problem->team,
                       fill_planes(end, end->launch.first > first ? end->launch.first : first,
                                   end->launch.stop < stop ? end->launch.stop : stop, sink,
                                   context));
}

bool propagate_to_ends(const struct engine *engine, const bool wanted[SITES], row_sink sink,
                       const void *context)
{
    if (engine->domain->reduced_slot < 0) {
        return true;
    }
    struct end end = shape_end(engine->domain);
    end.engine = engine;
    FFTW(complex) *sample = NULL;
    bool read = true;
    for (int site = 0; site < SITES; site++) {
        if (wanted[site]) {
            end.spectra[site] = allocate_reals(plane_reals(&end));
            sample = (FFTW(complex) *)end.spectra[site];
            read = read && sample;
        }
    }
    read = hb_team_all(engine->problem->team, read);
    if (read && sample) {
        const int n[2] = {(int)end.n[0], (int)end.n[1]};
        hb_fftw_lock();
        end.forward = FFTW(plan_dft)(2, n, sample, sample, FFTW_FORWARD, FFTW_ESTIMATE);
        end.backward = FFTW(plan_dft)(2, n, sample, sample, FFTW_BACKWARD, FFTW_ESTIMATE);
        hb_fftw_unlock();
        read = hb_team_all(engine->problem->team, end.forward && end.backward) &&
               read_end(&end, 0, sink, context) && read_end(&end, 1, sink, context);
        hb_fftw_lock();
        FFTW(destroy_plan)(end.forward);
        FFTW(destroy_plan)(end.backward);
        hb_fftw_unlock();
    }
    for (int site = 0; site < SITES; site++) {
        free(end.spectra[site]);
    }
    return read;
}
