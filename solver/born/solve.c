/* Loads the sources, iterates, and decides when to stop. */
#include "plan.h"

#include "status.h"

#include <stdlib.h>

static hb_status load_source(hb_plan *plan, const hb_source *given, hb_error *error)
{
    const hb_grid *grid = &plan->problem->grid;
    hb_source source = {.size = sizeof source};
    hb_copy_sized(&source, given);
    const hb_status status = hb_check_source(grid, &source, error);
    if (status != HB_OK) {
        return status;
    }
    if (!hb_domain_holds(&plan->domain, grid, &source)) {
        return hb_fail(error, HB_INVALID,
                       "the source at (%g, %g, %g) m is beyond this plan's reach: add it to the "
                       "problem before planning",
                       source.position[0], source.position[1], source.position[2]);
    }
    if (source.type == HB_SOURCE_PLANE_WAVE) {
        plan->incident.waves[plan->incident.count++] = source;
    } else if (!hb_terms_add_source(&plan->terms, &source)) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for a source");
    }
    return HB_OK;
}

static hb_status load_sources(hb_plan *plan, const hb_source *sources, size_t count,
                              hb_error *error)
{
    if (count == 0 || sources->size == 0) {
        return hb_fail(error, HB_INVALID,
                       count ? "a source's size member is not set" : "there is no source");
    }
    struct incident *incident = &plan->incident;
    hb_terms_release(&plan->terms);
    free(incident->waves);
    incident->count = 0;
    incident->waves = calloc(count, sizeof(hb_source));
    if (!incident->waves || !hb_terms_allocate(&plan->terms)) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for the sources");
    }
    hb_status status = HB_OK;
    for (size_t index = 0; index < count && status == HB_OK; index++) {
        /* The caller's structs may be shorter than ours. */
        status = load_source(
            plan, (const hb_source *)((const char *)sources + index * sources->size), error);
    }
    if (status == HB_OK && incident->count > 0) {
        status = hb_problem_edge_material(plan->problem, &incident->material, error);
        if (status == HB_OK && !hb_terms_add_scattering(&plan->terms, incident)) {
            status = hb_fail(error, HB_NO_MEMORY, "no memory for the plane wave's scattering");
        }
    }
    return status;
}

static double last_residual(const hb_plan *plan)
{
    return plan->monitor.residuals[plan->monitor.count - 1];
}

/* The quantity that the tolerance bounds. */
static double judged(const hb_plan *plan)
{
    return plan->options.stopping == HB_STOP_UPDATE ? last_residual(plan) : plan->monitor.estimate;
}

static bool cancelled(const hb_plan *plan)
{
    const hb_options *options = &plan->options;
    const hb_progress progress = {
        .size = sizeof progress,
        .iteration = plan->monitor.count,
        .residual = last_residual(plan),
        .error_estimate = plan->monitor.estimate,
        .remaining = hb_monitor_remaining(&plan->monitor, judged(plan), options->tolerance)};
    return options->progress && options->progress(&progress, options->progress_context) != 0;
}

static void watch_pressure(hb_plan *plan)
{
    double complex *snapshot = hb_monitor_snapshot(&plan->monitor);
    if (snapshot) {
        const struct probes *probes = &plan->probes;
        for (size_t p = 0; p < probes->count; p++) {
            snapshot[p] =
                plan->calls->pressure_at(plan->engine, probes->at[p]) + probes->incident[p];
        }
        hb_monitor_assess(&plan->monitor);
    }
}

/* HB_OK if the iteration should go on. */
static hb_status check_health(const hb_plan *plan, hb_error *error)
{
    const struct monitor *monitor = &plan->monitor;
    if (!(monitor->updates[monitor->count - 1] < 1e3 * monitor->updates[0])) {
        return hb_fail(error, HB_NOT_CONVERGED, "the iteration diverged at step %zu",
                       monitor->count);
    }
    if (hb_monitor_stalled(monitor)) {
        return hb_fail(error, HB_NOT_CONVERGED,
                       "rounding stopped the iteration at %.2g, short of the tolerance %g: %s",
                       judged(plan), plan->options.tolerance,
                       plan->options.precision == HB_SINGLE ? "use double precision"
                                                            : "ask for less");
    }
    if (monitor->count >= plan->options.max_iterations) {
        return hb_fail(error, HB_NOT_CONVERGED,
                       "after %zu iterations the update is %.2g and the estimated error %.2g, "
                       "against a tolerance of %g",
                       monitor->count, last_residual(plan), monitor->estimate,
                       plan->options.tolerance);
    }
    return HB_OK;
}

static hb_status iterate(hb_plan *plan, hb_error *error)
{
    hb_probes_set_incident(&plan->probes, &plan->incident);
    hb_status status = HB_OK;
    while (status == HB_OK) {
        const struct sums sums = plan->calls->iterate(plan->engine);
        if (!hb_monitor_record(&plan->monitor, &sums)) {
            return hb_fail(error, HB_NO_MEMORY, "no memory for the residual history");
        }
        watch_pressure(plan);
        if (cancelled(plan)) {
            return hb_fail(error, HB_CANCELLED, "cancelled at iteration %zu", plan->monitor.count);
        }
        if (judged(plan) <= plan->options.tolerance) {
            break;
        }
        status = check_health(plan, error);
    }
    return status;
}

hb_status hb_solve(hb_plan *plan, const hb_source *sources, size_t count, hb_outcome *outcome,
                   hb_error *error)
{
    if (!plan) {
        return hb_fail(error, HB_INVALID, "a solve needs a plan");
    }
    hb_monitor_restart(&plan->monitor);
    hb_status status =
        sources ? load_sources(plan, sources, count, error)
                : load_sources(plan, plan->problem->sources, plan->problem->source_count, error);
    plan->has_field = status == HB_OK;
    if (status == HB_OK && plan->calls->start(plan->engine, &plan->terms)) {
        status = iterate(plan, error);
    } else if (status == HB_OK) {
        plan->monitor.estimate = 0; /* nothing drives the field, or nothing scatters a plane wave */
    }
    if (outcome) {
        const hb_outcome full = {.size = sizeof full,
                                 .iterations = plan->monitor.count,
                                 .error_estimate = plan->monitor.estimate,
                                 .residuals = plan->monitor.residuals};
        hb_copy_sized(outcome, &full);
    }
    return status;
}
