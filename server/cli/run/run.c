#include "cli/console.h"
#include "cli/process/ranks.h"
#include "cli/run/pace.h"
#include "cli/run/plan.h"
#include "io/describe.h"
#include "io/places.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "platform/clock.h"

#include <inttypes.h>
#include <unistd.h>

/* How often the logs are flushed, for `tail -f`, and the progress line is redrawn. */
static const double refresh_seconds = 0.5;

typedef struct runner {
    ts_run_plan plan;
    ts_stop *stop;
    ts_run_pace pace;
    ts_world *world;
    uint64_t last_tick;
    double saved_at, refreshed_at; /* by ts_clock_seconds */
    bool shows_progress, has_warned;
} runner;

static bool is_finished(const runner *run)
{
    return ts_world_tick(run->world) >= run->last_tick || ts_world_outcome(run->world);
}

static bool save(runner *run, ts_error *error)
{
    bool saved = ts_run_plan_save(&run->plan, run->world, error);
    run->saved_at = ts_clock_seconds();
    return saved;
}

static bool refresh(runner *run, ts_error *error)
{
    run->refreshed_at = ts_clock_seconds();
    /* A job in the background must not scribble over the shell's prompt. */
    if (tcgetpgrp(STDERR_FILENO) == getpgrp()) {
        fprintf(stderr, "\rtick %" PRIu64 " of %" PRIu64, ts_world_tick(run->world),
                run->last_tick);
        run->shows_progress = true;
    }
    for (int i = 0; i < TS_RUN_LOGS; i++)
        if (run->plan.logs[i].output && !ts_output_flush(run->plan.logs[i].output, error))
            return false;
    return true;
}

static void tell_of_mistake(runner *run)
{
    if (run->has_warned || !ts_world_warning(run->world))
        return;
    run->has_warned = true;
    ts_note("warning: %s", ts_world_warning(run->world));
}

static bool step(runner *run, ts_error *error)
{
    bool undone = false;
    if (!ts_run_pace_step(&run->pace, run->world, &undone, error)) {
        if (undone && ts_stop_requested(run->stop))
            return true;
        ts_error later;
        if (undone && run->plan.checkpoint && save(run, &later))
            ts_note("%s holds the last sound tick, %" PRIu64, run->plan.checkpoint,
                    ts_world_tick(run->world));
        return false;
    }
    double now = ts_clock_seconds();
    run->plan.seconds += run->pace.seconds;
    tell_of_mistake(run);

    for (int i = 0; i < TS_RUN_LOGS; i++)
        if (!ts_run_log_sample(&run->plan.logs[i], run->world, error))
            return false;
    if (now - run->refreshed_at >= refresh_seconds && !refresh(run, error))
        return false;
    return now - run->saved_at < run->plan.checkpoint_every || save(run, error);
}

/* The first checkpoint proves the path at once, and leaves something to resume after any kill. */
static bool begin(runner *run, ts_error *error)
{
    run->last_tick = (uint64_t)ts_scenario_settings(ts_world_scenario(run->world))->ticks;
    run->refreshed_at = ts_clock_seconds();
    for (int i = 0; i < TS_RUN_LOGS; i++)
        if (!ts_run_log_open(&run->plan.logs[i], run->world, error) ||
            !ts_run_log_changes(&run->plan.logs[i], run->plan.saved, run->world, error))
            return false;
    uint64_t tick = ts_world_tick(run->world);
    if (tick > 0 && tick >= run->last_tick && !ts_world_outcome(run->world))
        ts_note("the checkpoint is at its last tick, %" PRIu64 "; raise --ticks to go further",
                tick);
    if (is_finished(run))
        return true;
    double began = ts_clock_seconds();
    if (!save(run, error))
        return false;
    ts_ranks_check_grace(run->plan.options.cluster, run->saved_at - began);
    return true;
}

static bool play(runner *run, ts_error *error)
{
    if (run->plan.warning)
        ts_note("warning: %s", run->plan.warning);
    tell_of_mistake(run);
    bool going = begin(run, error);
    while (going && !is_finished(run) && !ts_stop_requested(run->stop))
        going = step(run, error);
    if (run->shows_progress)
        fputs("\r\033[K", stderr);

    going = going && save(run, error);
    for (int i = 0; going && i < TS_RUN_LOGS; i++)
        going =
            (!is_finished(run) || ts_run_log_sample_final(&run->plan.logs[i], run->world, error)) &&
            ts_run_log_close(&run->plan.logs[i], run->world, error);
    return going;
}

