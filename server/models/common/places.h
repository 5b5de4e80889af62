/* A place on the map as one number, so that remembering it takes a single field. A place is an
 * obstacle cell; the centre of the cell an agent stands in is never in a wall. */
#ifndef TS_MODELS_COMMON_PLACES_H
#define TS_MODELS_COMMON_PLACES_H

#include <tileswarm/model.h>

enum {
    TS_NOWHERE = 0, /* so a new agent remembers nothing */
};

/* The place of a position inside the world. */
static inline double ts_place_at(const ts_context *context, ts_vec position)
{
    double cell = context->layout->cell;
    return 1 + (int)(position.x / cell) + (int)(position.y / cell) * TS_MAX_MAP_SIDE;
}

/* A checkpoint may hold any number in a field, so `place` is clamped before it becomes an int. */
static inline ts_vec ts_place_centre(const ts_context *context, double place)
{
    const double most = TS_MAX_MAP_SIDE * TS_MAX_MAP_SIDE;
    int index = place > 1 ? (int)(place - 1 < most ? place - 1 : most) : 0;
    int column = index % TS_MAX_MAP_SIDE;
    int row = index / TS_MAX_MAP_SIDE;
    return ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, context->layout->cell);
}

/* The place to walk straight to in order to follow a route that is not empty: the last one in
 * sight of its first `most` points. */
static inline double ts_next_waypoint(const ts_context *context, ts_vec from, ts_route route,
                                      int most)
{
    int last = (route.count < most ? route.count : most) - 1;
    while (last > 0 && !ts_line_clear(context, from, route.at[last]))
        last--;
    return ts_place_at(context, route.at[last]);
}

#endif
