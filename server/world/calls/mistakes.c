#include "world/calls/mistakes.h"

#include "runtime/cluster.h"
#include "world/reports.h"
#include "world/schedule.h"

#include <stdio.h>

/* A strict model finds this in a field that it has not declared, plus the field's number. It is a
 * signalling NaN: arithmetic keeps its lower bits and sets QUIET, so both reads and writes show. */
#define UNDECLARED UINT64_C(0x7FF40000F1E1D000)
#define QUIET UINT64_C(0x0008000000000000)
#define SIGN UINT64_C(0x8000000000000000)

void ts_watch_for_mistakes(ts_world *world)
{
    const ts_model *model = world->model;
    double *fields = world->blank.field;
    for (int field = model->field_count; model->strict && field < TS_FIELD_LIMIT; field++)
        memcpy(&fields[field], &(uint64_t){UNDECLARED + (uint64_t)field}, sizeof(double));
    /* With nearly all fields declared, some of those are watched, and every agent is suspect. */
    world->first_watched = ts_clamp(model->field_count, 0, TS_FIELD_LIMIT - TS_WATCHED_FIELDS);
    ts_two_words sum = ts_watched_sum(fields + world->first_watched);
    memcpy(world->watched_sum, &sum, sizeof sum);
}

/* The first undeclared field that has been written, or -1. */
static int stray_field(const ts_world *world, const ts_agent *agent)
{
    int field = world->model->field_count;
    size_t size = (size_t)(TS_FIELD_LIMIT - field) * sizeof(double);
    if (memcmp(agent->field + field, world->blank.field + field, size) == 0)
        return -1;
    while (ts_bits_of(agent->field[field]) == ts_bits_of(world->blank.field[field]))
        field++;
    return field;
}

typedef struct phrase {
    char text[256];
} phrase;

static bool describe_nan(const ts_world *world, const ts_agent *agent, phrase *what)
{
    const ts_model *model = world->model;
    const ts_vec *velocity = &agent->velocity;
    double value = isnan(velocity->x) ? velocity->x : velocity->y;
    value = world->columns.three_dimensional && !isnan(value) ? velocity->z : value;
    int field = -1;
    while (!isnan(value) && field + 1 < model->field_count)
        value = agent->field[++field];
    if (!isnan(value))
        return false;

    int length = field < 0 ? snprintf(what->text, sizeof what->text, "has a velocity that is NaN")
                           : snprintf(what->text, sizeof what->text, "has NaN in its field \"%s\"",
                                      model->fields[field].name);
    uint64_t source = (ts_bits_of(value) & ~(QUIET | SIGN)) - UNDECLARED;
    if (source < TS_FIELD_LIMIT)
        snprintf(what->text + length, sizeof what->text - (size_t)length,
                 ", from reading field %d; the model declares %d", (int)source, model->field_count);
    return true;
}

static bool describe_stray(const ts_world *world, const ts_agent *agent, phrase *what)
{
    int field = stray_field(world, agent);
    if (field >= 0)
        snprintf(what->text, sizeof what->text,
                 "wrote to field %d, which is not kept; the model declares %d", field,
                 world->model->field_count);
    return field >= 0;
}

static bool describe(const ts_call *call, const ts_agent *agent, phrase *what)
{
    if (agent->position.x != call->origin.x || agent->position.y != call->origin.y ||
        agent->position.z != call->origin.z)
        *what =
            (phrase){"wrote to its `position`, which does nothing; an agent moves by its intent"};
    else if (agent->id != call->id)
        *what = (phrase){"wrote to its `id`, which does nothing"};
    else
        return describe_stray(call->world, agent, what) || describe_nan(call->world, agent, what);
    return true;
}

/* Keeps the warning of the lowest id, so that it does not depend on the threads. Returns where to
 * write it, or NULL. */
