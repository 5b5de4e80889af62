/* The one reader of maps, and the writer of the text format. See docs/maps.md. For any thread. */
#ifndef TS_IO_MAPS_MAP_FILE_H
#define TS_IO_MAPS_MAP_FILE_H

#include "space/map.h"

/* Reads text, Swarmer text, Moving AI, PNG or PGM, told apart by content. Rows given inline are
 * joined with LF first. The caller releases the map. */
ts_map *ts_map_parse(const void *bytes, size_t size, ts_error *error);

/* The same from a file. An error starts with the path. */
ts_map *ts_map_load(const char *path, ts_error *error);

/* The map in the text format, which ts_map_parse reads back exactly: `height` rows of `width`
 * characters and an LF each, then a NUL. The caller frees it. */
char *ts_map_to_text(const ts_map *map, ts_error *error);

#endif
