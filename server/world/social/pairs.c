/* A program's way to read and replace whole sets of links and groups, between ticks. */
#include "world/social/society_state.h"

#include "runtime/error.h"
#include "world/kin.h"

#include <string.h>

static ts_relation *find_relation(const ts_world *world, int set, bool of_groups)
{
    const ts_model *model = world->model;
    if (set < 0 || set >= (of_groups ? model->group_count : model->link_count))
        return NULL;
    return &world->society->relations[of_groups ? model->link_count + set : set];
}

static size_t get_pairs(const ts_relation *relation, const ts_pairs *pairs)
{
    if (!relation)
        return 0;
    size_t values = (size_t)relation->out.values;
    size_t count = 0;
    for (uint32_t from = 0; pairs && (from = ts_next_row(&relation->out, from)) != TS_NOBODY;
         from++) {
        ts_ids row = ts_row(&relation->out, from);
        for (size_t i = 0; i < (size_t)row.count && count < pairs->count; i++) {
            if (!relation->directed && row.id[i] < from)
                continue;
            pairs->source[count] = from;
            pairs->target[count] = row.id[i];
            if (pairs->value)
                memcpy(pairs->value + count * values, row.value + i * values,
                       values * sizeof(double));
            count++;
        }
    }
    return ts_relation_size(relation);
}

size_t ts_world_get_links(const ts_world *world, int set, const ts_pairs *pairs)
{
    if (world->model->linked_by && set == world->model->link_count)
        return ts_kin_get_links(world, pairs);
    return get_pairs(find_relation(world, set, false), pairs);
}

size_t ts_world_get_groups(const ts_world *world, int set, const ts_pairs *pairs)
{
    return get_pairs(find_relation(world, set, true), pairs);
}

static const double *values_in(const ts_relation *relation, const ts_pairs *pairs, size_t row)
{
    return pairs->value ? pairs->value + row * (size_t)relation->out.values : NULL;
}

static bool check_id(const ts_world *world, uint32_t id, ts_error *error)
{
    return ts_roster_find(&world->society->roster, id) ||
           ts_fail(error, TS_BAD_INPUT, "there is no agent with id %u", id);
}

static bool check_row(const ts_world *world, const ts_relation *relation, const ts_pairs *pairs,
                      size_t row, ts_error *error)
{
    uint32_t target = pairs->target[row];
    if (!check_id(world, pairs->source[row], error))
        return false;
    if (relation->of_groups)
        return target < TS_MAX_GROUPS ||
               ts_fail(error, TS_BAD_INPUT, "a group's number must be below %d, not %u",
                       TS_MAX_GROUPS, target);
    if (target == pairs->source[row])
        return ts_fail(error, TS_BAD_INPUT, "agent %u cannot be linked to itself", target);
    const double *values = values_in(relation, pairs, row);
    for (int i = 0; values && i < relation->out.values; i++)
        if (isnan(values[i]))
            return ts_fail(error, TS_BAD_INPUT, "a link's value cannot be NaN");
    return check_id(world, target, error);
}

bool ts_ask_for_pairs(ts_world *world, int index, const ts_pairs *pairs, const uint32_t *lines,
                      ts_error *error)
{
    const ts_relation *relation = &world->society->relations[index];
    if (pairs->count > TS_MAX_LINKS)
        return ts_fail(error, TS_BAD_INPUT, "there are %zu rows, and the limit is %d", pairs->count,
                       TS_MAX_LINKS);
    for (size_t row = 0; row < pairs->count; row++)
        if (!check_row(world, relation, pairs, row, error))
            return ts_error_prefix(error, "row %zu", lines ? lines[row] : row + 1);

    ts_amendment amendment = {0, TS_NOBODY, TS_NOBODY, TS_CLEAR_SET, .relation = (uint8_t)index};
    bool asked = ts_ask_amendment(world, world->home, NULL, amendment, NULL);
    amendment.verb = relation->of_groups ? TS_JOIN_GROUP : TS_MAKE_LINK;
    for (size_t row = 0; asked && row < pairs->count; row++) {
        amendment.from = pairs->source[row];
        amendment.to = pairs->target[row];
        asked =
            ts_ask_amendment(world, world->home, NULL, amendment, values_in(relation, pairs, row));
    }
    return ts_world_sound(world, error);
}

static bool set_pairs(ts_world *world, int set, bool of_groups, const ts_pairs *pairs,
                      ts_error *error)
{
    const ts_relation *relation = find_relation(world, set, of_groups);
    if (!relation)
        return ts_fail(error, TS_BAD_INPUT, "model %s has no set of %s %d", world->model->name,
                       of_groups ? "groups" : "links", set);
    if (!ts_ask_for_pairs(world, (int)(relation - world->society->relations), pairs, NULL, error))
        return ts_error_prefix(error, "%s", relation->name);
    ts_society_catch_up(world);
    ts_free_requests(world);
    return ts_world_sound(world, error);
}

bool ts_world_set_links(ts_world *world, int set, const ts_pairs *pairs, ts_error *error)
{
    return set_pairs(world, set, false, pairs, error);
}

bool ts_world_set_groups(ts_world *world, int set, const ts_pairs *pairs, ts_error *error)
{
    return set_pairs(world, set, true, pairs, error);
}
