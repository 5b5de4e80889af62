/* The `experiment` command: a world's one sweep, started, followed and downloaded by those who
 * steer. The runs are done in the lab's processes. */
#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_text.h"
#include "io/text/json.h"
#include "platform/machine.h"
#include "protocol/fields.h"
#include "protocol/messages.h"
#include "protocol/request.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "study/sweep/command_line.h"
#include "study/sweep/lab.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUNS_PER_REPLY = 200,
    MAX_VARY_BYTES = 8192,
};

/* A world's latest experiment. */
typedef struct ts_experiment_slot {
    ts_lab *lab;
    int number; /* from 1 */
    json_t *design;
} slot;

/* ---- Following ---- */

static json_t *run_json(const ts_lab *lab, uint64_t turn)
{
    const ts_sweep_plan *plan = ts_lab_plan(lab);
    const ts_result *result = ts_lab_result(lab, turn);
    uint64_t replicate = turn / plan->cells + 1;
    json_t *values = json_array();
    for (int i = 0; i < plan->metric_count; i++)
        ts_json_push(&values, ts_json_number(result->metrics[i]));
    return json_pack("{sI sI sI so sI so so so}", "turn", (json_int_t)turn, "cell",
                     (json_int_t)(turn % plan->cells), "replicate", (json_int_t)replicate, "seed",
                     ts_json_number(ts_lab_job(lab, turn)->seed), "ticks",
                     (json_int_t)result->ticks, "values", values, "error",
                     ts_json_text(result->error.status == TS_OK ? NULL : result->error.message),
                     "warning", ts_json_text(result->warning[0] ? result->warning : NULL));
}

/* Over the cell's runs before the turn `end`. */
static json_t *cell_json(const ts_lab *lab, uint64_t cell, uint64_t end)
{
    const ts_sweep_plan *plan = ts_lab_plan(lab);
    json_t *estimates = json_array();
    for (int i = 0; i < plan->metric_count; i++)
        ts_json_push(&estimates, ts_lab_estimate(lab, cell, i, end));
    return json_pack("{sI so}", "cell", (json_int_t)cell, "estimates", estimates);
}

static json_t *checked(json_t *result, ts_error *error)
{
    if (!result)
        ts_out_of_memory(error);
    return result;
}

static json_t *status_from(const slot *self, uint64_t from, ts_error *error)
{
    if (!self->lab)
        return checked(json_pack("{sn}", "experiment"), error);
    const ts_sweep_plan *plan = ts_lab_plan(self->lab);
    ts_lab_status status = ts_lab_look(self->lab);
    uint64_t end = status.done < from + RUNS_PER_REPLY ? status.done : from + RUNS_PER_REPLY;
    uint64_t total = plan->cells * plan->replicates;
    json_t *runs = json_array();
    json_t *cells = json_array();
    for (uint64_t turn = from; turn < end; turn++) {
        ts_json_push(&runs, run_json(self->lab, turn));
        if (turn < from + plan->cells)
            ts_json_push(&cells, cell_json(self->lab, turn % plan->cells, end));
    }
    return checked(json_pack("{s{si ss so sI sI sO* so so}}", "experiment", "number", self->number,
                             "state", ts_lab_state_name(status.state), "failure",
                             ts_json_text(status.failure), "done", (json_int_t)status.done, "total",
                             (json_int_t)total, "design", from == 0 ? self->design : NULL, "runs",
                             runs, "cells", cells),
                   error);
}

static json_t *status(slot *self, const ts_request *request, ts_error *error)
{
    uint64_t from = 0;
    return ts_read_whole(request->json, "from", 0, TS_LAB_RUNS, &from, error)
               ? status_from(self, from, error)
               : NULL;
}

static json_t *series(slot *self, const ts_request *request, ts_error *error)
{
    const ts_sweep_plan *plan = ts_lab_plan(self->lab);
    uint64_t cell = 0;
    uint64_t metric = 0;
    if (plan->metric_count == 0) {
        ts_refuse(error, "metric", "this model has no metrics");
        return NULL;
    }
    if (!ts_read_whole(request->json, "cell", 0, (double)plan->cells - 1, &cell, error) ||
        !ts_read_whole(request->json, "metric", 0, plan->metric_count - 1, &metric, error))
        return NULL;
    return json_pack("{so}", "series", ts_lab_series(self->lab, cell, (int)metric));
}

