/* What every walker does in a tick, whatever its rule. */
#include "models/crowd/floor/walls.h"
#include "models/crowd/measures/counts.h"
#include "models/crowd/measures/metrics.h"
#include "models/crowd/measures/storeys.h"
#include "models/crowd/people/turns.h"
#include "models/crowd/people/waypoints.h"
#include "models/crowd/routes/route.h"
#include "models/crowd/walkers/climbing.h"
#include "models/crowd/walkers/codes.h"
#include "models/crowd/walkers/rules.h"

#define PROGRESS 0.1     /* a walker that gains this much is not stalled */
#define SQUEEZE_TIME 2.0 /* to turn fully sideways, or back */
#define ARMS_LENGTH 1.0
#define TURN_BACK_AFTER 5   /* times its patience, a crossing walker gives up */
#define STUCK_AFTER 60.0    /* s beyond its patience, */
#define MOST_PATIENCE 240.0 /* of which no more than this counts */

enum {
    MOST_PATH_POINTS = 800
};

/* A walker's place on its route. */
typedef struct bearings {
    const float *distance;
    size_t node;
} bearings;

static bearings bearings_of(const ts_context *context, const ts_agent *self)
{
    const float *distance = crowd_route(context, self);
    crowd_fetch_ways(context, self, distance);
    return (bearings){distance, crowd_foothold(context, distance, self->position)};
}

/* Few need to squeeze to undo a jam, and the rest keep to the published rule: on the way out, the
 * head of a queue; where streams meet and there is no head, those beside a wall. */
static bool may_squeeze(ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (p->goal != GOAL_EXIT) {
        crowd_walls walls;
        crowd_find_walls(context, self->position, ARMS_LENGTH, &walls);
        return walls.count > 0;
    }
    ts_neighbours near = ts_near(context, (ts_query){.radius = ARMS_LENGTH});
    for (int i = 0; i < near.count; i++)
        if (!(floor->coarse ? crowd_is_behind : crowd_must_yield)(context, self, &near.at[i]))
            return false;
    return true;
}

/* Finer than the floor's nodes, so that it shows even a creeping queue. */
static double way_to_go(const ts_context *context, const ts_agent *self, bearings here,
                        ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (p->goal == GOAL_CIRCLE)
        return self->field[TO_GO] - self->field[HEADWAY] * p->tick_seconds;
    ts_vec slope = heading;
    if (!floor->coarse)
        slope = ts_scale(crowd_fall(floor, here.distance, here.node), 1 / floor->size);
    ts_vec middle = crowd_node_centre(floor, here.node);
    return here.distance[here.node] - ts_dot(ts_sub(self->position, middle), slope);
}

/* Whether it has got clearly nearer than ever before. Routes change with the queues, so on the way
 * out the record is a place, which is compared by the route as it is now. */
static bool gains_ground(const ts_context *context, ts_agent *self, bearings here)
{
    const crowd_floor *floor = context->prepared;
    double *field = self->field;
    if (crowd_tracks_exits(context)) {
        size_t best = (size_t)crowd_clamp(field[MILESTONE], 0, (double)crowd_node_count(floor) - 1);
        if (here.distance[here.node] > here.distance[best] - PROGRESS)
            return false;
        field[MILESTONE] = (double)here.node;
        return true;
    }
    if (field[TO_GO] > field[RECORD] - PROGRESS)
        return false;
    field[RECORD] = field[TO_GO];
    return true;
}

/* Bodies can wedge in a doorway for good. So one that has long been stalled turns sideways. */
static void keep_patience(ts_context *context, ts_agent *self, bearings here)
{
    const crowd_params *p = context->params;
    double *field = self->field;
    bool shut_in = crowd_is_shut_in(context, self);
    field[STALLED] =
        gains_ground(context, self, here) || shut_in ? 0 : field[STALLED] + p->tick_seconds;

    bool squeezes = field[STALLED] > p->patience && may_squeeze(context, self);
    double change = (squeezes ? 1 : -1) * p->tick_seconds / SQUEEZE_TIME;
    field[SQUEEZE] = crowd_clamp(field[SQUEEZE] + change, 0, 1);
    if (squeezes && p->walker != CELLULAR)
        self->action = SQUEEZING;
    if (crowd_tracks_exits(context) &&
        field[STALLED] > STUCK_AFTER + crowd_clamp(p->patience, 0, MOST_PATIENCE))
        self->action = STUCK;
}

