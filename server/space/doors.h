/* Opens a door that a drawing shows shut, or does not show. */
#ifndef TS_SPACE_DOORS_H
#define TS_SPACE_DOORS_H

#include "space/map.h"

/* Reads the next place of a list such as "120,45; 300.5,80", and moves past it. False at the end,
 * where `*list` is left empty, and at anything else. */
bool ts_next_place(const char **list, ts_point *place);

/* Cuts a doorway through the wall or line that is nearest to `at`, which is in cells. `cut` tells
 * whether there was one within reach, with floor on both sides. `ground` is the floor outside the
 * building, or NULL. */
bool ts_cut_door(ts_map *map, const ts_map *ground, ts_point at, double cells_a_metre, bool *cut,
                 ts_error *error);

#endif
