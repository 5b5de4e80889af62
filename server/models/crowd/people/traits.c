/* The model's `init`: a new walker's way, speed, delay and body. */
#include "models/crowd/floor/groups.h"
#include "models/crowd/people/profiles.h"
#include "models/crowd/people/waypoints.h"
#include "models/crowd/routes/route.h"

static double either_way(ts_context *context)
{
    return 2 * ts_random(context) - 1;
}

static double bounded_normal(ts_context *context)
{
    return crowd_clamp(ts_random_normal(context), -MOST_DEVIATIONS, MOST_DEVIATIONS);
}

static double given_or(double given, double otherwise)
{
    return isnan(given) ? otherwise : given;
}

/* A profile or an area that says anything of speed replaces the scenario's spreads of it. One who
 * is fast on the level is fast on stairs by the same share. */
static void draw_speed(ts_context *context, ts_agent *self, const double *traits)
{
    const crowd_params *p = context->params;
    double mean = given_or(traits[MEAN_LEVEL_SPEED], p->free_speed);
    if (isnan(traits[MEAN_LEVEL_SPEED]) && isnan(traits[SPEED_SPREAD]) && isnan(traits[SPEED_SD])) {
        if (p->speed_sd > 0)
            self->field[SPEED_OFFSET] = p->speed_sd * bounded_normal(context);
    } else {
        double speed = mean * (1 + given_or(traits[SPEED_SPREAD], 0) * self->field[SPEED_TRAIT]);
        double deviation = given_or(traits[SPEED_SD], 0) * bounded_normal(context);
        self->field[OWN_SPEED] =
            crowd_clamp(speed + deviation, LEAST_SPEED_SHARE * speed, p->speed_limit);
    }
    double share = crowd_top_speed(p, self) / mean;
    self->field[OWN_SPEED_DOWN] = share * given_or(traits[MEAN_SPEED_DOWN], 0);
    self->field[OWN_SPEED_UP] = share * given_or(traits[MEAN_SPEED_UP], 0);
}

/* Those who come in during a run are already on the move, unless their source says otherwise. */
static double delay_of(ts_context *context, const crowd_group *group)
{
    const crowd_params *p = context->params;
    double usual = context->tick == 0 ? p->delay : 0;
    if (!group || (isnan(group->delay) && isnan(group->delay_spread) && isnan(group->delay_sd)))
        return crowd_draw_time(context, usual, p->delay_spread, p->delay_sd);
    return crowd_draw_time(context, given_or(group->delay, usual), given_or(group->delay_spread, 0),
                           given_or(group->delay_sd, 0));
}

static void give_body(ts_context *context, double *field, double size)
{
    const crowd_params *p = context->params;
    if (p->walker == SOCIAL_FORCE) {
        /* Bodies that start too close unfold gently, and do not spring apart. */
        field[RADIUS] = 0.75 * field[BUILD];
    } else if (p->walker == CONTRACTILE) {
        field[RADIUS] = p->body.min_radius;
    } else if (p->walker == CELLULAR) {
        field[RADIUS] = p->pitch / 2;
        field[STEP_TIME] = ts_random(context) * p->pitch / field[TOP_SPEED];
    } else {
        field[RADIUS] = size / 2;
    }
}

static void find_way(ts_context *context, ts_agent *self, double delay)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    const float *distance = crowd_route(context, self);
    size_t node = crowd_foothold(context, distance, self->position);
    self->action = delay > 0 ? REACTING : WAITING;
    if (distance[node] == INFINITY)
        self->action = TRAPPED;
    if (p->goal != GOAL_EXIT)
        return;
    if (floor->coarse) {
        self->field[STREAM] = floor->edge_exits ? 0 : floor->door[node];
    } else if (self->action == WAITING) {
        self->field[STREAM] = crowd_exit_ahead(context, self, node);
        self->field[TO_GO] = distance[node];
    } else {
        self->field[STREAM] = NO_STREAM;
    }
}

void crowd_init(ts_context *context, ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_group *group = crowd_group_of(context, self);
    double *field = self->field;
    if (p->goal != GOAL_EXIT)
        field[STREAM] = ts_random(context) < p->opposing;
    field[ROUTE] = group ? group->routes[0] : 0;
    if (group && group->waypoint_count > 0)
        field[ORIGIN] = (double)(group - ((const crowd_floor *)context->prepared)->groups + 1);
    field[RECORD] = NO_RECORD;
    field[SPEED_TRAIT] = either_way(context);
    crowd_traits traits = crowd_draw_traits(context, group);
    draw_speed(context, self, traits.of);
    field[TOP_SPEED] = crowd_top_speed(p, self);
    field[BUILD] = p->body_radius + p->body_spread * either_way(context);
    give_body(context, field, given_or(traits.of[SIZE], USUAL_SIZE));

    double delay = delay_of(context, group);
    field[START_TIME] = delay > 0 ? crowd_seconds(context) + delay : 0;
    find_way(context, self, delay);
}
