/*
 * Pedestrians on a map. Lengths are in metres and times in seconds.
 *
 * A step has two levels. The floor tells a walker which way to go (route.c), round the walls and
 * the queues. Then one of the rules in rules.c takes it that way among the others.
 */
#ifndef TS_MODELS_CROWD_H
#define TS_MODELS_CROWD_H

#include "models/common/contractile.h"
#include "models/common/numbers.h"

#include <tileswarm/model.h>

#define WALKER_MARK 'H'
#define EXIT_MARK 'E'

#define SIGHT 2.0             /* the widest query */
#define NO_RECORD 1e15        /* longer than any route */
#define CELLULAR_PITCH 0.5    /* the side of a cellular walker's square */
#define USUAL_SIZE 0.4        /* across the shoulders */
#define USUAL_CLOSING_UP 0.64 /* from which company no longer slows one who closes up */
#define SLIM_RADIUS 0.15      /* of a body that is turned sideways */
#define LEAST_SPEED_SHARE 0.2 /* of the mean, however wide the distribution */
#define MOST_DEVIATIONS 3     /* at which a normal spread of speeds is cut off */
#define ALONE 0.35            /* a walker's CROWDING, which counts the walker too */
#define NO_STREAM (-1)        /* of one who stands: not yet moving, or trapped */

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
    /* From here on, fields stay 0 in a version 1 scenario, which keeps its hash. */
    OWN_SPEED,
    SPEED_OFFSET,
    START_TIME,
    ROUTE,
    MILESTONE,
    LINES,
    IMPATIENT,
    KEEPS_RIGHT,
    MOVE,
    GIVES_WAY,
    /* And from here on, in one of version 2. */
    TURN,
    ORIGIN,
    LEG,
    EAGER,
    WARY,
    OWN_SPEED_DOWN,
    OWN_SPEED_UP,
    SHEET,
    LAST_STOREY,
    FIELD_COUNT
};
enum {
    WALKING,
    JOSTLING,
    WAITING,
    SQUEEZING,
    ARRIVING,
    TRAPPED,
    REACTING,
    STUCK,
    HELD,
    VISITING,
    ACTION_COUNT
};

/* The choices of the parameters `walker`, `routes`, `goal`, `speed_curve`, `method`, `code` and
 * `route_search`. */
enum {
    SOCIAL_FORCE,
    CONTRACTILE,
    CELLULAR,
    TIME_GAP,
    MESOSCOPIC,
    PREDICTIVE,
    GAME,
    RULE_COUNT
};
enum {
    SHORTEST,
    QUICKEST
};
enum {
    GOAL_EXIT,
    GOAL_CROSS,
    GOAL_CIRCLE
};
enum {
    WEIDMANN,
    LINEAR
};
enum {
    FINE,
    COARSE,
    INFERRED
};
enum {
    NO_CODE,
    IMO,
    SFPE
};
enum {
    AS_NEEDED,
    WHOLE_FLOOR
};

typedef struct crowd_params {
    int agents, walker, routes, goal, method, code, route_search, average_from;
    const char *doors, *profiles, *profile;
    double area_each;
    bool unstick, wide_turns, makes_room;
    double speed, speed_spread, speed_sd, delay, delay_spread, delay_sd;
    double speed_down, speed_up;
    double noise, patience, opposing, start_distance, time_step;

    /* Time gap. */
    double time_gap, standing_gap, lane_width, sidestep, dodge, closing_up;

    /* Social force: A, B, k, kappa, m and tau of the paper, and the range of the radii. */
    double repulsion, repulsion_range, stiffness, friction, mass, relaxation_time;
    double body_radius, body_spread, force_step;

    ts_contractile body;
    double cell_repulsion;
    double safe_time, queue_pace;
    int speed_curve;

    /* Derived. */
    double free_speed, tick_seconds; /* `speed` and `time_step`, or the rule's own */
    double speed_limit;              /* however hard one is pushed */
    double pitch;                    /* of a cellular walker's squares */
    uint64_t survey_ticks;
} crowd_params;

/* A quarter turn. */
static inline ts_vec crowd_across(ts_vec v)
{
    return (ts_vec){-v.y, v.x, 0};
}

static inline double crowd_top_speed(const crowd_params *p, const ts_agent *self)
{
    const double *field = self->field;
    if (field[OWN_SPEED] > 0)
        return field[OWN_SPEED];
    double speed = p->free_speed * (1 + p->speed_spread * field[SPEED_TRAIT]);
    return at_least(speed + field[SPEED_OFFSET], LEAST_SPEED_SHARE * speed);
}

/* Along the slope; 0 if it has none of its own. */
static inline double crowd_own_stair_speed(const ts_agent *self, bool up)
{
    return self->field[up ? OWN_SPEED_UP : OWN_SPEED_DOWN];
}

static inline bool crowd_follows_queues(const crowd_params *p)
{
    return p->routes == QUICKEST && p->goal == GOAL_EXIT;
}

/* Whether walkers in a crowd follow the smoothed ways of routes/stream.c. */
static inline bool crowd_follows_streams(const crowd_params *p)
{
    return p->goal == GOAL_EXIT &&
           (p->routes == QUICKEST || (p->wide_turns && p->walker == TIME_GAP));
}

static inline double crowd_seconds(const ts_context *context)
{
    const crowd_params *p = context->params;
    return (double)context->tick * p->tick_seconds;
}

/* The ticks in about so many seconds; at least one. */
static inline uint64_t crowd_ticks_in(const crowd_params *p, double seconds)
{
    return (uint64_t)fmax(1, round(seconds / p->tick_seconds));
}

static inline double crowd_clamp(double value, double least, double most)
{
    if (value > most)
        return most;
    return value > least ? value : least;
}

/* One who squeezes through takes no notice of those with farther to go, who must give way. */
static inline bool crowd_is_behind(const ts_context *context, const ts_agent *self,
                                   const ts_neighbour *other)
{
    double to_go = ts_field_of(context, other, TO_GO);
    return to_go > self->field[TO_GO] || (to_go == self->field[TO_GO] && other->id > self->id);
}

/* The same, but one who stands or is bound elsewhere has no place in the walker's queue. */
static inline bool crowd_must_yield(const ts_context *context, const ts_agent *self,
                                    const ts_neighbour *other)
{
    return ts_field_of(context, other, STREAM) != self->field[STREAM] ||
           crowd_is_behind(context, self, other);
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

/* traits.c */
void crowd_init(ts_context *context, ts_agent *self);

/* walk.c */
ts_intent crowd_decide(ts_context *context, ts_agent *self);
void crowd_explain(ts_context *context, ts_agent *self);

#endif
