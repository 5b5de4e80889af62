#include "study/folder/manifest.h"

#include "io/file.h"
#include "io/paths.h"
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MANIFEST_VERSION = 2,
    MAX_MANIFEST_BYTES = 1 << 30, /* it holds the study's map files */
};

ts_file_path ts_path_in(const char *folder, const char *name)
{
    ts_file_path path;
    size_t length = strlen(folder);
    const char *slash = length > 0 && folder[length - 1] == '/' ? "" : "/";
    if (snprintf(path.text, sizeof path.text, "%s%s%s", folder, slash, name) < 0)
        path.text[0] = '\0';
    return path;
}

bool ts_folder_has(const char *folder, const char *name)
{
    return access(ts_path_in(folder, name).text, F_OK) == 0;
}

bool ts_folder_remove(const char *folder, const char *name, ts_error *error)
{
    ts_file_path path = ts_path_in(folder, name);
    return remove(path.text) == 0 || errno == ENOENT ||
           ts_fail(error, TS_FAILED, "cannot remove %s: %s", path.text, strerror(errno));
}

json_t *ts_manifest_create(const char *study, const char *command, const ts_scenario *scenario)
{
    const ts_model *model = ts_scenario_model(scenario);
    json_t *metrics = json_array();
    for (int i = 0; i < model->metric_count; i++) {
        const ts_metric *metric = &model->metrics[i];
        ts_json_push(&metrics, json_pack("{ss ss? ss?}", "name", metric->name, "unit", metric->unit,
                                         "help", metric->help));
    }
    return json_pack("{si ss ss so so so so*}", "version", MANIFEST_VERSION, "study", study,
                     "tileswarm", TS_VERSION, "command", ts_json_text(command), "scenario",
                     ts_scenario_to_json(scenario), "metrics", metrics, "digest",
                     model->digest ? ts_json_text(model->digest) : NULL);
}

json_t *ts_manifest_load(const char *folder, ts_error *error)
{
    ts_file_path path = ts_path_in(folder, TS_MANIFEST_FILE);
    ts_bytes bytes;
    if (!ts_file_read(path.text, MAX_MANIFEST_BYTES, &bytes, error))
        return NULL;
    json_t *manifest = ts_json_parse(bytes.data, bytes.size, error);
    free(bytes.data);
    if (manifest) {
        json_int_t version = json_integer_value(json_object_get(manifest, "version"));
        if (version < 1 || !json_is_string(json_object_get(manifest, "study")))
            ts_fail(error, TS_BAD_INPUT, "this is not the manifest of a Tileswarm study");
        else if (version > MANIFEST_VERSION)
            ts_fail(error, TS_BAD_INPUT, "its format, %lld, needs a newer Tileswarm than %s",
                    version, TS_VERSION);
        else
            return manifest;
    }
    json_decref(manifest);
    ts_error_prefix(error, "%s", path.text);
    return NULL;
}

static json_t *manifest_in(const char *folder)
{
    ts_error ignored; /* opening the folder reports it */
    return ts_folder_has(folder, TS_MANIFEST_FILE) ? ts_manifest_load(folder, &ignored) : NULL;
}

bool ts_is_shard_name(const char *name)
{
    return strncmp(name, TS_SHARD_PREFIX, strlen(TS_SHARD_PREFIX)) == 0;
}

json_t *ts_manifest_find(const char *folder)
{
    if (ts_folder_has(folder, TS_MANIFEST_FILE) || !ts_is_shard_name(ts_path_name(folder)))
        return manifest_in(folder);
    char *parent = ts_path_folder(folder);
    DIR *listing = parent ? opendir(parent) : NULL;
    json_t *found = NULL;
    for (struct dirent *entry; !found && listing && (entry = readdir(listing));)
        if (ts_is_shard_name(entry->d_name))
            found = manifest_in(ts_path_in(parent, entry->d_name).text);
    if (listing)
        closedir(listing);
    free(parent);
    return found;
}

const json_t *ts_manifest_origin(const json_t *manifest)
{
    const json_t *begun = json_object_get(manifest, "begun");
    return begun ? begun : manifest;
}

bool ts_manifest_is_older(const json_t *manifest)
{
    const json_t *origin = ts_manifest_origin(manifest);
    const char *release = json_string_value(json_object_get(origin, "tileswarm"));
    return json_integer_value(json_object_get(origin, "version")) < MANIFEST_VERSION || !release ||
           strcmp(release, TS_VERSION) != 0;
}

