/* Which way a walker wants to go. */
#ifndef TS_MODELS_CROWD_ROUTES_ROUTE_H
#define TS_MODELS_CROWD_ROUTES_ROUTE_H

#include "models/crowd/floor/floor.h"

/* The route that a walker follows, and its distances as they are now, with the queues. */
int crowd_route_number(const ts_context *context, const ts_agent *self);
const float *crowd_route(const ts_context *context, const ts_agent *self);

/* The exit to which that route leads from a node. */
int crowd_exit_ahead(const ts_context *context, const ts_agent *self, size_t node);

size_t crowd_foothold_at_door(const ts_context *context, const float *distance, ts_vec at);
size_t crowd_nearest_foothold(const ts_context *context, const float *distance, ts_vec at);

/* The node that stands for a place. Against a wall, where no route runs, that is
 * the nearest one in sight that has a way. At a closed door it is one on the place's own side. */
static inline size_t crowd_foothold(const ts_context *context, const float *distance, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    size_t node = crowd_node_at(floor, at);
    if (floor->doorway && floor->doorway[node])
        return crowd_foothold_at_door(context, distance, at);
    if (distance[node] < INFINITY || floor->coarse || floor->cost[node] < INFINITY)
        return node;
    return crowd_nearest_foothold(context, distance, at);
}

/* The way down from a node, as long as the fall over the node's side. */
ts_vec crowd_fall(const crowd_floor *floor, const float *distance, size_t node);

/* The unit vector that a walker wants to walk along. */
ts_vec crowd_heading(const ts_context *context, const ts_agent *self);

/* How fast the smoothed ways to either side of a walker draw together, in radians a metre. */
double crowd_convergence(const ts_context *context, const ts_agent *self, ts_vec heading);

#endif
