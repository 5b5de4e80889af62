#include "live/intervention.h"

#include "io/scenario/scenario_file.h"
#include "io/text/base64.h"
#include "runtime/spelling.h"
#include <stdlib.h>
#include <string.h>

static bool adjust(ts_world *world, ts_scenario *copy, const char *key, const json_t *json,
                   ts_error *error)
{
    int index = ts_scenario_find(ts_world_scenario(world), key, error);
    ts_value value;
    return index >= 0 &&
           ts_value_from_json(ts_scenario_param(ts_world_scenario(world), index), json, &value,
                              error) &&
           ts_world_adjust(world, index, value, error) &&
           (!copy || ts_scenario_put(copy, index, value, error));
}

int ts_kind_named(const ts_model *model, const char *name, ts_error *error)
{
    ts_spelling spelling = {.word = name};
    for (int kind = 0; kind < model->kind_count; kind++) {
        if (strcmp(model->kinds[kind].name, name) == 0)
            return kind;
        ts_spelling_offer(&spelling, model->kinds[kind].name);
    }
    ts_refuse(error, "kind", "unknown kind \"%.60s\"; %s", name, ts_spelling_hint(&spelling));
    return -1;
}

static bool drop(ts_world *world, const char *name, ts_vec position, ts_error *error)
{
    int kind = ts_kind_named(ts_scenario_model(ts_world_scenario(world)), name, error);
    return kind >= 0 && ts_world_drop(world, kind, position, error);
}

bool ts_given_agents_read(ts_given_agents *given, const json_t *json, ts_error *error)
{
    *given = (ts_given_agents){.table.names = given->names};
    const json_t *names = json_object_get(json, "columns");
    const char *rows = json_string_value(json_object_get(json, "rows"));
    size_t width = json_array_size(names);
    if (width > TS_COUNT(given->names))
        return ts_fail(error, TS_BAD_INPUT, "the table has more columns than any agent");
    bool sound = rows && width > 0;
    for (size_t i = 0; sound && i < width; i++)
        sound = (given->names[i] = json_string_value(json_array_get(names, i))) != NULL;
    if (sound && !ts_base64_decode(rows, &given->bytes, error))
        return false;
    if (!sound || given->bytes.size % (width * sizeof(double)) != 0)
        return ts_fail(error, TS_BAD_INPUT, "the table of agents is not whole");
    given->table.width = (int)width;
    given->table.values = (const double *)(void *)given->bytes.data;
    given->table.rows = given->bytes.size / (width * sizeof(double));
    return true;
}

static bool set_agents(ts_world *world, const json_t *json, ts_error *error)
{
    ts_given_agents given;
    bool set = ts_given_agents_read(&given, json, error) &&
               ts_world_set_agents(world, &given.table, error);
    free(given.bytes.data);
    return set;
}

bool ts_intervene(ts_world *world, ts_scenario *copy, json_t *intervention, ts_error *error)
{
    const char *name;
    json_t *value;
    ts_vec at = {0};
    if (json_unpack(intervention, "{s:s, s:o}", "key", &name, "value", &value) == 0)
        return adjust(world, copy, name, value, error);
    if (json_unpack(intervention, "{s:s, s:F, s:F}", "kind", &name, "x", &at.x, "y", &at.y) == 0)
        return drop(world, name, at, error);
    if (json_object_get(intervention, "columns"))
        return set_agents(world, intervention, error);
    return ts_fail(error, TS_BAD_INPUT, "it is neither a change of a parameter nor a drop");
}
