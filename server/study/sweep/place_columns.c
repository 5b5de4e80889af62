#include "study/sweep/place_columns.h"

#include "runtime/error.h"
#include "world/oversight.h"
#include "world/world.h"

/* By name, in the order in which they were found. */
static bool add_figures(json_t *columns, const ts_world *world)
{
    size_t count = 0;
    const ts_place_figure *figures = ts_world_place_figures(world, &count);
    bool added = true;
    for (const ts_place_figure *at = figures; added && at != figures + count; at++) {
        json_t *name = json_sprintf("%s.%s", at->place, at->name);
        added =
            name && json_object_set_new(columns, json_string_value(name),
                                        json_pack("{sO sn sn ss ss}", "name", name, "unit", "help",
                                                  "place", at->place, "figure", at->name)) == 0;
        json_decref(name);
    }
    return added;
}

/* Only a world knows its places. One that cannot be made adds none, and its runs will say why. */
static bool add_map(json_t *columns, const ts_design *design, const ts_job *job,
                    const ts_study_options *options)
{
    ts_error failure;
    double metrics[TS_MAX_METRICS];
    ts_scenario *scenario = ts_runner_scenario(design->runner, job, &failure);
    ts_world *world = NULL;
    if (scenario && ts_scenario_own_map(scenario))
        world = ts_world_create_overseen(
            scenario, (ts_world_options){.threads = 1, .max_agents = options->max_agents},
            (ts_oversight){.max_memory = options->max_memory}, &failure);
    bool added =
        !world || !ts_world_measure(world, metrics, &failure) || add_figures(columns, world);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    return added;
}

static bool is_repeat(const ts_axis *maps, uint64_t index)
{
    for (uint64_t i = 0; i < index; i++)
        if (json_equal(json_array_get(maps->values, i), json_array_get(maps->values, index)))
            return true;
    return false;
}

static bool find_columns(json_t *columns, const ts_design *design, const ts_study_options *options)
{
    const ts_sweep_plan *plan = &design->plan;
    int map = ts_sweep_plan_axis(plan, "map");
    bool found = true;
    for (uint64_t index = 0; found && index < (map < 0 ? 1 : plan->axes[map].count); index++) {
        if (index > 0 && (is_repeat(&plan->axes[map], index) || ts_study_is_stopped(options)))
            continue;
        ts_job job = {0};
        for (int i = 0; i < plan->axis_count; i++) {
            bool goes_along = i == map || (i < plan->case_axes && map < plan->case_axes);
            job.settings[i] = ts_axis_setting(&plan->axes[i], goes_along ? index : 0);
        }
        found = add_map(columns, design, &job, options);
    }
    return found;
}

static bool keep_columns(json_t *metrics, const json_t *old)
{
    bool kept = true;
    for (size_t i = 0; kept && i < json_array_size(old); i++)
        kept = !json_object_get(json_array_get(old, i), "place") ||
               json_array_append(metrics, json_array_get(old, i)) == 0;
    return kept;
}

bool ts_add_place_columns(json_t *manifest, const json_t *there, const ts_scenario *scenario,
                          const ts_study_options *options, ts_error *error)
{
    json_t *metrics = json_object_get(manifest, "metrics");
    if (!ts_scenario_model(scenario)->area_properties)
        return true;
    if (there)
        return keep_columns(metrics, json_object_get(there, "metrics")) || ts_out_of_memory(error);
    ts_design design;
    if (!ts_design_open(&design, scenario, manifest, error))
        return false;
    json_t *columns = json_object();
    bool added = columns && find_columns(columns, &design, options);
    ts_design_close(&design);
    if (json_array_size(metrics) + json_object_size(columns) > TS_MAX_STUDIED)
        ts_study_note(options, "the map's places have %zu figures, and a sweep keeps the first %zu",
                      json_object_size(columns), TS_MAX_STUDIED - json_array_size(metrics));
    const char *name = NULL;
    json_t *column = NULL;
    json_object_foreach (columns, name, column) {
        if (added && json_array_size(metrics) < TS_MAX_STUDIED)
            added = json_array_append(metrics, column) == 0;
    }
    json_decref(columns);
    return added || ts_out_of_memory(error);
}
