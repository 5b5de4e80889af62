#include "cli/run/plan.h"

#include "io/logs/patches_log.h"
#include "io/paths.h"
#include "io/text/json.h"
#include "platform/machine.h"
#include "runtime/error.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define OWNER "run"

enum {
    OUTPUTS = TS_RUN_LOGS + 1,
    CHECKPOINT_SECONDS = 60,
    KEYFRAME_TICKS = 250,
    MAX_NOTES = 1 << 16, /* bytes: four paths and a few numbers */
};

/* Paths in a checkpoint start from the folder where its bytes lie, not from a link to it. */
static char *home_of(const char *checkpoint)
{
    char *target = ts_path_target(checkpoint);
    char *folder = ts_path_folder(target ? target : checkpoint);
    free(target);
    return folder;
}

/* ---- Resuming -------------------------------------------------------------------------------- */

static bool differ(ts_value a, ts_value b)
{
    return a.number != b.number || (a.text && strcmp(a.text, b.text) != 0);
}

static bool check_changes(const ts_scenario *saved, const ts_scenario *wanted, ts_error *error)
{
    for (int i = 0; i < ts_scenario_param_count(saved); i++) {
        const ts_param *param = ts_scenario_param(saved, i);
        bool changed = differ(ts_scenario_get(saved, i), ts_scenario_get(wanted, i)) ||
                       (strcmp(param->name, "map") == 0 &&
                        ts_scenario_own_map(saved) != ts_scenario_own_map(wanted));
        if (changed && !param->live && strcmp(param->name, "ticks") != 0)
            return ts_refuse(
                error, param->name,
                "%s cannot change in a resumed run; only ticks and live parameters can",
                param->name);
    }
    return true;
}

static bool load_resumed(ts_run_plan *plan, const ts_args *args, const char *path, ts_error *error)
{
    if (ts_args_operand(args, 0))
        return ts_fail(error, TS_BAD_INPUT, "a checkpoint holds its scenario; leave out \"%s\"",
                       ts_args_operand(args, 0));
    plan->resumed = ts_checkpoint_load(path, &args->catalogue, error);
    if (!plan->resumed)
        return false;
    plan->warning = ts_checkpoint_warning(plan->resumed);
    ts_scenario *scenario = ts_checkpoint_scenario(plan->resumed);
    const ts_scenario *saved = plan->saved = ts_scenario_copy(scenario, error);
    bool applied =
        saved && ts_args_apply(args, scenario, error) && check_changes(saved, scenario, error);
    int ticks = ts_scenario_settings(scenario)->ticks;
    bool moved =
        applied && (ticks != ts_scenario_settings(saved)->ticks || ts_args_has(args, "--ticks"));

    uint64_t tick = ts_checkpoint_tick(plan->resumed);
    if (moved && (uint64_t)ticks < tick)
        return ts_refuse(error, "ticks",
                         "ticks is the tick to stop at, and %s is already at tick %" PRIu64
                         "; it cannot be %d",
                         path, tick, ticks);
    return applied;
}

/* Takes up the settings of the run that saved the checkpoint, and returns the rest of its notes. */
static json_t *read_notes(ts_run_plan *plan, const char *path)
{
    ts_attachment attachment = ts_checkpoint_attachment(plan->resumed, OWNER);
    bool plausible = attachment.data && attachment.size <= MAX_NOTES;
    json_t *notes = plausible ? json_loadb(attachment.data, attachment.size, 0, NULL) : NULL;
    if (!notes)
        return NULL;
    plan->seconds = json_number_value(json_object_get(notes, "seconds"));
    plan->checkpoint_every = json_number_value(json_object_get(notes, "checkpoint_every"));
    if (ts_path_is_plain_file(path))
        plan->checkpoint = path;
    return notes;
}

/* ---- Output files ---------------------------------------------------------------------------- */

