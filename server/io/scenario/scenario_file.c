#include "io/scenario/scenario_file.h"

#include "io/file.h"
#include "io/maps/map_file.h"
#include "io/maps/reading_keys.h"
#include "io/paths.h"
#include "io/saved/checkpoint_format.h"
#include "io/saved/recording.h"
#include "io/scenario/scenario_inputs.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "io/text/text.h"
#include "runtime/error.h"
#include "runtime/number.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_FILE = 64 << 20, /* the largest map as rows, in UTF-16 */
};

/* ---- Values ---------------------------------------------------------------------------------- */

typedef struct excerpt {
    char text[96];
} excerpt;

/* A value as an error shows it. */
static excerpt quote(const json_t *json)
{
    excerpt shown = {"null"};
    if (json_is_string(json))
        snprintf(shown.text, sizeof shown.text, "the text \"%.64s\"", json_string_value(json));
    else if (json_is_number(json))
        snprintf(shown.text, sizeof shown.text, "%s",
                 ts_number_format(json_number_value(json)).text);
    else if (json_is_boolean(json))
        shown = json_is_true(json) ? (excerpt){"true"} : (excerpt){"false"};
    else if (json_is_array(json))
        shown = (excerpt){"an array"};
    else if (json_is_object(json))
        shown = (excerpt){"an object"};
    return shown;
}

bool ts_value_from_json(const ts_param *param, const json_t *json, ts_value *value, ts_error *error)
{
    bool named = param->type == TS_TEXT || param->type == TS_CHOICE;
    if (named && json_is_string(json))
        return ts_value_parse(param, json_string_value(json), value, error);
    if (param->type == TS_BOOLEAN && json_is_boolean(json))
        *value = (ts_value){.number = json_is_true(json)};
    else if (!named && param->type != TS_BOOLEAN && json_is_number(json))
        *value = (ts_value){.number = json_number_value(json)};
    else
        return ts_value_refuse(param, quote(json).text, error);
    return ts_value_check(param, *value, error);
}

json_t *ts_value_to_json(const ts_param *param, ts_value value)
{
    switch (param->type) {
    case TS_BOOLEAN:
        return json_boolean(value.number != 0);
    case TS_CHOICE:
        return ts_json_text(param->choices[(int)value.number]);
    case TS_TEXT:
        return ts_json_text(value.text ? value.text : "");
    default:
        return ts_json_number(value.number);
    }
}

static bool is_map(const char *key)
{
    return strcmp(key, "map") == 0;
}

/* A setting for reading pictures, unless the model has no map or a parameter of that name. */
static const ts_param *reading_key(const ts_scenario *scenario, const char *key)
{
    ts_error ignored;
    const ts_param *found = ts_scenario_model(scenario)->defaults.map ? ts_reading_key(key) : NULL;
    return found && ts_scenario_find(scenario, key, &ignored) < 0 ? found : NULL;
}

bool ts_scenario_set_text(ts_scenario *scenario, const char *key, const char *text,
                          const char *folder, ts_error *error)
{
    const ts_param *reading = reading_key(scenario, key);
    ts_value value = {0};
    if (reading)
        return ts_value_parse(reading, text, &value, error) &&
               ts_scenario_put_reading(scenario, reading, value, error);
    int index = ts_scenario_find(scenario, key, error);
    if (index < 0)
        return false;
    if (ts_scenario_is_input(scenario, index))
        return ts_scenario_name_input(scenario, index, text, folder, error);
    return is_map(key) ? ts_scenario_name_map(scenario, text, folder, error)
                       : ts_scenario_set(scenario, key, text, error) &&
                             ts_scenario_follow_width(scenario, key, error);
}

bool ts_scenario_set_json(ts_scenario *scenario, const char *key, const json_t *json,
                          const char *folder, ts_error *error)
{
    const ts_param *reading = reading_key(scenario, key);
    ts_value value = {0};
    if (reading)
        return ts_value_from_json(reading, json, &value, error) &&
               ts_scenario_put_reading(scenario, reading, value, error);
    int index = ts_scenario_find(scenario, key, error);
    if (index < 0)
        return false;
    if (ts_scenario_is_input(scenario, index))
        return ts_scenario_read_input(scenario, index, json, folder, error);
    if (is_map(key))
        return ts_scenario_read_map(scenario, json, folder, error);
    return ts_value_from_json(ts_scenario_param(scenario, index), json, &value, error) &&
           ts_scenario_put(scenario, index, value, error) &&
           ts_scenario_follow_width(scenario, key, error);
}

/* ---- Whole scenarios ------------------------------------------------------------------------- */

