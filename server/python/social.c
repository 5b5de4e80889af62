/* social.h as rules in Python call it, in the manner of services.c. An id of -1 is nobody. */
#include "python/survey.h"
#include "python/table.h"

#include <tileswarm/social.h>

/* No C calls these. python/tileswarm/_rules declares them, and says which rules may. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

static uint32_t from_word(int64_t number)
{
    return number >= 0 && number < TS_NOBODY ? (uint32_t)number : TS_NOBODY;
}

static int64_t to_word(uint32_t number)
{
    return number == TS_NOBODY ? -1 : (int64_t)number;
}

static ts_py_list *list_without(ts_py_call *call, ts_ids ids, int64_t left_out)
{
    ts_py_list *list = ts_py_list_of(call, (size_t)ids.count, sizeof(int64_t));
    if (!list)
        return NULL;
    int64_t *words = list->data;
    int64_t length = 0;
    for (int i = 0; i < ids.count; i++) {
        words[length] = ids.id[i];
        length += ids.id[i] != left_out;
    }
    list->length = length;
    return list;
}

/* ---- Other agents ---- */

/* A rule may hold its own agent among others, and must then see and change it as it is now. */
static bool is_itself(const ts_py_call *call, int64_t id)
{
    return call->agent && call->agent->id == id;
}

TS_API int64_t ts_py_next_id(ts_py_call *call)
{
    return ts_call_of(call->context)->world->progress.next_id;
}

TS_API int64_t ts_py_draw_agent(ts_py_call *call)
{
    return to_word(ts_anyone(call->context));
}

TS_API double ts_py_field_by_id(ts_py_call *call, int64_t id, int64_t field)
{
    return is_itself(call, id) ? call->agent->field[field]
                               : ts_field_by_id(call->context, from_word(id), (int)field);
}

typedef struct whereabouts {
    ts_vec offset, velocity;
    double distance;
    int64_t kind;
} whereabouts;

TS_API void ts_py_find_agent(ts_py_call *call, int64_t id, whereabouts *out)
{
    if (is_itself(call, id)) {
        *out = (whereabouts){.velocity = call->agent->velocity, .kind = call->agent->kind};
        return;
    }
    ts_neighbour it;
    *out = ts_find_agent(call->context, from_word(id), &it)
               ? (whereabouts){it.offset, it.velocity, it.distance, it.kind}
               : (whereabouts){.kind = -1};
}

TS_API void ts_py_write_to(ts_py_call *call, int64_t id, int64_t change, int64_t field,
                           double value)
{
    if (is_itself(call, id) && change == TS_REMOVE) {
        ts_record_death(call->context);
        ts_remove(call->context);
    } else if (is_itself(call, id)) {
        ts_py_apply(&call->agent->field[field], (ts_change)change, value);
    } else {
        ts_write_to(call->context, from_word(id), (ts_change)change, (int)field, value);
    }
}

TS_API void ts_py_send_to(ts_py_call *call, int64_t id, double a, double b, double c, double d)
{
    ts_send(call->context, from_word(id), &(ts_message){.value = {a, b, c, d}});
}

TS_API void ts_py_claim_exclusively(ts_py_call *call, int64_t id, double value)
{
    ts_claim_exclusively(call->context, from_word(id), TS_PY_CLAIM, value);
}

/* ---- Links ---- */

TS_API ts_py_list *ts_py_linked_to(ts_py_call *call, int64_t set, int64_t id, int64_t incoming)
{
    ts_ids ids = (incoming ? ts_linked_from : ts_linked)(call->context, (int)set, from_word(id));
    return list_without(call, ids, id);
}

/* NaN if there is no such link. */
TS_API double ts_py_value_of_link(ts_py_call *call, int64_t set, int64_t source, int64_t target,
                                  int64_t index)
{
    ts_ids ids = ts_linked(call->context, (int)set, from_word(source));
    int low = 0;
    for (int high = ids.count; low < high;) {
        int middle = low + (high - low) / 2;
        if (ids.id[middle] < target)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == ids.count || ids.id[low] != target)
        return NAN;
    int width = ts_py_value_count(&ts_py_model_of(call->context)->table.links[set]);
    return ids.value[(int64_t)low * width + index];
}

TS_API void ts_py_make_link(ts_py_call *call, int64_t set, int64_t source, int64_t target, double a,
                            double b, double c, double d)
{
    ts_link(call->context, (int)set, from_word(source), from_word(target), (double[]){a, b, c, d});
}

TS_API void ts_py_break_link(ts_py_call *call, int64_t set, int64_t source, int64_t target)
{
    ts_unlink(call->context, (int)set, from_word(source), from_word(target));
}

/* Only in `configure`, whose layout may be written. */
TS_API void ts_py_set_network(ts_py_call *call, int64_t set, int64_t shape, double degree,
                              double rewiring)
{
    ((ts_layout *)call->layout)->network[set] =
        (ts_network){(ts_network_shape)shape, degree, rewiring};
}

/* ---- Groups ---- */

TS_API void ts_py_put_in_group(ts_py_call *call, int64_t set, int64_t id, int64_t group)
{
    ts_join(call->context, (int)set, from_word(id), from_word(group));
}

TS_API int64_t ts_py_group_of(ts_py_call *call, int64_t set, int64_t id)
{
    return to_word(ts_group_of(call->context, (int)set, from_word(id)));
}

static ts_ids group_with(const ts_py_call *call, int64_t set, int64_t id)
{
    uint32_t group = ts_group_of(call->context, (int)set, from_word(id));
    return group == TS_NOBODY ? (ts_ids){0} : ts_members(call->context, (int)set, group);
}

TS_API ts_py_list *ts_py_fellows_of(ts_py_call *call, int64_t set, int64_t id)
{
    return list_without(call, group_with(call, set, id), id);
}

TS_API int64_t ts_py_size_of_group(ts_py_call *call, int64_t set, int64_t id)
{
    return group_with(call, set, id).count;
}

TS_API double ts_py_sum_of_group(ts_py_call *call, int64_t set, int64_t id, int64_t field)
{
    uint32_t group = ts_group_of(call->context, (int)set, from_word(id));
    return group == TS_NOBODY ? 0 : ts_group_sum(call->context, (int)set, group, (int)field);
}
