#include "python/survey.h"

#include "python/table.h"
#include "world/edit/fields.h"
#include "world/setup/placing.h"

#include <stdlib.h>
#include <string.h>

/* No C calls those with TS_API. python/tileswarm/_rules declares them. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

typedef struct ts_py_marks {
    uint64_t changed; /* a bit for each field */
    bool removed;
} ts_py_marks;

typedef struct ts_py_seat {
    uint32_t id, row;
} ts_py_seat;

typedef struct newcomer {
    ts_agent agent;
    ts_py_marks marks;
} newcomer;

static ts_py_survey *survey_of(ts_py_call *call)
{
    ts_py_survey *survey = call->extras->survey;
    if (!survey->taken)
        survey->copy = ts_everyone(call->context, 0);
    survey->taken = true;
    return survey;
}

static size_t count_rows(const ts_py_survey *survey)
{
    return survey->copy.count + survey->placed_count;
}

/* NULL for a row of the copy. */
static newcomer *newcomer_at(const ts_py_survey *survey, size_t row)
{
    return row < survey->copy.count ? NULL
                                    : (newcomer *)survey->placed.data + (row - survey->copy.count);
}

static uint32_t id_at(const ts_py_survey *survey, size_t row)
{
    return row < survey->copy.count ? survey->copy.id[row] : newcomer_at(survey, row)->agent.id;
}

static int kind_at(const ts_py_survey *survey, size_t row)
{
    return row < survey->copy.count ? survey->copy.kind[row] : newcomer_at(survey, row)->agent.kind;
}

/* The copy is the call's own, so it may be written. */
static double *field_at(const ts_py_survey *survey, size_t row, int64_t field)
{
    return row < survey->copy.count ? (double *)&survey->copy.field[field][row]
                                    : &newcomer_at(survey, row)->agent.field[field];
}

static ts_py_marks *marks_at(const ts_py_survey *survey, size_t row)
{
    return row < survey->copy.count ? &survey->marks[row] : &newcomer_at(survey, row)->marks;
}

static bool lack_memory(ts_py_call *call)
{
    ts_py_fail(call, "out of memory", 0, 0, 0);
    return false;
}

/* ---- Reading ---- */

TS_API ts_py_list *ts_py_everyone(ts_py_call *call, int64_t kinds)
{
    typedef struct member {
        int64_t row, id, kind;
    } member;

    const ts_py_survey *survey = survey_of(call);
    size_t count = 0;
    for (size_t row = 0; row < count_rows(survey); row++)
        count += (size_t)(kinds >> kind_at(survey, row) & 1);
    ts_py_list *list = ts_py_list_of(call, count, sizeof(member));
    if (!list)
        return NULL;
    member *members = list->data;
    list->length = 0;
    for (size_t row = 0; row < count_rows(survey); row++)
        if (kinds >> kind_at(survey, row) & 1 && !(survey->marks && marks_at(survey, row)->removed))
            members[list->length++] =
                (member){(int64_t)row, id_at(survey, row), kind_at(survey, row)};
    return list;
}

/* In the debug mode a row may have been kept from an earlier call. */
static bool has_row(const ts_py_survey *survey, int64_t row)
{
    return (size_t)row < count_rows(survey);
}

TS_API void ts_py_member_vector(ts_py_call *call, int64_t row, int64_t velocity, ts_vec *vector)
{
    const ts_py_survey *survey = call->extras->survey;
    const ts_agents *all = &survey->copy;
    *vector = (ts_vec){0};
    if ((size_t)row < all->count) {
        const double *z = velocity ? all->vz : all->z;
        *vector = (ts_vec){(velocity ? all->vx : all->x)[row], (velocity ? all->vy : all->y)[row],
                           z ? z[row] : 0};
    } else if (has_row(survey, row)) {
        const ts_agent *agent = &newcomer_at(survey, (size_t)row)->agent;
        *vector = velocity ? agent->velocity : agent->position;
    }
}

TS_API double ts_py_member_field(ts_py_call *call, int64_t row, int64_t field)
{
    const ts_py_survey *survey = call->extras->survey;
    return has_row(survey, row) ? *field_at(survey, (size_t)row, field) : 0;
}

/* ---- Changing ---- */

static int by_id(const void *a, const void *b)
{
    uint32_t x = ((const ts_py_seat *)a)->id;
    uint32_t y = ((const ts_py_seat *)b)->id;
    return (x > y) - (x < y);
}

