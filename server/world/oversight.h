/* Keeping a world within bounds: cancelling its work, limiting its memory, and undoing a tick that
 * did not finish. None of it changes a result. */
#ifndef TS_WORLD_OVERSIGHT_H
#define TS_WORLD_OVERSIGHT_H

#include <stdatomic.h>
#include <tileswarm/world.h>

/* All zeros is none. Rank 0's holds for every rank, and the memory is that of each. */
typedef struct ts_oversight {
    /* Any thread may set it; it publishes nothing else. While it is set, a set-up or a tick fails
     * within moments, as TS_FAILED. */
    const atomic_bool *cancel;

    /* Bytes, or 0. A set-up or a live change that is expected to pass it is refused, and a tick
     * whose working memory does pass it fails. */
    size_t max_memory;
} ts_oversight;

/* As ts_world_create. The oversight goes on to hold for the world's ticks. */
ts_world *ts_world_create_overseen(const ts_scenario *scenario, ts_world_options options,
                                   ts_oversight oversight, ts_error *error);

/* Replaces it, between ticks. */
void ts_world_oversee(ts_world *world, ts_oversight oversight);

/* As ts_world_step, at the cost of a copy of the agents. If the tick fails or is cancelled,
 * `*undone` says whether the world is sound again, exactly as it was before. It is not if there
 * was no memory for the copy. */
bool ts_world_step_or_undo(ts_world *world, bool *undone, ts_error *error);

#endif
