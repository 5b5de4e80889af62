/* The gaps in a building's outer wall. Any may be a door or a window, so the user says which. */
#ifndef TS_SPACE_OPENINGS_H
#define TS_SPACE_OPENINGS_H

#include "space/map.h"

/* A choice is "all", "none", or numbers from 1 such as "2,5". This is the highest that it names, 0
 * for the two words, or -1 if it is no choice. */
int ts_openings_highest(const char *choice);

/* The free cells along the map's edge, as a set. It is empty if they are a margin, and no gaps. */
ts_map *ts_openings_in_edge(const ts_map *map, ts_error *error);

/* Lists the pieces of a set in `origin`, in reading order. Unless `choice` is NULL, it also takes
 * those that are not chosen out of the set. */
bool ts_openings_list(ts_map *gaps, const char *choice, ts_map_origin *origin, ts_error *error);

#endif
