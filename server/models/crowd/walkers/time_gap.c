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
 *
 * Two habits are for crowds on their way out. With `closing_up`, it keeps a shorter gap where the
 * ways merge, since someone would step into a longer one. With `makes_room`, it keeps right of
 * those who come the other way, and while they are about it does not press on into a crush.
 */
#include "models/crowd/floor/floor.h"
#include "models/crowd/floor/ground.h"
#include "models/crowd/floor/walls.h"
#include "models/crowd/measures/density.h"
#include "models/crowd/routes/route.h"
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

/* Closing up. */
#define FULL_MERGING 0.033  /* 1/m: the convergence of the ways at which it closes up fully, */
#define CLOSING_UP_TIME 4.0 /* s: over this time, and eases off as slowly */
#define WALL_SIDE 0.42      /* this near to a wall, nobody can step in from that side */
#define TWO_FILES 1.3       /* in a passage no wider, people keep to their files, */
#define FILES_DISSOLVE 1.0  /* and in one that is this much wider they have none */
#define FILING_STEP 0.25    /* they form them from four such steps before it */

/* Making room. What follows CRUSH_RANGE is for a full crush. */
#define BRISK 0.2      /* m/s: one who comes at it this fast makes it wary, */
#define WARY_TIME 10.0 /* s: for this long, */
#define HEARSAY 0.93   /* and those behind it by this share */
#define CRUSH_FROM 3.0 /* 1/m² */
#define CRUSH_RANGE 1.5
#define ELBOWS 0.12      /* that it holds others off by */
#define HOLDING_BACK 0.3 /* that it adds to the standing gap */
#define YIELDING 0.9 /* the share of its speed that it gives up for one who should wait for it */
#define LESS_EDGING 0.3
#define OWN_SIDE 0.6   /* it bears right of one who comes at it, unless that far to its left */
#define ABREAST 0.4    /* it does not step aside into one who is this near, */
#define ASIDE_TIME 0.5 /* s */
#define NUDGE 0.02     /* m/s: but for this */

