/* The copy of a world that ts_world_step_or_undo goes back to. */
#ifndef TS_WORLD_UNDO_H
#define TS_WORLD_UNDO_H

#include "world/state.h"

/* The halves of ts_world_step_or_undo, which a follower is told to do one at a time. The second is
 * false if the world could not be put back. */
bool ts_step_with_a_copy(ts_world *world, ts_error *error);
bool ts_undo_tick(ts_world *world);

void ts_undo_free(ts_world *world);

#endif
