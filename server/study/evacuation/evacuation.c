#include "study/evacuation/evacuation.h"

#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "study/evacuation/variant.h"
#include "study/folder/report.h"
#include "study/runs/seed.h"
#include "study/statistics.h"
#include "world/oversight.h"
#include "world/plan/cost.h"
#include "world/world.h"
#include <stdlib.h>
#include <string.h>

/* ---- Checking ---- */

static bool check_scenario(const ts_scenario *scenario, const ts_study_options *options,
                           ts_error *error)
{
    const ts_model *model = ts_scenario_model(scenario);
    if (model != ts_model_find("crowd"))
        return ts_fail(error, TS_BAD_INPUT,
                       "an evacuation report needs the model crowd, not %s; `sweep` reports on any "
                       "model",
                       model->name);
    int index = ts_scenario_find(scenario, "goal", error);
    const char *goal =
        ts_scenario_param(scenario, index)->choices[(int)ts_scenario_get(scenario, index).number];
    if (strcmp(goal, "exit") != 0)
        return ts_refuse(error, "goal",
                         "nobody leaves with goal=%s; an evacuation report needs goal=exit", goal);
    ts_world_options limits = {.threads = 1, .max_agents = options->max_agents};
    ts_cost cost;
    return ts_world_estimate(scenario, limits, options->max_memory, &cost, error);
}

/* The seed is of no account, since the variant runs with the seeds of the first. */
static bool check_difference(const ts_evacuation_request *request, ts_error *error)
{
    json_t *both[] = {ts_scenario_to_json(request->scenario),
                      ts_scenario_to_json(request->variant)};
    for (int i = 0; i < TS_COUNT(both); i++) {
        json_object_del(both[i], "seed");
        json_object_del(both[i], "description");
    }
    bool differ = !json_equal(both[0], both[1]);
    json_decref(both[0]);
    json_decref(both[1]);
    return differ || ts_refuse(error, "compare",
                               "the variant is the same as the scenario, so there is nothing to "
                               "compare; both run with the same seeds");
}

bool ts_evacuation_check(const ts_evacuation_request *request, const ts_study_options *options,
                         ts_error *error)
{
    if (!check_scenario(request->scenario, options, error))
        return false;
    return !request->variant || ((check_scenario(request->variant, options, error) ||
                                  ts_error_prefix(error, "the variant")) &&
                                 check_difference(request, error));
}

/* ---- Running ---- */

/* A report could show nothing of a world that cannot be made, so that is told before any run. */
static bool can_start(const ts_scenario *scenario, const ts_study_options *options, ts_error *error)
{
    ts_world *world = ts_world_create_overseen(
        scenario, (ts_world_options){.threads = 1, .max_agents = options->max_agents},
        (ts_oversight){.cancel = options->stop, .max_memory = options->max_memory}, error);
    ts_world_destroy(world);
    return world != NULL;
}

static const json_t *run_of(const json_t *variant, size_t index)
{
    return json_array_get(json_object_get(variant, "runs"), index);
}

/* The variant's time less the first's, seed by seed. */
static json_t *difference_json(const json_t *first, const json_t *second)
{
    ts_moments moments = {0};
    for (size_t i = 0; run_of(first, i); i++) {
        const json_t *from = json_object_get(run_of(first, i), "time");
        const json_t *to = json_object_get(run_of(second, i), "time");
        if (json_is_number(from) && json_is_number(to))
            ts_moments_add(&moments, json_number_value(to) - json_number_value(from));
    }
    ts_estimate e = ts_moments_estimate(&moments);
    return json_pack("{so so so so}", "n", ts_json_number(e.count), "mean", ts_json_number(e.mean),
                     "low", ts_json_number(e.low), "high", ts_json_number(e.high));
}

/* Figures of only the runs in which everyone got out would flatter the building. */
static json_t *summary_json(const json_t *variant)
{
    json_t *time = json_object_get(json_object_get(variant, "metrics"), "evacuation_time");
    json_t *warnings = json_copy(json_object_get(variant, "warnings"));
    for (size_t i = 0; run_of(variant, i); i++) {
        if (json_is_number(json_object_get(run_of(variant, i), "time")))
            continue;
        const char *outcome = json_string_value(json_object_get(run_of(variant, i), "outcome"));
        size_t runs = json_array_size(json_object_get(variant, "runs"));
        size_t timed = (size_t)json_integer_value(json_object_get(time, "n"));
        ts_json_push(&warnings,
                     json_sprintf("%zu of %zu runs gave no evacuation time: %s", runs - timed, runs,
                                  *outcome ? outcome : "people were inside at the last tick"));
        time = json_null();
        break;
    }
    return json_pack("{sO so}", "evacuation_time", time, "warnings", warnings);
}

static bool write_up(const ts_evacuation_request *request, json_t *variants,
                     ts_study_progress progress, ts_evacuation_report *report)
{
    const json_t *first = json_array_get(variants, 0);
    const json_t *second = json_array_get(variants, 1);
    json_t *manifest = json_pack("{ss ss so si}", "study", "evacuation", "tileswarm", TS_VERSION,
                                 "command", ts_json_text(request->command), "runs", request->runs);
    json_t *results = json_pack("{sO}", "variants", variants);
    report->summary = summary_json(first);
    ts_json_put(&report->summary, "runs", json_integer((json_int_t)progress.total));
    ts_json_put(&report->summary, "failed", json_integer((json_int_t)progress.failed));
    if (second) {
        ts_json_put(&results, "difference", difference_json(first, second));
        ts_json_put(&report->summary, "variant", summary_json(second));
    }
    FILE *stream = ts_bytes_open(&report->page);
    bool printed = stream && ts_report_print(stream, manifest, results);
    json_decref(manifest);
    json_decref(results);
    return ts_bytes_close(stream, &report->page) && printed && report->summary;
}

bool ts_evacuation_run(const ts_evacuation_request *request, const ts_study_options *options,
                       ts_evacuation_report *report, ts_error *error)
{
    const ts_scenario *scenarios[] = {request->scenario, request->variant};
    int count = request->variant ? 2 : 1;
    *report = (ts_evacuation_report){0};
    if (!ts_evacuation_check(request, options, error) || !can_start(scenarios[0], options, error))
        return false;
    if (request->variant && !can_start(request->variant, options, error))
        return ts_error_prefix(error, "the variant");

    ts_study_progress progress = {.total = (uint64_t)count * (uint64_t)request->runs};
    uint64_t family = ts_seed_paired_family(request->scenario);
    json_t *variants = json_array();
    bool sound = true;
    for (int i = 0; sound && i < count; i++) {
        json_t *variant =
            ts_variant_run(scenarios[i], family, request->runs, options, &progress, error);
        sound = variant != NULL;
        ts_json_push(&variants, variant);
    }
    sound = sound && ((variants && write_up(request, variants, progress, report)) ||
                      ts_out_of_memory(error));
    json_decref(variants);
    return sound;
}

void ts_evacuation_report_free(ts_evacuation_report *report)
{
    free(report->page.data);
    json_decref(report->summary);
    *report = (ts_evacuation_report){0};
}
