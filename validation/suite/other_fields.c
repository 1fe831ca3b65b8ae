/* References that are one other field: another solver's, or that of a variant of the case. */
#include "suite/edits.h"
#include "suite/judge.h"

#include <math.h>

static hb_status measure(hb_trial *trial, const hb_check *check, hb_measurement *measurement,
                         hb_error *error)
{
    const hb_status status = hb_compute_runs(trial, check, error);
    return status != HB_OK ? status
                           : hb_judge_field(trial, check, &check->others[0]->solution.field,
                                            measurement, error);
}

static void read_solver(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    hb_origin origin;
    hb_read_origin(reader, trial, hb_node_get(check->node, "reference"), &origin);
    check->others[0] =
        hb_request_changed(reader, trial, check->subject->document, origin, check->options);

    /* Nearer than this, a source on a grid differs from a singular one, and from another grid's. */
    if (origin.method && check->region.beyond_sources < 0) {
        check->region.beyond_sources = 1.5;
    }
}

static void request_variant(hb_reader *reader, hb_trial *trial, hb_check *check,
                            const hb_document *document)
{
    check->others[0] =
        hb_request_changed(reader, trial, document, check->subject->origin, check->options);
}

static void read_variant(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    request_variant(reader, trial, check, check->subject->document);
}

static void read_tight_tolerance(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    hb_document *document = hb_edit_copy(reader, check->subject->document);
    hb_edit(reader, document, "solver.tolerance", "%g",
            fmax(check->subject->view.options.tolerance / 1000, 1e-12));
    hb_edit(reader, document, "solver.precision", "double");
    request_variant(reader, trial, check, document);
    hb_document_destroy(document);
}

static void request_grid(hb_reader *reader, hb_trial *trial, hb_check *check, const hb_grid *grid)
{
    hb_document *document = hb_edit_copy(reader, check->subject->document);
    hb_edit_grid(reader, document, grid);
    request_variant(reader, trial, check, document);
    hb_document_destroy(document);
}

static void read_odd_even(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    hb_grid grid = *hb_problem_grid(hb_check_problem(check));
    for (int axis = 0; axis < grid.dimension; axis++) {
        grid.points[axis]++;
    }
    request_grid(reader, trial, check, &grid);
}

static void read_finer_grid(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    const hb_node *node = hb_node_get(check->options, "factor");
    const size_t factor = hb_read_count(reader, node, 2);
    if (factor < 2 || factor > 64) {
        hb_reject(reader, node, "expected a factor from 2 to 64");
        return;
    }
    hb_grid grid = *hb_problem_grid(hb_check_problem(check));
    for (int axis = 0; axis < grid.dimension; axis++) {
        grid.points[axis] = (grid.points[axis] - 1) * factor + 1;
        grid.spacing[axis] /= (double)factor;
    }
    if (check->region.beyond_sources < 0) {
        check->region.beyond_sources = 1.5;
    }
    request_grid(reader, trial, check, &grid);
}

#define OTHER_FIELD(word, is_independent, reader, ...)                                             \
    {                                                                                              \
        .name = (word), .keys = HB_WORDS("type", "set", __VA_ARGS__), .metrics = HB_FIELD_METRICS, \
        .whole_field = true, .independent = (is_independent), .read = (reader), .measure = measure \
    }

const hb_reference hb_method_reference =
    OTHER_FIELD("method", true, read_solver, "threads", "voxels");
const hb_reference hb_file_reference =
    OTHER_FIELD("file", true, read_solver, "file", "dataset", "plane", "time_convention");
const hb_reference hb_command_reference =
    OTHER_FIELD("command", true, read_solver, "run", "dataset", "plane", "time_convention");
const hb_reference hb_variant_reference =
    OTHER_FIELD("variant", false, read_variant, "threads", "voxels");
const hb_reference hb_tight_tolerance_reference =
    OTHER_FIELD("tight_tolerance", false, read_tight_tolerance, "threads");
const hb_reference hb_odd_even_reference = OTHER_FIELD("odd_even", false, read_odd_even, "threads");
const hb_reference hb_finer_grid_reference =
    OTHER_FIELD("finer_grid", false, read_finer_grid, "threads", "factor");
