/* The Rayleigh integral: the Green's function summed over a piston or a bowl.
 *
 * In 3D, take polar coordinates on the surface about the field point's foot. The area element is
 * proportional to R dR, so the radial integral of exp(-ikR) / R has a closed form, and what is
 * left is one integral round the rim. It is smooth unless the point nears the rim itself. */
#include "emitter.h"

/* The integral, its derivatives along the foot's normal and tangent, and that of its modulus. */
typedef struct {
    double complex value, normal, tangent;
    double modulus;
} integral;

/* ---- 2D ---- */

static integral integrate_strip(const hb_emitter *emitter, double complex k, const hb_foot *foot)
{
    const double rate = cabs(k), height = fabs(foot->height);
    const double clearance = height / (1 + height * emitter->curvature);
    integral sum = {0};

    /* Outwards from the foot, alike on both sides, which gives the principal value on the strip. */
    for (int side = -1; side <= 1; side += 2) {
        hb_panels panels = {.rule = &emitter->rule,
                            .start = fmax(0, -emitter->arc_length - side * foot->arc),
                            .end = emitter->arc_length - side * foot->arc,
                            .rate = rate,
                            .clearance = fmax(clearance, HB_COINCIDENT / rate / 10)};
        while (hb_panels_next(&panels)) {
            const hb_profile_point point = hb_profile_at(emitter, side * panels.node);
            const double above = foot->height - point.axial;
            const double distance = sqrt(above * above + point.radial * point.radial);
            double complex green[2];
            hb_green(2, k, distance, green);
            sum.value += panels.weight * green[0];
            sum.normal += panels.weight * above / distance * green[1];
            sum.tangent -= panels.weight * point.radial / distance * green[1];
            sum.modulus += panels.weight * hb_magnitude(green[0]);
        }
    }
    return sum;
}

/* ---- 3D ---- */

typedef struct {
    double complex k, inverse; /* the inverse is 1 / (-ik) */
    double curvature, height;
    double spread;                /* the distance from the focus over the bowl's radius */
    double rim, foot;             /* distances from the axis */
    double rim_slant, foot_slant; /* cosines of the angles between the normals and the axis */
    double gap_squared;           /* the chord from the foot to the rim */
    double complex whole[2];      /* `cap_mean` of the whole sphere */
} rim_view;

/* The mean of exp(-ik(R - R0)) / R over the cap about the foot whose edge lies at `distance`, with
 * R0 = |height|; then the same for the derivative of exp(-ikR) / R by the height. `slope` is that
 * derivative of the distance. Returns exp(-ik(distance - R0)). */
static double complex cap_mean(const rim_view *view, double distance, double slope,
                               double complex mean[2])
{
    const double nearest = fabs(view->height), side = (view->height > 0) - (view->height < 0);
    const double complex x = -I * view->k * (distance - nearest);
    const double complex phase = hb_exp(x);
    double complex ratio = 0, derivative = 0; /* (exp(x) - 1) / x, and its derivative */
    if (hb_magnitude(x) > 0.25) {
        const double complex inverse = view->inverse * (1 / (distance - nearest));
        ratio = (phase - 1) * inverse;
        derivative = (phase - ratio) * inverse;
    } else {
        double complex term = 1;
        for (int n = 1; n < 14; n++) {
            ratio += term;
            derivative += term * (n / (n + 1.0));
            term *= x / (n + 1);
        }
    }
    const double scale = 2 / (distance + nearest);
    mean[0] = scale * ratio;
    mean[1] = scale * (-I * view->k * (side * ratio + (slope - side) * derivative) -
                       (slope + side) / 2 * mean[0]);
    return phase;
}

/* One node of the half rim, by the sine of half its angle. Taking the whole sphere's mean out of
 * the integrand removes the pole that the polar coordinates have opposite the foot. */
static void add_rim_node(const rim_view *view, double half_sine, double weight, integral *sum)
{
    const double haversine = half_sine * half_sine;
    const double chord_squared = view->gap_squared + 4 * view->rim * view->foot * haversine;
    const double distance = sqrt(view->height * view->height + view->spread * chord_squared);
    const double inverse = 1 / distance, drop = view->curvature * chord_squared / 2;

    double complex mean[2];
    const double complex phase = cap_mean(view, distance, (view->height - drop) * inverse, mean);
    const double lever =
        view->rim * view->foot_slant - view->foot * view->rim_slant * (1 - 2 * haversine);
    const double area = 2 * weight * view->rim * lever / (2 - view->curvature * drop);
    sum->value += area * (mean[0] - view->whole[0]);
    sum->normal += area * (mean[1] - view->whole[1]);
    sum->modulus += fabs(area) * (hb_magnitude(mean[0]) + hb_magnitude(view->whole[0]));

    /* Moving along the tangent is moving the rim the other way; integrated by parts. */
    const double moment = 8 * weight * view->rim * view->rim * view->foot * haversine *
                          (1 - haversine) * inverse * inverse;
    sum->tangent -= moment * (I * view->k + inverse) * phase;
}

