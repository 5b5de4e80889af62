#include "study/runs/job.h"

#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/blame.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "study/runs/agent_parts.h"
#include "study/runs/seed.h"
#include "world/oversight.h"
#include "world/plan/cost.h"
#include "world/world.h"
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

struct ts_runner {
    json_t *factors, *metrics;
    json_t *ticks; /* of the samples; NULL if they are evenly spaced */
    int intervals, metric_count;
    int measured[TS_MAX_STUDIED]; /* the model's index of each; -1 for a place's figure */
    ts_scenario *first;           /* its defaults of version 1 */
    int map_factor;               /* or -1 */
    size_t base_count;
    ts_scenario *bases[]; /* one for each value of the map factor, so that maps are read once */
};

static const char *key_of(const json_t *factor)
{
    return json_string_value(json_object_get(factor, "key"));
}

static const json_t *listed_value(const json_t *factor, double setting)
{
    const json_t *values = json_object_get(factor, "values");
    return values ? json_array_get(values, (size_t)setting) : NULL;
}

static int find_map_factor(const json_t *factors)
{
    for (size_t i = 0; i < json_array_size(factors); i++)
        if (strcmp(key_of(json_array_get(factors, i)), "map") == 0)
            return (int)i;
    return -1;
}

static bool put_number(ts_scenario *scenario, const char *key, double number, ts_error *error)
{
    int index = ts_scenario_find(scenario, key, error);
    return index >= 0 && ts_scenario_put(scenario, index, (ts_value){.number = number}, error);
}

static bool apply(ts_scenario *scenario, const json_t *factor, double setting, ts_error *error)
{
    const json_t *value = listed_value(factor, setting);
    if (!value)
        return put_number(scenario, key_of(factor), setting, error);
    const json_t *file = json_object_get(json_object_get(factor, "maps"), json_string_value(value));
    return ts_scenario_set_json(scenario, key_of(factor), file ? file : value, TS_NO_FILES, error);
}

/* Cases may name one map many times. Its copies share what was read. */
static bool make_bases(ts_runner *self, const ts_scenario *scenario, const json_t *maps,
                       ts_error *error)
{
    json_t *firsts = json_object();
    bool made = true;
    for (size_t i = 0; made && i < self->base_count; i++) {
        const char *name = json_string_value(listed_value(maps, (double)i));
        const json_t *twin = json_object_get(firsts, name);
        self->bases[i] =
            ts_scenario_copy(twin ? self->bases[json_integer_value(twin)] : scenario, error);
        made = self->bases[i] && (!maps || twin || apply(self->bases[i], maps, (double)i, error));
        json_object_set_new(firsts, name, json_integer((json_int_t)i));
    }
    json_decref(firsts);
    return made;
}

static void choose_metrics(ts_runner *self, const ts_model *model)
{
    self->metric_count = (int)json_array_size(self->metrics);
    for (int i = 0; i < self->metric_count; i++) {
        const json_t *name = json_object_get(json_array_get(self->metrics, (size_t)i), "name");
        self->measured[i] = -1;
        for (int j = 0; j < model->metric_count; j++)
            if (strcmp(model->metrics[j].name, json_string_value(name)) == 0)
                self->measured[i] = j;
    }
}

ts_runner *ts_runner_create(const ts_scenario *scenario, json_t *factors, json_t *metrics,
                            int intervals, ts_error *error)
{
    int map_factor = find_map_factor(factors);
    const json_t *maps = map_factor >= 0 ? json_array_get(factors, (size_t)map_factor) : NULL;
    size_t base_count = maps ? json_array_size(json_object_get(maps, "values")) : 1;
    ts_runner *runner = calloc(1, sizeof *runner + base_count * sizeof(ts_scenario *));
    if (!runner) {
        ts_out_of_memory(error);
        return NULL;
    }
    const ts_model *model = ts_scenario_model(scenario);
    *runner = (ts_runner){.factors = json_incref(factors),
                          .metrics = json_incref(metrics),
                          .intervals = intervals,
                          .first = ts_scenario_of_version(model, 1, error),
                          .map_factor = map_factor,
                          .base_count = base_count};
    choose_metrics(runner, model);
    if (runner->first && make_bases(runner, scenario, maps, error))
        return runner;
    ts_runner_destroy(runner);
    return NULL;
}

void ts_runner_sample_at(ts_runner *runner, json_t *ticks)
{
    runner->ticks = json_incref(ticks);
    runner->intervals = (int)json_array_size(ticks);
}

json_t *ts_runner_to_json(const ts_runner *runner)
{
    return json_pack("[oOOiO?]", ts_scenario_to_json(runner->bases[0]), runner->factors,
                     runner->metrics, runner->intervals, runner->ticks);
}

