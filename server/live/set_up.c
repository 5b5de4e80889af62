#include "live/set_up.h"

#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_map.h"
#include "live/attachment.h"
#include "live/recorder.h"
#include "live/replay.h"
#include "runtime/error.h"
#include "world/plan/cost.h"
#include <string.h>

enum {
    FINEST_DEATHS = 256, /* squares along a side of the heat map */
    LARGE_WORLD = 20000, /* agents; measuring more on every tick would slow the run */
    LARGE_WORLD_STRIDE = 8,
};

/* A square for each obstacle cell, where that is not too many. */
static bool clear_deaths(ts_raster *deaths, const ts_layout *layout, ts_error *error)
{
    double span = layout->arity * layout->tile;
    double wanted = layout->cell > 0 ? round(span / layout->cell) : fmax(64, 4 * layout->arity);
    int side = (int)fmin(wanted, FINEST_DEATHS);
    float *counts = ts_raster_shape(deaths, side, span / side, 1);
    if (!counts)
        return ts_out_of_memory(error);
    memset(counts, 0, sizeof *counts * (size_t)(side * side));
    return true;
}

/* Puts `world` in the old one's place, or destroys it on failure. */
static ts_scene *install(ts_simulation *simulation, ts_world *world, const char *preset,
                         ts_error *error)
{
    ts_raster deaths = {0};
    ts_history_row first = {.tick = ts_world_tick(world)};
    ts_scene *scene = ts_scene_of(world, error);
    ts_scenario *scenario = scene ? ts_scenario_copy(scene->scenario, error) : NULL;
    if (!scenario || !ts_world_measure(world, first.metrics, error) ||
        !clear_deaths(&deaths, &scene->layout, error)) {
        ts_scenario_destroy(scenario);
        ts_scene_destroy(scene);
        ts_world_destroy(world);
        return NULL;
    }
    ts_recorder_finish(simulation->recorder, simulation);
    ts_simulation_replace_world(simulation, world, scenario);
    ts_buffer_free(&simulation->deaths.values);
    simulation->deaths = deaths;
    scene->run = ++simulation->state.run;
    simulation->state.warning[0] = '\0';
    ts_simulation_note_warning(simulation);

    snprintf(scene->preset, sizeof scene->preset, "%s", preset ? preset : "");
    memcpy(simulation->preset, scene->preset, sizeof scene->preset);

    ts_history_restart(&simulation->history,
                       ts_world_population(world) > LARGE_WORLD ? LARGE_WORLD_STRIDE : 1);
    ts_history_add(&simulation->history, &first);
    return scene;
}

static bool set_parameter(ts_scenario *scenario, const char *key, const json_t *value,
                          ts_error *error)
{
    if (json_is_string(value))
        return ts_scenario_set_text(scenario, key, json_string_value(value), TS_NO_FILES, error);
    return ts_scenario_set_json(scenario, key, value, TS_NO_FILES, error);
}

/* A form sends all its values back, and among them the label of a map that no name would find. */
static bool names_current_map(const ts_scenario *scenario, const json_t *value)
{
    const char *current = ts_scenario_settings(scenario)->map;
    return current && json_is_string(value) && strcmp(json_string_value(value), current) == 0;
}

static bool apply_changes(ts_scenario *scenario, const ts_command *command, ts_error *error)
{
    const json_t *map = json_object_get(command->value, "map");
    if (map && !command->map && !names_current_map(scenario, map) &&
        !set_parameter(scenario, "map", map, error))
        return false;
    for (void *at = json_object_iter(command->value); at;
         at = json_object_iter_next(command->value, at)) {
        const char *key = json_object_iter_key(at);
        if (strcmp(key, "map") != 0 &&
            !set_parameter(scenario, key, json_object_iter_value(at), error))
            return false;
    }
    return !command->map || ts_scenario_adopt_map(scenario, command->map, command->map_name, error);
}

static ts_scene *restore(ts_simulation *simulation, const ts_command *command, ts_error *error)
{
    const ts_checkpoint *checkpoint =
        command->recording ? command->recording->opening : command->checkpoint;
    ts_world *world = ts_simulation_build(simulation, TS_SETTING_UP, NULL, checkpoint, error);
    ts_scene *scene = world ? install(simulation, world, NULL, error) : NULL;
    if (!scene)
        return NULL;
    ts_simulation_note_rules(simulation, checkpoint);
    bool was_running = ts_attachment_apply(simulation, checkpoint);
    simulation->state.running = was_running && command->resumes;
    memcpy(scene->preset, simulation->preset, sizeof scene->preset);
    if (command->recording)
        ts_replay_adopt(simulation, command->recording);
    else
        ts_replay_begin(simulation);
    ts_replay_repeat_or_fail(simulation);
    return scene;
}

static bool check_pace(const ts_simulation *simulation, const ts_scenario *scenario,
                       ts_error *error)
{
    ts_cost cost;
    if (!ts_world_estimate(scenario, simulation->options, simulation->max_memory, &cost, error))
        return false;
    return !ts_cost_warns(cost, error) || ts_refuse(error, "cautious", "%s", error->message);
}

ts_scene *ts_simulation_adopt(ts_simulation *simulation, ts_world *world, const char *preset,
                              ts_error *error)
{
    ts_world_oversee(world, ts_simulation_oversight(simulation));
    ts_scene *scene = install(simulation, world, preset, error);
    if (scene)
        ts_replay_begin(simulation);
    return scene;
}

ts_scene *ts_simulation_scene(const ts_simulation *simulation, ts_error *error)
{
    ts_scene *scene =
        ts_simulation_check(simulation, error) ? ts_scene_of(simulation->world, error) : NULL;
    if (scene) {
        scene->run = simulation->state.run;
        memcpy(scene->preset, simulation->preset, sizeof scene->preset);
    }
    return scene;
}

ts_scene *ts_simulation_set_up(ts_simulation *simulation, const ts_command *command,
                               ts_error *error)
{
    if (command->checkpoint || command->recording)
        return restore(simulation, command, error);
    ts_scenario *scenario =
        ts_scenario_copy(command->scenario ? command->scenario : simulation->scenario, error);
    ts_world *world = NULL;
    if (scenario && apply_changes(scenario, command, error) &&
        (!command->cautious || check_pace(simulation, scenario, error)))
        world = ts_simulation_build(simulation, TS_SETTING_UP, scenario, NULL, error);
    ts_scenario_destroy(scenario);
    const char *preset = command->scenario ? command->name : simulation->preset;
    return world ? ts_simulation_adopt(simulation, world, preset, error) : NULL;
}
