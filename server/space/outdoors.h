/* Telling a building from the paper around it. */
#ifndef TS_SPACE_OUTDOORS_H
#define TS_SPACE_OUTDOORS_H

#include "space/map.h"

/* Both maps are sets of cells. They are NULL if the map shows no building in open ground. */
typedef struct ts_outdoors {
    ts_map *ground;    /* the floor around the building */
    ts_map *doorsteps; /* the part of it just before the building's openings */
} ts_outdoors;

bool ts_outdoors_find(const ts_map *map, ts_outdoors *outdoors, ts_error *error);
void ts_outdoors_free(ts_outdoors *outdoors);

#endif
