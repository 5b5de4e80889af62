/* The part of a world that speaks to the other ranks of a cluster. */
#ifndef TS_WORLD_RANKS_RANKS_H
#define TS_WORLD_RANKS_RANKS_H

#include "runtime/cluster.h"
#include "world/world.h"

/* What this rank knows of another, and is about to send to it. */
typedef struct ts_peer {
    ts_parcel parcel;
    const void *last_packed;
    bool nearby;        /* it has a tile in reach of one of ours; that is mutual */
    ts_parcel occupied; /* its tiles at its edge that are, as it last told us */
    uint64_t load;      /* its work, by the last census */
} ts_peer;

typedef struct ts_ranks {
    ts_relay_cost relayed;
    uint64_t name;  /* on a follower: what rank 0 calls the world */
    ts_world *next; /* in a follower's list */
    ts_peer *peers; /* by rank */
    uint32_t *cuts; /* where each rank's stretch of the curve starts, and where the last ends */

    int calm_ticks; /* until tiles may move again */

    ts_parcel edge;    /* the numbers of our tiles that have another rank's in reach */
    ts_parcel entries; /* the reports that the last census gave this rank: see census.c */
    bool rows_copied;  /* they are also in the world's reports */
    ts_buffer band;    /* a double for each tile that this rank audits: see ts_sum_over_ranks */
    ts_buffer fetched; /* on rank 0: the last tile that it read of another rank */
    ts_buffer scratch;
} ts_ranks;

#endif
