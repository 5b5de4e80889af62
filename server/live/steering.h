/* Running, pausing and changing the present world. A refused command changes nothing. For the
 * simulation's thread. */
#ifndef TS_LIVE_STEERING_H
#define TS_LIVE_STEERING_H

#include "live/simulation.h"

bool ts_simulation_start(ts_simulation *simulation, ts_error *error);
void ts_simulation_pause(ts_simulation *simulation);
void ts_simulation_set_speed(ts_simulation *simulation, double speed);
bool ts_simulation_adjust(ts_simulation *simulation, const ts_command *command, ts_error *error);
bool ts_simulation_drop(ts_simulation *simulation, const ts_command *command, ts_error *error);

/* Runs one tick, and in the past repeats its interventions. False, and paused, if it failed or
 * brought an outcome. */
bool ts_simulation_tick(ts_simulation *simulation);

#endif
