/* With alpha_power 2, k-Wave's pressure is c^2 (density + relaxation x its rate of change), and
 * that rate is half a step old. At the frequency w, with h = w dt / 2 and W = 2 sin(h) / dt, the
 * scheme has the stiffness
 *
 *     K = rho c^2 (1 + i g exp(-i h)),    g = relaxation W,
 *
 * and its waves obey (k kappa(k))^2 = W^2 rho / K. That is solved for c and g at the problem's k.
 */
#include "kwave/medium.h"

#include <math.h>

/* One dB / (MHz^2 cm), in Np / m per (rad/s)^2. */
static const double ABSORPTION_UNIT = 100 / (20 * M_LOG10E) / (4e12 * M_PI * M_PI);

double hb_kwave_kappa(const hb_kwave_plan *plan, double wavenumber)
{
    const double angle = plan->options.reference_speed * wavenumber * hb_kwave_time_step(plan) / 2;
    return angle > 0 ? sin(angle) / angle : 1;
}

double hb_kwave_wavenumber(const hb_pstd_domain *domain, int axis, size_t index)
{
    const double turns = (double)index / (double)domain->points[axis];
    return 2 * M_PI * (turns < 0.5 ? turns : turns - 1) / domain->spacing[axis];
}

hb_kwave_material hb_kwave_match(const hb_kwave_plan *plan, double complex compressibility,
                                 double density)
{
    const double omega = plan->domain.omega, step = hb_kwave_time_step(plan);
    const double half = omega * step / 2, rate = 2 * sin(half) / step;
    const double complex angle =
        plan->options.reference_speed * half * csqrt(density * compressibility);
    const double complex slowing = csin(angle) / angle * omega / rate;
    const double complex stiffness = 1 / (compressibility * slowing * slowing);

    /* Rounding must not turn on the absorption, which costs four more transforms a step. */
    const double ratio = cimag(stiffness) / creal(stiffness);
    const double tangent = fabs(ratio) < 1e-12 ? 0 : ratio;
    const double loss = tangent / (cos(half) - tangent * sin(half));
    const double squared_speed = creal(stiffness) / (density * (1 + loss * sin(half)));
    const double speed = sqrt(squared_speed), relaxation = loss / rate;

    /* A source radiates in inverse proportion to the slope of (k kappa)^2. */
    return (hb_kwave_material){
        .density = density,
        .sound_speed = speed,
        .absorption = relaxation / (2 * speed) / ABSORPTION_UNIT,
        .source_gain = ccos(angle) * slowing * step * stiffness / squared_speed,
        .fastest_stiffness = density * squared_speed * (1 + 2 * relaxation / step),
    };
}

hb_kwave_material hb_kwave_material_at(const hb_kwave_plan *plan, const hb_pstd_medium *medium,
                                       size_t index)
{
    /* The scheme feels only rho c^2 here, so the mean of the staggered densities around will do. */
    const hb_pstd_domain *domain = &plan->domain;
    double sum = 0;
    size_t stride = 1;
    for (int axis = domain->dimension - 1; axis >= 0; axis--) {
        const size_t before = index / stride % domain->points[axis] > 0 ? index - stride : index;
        sum += medium->density[axis][index] + medium->density[axis][before];
        stride *= domain->points[axis];
    }
    return hb_kwave_match(plan, medium->compressibility[index], sum / (2 * domain->dimension));
}
