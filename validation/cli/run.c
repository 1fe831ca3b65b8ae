/* helmborn run: one case, one method, one result file. */
#include "cli/progress.h"
#include "input/words.h"
#include "system/clock.h"
#include "system/memory.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/process.h"

#include <status.h>

typedef struct {
    const hb_arguments *arguments;
    const char *output;
    const hb_method *method;
    unsigned stored;
    hb_case *loaded;
    hb_progress_display display;
    hb_run_settings settings;
    hb_preview preview;
    double output_seconds;
} job;

static hb_status parse_fields(const char *list, unsigned *stored, hb_error *error)
{
    /* In the order of the HB_STORE_ flags. */
    static const char *const names[] = {"pressure", "velocity", "intensity", "medium", NULL};
    const char *const separators = ", ";
    for (list += strspn(list, separators); *list || !*stored; list += strspn(list, separators)) {
        char word[64];
        const size_t length = strcspn(list, separators);
        snprintf(word, sizeof word, "%.*s", (int)length, list);
        size_t index = 0;
        while (names[index] && strcmp(word, names[index]) != 0) {
            index++;
        }
        if (!names[index]) {
            return hb_fail(error, HB_INVALID, "--fields: unknown field '%s'; %s", word,
                           hb_suggest(word, names).text);
        }
        *stored |= 1U << index;
        list += length;
    }
    return HB_OK;
}

static hb_status read_request(job *run, hb_error *error)
{
    const hb_arguments *arguments = run->arguments;
    const char *method = hb_argument(arguments, "method"),
               *fields = hb_argument(arguments, "fields");
    run->output = hb_argument(arguments, "out");
    if (!run->output && !arguments->dry_run) {
        return hb_fail(error, HB_INVALID, "run needs a result file: -o OUT.h5");
    }
    run->method = hb_method_at(0);
    const hb_status status = method ? hb_method_find(method, &run->method, error) : HB_OK;
    const char *usual = run->method->pressure_only ? "pressure" : "pressure,velocity";
    return status == HB_OK ? parse_fields(fields ? fields : usual, &run->stored, error) : status;
}

static size_t output_bytes(const job *run)
{
    return hb_result_bytes(hb_problem_grid(run->loaded->problem), run->preview.precision,
                           run->stored);
}

static hb_status prepare(job *run, hb_error *error)
{
    hb_status status = read_request(run, error);
    if (status == HB_OK) {
        status = hb_load_case(run->arguments, run->arguments->operands[0], &run->loaded, error);
    }
    if (status != HB_OK) {
        return status;
    }
    run->settings = hb_progress_begin(&run->display, run->arguments, run->loaded->name);
    run->settings.kwave_program = hb_argument(run->arguments, "kwave");
    run->settings.adjoint = hb_argument(run->arguments, "adjoint");
    run->settings.receivers = true;
    run->settings.velocity = run->stored & (HB_STORE_VELOCITY | HB_STORE_INTENSITY);
    if (run->arguments->dry_run) {
        return hb_method_preview(run->method, run->loaded, &run->settings, &run->preview, error);
    }
    status = hb_method_admit(run->method, run->loaded, &run->settings, &run->preview, error);
    return status == HB_OK ? hb_check_output(run->loaded, run->output, output_bytes(run), error)
                           : status;
}

static json_t *json_points(const size_t points[3], int dimension)
{
    json_t *list = json_array();
    for (int axis = 0; axis < dimension; axis++) {
        json_array_append_new(list, json_integer((json_int_t)points[axis]));
    }
    return list;
}

static json_t *json_job(const job *run)
{
    const hb_grid *grid = hb_problem_grid(run->loaded->problem);
    json_t *warnings = json_array();
    if (run->loaded->warning.message[0]) {
        json_array_append_new(warnings, hb_json_text(run->loaded->warning.message));
    }
    return json_pack("{s:o, s:s, s:o, s:o, s:o, s:I, s:I, s:o}", "name",
                     hb_json_text(run->loaded->name), "method", run->method->name, "points",
                     json_points(grid->points, grid->dimension), "padded_points",
                     json_points(run->preview.padded_points, grid->dimension),
                     "points_per_wavelength", hb_json_number(run->loaded->points_per_wavelength),
                     "memory_bytes", (json_int_t)run->preview.memory_bytes, "output_bytes",
                     (json_int_t)output_bytes(run), "warnings", warnings);
}

static void print_points(const char *label, const size_t points[3], int dimension)
{
    printf("  %-13s%zu", label, points[0]);
    for (int axis = 1; axis < dimension; axis++) {
        printf(" x %zu", points[axis]);
    }
    putchar('\n');
}

