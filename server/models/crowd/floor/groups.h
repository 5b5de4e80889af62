/* What the map's areas say about the people and the ground. */
#ifndef TS_MODELS_CROWD_FLOOR_GROUPS_H
#define TS_MODELS_CROWD_FLOOR_GROUPS_H

#include "models/crowd/floor/floor.h"

/* Fills in a new floor's groups, lines, pace and exits, or says which area is wrong. */
bool crowd_read_areas(const ts_context *context, crowd_floor *floor, ts_error *error);

/* The group that a new walker belongs to, or NULL. */
const crowd_group *crowd_group_of(ts_context *context, const ts_agent *self);

#endif
