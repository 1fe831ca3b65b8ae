/* The error left is the sum of all the updates to come. If they shrink by a factor q each, that is
 * at most q / (1 - q) times the last one: often ten or a hundred times, which is why the update
 * itself is a poor test. */
#include "monitor.h"

#include <stdlib.h>

/* Slower modes may lie hidden under the one that sets the present rate. */
static const double safety = 1.5;

/* The first updates fall quickly, as the source's near field settles, and say nothing of the rest.
 */
enum { LEAST_ITERATIONS = 12 };

void hb_monitor_restart(struct monitor *monitor, double rounding, double weight)
{
    monitor->rounding = rounding;
    monitor->weight = weight;
    monitor->count = monitor->rounded = 0;
    monitor->rate = 1;
    monitor->estimate = INFINITY;
}

void hb_monitor_release(struct monitor *monitor)
{
    free(monitor->updates);
    free(monitor->residuals);
}

static bool grow(double **values, size_t capacity)
{
    double *grown = realloc(*values, capacity * sizeof *grown);
    *values = grown ? grown : *values;
    return grown != NULL;
}

/* The slowest mean rate over a short, a middling and a long stretch of the last iterations. */
static double slowest_rate(const struct monitor *monitor)
{
    const double *last = monitor->updates + monitor->count - 1;
    double rate = 0;
    for (size_t part = 8; part <= 32; part *= 2) {
        const size_t span = 3 + monitor->count / part;
        rate = fmax(rate, pow(*last / *(last - span), 1 / (double)span));
    }
    return rate;
}

bool hb_monitor_record(struct monitor *monitor, const struct sums *sums)
{
    if (monitor->count == monitor->capacity) {
        const size_t capacity = 2 * monitor->capacity + 256;
        if (!grow(&monitor->updates, capacity) || !grow(&monitor->residuals, capacity)) {
            return false;
        }
        monitor->capacity = capacity;
    }
    const double residual = sqrt(sums->update / sums->field);
    monitor->updates[monitor->count] = sqrt(sums->update);
    monitor->residuals[monitor->count++] = residual;
    if (monitor->count < LEAST_ITERATIONS) {
        return true;
    }
    /* Noise now hides the update, but the error goes on falling at the last rate for a while. */
    if (monitor->rounded || (residual < monitor->rounding && isfinite(monitor->estimate))) {
        monitor->rounded++;
        monitor->estimate *= monitor->rate;
        return true;
    }
    monitor->rate = slowest_rate(monitor);
    const double to_come = monitor->rate < 1 ? monitor->rate / (1 - monitor->rate) : INFINITY;
    monitor->estimate =
        safety * monitor->weight * to_come * sqrt(sums->pressure_update / sums->pressure);
    if (sums->update == 0) {
        monitor->estimate = 0;
    }
    return true;
}

bool hb_monitor_stalled(const struct monitor *monitor)
{
    /* The noise itself is about a thirtieth of the level at which it starts to hide the update. */
    return pow(monitor->rate, (double)monitor->rounded) < 1.0 / 30;
}

double hb_monitor_remaining(const struct monitor *monitor, double value, double target)
{
    return monitor->rate < 1 && isfinite(value) ? fmax(0, log(target / value) / log(monitor->rate))
                                                : -1;
}
