/* `tileswarm serve`: one simulation, shown and steered in browsers. */
#include "cli/args.h"
#include "cli/console.h"
#include "cli/export/compile.h"
#include "cli/process/stop.h"
#include "cli/serve/limits.h"
#include "io/scenario/scenario_file.h"
#include "live/recorder.h"
#include "live/set_up.h"
#include "live/state_folder.h"
#include "net/server.h"
#include "runtime/error.h"
#include "study/runs/subprocess.h"
#include "world/plan/cost.h"
#include <ctype.h>
#include <stdlib.h>

enum {
    DEFAULT_PORT = 8080,
    DEFAULT_CHECKPOINT_SECONDS = 60,
};

static const char DEFAULT_PRESET[] = "outbreak";
static const size_t LARGEST_RECORDING = (size_t)8 << 30; /* bytes; it is read whole */

/* All that the command holds; whatever has not been made yet is NULL. */
typedef struct service {
    ts_access access;
    ts_serve_limits limits;
    ts_listener listener;
    ts_stop *stop;
    ts_server *server;
    ts_simulation *simulation;
    ts_scene *scene;
    ts_state_folder *state_folder;
    ts_recorder *recorder;
    bool is_serving; /* changes only while signals notify nobody */
} service;

/* ---- Access ---------------------------------------------------------------------------------- */

static bool refuse_both(const ts_args *args, const char *a, const char *b, ts_error *error)
{
    return !ts_args_has(args, a) || !ts_args_has(args, b) ||
           ts_fail(error, TS_BAD_INPUT, "%s and %s cannot be used together", a, b);
}

static bool check_options(const ts_args *args, ts_error *error)
{
    if (ts_args_has(args, "--cert") != ts_args_has(args, "--key"))
        return ts_fail(error, TS_BAD_INPUT, "TLS needs both --cert and --key");
    if (ts_args_has(args, "--checkpoint-every") && !ts_args_has(args, "--state"))
        return ts_fail(error, TS_BAD_INPUT, "--checkpoint-every needs --state");
    if (ts_args_has(args, "--replay") && ts_args_operand(args, 0))
        return ts_fail(error, TS_BAD_INPUT, "a recording holds its scenario; leave out \"%s\"",
                       ts_args_operand(args, 0));
    return refuse_both(args, "--replay", "--set", error) &&
           refuse_both(args, "--replay", "--seed", error) &&
           refuse_both(args, "--no-token", "--token", error) &&
           refuse_both(args, "--no-token", "--watch-token", error) &&
           refuse_both(args, "--socket", "--host", error) &&
           refuse_both(args, "--socket", "--port", error);
}

static bool read_token(const ts_args *args, const char *option, const char *variable,
                       ts_token *token, ts_error *error)
{
    const char *given = ts_args_text(args, option);
    const char *inherited = getenv(variable);
    /* Container files often pass on a variable that is not set as an empty one. */
    if (!ts_token_set(token, given ? given : inherited && *inherited ? inherited : NULL, error))
        return ts_error_prefix(error, "%s", given ? option : variable);
    /* Other users can read the command line, and `given` points into it. */
    if (given)
        memset((char *)given, '*', strlen(given));
    return true;
}

static bool read_access(const ts_args *args, ts_access *access, ts_error *error)
{
    access->needs_no_token = ts_args_has(args, "--no-token");
    access->host = ts_args_text(args, "--host");
    const char *origin;
    for (int i = 0; (origin = ts_args_text_at(args, "--allow-origin", i)); i++)
        if (!ts_access_allow_origin(access, origin, error))
            return ts_error_prefix(error, "--allow-origin");
    return read_token(args, "--token", "TILESWARM_TOKEN", &access->control, error) &&
           read_token(args, "--watch-token", "TILESWARM_WATCH_TOKEN", &access->watch, error) &&
           (strcmp(access->control.text, access->watch.text) != 0 ||
            ts_fail(error, TS_BAD_INPUT,
                    "the watch-only token must differ from the control token"));
}