/* ---- Starting and cancelling ---- */

static bool read_vary(const json_t *command, const char **vary, int *count, ts_error *error)
{
    const json_t *list = ts_field_value(command, "vary");
    bool sound = (!list || json_is_array(list)) && json_array_size(list) <= TS_LAB_AXES;
    for (*count = 0; sound && (size_t)*count < json_array_size(list); ++*count) {
        vary[*count] = json_string_value(json_array_get(list, (size_t)*count));
        sound = vary[*count] && strlen(vary[*count]) <= MAX_VARY_BYTES;
    }
    return sound || ts_refuse(error, "vary",
                              "vary must be a list of up to %d texts such as \"speed=0:1:0.25\"",
                              TS_LAB_AXES);
}

/* One CPU is left to the live world, and half of the memory. */
ts_lab_limits ts_limits_beside_world(const ts_limits *limits)
{
    int cpus = limits->threads > 0 ? limits->threads : ts_cpu_count();
    return (ts_lab_limits){(int)fmin(fmax(cpus - 1, 1), TS_LAB_CHILDREN), limits->max_agents,
                           limits->max_memory / 2, limits->children};
}

static json_t *describe(const ts_lab *lab, const ts_sweep_request *sweep, const ts_request *request)
{
    const json_t *manifest = ts_lab_plan(lab)->manifest;
    json_t *axes = json_array();
    for (int i = 0; i < sweep->vary_count; i++) {
        json_t *axis = json_copy(json_array_get(json_object_get(manifest, "vary"), (size_t)i));
        json_object_del(axis, "maps");
        ts_json_push(&axes, axis);
    }
    bool needs_file = false;
    char *command =
        ts_sweep_command_line(sweep, request->scene->preset, request->catalogue, &needs_file);
    json_t *design =
        json_pack("{ss so sO si so sb}", "model", ts_scenario_model(sweep->scenario)->name, "vary",
                  axes, "metrics", json_object_get(manifest, "metrics"), "runs", sweep->runs,
                  "command", command ? ts_json_text(command) : NULL, "needs_file", needs_file);
    free(command);
    return design;
}

static bool replace_lab(slot *self, const ts_sweep_request *sweep, const ts_request *request,
                        ts_error *error)
{
    ts_lab *lab = ts_lab_start(sweep, ts_limits_beside_world(request->limits), error);
    json_t *design = lab ? checked(describe(lab, sweep, request), error) : NULL;
    if (!design) {
        ts_lab_destroy(lab);
        return false;
    }
    ts_lab_destroy(self->lab);
    json_decref(self->design);
    *self = (slot){lab, self->number + 1, design};
    return true;
}

/* As the command's scenario.json would give it: there a map's arity outlasts the map. */
static ts_scenario *as_saved(const ts_request *request, ts_error *error)
{
    json_t *json = checked(ts_scenario_to_json(request->scene->scenario), error);
    ts_scenario *scenario =
        json ? ts_scenario_from_json(json, request->catalogue, TS_NO_FILES, error) : NULL;
    json_decref(json);
    return scenario;
}

static json_t *start(slot *self, const ts_request *request, ts_error *error)
{
    if (self->lab && ts_lab_look(self->lab).state == TS_LAB_RUNNING) {
        ts_fail(error, TS_BAD_INPUT, "an experiment is under way; wait for it, or cancel it");
        return NULL;
    }
    const char *vary[TS_LAB_AXES];
    ts_scenario *scenario = as_saved(request, error);
    ts_sweep_request sweep = {.scenario = scenario, .command = "", .vary = vary};
    uint64_t runs = 10;
    uint64_t ticks = (uint64_t)ts_scenario_settings(request->scene->scenario)->ticks;
    bool read = scenario && read_vary(request->json, vary, &sweep.vary_count, error) &&
                ts_read_whole(request->json, "runs", 1, TS_LAB_RUNS, &runs, error) &&
                ts_read_whole(request->json, "ticks", 0, INT_MAX, &ticks, error) &&
                ts_read_flag(request->json, "paired", &sweep.paired, error) &&
                ts_scenario_set(scenario, "ticks", ts_number_format((double)ticks).text, error);
    sweep.runs = (int)runs;
    bool started = read && replace_lab(self, &sweep, request, error);
    ts_scenario_destroy(scenario);
    return started ? status_from(self, 0, error) : NULL;
}