static void integrate_rim(const hb_emitter *emitter, const rim_view *view, integral *sum)
{
    const double wavenumber = cabs(view->k), span = 4 * view->spread * view->rim * view->foot;
    const double nearest = sqrt(view->height * view->height + view->spread * view->gap_squared);
    const double rate = wavenumber * (sqrt(nearest * nearest + span) - nearest) / 2;
    const double clearance = 2 * asinh(fmax(nearest, HB_COINCIDENT / wavenumber) / sqrt(span));

    /* The integrand is periodic, so the midpoint rule is best until the singularity comes close. */
    const double nodes = ceil((rate + 9 * cbrt(rate) + HB_E_FOLDS / clearance) / 2) + 2;
    if (nodes < 4 * rate + 4 * HB_GAUSS_POINTS) {
        double complex half_angle = hb_exp(I * M_PI_4 / nodes);
        const double complex step = half_angle * half_angle;
        for (long i = 0; i < (long)nodes; i++) {
            add_rim_node(view, cimag(half_angle), M_PI / nodes, sum);
            half_angle *= step;
        }
        return;
    }
    hb_panels panels = {
        .rule = &emitter->rule, .end = M_PI, .rate = rate + 4, .clearance = clearance};
    while (hb_panels_next(&panels)) {
        add_rim_node(view, sin(panels.node / 2), panels.weight, sum);
    }
}

static double chord_squared(const hb_emitter *emitter, double arc)
{
    const hb_profile_point end = hb_profile_at(emitter, arc);
    return end.axial * end.axial + end.radial * end.radial;
}

static integral integrate_cap(const hb_emitter *emitter, double complex k, const hb_foot *foot)
{
    const double curvature = emitter->curvature;
    const hb_profile_point rim = hb_profile_at(emitter, emitter->arc_length);
    const hb_profile_point base = hb_profile_at(emitter, foot->arc);
    rim_view view = {.k = k,
                     .inverse = I / k,
                     .curvature = curvature,
                     .height = foot->height,
                     .spread = fmax(0, 1 - foot->height * curvature),
                     .rim = rim.radial,
                     .foot = fabs(base.radial),
                     .rim_slant = 1 - curvature * rim.axial,
                     .foot_slant = 1 - curvature * base.axial,
                     .gap_squared = chord_squared(emitter, foot->arc - emitter->arc_length)};
    if (curvature > 0) {
        cap_mean(&view, 2 / curvature - foot->height, -1, view.whole);
    }
    const double area = M_PI * chord_squared(emitter, emitter->arc_length);
    integral sum = {area * view.whole[0], area * view.whole[1], 0,
                    area * hb_magnitude(view.whole[0])};
    integrate_rim(emitter, &view, &sum);

    const double complex scale = cexp(-I * k * fabs(foot->height)) / (4 * M_PI);
    return (integral){scale * sum.value, scale * sum.normal, scale * sum.tangent,
                      hb_magnitude(scale) * sum.modulus};
}

void hb_rayleigh_add(const hb_emitter *emitter, hb_fluid fluid, const double position[3],
                     hb_wave *wave)
{
    hb_foot foot = hb_foot_of(emitter, position);
    const double phase = hb_magnitude(fluid.wavenumber) * fabs(foot.height);
    if (phase < HB_COINCIDENT) {
        foot.height = 0;
    }
    const integral sum = emitter->dimension == 2 ? integrate_strip(emitter, fluid.wavenumber, &foot)
                                                 : integrate_cap(emitter, fluid.wavenumber, &foot);
    const double complex scale = -emitter->strength / fluid.mobility;
    wave->pressure += scale * sum.value;
    wave->error +=
        (HB_QUADRATURE_ERROR + 4 * DBL_EPSILON * phase) * hb_magnitude(scale) * sum.modulus;
    hb_add_velocity(wave, -emitter->strength * sum.normal, foot.normal);
    hb_add_velocity(wave, -emitter->strength * sum.tangent, foot.tangent);
}
