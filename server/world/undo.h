/* The copy of a world that ts_world_step_or_undo goes back to. */
#ifndef TS_WORLD_UNDO_H
#define TS_WORLD_UNDO_H

#include "world/state.h"

void ts_undo_free(ts_world *world);

#endif
