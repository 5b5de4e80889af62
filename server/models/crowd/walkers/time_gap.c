/*
 * The time-gap walker: ours, in the family of the collision-free speed model (Tordeux, Chraibi and
 * Seyfried, 2016) and the anticipation velocity model (Xu, Chraibi and Seyfried, 2021).
 *
 * It walks as fast as keeps it `time_gap` behind whoever is in its way, and a little slower in
 * company. It steps aside from those close ahead, and dodges early from those who come the other
 * way. It cannot wedge, because:
 *
 * - of two who go the same way, only the one with farther to go waits for the other;
 * - others and walls move it sideways, but never turn it back.
 */
#include "models/crowd/floor/floor.h"
#include "models/crowd/floor/ground.h"
#include "models/crowd/floor/walls.h"
#include "models/crowd/walkers/climbing.h"
#include "models/crowd/walkers/rules.h"

/* These were fitted with the parameters: see docs/models/crowd-validation.md. */
#define SPEED_UP_TIME 0.35 /* s */
#define PERSONAL_SPACE 0.7 /* within which it steps aside */
#define SHUFFLE 0.3        /* m/s: one who stands steps aside as if it walked at this speed */
#define BODY_WIDTH 0.33
#define WALL_GAP 0.24 /* that its middle keeps in the open, */
#define DOOR_GAP 0.14 /* and in a door, with its shoulders turned */
#define CAUTION 0.16  /* how much company slows it */

#define COMPANY_RANGE 1.8
#define COMPANY_TIME 0.4     /* s: it looks this far beyond its time gap */
#define CLOSING_TIME 2.5     /* s: in which it closes up the last of a gap, */
#define CLOSING_SPEED 0.05   /* m/s: and at most this fast */
#define IN_LINE 0.1          /* one who is no farther to the side is straight ahead */
#define DOOR_WIDTH 0.7       /* at which its shoulders are fully turned */
#define SWERVE_TIME 0.2      /* s */
#define PASSING_WIDTH 0.45   /* that it wants beside one who comes the other way */
#define ONCOMING_WARNING 0.6 /* how much farther it looks if there may be any */
#define KEEP_RIGHT 0.05      /* breaks the tie between two who meet head-on */
#define EDGING 0.4           /* the share of its speed at which it edges past one in its way */
#define GIVE 5.0             /* 1/s: how quickly bodies that touch move apart */

typedef struct outlook {
    ts_vec ahead, right;
    double wall_gap;
    double company; /* those ahead, weighted by nearness */
    double speed;   /* the most that the others allow */
    double swerve;  /* to the right, as a share of the speed */
    ts_vec shove;   /* from bodies that touch */
} outlook;

typedef enum relation {
    LEADER,   /* goes the same way, and first */
    FOLLOWER, /* goes the same way, and must wait */
    STRANGER, /* is bound elsewhere, so that neither has the right of way */
    ONCOMING, /* or standing */
} relation;

static relation relation_to(const ts_context *context, const ts_agent *self,
                            const ts_neighbour *other, ts_vec ahead)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    double stream = ts_field_of(context, other, STREAM);
    if (stream != self->field[STREAM]) {
        if (p->goal != GOAL_EXIT || stream == NO_STREAM)
            return ONCOMING;
        if (floor->route_count > 1)
            return ts_dot(other->velocity, ahead) < 0 ? ONCOMING : STRANGER;
    }
    return p->goal != GOAL_CIRCLE && crowd_is_behind(context, self, other) ? FOLLOWER : LEADER;
}

/* The speed that keeps the time gap. One who is off to the side counts as farther away. */
static double speed_behind(const crowd_params *p, double distance, double aside, double width)
{
    double overlap = 1 - aside * aside / (width * width);
    if (overlap <= 0)
        return INFINITY;
    double walking = (distance / overlap - p->standing_gap) / p->time_gap;
    double closing = crowd_clamp((distance - BODY_WIDTH) / CLOSING_TIME, 0, CLOSING_SPEED);
    return walking > closing ? walking : closing;
}

