#include "io/scenario_map.h"

#include "io/catalogue.h"
#include "io/json.h"
#include "io/maps/map_file.h"
#include "io/paths.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include "space/builtin_maps.h"

#include <stdlib.h>
#include <unistd.h>

/* Takes over `map`; NULL stands for a failure that is already in `error`. */
static bool adopt(ts_scenario *scenario, ts_map *map, const char *label, ts_error *error)
{
    if (!map) {
        snprintf(error->key, sizeof error->key, "map");
        return ts_error_prefix(error, "map");
    }
    bool used = ts_scenario_use_map(scenario, map, label, error);
    ts_map_release(map);
    return used;
}

static bool refuse_name(const char *name, bool files, ts_error *error)
{
    ts_spelling spelling = {.word = name};
    json_t *maps = ts_catalogue_maps();
    ts_catalogue_offer(maps, &spelling);
    json_decref(maps);
    return ts_refuse(error, "map", "there is no map%s \"%.64s\"; %s", files ? " or file" : "", name,
                     ts_spelling_hint(&spelling));
}

static bool load_file(ts_scenario *scenario, const char *name, const char *folder, ts_error *error)
{
    char *path = ts_path_join(folder, name);
    if (!path)
        return ts_out_of_memory(error);
    bool is_path = strpbrk(name, "./") || (name[0] && access(path, F_OK) == 0);
    bool loaded = is_path ? adopt(scenario, ts_map_load(path, error), name, error)
                          : refuse_name(name, true, error);
    free(path);
    return loaded;
}

bool ts_scenario_name_map(ts_scenario *scenario, const char *name, const char *folder,
                          ts_error *error)
{
    if (ts_builtin_map_find(name))
        return ts_scenario_set(scenario, "map", name, error);
    const ts_asset *asset = ts_catalogue_asset(ts_map_assets, name);
    if (asset)
        return adopt(scenario, ts_map_parse(asset->data, asset->size, error), name, error);
    return folder ? load_file(scenario, name, folder, error) : refuse_name(name, false, error);
}

static bool read_rows(ts_scenario *scenario, const json_t *rows, ts_error *error)
{
    size_t size = 0;
    size_t index = 0;
    const json_t *row = NULL;
    json_array_foreach (rows, index, row) {
        if (!json_is_string(row) || strpbrk(json_string_value(row), "\r\n"))
            return ts_refuse(error, "map", "map: row %zu must be one line of text", index + 1);
        size += json_string_length(row) + 1;
    }

    char *text = malloc(size + 1);
    if (!text)
        return ts_out_of_memory(error);
    char *end = text;
    json_array_foreach (rows, index, row) {
        end = mempcpy(end, json_string_value(row), json_string_length(row));
        *end++ = '\n';
    }
    bool read = adopt(scenario, ts_map_parse(text, size, error), "custom", error);
    free(text);
    return read;
}

bool ts_scenario_read_map(ts_scenario *scenario, const json_t *json, const char *folder,
                          ts_error *error)
{
    if (json_is_string(json))
        return ts_scenario_name_map(scenario, json_string_value(json), folder, error);
    if (json_array_size(json) > 0)
        return read_rows(scenario, json, error);
    return ts_refuse(error, "map",
                     "map must be a name, a path, or an array of rows such as "
                     "[\"#..#\", \"....\"]");
}

/* A label is free text, so an edited map may still carry the name it started from. */
static bool is_embedded(const char *label, const char *text)
{
    ts_error ignored;
    const ts_asset *asset = ts_catalogue_asset(ts_map_assets, label);
    ts_map *map = asset ? ts_map_parse(asset->data, asset->size, &ignored) : NULL;
    char *embedded = map ? ts_map_to_text(map, &ignored) : NULL;
    bool same = embedded && strcmp(embedded, text) == 0;
    free(embedded);
    ts_map_release(map);
    return same;
}

static json_t *split_rows(const ts_map *map, const char *text)
{
    json_t *rows = json_array();
    size_t width = (size_t)map->width;
    for (int row = 0; row < map->height; row++)
        ts_json_push(&rows, json_stringn(text + (size_t)row * (width + 1), width));
    return rows;
}

json_t *ts_scenario_write_map(const ts_scenario *scenario)
{
    const char *label = ts_scenario_settings(scenario)->map;
    const ts_map *map = ts_scenario_own_map(scenario);
    if (!map)
        return json_string(label);

    ts_error ignored;
    char *text = ts_map_to_text(map, &ignored);
    if (!text)
        return NULL;
    json_t *json = is_embedded(label, text) ? json_string(label) : split_rows(map, text);
    free(text);
    return json;
}
