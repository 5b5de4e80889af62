/* A map inside a scenario: rows, or an object with a scale, shapes in WKT and areas. */
#include "io/maps/map_object.h"

#include "io/maps/map_formats.h"
#include "io/maps/shapes/coordinates.h"
#include "io/maps/shapes/features.h"
#include "io/maps/shapes/geos.h"
#include "io/maps/shapes/unread.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "space/building.h"
#include "space/fit.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_SPELT_OUT = 200, /* cells; wider rows of an object are written with counts */
};

/* ---- Reading --------------------------------------------------------------------------------- */

static bool append_row(ts_list *text, const char *row, bool counts, ts_error *error)
{
    if (!counts)
        return ts_list_append(text, row, strlen(row), error);
    char cells[TS_MAX_MAP_SIDE];
    size_t length = 0;
    for (const char *at = row; *at; at++) {
        size_t count = *at >= '0' && *at <= '9' ? 0 : 1;
        for (; *at >= '0' && *at <= '9' && count <= sizeof cells; at++)
            count = 10 * count + (size_t)(*at - '0');
        if (length + count > sizeof cells || !*at || *at < ' ' || *at > '~')
            return ts_fail(error, TS_BAD_INPUT,
                           "it must have at most %d cells, each a character after any count",
                           TS_MAX_MAP_SIDE);
        memset(cells + length, *at, count);
        length += count;
    }
    return ts_list_append(text, cells, length, error);
}

bool ts_map_join_rows(const json_t *rows, bool counts, ts_text *text, ts_error *error)
{
    if (counts && (json_array_size(rows) == 0 || json_array_size(rows) > TS_MAX_MAP_SIDE))
        return ts_fail(error, TS_BAD_INPUT, "rows must be a list of 1 to %d texts",
                       TS_MAX_MAP_SIDE);
    ts_list joined = {0};
    bool sound = true;
    for (size_t i = 0; sound && i < json_array_size(rows); i++) {
        const char *row = json_string_value(json_array_get(rows, i));
        if (!row || strpbrk(row, "\r\n"))
            sound = ts_fail(error, TS_BAD_INPUT, "row %zu must be one line of text", i + 1);
        else
            sound = (append_row(&joined, row, counts, error) ||
                     ts_error_prefix(error, "row %zu", i + 1)) &&
                    ts_list_append(&joined, "\n", 1, error);
    }
    if (sound && ts_list_append(&joined, "", 1, error)) {
        *text = (ts_text){joined.buffer.data, joined.size - 1};
        return true;
    }
    ts_buffer_free(&joined.buffer);
    return false;
}

bool ts_check_map_keys(const json_t *json, const char *what, const char *const *known,
                       ts_error *error)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)json, key, value) {
        ts_spelling spelling = {.word = key};
        const char *const *name = known;
        for (; *name && strcmp(*name, key) != 0; name++)
            ts_spelling_offer(&spelling, *name);
        if (!*name)
            return ts_fail(error, TS_BAD_INPUT, "%s has no key \"%.64s\"; %s", what, key,
                           ts_spelling_hint(&spelling));
    }
    return true;
}

bool ts_points_from_json(const json_t *json, const char *key, size_t count, ts_point *points,
                         ts_error *error)
{
    const json_t *list = json_object_get(json, key);
    bool sound = !list || json_array_size(list) == 2 * count;
    for (size_t i = 0; list && sound && i < 2 * count; i++) {
        double number = json_number_value(json_array_get(list, i));
        sound = json_is_number(json_array_get(list, i)) && fabs(number) <= 2 * TS_MAX_COORDINATE;
        *(i % 2 ? &points[i / 2].y : &points[i / 2].x) = number + 0.0;
    }
    return sound ||
           ts_fail(error, TS_BAD_INPUT, "%s must be a list of %zu numbers", key, 2 * count);
}

bool ts_frame_from_json(const json_t *json, ts_frame *frame, ts_error *error)
{
    ts_point corners[2] = {0};
    if (!ts_points_from_json(json, "bounds", 2, corners, error) ||
        !ts_points_from_json(json, "anchor", 1, &frame->anchor, error))
        return false;
    frame->bounds = (ts_extent){corners[0], corners[1]};
    frame->geographic = json_object_get(json, "anchor") != NULL;
    frame->town = json_is_true(json_object_get(json, "town"));
    const json_t *unit = json_object_get(json, "unit");
    frame->unit = json_number_value(unit);
    if (unit && (frame->geographic || !(frame->unit >= 1e-4 && frame->unit <= 1e4)))
        return ts_fail(
            error, TS_BAD_INPUT,
            "unit must be a length in metres from 0.0001 to 10000, and cannot go with an anchor");
    return fabs(frame->anchor.y) < 90 ||
           ts_fail(error, TS_BAD_INPUT, "anchor must be a longitude and a latitude");
}

