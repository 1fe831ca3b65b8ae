#include "kernel.h"

#include "problem/numerics.h"

/* The filter is flat to 1 % up to two thirds of the band: twice the wavenumber at six points per
 * wavelength, the component of the medium that sends a wave straight back. The coefficients in
 * subgrid.c are fitted to these two numbers and the reach. */
static const double band_edge = 1.07, kaiser_shape = 7;

static double kernel_value(bool smooth, double t)
{
    return smooth ? hb_windowed_sinc(band_edge * t, band_edge * KERNEL_REACH, kaiser_shape)
                  : fabs(t) < 0.5;
}

void hb_kernel_init(struct kernel *kernel, bool smooth)
{
    kernel->smooth = smooth;
    kernel->reach = smooth ? KERNEL_REACH : 0.5;
    double sum = 0;
    for (int entry = 0; entry < KERNEL_ENTRIES; entry++) {
        const double t = (double)entry / KERNEL_STEPS - KERNEL_REACH;
        kernel->value[entry] = kernel_value(smooth, t);
        kernel->integral[entry] = sum;
        sum += kernel_value(smooth, t + 0.5 / KERNEL_STEPS);
    }
    for (int entry = 0; entry < KERNEL_ENTRIES; entry++) {
        kernel->integral[entry] /= sum;
    }
}
