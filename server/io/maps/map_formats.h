/* The formats behind ts_map_parse, one file a family. A reader returns NULL with an error. */
#ifndef TS_IO_MAPS_MAP_FORMATS_H
#define TS_IO_MAPS_MAP_FORMATS_H

#include "io/text.h"
#include "space/map.h"

/* map_text.c: our own text and Swarmer's. */
ts_map *ts_map_read_text(const ts_text *text, ts_error *error);

/* map_movingai.c */
bool ts_map_is_movingai(const ts_text *text);
ts_map *ts_map_read_movingai(const ts_text *text, ts_error *error);

/* map_pgm.c: raw is P5, plain is P2. */
ts_map *ts_map_read_raw_pgm(const unsigned char *bytes, size_t size, ts_error *error);
ts_map *ts_map_read_plain_pgm(const unsigned char *bytes, size_t size, ts_error *error);

/* map_png.c */
ts_map *ts_map_read_png(const unsigned char *bytes, size_t size, ts_error *error);

/* Ends a reader: gives `map` if it was filled, and otherwise releases it. */
static inline ts_map *ts_map_keep_if(ts_map *map, bool filled)
{
    if (filled)
        return map;
    ts_map_release(map);
    return NULL;
}

/* ts_map_create, for sizes as a file may claim them. */
static inline ts_map *ts_map_create_claimed(int64_t width, int64_t height, ts_error *error)
{
    if (!ts_map_check_size(width, height, error))
        return NULL;
    return ts_map_create((int)width, (int)height, error);
}

#endif
