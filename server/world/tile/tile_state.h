/* What a tile holds, and who may touch it when. */
#ifndef TS_WORLD_TILE_TILE_STATE_H
#define TS_WORLD_TILE_TILE_STATE_H

#include "runtime/actors.h"
#include "runtime/memory.h"
#include "world/exchange/batch.h"

#include <stdalign.h>

/* What a tile does when it next wakes. */
typedef enum ts_phase {
    TS_BEGIN,
    TS_FRAME,
    TS_DECIDE,
    TS_NEGOTIATE,
    TS_COMMIT,
    TS_ADOPT
} ts_phase;

/* During a stage all but the inboxes belongs to the tile's actor, which lends `store` to its viewer
 * between publish and decide. Between stages it belongs to the environment. */
typedef struct ts_tile {
    alignas(TS_CACHE_LINE) ts_inbox inbox[TS_TOPIC_COUNT];
    ts_store store;
    _Atomic(const char *) last_block; /* the store's, as a hint for any thread to prefetch */
    double *patches;                  /* see patches/blocks.h; NULL if it has none */
    ts_tile_at at;
    ts_phase phase;
    union {
        const void *published; /* for its viewer: its publication, if that has all its agents */
        struct ts_view *view;  /* lent by the viewer, for TS_DECIDE */
    };
    struct ts_outbox *outbox; /* its requests, from TS_DECIDE to TS_COMMIT */
    int senders;              /* tiles that will hand agents over */
    bool held;                /* by this rank */
    bool any_gone;
    bool mistaken;               /* the model has made a mistake here */
    uint32_t gathered, messages; /* in the last tick in which it was awake, */
    uint32_t awake_until;        /* which led to this one */

    /* See births.h. */
    uint32_t adults; /* the store's first agents: those that began the stage here */
    uint32_t newborns, first_new_id;

    /* See lattice/jumps.h. Both lists are in an arena. */
    uint32_t jump_count, *jumps; /* the indices of those who will jump */
    ts_store jumpers;            /* those who have left */
} ts_tile;

#endif
