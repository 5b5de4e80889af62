/* Where each area's people go: the waypoints that they visit, and the exits that they know. */
#ifndef TS_MODELS_CROWD_FLOOR_ITINERARIES_H
#define TS_MODELS_CROWD_FLOOR_ITINERARIES_H

#include "models/crowd/floor/floor.h"

/* Lists the routes that the floor needs, or says which area is wrong. */
bool crowd_list_routes(const ts_context *context, crowd_routes *routes, ts_error *error);

/* Fills in a group's routes, which must have been listed. */
void crowd_plan_group(const ts_context *context, crowd_floor *floor, int area);

/* Sets each route but the first to 0 on its goal. The exits must have their numbers. */
bool crowd_mark_destinations(const ts_context *context, crowd_floor *floor, ts_error *error);

/* Warns of waiting times that nobody is sent to. */
void crowd_warn_of_idle_waypoints(ts_context *context, const crowd_floor *floor);

#endif
