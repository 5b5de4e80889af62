#include "route.h"

/* Within this distance of the track, a circling walker already goes round as it joins. */
#define VERGE 1.0

const float *crowd_route(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    return floor->distance[p->goal == GOAL_CROSS && self->field[STREAM] == 1];
}

/* The fall towards the lower neighbour along one axis, signed. A wall is never lower. */
static double fall(float before, float here, float after)
{
    if (before >= here && after >= here)
        return 0;
    return before < after ? before - here : here - after;
}

ts_vec crowd_downhill(const crowd_floor *floor, const float *distance, size_t node)
{
    const float *here = &distance[node];
    if (*here == INFINITY)
        return (ts_vec){0, 0, 0};
    return ts_unit((ts_vec){fall(here[-1], *here, here[1]),
                            fall(here[-floor->columns], *here, here[floor->columns]), 0});
}

/* Leans into the bend by as much as the walker's lag would carry it outwards. */
static ts_vec round_the_middle(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    ts_vec middle = {context->layout->width / 2, context->layout->height / 2, 0};
    ts_vec outward = ts_sub(self->position, middle);
    double lag = p->walker == SOCIAL_FORCE ? p->relaxation_time : p->tick_seconds / 2;
    ts_vec along = ts_scale(crowd_across(outward), self->field[STREAM] == 1 ? -1 : 1);
    return ts_unit(ts_add_scaled(along, ts_unit(outward), -lag * self->field[HEADWAY]));
}

ts_vec crowd_heading(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    const float *distance = crowd_route(context, self);
    size_t node = crowd_node_at(floor, self->position);
    ts_vec downhill = crowd_downhill(floor, distance, node);
    if (p->goal != GOAL_CIRCLE || distance[node] >= VERGE)
        return downhill;
    return ts_unit(
        ts_add_scaled(round_the_middle(context, self), downhill, distance[node] / VERGE));
}
