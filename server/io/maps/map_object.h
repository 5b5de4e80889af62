/* The parts of a map in a scenario. */
#ifndef TS_IO_MAPS_MAP_OBJECT_H
#define TS_IO_MAPS_MAP_OBJECT_H

#include "io/text/text.h"
#include "space/map.h"
#include "space/reading.h"
#include <jansson.h>

/* Rows as one text. With `counts`, "3#" stands for "###". */
bool ts_map_join_rows(const json_t *rows, bool counts, ts_text *text, ts_error *error);

/* Refuses any key that is not among `known`, which ends in NULL. */
bool ts_check_map_keys(const json_t *json, const char *what, const char *const *known,
                       ts_error *error);

/* Reads a flat list of `count` points, and leaves them alone if the key is absent. */
bool ts_points_from_json(const json_t *json, const char *key, size_t count, ts_point *points,
                         ts_error *error);

/* Adds a list of areas, which may be NULL, in the coordinates of the map's file. */
bool ts_map_add_areas(ts_map *map, const json_t *areas, const ts_reading *reading,
                      ts_warnings *warnings, ts_error *error);

/* Reads "anchor", "bounds", "town" and "unit", where an object has them. */
bool ts_frame_from_json(const json_t *json, ts_frame *frame, ts_error *error);

/* Adds them to an object, for a map that is drawn. */
void ts_frame_to_json(json_t **json, const ts_frame *frame);

/* Takes over what ts_map_to_json gave. Bare rows become an object, with counts if they are wide. */
json_t *ts_map_json_as_object(json_t *json);

/* What every description of a storey or a stair starts with: its name, and its elevation or the
 * names of its two storeys. */
json_t *ts_storey_json(const struct ts_building *building, int index);
json_t *ts_stair_json(const struct ts_building *building, int index);

/* [x, y] */
json_t *ts_point_json(ts_point point);

/* A list of what `write` makes of each feature that is an area. */
typedef json_t *ts_area_writer(const ts_geometry *geometry, size_t feature);
json_t *ts_areas_json(const ts_geometry *geometry, ts_area_writer *write);

#endif