static bool begin_changing(ts_py_call *call)
{
    ts_py_survey *survey = survey_of(call);
    if (survey->marks)
        return true;
    size_t count = survey->copy.count;
    survey->by_id = survey->by_id ? survey->by_id : malloc((count + 1) * sizeof *survey->by_id);
    survey->marks = survey->by_id ? calloc(count + 1, sizeof *survey->marks) : NULL;
    if (!survey->marks)
        return lack_memory(call);
    bool sorted = true;
    for (size_t row = 0; row < count; row++) {
        survey->by_id[row] = (ts_py_seat){survey->copy.id[row], (uint32_t)row};
        sorted &= row == 0 || survey->copy.id[row - 1] < survey->copy.id[row];
    }
    if (!sorted)
        qsort(survey->by_id, count, sizeof *survey->by_id, by_id);
    return true;
}

/* -1 if no agent has that id. Newcomers have theirs in a run. */
static int64_t row_of(const ts_py_survey *survey, int64_t id)
{
    size_t count = survey->copy.count;
    if (survey->placed_count > 0 && id >= id_at(survey, count))
        return (int64_t)count + id - id_at(survey, count);
    const ts_py_seat *found =
        bsearch(&(ts_py_seat){.id = (uint32_t)id}, survey->by_id, count, sizeof *found, by_id);
    return found ? (int64_t)found->row : -1;
}

TS_API double ts_py_edited_field(ts_py_call *call, int64_t id, int64_t field)
{
    const ts_py_survey *survey = call->extras->survey;
    return survey->marks ? ts_py_member_field(call, row_of(survey, id), field)
                         : ts_field_by_id(call->context, (uint32_t)id, (int)field);
}

/* `row` is -1 if the rule knows only the id. */
TS_API void ts_py_edit_agent(ts_py_call *call, int64_t id, int64_t row, int64_t change,
                             int64_t field, double value)
{
    const ts_py_survey *survey = call->extras->survey;
    if (!begin_changing(call))
        return;
    row = row < 0 ? row_of(survey, id) : row;
    if (!has_row(survey, row))
        return;
    ts_py_marks *marks = marks_at(survey, (size_t)row);
    if (change == TS_REMOVE) {
        marks->removed = true;
    } else {
        ts_py_apply(field_at(survey, (size_t)row, field), (ts_change)change, value);
        marks->changed |= UINT64_C(1) << field;
    }
}

/* Returns how many there are. `writes` may be NULL. */
static size_t list_writes(const ts_py_survey *survey, ts_field_write *writes)
{
    size_t count = 0;
    for (size_t place = 0; place < count_rows(survey); place++) {
        size_t row = place < survey->copy.count ? survey->by_id[place].row : place;
        const ts_py_marks *marks = marks_at(survey, row);
        for (uint64_t left = marks->changed; left; left &= left - 1, count++) {
            int field = __builtin_ctzll(left);
            if (writes)
                writes[count] =
                    (ts_field_write){id_at(survey, row), field, *field_at(survey, row, field)};
        }
        if (marks->removed && writes)
            writes[count] = (ts_field_write){id_at(survey, row), TS_REMOVAL, 0};
        count += marks->removed;
    }
    return count;
}

void ts_py_end_survey(ts_py_call *call)
{
    ts_py_survey *survey = call->extras->survey;
    ts_call *engine = ts_call_of(call->context);
    if (survey->marks && engine->space->error.status == TS_OK) {
        ts_field_write *writes = malloc((list_writes(survey, NULL) + 1) * sizeof *writes);
        ts_error error; /* the world keeps it too */
        if (writes)
            ts_world_set_fields(engine->world, writes, list_writes(survey, writes), &error);
        else
            lack_memory(call);
        free(writes);
    }
    free(survey->marks);
    free(survey->by_id);
    free(survey->placed.data);
    *survey = (ts_py_survey){0};
}

/* ---- Placing ---- */

/* The rule gives its values to the call's child. What it leaves as NaN is up to `setup`. */
TS_API int64_t ts_py_begin_placing(ts_py_call *call, int64_t kind)
{
    ts_agent *given = call->child = &call->room->child;
    given->kind = (int)kind;
    given->velocity.x = NAN;
    for (int field = 0; field < ts_py_model_of(call->context)->table.field_count; field++)
        given->field[field] = NAN;
    return ++call->births;
}

/* The new agent's id, or -1. */
TS_API int64_t ts_py_place(ts_py_call *call, double x, double y, double z)
{
    ts_agent *agent = &call->room->child;
    call->child = NULL;
    agent->position = (ts_vec){x, y, z};
    if (!ts_place_as_given(ts_call_of(call->context), agent))
        return -1;
    ts_py_survey *survey = call->extras ? call->extras->survey : NULL;
    if (survey && survey->taken) {
        if (!ts_buffer_reserve(&survey->placed, (survey->placed_count + 1) * sizeof(newcomer)))
            return lack_memory(call) - 1;
        ((newcomer *)survey->placed.data)[survey->placed_count++] = (newcomer){.agent = *agent};
    }
    return agent->id;
}
