/* Judges, from how the pressure's phasor moves period by period, how far it is from steady. */
#ifndef HB_PSTD_STEADY_H
#define HB_PSTD_STEADY_H

#include <stddef.h>

/* Sources rise over this many periods. */
enum { HB_PSTD_RAMP_PERIODS = 3 };

/* The sources' envelope, at a time in periods. */
double hb_pstd_ramp(double periods);

/* L2 norms after one period. Differences are taken over the whole interior, so that a wave on its
 * way to the grid counts. */
typedef struct {
    double field;  /* on the user's grid */
    double change; /* since the period before */
    double drift;  /* since the last checkpoint; read only when a new one is due */
} hb_pstd_norms;

typedef struct {
    double crossing; /* the periods that sound takes to cross the interior */
    double epsilon;  /* of the precision */
    size_t periods;
    double *changes; /* relative, one per period; the caller frees it */
    size_t capacity;
    size_t next_checkpoint;
    double drift, ramp_change;

    double error_estimate; /* relative; infinite until the ramp is over */
    double decay;          /* of the change, per period */
    int unstable;
    int stalled; /* rounding is all that is left, and the estimate will fall no further */
} hb_pstd_monitor;

void hb_pstd_monitor_init(hb_pstd_monitor *monitor, double crossing, double epsilon);

/* Whether the period about to be recorded is to be kept as the new checkpoint. */
int hb_pstd_checkpoint_due(const hb_pstd_monitor *monitor);

/* Returns 0 if there was no memory. */
int hb_pstd_monitor_record(hb_pstd_monitor *monitor, const hb_pstd_norms *norms);

/* The periods still to go at the present decay; negative if not known. */
double hb_pstd_periods_left(const hb_pstd_monitor *monitor, double tolerance);

#endif