json_t *ts_manifest_values(const json_t *manifest, const ts_model *model)
{
    json_t *stored = json_object_get(manifest, "scenario");
    ts_catalogue catalogue = {.plugins = {model}, .plugin_count = model != NULL};
    ts_error unreadable;
    ts_scenario *scenario =
        ts_manifest_is_older(manifest)
            ? ts_scenario_from_json(stored, &catalogue, TS_NO_FILES, &unreadable)
            : NULL;
    json_t *values = scenario ? ts_scenario_to_json(scenario) : json_copy(stored);
    ts_scenario_destroy(scenario);
    json_object_del(values, "version");
    json_object_del(values, "description");
    return values;
}

/* ---- Comparing ---- */

/* A short value as text; empty for any other. */
static ts_digits show(const json_t *value)
{
    if (json_is_number(value))
        return ts_number_format(json_number_value(value));
    ts_digits shown = {"not given"};
    if (value) {
        size_t length = json_dumpb(value, shown.text, sizeof shown.text - 1, JSON_ENCODE_ANY);
        shown.text[length < sizeof shown.text ? length : 0] = '\0';
    }
    return shown;
}

static bool is_among(const char *key, const char *const *keys)
{
    for (; keys && *keys; keys++)
        if (strcmp(key, *keys) == 0)
            return true;
    return false;
}

/* The first key of `a` whose value in `b` is another, or NULL. */
static const char *changed_key(const json_t *a, const json_t *b, const char *const *ignored)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)a, key, value) {
        if (!is_among(key, ignored) && !json_equal(value, json_object_get(b, key)))
            return key;
    }
    return NULL;
}

static bool match_members(const json_t *there, const json_t *here, const char *const *ignored,
                          ts_error *error)
{
    if (!there || !here)
        return ts_out_of_memory(error);
    const char *key = changed_key(there, here, ignored);
    key = key ? key : changed_key(here, there, ignored);
    if (!key)
        return true;
    there = json_object_get(there, key);
    here = json_object_get(here, key);
    if (!show(there).text[0] || !show(here).text[0])
        return ts_fail(error, TS_BAD_INPUT, "\"%s\" differs", key);
    return ts_fail(error, TS_BAD_INPUT, "\"%s\" is %s there and %s here", key, show(there).text,
                   show(here).text);
}

/* A copy without the scenario, and without what changes no result. */
static json_t *essence_of(const json_t *manifest)
{
    static const char *const incidental[] = {"version", "tileswarm", "begun", "command",
                                             "scenario"};
    static const char *const lists[] = {"metrics", "vary", "tune"};
    json_t *essence = json_copy((json_t *)manifest);
    for (int i = 0; i < TS_COUNT(incidental); i++)
        json_object_del(essence, incidental[i]);
    for (int i = 0; i < TS_COUNT(lists); i++) {
        const json_t *list = json_object_get(manifest, lists[i]);
        json_t *bare = json_array();
        for (size_t j = 0; j < json_array_size(list); j++) {
            json_t *item = json_copy(json_array_get(list, j));
            json_object_del(item, "unit");
            json_object_del(item, "help");
            ts_json_push(&bare, item);
        }
        ts_json_put(&essence, lists[i], bare);
    }
    return essence;
}

/* Comes first, since other differences may only follow from it. */
static bool match_rules(const json_t *there, const json_t *here, ts_error *error)
{
    const json_t *name = json_object_get(json_object_get(there, "scenario"), "model");
    const json_t *digest = json_object_get(there, "digest");
    return !digest || json_equal(digest, json_object_get(here, "digest")) ||
           !json_equal(name, json_object_get(json_object_get(here, "scenario"), "model")) ||
           ts_fail(error, TS_BAD_INPUT, "the code or constants of model %s have changed",
                   json_string_value(name));
}

bool ts_manifest_match(const json_t *there, const json_t *here, const char *const *ignored,
                       const ts_model *model, ts_error *error)
{
    json_t *parts[] = {ts_manifest_values(there, model), ts_manifest_values(here, model),
                       essence_of(there), essence_of(here)};
    bool matched = match_rules(there, here, error) &&
                   match_members(parts[0], parts[1], ignored, error) &&
                   match_members(parts[2], parts[3], ignored, error);
    for (int i = 0; i < TS_COUNT(parts); i++)
        json_decref(parts[i]);
    return matched;
}
