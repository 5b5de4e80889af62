/*
 * What only scenarios of versions 1 and 2 need: the coarse method of release 0.1.0, and the rule by
 * which release 0.2.0 chose between that and the fine one. Nothing here may change a bit.
 *
 * A coarse floor's node is a cellular walker's square, or else a map cell or a part of one. It has
 * no clearances, costs or blackboard.
 */
#ifndef TS_MODELS_CROWD_LEGACY_H
#define TS_MODELS_CROWD_LEGACY_H

#include "models/crowd/floor/floor.h"

extern const ts_old_default crowd_old_defaults[];

/* Sets `coarse` from the parameter `method`, or refuses what that method cannot do. */
bool crowd_choose_method(ts_context *context, bool *coarse, ts_error *error);

/* Older scenarios have no doors or waypoints, ignore an exit's hours and rate, and count all exits
 * from the sixth on as one. */
static inline bool crowd_is_old(const ts_context *context)
{
    return context->layout->scenario_version < 3;
}

/* Says where an older scenario meets something that version 3 does better. */
void crowd_warn_if_old(ts_context *context, const crowd_floor *floor);

/* The same for what the time-gap walker gets wrong at corners, at wide gates and in counterflow. */
void crowd_warn_of_old_walking(ts_context *context, const crowd_floor *floor);

double crowd_coarse_node_size(const ts_context *context);
bool crowd_find_coarse_routes(ts_context *context, crowd_floor *floor, ts_error *error);

/* The pitches of the lattices on which walkers start, ending in 0. */
extern const double crowd_coarse_pitches[];

ts_vec crowd_best_coarse_square(ts_context *context, const ts_agent *self, ts_vec heading);

#endif
