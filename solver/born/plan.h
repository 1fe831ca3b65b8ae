/* The inside of a plan. */
#ifndef HB_PLAN_H
#define HB_PLAN_H

#include "monitor.h"

struct hb_plan {
    const hb_problem *problem;
    hb_options options;
    struct domain domain;
    const struct engine_calls *calls;
    struct engine *engine;

    /* The last solve. */
    struct terms terms;
    struct incident incident;
    struct monitor monitor;
    bool has_field;
};

/* fields.c: the sum of the squared total pressure where the grid lies in the core, in Pa^2.
 * Negative if memory ran out. */
double hb_plan_pressure_squares(const hb_plan *plan);

#endif
