/* From a map as it was read to the cells that a world runs on. */
#ifndef TS_SPACE_FIT_H
#define TS_SPACE_FIT_H

#include "space/map.h"

#define TS_SMALLEST_LENGTH 1e-6 /* of a map_width or a map_cell */

/* The parameters that size a map, in the world's unit. The first two are 0 if not given. */
typedef struct ts_sizing {
    double map_width, map_cell, tile_size;
    int tile_cells;
    bool whole_cells; /* a tile must hold a whole number of cells */
    bool doorways;    /* exits that are lines get posts: see doorways.h */
} ts_sizing;

typedef struct ts_map_size {
    bool by_tiles; /* nothing gives a scale or a cell, so tile_size / tile_cells is both */
    double unit;   /* the length in the world of 1 in the file's coordinates */
    double cell, tile;
    double columns, rows; /* whole, but perhaps past any limit */
    int arity;
    ts_frame frame;
} ts_map_size;

/* What a map would come to. It draws nothing, and is quick. */
ts_map_size ts_map_size_of(const ts_map *map, ts_sizing sizing);

ts_map_size ts_building_size(const struct ts_building *building, ts_sizing sizing);

/* A map of that size with no walls, unless it is past the limit. */
ts_map *ts_map_create_sized(const ts_map_size *size, ts_error *error);

/* A new map of that size, with the same geometry, and its exit areas marked. For one with storeys
 * see atlas.h. */
ts_map *ts_map_fit(const ts_map *map, ts_sizing sizing, ts_error *error);

/* Only the walls of it, with a town's courtyards still open. */
ts_map *ts_map_fit_walls(const ts_map *map, const ts_map_size *size, ts_error *error);

/* The map of floors and walls in metres, with y upwards, on cells of the usual size. It takes the
 * geometry, even on failure. `frame` gives the anchor and, unless they are all 0, the bounds. */
ts_map *ts_map_from_shapes(ts_geometry *geometry, ts_frame frame, ts_error *error);

#endif
