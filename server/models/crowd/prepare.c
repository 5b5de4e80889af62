/* The model's `prepare`: lays the floor, marks the goal on it, and finds the ways there. */
#include "goals.h"
#include "march.h"

#include <stdlib.h>

static bool find_routes(crowd_floor *floor, ts_error *error)
{
    if (!crowd_march(floor, floor->distance[0]) ||
        (floor->distance[1] && !crowd_march(floor, floor->distance[1])))
        return ts_fail(error, TS_FAILED, "out of memory");
    size_t reached = 0;
    for (size_t node = 0; node < crowd_node_count(floor); node++)
        reached += floor->distance[0][node] < INFINITY;
    floor->area = (double)reached * floor->size * floor->size;
    return true;
}

void *crowd_prepare(ts_context *context, ts_error *error)
{
    crowd_floor *floor = crowd_floor_create(context, error);
    if (!floor)
        return NULL;
    if (crowd_mark_goal(context, floor, error) && find_routes(floor, error))
        return floor;
    free(floor);
    return NULL;
}
