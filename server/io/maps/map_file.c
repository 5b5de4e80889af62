#include "io/maps/map_file.h"

#include "io/maps/building_object.h"
#include "io/maps/legacy.h"
#include "io/maps/map_formats.h"
#include "io/maps/map_object.h"
#include "io/maps/other_formats.h"
#include "io/maps/picture_formats.h"
#include "io/paths.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_TEXT = 64 << 20,
};

static ts_map *read_picture(const ts_picture *picture, const ts_reading *reading,
                            ts_map_origin *origin, ts_error *error)
{
    ts_map *map = ts_map_of_picture(picture, reading, origin, error);
    origin->picture = true;
    return ts_legacy_picture(map, picture, reading, origin, error);
}

static ts_map *read_rows(ts_text *text, const ts_reading *reading, ts_map_origin *origin,
                         bool *may_differ, ts_error *error)
{
    ts_map *as_typed = ts_map_read_text(text, error);
    if (!ts_text_map_close_up(text))
        return as_typed;
    ts_map *map = ts_map_read_text(text, error);
    *may_differ = true;
    if (as_typed && (reading->version_1 || !map))
        return ts_legacy_spaced_text(map, as_typed, origin);
    if (as_typed && as_typed->width != map->width)
        ts_warn(&origin->warnings,
                "Every second column is blank, so those were taken as spacing and the map is %d "
                "cells wide. If they are floor, draw it with dots.",
                map->width);
    ts_map_release(as_typed);
    return map;
}

static ts_map *read_json_value(const json_t *json, const ts_map_source *source,
                               ts_map_origin *origin, ts_error *error)
{
    const ts_reading *reading = &source->reading;
    origin->shapes = json_object_get(json, "type") != NULL;
    if (json_object_get(json, "model"))
        ts_fail(error, TS_BAD_INPUT, "this is a scenario, and not a map");
    else if (json_object_get(json, "elements") || json_object_get(json, "arcs"))
        ts_fail(error, TS_BAD_INPUT,
                "this is Overpass JSON or TopoJSON; export the buildings as GeoJSON instead");
    else if (origin->shapes)
        return ts_map_read_geojson(json, reading, &origin->warnings, error);
    else if (json_object_get(json, "storeys") || json_object_get(json, "stairs"))
        return ts_map_read_building(json, source, ts_map_from_json, &origin->warnings, error);
    else
        return ts_map_read_object(json, reading, &origin->warnings, error);
    return NULL;
}

static ts_map *read_json(const ts_text *text, const ts_map_source *source, ts_map_origin *origin,
                         ts_error *error)
{
    size_t values = 0;
    for (const char *at = text->data; (at = strpbrk(at, ",[{")); at++)
        values++;
    if (values > TS_MOST_MAP_VALUES) {
        ts_fail(error, TS_BAD_INPUT,
                "a map may have at most %d vertices and %d JSON values; export a smaller part, or "
                "simplify it",
                TS_MAX_VERTICES, TS_MOST_MAP_VALUES);
        return NULL;
    }
    json_t *json = ts_json_parse(text->data, text->size, error);
    if (!json && strstr(error->message, "end of file expected") && strstr(text->data, "\n{"))
        ts_fail(error, TS_BAD_INPUT,
                "this looks like GeoJSON with a feature on each line; join them with GDAL's "
                "'ogr2ogr map.geojson FILE'");
    ts_map *map = json ? read_json_value(json, source, origin, error) : NULL;
    json_decref(json);
    return map;
}

static ts_map *read_text(ts_text *text, const ts_map_source *source, ts_map_origin *origin,
                         bool *may_differ, ts_error *error)
{
    const char *first = text->data + strspn(text->data, " \t\n");
    if (strncmp(first, "P2", 2) == 0) {
        ts_picture picture = {0};
        *may_differ = true;
        ts_map *map = ts_pgm_decode((const unsigned char *)text->data, text->size, &picture, error)
                          ? read_picture(&picture, &source->reading, origin, error)
                          : NULL;
        ts_picture_free(&picture);
        return map;
    }
    if (*first == '{')
        return read_json(text, source, origin, error);
    if (ts_map_is_movingai(text))
        return ts_map_read_movingai(text, error);
    origin->shapes = ts_map_is_wkt(text);
    if (origin->shapes)
        return ts_map_read_wkt(text, &source->reading, &origin->warnings, error);
    if (ts_map_is_ros(text))
        return ts_map_read_ros(text, source, &origin->warnings, error);
    if (!ts_check_map_format(first, strlen(first), error))
        return NULL;
    return read_rows(text, &source->reading, origin, may_differ, error);
}