json_t *ts_scenario_to_json(const ts_scenario *scenario)
{
    json_t *json = json_pack("{s:i, s:s}", "version", ts_scenario_version(scenario), "model",
                             ts_scenario_model(scenario)->name);
    if (ts_scenario_description(scenario))
        ts_json_put(&json, "description", ts_json_text(ts_scenario_description(scenario)));
    for (int i = 0; i < ts_scenario_param_count(scenario); i++) {
        const ts_param *param = ts_scenario_param(scenario, i);
        bool is_input = ts_scenario_is_input(scenario, i);
        if (is_input && ts_scenario_input(scenario, i))
            ts_json_put(&json, param->name, ts_scenario_write_input(scenario, i));
        else if (!is_input && !is_map(param->name))
            ts_json_put(&json, param->name, ts_value_to_json(param, ts_scenario_get(scenario, i)));
    }
    /* Last, since its rows may run to pages. */
    if (ts_scenario_model(scenario)->defaults.map)
        ts_json_put(&json, "map", ts_scenario_write_map(scenario));
    return json;
}

static bool check_version(const json_t *version, ts_error *error)
{
    for (int known = 1; known <= TS_SCENARIO_VERSION; known++)
        if (!version || json_number_value(version) == known)
            return true;
    return ts_refuse(error, "version", "version must be from 1 to %d, not %s%s",
                     TS_SCENARIO_VERSION, quote(version).text,
                     json_number_value(version) > TS_SCENARIO_VERSION
                         ? "; this scenario needs a newer Tileswarm than " TS_VERSION
                         : "");
}

static bool refuse_missing_model(const json_t *json, ts_error *error)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)json, key, value) {
        ts_spelling spelling = {.word = key};
        ts_spelling_offer(&spelling, "model");
        if (spelling.nearest[0])
            return ts_refuse(error, key, "there is no key \"%.64s\"; %s", key,
                             ts_spelling_hint(&spelling));
    }
    return ts_refuse(error, "model",
                     "the key \"model\" is missing; a scenario starts like "
                     "{\"version\": 3, \"model\": \"outbreak\"}");
}

static const ts_model *find_model(const char *name, const ts_catalogue *catalogue, ts_error *error)
{
    const ts_model *model = ts_catalogue_find(catalogue, name, error);
    if (!model && ts_catalogue_asset(ts_scenario_assets, name))
        ts_refuse(error, "model",
                  "\"%s\" is a preset, not a model; to start from it, edit the output of "
                  "'tileswarm describe %s --scenario'",
                  name, name);
    return model;
}

static const ts_model *read_model(const json_t *json, const ts_catalogue *catalogue,
                                  ts_error *error)
{
    const json_t *name = json_object_get(json, "model");
    if (!json_is_object(json))
        ts_fail(error, TS_BAD_INPUT, "a scenario must be a JSON object, not %s", quote(json).text);
    else if (!check_version(json_object_get(json, "version"), error))
        return NULL;
    else if (!name)
        refuse_missing_model(json, error);
    else if (!json_is_string(name))
        ts_refuse(error, "model", "model must be a name, not %s", quote(name).text);
    else
        return find_model(json_string_value(name), catalogue, error);
    return NULL;
}

static bool read_key(ts_scenario *scenario, const char *key, const json_t *value,
                     const char *folder, ts_error *error)
{
    if (strcmp(key, "version") == 0 || strcmp(key, "model") == 0 || is_map(key))
        return true;
    if (strcmp(key, "description") == 0)
        return json_is_string(value)
                   ? ts_scenario_set_description(scenario, json_string_value(value), error)
                   : ts_refuse(error, key, "description must be text, not %s", quote(value).text);
    if (reading_key(scenario, key) || ts_scenario_find(scenario, key, error) >= 0)
        return ts_scenario_set_json(scenario, key, value, folder, error);

    ts_spelling spelling = {.word = key};
    ts_spelling_offer(&spelling, "version");
    ts_spelling_offer(&spelling, "description");
    if (spelling.nearest[0])
        ts_refuse(error, key, "there is no key \"%.64s\"; %s", key, ts_spelling_hint(&spelling));
    return false;
}

static bool read_keys(ts_scenario *scenario, const json_t *json, const char *folder,
                      ts_error *error)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)json, key, value)
        if (!read_key(scenario, key, value, folder, error))
            return false;
    /* Whether a map fits depends on tile_cells, wherever that stands. */
    const json_t *map = json_object_get(json, "map");
    return !map || ts_scenario_set_json(scenario, "map", map, folder, error);
}

ts_scenario *ts_scenario_from_json(const json_t *json, const ts_catalogue *catalogue,
                                   const char *folder, ts_error *error)
{
    const ts_model *model = read_model(json, catalogue, error);
    /* The first release let a file leave its version out. */
    const json_t *version = json_object_get(json, "version");
    ts_scenario *scenario =
        model ? ts_scenario_of_version(model, version ? (int)json_number_value(version) : 1, error)
              : NULL;
    if (scenario && !read_keys(scenario, json, folder, error)) {
        ts_scenario_destroy(scenario);
        return NULL;
    }
    return scenario;
}