/* Where an object's shapes go. */
typedef struct reader {
    ts_geometry *geometry;
    ts_coordinates coordinates;
    const ts_reading *reading;
    ts_warnings *warnings;
} reader;

static bool add_shapes(const reader *in, int role, const json_t *properties, const json_t *wkt,
                       ts_error *error)
{
    if (!json_is_string(wkt))
        return ts_fail(error, TS_BAD_INPUT,
                       "a shape must be WKT, such as \"POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))\"");
    size_t first = ts_point_count(in->geometry);
    ts_list heights = {0};
    ts_shapes to = {in->geometry, .warnings = in->warnings, .error = error,
                    .old = in->reading->before_version_3};
    to.heights = role == TS_ROLE_FLOOR && !to.old ? &heights : NULL;
    bool added = ts_feature_begin(in->geometry, role, properties, error) &&
                 ts_add_wkt(&to, json_string_value(wkt)) &&
                 ts_check_heights(in->geometry, &heights, in->warnings, error);
    ts_buffer_free(&heights.buffer);
    if (!added)
        return false;
    if (to.srid > 0)
        return ts_fail(error, TS_BAD_INPUT,
                       "a shape here is in the map's own coordinates, and cannot have an SRID; "
                       "take that out, or save the WKT as a file");
    ts_warn_of_dropped(role, properties, in->warnings);
    ts_coordinates_apply(&in->coordinates, in->geometry, first);
    return ts_feature_finish(in->geometry, in->coordinates.unit, error);
}

static bool add_areas(const reader *in, const json_t *areas, ts_error *error)
{
    if (areas && !json_is_array(areas))
        return ts_fail(error, TS_BAD_INPUT, "areas must be a list");
    for (size_t i = 0; i < json_array_size(areas); i++) {
        const json_t *area = json_array_get(areas, i);
        int role = ts_role_named(ts_feature_member(area, "role"));
        bool added = role >= 0 && role < TS_ROLE_FLOOR;
        if (role < 0)
            ts_refuse_role(ts_feature_member(area, "role"), error);
        else if (!added)
            ts_fail(error, TS_BAD_INPUT, "floors and walls go under \"floor\" and \"walls\"");
        if (!added || !add_shapes(in, role, area, ts_feature_member(area, "shape"), error))
            return ts_error_prefix(error, "item %zu of areas", i + 1);
    }
    return true;
}

bool ts_map_add_areas(ts_map *map, const json_t *areas, const ts_reading *reading,
                      ts_warnings *warnings, ts_error *error)
{
    const ts_frame *frame = &map->frame;
    ts_coordinates coordinates = {frame->geographic ? TS_DEGREES : TS_LENGTHS, ts_frame_unit(frame),
                                  frame->anchor};
    return add_areas(&(reader){&map->geometry, coordinates, reading, warnings}, areas, error);
}

/* Anything but true has always counted as false. */
static void check_switch(const json_t *json, const char *key, ts_warnings *warnings)
{
    const json_t *value = json_object_get(json, key);
    if (value && !json_is_boolean(value))
        ts_warn(warnings, "The map's \"%s\" is neither true nor false, and was taken as false.",
                key);
}

static ts_map *read_grid(const json_t *json, const ts_reading *reading, ts_warnings *warnings,
                         ts_error *error)
{
    static const char *const keys[] = {"rows",  "cell",          "corner", "y_up",
                                       "areas", "exits_guessed", NULL};
    const json_t *cell = json_object_get(json, "cell");
    ts_frame frame = {.cell = cell ? json_number_value(cell) : 1,
                      .scaled = cell != NULL,
                      .y_up = json_is_true(json_object_get(json, "y_up")),
                      .exits_guessed = json_is_true(json_object_get(json, "exits_guessed"))};
    ts_text text = {0};
    if (!(frame.cell >= 1e-6 && frame.cell <= 1e6)) {
        ts_fail(error, TS_BAD_INPUT, "cell must be a length from 0.000001 to 1000000");
        return NULL;
    }
    if (!ts_check_map_keys(json, "this kind of map", keys, error) ||
        !ts_points_from_json(json, "corner", 1, &frame.corner, error) ||
        !ts_map_join_rows(json_object_get(json, "rows"), true, &text, error))
        return NULL;
    ts_map *map = ts_map_read_text(&text, error);
    free(text.data);
    if (map && frame.y_up && !json_object_get(json, "corner"))
        frame.corner.y = map->height * frame.cell;
    if (map)
        map->frame = frame;
    return ts_map_keep_if(map, map && ts_map_add_areas(map, json_object_get(json, "areas"), reading,
                                                       warnings, error));
}

