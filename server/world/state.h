/* The core of a world: what every tile reads. Its other parts have a header each. */
#ifndef TS_WORLD_STATE_H
#define TS_WORLD_STATE_H

#include "space/wall_sums.h"
#include "world/exchange/workspace.h"
#include "world/plan/plan.h"
#include "world/setup/restore.h"
#include "world/tile/tile_state.h"

/* What is the same for all viewers in a stage. See ts_sight_of. */
typedef struct ts_sight {
    double widest_halo[2], slack, plain_range;
} ts_sight;

typedef struct ts_tile_list {
    uint32_t *at; /* their numbers */
    uint32_t count;
} ts_tile_list;

/* The environment writes this between passes. During one only the tiles change. */
struct ts_world {
    /* What follows from the scenario. */
    const ts_model *model;
    ts_plan plan;
    ts_schema columns;
    const ts_kernels *kernels;
    uint64_t seed, mixed_seed;
    bool ordered, shuffled; /* both under shuffled update */
    bool has_viewers;       /* unless it is a lattice, or has no space */
    ts_sight sight;
    double cells_per_unit;
    ts_wall_sums wall_sums; /* of the map, if there is one */

    /* What every ts_agent starts as: zeros, but for a strict model's undeclared fields. */
    ts_agent blank;
    uint64_t watched_sum[2];
    int first_watched; /* see calls/mistakes.h */

    /* How far the run has come. */
    ts_context context;
    ts_progress progress;
    int stage; /* while patches change, it counts their passes */

    /* Without a cluster this process holds all the tiles. Those of other ranks are all zeros, and
     * take no memory while nothing writes to them. */
    ts_tile *tiles;
    int tile_count;
    ts_tile_list own; /* in reading order */
    struct ts_cluster *cluster;
    ts_workspace *home; /* the environment's own */

    /* Each of these is known only to the sources that do its job. */
    struct ts_schedule *schedule;           /* schedule.h */
    struct ts_reports *reports;             /* reports.h */
    struct ts_sleep *sleep;                 /* sleep.h */
    struct ts_ranks *ranks;                 /* ranks/ranks.h */
    struct ts_canvas *canvas;               /* inspect.h */
    struct ts_blackboard_state *blackboard; /* calls/blackboard.h */
    struct ts_lent_layers *layers;          /* patches/layers.h */
    struct ts_undo *undo;                   /* undo.c; NULL until it is needed */
    struct ts_jumps *jumps;                 /* lattice/jumps.c; likewise */
    struct ts_society *society;   /* social/society_state.h; NULL unless the model is social */
    struct ts_trace *trace;       /* trace/trace.c; NULL unless someone is watching the tiles */
    struct ts_receipts *receipts; /* trace/receipts.c; likewise, the messages */
    struct ts_visitors *visitors; /* storeys/seams.h; likewise */
};

/* Room for more agents that every tile keeps. A small world can afford enough that it hardly ever
 * changes a block. */
static inline size_t ts_headroom(const ts_world *world)
{
    return world->tile_count <= 1024 ? 48 : 1;
}

/* Whether a tile will have left the cache since its last turn, however few agents it has. */
static inline bool ts_outgrows_cache(const ts_world *world)
{
    return world->tile_count > 256;
}

static inline bool ts_holds_tile(const ts_world *world, int tile)
{
    return !world->cluster || world->tiles[tile].held;
}

static inline ts_tile *ts_own_tile(const ts_world *world, uint32_t index)
{
    return &world->tiles[world->own.at[index]];
}

static inline bool ts_is_solid(const ts_world *world, int kind)
{
    return world->plan.solid & TS_KIND(kind);
}

static inline bool ts_among(ts_kinds kinds, int kind)
{
    return kinds == 0 || (kinds & TS_KIND(kind));
}

/* From the environment: false, with the error, if anyone has given up. */
bool ts_world_sound(ts_world *world, ts_error *error);

#endif
