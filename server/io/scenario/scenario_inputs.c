#include "io/scenario/scenario_inputs.h"

#include "io/paths.h"
#include "io/scenario/agents_file.h"
#include "io/scenario/links_file.h"
#include "io/scenario/patches_file.h"
#include "io/text/base64.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "scenario/inputs.h"
#include "world/setup/first_agents.h"
#include "world/setup/first_patches.h"
#include "world/social/first_links.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_FILE = 1 << 30, /* a whole trajectory */
    MAX_LABEL = 255,
};

static bool blame(const ts_scenario *scenario, int index, ts_error *error)
{
    const char *key = ts_scenario_param(scenario, index)->name;
    snprintf(error->key, sizeof error->key, "%s", key);
    return ts_error_prefix(error, "%s", key);
}

static bool is_layer(const ts_scenario *scenario, int index)
{
    return ts_input_patch(ts_scenario_model(scenario), ts_scenario_param(scenario, index)->name) >=
           0;
}

/* The set of links or groups that it starts, or -1. */
static int set_of(const ts_scenario *scenario, int index)
{
    return ts_input_set(ts_scenario_model(scenario), ts_scenario_param(scenario, index)->name);
}

static bool take(ts_scenario *scenario, int index, const char *label, ts_bytes file,
                 ts_error *error)
{
    int version = ts_scenario_version(scenario);
    int set = set_of(scenario, index);
    ts_blob *input = set >= 0 ? ts_links_parse(ts_scenario_model(scenario), set, file, error)
                     : is_layer(scenario, index)
                         ? ts_patches_parse(version, file, error)
                         : ts_agents_parse(ts_scenario_model(scenario), version, file, error);
    bool taken = input ? ts_scenario_use_input(scenario, index, input, label, error)
                       : ts_error_prefix(error, "%s", label);
    ts_blob_release(input);
    return taken;
}

bool ts_scenario_name_input(ts_scenario *scenario, int index, const char *path, const char *folder,
                            ts_error *error)
{
    if (!folder || !path[0])
        return ts_scenario_put(scenario, index, (ts_value){.text = path}, error);
    char *whole = ts_path_join(folder, path);
    if (!whole)
        return ts_out_of_memory(error);
    ts_bytes file = {0};
    bool taken =
        ts_file_read(whole, MAX_FILE, &file, error) && take(scenario, index, path, file, error);
    free(file.data);
    free(whole);
    return taken || blame(scenario, index, error);
}

bool ts_scenario_read_input(ts_scenario *scenario, int index, const json_t *json,
                            const char *folder, ts_error *error)
{
    if (json_is_string(json))
        return ts_scenario_name_input(scenario, index, json_string_value(json), folder, error);
    const char *label = "";
    const char *data = NULL;
    ts_bytes text = {0};
    ts_bytes decoded = {0};
    bool taken = json_unpack((json_t *)json, "{s?s, s?s%, s?s!}", "name", &label, "text",
                             &text.data, &text.size, "data", &data) == 0 &&
                 !text.data != !data && strlen(label) <= MAX_LABEL;
    if (!taken)
        ts_fail(error, TS_BAD_INPUT,
                "it must be a path, or a file's short \"name\" and its \"text\" or \"data\"");
    taken = taken && (!data || ts_base64_decode(data, &decoded, error)) &&
            take(scenario, index, label[0] ? label : "inline", data ? decoded : text, error);
    free(decoded.data);
    return taken || blame(scenario, index, error);
}

static bool has_unused_heights(const ts_scenario *scenario, const ts_agent_list *list)
{
    const ts_map *map = ts_scenario_own_map(scenario);
    for (size_t i = 0; list->has_heights && !(map && map->building) && i < list->count; i++)
        if (fabs(ts_agent_height(list, i)) > 0)
            return true;
    return false;
}

void ts_scenario_input_warnings(const ts_scenario *scenario, int index, ts_warnings *warnings)
{
    const ts_blob *input = ts_scenario_input(scenario, index);
    if (!input)
        return;
    const ts_warnings *own =
        set_of(scenario, index) >= 0 ? &((const ts_pair_list *)input->bytes)->warnings
        : is_layer(scenario, index)  ? &((const ts_first_layer *)input->bytes)->warnings
                                     : &((const ts_agent_list *)input->bytes)->warnings;
    for (int i = 0; i < own->count; i++)
        ts_warn(warnings, "%s: %.64s: %s", ts_scenario_param(scenario, index)->name,
                ts_path_name(ts_scenario_get(scenario, index).text), own->text[i]);
    const ts_agent_list *agents = ts_first_agents(scenario);
    if (agents && own == &agents->warnings && has_unused_heights(scenario, agents))
        ts_warn(warnings,
                TS_AGENTS_FROM ": %.64s: A map without storeys has no use for the column \"z\".",
                ts_path_name(ts_scenario_get(scenario, index).text));
}

json_t *ts_scenario_write_input(const ts_scenario *scenario, int index)
{
    const ts_blob *input = ts_scenario_input(scenario, index);
    if (!input)
        return json_string("");
    ts_bytes file;
    FILE *stream = ts_bytes_open(&file);
    if (!stream)
        return NULL;
    if (set_of(scenario, index) >= 0)
        ts_links_write(stream, ts_scenario_model(scenario), set_of(scenario, index), input);
    else if (is_layer(scenario, index))
        ts_patches_write(stream, input);
    else
        ts_agents_write(stream, ts_scenario_model(scenario), input);
    if (!ts_bytes_close(stream, &file))
        return NULL;
    /* Without its folder, which would say where the file lay on someone's machine. */
    const char *name = ts_path_name(ts_scenario_get(scenario, index).text);
    json_t *json =
        json_pack("{s:o, s:s%}", "name", ts_json_text(name), "text", file.data, file.size);
    free(file.data);
    return json;
}
