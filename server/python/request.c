#include "python/request.h"

#include "io/plugin.h"
#include "io/text/json.h"
#include "runtime/error.h"

#include <stdlib.h>

void ts_py_answer_free(ts_py_answer *answer)
{
    free(answer->json);
    free(answer->data);
    *answer = (ts_py_answer){0};
}

bool ts_py_answer_with(ts_py_answer *answer, json_t *json, ts_error *error)
{
    answer->json = json ? json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY) : NULL;
    json_decref(json);
    return answer->json || ts_out_of_memory(error);
}

json_t *ts_py_parse(const char *request, ts_error *error)
{
    json_error_t fault;
    json_t *json = json_loads(request, 0, &fault);
    if (!json)
        ts_fail(error, TS_BAD_INPUT, "a value cannot be passed on: %s", fault.text);
    return json;
}

bool ts_py_read_plugins(const json_t *request, ts_catalogue *catalogue, ts_error *error)
{
    const json_t *plugins = json_object_get(request, "plugins");
    for (size_t i = 0; i < json_array_size(plugins); i++) {
        const json_t *plugin = json_array_get(plugins, i);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): it is what ts_py_model_create returned
        const ts_model *table = (const ts_model *)(uintptr_t)json_integer_value(plugin);
        if (table ? !ts_plugin_add(catalogue, table, error)
                  : !ts_plugin_load(catalogue, json_string_value(plugin), error))
            return false;
    }
    return true;
}

bool ts_py_parameters(const char *request, ts_py_answer *answer, ts_error *error)
{
    ts_catalogue catalogue = {0};
    json_t *json = ts_py_parse(request, error);
    bool read = json && ts_py_read_plugins(json, &catalogue, error);
    json_decref(json);
    if (!read)
        return false;
    json_t *names = json_array();
    for (int i = 0; i < catalogue.plugin_count; i++)
        for (int j = 0; j < catalogue.plugins[i]->param_count; j++)
            ts_json_push(&names, ts_json_text(catalogue.plugins[i]->params[j].name));
    return ts_py_answer_with(answer, names, error);
}

bool ts_py_set(ts_scenario *scenario, const char *key, const json_t *value, ts_error *error)
{
    if (json_is_string(value))
        return ts_scenario_set_text(scenario, key, json_string_value(value), ".", error);
    return ts_scenario_set_json(scenario, key, value, ".", error);
}

ts_scenario *ts_py_read_scenario(const json_t *request, const ts_catalogue *catalogue,
                                 ts_error *error)
{
    const json_t *given = json_object_get(request, "scenario");
    ts_scenario *scenario = NULL;
    if (json_is_object(given))
        scenario = ts_scenario_from_json(given, catalogue, ".", error);
    else
        scenario = ts_scenario_load(json_is_string(given) ? json_string_value(given)
                                                          : catalogue->plugins[0]->name,
                                    catalogue, error);

    json_t *values = json_object_get(request, "set");
    for (void *at = json_object_iter(values); scenario && at;
         at = json_object_iter_next(values, at)) {
        if (!ts_py_set(scenario, json_object_iter_key(at), json_object_iter_value(at), error)) {
            ts_scenario_destroy(scenario);
            return NULL;
        }
    }
    return scenario;
}