static bool open_server(const ts_args *args, service *s, ts_error *error)
{
    const char *path = ts_args_text(args, "--socket");
    const char *host = s->access.host ? s->access.host : "127.0.0.1";
    bool no_token = s->access.needs_no_token;
    int port = DEFAULT_PORT;
    if (!ts_args_integer(args, "--port", 0, 65535, &port, error) ||
        !(path ? ts_listen_on_path(&s->listener, path, no_token, error)
               : ts_listen_on_port(&s->listener, host, port, no_token, error)))
        return false;
    s->server = ts_server_create((ts_server_options){.listener = &s->listener,
                                                     .access = &s->access,
                                                     .catalogue = &args->catalogue,
                                                     .certificate = ts_args_text(args, "--cert"),
                                                     .key = ts_args_text(args, "--key"),
                                                     .classroom = s->limits.classroom,
                                                     .compiler = ts_args_compiler(args)},
                                 error);
    return s->server;
}

/* ---- The first world ------------------------------------------------------------------------- */

/* The preset that the command line names, or NULL. */
static const char *preset_name(const ts_args *args)
{
    const ts_catalogue *catalogue = &args->catalogue;
    const char *name = ts_args_operand(args, 0);
    if (!name)
        return catalogue->plugin_count ? catalogue->plugins[0]->name : DEFAULT_PRESET;
    ts_error ignored;
    ts_scenario *preset = ts_scenario_preset(name, catalogue, &ignored);
    ts_scenario_destroy(preset);
    return preset ? name : NULL;
}

static void warn(const char *message)
{
    ts_note("%s", message);
}

static void warn_of_mistake(const char *warning)
{
    ts_note("warning: %s", warning);
}

static bool open_state_folder(const ts_args *args, service *s, ts_error *error)
{
    const char *folder = ts_args_text(args, "--state");
    double interval = DEFAULT_CHECKPOINT_SECONDS;
    if (!ts_args_real(args, "--checkpoint-every", 0.001, 1e9, &interval, error))
        return false;
    s->state_folder = folder ? ts_state_folder_open(folder, interval, warn, error) : NULL;
    return s->state_folder || !folder;
}

/* A supervisor restarts the same command line, so the saved world wins over the scenario. */
static bool resume(const ts_args *args, service *s, ts_error *error)
{
    const char *path = ts_state_folder_path(s->state_folder);
    ts_command command = {.verb = TS_DO_SETUP, .resumes = true};
    command.checkpoint = ts_checkpoint_load(path, &args->catalogue, error);
    s->scene = command.checkpoint ? ts_simulation_set_up(s->simulation, &command, error) : NULL;
    ts_command_free(&command);
    if (!s->scene)
        return ts_error_prefix(error, "cannot resume (move %s away to start afresh)", path);
    /* So a full disk does not keep a sound checkpoint from being served. */
    ts_state_folder_mark_saved(s->state_folder, s->simulation);
    ts_note("resuming %s at tick %llu, in place of any scenario on the command line", path,
            (unsigned long long)s->simulation->state.tick);
    return true;
}

static bool replay(const ts_args *args, service *s, ts_error *error)
{
    const char *path = ts_args_text(args, "--replay");
    ts_bytes bytes;
    if (!ts_file_read(path, LARGEST_RECORDING, &bytes, error))
        return false;
    ts_command command = {.verb = TS_DO_SETUP};
    command.recording = ts_recording_open(bytes, &args->catalogue, error);
    if (s->limits.classroom.max_worlds > 0)
        s->limits.classroom.recording = bytes;
    else
        free(bytes.data);
    s->scene = command.recording ? ts_simulation_set_up(s->simulation, &command, error) : NULL;
    if (s->scene && command.recording->is_cut)
        ts_note("%s is cut short or still being written; it reaches tick %llu", path,
                (unsigned long long)s->simulation->state.last);
    ts_command_free(&command);
    return s->scene || ts_error_prefix(error, "%s", path);
}

static bool open_recorder(const ts_args *args, service *s, ts_error *error)
{
    const char *path = ts_args_text(args, "--record");
    s->recorder = path ? ts_recorder_create(path, warn, error) : NULL;
    s->simulation->recorder = s->recorder;
    return s->recorder || !path || ts_error_prefix(error, "--record");
}

/* Cancels a set-up or a tick, and has the server end. */
static void on_signal(void *argument)
{
    service *s = argument;
    ts_activity_close(&s->simulation->activity);
    if (s->is_serving)
        ts_server_wake(s->server);
}

