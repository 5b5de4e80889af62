/* Waypoints: zones that people visit, and may wait in, before they leave. */
#ifndef TS_MODELS_CROWD_PEOPLE_WAYPOINTS_H
#define TS_MODELS_CROWD_PEOPLE_WAYPOINTS_H

#include "models/crowd/floor/floor.h"

/* For a walker who has reached the zone: starts its wait, or ends it and sets its next route.
 * Returns whether it stays. */
bool crowd_stay_at_waypoint(ts_context *context, ts_agent *self, int zone);

/* The way to its own spot in the zone, so that those who wait do not block the way in. It is 0 once
 * the walker is there. */
ts_vec crowd_way_to_spot(const ts_context *context, const ts_agent *self, int zone);

/* A time with that mean. It differs by up to the share `spread`, and by a log-normal amount. */
double crowd_draw_time(ts_context *context, double mean, double spread, double deviation);

#endif