typedef struct outlook {
    ts_vec ahead, right;
    double wall_gap;
    double eager, crush; /* from 0 to 1: how far it closes up, and how crushed it is */
    bool makes_room, meets_anyone;
    double company; /* those ahead, weighted by nearness */
    double speed;   /* the most that the others allow */
    double swerve;  /* to the right, as a share of the speed */
    double room[2]; /* the most speed to its left and to its right */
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
static double speed_behind(const crowd_params *p, const outlook *view, double distance,
                           double aside, double width, double time_gap)
{
    double overlap = 1 - aside * aside / (width * width);
    if (overlap <= 0)
        return INFINITY;
    double walking = (distance / overlap - p->standing_gap - HOLDING_BACK * view->crush) / time_gap;
    double closing = crowd_clamp((distance - BODY_WIDTH - ELBOWS * view->crush) / CLOSING_TIME, 0,
                                 CLOSING_SPEED);
    return walking > closing ? walking : closing;
}

/* Where another is, as if both were of the usual size. */
static ts_neighbour sized(const ts_context *context, const ts_agent *self, ts_neighbour other)
{
    double extra = self->field[RADIUS] + ts_field_of(context, &other, RADIUS) - USUAL_SIZE;
    double distance = fmax(other.distance - extra, other.distance / 10);
    other.offset = ts_scale(other.offset, distance / other.distance);
    other.distance = distance;
    return other;
}

/* These two give the speed that the other allows. */
static double meet(const ts_context *context, const ts_neighbour *other, outlook *view)
{
    const crowd_params *p = context->params;
    double along = ts_dot(other->offset, view->ahead);
    double aside = ts_dot(other->offset, view->right);
    if (view->makes_room && ts_field_of(context, other, STREAM) != NO_STREAM &&
        aside < PASSING_WIDTH && aside > -OWN_SIDE)
        view->swerve += p->dodge * crowd_clamp(1 - other->distance / SIGHT, 0, 1);
    view->meets_anyone = true;
    double in_the_way = 1 - fabs(aside) / PASSING_WIDTH;
    if (in_the_way > 0)
        view->swerve += copysign(p->dodge * in_the_way * (1 - along / SIGHT), KEEP_RIGHT - aside);
    return speed_behind(p, view, other->distance, aside, BODY_WIDTH, p->time_gap);
}

static double accompany(const crowd_params *p, const ts_agent *self, const ts_neighbour *other,
                        relation who, outlook *view)
{
    double distance = other->distance;
    double aside = ts_dot(other->offset, view->right);
    double closeness = 1 - distance / PERSONAL_SPACE;
    if (closeness > 0)
        view->swerve -= p->sidestep * closeness * aside / distance;
    if (who != FOLLOWER)
        return speed_behind(p, view, distance, crowd_clamp(fabs(aside) - IN_LINE, 0, INFINITY),
                            p->lane_width - IN_LINE,
                            p->time_gap * (1 - p->closing_up * view->eager));
    if (view->crush == 0)
        return INFINITY;
    return fmax(speed_behind(p, view, distance, aside, BODY_WIDTH, p->time_gap),
                self->field[TOP_SPEED] * (1 - YIELDING * view->crush));
}

static void heed(const ts_context *context, const ts_agent *self, const ts_neighbour *other,
                 outlook *view)
{
    const crowd_params *p = context->params;
    double distance = other->distance;
    double along = ts_dot(other->offset, view->ahead);
    double body = BODY_WIDTH + ELBOWS * view->crush;
    if (along <= 0 && distance >= body)
        return;
    relation who = relation_to(context, self, other, view->ahead);
    if (distance < body) {
        /* Walkers are solid, so no two are at one point. */
        double give = who == FOLLOWER ? GIVE / 2 : GIVE;
        give *= (1 - self->field[SQUEEZE]) * (body - distance) / distance;
        view->shove = ts_add_scaled(view->shove, other->offset, -give);
    }
    if (along <= 0)
        return;

    view->company += distance < COMPANY_RANGE ? 1 - distance / COMPANY_RANGE : 0;
    double speed =
        who == ONCOMING ? meet(context, other, view) : accompany(p, self, other, who, view);
    double edging = EDGING * (1 - LESS_EDGING * view->crush);
    double least = who >= STRANGER ? edging * self->field[TOP_SPEED] : 0;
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

/* How far the floor goes on in one direction, up to `most`. Closed nodes ring the floor, and no
 * stride passes one. */
static double floor_towards(const crowd_floor *floor, ts_vec from, ts_vec way, double most)
{
    double gone = 0;
    while (gone < most) {
        int gap = floor->gap[crowd_node_at(floor, ts_add_scaled(from, way, gone))];
        if (gap == 0)
            return fmax(gone - floor->size / 2, 0);
        gone += (gap > 1 ? gap - 1 : 0.99) * floor->size;
    }
    return most;
}

/* From 0 where it is in, or just before, a passage that is taken in files, to 1 in a wide one. */
static double freedom_ahead(const crowd_floor *floor, ts_vec at, ts_vec heading)
{
    const int steps = 4;
    double width = TWO_FILES + FILES_DISSOLVE;
    double ahead = floor_towards(floor, at, heading, steps * FILING_STEP);
    ts_vec right = crowd_across(heading);
    for (int step = 0; step * FILING_STEP <= ahead; step++) {
        ts_vec middle = ts_add_scaled(at, heading, step * FILING_STEP);
        if (floor->gap[crowd_node_at(floor, middle)] == 0)
            break;
        double one_side = floor_towards(floor, middle, right, width);
        width = one_side + floor_towards(floor, middle, ts_scale(right, -1), width - one_side);
    }
    return crowd_clamp((width - TWO_FILES) / FILES_DISSOLVE, 0, 1);
}

/* Its EAGER follows the merging of the ways with a lag, so it lasts through a short gate and not
 * along a corridor. */
static double eagerness(const ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (p->closing_up == 0 || p->walker != TIME_GAP || p->goal != GOAL_EXIT)
        return 0;
    double *eager = &self->field[EAGER];
    if (context->tick % p->survey_ticks == 0) {
        double merging =
            crowd_clamp(crowd_convergence(context, self, heading) / FULL_MERGING, 0, 1);
        *eager += (merging - *eager) * (double)p->survey_ticks * p->tick_seconds / CLOSING_UP_TIME;
        if (*eager > 0)
            *eager = fmin(*eager, freedom_ahead(floor, self->position, heading));
    }
    if (*eager <= 0 || crowd_clearance(floor, self->position) > FAR_FROM_WALLS + floor->size / 2)
        return crowd_clamp(*eager, 0, 1);
    ts_vec away;
    double beyond = crowd_wall_distance(floor, self->position, &away) - WALL_SIDE;
    return crowd_clamp(*eager, 0, 1) * crowd_clamp(beyond / (FAR_FROM_WALLS - WALL_SIDE), 0, 1);
}

/* Its WARY is 1 as it meets someone, and passes back along its queue. In a standstill that fades,
 * and people press on again, so two streams never block each other for good. */
static double wariness(const ts_context *context, ts_agent *self, ts_neighbours near, ts_vec ahead)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (!p->makes_room || p->walker != TIME_GAP || p->goal != GOAL_EXIT || floor->route_count == 1)
        return 0;
    double wary = fmax(self->field[WARY] - p->tick_seconds / WARY_TIME, 0);
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++) {
        if (ts_dot(other->offset, ahead) <= 0)
            continue;
        double stream = ts_field_of(context, other, STREAM);
        if (stream == self->field[STREAM])
            wary = fmax(wary, HEARSAY * ts_field_of(context, other, WARY));
        else if (stream != NO_STREAM && ts_dot(other->velocity, ahead) < -BRISK)
            wary = 1;
    }
    self->field[WARY] = wary;
    return fmin(2 * wary, 1);
}

