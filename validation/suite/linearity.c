/* Self-check: the field is the sum of its sources' fields, and follows their amplitude and phase.
 * The sources are split in two groups; each is solved alone at another gain, which is then divided
 * out. */
#include "suite/derive.h"
#include "suite/judge.h"

#include <stdlib.h>

static const struct {
    const char *tag;
    double gain, phase;
} groups[2] = {{"first sources", 3, 1}, {"last sources", 0.25, -2}};

static void read_linearity(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    size_t count = 0;
    hb_source *sources = hb_copy_sources(reader, check, &count);
    const size_t bounds[3] = {0, (count + 1) / 2, count};
    for (int group = 0; group < 2 && sources && bounds[group] < count; group++) {
        for (size_t i = bounds[group]; i < bounds[group + 1]; i++) {
            sources[i].amplitude *= groups[group].gain;
            sources[i].phase += groups[group].phase;
        }
        check->others[group] =
            hb_derive(reader, trial, check, groups[group].tag, HB_NO_TURN, sources + bounds[group],
                      bounds[group + 1] - bounds[group]);
    }
    free(sources);
}

static void add_group(int group, const hb_field *part, hb_field *sum)
{
    const double complex factor = cexp(-I * groups[group].phase) / groups[group].gain;
    for (int component = 0; component < 4; component++) {
        void *total = component == 0 ? sum->pressure : sum->velocity[component - 1];
        const void *term = component == 0 ? part->pressure : part->velocity[component - 1];
        for (size_t i = 0; total && i < hb_field_count(sum); i++) {
            hb_field_put(sum, total, i,
                         hb_field_get(sum, total, i) + factor * hb_field_get(part, term, i));
        }
    }
}

static hb_status measure(hb_trial *trial, const hb_check *check, hb_measurement *measurement,
                         hb_error *error)
{
    const hb_field *field = &check->subject->solution.field;
    hb_field sum = {0};
    hb_status status = hb_compute_runs(trial, check, error);
    if (status == HB_OK) {
        status = hb_field_allocate(&field->grid, field->precision, check->velocity, &sum, error);
    }
    if (status == HB_OK) {
        for (int group = 0; group < 2 && check->others[group]; group++) {
            add_group(group, &check->others[group]->solution.field, &sum);
        }
        status = hb_judge_field(trial, check, &sum, measurement, error);
    }
    hb_field_release(&sum);
    return status;
}

const hb_reference hb_linearity_reference = {
    .name = "linearity",
    .keys = HB_WORDS("type"),
    .metrics = HB_FIELD_METRICS,
    .whole_field = true,
    .read = read_linearity,
    .measure = measure,
};
