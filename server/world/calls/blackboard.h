/* A model's blackboard: bytes about the whole world, which `remember` changes on rank 0. */
#ifndef TS_WORLD_CALLS_BLACKBOARD_H
#define TS_WORLD_CALLS_BLACKBOARD_H

#include "world/setup/restore.h"

#define TS_MAX_BLACKBOARD ((size_t)1 << 30)

typedef struct ts_blackboard_state {
    void *bytes; /* NULL if the model has none */
    size_t size;
    bool changed; /* since the other ranks had it */
    char *shared; /* on rank 0: what they have */

    /* In a world whose ticks can be undone: how it was before tick `edited_at` changed it. */
    void *before;
    uint64_t edited_at;
    bool undoable; /* during a tick that may be undone, so that `before` is needed */
} ts_blackboard_state;

/* After `prepare`. It starts as zeros, unless there is a `saved` world that has one. */
bool ts_blackboard_create(ts_world *world, const ts_saved_world *saved, ts_error *error);
void ts_blackboard_free(ts_world *world);

/* Sends the other ranks what has changed, and takes that in on one of them. */
void ts_blackboard_share(ts_world *world);
void ts_blackboard_take_changes(ts_world *world, const char *changes, uint64_t count);

/* Takes back the edits of a tick that failed. The world's tick must be the one before it. */
void ts_blackboard_undo(ts_world *world);

/* A hash with the blackboard added, if there is one. */
uint64_t ts_blackboard_hash(const ts_world *world, uint64_t hash);

/* NULL and 0 if there is none. */
const void *ts_world_blackboard(const ts_world *world, size_t *size);

#endif