static bool plan_outputs(ts_run_plan *plan, const ts_args *args, const char *resume,
                         ts_error *error)
{
    char *folder = home_of(resume ? resume : "");
    if (!folder)
        return ts_out_of_memory(error);
    json_t *notes = resume ? read_notes(plan, resume) : NULL;
    bool planned = true;
    for (ts_run_log *log = plan->logs; planned && log < plan->logs + TS_RUN_LOGS; log++)
        planned = ts_run_log_plan(log, args, json_object_get(notes, log->option), folder, error);
    json_decref(notes);
    free(folder);
    if (!planned)
        return false;

    if (ts_args_has(args, "--checkpoint"))
        plan->checkpoint = ts_args_text(args, "--checkpoint");
    if (!plan->checkpoint && ts_args_has(args, "--checkpoint-every"))
        return ts_fail(error, TS_BAD_INPUT, "--checkpoint-every needs --checkpoint FILE");
    return ts_args_real(args, "--checkpoint-every", 0, INFINITY, &plan->checkpoint_every, error);
}

static bool check_writable(const char *path, ts_error *error)
{
    /* A pipe is not opened just to look, since its reader would take the close for the end. */
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISDIR(status.st_mode) && access(path, W_OK) == 0)
        return true;
    return ts_output_try(path, error);
}

typedef struct named_file {
    const char *role, *path; /* no path if it is not wanted */
} named_file;

/* The outputs are the logs and then the checkpoint. */
static named_file output_at(const ts_run_plan *plan, int index)
{
    return index < TS_RUN_LOGS ? (named_file){plan->logs[index].option, plan->logs[index].path}
                               : (named_file){"--checkpoint", plan->checkpoint};
}

/* Against the first `count` outputs. */
static bool check_apart(const ts_run_plan *plan, int count, named_file file, ts_error *error)
{
    for (int i = 0; file.path && i < count; i++) {
        named_file output = output_at(plan, i);
        if (output.path && ts_same_file(output.path, file.path))
            return ts_fail(error, TS_BAD_INPUT, "%s and %s are the same file, %s", output.role,
                           file.role, output.path);
    }
    return true;
}

static bool is_set(const ts_args *args, const char *key)
{
    const char *setting = NULL;
    for (int i = 0; (setting = ts_args_text_at(args, "--set", i)); i++)
        if (strncmp(setting, key, strlen(key)) == 0 && setting[strlen(key)] == '=')
            return true;
    return false;
}

/* The scenario's own file, and those of its map, its agents and its patches. */
static bool check_scenario_files(const ts_run_plan *plan, const ts_args *args, ts_error *error)
{
    const ts_scenario *scenario = plan->scenario;
    const char *operand = ts_args_operand(args, 0);
    const char *file = operand && !ts_catalogue_asset(ts_scenario_assets, operand) ? operand : NULL;
    char *folder = ts_path_folder(file ? file : "");
    bool apart = folder ? check_apart(plan, OUTPUTS, (named_file){"the scenario", file}, error)
                        : ts_out_of_memory(error);
    for (int i = 0; folder && apart && i < ts_scenario_param_count(scenario); i++) {
        const char *key = ts_scenario_param(scenario, i)->name;
        bool is_map = strcmp(key, "map") == 0 && ts_scenario_own_map(scenario);
        if (!is_map && !ts_scenario_input(scenario, i))
            continue;
        char *path =
            ts_path_join(is_set(args, key) ? "." : folder, ts_scenario_get(scenario, i).text);
        if (path && access(path, F_OK) == 0) /* a scenario may hold the contents itself */
            apart = check_apart(plan, OUTPUTS, (named_file){is_map ? "the map" : key, path}, error);
        free(path);
    }
    free(folder);
    return apart;
}

/* A slip in one option must not cost the file that another names. */
static bool check_files(const ts_run_plan *plan, const ts_args *args, ts_error *error)
{
    for (int i = 0; i < OUTPUTS; i++) {
        named_file output = output_at(plan, i);
        if (!check_apart(plan, i, output, error))
            return false;
        if (output.path && !check_writable(output.path, error))
            return ts_error_prefix(error, "%s", output.role);
    }
    const char *plugin = NULL;
    for (int i = 0; (plugin = ts_args_text_at(args, "--plugin", i)); i++)
        if (!check_apart(plan, OUTPUTS, (named_file){"--plugin", plugin}, error))
            return false;
    /* A checkpoint may be saved over the one that is resumed. */
    named_file resumed = {"--resume", ts_args_text(args, "--resume")};
    return resumed.path ? check_apart(plan, TS_RUN_LOGS, resumed, error)
                        : check_scenario_files(plan, args, error);
}