static void set_up(service *s, const ts_command *command, ts_error *error)
{
    ts_cost cost;
    ts_error warning;
    if (ts_world_estimate(command->scenario, s->limits.options, s->limits.max_memory, &cost,
                          &warning) &&
        ts_cost_warns(cost, &warning))
        ts_note("warning: %s", warning.message);
    s->scene = ts_simulation_set_up(s->simulation, command, error);
}

static bool create_simulation(const ts_args *args, service *s, ts_error *error)
{
    s->simulation = ts_simulation_create(s->limits.options, error);
    if (!s->simulation)
        return false;
    s->simulation->warn = warn_of_mistake;
    s->simulation->max_memory = s->limits.max_memory;
    s->simulation->autoplay = ts_args_has(args, "--autoplay");
    /* A plugin's file may have changed since it was loaded, so its children must be copies. */
    if (args->host)
        s->simulation->children.fork = args->host->fork;
    else if (args->catalogue.plugin_count == 0)
        s->simulation->children.argument = TS_SUBPROCESS_ARGUMENT;
    ts_stop_notify(s->stop, on_signal, s);

    ts_command command = {.verb = TS_DO_SETUP, .name = preset_name(args)};
    command.scenario = ts_args_scenario(args, DEFAULT_PRESET, error);
    if (command.scenario && open_state_folder(args, s, error) && open_recorder(args, s, error)) {
        s->simulation->state_folder = s->state_folder;
        if (s->state_folder && ts_state_folder_has_checkpoint(s->state_folder))
            resume(args, s, error);
        else if (ts_args_has(args, "--replay"))
            replay(args, s, error);
        else
            set_up(s, &command, error);
    }
    ts_command_free(&command);
    return s->scene;
}

static bool save(const service *s, ts_error *error)
{
    return !s->state_folder || ts_state_folder_save(s->state_folder, s->simulation,
                                                    s->simulation->state.running, error);
}

/* ---- Serving --------------------------------------------------------------------------------- */

static void print_link(const service *s, bool tls, const ts_token *token)
{
    printf("%s://%s/%s", tls ? "https" : "http", s->listener.authority, token ? "?token=" : "");
    for (const char *c = token ? token->text : ""; *c; c++) {
        if (isalnum((unsigned char)*c) || strchr("-._~", *c))
            putchar(*c);
        else
            printf("%%%02X", (unsigned char)*c);
    }
    putchar('\n');
}

static bool announce(const ts_args *args, const service *s, ts_error *error)
{
    bool tls = ts_args_has(args, "--cert");
    print_link(s, tls, s->access.needs_no_token ? NULL : &s->access.control);
    if (!s->access.needs_no_token) {
        printf("watch only: ");
        print_link(s, tls, &s->access.watch);
    }
    if (!ts_flush_stdout(error))
        return false;
    if (ferror(stdout))
        return ts_fail(error, TS_FAILED, "nobody reads standard output, where the links go");
    if (s->listener.path)
        ts_note("listening on the Unix socket %s", s->listener.path);
    if (s->listener.is_everywhere)
        ts_note("listening on every address; from elsewhere, put this machine's in the link");
    if (!s->listener.is_local && !tls)
        ts_note("without --cert and --key, tokens cross the network unencrypted");
    if (s->limits.classroom.max_worlds > 0)
        ts_note("a classroom: each visitor of the first link gets a world of their own, up to %d, "
                "with at most %zu agents and %zu MiB; the second link can watch any of them",
                s->limits.classroom.max_worlds, s->limits.options.max_agents,
                s->limits.max_memory >> 20);
    ts_note("serving %s; open the first link in a browser, and press Ctrl-C to stop",
            ts_scenario_model(s->scene->scenario)->name);
    return true;
}

static bool serve(const ts_args *args, service *s, ts_error *error)
{
    ts_scene *scene = s->scene;
    s->scene = NULL;
    ts_stop_notify(s->stop, NULL, NULL);
    s->is_serving = true;
    ts_stop_notify(s->stop, on_signal, s);
    if (args->host)
        args->host->serving(s->server);
    bool served = ts_server_run(s->server, s->simulation, scene, ts_stop_flag(s->stop), error);
    if (args->host)
        args->host->serving(NULL);
    ts_stop_notify(s->stop, NULL, NULL);
    if (save(s, error))
        return served;
    error->status = TS_FAILED;
    return ts_error_prefix(error, "the last state was not saved");
}

