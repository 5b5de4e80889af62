/*
 * Pedestrians on a map. Lengths are in metres and times in seconds.
 *
 * A step has two levels. The floor, built once, tells a walker which way to go (route.c). Then one
 * of three rules takes it that way among the others: social force, contractile or cellular.
 */
#ifndef TS_MODELS_CROWD_H
#define TS_MODELS_CROWD_H

#include "models/common/contractile.h"

#include <tileswarm/model.h>

#define WALKER_MARK 'H'
#define EXIT_MARK 'E'

#define SIGHT 2.0          /* the widest query */
#define NO_RECORD 1e15     /* longer than any route */
#define CELLULAR_PITCH 0.5 /* the side of a cellular walker's square */

enum {
    WALKER
};
enum {
    RADIUS,
    STREAM,
    TO_GO,
    TOP_SPEED,
    HEADWAY,
    CROWDING,
    STALLED,
    SQUEEZE,
    RECORD,
    IN_FILE,
    LANE,
    SPEED_TRAIT,
    BUILD,
    STEP_TIME,
    STEPPED_FROM,
    FIELD_COUNT
};
enum {
    WALKING,
    JOSTLING,
    WAITING,
    SQUEEZING,
    ARRIVING,
    TRAPPED,
    ACTION_COUNT
};

/* The choices of the parameters `walker` and `goal`. */
enum {
    SOCIAL_FORCE,
    CONTRACTILE,
    CELLULAR
};
enum {
    GOAL_EXIT,
    GOAL_CROSS,
    GOAL_CIRCLE
};

typedef struct crowd_params {
    int agents, walker, goal, average_from;
    double speed, speed_spread, noise, patience, opposing, start_distance, time_step;

    /* Social force: A, B, k, kappa, m and tau of the paper, and the range of the radii. */
    double repulsion, repulsion_range, stiffness, friction, mass, relaxation_time;
    double body_radius, body_spread;

    ts_contractile body;
    double cell_repulsion;

    /* Derived. */
    double free_speed, tick_seconds; /* `speed` and `time_step`, or the rule's own */
    double speed_limit;              /* however hard one is pushed */
    uint64_t survey_ticks;
} crowd_params;

/* A quarter turn. */
static inline ts_vec crowd_across(ts_vec v)
{
    return (ts_vec){-v.y, v.x, 0};
}

static inline double crowd_top_speed(const crowd_params *p, const ts_agent *self)
{
    return p->free_speed * (1 + p->speed_spread * self->field[SPEED_TRAIT]);
}

/* One who squeezes through takes no notice of those with farther to go, who must give way. */
static inline bool crowd_is_behind(const ts_context *context, const ts_agent *self,
                                   const ts_neighbour *other)
{
    double to_go = ts_field_of(context, other, TO_GO);
    return to_go > self->field[TO_GO] || (to_go == self->field[TO_GO] && other->id > self->id);
}

/* Without a little chance, two walkers who meet head-on would never pass. */
static inline ts_vec crowd_swerve(ts_context *context, ts_vec heading)
{
    const crowd_params *p = context->params;
    return ts_rotate(heading, p->noise * (ts_random(context) - 0.5));
}

/* prepare.c */
void *crowd_prepare(ts_context *context, ts_error *error);

/* start.c */
bool crowd_populate(ts_context *context, ts_error *error);
void crowd_init(ts_context *context, ts_agent *self);

/* walk.c */
ts_intent crowd_decide(ts_context *context, ts_agent *self);
void crowd_explain(ts_context *context, ts_agent *self);

/* The three rules. Each sets the velocity and the action of a walker who wants to go along the unit
 * vector `heading`, and returns its move. */
ts_vec crowd_social_force_step(ts_context *context, ts_agent *self, ts_vec heading);
ts_vec crowd_contractile_step(ts_context *context, ts_agent *self, ts_vec heading);
ts_vec crowd_cellular_step(ts_context *context, ts_agent *self, ts_vec heading);

#endif