static ts_map *read_bytes(const void *bytes, size_t size, const ts_map_source *source,
                          ts_map_origin *origin, bool *may_differ, ts_error *error)
{
    ts_map *map = NULL;
    ts_picture picture = {0};
    ts_text text = {0};
    /* A plain PGM is read undecoded where it can be, since its comments may be in any code page. */
    if (ts_is_picture(bytes, size)) {
        *may_differ = true;
        if (ts_picture_decode(bytes, size, &picture, error))
            map = read_picture(&picture, &source->reading, origin, error);
    } else if (!ts_check_map_format(bytes, size, error)) {
        return NULL;
    } else if (size > LARGEST_TEXT) {
        ts_fail(error, TS_BAD_INPUT, "a map that is no picture may be at most %d MiB",
                LARGEST_TEXT >> 20);
    } else if (ts_map_is_dxf(bytes, size)) {
        *may_differ = true;
        if (ts_text_decode_table(bytes, size, &text, error))
            map = ts_map_read_dxf(&text, &source->reading, origin, error);
        free(text.data);
    } else if (ts_text_decode(bytes, size, &text, error)) {
        map = read_text(&text, source, origin, may_differ, error);
        free(text.data);
    }
    ts_picture_free(&picture);
    return map;
}

static ts_map *attach(ts_map *map, ts_map_origin *origin, ts_error *error)
{
    if (!origin)
        ts_out_of_memory(error);
    if (map)
        map->origin = origin;
    else
        free(origin);
    return map;
}

ts_map *ts_map_read(const void *bytes, size_t size, const ts_map_source *source, ts_error *error)
{
    ts_map_origin *origin = calloc(1, sizeof *origin);
    bool may_differ = false;
    ts_map *map = origin ? read_bytes(bytes, size, source, origin, &may_differ, error) : NULL;
    map = attach(map, origin, error);
    if (!map || !(may_differ || map->origin->shapes))
        return map;
    map->origin->file = ts_blob_create(bytes, size);
    return ts_map_keep_if(map, map->origin->file || ts_out_of_memory(error));
}

ts_map *ts_map_parse(const void *bytes, size_t size, ts_error *error)
{
    return ts_map_read(bytes, size, &(ts_map_source){0}, error);
}

ts_map *ts_map_load(const char *path, ts_reading reading, ts_error *error)
{
    ts_bytes bytes;
    if (!ts_file_read(path, TS_LARGEST_MAP_FILE, &bytes, error))
        return NULL;
    char *folder = ts_path_folder(ts_path_is_plain_file(path) ? path : "");
    ts_map *map = NULL;
    if (folder)
        map =
            ts_map_read(bytes.data, bytes.size, &(ts_map_source){reading, .folder = folder}, error);
    else
        ts_out_of_memory(error);
    free(folder);
    free(bytes.data);
    if (!map)
        ts_error_prefix(error, "%s", path);
    return map;
}

static bool keep_json(ts_blob **blob, const json_t *json, ts_error *error)
{
    char *text = json_dumps(json, JSON_COMPACT);
    *blob = text ? ts_blob_create(text, strlen(text)) : NULL;
    free(text);
    return *blob || ts_out_of_memory(error);
}

static bool add_areas_beside(ts_map *map, const json_t *areas, const ts_reading *reading,
                             ts_error *error)
{
    return !areas || (ts_map_add_areas(map, areas, reading, &map->origin->warnings, error) &&
                      keep_json(&map->origin->areas, areas, error));
}

ts_map *ts_map_read_again(ts_map *map, ts_reading reading, ts_error *error)
{
    const ts_blob *file = map->origin ? map->origin->file : NULL;
    if (!file)
        return ts_map_retain(map);
    ts_map *again =
        ts_map_read(file->bytes, file->size, &(ts_map_source){.reading = reading}, error);
    const ts_blob *text = map->origin->areas;
    json_t *areas = text ? json_loadb((const char *)text->bytes, text->size, 0, NULL) : NULL;
    bool read = again && (!text || (areas ? add_areas_beside(again, areas, &reading, error)
                                          : ts_out_of_memory(error)));
    json_decref(areas);
    return ts_map_keep_if(again, read);
}

/* ---- In a scenario --------------------------------------------------------------------------- */

static ts_map *read_named_file(const json_t *json, const ts_map_source *source, ts_error *error)
{
    const char *name = json_string_value(json_object_get(json, "file"));
    if (!name || !source->folder ||
        json_object_size(json) > 1U + !!json_object_get(json, "areas")) {
        ts_fail(error, TS_BAD_INPUT, "%s",
                source->folder ? "\"file\" must be a path, with nothing beside it but \"areas\""
                               : "a map cannot name a file here");
        return NULL;
    }
    char *path = ts_path_join(source->folder, name);
    ts_map *map = path ? ts_map_load(path, source->reading, error) : NULL;
    if (!path)
        ts_out_of_memory(error);
    free(path);
    return ts_map_keep_if(
        map, map && add_areas_beside(map, json_object_get(json, "areas"), &source->reading, error));
}

ts_map *ts_map_from_json(const json_t *json, const ts_map_source *source, ts_error *error)
{
    if (json_is_array(json)) {
        ts_text text;
        if (!ts_map_join_rows(json, false, &text, error))
            return NULL;
        ts_map *map =
            ts_map_read(text.data, text.size, &(ts_map_source){.reading = source->reading}, error);
        free(text.data);
        return map;
    }
    if (json_object_get(json, "file"))
        return read_named_file(json, source, error);
    ts_map_origin *origin = calloc(1, sizeof *origin);
    ts_map *map =
        attach(origin ? read_json_value(json, source, origin, error) : NULL, origin, error);
    return ts_map_keep_if(map, map && (!origin->shapes || keep_json(&origin->file, json, error)));
}
