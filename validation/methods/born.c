/* The Born iteration of libhelmborn. */
#include "methods/method.h"
#include "system/clock.h"
#include "system/paths.h"

#include <status.h>
#include <stdlib.h>

static hb_options options_for(const hb_case *loaded, const hb_run_settings *settings)
{
    hb_options options = loaded->options;
    options.threads = settings->threads;
    options.progress = settings->progress;
    options.progress_context = settings->progress_context;
    return options;
}

static hb_status preview(const hb_case *loaded, const hb_run_settings *settings, hb_preview *needs,
                         hb_error *error)
{
    const hb_options options = options_for(loaded, settings);
    hb_plan_info info = {.size = sizeof info};
    const hb_status status = hb_plan_preview(loaded->problem, &options, &info, error);
    memcpy(needs->padded_points, info.padded_points, sizeof info.padded_points);
    needs->memory_bytes = info.memory_bytes;
    return status;
}

static hb_status collect(const hb_plan *plan, const hb_outcome *outcome, hb_solution *solution,
                         hb_error *error)
{
    solution->iterations = solution->residual_count = outcome->iterations;
    solution->error_estimate = outcome->error_estimate;
    solution->residuals = calloc(outcome->iterations + 1, sizeof(double));
    if (!solution->residuals) {
        return hb_fail(error, HB_NO_MEMORY, "no memory for the residual history");
    }
    for (size_t i = 0; i < outcome->iterations; i++) {
        solution->residuals[i] = outcome->residuals[i];
    }
    const hb_fields arrays = hb_field_arrays(&solution->field);
    return hb_plan_fields(plan, &arrays, error);
}

static hb_status solve(const hb_case *loaded, const hb_run_settings *settings,
                       hb_solution *solution, hb_error *error)
{
    const double start = hb_clock();
    char *cache = hb_cache_directory();
    hb_options options = options_for(loaded, settings);
    options.wisdom_directory = cache;
    hb_plan *plan = NULL;
    hb_status status = hb_plan_create(loaded->problem, &options, &plan, error);
    solution->setup_seconds = hb_clock() - start;
    if (status == HB_OK) {
        hb_outcome outcome = {.size = sizeof outcome};
        status = hb_solve(plan, NULL, 0, &outcome, error);
        if (status == HB_OK || status == HB_NOT_CONVERGED) {
            const hb_status collected = collect(plan, &outcome, solution, error);
            status = collected == HB_OK ? status : collected;
        }
    }
    solution->solve_seconds = hb_clock() - start - solution->setup_seconds;
    hb_plan_destroy(plan);
    free(cache);
    return status;
}

const hb_method hb_born_method = {.name = "born", .preview = preview, .solve = solve};
