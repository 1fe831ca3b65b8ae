/* The case under measurement, and the error of a field that a child process wrote. */
#include "bench/bench.h"
#include "suite/edits.h"

#include <math.h>

hb_status hb_bench_load(const hb_bench_case *subject, const hb_contender *contender,
                        hb_case **loaded, hb_error *error)
{
    hb_document *document = NULL;
    *loaded = NULL;
    hb_status status = hb_document_copy(subject->bare, &document, error);
    for (size_t i = 0; i < contender->override_count && status == HB_OK; i++) {
        status = hb_document_override(document, contender->overrides[i], error);
    }
    if (status == HB_OK) {
        status = hb_case_create(document, subject->bench->arguments->data_directory, loaded, NULL,
                                error);
    }
    hb_document_destroy(document);
    return status;
}

static hb_status admit(const hb_bench_case *subject, const hb_contender *contender, hb_error *error)
{
    hb_case *loaded = NULL;
    hb_preview preview;
    const hb_run_settings settings = {.threads = subject->bench->threads};
    hb_status status = hb_bench_load(subject, contender, &loaded, error);
    if (status == HB_OK) {
        status = hb_method_admit(contender->method, loaded, &settings, &preview, error);
    }
    hb_case_destroy(loaded);
    return status;
}

/* Whether a check judges the pressure of the case as it stands, against something that does not
 * come from the judged solver. */
static bool suits(const hb_node *node)
{
    static const char *const changes[] = {"method", "set", "threads", "voxels"};
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        if (hb_node_get(node, changes[i])) {
            return false;
        }
    }
    hb_error unread;
    hb_reader reader = {.error = &unread};
    hb_check probe = {0};
    const hb_node *type = hb_node_find(node, "reference.type");
    hb_read_reference_type(&reader, type ? type : hb_node_get(node, "reference"), &probe);
    const bool velocity = hb_read_choice(&reader, hb_node_get(node, "quantity"),
                                         HB_WORDS("pressure", "velocity"), 0) == 1;

    /* A faulty check is taken, so that its fault is reported. */
    return reader.status != HB_OK || !probe.reference ||
           (probe.reference->independent && !velocity && strcmp(probe.type, "command") != 0);
}

static hb_status read_check(hb_bench_case *subject, const hb_node *node, hb_error *error)
{
    hb_status status = hb_check_read(&subject->trial, node, &subject->check, error);
    for (size_t i = 0; i < 2 && status == HB_OK && subject->check.others[i]; i++) {
        status = hb_run_compute(&subject->trial.runs, subject->check.others[i], error);
    }
    subject->has_reference = status == HB_OK;
    return status;
}

static hb_status find_reference(hb_bench_case *subject, hb_error *error)
{
    hb_reader reader = {.error = error};
    const hb_node *checks = hb_node_get(subject->document->root, "checks");
    const size_t count = hb_read_list(&reader, checks);
    for (size_t i = 0; i < count; i++) {
        if (suits(checks->items[i])) {
            subject->has_limit = true;
            return read_check(subject, checks->items[i], error);
        }
    }

    /* The suite's reader wants a limit and a reason; neither is used. */
    hb_edit(&reader, subject->document, "checks",
            "[{reference: analytic, metric: l2, limit: 0, reason: none}]");
    if (reader.status != HB_OK) {
        return reader.status;
    }
    const hb_status status =
        read_check(subject, hb_node_find(subject->document->root, "checks.0"), error);
    return status == HB_UNSUPPORTED ? HB_OK : status;
}

hb_status hb_bench_open(hb_bench_case *subject, hb_error *error)
{
    const hb_bench *bench = subject->bench;
    hb_reader reader = {.error = error};
    reader.status = hb_load_document(bench->arguments, subject->path, &subject->document, error);
    subject->bare = hb_edit_copy(&reader, subject->document);
    hb_edit(&reader, subject->bare, "checks", "null");
    subject->trial = (hb_trial){.document = subject->bare, .runs.arguments = bench->arguments};
    hb_status status = reader.status;
    if (status == HB_OK) {
        status = hb_bench_load(subject, &(hb_contender){0}, &subject->loaded, error);
    }
    for (size_t i = 0; i < bench->contender_count && status == HB_OK; i++) {
        status = admit(subject, &bench->contenders[i], error);
    }
    return status == HB_OK ? find_reference(subject, error) : status;
}

void hb_bench_close(hb_bench_case *subject)
{
    hb_check_release(&subject->check);
    hb_runs_release(&subject->trial.runs);
    hb_case_destroy(subject->loaded);
    hb_document_destroy(subject->bare);
    hb_document_destroy(subject->document);
}

hb_status hb_bench_judge(hb_bench_case *subject, const hb_contender *contender, const char *path,
                         double *value, hb_error *error)
{
    const hb_check *check = &subject->check;
    *value = NAN;
    if (!subject->has_reference ||
        (check->others[0] && check->others[0]->origin.method == contender->method)) {
        return HB_OK;
    }
    hb_result result;
    hb_status status = hb_result_read(path, false, &result, error);
    if (status != HB_OK) {
        return status;
    }

    /* The check's own run stands aside for one that holds the file's field, under this name. */
    hb_run *own = check->subject, judged = *own;
    judged.origin.method = &(hb_method){.name = contender->name};
    judged.solution = result.solution;
    judged.done = true;
    subject->check.subject = &judged;
    hb_measurement measurement = {.value = NAN};
    status = check->reference->measure(&subject->trial, check, &measurement, error);
    subject->check.subject = own;
    hb_result_release(&result);
    *value = measurement.value;
    return status == HB_OK && !isfinite(*value)
               ? hb_fail(error, HB_NOT_CONVERGED, "its error is not a number: %s",
                         measurement.note.message)
               : status;
}
