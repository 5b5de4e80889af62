/*
 * The human-zombie game of Oriana, Patterson and Parisi, Phys. Rev. E 110, 024611 (2024).
 *
 * Contractile particles in a round arena: zombies run at the nearest human, and humans run from
 * zombies, each other and the wall. A tick has two stages: zombies bite, then everyone moves.
 * Equation numbers are the paper's. Lengths are in metres and times in seconds.
 */
#ifndef TS_MODELS_PURSUIT_H
#define TS_MODELS_PURSUIT_H

#include "models/common/contractile.h"

#include <tileswarm/model.h>

/* An immune human counts as HUMAN until a bite has failed on it. */
enum {
    HUMAN,
    ZOMBIE,
    VICTIM,
    SURVIVOR,
    KIND_COUNT
};
enum {
    RADIUS,
    TICKS_TO_STAND,
    SPEED_TRAIT,
    IMMUNE,
    /* From here on, fields stay 0 in a version 1 scenario, which keeps its hash. */
    FOUND,
    RECOIL_X,
    RECOIL_Y,
    FIELD_COUNT
};
enum {
    WAITING,
    FLEEING,
    CHASING,
    COLLIDING,
    BITING,
    BITTEN,
    ACTION_COUNT
};

/* The choices of the parameters of the same names. */
enum {
    COLLISIONS_MUTUAL,
    COLLISIONS_ONE_SIDED
};
enum {
    REACH_FULL,
    REACH_CONTACT
};
enum {
    REPELS_AS_ZOMBIE,
    REPELS_AS_HUMAN,
    REPELS_NOT
};
enum {
    BETWEEN_EDGES,
    BETWEEN_CENTRES
};
enum {
    PUSHES_HEADING,
    PUSHES_POINT
};
enum {
    WALL_ON_BODY,
    WALL_ON_CENTRE
};
enum {
    SPREAD_BY_RADIUS,
    SPREAD_BY_AREA
};

enum {
    ZOMBIES_LAST,
    ZOMBIES_FIRST
};

enum {
    MOST_HEEDED = 16
};

/* How a human shuns one sort of thing: A, B and N of equations 4 and 5. */
typedef struct repulsion {
    double strength, range;
    int heeded;

    /* Derived. */
    double decay; /* -1 / range */
    ts_kinds kinds;
} repulsion;

typedef struct pursuit_params {
    int humans, zombies;
    double human_speed, zombie_speed;
    double arena_radius, start_margin, time_step, contagion_time, noise;
    ts_contractile body;
    repulsion from_humans, from_zombies, from_wall;

    /* What the paper leaves open. */
    int collisions, bite_reach, victim_repels, pushes_between, pushes_give, wall_acts_on,
        start_spread, zombies_move;
    bool bite_contracts, standing_collide, victim_attracts, touch_grown, wall_contracts,
        start_grown;
    double start_spacing;

    /* What it proposes for later. */
    double kill_chance, immunity, cure_rate, zombie_speed_spread;

    /* Derived. */
    ts_vec centre;
    double contagion_ticks, cure_chance;
    ts_kinds prey;
    bool heeds_everyone; /* a human's nearest of each sort include its nearest of all */
} pursuit_params;

/* start.c */
bool pursuit_check_room(const pursuit_params *p, ts_error *error);
bool pursuit_populate(ts_context *context, ts_error *error);
void pursuit_init(ts_context *context, ts_agent *self);

/* contagion.c */
ts_intent pursuit_bite(ts_context *context, ts_agent *self);
double pursuit_rule(ts_context *context, ts_agent *target, ts_claim claim);
void pursuit_settle(ts_context *context, ts_agent *self, int type, double result);

/* Counts down a bite, or tries a cure. Returns whether that takes up the agent's turn. */
bool pursuit_sits_out(ts_context *context, ts_agent *self);

/* recoil.c */

/* Whether either of the two has just found that it touches the other. */
bool pursuit_collided(const ts_context *context, const ts_agent *self, const ts_neighbour *other);

/* Contracts and stops the agent, which then owes a step along `away`. */
void pursuit_stop_short(ts_context *context, ts_agent *self, ts_vec away);

/* If it owes a step, sets its velocity for that and returns true. */
bool pursuit_take_step(const ts_context *context, ts_agent *self, double speed);

/* If one of `near` has found it since its last turn, plays its own part and returns true. */
bool pursuit_answer(ts_context *context, ts_agent *self, ts_neighbours near, double speed);

/* motion.c */
ts_intent pursuit_move(ts_context *context, ts_agent *self);
void pursuit_explain(ts_context *context, ts_agent *self);

#endif
