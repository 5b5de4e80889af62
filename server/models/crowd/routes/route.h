/* Which way a walker wants to go. */
#ifndef TS_MODELS_CROWD_ROUTES_ROUTE_H
#define TS_MODELS_CROWD_ROUTES_ROUTE_H

#include "models/crowd/floor/floor.h"

/* The route that a walker follows, and its distances as they are now, with the queues. */
int crowd_route_number(const ts_context *context, const ts_agent *self);
const float *crowd_route(const ts_context *context, const ts_agent *self);

/* Has the CPU fetch what a walker is about to read. That is a dozen places far apart, and the
 * walker would otherwise wait for each in turn. `distance` is its route's. */
void crowd_fetch_ways(const ts_context *context, const ts_agent *self, const float *distance);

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

/* The way down from a node, as long as the fall over the node's side. Along each axis it is towards
 * the lower neighbour, which a wall never is. There are no branches, since none could be foreseen.
 */
static inline ts_vec crowd_fall(const crowd_floor *floor, const float *distance, size_t node)
{
    typedef float axes __attribute__((vector_size(4 * sizeof(float)))); /* of which two are used */
    typedef int32_t truths __attribute__((vector_size(sizeof(axes))));
    const float *at = &distance[node];
    if (*at == INFINITY || floor->gap[node] == 0)
        return (ts_vec){0, 0, 0};
    axes here = {*at, *at};
    axes before = {at[-1], at[-floor->columns]};
    axes after = {at[1], at[floor->columns]};
    truths backwards = before < after;
    truths fall = (backwards & (truths)(before - here)) | (~backwards & (truths)(here - after));
    axes down = (axes)(fall & ((before < here) | (after < here)));
    return (ts_vec){down[0], down[1], 0};
}

/* The unit vector that a walker wants to walk along. */
ts_vec crowd_heading(const ts_context *context, const ts_agent *self);

/* How fast the smoothed ways to either side of a walker draw together, in radians a metre. */
double crowd_convergence(const ts_context *context, const ts_agent *self, ts_vec heading);

#endif
