/* Self-checks: the field does not depend on the axes' order, or on their direction. */
#include "suite/derive.h"
#include "suite/judge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Without `axes`, the axes are cycled once, or all are mirrored. */
static hb_turn parse_turn(hb_reader *reader, const hb_check *check)
{
    const int dimension = hb_problem_grid(hb_check_problem(check))->dimension;
    const bool mirror = strcmp(check->type, "mirrored") == 0;
    const hb_node *list = hb_node_get(check->options, "axes");
    const size_t count = list ? hb_read_list(reader, list) : (size_t)dimension;
    const char *names[] = {"x", "y", "z", NULL};
    names[dimension] = NULL;
    hb_turn turn = HB_NO_TURN;
    bool seen[3] = {false}, turned = false;
    for (size_t i = 0; i < count && reader->status == HB_OK; i++) {
        const int axis =
            list ? hb_read_choice(reader, list->items[i], names, 0) : ((int)i + 1) % dimension;
        if (seen[axis]) {
            hb_reject(reader, list, "%s is named twice", names[axis]);
        } else if (mirror) {
            turn.mirrored[axis] = true;
        } else {
            turn.from[i] = axis;
        }
        seen[axis] = true;
        turned = turned || mirror || axis != (int)i;
    }
    if (!turned || (!mirror && count != (size_t)dimension)) {
        hb_reject(reader, list ? list : check->node,
                  mirror ? "name the axes to mirror" : "expected all the axes, in another order");
    }
    return turn;
}

static void read_turn(hb_reader *reader, hb_trial *trial, hb_check *check)
{
    const hb_turn turn = parse_turn(reader, check);
    char tag[64];
    snprintf(tag, sizeof tag, "turned %d%d%d %d%d%d", turn.from[0], turn.from[1], turn.from[2],
             turn.mirrored[0], turn.mirrored[1], turn.mirrored[2]);
    size_t count = 0;
    hb_source *sources = hb_copy_sources(reader, check, &count);
    check->others[0] = hb_derive(reader, trial, check, tag, turn, sources, count);
    free(sources);
}

static void turn_back(hb_turn turn, const hb_field *turned, hb_field *field)
{
    for (size_t i = 0; i < hb_field_count(field); i++) {
        const size_t at = hb_turned_index(turn, field->grid.points, i);
        hb_field_put(field, field->pressure, i, hb_field_pressure(turned, at));
        for (int axis = 0; axis < field->grid.dimension && field->velocity[0]; axis++) {
            hb_field_put(field, field->velocity[turn.from[axis]], i,
                         (turn.mirrored[axis] ? -1 : 1) * hb_field_velocity(turned, axis, at));
        }
    }
}

static hb_status measure(hb_trial *trial, const hb_check *check, hb_measurement *measurement,
                         hb_error *error)
{
    hb_reader reader = {hb_compute_runs(trial, check, error), error};
    const hb_field *turned = &check->others[0]->solution.field;
    hb_field reference = {0};
    hb_status status = reader.status;
    if (status == HB_OK) {
        status = hb_field_allocate(&check->subject->solution.field.grid, turned->precision,
                                   check->velocity, &reference, error);
    }
    if (status == HB_OK) {
        turn_back(parse_turn(&reader, check), turned, &reference);
        status = hb_judge_field(trial, check, &reference, measurement, error);
    }
    hb_field_release(&reference);
    return status;
}

const hb_reference hb_permuted_reference = {
    .name = "permuted",
    .keys = HB_WORDS("type", "axes"),
    .metrics = HB_FIELD_METRICS,
    .whole_field = true,
    .read = read_turn,
    .measure = measure,
};

const hb_reference hb_mirrored_reference = {
    .name = "mirrored",
    .keys = HB_WORDS("type", "axes"),
    .metrics = HB_FIELD_METRICS,
    .whole_field = true,
    .read = read_turn,
    .measure = measure,
};
