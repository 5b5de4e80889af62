/* A map as the page gets it. */
#ifndef TS_IO_MAPS_MAP_MESSAGE_H
#define TS_IO_MAPS_MAP_MESSAGE_H

#include "space/map.h"
#include <jansson.h>

/* Its walls and marks, and its frame and areas if it has any. null for no map. Both functions
 * return NULL when memory runs out. */
json_t *ts_map_message(const ts_map *map);

/* Only the walls: a bit a cell, in base64. */
json_t *ts_walls_message(const ts_map *map);

#endif
