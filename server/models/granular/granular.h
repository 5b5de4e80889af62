/*
 * Hard spheres of two masses in a shallow, shaken box, after Rivas and others (2011).
 *
 * The box is seen from above, so the engine's world is its plane and a grain's height is a field.
 * Lengths are in grain diameters, and gravity is 1.
 */
#ifndef TS_MODELS_GRANULAR_H
#define TS_MODELS_GRANULAR_H

#include <tileswarm/model.h>

/* Grains this near, seen from above, count as neighbours. */
#define NEIGHBOURLY 1.5

enum {
    LIGHT,
    HEAVY,
    KIND_COUNT
};

enum {
    HEIGHT,
    RISE,
    SPIN_X,
    SPIN_Y,
    SPIN_Z,
    PARTNER, /* 1 more than the id of the grain that it is about to hit, or 0 */
    FLOOR_HITS,
    LID_HITS,
    NEIGHBOURS,
    UNLIKE,
    FIELD_COUNT
};

typedef struct granular_params {
    int light, heavy, ticks_a_period;
    double mass_ratio, size, height, amplitude, frequency, restitution, friction, start_speed;

    double time_step; /* derived */
} granular_params;

static inline double granular_mass(const granular_params *p, int kind)
{
    return kind == HEAVY ? p->mass_ratio : 1;
}

/* The floor's height and its speed upwards. `prepare` lists them for each tick of a period. */
typedef struct granular_floor {
    double height, rise;
} granular_floor;

ts_intent granular_move(ts_context *context, ts_agent *self);

#endif
