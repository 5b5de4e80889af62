/* Giving the simulation a new world. For the simulation's thread. */
#ifndef TS_LIVE_SET_UP_H
#define TS_LIVE_SET_UP_H

#include "live/simulation.h"

/* Builds the world that a `setup` or `reset` asks for, and only then drops the old one. Returns
 * the new scene, for the caller to destroy. */
ts_scene *ts_simulation_set_up(ts_simulation *simulation, const ts_command *command,
                               ts_error *error);

/* Takes over a world that exists, at any tick, even on failure. */
ts_scene *ts_simulation_adopt(ts_simulation *simulation, ts_world *world, const char *preset,
                              ts_error *error);

/* The scene of the present world, as those two return it. */
ts_scene *ts_simulation_scene(const ts_simulation *simulation, ts_error *error);

#endif
