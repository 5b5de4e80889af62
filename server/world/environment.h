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

/* Lets the model update its memory from the totals. */
bool ts_environment_remember(ts_world *world, ts_error *error);

#endif