static void heed(const ts_context *context, const ts_agent *self, const ts_neighbour *other,
                 outlook *view)
{
    const crowd_params *p = context->params;
    double distance = other->distance;
    double along = ts_dot(other->offset, view->ahead);
    if (along <= 0 && distance >= BODY_WIDTH)
        return;
    relation who = relation_to(context, self, other, view->ahead);
    if (distance < BODY_WIDTH) {
        /* Walkers are solid, so no two are at one point. */
        double give = who == FOLLOWER ? GIVE / 2 : GIVE;
        give *= (1 - self->field[SQUEEZE]) * (BODY_WIDTH - distance) / distance;
        view->shove = ts_add_scaled(view->shove, other->offset, -give);
    }
    if (along <= 0)
        return;

    view->company += distance < COMPANY_RANGE ? 1 - distance / COMPANY_RANGE : 0;
    double aside = ts_dot(other->offset, view->right);
    double speed = INFINITY;
    if (who == ONCOMING) {
        double in_the_way = 1 - fabs(aside) / PASSING_WIDTH;
        if (in_the_way > 0)
            view->swerve +=
                copysign(p->dodge * in_the_way * (1 - along / SIGHT), KEEP_RIGHT - aside);
        speed = speed_behind(p, distance, aside, BODY_WIDTH);
    } else {
        double closeness = 1 - distance / PERSONAL_SPACE;
        if (closeness > 0)
            view->swerve -= p->sidestep * closeness * aside / distance;
        double off_line = crowd_clamp(fabs(aside) - IN_LINE, 0, INFINITY);
        if (who != FOLLOWER)
            speed = speed_behind(p, distance, off_line, p->lane_width - IN_LINE);
    }
    double least = who >= STRANGER ? EDGING * self->field[TOP_SPEED] : 0;
    if (speed < view->speed)
        view->speed = crowd_clamp(speed, least < view->speed ? least : view->speed, view->speed);
}

/* How far it has turned its shoulders, from 0 in the open to 1 in a narrow door. */
static double narrowness(const ts_context *context, ts_vec at, ts_vec right)
{
    const crowd_floor *floor = context->prepared;
    const ts_layout *layout = context->layout;
    if (crowd_clearance(floor, at) >= FAR_FROM_WALLS)
        return 0;
    double widest = 0;
    for (int side = -1; side <= 1; side++) {
        ts_vec beside = ts_add_scaled(at, right, side * DOOR_WIDTH / 2);
        ts_vec away;
        if (beside.x >= 0 && beside.y >= 0 && beside.x < layout->width && beside.y < layout->height)
            widest = crowd_clamp(crowd_wall_distance(floor, beside, &away), widest, INFINITY);
    }
    return crowd_clamp((FAR_FROM_WALLS - widest) / (FAR_FROM_WALLS - DOOR_WIDTH / 2), 0, 1);
}

/* Only as far as anyone could matter, which in a queue is not far. */
static outlook look_around(ts_context *context, const ts_agent *self, ts_vec heading, double speed)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    bool two_way = p->goal != GOAL_EXIT || floor->route_count > 1 || floor->any_delays;
    double reach = p->standing_gap + speed * (p->time_gap + COMPANY_TIME);
    reach = crowd_clamp(reach + (two_way ? ONCOMING_WARNING : 0), PERSONAL_SPACE, SIGHT);
    bool no_walls = crowd_clearance(floor, self->position) > reach;
    ts_neighbours near = ts_near(context, (ts_query){.radius = reach, .through_walls = no_walls});
    outlook view = {.ahead = heading, .right = crowd_across(heading), .speed = speed};
    double turned = narrowness(context, self->position, view.right);
    view.wall_gap = WALL_GAP + (DOOR_GAP - WALL_GAP) * turned;
    double gap_factor = crowd_gap_factor(floor, self->position, heading);
    view.speed *= gap_factor;
    for (int i = 0; i < near.count; i++)
        heed(context, self, &near.at[i], &view);
    view.speed /= gap_factor;
    view.speed = crowd_clamp(view.speed, 0, self->field[TOP_SPEED] / (1 + CAUTION * view.company));
    return view;
}

/* Moves a velocity sideways by as much as keeps it off the nearest wall. */
static ts_vec keep_off_walls(const ts_context *context, ts_vec at, ts_vec velocity,
                             const outlook *view)
{
    const crowd_floor *floor = context->prepared;
    if (crowd_clearance(floor, at) >= FAR_FROM_WALLS)
        return velocity;
    ts_vec away;
    double distance = crowd_wall_distance(floor, at, &away);
    double too_fast = (view->wall_gap - distance) / SWERVE_TIME - ts_dot(velocity, away);
    return too_fast > 0 ? ts_add_scaled(velocity, view->right, too_fast * ts_dot(away, view->right))
                        : velocity;
}

ts_vec crowd_time_gap_step(ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    double top = self->field[TOP_SPEED];
    double was = crowd_clamp(self->field[HEADWAY], 0, top);
    outlook view =
        look_around(context, self, heading, was + (top - was) * p->tick_seconds / SPEED_UP_TIME);

    double swerve = crowd_clamp(view.swerve, -1, 1) + p->noise * (ts_random(context) - 0.5);
    double drift = ts_dot(self->velocity, view.right);
    drift += (swerve * (view.speed + SHUFFLE) - drift) * p->tick_seconds / SWERVE_TIME;
    ts_vec velocity = ts_add_scaled(ts_scale(heading, view.speed), view.right, drift);
    velocity = keep_off_walls(context, self->position, ts_add(velocity, view.shove), &view);
    self->velocity = ts_limit(velocity, top);

    if (view.shove.x != 0 || view.shove.y != 0)
        self->action = JOSTLING;
    else
        self->action = view.speed < 0.05 * top ? WAITING : WALKING;
    return crowd_slide(context, self);
}