ts_map *ts_map_read_object(const json_t *json, const ts_reading *reading, ts_warnings *warnings,
                           ts_error *error)
{
    static const char *const keys[] = {"floor",  "walls", "areas", "rows",    "bounds",
                                       "anchor", "town",  "unit",  "storeys", NULL};
    check_switch(json, "town", warnings);
    check_switch(json, "y_up", warnings);
    if (json_object_get(json, "rows"))
        return read_grid(json, reading, warnings, error);
    ts_frame frame = {0};
    if (!ts_check_map_keys(json, "this kind of map", keys, error) ||
        !ts_frame_from_json(json, &frame, error))
        return NULL;
    const json_t *floor = json_object_get(json, "floor");
    const json_t *walls = json_object_get(json, "walls");
    ts_geometry geometry = {0};
    reader in = {&geometry, {TS_LENGTHS, .unit = ts_frame_unit(&frame)}, reading, warnings};
    if ((!floor || add_shapes(&in, TS_ROLE_FLOOR, NULL, floor, error) ||
         ts_error_prefix(error, "floor")) &&
        (!walls || add_shapes(&in, TS_ROLE_WALL, NULL, walls, error) ||
         ts_error_prefix(error, "walls")) &&
        add_areas(&in, json_object_get(json, "areas"), error))
        return ts_map_from_shapes(&geometry, frame, error);
    ts_geometry_free(&geometry);
    return NULL;
}

/* ---- Writing --------------------------------------------------------------------------------- */

/* In place: a count is never longer than the run that it stands for. */
static size_t count_runs(char *row, size_t width)
{
    size_t length = 0;
    for (size_t at = 0, run = 1; at < width; at += run) {
        char cell = row[at];
        for (run = 1; at + run < width && row[at + run] == cell;)
            run++;
        if (run > 1)
            length += (size_t)snprintf(row + length, run, "%zu", run);
        row[length++] = cell;
    }
    return length;
}

static json_t *rows_json(const ts_map *map, bool counts)
{
    ts_error ignored;
    char *text = ts_map_to_text(map, &ignored);
    json_t *rows = text ? json_array() : NULL;
    size_t width = (size_t)map->width;
    for (size_t i = 0; rows && i < (size_t)map->height; i++) {
        char *row = text + i * (width + 1);
        ts_json_push(&rows, json_stringn(row, counts ? count_runs(row, width) : width));
    }
    free(text);
    return rows;
}

json_t *ts_map_json_as_object(json_t *json)
{
    if (!json_is_array(json))
        return json;
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(json); i++) {
        char row[TS_MAX_MAP_SIDE + 1];
        snprintf(row, sizeof row, "%s", json_string_value(json_array_get(json, i)));
        size_t width = strlen(row);
        ts_json_push(&rows,
                     json_stringn(row, width > WIDEST_SPELT_OUT ? count_runs(row, width) : width));
    }
    json_decref(json);
    return json_pack("{s:o}", "rows", rows);
}

static void print_ring(FILE *out, const ts_geometry *geometry, const ts_ring *ring)
{
    for (uint32_t i = 0; i < ring->count; i++) {
        const ts_point *at = ts_point_at(geometry, ring->first + i);
        fprintf(out, "%s%s %s", i == 0 ? "(" : ", ", ts_number_format(at->x).text,
                ts_number_format(at->y).text);
    }
    fputc(')', out);
}

static size_t print_feature(FILE *out, const ts_geometry *geometry, const ts_feature *feature,
                            size_t shapes)
{
    const ts_ring *end = ts_ring_at(geometry, feature->first) + feature->count;
    for (const ts_ring *ring = end - feature->count; ring < end; ring++) {
        if (ring->form == TS_HOLE || shapes++ > 0)
            fputs(", ", out);
        if (ring->form != TS_HOLE)
            fputs(ring->form == TS_STROKE ? "LINESTRING " : "POLYGON (", out);
        print_ring(out, geometry, ring);
        if (ring->form != TS_STROKE && (ring + 1 == end || ring[1].form != TS_HOLE))
            fputc(')', out);
    }
    return shapes;
}

/* The features of one role from `first` to before `end`, as one shape. */
static json_t *wkt_json(const ts_geometry *geometry, uint32_t role, size_t first, size_t end)
{
    ts_bytes text;
    FILE *out = ts_bytes_open(&text);
    if (!out)
        return NULL;
    size_t shapes = 0;
    for (size_t i = first; i < end; i++)
        if (ts_feature_at(geometry, i)->role == role)
            shapes = print_feature(out, geometry, ts_feature_at(geometry, i), shapes);
    if (!ts_bytes_close(out, &text))
        return NULL;
    json_t *json =
        shapes == 1 ? json_string(text.data) : json_sprintf("GEOMETRYCOLLECTION (%s)", text.data);
    free(text.data);
    return json;
}

json_t *ts_point_json(ts_point point)
{
    return json_pack("[oo]", ts_json_number(point.x), ts_json_number(point.y));
}