/* ---- Files and presets ----------------------------------------------------------------------- */

static bool line_has_key(ts_line line, const char *quoted)
{
    const char *end = line.start + line.length;
    const char *at = line.start;
    while ((at = memmem(at, (size_t)(end - at), quoted, strlen(quoted)))) {
        at += strlen(quoted);
        if (at[strspn(at, " \t\n")] == ':')
            return true;
    }
    return false;
}

/* jansson keeps no positions, so the key at fault is looked up in the text. */
static void add_line_number(const char *data, size_t size, ts_error *error)
{
    ts_text text;
    ts_error ignored;
    if (!error->key[0] || !ts_text_decode(data, size, &text, &ignored))
        return;
    char quoted[sizeof error->key + 2];
    snprintf(quoted, sizeof quoted, "\"%s\"", error->key);
    for (ts_line line = {0}; ts_text_next_line(&text, &line);) {
        if (line_has_key(line, quoted)) {
            ts_error_prefix(error, "line %zu", line.number);
            break;
        }
    }
    free(text.data);
}

ts_scenario *ts_scenario_parse(const char *data, size_t size, const ts_catalogue *catalogue,
                               const char *folder, ts_error *error)
{
    json_t *json = ts_json_parse(data, size, error);
    if (!json)
        return NULL;
    ts_scenario *scenario = ts_scenario_from_json(json, catalogue, folder, error);
    json_decref(json);
    if (!scenario)
        add_line_number(data, size, error);
    return scenario;
}

static void refuse_preset(const char *name, const char *noun, const ts_catalogue *catalogue,
                          ts_error *error)
{
    ts_spelling spelling = {.word = name};
    json_t *presets = ts_catalogue_presets(catalogue);
    ts_catalogue_offer(presets, &spelling);
    json_decref(presets);
    ts_fail(error, TS_BAD_INPUT, "there is no %s \"%.64s\"; %s", noun, name,
            ts_spelling_hint(&spelling));
}

ts_scenario *ts_scenario_preset(const char *name, const ts_catalogue *catalogue, ts_error *error)
{
    const ts_asset *asset = ts_catalogue_asset(ts_scenario_assets, name);
    if (asset) {
        ts_scenario *preset =
            ts_scenario_parse(asset->data, asset->size, catalogue, TS_NO_FILES, error);
        if (!preset)
            ts_error_prefix(error, "preset %s", name);
        return preset;
    }
    const ts_model *model = ts_catalogue_find(catalogue, name, error);
    if (model)
        return ts_scenario_create(model, error);
    refuse_preset(name, "preset", catalogue, error);
    return NULL;
}

/* Tileswarm's other files are easily given in a scenario's place, and are not just bad JSON. */
static const char *other_use(ts_bytes bytes)
{
    if (ts_has_magic(bytes.data, bytes.size, ts_checkpoint_format.magic))
        return "a checkpoint; go on from it with 'tileswarm run --resume FILE'";
    if (ts_has_magic(bytes.data, bytes.size, TS_RECORDING_MAGIC))
        return "a recording; open it with 'tileswarm serve --replay FILE'";
    if (ts_has_magic(bytes.data, bytes.size, "\177ELF"))
        return "compiled code; load a model with --plugin FILE";
    ts_error ignored;
    ts_map *map = ts_map_parse(bytes.data, bytes.size, &ignored);
    bool has_walls = map && map->blocked > 0; /* blanks alone also read as a map */
    ts_map_release(map);
    return has_walls ? "a map; name a preset, and add --set map=FILE" : NULL;
}

static ts_scenario *load_file(const char *path, const ts_catalogue *catalogue, ts_error *error)
{
    ts_bytes bytes;
    if (!ts_file_read(path, MAX_FILE, &bytes, error))
        return NULL;
    ts_scenario *scenario = NULL;
    char *folder = ts_path_folder(ts_path_is_plain_file(path) ? path : "");
    if (folder)
        scenario = ts_scenario_parse(bytes.data, bytes.size, catalogue, folder, error);
    else
        ts_out_of_memory(error);
    const char *use = scenario ? NULL : other_use(bytes);
    if (use)
        ts_fail(error, TS_BAD_INPUT, "this is no scenario but %s", use);
    if (!scenario)
        ts_error_prefix(error, "%s", path);
    free(folder);
    free(bytes.data);
    return scenario;
}

ts_scenario *ts_scenario_load(const char *name, const ts_catalogue *catalogue, ts_error *error)
{
    if (ts_catalogue_asset(ts_scenario_assets, name) || ts_catalogue_find(catalogue, name, error))
        return ts_scenario_preset(name, catalogue, error);
    if (strpbrk(name, "./") || access(name, F_OK) == 0)
        return load_file(name, catalogue, error);
    refuse_preset(name, "preset or file", catalogue, error);
    return NULL;
}
