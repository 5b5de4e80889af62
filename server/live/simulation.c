#include "live/simulation.h"

#include "io/scenario/scenario_file.h"
#include "live/intervention.h"
#include "runtime/error.h"
#include "world/overview.h"
#include "world/trace/receipts.h"
#include "world/trace/trace.h"
#include <stdlib.h>
#include <string.h>

ts_simulation *ts_simulation_create(ts_world_options options, ts_error *error)
{
    ts_simulation *simulation = calloc(1, sizeof *simulation);
    if (!simulation) {
        ts_out_of_memory(error);
        return NULL;
    }
    simulation->options = options;
    simulation->activity = TS_ACTIVITY_AT_REST;
    simulation->state.speed = 1;
    return simulation;
}

void ts_simulation_destroy(ts_simulation *simulation)
{
    if (!simulation)
        return;
    ts_world_destroy(simulation->world);
    ts_scenario_destroy(simulation->scenario);
    ts_buffer_free(&simulation->deaths.values);
    ts_timeline_clear(&simulation->timeline);
    free(simulation);
}

void ts_simulation_changed(ts_simulation *simulation)
{
    simulation->state.serial++;
    simulation->state.version++;
}

/* ---- Recording ------------------------------------------------------------------------------- */

bool ts_simulation_check(const ts_simulation *simulation, ts_error *error)
{
    return simulation->world ||
           ts_fail(error, TS_FAILED, "the run has failed and needs a reset: %s",
                   simulation->state.failure.message);
}

const ts_history_row *ts_simulation_measure(ts_simulation *simulation, ts_error *error)
{
    if (!ts_simulation_check(simulation, error))
        return NULL;
    if (simulation->measured_version != simulation->state.version &&
        !ts_world_measure(simulation->world, simulation->measured.metrics, error))
        return NULL;
    simulation->measured.tick = simulation->state.tick;
    simulation->measured_version = simulation->state.version;
    return &simulation->measured;
}

static void record_deaths(ts_simulation *simulation)
{
    const ts_raster *raster = &simulation->deaths;
    double span = raster->side * raster->cell;
    ts_squares squares = {{0, 0, span, span}, raster->cell, raster->side, raster->side};
    ts_world_count_deaths(simulation->world, squares, raster->values.data);
}

static void record_outcome(ts_simulation *simulation)
{
    const char *before = simulation->state.outcome;
    simulation->state.outcome = ts_world_outcome(simulation->world);
    if (simulation->state.outcome != before)
        ts_simulation_changed(simulation);
}

static void warn(ts_simulation *simulation, const char *warning)
{
    snprintf(simulation->state.warning, sizeof simulation->state.warning, "%s", warning);
    ts_simulation_changed(simulation);
    if (simulation->warn)
        simulation->warn(warning);
}

void ts_simulation_note_warning(ts_simulation *simulation)
{
    const char *warning = ts_world_warning(simulation->world);
    if (warning && !simulation->state.warning[0])
        warn(simulation, warning);
}

void ts_simulation_note_rules(ts_simulation *simulation, const ts_checkpoint *checkpoint)
{
    const char *warning = ts_checkpoint_warning(checkpoint);
    if (warning && strcmp(warning, simulation->state.warning) != 0)
        warn(simulation, warning);
}

void ts_simulation_fail(ts_simulation *simulation, const ts_error *error)
{
    ts_world_destroy(simulation->world);
    simulation->world = NULL;
    simulation->state.failure = *error;
    simulation->state.running = false;
    ts_simulation_changed(simulation);
}

bool ts_simulation_advance(ts_simulation *simulation, bool *cancelled, ts_error *error)
{
    bool undone = false;
    unsigned records = atomic_load_explicit(&simulation->records, memory_order_relaxed);
    ts_world_set_tracing(simulation->world, records & TS_KEEP_TRACE);
    ts_world_set_receipts(simulation->world, records & TS_KEEP_RECEIPTS);
    ts_activity_begin(&simulation->activity, TS_TICKING);
    bool stepped = ts_world_step_or_undo(simulation->world, &undone, error);
    *cancelled = ts_activity_end(&simulation->activity) && undone;
    if (!stepped)
        return false;
    simulation->state.tick = ts_world_tick(simulation->world);
    simulation->state.version++;
    record_deaths(simulation);
    ts_simulation_note_warning(simulation);
    record_outcome(simulation);
    return true;
}

/* ---- New worlds ------------------------------------------------------------------------------ */

ts_oversight ts_simulation_oversight(const ts_simulation *simulation)
{
    return (ts_oversight){&simulation->activity.cancel, simulation->max_memory};
}

ts_world *ts_simulation_build(ts_simulation *simulation, ts_work_kind work,
                              const ts_scenario *scenario, const ts_checkpoint *checkpoint,
                              ts_error *error)
{
    ts_oversight oversight = ts_simulation_oversight(simulation);
    ts_activity_begin(&simulation->activity, work);
    ts_world *world =
        scenario
            ? ts_world_create_overseen(scenario, simulation->options, oversight, error)
            : ts_checkpoint_restore_overseen(checkpoint, simulation->options, oversight, error);
    if (ts_activity_end(&simulation->activity) && !world)
        ts_refuse(error, "stop", "the %s was stopped, and the world is as it was",
                  work == TS_SEEKING ? "seek" : "set-up");
    return world;
}

void ts_simulation_replace_world(ts_simulation *simulation, ts_world *world, ts_scenario *scenario)
{
    ts_world_destroy(simulation->world);
    ts_scenario_destroy(simulation->scenario);
    simulation->world = world;
    simulation->scenario = scenario;
    simulation->state.tick = ts_world_tick(world);
    simulation->state.running = false;
    simulation->state.outcome = ts_world_outcome(world);
    simulation->state.failure = (ts_error){.status = TS_OK};
    simulation->edition++;
    ts_simulation_changed(simulation);
    if (simulation->on_tick)
        simulation->on_tick(simulation, simulation->observer);
}

/* ---- Interventions --------------------------------------------------------------------------- */

bool ts_simulation_intervene(ts_simulation *simulation, json_t *intervention, ts_error *error)
{
    bool made = ts_intervene(simulation->world, simulation->scenario, intervention, error);
    if (made) {
        simulation->edition++;
        ts_simulation_changed(simulation);
        record_outcome(simulation);
    }
    return made;
}