static void print_job(const job *run)
{
    const hb_grid *grid = hb_problem_grid(run->loaded->problem);
    printf("%s, by the %s method\n", run->loaded->name, run->method->name);
    print_points("grid", grid->points, grid->dimension);
    print_points("padded grid", run->preview.padded_points, grid->dimension);
    printf("  resolution   %.3g points per wavelength in the slowest material\n",
           run->loaded->points_per_wavelength);
    printf("  memory       %s\n", hb_format_bytes((double)run->preview.memory_bytes).text);
}

/* A job too large for this machine is no failure here: it may be meant for another. */
static int dry_run(const job *run)
{
    hb_error error;
    const bool fits =
        hb_check_memory("the solve", (double)run->preview.memory_bytes, &error) == HB_OK;
    if (!fits) {
        fprintf(stderr, "helmborn: warning: %s\n", error.message);
    }
    if (run->arguments->json) {
        json_t *object = json_job(run);
        json_object_set_new(object, "fits_in_memory", json_boolean(fits));
        hb_print_json(object);
    } else {
        print_job(run);
        printf("  result file  %s\n", hb_format_bytes((double)output_bytes(run)).text);
    }
    return HB_EXIT_OK;
}

static void report_solution(const job *run, const hb_solution *solution)
{
    if (run->arguments->json) {
        json_t *object = json_job(run);
        json_t *outcome = json_pack(
            "{s:o, s:b, s:I, s:o, s:o, s:o, s:f, s:I}", "output", hb_json_text(run->output),
            "converged", solution->converged, "iterations", (json_int_t)solution->iterations,
            "error_estimate", hb_json_number(solution->error_estimate), "setup_seconds",
            hb_json_number(solution->setup_seconds), "solve_seconds",
            hb_json_number(solution->solve_seconds), "output_seconds", run->output_seconds,
            "peak_memory_bytes", (json_int_t)hb_peak_memory());
        json_object_update(object, outcome);
        json_decref(outcome);
        hb_print_json(object);
    } else if (!run->arguments->quiet) {
        if (solution->iterations > 0) {
            printf("  iterations   %zu, %s\n", solution->iterations,
                   solution->converged ? "converged" : "not converged");
        }
        printf("  error        %.1e, estimated\n", solution->error_estimate);
        printf("  time         %.2f s set-up, %.2f s solve\n", solution->setup_seconds,
               solution->solve_seconds);
        printf("  result file  %s\n", run->output);
    }
}

static int solve_and_write(job *run)
{
    hb_error error;
    if (!run->arguments->json && !run->arguments->quiet) {
        print_job(run);
        fflush(stdout);
    }
    hb_solution solution;
    hb_status status = hb_method_solve(run->method, run->loaded, &run->settings, &solution, &error);
    hb_progress_end(&run->display);
    if (status == HB_OK || status == HB_NOT_CONVERGED) {
        if (status == HB_NOT_CONVERGED) {
            fprintf(stderr, "helmborn: %s\n", error.message);
        }
        const hb_result_description description = {run->loaded->problem,
                                                   run->method->name,
                                                   run->loaded->name,
                                                   run->loaded->text,
                                                   run->stored,
                                                   run->settings.adjoint,
                                                   run->loaded->receiver_positions};
        const double start = hb_clock();
        status = hb_result_write(run->output, &description, &solution, &error);
        run->output_seconds = hb_clock() - start;
    }
    int code = hb_finish(run->arguments, status, &error);
    if (status == HB_OK) {
        report_solution(run, &solution);
        code = solution.converged ? HB_EXIT_OK : HB_EXIT_FAILED;
    }
    hb_solution_release(&solution);
    return code;
}

static int run_case(const hb_arguments *arguments)
{
    hb_error error;
    job run = {.arguments = arguments};
    const hb_status status = prepare(&run, &error);
    int code = hb_finish(arguments, status, &error);
    if (status == HB_OK) {
        code = arguments->dry_run ? dry_run(&run) : solve_and_write(&run);
    }
    hb_case_destroy(run.loaded);
    return code;
}

const hb_command hb_run_command = {
    .name = "run",
    .usage = "CASE -o OUT.h5 [OPTIONS]",
    .summary = "Solve one case and write its field.",
    .description =
        "A solve that does not converge still writes its last field, with converged = 0,\n"
        "and exits with 1.",
    .min_operands = 1,
    .max_operands = 1,
    .shared = HB_TAKES_ALL,
    .options =
        (const hb_option[]){
            {"out", 'o', "OUT.h5", "the result file, in a folder that exists"},
            {"method", 0, "NAME", "born (the default), pstd, analytic or kwave"},
            {"kwave", 0, "PROGRAM", "k-Wave's kspaceFirstOrder-OMP, for --method kwave"},
            {"adjoint", 0, NULL, "solve the adjoint equations for the same sources"},
            {"fields", 0, "LIST",
             "some of pressure,velocity,intensity,medium (default: the first two)"},
            {0},
        },
    .run = run_case,
};
