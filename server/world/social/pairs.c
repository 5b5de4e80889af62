/* A program's way to read and replace whole sets of links and groups, between ticks. */
#include "world/social/pairs.h"

#include "runtime/error.h"
#include "world/kin.h"
#include "world/social/finding.h"
#include "world/social/relations.h"
#include "world/social/remote/questions.h"
#include "world/social/society.h"

#include <string.h>

static ts_relation *find_relation(const ts_world *world, int set, bool of_groups)
{
    const ts_model *model = world->model;
    if (set < 0 || set >= (of_groups ? model->group_count : model->link_count))
        return NULL;
    return &world->society->relations[of_groups ? model->link_count + set : set];
}

/* Returns how many rows `pairs` then has. The cursor moves on to the next row if this one fits. */
static size_t list_row(const ts_relation *relation, ts_ids row, ts_pair_cursor *cursor,
                       const ts_pairs *pairs, size_t count)
{
    size_t values = (size_t)relation->rows[0].values;
    for (size_t i = cursor->place; i < (size_t)row.count; i++) {
        if (!relation->directed && row.id[i] < cursor->source)
            continue;
        if (count == pairs->count) {
            cursor->place = i;
            return count;
        }
        pairs->source[count] = (uint32_t)cursor->source;
        pairs->target[count] = row.id[i];
        if (pairs->value)
            memcpy(pairs->value + count * values, row.value + i * values, values * sizeof(double));
        count++;
    }
    *cursor = (ts_pair_cursor){cursor->source + 1, 0};
    return count;
}

/* The rows from `first` to the end of a page that another rank keeps, or NULL if this one does. */
static const char *fetch_rows(const ts_world *world, int table, uint32_t first)
{
    if (!world->cluster || ts_home_of(world, first) == world->cluster->rank)
        return NULL;
    uint64_t questions[TS_PAGE];
    uint32_t count = TS_PAGE - first % TS_PAGE;
    for (uint32_t i = 0; i < count; i++)
        questions[i] = ts_question(TS_ABOUT_ROW, table, first + i);
    return ts_ask(world, ts_home_of(world, first), questions, count);
}

size_t ts_read_pairs(const ts_world *world, int index, ts_pair_cursor *cursor,
                     const ts_pairs *pairs)
{
    const ts_relation *relation = &world->society->relations[index];
    const ts_roster *roster = &world->society->roster;
    size_t count = 0;
    while (count < pairs->count && cursor->source < roster->next_id) {
        size_t page = cursor->source / TS_PAGE;
        if (((const uint32_t *)roster->counts.buffer.data)[page] == 0) {
            cursor->source += TS_PAGE;
            continue;
        }
        const char *fetched = fetch_rows(world, 2 * index, (uint32_t)cursor->source);
        while (count < pairs->count && cursor->source / TS_PAGE == page) {
            ts_ids row = fetched ? ts_row_in_answer(fetched)
                                 : ts_row(&relation->rows[0], (uint32_t)cursor->source);
            count = list_row(relation, row, cursor, pairs, count);
            if (fetched)
                fetched += ts_answer_size(world, ts_question(TS_ABOUT_ROW, 0, 0), fetched);
        }
    }
    return count;
}

static size_t get_pairs(const ts_world *world, const ts_relation *relation, const ts_pairs *pairs)
{
    if (relation && pairs && relation->size > 0)
        ts_read_pairs(world, (int)(relation - world->society->relations), &(ts_pair_cursor){0},
                      pairs);
    return relation ? relation->size : 0;
}

size_t ts_world_get_links(const ts_world *world, int set, const ts_pairs *pairs)
{
    if (world->model->linked_by && set == world->model->link_count)
        return ts_kin_get_links(world, pairs);
    return get_pairs(world, find_relation(world, set, false), pairs);
}

size_t ts_world_get_groups(const ts_world *world, int set, const ts_pairs *pairs)
{
    return get_pairs(world, find_relation(world, set, true), pairs);
}

static const double *values_in(const ts_relation *relation, const ts_pairs *pairs, size_t row)
{
    return pairs->value ? pairs->value + row * (size_t)relation->rows[0].values : NULL;
}

static bool check_id(const ts_world *world, uint32_t id, ts_error *error)
{
    return ts_is_in_world(world, id) ||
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
    for (int i = 0; values && i < relation->rows[0].values; i++)
        if (isnan(values[i]))
            return ts_fail(error, TS_BAD_INPUT, "a link's value cannot be NaN");
    return check_id(world, target, error);
}

bool ts_check_pairs(const ts_world *world, int index, const ts_pairs *pairs, const uint32_t *lines,
                    ts_error *error)
{
    if (pairs->count > TS_MAX_LINKS)
        return ts_fail(error, TS_BAD_INPUT, "there are %zu rows, and the limit is %d", pairs->count,
                       TS_MAX_LINKS);
    for (size_t row = 0; row < pairs->count; row++)
        if (!check_row(world, &world->society->relations[index], pairs, row, error))
            return ts_error_prefix(error, "row %zu", lines ? lines[row] : row + 1);
    return true;
}

void ts_ask_for_pairs(ts_world *world, int index, const ts_pairs *pairs, size_t first, size_t end)
{
    const ts_relation *relation = &world->society->relations[index];
    ts_note amendment = {.form = relation->of_groups ? TS_JOIN_NOTE : TS_LINK_NOTE};
    for (size_t row = first; row < end && row < pairs->count; row++) {
        amendment.recipient = pairs->source[row];
        amendment.to = pairs->target[row];
        ts_amend_later(world, relation, &amendment, values_in(relation, pairs, row));
    }
}

static bool amend(ts_world *world, int index, const ts_pairs *pairs, bool replace, ts_error *error)
{
    if (!ts_check_pairs(world, index, pairs, NULL, error))
        return ts_error_prefix(error, "%s", world->society->relations[index].name);
    bool sound = ts_society_catch_up(world, (unsigned)replace << index);
    for (size_t first = 0; sound && first < pairs->count; first += TS_AMENDED_AT_ONCE) {
        ts_ask_for_pairs(world, index, pairs, first, first + TS_AMENDED_AT_ONCE);
        sound = ts_society_catch_up(world, 0);
    }
    ts_free_notes(world);
    return ts_world_sound(world, error);
}

bool ts_add_pairs(ts_world *world, int index, const ts_pairs *pairs, ts_error *error)
{
    return amend(world, index, pairs, false, error);
}

static bool set_pairs(ts_world *world, int set, bool of_groups, const ts_pairs *pairs,
                      ts_error *error)
{
    const ts_relation *relation = find_relation(world, set, of_groups);
    if (!relation)
        return ts_fail(error, TS_BAD_INPUT, "model %s has no set of %s %d", world->model->name,
                       of_groups ? "groups" : "links", set);
    return amend(world, (int)(relation - world->society->relations), pairs, true, error);
}

bool ts_world_set_links(ts_world *world, int set, const ts_pairs *pairs, ts_error *error)
{
    return set_pairs(world, set, false, pairs, error);
}

bool ts_world_set_groups(ts_world *world, int set, const ts_pairs *pairs, ts_error *error)
{
    return set_pairs(world, set, true, pairs, error);
}
