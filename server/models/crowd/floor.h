/*
 * The floor: a grid of square nodes over the map, with the way to the goal from each.
 *
 * For the cellular rule a node is a walker's square. For the others it is a map cell or a part of
 * one. `prepare` builds the floor, and from then on any thread may read it.
 */
#ifndef TS_MODELS_CROWD_FLOOR_H
#define TS_MODELS_CROWD_FLOOR_H

#include "crowd.h"

enum {
    MOST_ROUTES = 2
};

typedef struct crowd_floor {
    int columns,
        rows;        /* with a ring of closed nodes around the map, so all open ones have 8 sides */
    double size;     /* of a node */
    double area;     /* of the nodes from which the goal can be reached */
    bool edge_exits; /* the map marks no exit, so its open edge serves */

    /* To the goal: 0 on it and INFINITY with no way there. Ground close to a wall counts for more
     * than its length. Crossing has a route for each stream; other goals have one. */
    float *distance[MOST_ROUTES];
    uint8_t *gap;  /* king's moves to the nearest closed node, up to 255; 0 in one */
    uint8_t *door; /* which exit the way leads to, numbered in reading order, modulo 256 */
} crowd_floor;

static inline size_t crowd_node_count(const crowd_floor *floor)
{
    return (size_t)floor->columns * (size_t)floor->rows;
}

/* `at` must be in the world. */
static inline size_t crowd_node_at(const crowd_floor *floor, ts_vec at)
{
    return (size_t)(at.y / floor->size + 1) * (size_t)floor->columns +
           (size_t)(at.x / floor->size + 1);
}

static inline ts_vec crowd_node_centre(const crowd_floor *floor, size_t node)
{
    size_t row = node / (size_t)floor->columns;
    size_t column = node % (size_t)floor->columns;
    return (ts_vec){((double)column - 0.5) * floor->size, ((double)row - 0.5) * floor->size, 0};
}

/* No wall is nearer than this. */
static inline double crowd_clearance(const crowd_floor *floor, ts_vec at)
{
    return (floor->gap[crowd_node_at(floor, at)] - 1) * floor->size;
}

/* A floor with the map's walls and exits, and no routes yet. It is one block, for free(). */
crowd_floor *crowd_floor_create(const ts_context *context, ts_error *error);

#endif
