/* Which way a walker wants to go. */
#ifndef TS_MODELS_CROWD_ROUTE_H
#define TS_MODELS_CROWD_ROUTE_H

#include "floor.h"

/* The distances that a walker follows, and the unit vector that it wants to walk along. */
const float *crowd_route(const ts_context *context, const ts_agent *self);
ts_vec crowd_downhill(const crowd_floor *floor, const float *distance, size_t node);
ts_vec crowd_heading(const ts_context *context, const ts_agent *self);

#endif
