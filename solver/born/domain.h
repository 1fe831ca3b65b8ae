/* The periodic box in which the iteration runs, and the absorbing layer that fills its rim. */
#ifndef HB_DOMAIN_H
#define HB_DOMAIN_H

#include "problem/lattice.h"

/* gamma / w = strength * (depth / points) ^ power, the depth counted from the core's face. */
struct layer {
    size_t points;
    double strength, power;
};

struct domain {
    struct lattice lattice;
    struct box core; /* free of absorption: the grid and its sources, less any ends left out */
    struct box box;  /* the core and the layers */
    struct layer layers[3][2];
    int reduced_slot;    /* whose uniform ends are left out, or -1 */
    size_t launch_depth; /* the field leaves for those ends from this far inside the core */
    bool spectral;       /* derivatives by FFT, or else by stencil */
};

hb_status hb_domain_choose(const hb_problem *problem, const hb_options *options,
                           struct domain *domain, hb_error *error);

/* Whether the source lies where the domain can hold it. */
bool hb_domain_holds(const struct domain *domain, const hb_grid *grid, const hb_source *source);

/* The part of the grid that lies in the core. */
struct box hb_domain_solved_grid(const struct domain *domain);

/* layer.c: sets `layers` and `box` around the core. */
hb_status hb_layers_choose(const hb_problem *problem, const hb_options *options,
                           struct domain *domain, hb_error *error);

/* gamma / w of one slot's layers, at a fractional lattice index. A point takes the largest of its
 * slots' values. */
double hb_layer_damping(const struct domain *domain, int slot, double index);

#endif
