/*
 * The floor of a map with storeys: which nodes are on flights, and how fast people walk there.
 *
 * No route is found over an apron. Each of its nodes takes its values from the node of which it is
 * a copy, so that one field runs through all the sheets.
 */
#ifndef TS_MODELS_CROWD_FLOOR_STAIRS_H
#define TS_MODELS_CROWD_FLOOR_STAIRS_H

#include "models/crowd/floor/floor.h"

#include <tileswarm/storeys.h>

enum {
    FLIGHT_BITS = 0xFFF, /* 1 + the stair's index; 0 on a storey */
    HAS_COPY = 0x1000,
    ON_APRON = 0x2000,
};

typedef struct crowd_copy {
    uint32_t original, copy; /* nodes */
} crowd_copy;

typedef struct crowd_flight {
    ts_vec up;
    double level_share; /* of a step along its slope */
    float climb_cost;   /* of going up, where `cost` is that of going down */
} crowd_flight;

typedef struct crowd_stairs {
    int storey_count, stair_count;
    crowd_flight *flights;
    crowd_copy *copies; /* by original */
    size_t copy_count;
    uint16_t *marks; /* by node */
} crowd_stairs;

/* The bytes, a multiple of 8, that a floor of this shape needs for its `stairs`; 0 for none. */
size_t crowd_stairs_size(const ts_context *context, const crowd_floor *shape);

/* Fills them in, once the ground has its `cost`. */
void crowd_survey_stairs(const ts_context *context, crowd_floor *floor);

static inline bool crowd_on_apron(const crowd_floor *floor, size_t node)
{
    return floor->stairs && (floor->stairs->marks[node] & ON_APRON);
}

/* The flight under a node, or NULL. */
static inline const crowd_flight *crowd_flight_at(const crowd_floor *floor, size_t node)
{
    int flight = floor->stairs ? floor->stairs->marks[node] & FLIGHT_BITS : 0;
    return flight ? &floor->stairs->flights[flight - 1] : NULL;
}

/* The copies of a node, which are nearly always none. */
typedef struct crowd_copies {
    const crowd_copy *first, *end;
} crowd_copies;

crowd_copies crowd_copies_of(const crowd_floor *floor, size_t node);

/* A place on the original of a copy, moved onto the copy. */
static inline ts_vec crowd_onto_copy(const crowd_floor *floor, const crowd_copy *copy, ts_vec at)
{
    return ts_add(
        at, ts_sub(crowd_node_centre(floor, copy->copy), crowd_node_centre(floor, copy->original)));
}

/* Where a place is to the areas of a storey, which see the first steps of its flights. */
ts_vec crowd_seen_from_storey(const crowd_floor *floor, ts_vec at);

/* LEVEL off the flights; on one, STAIRS_UP or STAIRS_DOWN for one who goes that way. */
static inline int crowd_slope_at(const crowd_floor *floor, size_t node, ts_vec heading)
{
    const crowd_flight *flight = crowd_flight_at(floor, node);
    if (!flight)
        return LEVEL;
    return ts_dot(heading, flight->up) > 0 ? STAIRS_UP : STAIRS_DOWN;
}

#endif
