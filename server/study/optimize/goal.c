#include "study/optimize/goal.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "study/folder/manifest.h"
#include <string.h>

#define GRID_STEPS 1e4

static bool read_ends(const char *text, ts_bounds *bounds)
{
    char low[64];
    int length = (int)strcspn(text, ":");
    return text[length] && snprintf(low, sizeof low, "%.*s", length, text) < (int)sizeof low &&
           ts_number_parse(low, &bounds->low) && ts_number_parse(text + length + 1, &bounds->high);
}

static bool check_ends(const ts_scenario *scenario, int index, const ts_bounds *bounds,
                       ts_error *error)
{
    ts_scenario *probe = ts_scenario_copy(scenario, error);
    bool sound = probe && ts_scenario_put(probe, index, (ts_value){.number = bounds->low}, error) &&
                 ts_scenario_put(probe, index, (ts_value){.number = bounds->high}, error);
    ts_scenario_destroy(probe);
    return sound;
}

static bool add_bounds(ts_goal *goal, const char *text, const ts_scenario *scenario,
                       ts_error *error)
{
    const char *rest = NULL;
    int index = ts_axis_parameter(text, "KEY=low:high", scenario, &rest, error);
    if (index < 0)
        return false;
    const ts_param *param = ts_scenario_param(scenario, index);
    ts_bounds bounds = {.param = param, .given = ts_scenario_get(scenario, index).number};
    if (param->type != TS_REAL && param->type != TS_INTEGER)
        return ts_refuse(error, param->name,
                         "only numbers can be tuned; compare the values of %s with `sweep`",
                         param->name);
    if (!read_ends(rest, &bounds) || bounds.low >= bounds.high)
        return ts_refuse(error, param->name, "write %s=low:high, with low below high", param->name);
    for (int i = 0; i < goal->count; i++)
        if (goal->bounds[i].param == param)
            return ts_refuse(error, param->name, "%s is tuned twice", param->name);
    goal->bounds[goal->count++] = bounds;
    return check_ends(scenario, index, &bounds, error);
}

static bool find_metric(const ts_model *model, const char *name, int *metric, ts_error *error)
{
    ts_spelling spelling = {.word = name};
    for (*metric = 0; *metric < model->metric_count; ++*metric) {
        if (strcmp(model->metrics[*metric].name, name) == 0)
            return true;
        ts_spelling_offer(&spelling, model->metrics[*metric].name);
    }
    return ts_fail(error, TS_BAD_INPUT, "model %s has no metric \"%.64s\"; %s", model->name, name,
                   ts_spelling_hint(&spelling));
}

bool ts_goal_parse(const ts_optimize_request *request, ts_goal *goal, ts_error *error)
{
    *goal = (ts_goal){.sign = request->minimize || request->fit_name ? -1 : 1};
    for (int i = 0; i < request->tune_count; i++)
        if (!add_bounds(goal, request->tune[i], request->scenario, error))
            return ts_error_prefix(error, "--tune %.60s", request->tune[i]);
    return request->fit_name ||
           find_metric(ts_scenario_model(request->scenario), request->metric, &goal->metric, error);
}

json_t *ts_goal_manifest(const ts_goal *goal, const ts_optimize_request *request)
{
    json_t *tune = json_array();
    for (int i = 0; i < goal->count; i++) {
        const ts_bounds *bounds = &goal->bounds[i];
        const ts_param *param = bounds->param;
        ts_json_push(&tune,
                     json_pack("{ss ss? so so sb}", "key", param->name, "unit", param->unit, "low",
                               ts_json_number(bounds->low), "high", ts_json_number(bounds->high),
                               "whole", param->type == TS_INTEGER));
    }
    json_t *manifest = ts_manifest_create("optimize", request->command, request->scenario);
    ts_json_put(&manifest, "tune", tune);
    if (!request->fit_name)
        ts_json_put(&manifest, request->minimize ? "minimize" : "maximize",
                    json_string(request->metric));
    ts_json_put(&manifest, "generations", json_integer(request->generations));
    ts_json_put(&manifest, "population", json_integer(request->population));
    ts_json_put(&manifest, "runs", json_integer(request->runs));
    ts_json_put(&manifest, "judge", json_integer(request->judge));
    return manifest;
}

static double value_at(const ts_bounds *bounds, double share)
{
    double span = bounds->high - bounds->low;
    if (bounds->param->type == TS_INTEGER)
        return bounds->low + floor(share * (span + 1)); /* an equal share for each */
    double scale = 1;
    while (span * scale < GRID_STEPS && scale < 1e22)
        scale *= 10;
    return round((bounds->low + share * span) * scale) / scale + 0.0; /* never -0 */
}

void ts_goal_settings(const ts_goal *goal, const double *point, double *settings)
{
    for (int i = 0; i < goal->count; i++) {
        const ts_bounds *bounds = &goal->bounds[i];
        settings[i] = fmin(fmax(value_at(bounds, point[i]), bounds->low), bounds->high);
    }
}
