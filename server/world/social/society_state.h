/*
 * The part of a world that a `social` model adds. Only the sources in this folder see it.
 *
 * While rules run, each tile adds to its own desk, and the rest is read-only. With a cluster each
 * page of the roster and of the links has one rank for its home. See remote/copies.h.
 */
#ifndef TS_WORLD_SOCIAL_SOCIETY_STATE_H
#define TS_WORLD_SOCIAL_SOCIETY_STATE_H

#include "world/calls/call.h"
#include "world/social/notes.h"
#include "world/social/roster.h"

/* A set of links, or of groups. Groups are directed links, from an agent to a group's number. */
typedef struct ts_relation {
    const char *name;
    bool directed, of_groups;
    ts_rows rows[2];   /* by source, and if it is directed by target; else each end has it */
    ts_rows before[2]; /* for undoing a tick */
    size_t size;       /* its links, on all ranks */

    /* Groups' pages that notes have named. Relaxed: it is read once the workers are at rest. */
    _Atomic(uint32_t) group_pages;

    /* The sums of large groups, as far as they have been asked for. See groups.c. */
    ts_pile first_sums, sums;
} ts_relation;

typedef struct ts_society {
    ts_roster roster;
    bool started;                         /* the set-up is over, so the roster may be read */
    int8_t roster_column[TS_FIELD_LIMIT]; /* by field; -1 unless it is shared */

    int relation_count; /* the model's links, and then its groups */
    ts_relation relations[2 * TS_MAX_SETS];

    ts_desk *desks; /* the tiles', the shards' and the environment's; then one for each rank */
    int desk_count, shard_count;
    struct {
        alignas(TS_CACHE_LINE) ts_pile pile;
    } * sorting;     /* by worker */
    ts_pile hops;    /* ts_sack[]: the notes that have come from other ranks */
    ts_pile backlog; /* the environment's amendments */

    /* Relaxed, both: the first only ends a flood early, and the second is read at rest. */
    atomic_size_t asked[TS_TRAY_COUNT];
    atomic_bool orphaned; /* a letter has lost both its target and its sender */

    bool settling;   /* the stage's turns are over */
    ts_tray waiting; /* to be carried next */
    uint32_t mail_rounds;
    size_t unapplied; /* edits that a generator has left with the shards */

    struct ts_exchange *exchange; /* these three only with a cluster: see remote/ */
    struct ts_questions *questions;
    struct ts_copies *copies;
} ts_society;

static inline ts_desk *ts_desk_of(const ts_world *world, const ts_tile *tile)
{
    return &world->society->desks[tile - world->tiles];
}

static inline ts_desk *ts_shard_desk(const ts_world *world, uint32_t shard)
{
    return &world->society->desks[(uint32_t)world->tile_count + shard];
}

static inline ts_desk *ts_home_desk(const ts_world *world)
{
    return &world->society->desks[world->society->desk_count - 1];
}

/* This rank's desks: its tiles', the shards', and last the environment's. */
static inline uint32_t ts_count_own_desks(const ts_world *world)
{
    return world->own.count + (uint32_t)world->society->shard_count + 1;
}

static inline ts_desk *ts_own_desk(const ts_world *world, uint32_t index)
{
    return index < world->own.count ? &world->society->desks[world->own.at[index]]
                                    : ts_shard_desk(world, index - world->own.count);
}

/* The shard that keeps the page of an id, or of a group's number. */
static inline uint32_t ts_shard_of(const ts_society *society, uint32_t number)
{
    return number / TS_PAGE % (uint32_t)society->shard_count;
}

/* A relation has two tables: 2 * its index for the rows by source, and one more for the others. */
static inline int ts_table_of(const ts_society *society, const ts_relation *relation, bool inwards)
{
    return 2 * (int)(relation - society->relations) + (inwards && relation->directed);
}

static inline const ts_rows *ts_rows_of(const ts_society *society, int table)
{
    return &society->relations[table / 2].rows[table % 2];
}

static inline bool ts_lists_members(const ts_society *society, int table)
{
    return table % 2 == 1 && society->relations[table / 2].of_groups;
}

/* With a cluster: the rank that keeps a row. */
static inline int ts_home_of_row(const ts_world *world, int table, uint32_t number)
{
    return ts_lists_members(world->society, table)
               ? (int)(number / TS_PAGE % (uint32_t)world->cluster->size)
               : ts_home_of(world, number);
}

/* The values of a link that was given none. */
static const double ts_no_values[TS_MAX_VALUES];

/* For the environment, whenever the roster or a group has changed. False if it gave up. */
bool ts_forget_group_sums(ts_world *world);

/* The call's society, if the call may read it. Otherwise it gives up, and returns NULL. */
const ts_society *ts_refuse_reading(ts_call *call);

static inline const ts_society *ts_society_to_read(ts_call *call)
{
    const ts_society *society = call->world->society;
    /* Only `tally` has no memory. */
    return society && society->started && call->context.memory ? society : ts_refuse_reading(call);
}

/* Where the roster keeps a field. If it is not shared this gives up, and returns -1. */
static inline int ts_roster_column_of(ts_call *call, int field)
{
    if ((unsigned)field < TS_FIELD_LIMIT && call->world->society->roster_column[field] >= 0)
        return call->world->society->roster_column[field];
    ts_call_misused(call, "read another agent's field that is not `shared`");
    return -1;
}

/* A set of links or of groups. If the model has no such set this gives up, and returns NULL. */
static inline const ts_relation *ts_relation_of(ts_call *call, int set, bool of_groups)
{
    const ts_model *model = call->world->model;
    if ((unsigned)set < (unsigned)(of_groups ? model->group_count : model->link_count))
        return &call->world->society->relations[of_groups ? model->link_count + set : set];
    ts_call_misused(call, "used a set of links or groups that it does not declare");
    return NULL;
}

/* Whether a call sees an agent with that seat as it is now, and writes to it at once. */
static inline bool ts_is_live(const ts_call *call, ts_seat seat)
{
    return call->world->ordered && call->proposer && call->world->tiles + seat.tile == call->tile;
}

#endif