static json_t *cancel(slot *self, const ts_request *request, ts_error *error)
{
    (void)request;
    ts_lab_cancel(self->lab);
    return checked(json_object(), error);
}

/* ---- Files ---- */

/* Frees the text, which may be missing. */
static json_t *file_from(ts_bytes text, const char *name, ts_error *error)
{
    json_t *result =
        text.data ? json_pack("{s{ss so}}", "file", "name", name, "text", ts_json_text(text.data))
                  : NULL;
    free(text.data);
    return checked(result, error);
}

static json_t *csv(slot *self, const ts_request *request, ts_error *error)
{
    (void)request;
    ts_bytes text;
    FILE *stream = ts_bytes_open(&text);
    if (stream)
        ts_lab_write_rows(self->lab, stream);
    ts_bytes_close(stream, &text);
    return file_from(text, "runs.csv", error);
}

static json_t *scenario_of_run(const ts_lab *lab, uint64_t turn, ts_error *error)
{
    if (turn >= ts_lab_look(lab).done) {
        ts_refuse(error, "turn", "that run is not done");
        return NULL;
    }
    ts_scenario *scenario = ts_runner_seeded(ts_lab_runner(lab), ts_lab_job(lab, turn), error);
    json_t *json = scenario ? checked(ts_scenario_to_json(scenario), error) : NULL;
    ts_scenario_destroy(scenario);
    return json;
}

static json_t *scenario(slot *self, const ts_request *request, ts_error *error)
{
    uint64_t turn = UINT64_MAX;
    if (!ts_read_whole(request->json, "turn", 0, TS_LAB_RUNS, &turn, error))
        return NULL;
    json_t *json = turn == UINT64_MAX
                       ? json_incref(json_object_get(ts_lab_plan(self->lab)->manifest, "scenario"))
                       : scenario_of_run(self->lab, turn, error);
    if (!json)
        return NULL;
    ts_bytes text = ts_scenario_text(json);
    json_decref(json);
    return file_from(text, TS_COMMAND_SCENARIO, error);
}

/* ---- The command ---- */

static const struct action {
    const char *name;
    json_t *(*answer)(slot *self, const ts_request *request, ts_error *error);
    bool needs_lab;
} actions[] = {
    {"start", start, false}, {"status", status, false},    {"cancel", cancel, true},
    {"csv", csv, true},      {"scenario", scenario, true}, {"series", series, true},
};

/* The others copy or write the scenario, with its map, or a whole table. */
ts_effort ts_experiment_effort(const ts_command *command)
{
    const char *name = json_string_value(ts_field_value(command->json, "action"));
    return name && strcmp(name, "status") != 0 && strcmp(name, "cancel") != 0 ? TS_SLOW : TS_QUICK;
}

json_t *ts_answer_experiment(const ts_request *request, ts_error *error)
{
    if (!*request->experiment)
        *request->experiment = calloc(1, sizeof(slot));
    slot *self = *request->experiment;
    if (!self)
        return checked(NULL, error);
    const char *name = json_string_value(ts_field_value(request->json, "action"));
    for (const struct action *action = actions; name && action < actions + TS_COUNT(actions);
         action++) {
        if (strcmp(action->name, name) != 0)
            continue;
        if (self->lab || !action->needs_lab)
            return action->answer(self, request, error);
        ts_fail(error, TS_BAD_INPUT, "no experiment has been started");
        return NULL;
    }
    ts_refuse(error, "action", "action must be start, status, series, cancel, csv or scenario");
    return NULL;
}

void ts_experiment_slot_destroy(slot *self)
{
    if (!self)
        return;
    ts_lab_destroy(self->lab);
    json_decref(self->design);
    free(self);
}