static bool run_serve(const ts_args *args, ts_error *error)
{
    service s = {.listener.socket = -1};
    bool served = check_options(args, error) && read_access(args, &s.access, error) &&
                  ts_serve_limits_read(args, &s.limits, error) && (s.stop = ts_stop_watch(error)) &&
                  create_simulation(args, &s, error) && open_server(args, &s, error) &&
                  save(&s, error) && announce(args, &s, error) && serve(args, &s, error);
    if (s.stop)
        ts_stop_notify(s.stop, NULL, NULL);
    /* A signal during the first set-up is as clean an end as any. */
    served |= s.stop && ts_stop_requested(s.stop) && !s.is_serving && !s.scene;
    ts_error later;
    if (s.recorder && !ts_recorder_close(s.recorder, s.simulation, served ? error : &later))
        served = false;
    ts_server_destroy(s.server);
    ts_listener_close(&s.listener);
    ts_scene_destroy(s.scene);
    ts_simulation_destroy(s.simulation);
    ts_state_folder_close(s.state_folder);
    ts_stop_destroy(s.stop);
    free(s.limits.classroom.recording.data);
    return served;
}

static const ts_option options[] = {
    {"--host", "HOST", .help = "The address to listen on; 0.0.0.0 for all. Default: 127.0.0.1."},
    {"--port", "PORT", .help = "The port to listen on; 0 picks a free one. Default: 8080."},
    {"--socket", "FILE", .help = "Listen on this Unix socket instead."},
    {"--token", "TOKEN", .help = "The control link's token. Default: $TILESWARM_TOKEN, or random."},
    {"--watch-token", "TOKEN",
     .help = "The watch-only link's token. Default: $TILESWARM_WATCH_TOKEN, or random."},
    {"--no-token", .help = "Let every user of this machine steer. Only on loopback or a socket."},
    {"--allow-origin", "ORIGIN",
     .help = "Also admit pages from this origin, such as https://example.org for a proxy.",
     .repeats = true},
    {"--cert", "FILE", .help = "Serve HTTPS with this certificate chain, in PEM."},
    {"--key", "FILE", .help = "The certificate's private key, in PEM."},
    {"--state", "DIR",
     .help = "Keep the simulation in this folder, and carry on from it after a restart."},
    {"--checkpoint-every", "SECONDS",
     .help = "The time between saves of a running simulation. Default: 60."},
    {"--record", "FILE",
     .help = "Record each world that runs: to FILE, or if that exists, to FILE with a number."},
    {"--replay", "FILE", .help = "Open a recording instead of a scenario."},
    {"--max-agents", "N",
     .help = "The most agents a world may have. Default: 1000000; in a classroom, 50000."},
    {"--max-memory", "MIB",
     .help = "The most memory a world may take. Default: 2048; in a classroom, 256; less on a "
             "small machine."},
    {"--autoplay", .help = "Let the page start the run when someone opens it at tick 0."},
    {"--classroom", .help = "Give each visitor of the first link a world of their own."},
    {"--max-worlds", "N", .help = "The most worlds in a classroom. Default: 40."},
    {"--idle", "SECONDS",
     .help = "Close a classroom's world after so long without a command. Default: 3600."},
};

const ts_subcommand ts_serve_command = {
    .name = "serve",
    .summary = "Watch and steer a simulation in the browser",
    .usage = "[SCENARIO] [OPTIONS]",
    .details =
        "Prints a link to open, and a second one whose holder can look but change nothing. "
        "Everyone who connects shares one simulation, which starts paused, unless it is a "
        "--classroom. SCENARIO is a "
        "preset or a file; the default is outbreak.\n"
        "Unless --threads is given, each tile and viewer gets its own thread up to arity 10.",
    .examples = "tileswarm serve\n"
                "tileswarm serve outbreak --set map=maze --seed 7 --port 0\n"
                "tileswarm serve --classroom --host 0.0.0.0\n"
                "tileswarm serve --host 0.0.0.0 --cert chain.pem --key key.pem",
    .max_operands = 1,
    .takes = TS_TAKES_SCENARIO,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_serve,
};