void ts_frame_to_json(json_t **json, const ts_frame *frame)
{
    ts_extent box = frame->bounds;
    ts_json_put(json, "bounds",
                json_pack("[oooo]", ts_json_number(box.least.x), ts_json_number(box.least.y),
                          ts_json_number(box.most.x), ts_json_number(box.most.y)));
    if (frame->geographic)
        ts_json_put(json, "anchor", ts_point_json(frame->anchor));
    if (frame->unit > 0)
        ts_json_put(json, "unit", ts_json_number(frame->unit));
    if (frame->town)
        ts_json_put(json, "town", json_true());
}

json_t *ts_areas_json(const ts_geometry *geometry, ts_area_writer *write)
{
    json_t *areas = json_array();
    for (size_t i = 0; i < ts_feature_count(geometry); i++)
        if (ts_feature_is_area(ts_feature_at(geometry, i)))
            ts_json_push(&areas, write(geometry, i));
    return areas;
}

static json_t *area_json(const ts_geometry *geometry, size_t index)
{
    const ts_feature *feature = ts_feature_at(geometry, index);
    json_t *area = ts_feature_properties(geometry, feature);
    ts_json_put(&area, "shape", wkt_json(geometry, feature->role, index, index + 1));
    return area;
}

static json_t *one_floor_json(const ts_map *map)
{
    const ts_frame *frame = &map->frame;
    const ts_geometry *geometry = &map->geometry;
    bool placed = frame->y_up || frame->corner.x != 0 || frame->corner.y != 0;
    if (!frame->scaled && !placed && !frame->exits_guessed && geometry->area_count == 0)
        return rows_json(map, false);

    json_t *json = json_object();
    if (frame->drawn)
        ts_frame_to_json(&json, frame);
    else if (frame->scaled)
        ts_json_put(&json, "cell", ts_json_number(frame->cell));
    if (placed && !frame->drawn) {
        ts_json_put(&json, "corner", ts_point_json(frame->corner));
        ts_json_put(&json, "y_up", json_boolean(frame->y_up));
    }
    if (frame->exits_guessed)
        ts_json_put(&json, "exits_guessed", json_true());
    if (geometry->area_count > 0)
        ts_json_put(&json, "areas", ts_areas_json(geometry, area_json));
    if (!frame->drawn)
        ts_json_put(&json, "rows", rows_json(map, map->width > WIDEST_SPELT_OUT));
    if (ts_geometry_has(geometry, TS_ROLE_FLOOR))
        ts_json_put(&json, "floor",
                    wkt_json(geometry, TS_ROLE_FLOOR, 0, ts_feature_count(geometry)));
    if (ts_geometry_has(geometry, TS_ROLE_WALL))
        ts_json_put(&json, "walls",
                    wkt_json(geometry, TS_ROLE_WALL, 0, ts_feature_count(geometry)));
    return json;
}

static json_t *line_json(const ts_point line[2])
{
    return json_sprintf("LINESTRING (%s %s, %s %s)", ts_number_format(line[0].x).text,
                        ts_number_format(line[0].y).text, ts_number_format(line[1].x).text,
                        ts_number_format(line[1].y).text);
}

json_t *ts_storey_json(const ts_building *building, int index)
{
    const ts_storey *storey = &building->storeys[index];
    return json_pack("{s:o, s:o}", "name", ts_json_text(storey->name), "elevation",
                     ts_json_number(storey->elevation));
}

json_t *ts_stair_json(const ts_building *building, int index)
{
    const ts_stair *stair = &building->flights[index].stair;
    return json_pack("{s:o, s:o, s:o}", "name", ts_json_text(stair->name), "lower",
                     ts_json_text(building->storeys[stair->lower].name), "upper",
                     ts_json_text(building->storeys[stair->upper].name));
}

json_t *ts_map_to_json(const ts_map *map)
{
    const ts_building *building = map->building;
    if (!building)
        return one_floor_json(map);
    json_t *storeys = json_array();
    for (int i = 0; i < building->storey_count; i++) {
        json_t *storey = ts_storey_json(building, i);
        if (json_object_update_new(storey, one_floor_json(building->plans[i])) != 0) {
            json_decref(storey);
            storey = NULL;
        }
        ts_json_push(&storeys, storey);
    }
    json_t *stairs = json_array();
    for (int i = 0; i < building->stair_count; i++) {
        json_t *stair = ts_stair_json(building, i);
        ts_json_put(&stair, "foot", line_json(building->flights[i].ends[TS_FOOT]));
        ts_json_put(&stair, "head", line_json(building->flights[i].ends[TS_HEAD]));
        ts_json_push(&stairs, stair);
    }
    return json_pack("{s:o, s:o}", "storeys", storeys, "stairs", stairs);
}
