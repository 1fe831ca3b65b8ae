/* The inside of a plan. */
#ifndef HB_PLAN_H
#define HB_PLAN_H

#include "monitor.h"
#include "probes.h"

struct hb_plan {
    const hb_problem *problem;
    hb_options options;
    struct domain domain;
    const struct engine_calls *calls;
    struct engine *engine;

    /* The last solve. */
    struct terms terms;
    struct incident incident;
    struct probes probes;
    struct monitor monitor;
    bool has_field;
};

#endif
