/* What all three kinds of walker do in a tick. */
#include "metrics.h"
#include "route.h"
#include "walls.h"

#define PROGRESS 0.1     /* a walker that gains this much is not stalled */
#define SQUEEZE_TIME 2.0 /* to turn fully sideways, or back */
#define ARMS_LENGTH 1.0
#define TURN_BACK_AFTER 5 /* times its patience, a crossing walker gives up */

enum {
    MOST_PATH_POINTS = 400
};

static double distance_to_goal(const ts_context *context, const ts_agent *self)
{
    return crowd_route(context, self)[crowd_node_at(context->prepared, self->position)];
}

/* Few need to squeeze to undo a jam, and the rest keep to the published rule: on the way out, the
 * head of a queue; where streams meet and there is no head, those beside a wall. */
static bool may_squeeze(ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    if (p->goal != GOAL_EXIT) {
        crowd_walls walls;
        crowd_find_walls(context, self->position, ARMS_LENGTH, &walls);
        return walls.count > 0;
    }
    ts_neighbours near = ts_near(context, (ts_query){.radius = ARMS_LENGTH});
    for (int i = 0; i < near.count; i++)
        if (!crowd_is_behind(context, self, &near.at[i]))
            return false;
    return true;
}

/* Finer than the floor's nodes, so that it shows even a creeping queue. */
static double way_to_go(const ts_context *context, const ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (p->goal == GOAL_CIRCLE)
        return self->field[TO_GO] - self->field[HEADWAY] * p->tick_seconds;
    ts_vec middle = crowd_node_centre(floor, crowd_node_at(floor, self->position));
    return distance_to_goal(context, self) - ts_dot(ts_sub(self->position, middle), heading);
}

/* Bodies can wedge in a doorway for good. So one that has long been stalled turns sideways. */
static void keep_patience(ts_context *context, ts_agent *self)
{
    const crowd_params *p = context->params;
    double *field = self->field;
    field[STALLED] += p->tick_seconds;
    if (field[TO_GO] <= field[RECORD] - PROGRESS) {
        field[RECORD] = field[TO_GO];
        field[STALLED] = 0;
    }

    bool squeezes = field[STALLED] > p->patience && may_squeeze(context, self);
    double change = (squeezes ? 1 : -1) * p->tick_seconds / SQUEEZE_TIME;
    field[SQUEEZE] = fmax(0, fmin(field[SQUEEZE] + change, 1));
    if (squeezes && p->walker != CELLULAR)
        self->action = SQUEEZING;
}

static void turn_round(ts_agent *self)
{
    self->field[STREAM] = self->field[STREAM] == 1 ? 0 : 1;
    self->field[RECORD] = NO_RECORD;
}

static ts_vec step(ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    if (p->walker == SOCIAL_FORCE)
        return crowd_social_force_step(context, self, heading);
    return p->walker == CONTRACTILE ? crowd_contractile_step(context, self, heading)
                                    : crowd_cellular_step(context, self, heading);
}

ts_intent crowd_decide(ts_context *context, ts_agent *self)
{
    const crowd_params *p = context->params;
    double distance = distance_to_goal(context, self);
    if (distance == INFINITY) {
        self->action = TRAPPED;
        self->velocity = (ts_vec){0, 0, 0};
        return (ts_intent){0};
    }
    if (distance == 0 && p->goal == GOAL_EXIT) {
        /* It stays for one tick, in which it is counted. */
        if (self->action == ARRIVING)
            ts_remove(context);
        self->action = ARRIVING;
        return (ts_intent){0};
    }
    bool at_end = p->goal == GOAL_CROSS && distance == 0;
    if (at_end || (p->goal == GOAL_CROSS && self->field[STALLED] > TURN_BACK_AFTER * p->patience))
        turn_round(self);

    ts_vec heading = crowd_heading(context, self);
    if (context->tick % p->survey_ticks == 0)
        crowd_survey(context, self, heading);
    if (self->action == ARRIVING)
        self->action = WALKING;
    self->field[TOP_SPEED] = crowd_top_speed(p, self);
    ts_vec move = step(context, self, heading);
    self->field[HEADWAY] = ts_dot(self->velocity, heading);
    self->field[TO_GO] = way_to_go(context, self, heading);
    keep_patience(context, self);
    if (at_end)
        self->action = ARRIVING;
    return (ts_intent){.move = move};
}

/* The way that the walker would take alone. */
static void draw_route(ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    const float *distance = crowd_route(context, self);
    ts_vec at = self->position;
    for (int point = 0; point < MOST_PATH_POINTS; point++) {
        ts_vec downhill = crowd_downhill(floor, distance, crowd_node_at(floor, at));
        ts_vec next = ts_add_scaled(at, downhill, floor->size);
        if (ts_length(downhill) == 0 || !ts_line_clear(context, at, next))
            return;
        at = next;
        ts_draw(context, (ts_figure){.shape = TS_PATH, .at = at});
    }
}

void crowd_explain(ts_context *context, ts_agent *self)
{
    ts_draw_query(context, (ts_query){.radius = SIGHT}, "sight");
    draw_route(context, self);
    ts_draw(context, (ts_figure){TS_ARROW, crowd_heading(context, self), 0, "wants to go"});
}
