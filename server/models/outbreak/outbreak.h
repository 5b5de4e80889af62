/*
 * Zombies hunt humans, after the Swarmer report. See docs/models/outbreak.md.
 *
 * Start with zombie.c and human.c, which hold each species' priorities. claims.c says what a bite
 * or a meal does, and model.c has the parameters.
 */
#ifndef TS_MODELS_OUTBREAK_H
#define TS_MODELS_OUTBREAK_H

#include <tileswarm/model.h>

/* A person is a human, a corpse, a zombie and at last remains, under one id. */
enum {
    HUMAN,
    ZOMBIE,
    FOOD,
    WEAPON,
    CORPSE,
    REMAINS,
    SPROUT,
    KIND_COUNT
};

enum {
    ENERGY,
    FULLNESS,
    ODDS,
    ROUNDS,
    FAMILY,
    TEMPERAMENT,
    NOISE,
    COUNTDOWN,
    KNOWN_FOOD, /* places: where food was last seen, */
    WAYPOINT,   /* the next point on the way there or to a relative, */
    GOAL,       /* and where a human flees to or a zombie expects its prey */
    FIELD_COUNT,
};

enum {
    WAITING,
    /* Zombies */
    BITING,
    FEEDING,
    SEPARATING,
    CHASING,
    SCAVENGING,
    HUNTING,
    STUCK,
    FLOCKING,
    FOLLOWING_SOUND,
    WANDERING,
    /* Humans */
    SHOOTING,
    STRIKING,
    CHARGING,
    AVOIDING,
    FLEEING,
    ESCAPING,
    EATING,
    FOLLOWING_PATH,
    APPROACHING_FOOD,
    ARMING,
    APPROACHING_WEAPON,
    KEEPING_WITH_FAMILY,
    REJOINING,
    GROUPING,
    SEARCHING,
    /* Done to an agent. Each lasts one tick, so counting them counts the events. */
    BITTEN,
    DESTROYED,
    /* Whatever lies still */
    RISING,
    ROTTING,
    GROWING,
    ACTION_COUNT,
};

/* Claims */
enum {
    BITE = 1,
    FEED,
    BLOW,
    TAKE_FOOD,
    TAKE_WEAPON
};

enum {
    UNATTACHED,
    CAUTIOUS,
    FORAGING,
    FIGHTING,
    TEMPERAMENT_COUNT
};

enum {
    FULL = 100, /* of energy and fullness */
};

/* model.c describes each of these. */
typedef struct outbreak_params {
    int humans, zombies, food, weapons;
    bool combat, stop_at_victory;
    bool from_one_place;
    double start_x, start_y;

    double zombie_sight, reach, bite_chance, zombie_speed, zombie_spent_speed, zombie_drain;
    double chase_gain, zombie_separation, zombie_cohesion, zombie_alignment, movement_attraction;
    int persistence;

    double human_sight, personal_space, pickup_reach, human_speed, starving_speed, tired_speed;
    double hunger_rate, hungry_at, tired_at, longest_trip;
    double seek_gain, human_separation, human_cohesion, human_alignment;
    bool routing;
    double foresight;
    int family_size;
    double family_cohesion;

    double flock_range, stroll, restlessness;
    double melee_range, human_strength, strike_chance, gun_range, accuracy;
    int rounds, reload;
    double sound_attraction, footstep_range, gunshot_range;
    int rise_delay, regrowth;
    double meal, horde_gap;
    int horde_size;

    /* Derived */
    bool weapons_in_use;
    double earshot; /* how far the loudest sound carries; 0 without sound */
} outbreak_params;

/* One agent's decision in the making. */
typedef struct outbreak_turn {
    ts_context *context;
    const outbreak_params *p;
    ts_agent *self;
    double top_speed;
    bool aiming; /* for `explain`: the action has a target, at the offset `aim` */
    ts_vec aim;
} outbreak_turn;

#define WALKERS (TS_KIND(HUMAN) | TS_KIND(ZOMBIE))

/* agents.c */
extern const ts_kind outbreak_kinds[KIND_COUNT];
extern const ts_field outbreak_fields[FIELD_COUNT];
extern const char *const outbreak_actions[ACTION_COUNT];
void outbreak_become(const outbreak_params *p, ts_agent *self, int kind, int action);

/* act.c */
void outbreak_init(ts_context *context, ts_agent *self);
ts_intent outbreak_act(outbreak_turn *t);
ts_intent outbreak_decide(ts_context *context, ts_agent *self);
void outbreak_hit_wall(ts_context *context, ts_agent *self, ts_vec normal);

/* zombie.c, human.c */
ts_intent outbreak_zombie_act(outbreak_turn *t);
ts_intent outbreak_human_act(outbreak_turn *t);

/* claims.c */
double outbreak_rule(ts_context *context, ts_agent *target, ts_claim claim);
void outbreak_settle(ts_context *context, ts_agent *self, int type, double result);

/* explain.c */
enum {
    LAYER_COUNT = 4
};
extern const ts_layer outbreak_layers[LAYER_COUNT];
void outbreak_explain(ts_context *context, ts_agent *self);

#endif
