/*
 * Exits that were drawn as lines. Such an exit is stored as a strip, which people could enter from
 * its ends as well, and so twice as fast as a door. A doorway is the strip's middle line alone,
 * with a short post at each end.
 */
#ifndef TS_SPACE_DOORWAYS_H
#define TS_SPACE_DOORWAYS_H

#include "space/map.h"

bool ts_any_line_exit(const ts_map *map);

/* As ts_paint_exits, but each line becomes a doorway, whose posts are added to `fitted`. */
bool ts_paint_doorways(ts_map *exits, ts_map *fitted, const ts_geometry *geometry, ts_error *error);

#define TS_COARSEST_DOOR_CELL 0.11 /* m */

/* Whether cells of that side would move the walls by enough to change the flow through a door.
 * `unit` is the length of 1 in the map's file. */
bool ts_moves_doors(const ts_map *map, double cell, double unit);

#endif