static ts_error *room_for_warning(ts_call *call)
{
    ts_workspace *space = call->space;
    if (call->tile)
        call->tile->mistaken = true;
    if (space->warning.status != TS_OK && call->id >= space->warning_id)
        return NULL;
    space->warning_id = call->id;
    return &space->warning;
}

static bool note(ts_call *call, const phrase *what)
{
    if (call->world->model->strict)
        return ts_call_misused(call, what->text);
    ts_error *warning = room_for_warning(call);
    if (warning)
        ts_call_blame(call, what->text, warning);
    return true;
}

static bool has_warned(const ts_call *call)
{
    return call->world->reports->warning.status != TS_OK;
}

/* After its warning, only a strict model is checked further. */
static bool is_checked(const ts_call *call)
{
    return call->world->model->strict || !has_warned(call);
}

void ts_call_warn(ts_call *call, const char *place, const char *sentence)
{
    ts_error *warning = has_warned(call) ? NULL : room_for_warning(call);
    if (warning && (call->id == TS_NOBODY || call->purpose == TS_FOR_PATCHES))
        ts_fail(warning, TS_FAILED, "%s: %s (tick %llu)", place, sentence,
                (unsigned long long)call->context.tick);
    else if (warning)
        ts_fail(warning, TS_FAILED, "%s: %s (agent %u, tick %llu)", place, sentence, call->id,
                (unsigned long long)call->context.tick);
}

bool ts_note_mistakes(ts_call *call, const ts_agent *agent)
{
    phrase what;
    /* Agents pass through one struct, and the next is not to blame for what is left in it. */
    if (!is_checked(call) || call->strayed || !describe(call, agent, &what))
        return true;
    call->strayed = stray_field(call->world, agent) >= 0;
    return note(call, &what);
}

bool ts_note_stray_fields(ts_call *call, const ts_agent *agent)
{
    phrase what;
    if (call->strayed || !is_checked(call) || !describe_stray(call->world, agent, &what))
        return true;
    call->id = TS_NOBODY;
    return note(call, &what);
}

void ts_note_stray_tallies(ts_call *call, double tallies[TS_MAX_TALLIES])
{
    static const double none[TS_MAX_TALLIES];
    int count = call->world->model->tally_count;
    if (memcmp(tallies + count, none, (size_t)(TS_MAX_TALLIES - count) * sizeof *none) == 0)
        return;
    memset(tallies, 0, sizeof none);
    phrase what;
    snprintf(what.text, sizeof what.text,
             "added to a tally that is not kept; its `tally_count` is %d", count);
    if (is_checked(call))
        note(call, &what);
}

void ts_collect_warning(ts_world *world, bool together)
{
    const ts_workspace *first = NULL;
    for (int i = 0; i < world->schedule->workspace_count; i++) {
        const ts_workspace *space = &world->schedule->workspaces[i];
        if (space->warning.status != TS_OK && (!first || space->warning_id < first->warning_id))
            first = space;
    }
    if (first && world->reports->warning.status == TS_OK)
        world->reports->warning = first->warning;
    if (together)
        ts_cluster_agree(world->cluster, world->reports->warning.status == TS_OK,
                         &world->reports->warning);
}

void ts_add_warning(ts_context *context, const char *sentence)
{
    ts_call *call = ts_call_of(context);
    if (call->purpose != TS_FOR_PREPARE && call->purpose != TS_FOR_POPULATE) {
        ts_call_misused(call, "called ts_add_warning outside `prepare` and `populate`");
        return;
    }
    char *text = call->world->reports->model_warnings;
    size_t length = strlen(text);
    snprintf(text + length, sizeof call->world->reports->model_warnings - length, "%s%s",
             length > 0 ? "; " : "", sentence);
}

const char *ts_world_warning(const ts_world *world)
{
    if (world->reports->warning.status != TS_OK)
        return world->reports->warning.message;
    return world->reports->model_warnings[0] ? world->reports->model_warnings : NULL;
}
