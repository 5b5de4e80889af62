/* What the package's requests have in common. Each is JSON, and may come from any thread. */
#ifndef TS_PYTHON_REQUEST_H
#define TS_PYTHON_REQUEST_H

#include "io/scenario/scenario_file.h"

/* The package frees both parts with ts_py_answer_free. Either may be NULL. */
typedef struct ts_py_answer {
    char *json;
    void *data;
    size_t size;
} ts_py_answer;

TS_API void ts_py_answer_free(ts_py_answer *answer);

/* Releases `json`, for which NULL means that memory ran out. */
bool ts_py_answer_with(ts_py_answer *answer, json_t *json, ts_error *error);

json_t *ts_py_parse(const char *request, ts_error *error);

/* Adds the request's "plugins": paths of shared objects, and addresses of tables. */
bool ts_py_read_plugins(const json_t *request, ts_catalogue *catalogue, ts_error *error);

/* A list of the names of those plugins' own parameters. */
TS_API bool ts_py_parameters(const char *request, ts_py_answer *answer, ts_error *error);

/* Its "scenario" with the values in "set". That is a preset, a path or a scenario's JSON; or null
 * for the first plugin's model. */
ts_scenario *ts_py_read_scenario(const json_t *request, const ts_catalogue *catalogue,
                                 ts_error *error);

/* As --set would take a string, and as a scenario file would anything else. */
bool ts_py_set(ts_scenario *scenario, const char *key, const json_t *value, ts_error *error);

static inline int ts_py_int(const json_t *request, const char *key)
{
    return (int)json_integer_value(json_object_get(request, key));
}

static inline const char *ts_py_text(const json_t *request, const char *key)
{
    return json_string_value(json_object_get(request, key));
}

#endif
