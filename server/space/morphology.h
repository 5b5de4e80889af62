/* Sums and differences of maps as sets of wall cells, and what squares can tell about their shape.
 * Beyond its edge a map counts here as free. */
#ifndef TS_SPACE_MORPHOLOGY_H
#define TS_SPACE_MORPHOLOGY_H

#include "space/map.h"

typedef enum ts_blend {
    TS_EITHER,
    TS_BOTH,
    TS_EXCEPT, /* the first without the second */
} ts_blend;

/* Combines `map` with `other`, moved right and down. They may differ in size, but not be one. */
void ts_map_blend(ts_map *map, ts_blend blend, const ts_map *other, int right, int down);

void ts_map_invert(ts_map *map);

/* The least box that holds every wall. */
ts_cell_box ts_map_box_of_walls(const ts_map *map);

/* Keeps only the walls in which a square of that side fits. */
bool ts_map_drop_thin(ts_map *map, int side, ts_error *error);

/* Adds all that is within `reach` cells of a wall. */
bool ts_map_thicken(ts_map *map, int reach, ts_error *error);

/* Removes the pieces of wall that fit inside a square of that side. */
bool ts_map_drop_specks(ts_map *map, int side, ts_error *error);

/* The two halves of ts_map_drop_thin: a wall for the top left cell of each square that fits, and
 * a square for each wall. */
bool ts_map_find_squares(ts_map *map, int side, ts_error *error);
bool ts_map_draw_squares(ts_map *map, int side, ts_error *error);

#endif