ts_runner *ts_runner_from_json(json_t *json, const ts_catalogue *catalogue, ts_error *error)
{
    json_t *base = NULL;
    json_t *factors = NULL;
    json_t *metrics = NULL;
    json_t *ticks = NULL;
    int intervals = 0;
    if (json_unpack(json, "[oooio]", &base, &factors, &metrics, &intervals, &ticks) != 0) {
        ts_out_of_memory(error);
        return NULL;
    }
    ts_scenario *scenario = ts_scenario_from_json(base, catalogue, TS_NO_FILES, error);
    ts_runner *runner =
        scenario ? ts_runner_create(scenario, factors, metrics, intervals, error) : NULL;
    ts_scenario_destroy(scenario);
    if (runner && json_is_array(ticks))
        ts_runner_sample_at(runner, ticks);
    return runner;
}

void ts_runner_destroy(ts_runner *runner)
{
    if (!runner)
        return;
    ts_scenario_destroy(runner->first);
    for (size_t i = 0; i < runner->base_count; i++)
        ts_scenario_destroy(runner->bases[i]);
    json_decref(runner->factors);
    json_decref(runner->metrics);
    json_decref(runner->ticks);
    free(runner);
}

uint64_t ts_runner_family(const ts_runner *runner, const ts_scenario *scenario)
{
    return ts_seed_family(scenario, runner->first);
}

ts_scenario *ts_runner_scenario(const ts_runner *runner, const ts_job *job, ts_error *error)
{
    size_t base = runner->map_factor >= 0 ? (size_t)job->settings[runner->map_factor] : 0;
    ts_scenario *scenario = ts_scenario_copy(runner->bases[base], error);
    for (size_t i = 0; scenario && i < json_array_size(runner->factors); i++) {
        if ((int)i != runner->map_factor &&
            !apply(scenario, json_array_get(runner->factors, i), job->settings[i], error)) {
            ts_scenario_destroy(scenario);
            return NULL;
        }
    }
    return scenario;
}

ts_scenario *ts_runner_seeded(const ts_runner *runner, const ts_job *job, ts_error *error)
{
    ts_scenario *scenario = ts_runner_scenario(runner, job, error);
    if (scenario && put_number(scenario, "seed", job->seed, error))
        return scenario;
    ts_scenario_destroy(scenario);
    return NULL;
}

bool ts_runner_check(const ts_runner *runner, const ts_job *job, const ts_study_options *options,
                     ts_error *error)
{
    ts_scenario *scenario = ts_runner_scenario(runner, job, error);
    ts_world_options limits = {.threads = 1, .max_agents = options->max_agents};
    ts_cost cost;
    bool sound = scenario && ts_world_estimate(scenario, limits, options->max_memory, &cost, error);
    ts_scenario_destroy(scenario);
    return sound || ts_runner_blame(runner, job, error);
}

bool ts_runner_blame(const ts_runner *runner, const ts_job *job, ts_error *error)
{
    char text[256] = "";
    for (size_t i = 0; i < json_array_size(runner->factors); i++) {
        const json_t *factor = json_array_get(runner->factors, i);
        const json_t *value = listed_value(factor, job->settings[i]);
        ts_digits digits = ts_number_format(job->settings[i]);
        const char *shown = value ? ts_json_spell(value, &digits) : digits.text;
        size_t length = strlen(text);
        snprintf(text + length, sizeof text - length, " %s=%s", key_of(factor), shown ? shown : "");
    }
    return *text && ts_error_prefix(error, "with%s", text);
}

/* ---- Running ---- */

static int64_t sample_spacing(int tick_limit, int intervals)
{
    return tick_limit > intervals ? ((int64_t)tick_limit + intervals - 1) / intervals : 1;
}

int ts_sample_count(int tick_limit, int intervals)
{
    if (intervals == 0)
        return 0;
    int64_t spacing = sample_spacing(tick_limit, intervals);
    return (int)((tick_limit + spacing - 1) / spacing) + 1;
}

int ts_sample_tick(int tick_limit, int intervals, int sample)
{
    int64_t tick = sample * sample_spacing(tick_limit, intervals);
    return tick < tick_limit ? (int)tick : tick_limit;
}

size_t ts_value_count(int metric_count, int intervals)
{
    int samples = intervals > 0 ? intervals + 1 : 0;
    return (size_t)(1 + samples) * (size_t)metric_count;
}

size_t ts_result_size(const ts_runner *runner)
{
    size_t values = ts_value_count(runner->metric_count, runner->intervals);
    return sizeof(ts_result) + values * sizeof(double);
}

/* The flag publishes nothing but itself. */
static bool is_set(const atomic_bool *flag)
{
    return atomic_load_explicit(flag, memory_order_relaxed);
}

/* Columns and figures are mostly in the same order, so the search starts at `next`. */
static double figure_of(const ts_world *world, const json_t *metric, size_t *next)
{
    const char *place = json_string_value(json_object_get(metric, "place"));
    const char *name = json_string_value(json_object_get(metric, "figure"));
    size_t count = 0;
    const ts_place_figure *figures = ts_world_place_figures(world, &count);
    for (size_t tries = 0; place && name && tries < count; tries++) {
        const ts_place_figure *figure = &figures[(*next)++ % count];
        if (strcmp(figure->place, place) == 0 && strcmp(figure->name, name) == 0)
            return figure->value;
    }
    return NAN;
}