static void turn_round(ts_agent *self)
{
    self->field[STREAM] = self->field[STREAM] == 1 ? 0 : 1;
    self->field[RECORD] = NO_RECORD;
}

static ts_vec step(ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_rule *rule = &crowd_rules[p->walker];
    if (!p->unstick || !rule->wedges || self->field[SQUEEZE] < 0.5)
        return rule->step(context, self, heading);
    self->field[RADIUS] = p->walker == CONTRACTILE ? p->body.min_radius : SLIM_RADIUS;
    return crowd_time_gap_step(context, self, heading);
}

/* Nobody is pushed so deep into a crack that it would lose its way. */
static bool leads_astray(const ts_context *context, const ts_agent *self, bearings here,
                         ts_vec move)
{
    const crowd_floor *floor = context->prepared;
    if (floor->coarse ||
        crowd_clearance(floor, self->position) > context->layout->max_move + floor->size)
        return false;
    ts_vec to = ts_add(self->position, move);
    return ts_line_clear(context, to, to) &&
           here.distance[crowd_foothold(context, here.distance, to)] == INFINITY;
}

static ts_vec step_by_code(ts_context *context, ts_agent *self, size_t node, ts_vec heading)
{
    const crowd_params *p = context->params;
    double most = crowd_code_pace(context, self, node, heading);
    self->field[TOP_SPEED] = fmin(self->field[TOP_SPEED], crowd_code_speed(context, node));
    ts_vec move = step(context, self, heading);
    self->velocity = ts_limit(self->velocity, most);
    return ts_limit(move, most * p->tick_seconds);
}

static ts_intent stand(ts_agent *self, int action)
{
    self->action = action;
    self->velocity = (ts_vec){0, 0, 0};
    return (ts_intent){0};
}

/* Its STALLED is now the time that it has waited there. */
static ts_intent hold(const ts_context *context, ts_agent *self, double to_go)
{
    const crowd_params *p = context->params;
    self->field[STALLED] = self->action == HELD ? self->field[STALLED] + p->tick_seconds : 0;
    self->field[HEADWAY] = 0;
    self->field[TO_GO] = to_go;
    crowd_note_lines(context, self, (ts_vec){0, 0, 0});
    return stand(self, HELD);
}

/* In a zone that stands for stairs, its own speed on stairs takes the place of the zone's factor.
 */
static double speed_on(const ts_context *context, const ts_agent *self, size_t node)
{
    const crowd_floor *floor = context->prepared;
    double level = crowd_top_speed(context->params, self);
    int ground = floor->ground ? floor->ground[node] : LEVEL;
    double own = ground == LEVEL ? 0 : crowd_own_stair_speed(self, ground == STAIRS_UP);
    return own > 0 ? fmin(own, level) : level * (floor->pace ? floor->pace[node] : 1);
}

static ts_intent walk(ts_context *context, ts_agent *self, bearings here)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    ts_vec heading = crowd_heading(context, self);
    if (context->tick % p->survey_ticks == 0)
        crowd_survey(context, self, heading);
    if (crowd_must_wait(context, self, heading))
        return hold(context, self, way_to_go(context, self, here, heading));
    if (self->action == ARRIVING)
        self->action = WALKING;
    if (self->action == HELD)
        self->field[STALLED] = 0;
    self->field[TOP_SPEED] = speed_on(context, self, here.node);
    if (crowd_flight_at(floor, here.node))
        self->field[TOP_SPEED] = crowd_stair_speed(context, self, here.node, heading);
    crowd_play_patience(context, self);
    ts_vec move = p->code == NO_CODE ? step(context, self, heading)
                                     : step_by_code(context, self, here.node, heading);
    if (crowd_is_barred(context, self, move) || leads_astray(context, self, here, move))
        move = self->velocity = (ts_vec){0, 0, 0};
    self->field[HEADWAY] = ts_dot(self->velocity, heading);
    self->field[TO_GO] = way_to_go(context, self, here, heading);
    keep_patience(context, self, here);
    crowd_note_lines(context, self, move);
    return (ts_intent){.move = move};
}

