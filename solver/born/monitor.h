/* Estimates, from the sizes of the updates, how much error stopping would leave. */
#ifndef HB_MONITOR_H
#define HB_MONITOR_H

#include "engine.h"

struct monitor {
    double rounding; /* see struct engine_calls */
    double weight;   /* allows for the part of the grid that the sums do not see */
    size_t count, capacity;
    double *updates;   /* their norms, one per iteration */
    double *residuals; /* each over the field's norm */
    double rate;       /* by which an iteration shrinks the update */
    double estimate;   /* of the pressure's relative error */
    size_t rounded;    /* iterations since the update sank into rounding */
};

/* Forgets the iterations, and keeps the arrays. */
void hb_monitor_restart(struct monitor *monitor, double rounding, double weight);
void hb_monitor_release(struct monitor *monitor);

/* False if memory ran out. */
bool hb_monitor_record(struct monitor *monitor, const struct sums *sums);

/* Whether rounding has halted all progress. */
bool hb_monitor_stalled(const struct monitor *monitor);

/* The iterations that it will take to shrink `value` to `target`; negative if not known. */
double hb_monitor_remaining(const struct monitor *monitor, double value, double target);

#endif