/* The speed at which it may step to its left (0) or its right (1). */
static double room_aside(ts_neighbours near, const outlook *view, int side)
{
    double room = INFINITY;
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++)
        if (fabs(ts_dot(other->offset, view->ahead)) < ABREAST &&
            ts_dot(other->offset, view->right) * (side ? 1 : -1) > SLIM_RADIUS)
            room = fmin(room, fmax(other->distance - ABREAST, 0) / ASIDE_TIME);
    return room + NUDGE;
}

/* Only as far as anyone could matter, which in a queue is not far. */
static outlook look_around(ts_context *context, ts_agent *self, ts_vec heading, double speed)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    bool two_way = p->goal != GOAL_EXIT || floor->route_count > 1 || floor->any_delays;
    double reach = p->standing_gap + speed * (p->time_gap + COMPANY_TIME);
    reach += floor->widest > 0 ? self->field[RADIUS] + floor->widest / 2 - USUAL_SIZE : 0;
    reach = crowd_clamp(reach + (two_way ? ONCOMING_WARNING : 0), PERSONAL_SPACE, SIGHT);
    bool no_walls = crowd_clearance(floor, self->position) > reach;
    ts_neighbours near = ts_near(context, (ts_query){.radius = reach, .through_walls = no_walls});
    outlook view = {.ahead = heading, .right = crowd_across(heading), .speed = speed};
    double turned = narrowness(context, self->position, view.right);
    view.wall_gap = WALL_GAP + (DOOR_GAP - WALL_GAP) * turned;
    if (floor->widest > 0)
        view.wall_gap += (self->field[RADIUS] - USUAL_SIZE / 2) * (1 - turned);
    double gap_factor = crowd_gap_factor(floor, self->position, heading);
    double eager = eagerness(context, self, heading);
    view.eager = gap_factor == 1 ? eager : 0; /* nobody closes up on steps */
    double wary = wariness(context, self, near, heading);
    view.makes_room = wary > 0;
    if (view.makes_room)
        view.crush =
            wary * (1 - self->field[SQUEEZE]) *
            crowd_clamp((crowd_felt_density(floor, self) - CRUSH_FROM) / CRUSH_RANGE, 0, 1);
    view.speed *= gap_factor;
    for (int i = 0; i < near.count; i++) {
        ts_neighbour other = floor->widest > 0 ? sized(context, self, near.at[i]) : near.at[i];
        heed(context, self, &other, &view);
    }
    view.speed /= gap_factor;
    for (int side = 0; side < 2; side++)
        view.room[side] =
            view.makes_room && view.meets_anyone ? room_aside(near, &view, side) : INFINITY;
    double caution = CAUTION * (1 - at_most(p->closing_up / USUAL_CLOSING_UP, 1) * view.eager);
    view.speed = crowd_clamp(view.speed, 0, self->field[TOP_SPEED] / (1 + caution * view.company));
    return view;
}

/* Moves a velocity sideways by as much as keeps it off the nearest wall; in a crush, back too. */
static ts_vec keep_off_walls(const ts_context *context, ts_vec at, ts_vec velocity,
                             const outlook *view)
{
    const crowd_floor *floor = context->prepared;
    if (crowd_clearance(floor, at) >= FAR_FROM_WALLS)
        return velocity;
    ts_vec away;
    double distance = crowd_wall_distance(floor, at, &away);
    double too_fast = (view->wall_gap - distance) / SWERVE_TIME - ts_dot(velocity, away);
    if (too_fast > 0 && view->crush > 0)
        velocity = ts_add_scaled(velocity, view->ahead,
                                 view->crush * too_fast * ts_dot(away, view->ahead));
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
    double wanted = crowd_clamp(swerve * (view.speed + SHUFFLE), -view.room[0], view.room[1]);
    drift += (wanted - drift) * p->tick_seconds / SWERVE_TIME;
    ts_vec velocity = ts_add_scaled(ts_scale(heading, view.speed), view.right, drift);
    velocity = keep_off_walls(context, self->position, ts_add(velocity, view.shove), &view);
    self->velocity = ts_limit(velocity, top);

    if (view.shove.x != 0 || view.shove.y != 0)
        self->action = JOSTLING;
    else
        self->action = view.speed < 0.05 * top ? WAITING : WALKING;
    return crowd_slide(context, self);
}
