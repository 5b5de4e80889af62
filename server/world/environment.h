/* The environment: the thread that steps a world. It starts each stage, works alongside the pool,
 * and has the whole world to itself once the actors are at rest. */
#ifndef TS_WORLD_ENVIRONMENT_H
#define TS_WORLD_ENVIRONMENT_H

#include "world/state.h"

/* Starts the tiles' and viewers' actors, and gives each worker a workspace. */
bool ts_environment_start(ts_world *world, int threads, ts_error *error);
void ts_environment_stop(ts_world *world);

enum {
    TS_EVERY_TILE = -1
};

/* Brings the totals up to date after the environment itself has changed a tile or a parameter. */
bool ts_environment_recount(ts_world *world, int changed, ts_error *error);

/* The same once this rank's tiles have been swapped for others that bring their reports along. */
bool ts_environment_regroup(ts_world *world, ts_error *error);

/* The halves of ts_world_step. Between them the world is still as it was, and each rank holds the
 * tiles that it will run. */
bool ts_environment_begin_tick(ts_world *world, bool undoable, ts_error *error);
bool ts_environment_tick(ts_world *world, ts_error *error);

/* Lets the model update its memory from the totals. */
bool ts_environment_remember(ts_world *world, ts_error *error);

#endif
