/* From a building's plans to the one map that holds them all. */
#ifndef TS_SPACE_ATLAS_H
#define TS_SPACE_ATLAS_H

#include "space/building.h"
#include "space/fit.h"

/* A new map with a copy of the building's storeys and flights, as ts_map_fit would give one. */
ts_map *ts_atlas_make(const ts_building *building, ts_sizing sizing, ts_error *error);

/* The same on cells of the usual size, for a map that has just been read. */
static inline ts_map *ts_atlas_of(const ts_building *building, ts_error *error)
{
    return ts_atlas_make(building, (ts_sizing){.tile_size = 1, .tile_cells = 1}, error);
}

#endif
