/* The one reader of maps, and their writers. See docs/maps.md. For any thread. */
#ifndef TS_IO_MAPS_MAP_FILE_H
#define TS_IO_MAPS_MAP_FILE_H

#include "io/file.h"
#include "space/map.h"
#include "space/reading.h"
#include <jansson.h>

/* The letters of the built-in models, which any model accepts in a map. */
#define TS_COMMON_MARKS "HZFWEN"

/* What a reader may need besides a file's bytes. All zeros is the usual reading, with no files. */
typedef struct ts_map_source {
    ts_reading reading;
    const char *folder; /* where a file that the map names is looked for; NULL allows none */
    ts_bytes image;     /* or that file itself, for a ROS map */
} ts_map_source;

/* Reads any format, told apart by content. The caller releases the map. */
ts_map *ts_map_read(const void *bytes, size_t size, const ts_map_source *source, ts_error *error);

/* The same with the usual reading. */
ts_map *ts_map_parse(const void *bytes, size_t size, ts_error *error);

/* The same from a file. An error starts with the path. */
ts_map *ts_map_load(const char *path, ts_reading reading, ts_error *error);

/* A scenario's "map" as rows, as an object or as GeoJSON. */
ts_map *ts_map_from_json(const json_t *json, const ts_map_source *source, ts_error *error);

/* The map as its file reads with other settings; the same map, retained, if they cannot matter. */
ts_map *ts_map_read_again(ts_map *map, ts_reading reading, ts_error *error);

/* The walls and marks in the text format, which ts_map_parse reads back exactly: `height` rows of
 * `width` characters and an LF each, then a NUL. The caller frees it. */
char *ts_map_to_text(const ts_map *map, ts_error *error);

/* What ts_map_from_json reads back exactly: rows, or an object if there is more to say. NULL when
 * memory runs out. */
json_t *ts_map_to_json(const ts_map *map);

/* A plan with y upwards, in which 1 in the map's coordinates is `unit` long. */
json_t *ts_map_to_geojson(const ts_map *map, double unit, ts_error *error);

#endif
