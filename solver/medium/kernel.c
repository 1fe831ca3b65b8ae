#include "kernel.h"

#include "problem/numerics.h"

/* Flat to 0.5 % up to two thirds of the band: twice the wavenumber at six points per wavelength,
 * which is the component of the medium that sends a wave straight back. */
static const double kaiser_shape = 5.5;

static double kernel_value(bool smooth, double t)
{
    return smooth ? hb_windowed_sinc(t, KERNEL_REACH, kaiser_shape) : fabs(t) < 0.5;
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
