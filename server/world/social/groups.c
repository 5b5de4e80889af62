/*
 * A model's questions about groups.
 *
 * The sum of a large group is kept by the first call that works it out. It follows from the roster
 * alone, so calls that race write the same bits. Groups of over SMALL members start at least SMALL
 * places apart in their page, which gives each its own entry.
 */
#include "world/social/finding.h"
#include "world/social/remote/questions.h"

#include <string.h>

enum {
    SMALL = 16
};

#define UNKNOWN UINT64_MAX

typedef _Atomic(uint64_t) kept_sum;

static size_t count_columns(const ts_world *world)
{
    return (size_t)world->society->roster.column_count;
}

static bool forget_sums(ts_world *world, ts_relation *groups)
{
    groups->first_sums.size = groups->sums.size = 0;
    size_t *first = ts_pile_extend(world->home, &groups->first_sums,
                                   groups->rows[1].page_count * sizeof *first);
    if (!first)
        return false;
    size_t count = 0;
    for (uint32_t i = 0; i < groups->rows[1].page_count; i++) {
        first[i] = count;
        count += groups->rows[1].pages[i] ? groups->rows[1].pages[i]->start[TS_PAGE] / SMALL : 0;
    }
    size_t size = count * count_columns(world) * sizeof(kept_sum);
    void *sums = ts_pile_extend(world->home, &groups->sums, size);
    if (sums)
        memset(sums, UINT8_MAX, size);
    return sums != NULL;
}

bool ts_forget_group_sums(ts_world *world)
{
    for (int i = world->model->link_count; i < world->society->relation_count; i++)
        if (!world->cluster && !forget_sums(world, &world->society->relations[i]))
            return false;
    return true;
}

static const ts_relation *groups_of(const ts_context *context, int set)
{
    ts_call *call = ts_call_of(context);
    return ts_society_to_read(call) ? ts_relation_of(call, set, true) : NULL;
}

uint32_t ts_group_of(const ts_context *context, int set, uint32_t id)
{
    const ts_relation *groups = groups_of(context, set);
    ts_ids row = groups ? ts_find_row(ts_call_of(context)->world, groups, false, id) : (ts_ids){0};
    return row.count > 0 ? row.id[0] : TS_NOBODY;
}

ts_ids ts_members(const ts_context *context, int set, uint32_t group)
{
    const ts_relation *groups = groups_of(context, set);
    return groups ? ts_find_row(ts_call_of(context)->world, groups, true, group) : (ts_ids){0};
}

static double add_up(const ts_world *world, ts_ids members, int column)
{
    double sum = 0;
    for (int i = 0; i < members.count; i++) {
        ts_listing member = ts_find_listing(world, members.id[i]);
        sum += member.kind < TS_GONE ? member.column[(size_t)column * member.stride] : 0;
    }
    return sum;
}

/* With a cluster the group's page may be elsewhere, so the sum is kept with the copies. */
static double add_up_once(const ts_world *world, ts_ids members, int column, uint64_t key)
{
    const double *kept = ts_kept_number(world, key);
    double sum = kept ? *kept : add_up(world, members, column);
    if (!kept)
        ts_keep_number(world, key, sum);
    return sum;
}

double ts_group_sum(const ts_context *context, int set, uint32_t group, int field)
{
    ts_call *call = ts_call_of(context);
    const ts_relation *groups = groups_of(context, set);
    int column = groups ? ts_roster_column_of(call, field) : -1;
    if (column < 0)
        return 0;
    const ts_world *world = call->world;
    ts_ids members = ts_find_row(world, groups, true, group);
    if (members.count <= SMALL)
        return add_up(world, members, column);
    if (world->cluster)
        return add_up_once(world, members, column,
                           ts_question(TS_ABOUT_SUM, set * TS_MAX_COLUMNS + column, group));

    size_t entry = ((const size_t *)groups->first_sums.buffer.data)[group / TS_PAGE] +
                   groups->rows[1].pages[group / TS_PAGE]->start[group % TS_PAGE] / SMALL;
    kept_sum *kept =
        (kept_sum *)groups->sums.buffer.data + entry * count_columns(call->world) + column;
    /* Relaxed: the bits are all that it publishes. */
    union {
        uint64_t bits;
        double sum;
    } it = {atomic_load_explicit(kept, memory_order_relaxed)};
    if (it.bits == UNKNOWN) {
        it.sum = add_up(world, members, column);
        atomic_store_explicit(kept, it.bits, memory_order_relaxed);
    }
    return it.sum;
}
