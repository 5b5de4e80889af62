/* How long the way to the goal is from each node, over ground of any cost. */
#ifndef TS_MODELS_CROWD_ROUTES_TRAVEL_H
#define TS_MODELS_CROWD_ROUTES_TRAVEL_H

#include "models/crowd/floor/floor.h"

/* Ends a search a little beyond some nodes. The rest of the floor takes the usual way, until that
 * meets what was searched. The usual way must reach the same nodes as a whole search would. */
typedef struct crowd_bound {
    const uint32_t *nodes;
    size_t count;
    const float *usual_distance;
    const uint8_t *usual_door; /* NULL if the travel's `door` is */
} crowd_bound;

typedef struct crowd_travel {
    const float *cost;        /* of a metre on each node */
    float *distance;          /* 0 on the goal and INFINITY elsewhere, to be filled in */
    uint8_t *door;            /* set on the goal, to be carried along; or NULL */
    void *work;               /* of crowd_travel_work bytes */
    const crowd_bound *bound; /* or NULL, for the whole floor */
} crowd_travel;

/* It is also enough for crowd_find_stream. */
size_t crowd_travel_work(const crowd_floor *floor);

void crowd_spread(ts_context *context, const crowd_floor *floor, crowd_travel travel);

#endif
