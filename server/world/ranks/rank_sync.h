/*
 * How rank 0 keeps the other ranks' parts of a world in step with its own.
 *
 * A function that changes a world starts by giving a directive, and each follower answers it by
 * calling the same function (follower.c). On a follower, and without a cluster, giving a directive
 * does nothing. Functions that only read run on rank 0 alone, and fetch one tile at a time.
 */
#ifndef TS_WORLD_RANKS_RANK_SYNC_H
#define TS_WORLD_RANKS_RANK_SYNC_H

#include "runtime/cluster.h"
#include "world/state.h"

typedef enum ts_directive_verb {
    TS_CREATE,  /* then a scenario */
    TS_RESTORE, /* the same; `number` agents follow in later messages */
    TS_STEP,    /* if `number` is 1, so that it can be undone */
    TS_UNDO,
    TS_ADJUST,       /* parameter `number`; then its value */
    TS_ADMIT,        /* then a ts_agent */
    TS_POST,         /* then `number` pages of the blackboard */
    TS_SET_PATCHES,  /* layer `number`; then its values */
    TS_SET_FIELDS,   /* then `number` of ts_field_write */
    TS_AMEND,        /* links and groups, as rank 0 is about to tell; empties the sets `number` */
    TS_SET_RECEIPTS, /* whether to keep them is `number` */
    TS_DESTROY,
    TS_FETCH,       /* to one rank: replies with tile `number` */
    TS_ASK,         /* to one rank: answers the `number` questions that follow */
    TS_RECEIPTS,    /* then an enquiry; each replies with what it finds */
    TS_LOCATE,      /* each replies with 1 + the tile of the agent with id `number`, or 0 */
    TS_DIGEST,      /* each replies with the sum of its agents' digests */
    TS_GET_PATCHES, /* each replies with its part of layer `number` */
    TS_SUM_PATCHES, /* all add it up together */
    TS_OVERVIEW,    /* then a question, to which each replies: see overview.h */
} ts_directive_verb;

typedef struct ts_directive {
    uint32_t subject; /* TS_DIRECT_WORLD */
    uint32_t verb;
    uint64_t world; /* its name on every rank */
    uint64_t number;
    uint64_t max_agents;
    int64_t threads;
    uint64_t max_memory;
    uint64_t interrupts;  /* that rank 0 has sent so far */
    ts_progress progress; /* only rank 0 remembers and numbers agents */
} ts_directive;

static inline bool ts_leads(const ts_cluster *cluster)
{
    return cluster && cluster->rank == 0;
}

static inline bool ts_follows(const ts_cluster *cluster)
{
    return cluster && cluster->rank > 0;
}

/* Until it is given NULL, rank 0 interrupts the followers' work when that flag is set. */
static inline void ts_sync_cancel(ts_cluster *cluster, const atomic_bool *cancel)
{
    if (ts_leads(cluster))
        cluster->cancel = cancel;
}

/* TS_CREATE, or with `saved` TS_RESTORE. `name` is the address of rank 0's world. */
void ts_sync_world(const ts_world *name, const ts_scenario *scenario, ts_world_options options,
                   const ts_saved_world *saved);
void ts_sync_simple(const ts_world *world, ts_directive_verb verb, uint64_t number);
void ts_sync_adjust(const ts_world *world, int index, ts_value value);
void ts_sync_bytes(const ts_world *world, ts_directive_verb verb, uint64_t number,
                   const void *bytes, size_t size);

/* The same for one follower. */
void ts_sync_one(const ts_world *world, int rank, ts_directive_verb verb, uint64_t number,
                 const void *bytes, size_t size);

/* The follower's side of the above. */
ts_scenario *ts_sync_read_scenario(const ts_model *model, const char **cursor, ts_error *error);
ts_value ts_sync_read_value(const char **cursor);
void ts_sync_reply_tile(const ts_world *world, int tile);

/* TS_LOCATE and TS_DIGEST: the sum of `own` and the followers' replies. A follower replies. */
uint64_t ts_sync_sum(const ts_world *world, ts_directive_verb verb, uint64_t number, uint64_t own);

/* The tile of the agent with that id, or -1. */
int ts_world_locate(const ts_world *world, uint32_t id);

/* What can be read of any tile between ticks. */
typedef struct ts_tile_contents {
    ts_store store; /* of another rank's tile: a copy, valid until the next is read */
    uint32_t gathered, messages, awake_until;
} ts_tile_contents;

ts_tile_contents ts_read_tile(const ts_world *world, int tile);

/* The same in the tile's own place, for code that looks around from it. That place then takes
 * memory, so this is not for going through all of them. */
const ts_tile *ts_tile_at_rest(const ts_world *world, int tile);

#endif
