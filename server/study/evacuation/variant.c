#include "study/evacuation/variant.h"

#include "io/describe.h"
#include "io/maps/map_object.h"
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "study/evacuation/record.h"
#include "study/runs/evaluate.h"
#include "study/runs/seed.h"
#include "study/statistics.h"
#include <stdlib.h>

typedef struct variant {
    const ts_model *model;
    const ts_study_options *options;
    ts_study_progress *progress;
    ts_record *record;
    uint64_t family, issued;
    json_t *runs;
    json_t *metrics, *places; /* {metric: [values]}, and {place: {figure: [values]}} */
    bool lacks_memory;
} variant;

static bool issue(void *study, ts_job *job, ts_error *error)
{
    (void)error;
    variant *self = study;
    *job = (ts_job){.number = self->issued, .seed = ts_seed_member(self->family, self->issued)};
    self->issued++;
    return true;
}

/* The member of that name, which is made if it is missing. */
static json_t *member(json_t *object, const char *name, json_t *(*make)(void))
{
    if (!json_object_get(object, name))
        json_object_set_new(object, name, make());
    return json_object_get(object, name);
}

static void add_figures(variant *self, json_t *columns, json_t *figures)
{
    const char *name;
    json_t *value;
    json_object_foreach (figures, name, value) {
        self->lacks_memory |= json_array_append(member(columns, name, json_array), value) != 0;
    }
}

static void deliver(void *study, const ts_job *job, const ts_result *result)
{
    variant *self = study;
    bool failed = result->error.status != TS_OK;
    json_t *metrics = ts_describe_metrics(self->model, result->metrics);
    json_t *places = ts_record_take_places(self->record, job);
    add_figures(self, self->metrics, metrics);
    const char *name;
    json_t *figures;
    json_object_foreach (places, name, figures) {
        add_figures(self, member(self->places, name, json_object), figures);
    }
    ts_json_push(&self->runs,
                 json_pack("{so sO so so sb}", "seed", ts_json_number(job->seed), "time",
                           json_object_get(metrics, "evacuation_time"), "outcome",
                           ts_json_text(failed ? result->error.message : result->outcome),
                           "warning", ts_json_text(result->warning), "failed", failed));
    json_decref(metrics);
    json_decref(places);
    self->progress->done++;
    self->progress->failed += failed;
}

static bool pulse(void *study, ts_error *error)
{
    variant *self = study;
    if (self->options->on_progress)
        self->options->on_progress(self->options->observer, *self->progress);
    if (self->lacks_memory || !self->runs)
        return ts_out_of_memory(error);
    return !ts_study_is_stopped(self->options) ||
           ts_fail(error, TS_FAILED, "stopped, so no report was written");
}

/* ---- Summing up ---- */

static json_t *spread_json(const json_t *column)
{
    double *values = malloc((json_array_size(column) + 1) * sizeof *values);
    if (!values)
        return NULL;
    ts_moments moments = {0};
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(column); i++) {
        if (json_is_number(json_array_get(column, i))) {
            values[count] = json_number_value(json_array_get(column, i));
            ts_moments_add(&moments, values[count++]);
        }
    }
    ts_sort_values(values, count);
    ts_estimate estimate = ts_moments_estimate(&moments);
    json_t *spread =
        json_pack("{sI so so so so so so}", "n", (json_int_t)count, "mean",
                  ts_json_number(estimate.mean), "sd", ts_json_number(estimate.deviation), "min",
                  ts_json_number(ts_percentile(values, count, 0)), "p50",
                  ts_json_number(ts_percentile(values, count, 0.5)), "p95",
                  ts_json_number(ts_percentile(values, count, 0.95)), "max",
                  ts_json_number(ts_percentile(values, count, 1)));
    free(values);
    return spread;
}

static json_t *spreads_json(json_t *columns)
{
    json_t *spreads = json_object();
    const char *name;
    json_t *column;
    json_object_foreach (columns, name, column) {
        ts_json_put(&spreads, name, spread_json(column));
    }
    return spreads;
}

/* With its rows of cells packed, since they could be most of the report. */
static json_t *scenario_json(const ts_scenario *scenario)
{
    json_t *json = ts_scenario_to_json(scenario);
    json_t *map = json_object_get(json, "map");
    if (json_is_array(map))
        ts_json_put(&json, "map", ts_map_json_as_object(json_incref(map)));
    return json;
}

static json_t *variant_json(const variant *self, const ts_scenario *scenario)
{
    json_t *places = json_object();
    const char *name;
    json_t *columns;
    json_object_foreach (self->places, name, columns) {
        ts_json_put(&places, name, spreads_json(columns));
    }
    json_t *json = ts_record_to_json(self->record);
    ts_json_put(&json, "model", ts_describe(scenario));
    ts_json_put(&json, "scenario", scenario_json(scenario));
    ts_json_put(&json, "runs", json_incref(self->runs));
    ts_json_put(&json, "metrics", spreads_json(self->metrics));
    ts_json_put(&json, "places", places);
    return json;
}

/* ---- Running ---- */

static ts_runner *runner_for(const ts_scenario *scenario, ts_error *error)
{
    json_t *factors = json_array();
    json_t *description = ts_describe(scenario);
    ts_runner *runner = NULL;
    if ((factors && description) || ts_out_of_memory(error))
        runner =
            ts_runner_create(scenario, factors, json_object_get(description, "metrics"), 0, error);
    json_decref(factors);
    json_decref(description);
    return runner;
}

json_t *ts_variant_run(const ts_scenario *scenario, uint64_t family, int runs,
                       const ts_study_options *options, ts_study_progress *progress,
                       ts_error *error)
{
    ts_runner *runner = runner_for(scenario, error);
    if (!runner)
        return NULL;
    variant self = {.model = ts_scenario_model(scenario),
                    .options = options,
                    .progress = progress,
                    .record = ts_record_create(scenario, runs),
                    .family = family,
                    .runs = json_array(),
                    .metrics = json_object(),
                    .places = json_object()};
    ts_batch batch = {.runner = runner,
                      .count = (uint64_t)runs,
                      .study = &self,
                      .issue = issue,
                      .deliver = deliver,
                      .pulse = pulse,
                      .onlooker = {ts_record_look, self.record}};
    json_t *json = NULL;
    if ((self.record || ts_out_of_memory(error)) && pulse(&self, error) &&
        ts_evaluate(&batch, options, error) && !(json = variant_json(&self, scenario)))
        ts_out_of_memory(error);
    json_decref(self.runs);
    json_decref(self.metrics);
    json_decref(self.places);
    ts_record_destroy(self.record);
    ts_runner_destroy(runner);
    return json;
}