static bool check_patches(const ts_run_plan *plan, const ts_args *args, ts_error *error)
{
    const ts_scenario *scenario = plan->scenario ? plan->scenario : plan->saved;
    return !ts_args_has(args, "--patches") ||
           ts_patches_check(ts_scenario_model(scenario), error) ||
           ts_error_prefix(error, "--patches");
}

/* ---- The plan -------------------------------------------------------------------------------- */

bool ts_run_plan_make(ts_run_plan *plan, const ts_args *args, ts_error *error)
{
    *plan = (ts_run_plan){
        .logs = {{"--metrics", "--metrics-every", .format = &ts_metrics_format,
                  .final_option = "--metrics-final"},
                 {"--trajectory", "--trajectory-every", .find_format = ts_trajectory_format},
                 {"--record", "--record-every", .format = &ts_run_log_recording,
                  .every = KEYFRAME_TICKS},
                 {"--patches", "--patches-every", .find_format = ts_patches_format}},
        .checkpoint_every = CHECKPOINT_SECONDS,
    };
    int mebibytes = (int)(ts_ram_size() >> 20);
    int max_agents = 0;
    if (!ts_args_integer(args, "--max-memory", 1, INT_MAX, &mebibytes, error) ||
        !ts_args_integer(args, "--max-agents", 1, INT_MAX, &max_agents, error))
        return false;
    plan->options.max_agents = (size_t)max_agents;
    plan->max_memory = (size_t)mebibytes << 20;
    plan->options.cluster = args->cluster;
    const char *resume = ts_args_text(args, "--resume");
    if (!resume)
        plan->scenario = ts_args_scenario(args, NULL, error);
    return (resume ? load_resumed(plan, args, resume, error) : plan->scenario != NULL) &&
           ts_args_threads(args, &plan->options.threads, error) &&
           plan_outputs(plan, args, resume, error) && check_patches(plan, args, error) &&
           check_files(plan, args, error);
}

ts_world *ts_run_plan_start(ts_run_plan *plan, const ts_args *args, ts_oversight oversight,
                            ts_error *error)
{
    if (plan->scenario)
        return ts_world_create_overseen(plan->scenario, plan->options, oversight, error);
    ts_world *world =
        ts_checkpoint_restore_overseen(plan->resumed, plan->options, oversight, error);
    if (!world)
        ts_error_prefix(error, "%s", ts_args_text(args, "--resume"));
    ts_checkpoint_destroy(plan->resumed);
    plan->resumed = NULL;
    return world;
}

bool ts_run_plan_save(ts_run_plan *plan, const ts_world *world, ts_error *error)
{
    if (!plan->checkpoint)
        return true;
    char *folder = home_of(plan->checkpoint);
    json_t *notes = json_pack("{s:f, s:f}", "seconds", plan->seconds, "checkpoint_every",
                              plan->checkpoint_every);
    /* The logs reach the disk first, so a checkpoint never points past their ends. */
    bool saved = folder || ts_out_of_memory(error);
    for (int i = 0; saved && i < TS_RUN_LOGS; i++)
        saved = ts_run_log_bookmark(&plan->logs[i], folder, &notes, error);

    char *text = json_dumps(notes, JSON_COMPACT);
    if (saved && text)
        saved = ts_checkpoint_save(plan->checkpoint, world,
                                   (ts_attachment){OWNER, text, strlen(text)}, error);
    else if (saved)
        saved = ts_out_of_memory(error);
    free(text);
    json_decref(notes);
    free(folder);
    return saved;
}

void ts_run_plan_free(ts_run_plan *plan)
{
    for (int i = 0; i < TS_RUN_LOGS; i++)
        ts_run_log_free(&plan->logs[i]);
    ts_checkpoint_destroy(plan->resumed);
    ts_scenario_destroy(plan->scenario);
    ts_scenario_destroy(plan->saved);
}
