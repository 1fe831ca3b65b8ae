/* The medium with which k-Wave's discrete scheme has the problem's wavenumber. */
#ifndef HB_KWAVE_MEDIUM_H
#define HB_KWAVE_MEDIUM_H

#include "kwave/kwave.h"

typedef struct {
    double density, sound_speed; /* rho0 and c0 */
    double absorption;           /* alpha_coeff: dB / (MHz^2 cm) */
    double complex source_gain;  /* the density to add in a step, per volume velocity per volume */
    double fastest_stiffness;    /* what a mode feels that changes sign in every step */
} hb_kwave_material;

hb_kwave_material hb_kwave_match(const hb_kwave_plan *plan, double complex compressibility,
                                 double density);

/* The same at a point of the domain. */
hb_kwave_material hb_kwave_material_at(const hb_kwave_plan *plan, const hb_pstd_medium *medium,
                                       size_t index);

/* The factor that k-Wave puts on every derivative. */
double hb_kwave_kappa(const hb_kwave_plan *plan, double wavenumber);

/* Of a transform's entry along an axis. */
double hb_kwave_wavenumber(const hb_pstd_domain *domain, int axis, size_t index);

/* Shortens the plan's step until the sampled medium's fastest mode is stable. */
hb_status hb_kwave_stabilise(hb_kwave_plan *plan, const hb_pstd_medium *medium, hb_error *error);

#endif
