#include "io/scenario/scenario_map.h"

#include "io/catalogue.h"
#include "io/maps/map_file.h"
#include "io/maps/map_warnings.h"
#include "io/maps/reading_keys.h"
#include "io/paths.h"
#include "io/scenario/scenario_inputs.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include "space/builtin_maps.h"
#include "world/plan/map_plan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

ts_reading ts_scenario_reading(const ts_scenario *scenario)
{
    ts_reading reading = ts_scenario_settings(scenario)->reading;
    reading.width = ts_scenario_settings(scenario)->map_width;
    reading.version_1 = ts_scenario_version(scenario) == 1;
    reading.has_exits = ts_model_has_exits(ts_scenario_model(scenario));
    reading.before_version_3 = ts_scenario_version(scenario) < 3;
    reading.marks_guesses = reading.has_exits && !reading.before_version_3;
    return reading;
}

/* Takes over `map`; NULL stands for a failure that is already in `error`. */
static bool adopt(ts_scenario *scenario, ts_map *map, const char *label, ts_error *error)
{
    if (!map || !ts_map_check_marks(map, ts_scenario_model(scenario), error)) {
        ts_map_release(map);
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
    bool loaded = is_path ? adopt(scenario, ts_map_load(path, ts_scenario_reading(scenario), error),
                                  name, error)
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

bool ts_scenario_read_map(ts_scenario *scenario, const json_t *json, const char *folder,
                          ts_error *error)
{
    if (json_is_string(json))
        return ts_scenario_name_map(scenario, json_string_value(json), folder, error);
    if (json_array_size(json) == 0 && json_object_size(json) == 0)
        return ts_refuse(error, "map",
                         "map must be a name, a path, an array of rows such as "
                         "[\"#..#\", \"....\"], or an object with a \"floor\"");
    const char *file = json_string_value(json_object_get(json, "file"));
    ts_map_source source = {ts_scenario_reading(scenario), .folder = folder};
    return adopt(scenario, ts_map_from_json(json, &source, error), file ? file : "custom", error);
}

bool ts_scenario_adopt_map(ts_scenario *scenario, ts_map *map, const char *label, ts_error *error)
{
    return adopt(scenario, ts_map_read_again(map, ts_scenario_reading(scenario), error), label,
                 error);
}

bool ts_scenario_follow_width(ts_scenario *scenario, const char *key, ts_error *error)
{
    const ts_settings *settings = ts_scenario_settings(scenario);
    ts_map *map = ts_scenario_own_map(scenario);
    return !map || !*settings->reading.doors || strcmp(key, "map_width") != 0 ||
           ts_scenario_adopt_map(scenario, map, settings->map, error);
}

bool ts_scenario_put_reading(ts_scenario *scenario, const ts_param *key, ts_value value,
                             ts_error *error)
{
    ts_reading before = ts_scenario_settings(scenario)->reading;
    ts_reading after = before;
    if (!ts_reading_put(&after, key, value, error))
        return false;
    ts_scenario_use_reading(scenario, after);
    ts_map *map = ts_scenario_own_map(scenario);
    if (!map || ts_scenario_adopt_map(scenario, map, ts_scenario_settings(scenario)->map, error))
        return true;
    ts_scenario_use_reading(scenario, before);
    return false;
}

/* A label is free text, so an edited map may still carry the name it started from. */
static bool is_embedded(const char *label, const ts_map *map)
{
    ts_error ignored;
    const ts_asset *asset = ts_catalogue_asset(ts_map_assets, label);
    ts_map *embedded = asset ? ts_map_parse(asset->data, asset->size, &ignored) : NULL;
    json_t *theirs = embedded ? ts_map_to_json(embedded) : NULL;
    json_t *ours = theirs ? ts_map_to_json(map) : NULL;
    bool same = json_equal(ours, theirs);
    json_decref(ours);
    json_decref(theirs);
    ts_map_release(embedded);
    return same;
}

json_t *ts_scenario_write_map(const ts_scenario *scenario)
{
    const char *label = ts_scenario_settings(scenario)->map;
    const ts_map *map = ts_scenario_own_map(scenario);
    return !map || is_embedded(label, map) ? json_string(label) : ts_map_to_json(map);
}

/* ---- Warnings -------------------------------------------------------------------------------- */

static bool is_default(const ts_scenario *scenario, const char *key)
{
    ts_error ignored;
    int index = ts_scenario_find(scenario, key, &ignored);
    return ts_scenario_get(scenario, index).number == ts_scenario_param(scenario, index)->initial;
}

/* Rows typed into a scenario, or drawn on the page, were made for its cells. */
static bool is_scale_assumed(const ts_scenario *scenario, const ts_map *map)
{
    bool from_file = strchr(ts_scenario_settings(scenario)->map, '.') != NULL;
    return !map->frame.scaled && ts_scenario_settings(scenario)->map_width == 0 &&
           is_default(scenario, "tile_size") && is_default(scenario, "tile_cells") &&
           ((map->origin && map->origin->picture) ||
            (from_file && ts_scenario_model(scenario)->length_unit));
}

void ts_scenario_warnings(const ts_scenario *scenario, ts_warnings *warnings)
{
    for (int i = 0; i < ts_scenario_param_count(scenario); i++)
        ts_scenario_input_warnings(scenario, i, warnings);
    ts_map *map = ts_scenario_own_map(scenario);
    ts_reading_check(&ts_scenario_settings(scenario)->reading, map ? map->origin : NULL, warnings);
    if (!map || is_embedded(ts_scenario_settings(scenario)->map, map))
        return;
    ts_map_use use = {map, .sizing = ts_scenario_sizing(scenario),
                      .model = ts_scenario_model(scenario),
                      .scale_assumed = is_scale_assumed(scenario, map)};
    ts_error refusal; /* which comes again when a world is made */
    ts_map *fitted = ts_map_for_world(map, use.sizing, use.model, &refusal);
    use.fitted = fitted;
    if (fitted)
        ts_map_warnings(&use, warnings);
    ts_map_release(fitted);
}

json_t *ts_scenario_warnings_json(const ts_scenario *scenario)
{
    ts_warnings warnings = {0};
    ts_scenario_warnings(scenario, &warnings);
    return ts_warnings_json(&warnings);
}
