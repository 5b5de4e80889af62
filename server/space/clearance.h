/* Where a round body has room to stand. */
#ifndef TS_SPACE_CLEARANCE_H
#define TS_SPACE_CLEARANCE_H

#include "space/map.h"

/* A body stands on squares of `side` cells, which are laid from the map's top left corner. It needs
 * one with no wall in it, and with a corner that is `reach` cells or more from every wall. */
typedef struct ts_body {
    int side;
    double reach;
} ts_body;

/* The map's walls, and all the floor on which the body cannot stand. The edge counts as a wall. */
ts_map *ts_map_too_tight(const ts_map *map, ts_body body, ts_error *error);

/* Adds to a set all that is so many steps from it, by ways that do not cross `barrier`. */
bool ts_map_creep(ts_map *set, const ts_map *barrier, int steps, ts_error *error);

#endif
