/* The formats behind ts_map_read, one file a family. A reader returns NULL with an error, and adds
 * what it had to guess to the warnings that it is given. */
#ifndef TS_IO_MAPS_MAP_FORMATS_H
#define TS_IO_MAPS_MAP_FORMATS_H

#include "io/maps/map_file.h"
#include "io/maps/picture.h"
#include "io/text/text.h"
#include <jansson.h>

/* text_map.c: our own text and Swarmer's. */
ts_map *ts_map_read_text(const ts_text *text, ts_error *error);

/* Takes out the spaces, tabs, commas or semicolons that stand between all cells, if any do. */
bool ts_text_map_close_up(ts_text *text);

/* movingai.c */
bool ts_map_is_movingai(const ts_text *text);
ts_map *ts_map_read_movingai(const ts_text *text, ts_error *error);

/* picture_map.c */
ts_map *ts_map_of_picture(const ts_picture *picture, const ts_reading *reading,
                          ts_map_origin *origin, ts_error *error);

/* dxf/dxf_map.c */
bool ts_map_is_dxf(const void *bytes, size_t size);
ts_map *ts_map_read_dxf(const ts_text *text, const ts_reading *reading, ts_map_origin *origin,
                        ts_error *error);

/* ros.c */
bool ts_map_is_ros(const ts_text *text);
ts_map *ts_map_read_ros(const ts_text *text, const ts_map_source *source, ts_warnings *warnings,
                        ts_error *error);

/* shapes/wkt.c, which may change the text. */
bool ts_map_is_wkt(const ts_text *text);
ts_map *ts_map_read_wkt(ts_text *text, const ts_reading *reading, ts_warnings *warnings,
                        ts_error *error);

/* shapes/drawing.c */
ts_map *ts_map_read_geojson(const json_t *json, const ts_reading *reading, ts_warnings *warnings,
                            ts_error *error);

/* map_object.c: a scenario's "map" as an object, but for its "file". */
ts_map *ts_map_read_object(const json_t *json, const ts_reading *reading, ts_warnings *warnings,
                           ts_error *error);

/* map_file.c */
enum {
    TS_LARGEST_MAP_FILE = 256 << 20, /* the largest picture as uncompressed RGBA of 16 bits fits */
    TS_MOST_MAP_VALUES = 2500000,    /* jansson spends about 100 bytes on each */
};

#endif