/* Its ways have closed for good. */
static void give_up(const ts_context *context, ts_agent *self)
{
    self->field[STREAM] = NO_STREAM;
    self->field[HEADWAY] = self->field[CROWDING] = self->field[TURN] = 0;
    crowd_note_lines(context, self, (ts_vec){0, 0, 0});
}

/* While it waits at a waypoint, the others take it for one who stands. */
static ts_intent linger(ts_context *context, ts_agent *self, int zone, bearings here)
{
    ts_vec heading = crowd_way_to_spot(context, self, zone);
    ts_vec move = {0, 0, 0};
    self->field[STREAM] = NO_STREAM;
    self->field[TURN] = self->field[TO_GO] = self->field[SQUEEZE] = 0;
    if (ts_length(heading) > 0)
        move = step(context, self, heading);
    if (ts_length(heading) == 0 || crowd_is_barred(context, self, move) ||
        leads_astray(context, self, here, move))
        move = self->velocity = (ts_vec){0, 0, 0};
    self->field[HEADWAY] = ts_dot(self->velocity, heading);
    self->action = VISITING;
    crowd_note_lines(context, self, move);
    return (ts_intent){.move = move};
}

/* It stays for one tick, in which it is counted. */
static ts_intent leave(ts_context *context, ts_agent *self)
{
    if (self->action != ARRIVING && !crowd_may_leave(context, self))
        return hold(context, self, 0);
    if (self->action == ARRIVING)
        ts_remove(context);
    self->action = ARRIVING;
    crowd_note_lines(context, self, (ts_vec){0, 0, 0});
    return (ts_intent){0};
}

ts_intent crowd_decide(ts_context *context, ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (floor->stairs)
        crowd_note_sheet(context, self);
    if (floor->has_openings && self->action == ARRIVING)
        return leave(context, self); /* it has been counted, even if its exit has just closed */
    bearings here = bearings_of(context, self);
    double distance = here.distance[here.node];
    if (distance == INFINITY) {
        if (floor->has_openings)
            give_up(context, self);
        return stand(self, TRAPPED);
    }
    if (self->action != VISITING && crowd_seconds(context) < self->field[START_TIME])
        return stand(self, REACTING);
    int zone =
        p->goal == GOAL_EXIT ? floor->routes.to[crowd_route_number(context, self)].waypoint : -1;
    if (zone >= 0 && (distance == 0 || self->action == VISITING)) {
        if (crowd_stay_at_waypoint(context, self, zone))
            return linger(context, self, zone, here);
        crowd_note_lines(context, self, (ts_vec){0, 0, 0});
        return (ts_intent){0};
    }
    if (crowd_tracks_exits(context))
        self->field[STREAM] = crowd_exit_ahead(context, self, here.node);
    if (distance == 0 && p->goal == GOAL_EXIT)
        return leave(context, self);
    bool at_end = p->goal == GOAL_CROSS && distance == 0;
    if (at_end || (p->goal == GOAL_CROSS && self->field[STALLED] > TURN_BACK_AFTER * p->patience)) {
        turn_round(self);
        here = bearings_of(context, self);
    }
    ts_intent intent = walk(context, self, here);
    if (at_end)
        self->action = ARRIVING;
    return intent;
}

/* The way that the walker means to take. */
static void draw_route(ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    const float *distance = crowd_route(context, self);
    ts_vec at = self->position;
    for (int point = 0; point < MOST_PATH_POINTS; point++) {
        ts_vec downhill =
            ts_unit(crowd_fall(floor, distance, crowd_foothold(context, distance, at)));
        ts_vec next = ts_add_scaled(at, downhill, floor->size);
        if (!(ts_length(downhill) > 0) || !ts_line_clear(context, at, next))
            return;
        if (crowd_on_apron(floor, crowd_node_at(floor, next)))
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
