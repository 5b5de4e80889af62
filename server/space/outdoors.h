/* Telling a building from the paper around it. */
#ifndef TS_SPACE_OUTDOORS_H
#define TS_SPACE_OUTDOORS_H

#include "space/map.h"

/* The maps are sets of cells. They are NULL if the map shows no building in open ground. */
typedef struct ts_outdoors {
    ts_map *ground;    /* the floor around the building */
    ts_map *doorsteps; /* the part of it just before the building's openings */
    ts_map *gaps;      /* the openings themselves, one cell thick */
    int step;          /* a doorstep's depth */
    bool at_edge_too;  /* a gap in the map's edge is its own doorstep */
} ts_outdoors;

/* Quick, and what scenarios before version 3 use. A wide window lets the ground in. */
bool ts_outdoors_find(const ts_map *map, ts_outdoors *outdoors, ts_error *error);

/* The same for windows of any width. `ink` is all that was drawn, thin lines included, or NULL. */
bool ts_outdoors_find_past_windows(const ts_map *map, const ts_map *ink, ts_outdoors *outdoors,
                                   ts_error *error);

/* Finds the doorsteps again, once some of the gaps have been taken out. */
bool ts_outdoors_lay_doorsteps(ts_outdoors *outdoors, ts_error *error);

/* Doubles the doorsteps' depth, and gives the near half as a set. People who leave only from the
 * far half have to pass the whole door, and so do not pass it faster than a real one. Openings that
 * are no longer among the gaps are walled up in `map`. */
ts_map *ts_outdoors_lay_porches(ts_map *map, ts_outdoors *outdoors, ts_error *error);

void ts_outdoors_free(ts_outdoors *outdoors);

#endif
