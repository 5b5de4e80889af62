/*
 * Straight lines among walls, for sight and for movement. Coordinates are in cells.
 *
 * A wall is a closed square: a line that only touches its edge or corner is blocked. So nothing
 * passes between two walls that meet diagonally.
 */
#ifndef TS_SPACE_SIGHT_H
#define TS_SPACE_SIGHT_H

#include "space/map.h"

#include <tileswarm/maths.h>

/* Nearer than this to a wall counts as touching it, which outweighs any rounding error. */
#define TS_TOUCH 1e-9

/* The answer is the same from both ends. A line that leaves the map is blocked. */
bool ts_sight_clear(const ts_map *map, double x0, double y0, double x1, double y1);

typedef struct ts_impact {
    double share;  /* of the line that can be travelled, stopping just short of the wall */
    ts_vec normal; /* away from the wall */
} ts_impact;

/* Where a line that is not clear, but starts in the open, meets its first wall. */
ts_impact ts_sight_impact(const ts_map *map, double x0, double y0, double x1, double y1);

#endif