static bool measure(const ts_runner *runner, ts_world *world, double *values, ts_error *error)
{
    double all[TS_MAX_METRICS];
    if (!ts_world_measure(world, all, error))
        return false;
    size_t next = 0;
    for (int i = 0; i < runner->metric_count; i++)
        values[i] = runner->measured[i] >= 0
                        ? all[runner->measured[i]]
                        : figure_of(world, json_array_get(runner->metrics, (size_t)i), &next);
    return true;
}

static int sample_tick(const ts_runner *runner, int limit, int sample)
{
    return runner->ticks ? (int)json_integer_value(json_array_get(runner->ticks, (size_t)sample))
                         : ts_sample_tick(limit, runner->intervals, sample);
}

static bool show(ts_onlooker onlooker, const ts_job *job, ts_world *world, bool is_last,
                 ts_error *error)
{
    return !onlooker.look || onlooker.look(onlooker.self, job, world, is_last, error);
}

static bool play(const ts_runner *runner, const ts_job *job, ts_world *world, ts_run_terms terms,
                 ts_agent_part *agents, ts_result *result)
{
    int limit = runner->ticks ? sample_tick(runner, 0, runner->intervals - 1) : result->tick_limit;
    int samples = runner->ticks ? runner->intervals : ts_sample_count(limit, runner->intervals);
    size_t width = (size_t)runner->metric_count;
    double *series = result->metrics + width;
    int taken = 0;
    for (int tick = 0; tick < limit && !ts_world_outcome(world) && !is_set(terms.abandon); tick++) {
        for (; taken < samples && tick == sample_tick(runner, limit, taken); taken++)
            if (!measure(runner, world, series + width * (size_t)taken, &result->error))
                return false;
        ts_agent_part_sample(agents, world, false);
        if (!show(terms.onlooker, job, world, false, &result->error) ||
            !ts_world_step(world, &result->error))
            return false;
        result->ticks++;
    }
    ts_agent_part_sample(agents, world, true);
    if (!measure(runner, world, result->metrics, &result->error))
        return false;
    /* A run that ended early stays in the means, which would otherwise be of survivors only. */
    for (; taken < samples; taken++)
        memcpy(series + width * (size_t)taken, result->metrics, width * sizeof *series);
    const char *outcome = ts_world_outcome(world);
    snprintf(result->outcome, sizeof result->outcome, "%s", outcome ? outcome : "");
    return show(terms.onlooker, job, world, true, &result->error);
}

static void clear_metrics(const ts_runner *runner, ts_result *result)
{
    for (int i = 0; i < runner->metric_count; i++)
        result->metrics[i] = NAN;
}

void ts_runner_fail(const ts_runner *runner, uint64_t ticks, const char *message, ts_result *result)
{
    *result = (ts_result){.ticks = ticks};
    ts_fail(&result->error, TS_FAILED, "%s", message);
    clear_metrics(runner, result);
}

ts_error ts_result_failure(const ts_runner *runner, const ts_job *job, const ts_result *result)
{
    ts_error failure = result->error;
    ts_error_prefix(&failure, "seed %.0f", job->seed);
    ts_runner_blame(runner, job, &failure);
    return failure;
}

bool ts_result_may_stand(const ts_runner *runner, const ts_job *job, const ts_result *result,
                         ts_error *error)
{
    ts_error lack;
    if (result->error.status == TS_OK)
        return true;
    ts_out_of_memory(&lack);
    if (result->error.status != lack.status || !strstr(result->error.message, lack.message))
        return true;
    *error = ts_result_failure(runner, job, result);
    return false;
}

uint64_t ts_job_key(const ts_job *job)
{
    return XXH3_64bits(job, sizeof *job);
}

bool ts_runner_run(const ts_runner *runner, const ts_job *job, ts_run_terms terms,
                   ts_result *result)
{
    memset(result, 0, sizeof *result);
    ts_thread_blame.run = (ts_blamed_run){terms.crash_file, ts_job_key(job)};
    ts_world *world = NULL;
    ts_scenario *scenario = ts_runner_seeded(runner, job, &result->error);
    if (scenario)
        world = ts_world_create_overseen(
            scenario, (ts_world_options){.threads = terms.threads, .max_agents = terms.max_agents},
            (ts_oversight){.cancel = terms.abandon, .max_memory = terms.max_memory},
            &result->error);
    if (world) {
        result->tick_limit = ts_scenario_settings(scenario)->ticks;
        result->tick_seconds = ts_world_layout(world)->tick_seconds;
    }
    ts_agent_part agents = ts_agent_part_begin(terms.agents, ts_job_key(job));
    if (world && play(runner, job, world, terms, &agents, result))
        result->error.status = TS_OK;
    else
        clear_metrics(runner, result);
    if (world && ts_world_warning(world))
        snprintf(result->warning, sizeof result->warning, "%s", ts_world_warning(world));
    ts_error lack;
    ts_agent_part_end(&agents,
                      !is_set(terms.abandon) && ts_result_may_stand(runner, job, result, &lack));
    if (agents.error.status != TS_OK)
        snprintf(result->warning, sizeof result->warning, "%.255s", agents.error.message);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    ts_thread_blame.run = (ts_blamed_run){0};
    return !is_set(terms.abandon);
}