static bool report(const runner *run, ts_error *error)
{
    ts_world *world = run->world;
    double metrics[TS_MAX_METRICS];
    if (!ts_world_measure(world, metrics, error))
        return false;

    json_t *result = json_object();
    ts_json_put(&result, "ticks", json_integer((json_int_t)ts_world_tick(world)));
    ts_json_put(&result, "agent_steps", json_integer((json_int_t)ts_world_agent_steps(world)));
    ts_json_put(&result, "seconds", ts_json_number(round(run->plan.seconds * 1e9) / 1e9));
    ts_json_put(&result, "hash", ts_json_hash(ts_world_hash(world)));
    ts_json_put(&result, "metrics",
                ts_describe_metrics(ts_scenario_model(ts_world_scenario(world)), metrics));
    if (ts_has_places(world))
        ts_json_put(&result, "places", ts_describe_places(world));
    if (ts_world_outcome(world))
        ts_json_put(&result, "outcome", ts_json_text(ts_world_outcome(world)));
    json_t *warnings = ts_scenario_warnings_json(ts_world_scenario(world));
    if (run->plan.warning)
        ts_json_push(&warnings, ts_json_text(run->plan.warning));
    if (ts_world_warning(world))
        ts_json_push(&warnings, ts_json_text(ts_world_warning(world)));
    if (!warnings || json_array_size(warnings) > 0)
        ts_json_put(&result, "warnings", json_incref(warnings));
    json_decref(warnings);
    if (!is_finished(run)) {
        ts_json_put(&result, "interrupted", json_true());
        const char *checkpoint = run->plan.checkpoint;
        ts_note("stopped at tick %" PRIu64 " of %" PRIu64 "%s%s", ts_world_tick(world),
                run->last_tick, checkpoint ? "; go on with: tileswarm run --resume " : "",
                checkpoint ? checkpoint : "");
    }
    return ts_print_result(result, error);
}

static void set_up(runner *run, const ts_args *args, ts_error *error)
{
    ts_run_plan *plan = &run->plan;
    run->pace = (ts_run_pace){run->stop, plan->max_memory, plan->options.max_agents,
                              .keeps_checkpoint = plan->checkpoint != NULL};
    ts_run_pace_foresee(&run->pace,
                        plan->scenario ? plan->scenario : ts_checkpoint_scenario(plan->resumed),
                        plan->options);
    /* A signal lets a quick set-up finish, so that the run leaves its files. */
    ts_oversight oversight = {ts_stop_overdue_flag(run->stop), plan->max_memory};
    run->world = ts_run_plan_start(plan, args, oversight, error);
    if (!run->world && atomic_load(oversight.cancel))
        ts_fail(error, TS_FAILED, "stopped during the set-up; no file was touched");
}

static bool run_scenario(const ts_args *args, ts_error *error)
{
    runner run = {0};
    if (ts_run_plan_make(&run.plan, args, error))
        run.stop = ts_stop_watch(error);
    if (run.stop)
        set_up(&run, args, error);
    bool done = run.world && play(&run, error) && report(&run, error);
    ts_world_destroy(run.world);
    ts_run_plan_free(&run.plan);
    ts_stop_destroy(run.stop);
    return done;
}

static const ts_option options[] = {
    {"--metrics", "FILE", .help = "Writes the metrics as CSV, a row a tick from tick 0."},
    {"--metrics-every", "N", .help = "Writes only every Nth tick's metrics."},
    {"--metrics-final", .help = "Ends the metrics with the last tick, even if it is not an Nth."},
    {"--trajectory", "FILE",
     .help = "Writes every agent at every tick: as CSV (.csv), extended XYZ for OVITO and ASE "
             "(.xyz, .extxyz) or PedPy text (.txt)."},
    {"--trajectory-every", "N", .help = "Writes only every Nth tick's agents."},
    {"--patches", "FILE", .help = "Writes every patch at every tick, as CSV."},
    {"--patches-every", "N", .help = "Writes only every Nth tick's patches."},
    {"--record", "FILE", .help = "Writes a recording, to explore with serve --replay."},
    {"--record-every", "N", .help = "The ticks between its keyframes; 250 by default."},
    {"--checkpoint", "FILE",
     .help = "Saves the world at the start, at intervals, at the end and when interrupted."},
    {"--checkpoint-every", "SECONDS", .help = "The time between checkpoints; 60 by default."},
    {"--max-agents", "N",
     .help = "Fails once the population would pass this; by default 10000000, or four times the "
             "first population if that is more."},
    {"--max-memory", "MIB",
     .help = "The most memory the world may take; by default all that the machine or the job has."},
    {"--resume", "FILE",
     .help = "Goes on from a checkpoint, and carries on its logs, recording and checkpoint "
             "files. Of the parameters, ticks and the live ones may be set."},
};

const ts_subcommand ts_run_command = {
    .name = "run",
    .summary = "Run a scenario without a browser",
    .usage = "SCENARIO [OPTIONS]\n--resume FILE [OPTIONS]",
    .details = "Runs until --ticks or until the model has an outcome, by default on one worker for "
               "each CPU. Prints one JSON object: ticks, agent_steps, seconds (of stepping only), "
               "hash, metrics, and the outcome if there is one.\n"
               "Ctrl-C, SIGTERM or SIGUSR1 ends the run at a whole tick. Its files are completed, "
               "and the object gains \"interrupted\": true.",
    .examples = "tileswarm run outbreak --set map=maze --seed 7 --metrics outbreak.csv\n"
                "tileswarm run outbreak --ticks 500 --checkpoint outbreak.ckpt\n"
                "tileswarm run --resume outbreak.ckpt --ticks 2000",
    .max_operands = 1,
    .takes = TS_TAKES_SCENARIO,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_scenario,
};
