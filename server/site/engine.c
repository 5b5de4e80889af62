/* What `serve` and its sockets are to the program: one simulation and one client, the page. The
 * worker's script, web/wasm/engine.ts, calls these functions. */
#include "io/exhibit.h"
#include "io/plugin.h"
#include "io/scenario/scenario_file.h"
#include "live/set_up.h"
#include "platform/browser/host.h"
#include "platform/browser/loop.h"
#include "platform/clock.h"
#include "platform/machine.h"
#include "protocol/dispatcher.h"
#include "runtime/error.h"
#include "site/report_worker.h"
#include "study/runs/subprocess.h"
#include <string.h>

/* The first two return NULL, or what went wrong. An empty preset is the model's, or the usual. */
TS_API const char *ts_site_add_model(const ts_model *model);
TS_API const char *ts_site_open(const char *preset, bool autoplay);

TS_API void ts_site_receive(const char *message, size_t size);
TS_API void ts_site_hear_of_child(void);

/* Works for a few milliseconds, or one tick. Returns the seconds until it must be called again, if
 * nothing arrives before; or -1 if memory has run out and the page has missed a message. */
TS_API double ts_site_run(void);

/* In place of all but the first, in a worker that another has started: does what its parent has
 * sent. False if it cannot. */
TS_API bool ts_site_obey(const char *role);

enum {
    PIECE_BYTES = 256 << 10,
};

static const char USUAL_PRESET[] = "outbreak";
static const double SLICE_SECONDS = 0.008;
static const double PATIENCE_SECONDS = 0.3;  /* work that is over sooner is never cut short */
static const double DELIVERY_SECONDS = 0.25; /* within which a command on its way will be here */

/* A worker has one engine, as a process has one `main`. */
static struct {
    ts_catalogue catalogue;
    ts_error error;
    ts_shared_state shared;
    ts_dispatcher *dispatcher;
    ts_client *page;
    double pump_due;
    bool awaits_command;
    ts_subprocess *subprocess;
} site;

static void wake(void *unused)
{
    (void)unused;
    site.pump_due = 0;
}

static void send_output(ts_client *page)
{
    static char buffer[PIECE_BYTES];
    while (ts_client_has_output(page)) {
        ts_piece piece = ts_client_next_piece(page, buffer, sizeof buffer);
        if (piece.is_ping)
            ts_client_receive_pong(page, buffer, piece.size);
        else
            ts_js_page_send(buffer, piece.size, piece.is_last);
        wake(NULL);
    }
}

/* The network thread's part. */
static void pump(void)
{
    while (site.pump_due <= ts_clock_seconds() && !site.page->broken) {
        site.pump_due = INFINITY;
        double due = ts_dispatcher_pump(site.dispatcher);
        site.pump_due = fmin(site.pump_due, due);
        site.page->rest_until = 0; /* it has nobody to take turns with */
        send_output(site.page);
    }
}

/* During slow work the page is still told of it, and can cut it short. */
static void interrupt(void)
{
    pump();
    ts_driver *driver = site.dispatcher->driver;
    ts_work work = ts_driver_work(driver);
    if (work.kind == TS_IDLE || work.cancelled > 0 ||
        ts_clock_seconds() < work.began + PATIENCE_SECONDS ||
        !ts_js_page_waits(work.kind != TS_TICKING))
        return;
    ts_driver_cancel(driver, work);
    site.awaits_command = true;
}

const char *ts_site_add_model(const ts_model *model)
{
    return ts_plugin_add(&site.catalogue, model, &site.error) ? NULL : site.error.message;
}

static ts_scene *set_up(ts_simulation *simulation, const char *preset)
{
    if (!*preset)
        preset = site.catalogue.plugin_count > 0 ? site.catalogue.plugins[0]->name : USUAL_PRESET;
    ts_command command = {.verb = TS_DO_SETUP, .name = preset};
    command.scenario = ts_scenario_preset(preset, &site.catalogue, &site.error);
    ts_scene *scene =
        command.scenario ? ts_simulation_set_up(simulation, &command, &site.error) : NULL;
    ts_command_free(&command);
    return scene;
}

const char *ts_site_open(const char *preset, bool autoplay)
{
    ts_simulation *simulation = ts_simulation_create(
        (ts_world_options){.threads = 1, .max_agents = TS_TAB_AGENTS}, &site.error);
    if (!simulation)
        return site.error.message;
    /* The rest is for the old world while a new one is built, the timeline and the messages. */
    simulation->max_memory = ts_ram_size() / 2;
    simulation->autoplay = autoplay;
    simulation->children.argument = TS_SUBPROCESS_ARGUMENT;
    ts_scene *scene = set_up(simulation, preset);
    if (!scene)
        return site.error.message;
    ts_shared_state_init(&site.shared, simulation, &site.catalogue, (ts_waker){wake, NULL});
    /* An experiment leaves one of these to the world, and so has a worker for each core. */
    site.shared.limits.threads = ts_js_cpu_count() + 1;
    site.dispatcher = ts_dispatcher_create(&site.shared, simulation, scene, &site.error);
    site.page = site.dispatcher ? ts_dispatcher_join(site.dispatcher, &site, true) : NULL;
    ts_loop_interrupt_with(interrupt);
    return site.page ? NULL : "there is not enough memory";
}

void ts_site_receive(const char *message, size_t size)
{
    ts_client_receive(site.page, (ts_fragment){message, size, .is_last = true},
                      &site.shared.allowances[true]);
    wake(NULL);
}

void ts_site_hear_of_child(void)
{
    ts_loop_ring_all();
}

double ts_site_run(void)
{
    double end = ts_clock_seconds() + SLICE_SECONDS;
    site.awaits_command = false;
    for (;;) {
        pump();
        double due = ts_loop_turn();
        double now = ts_clock_seconds();
        if (site.page->broken)
            return -1;
        if (site.awaits_command)
            return DELIVERY_SECONDS;
        due = fmin(due, site.pump_due);
        if (due > now || now >= end)
            return fmax(due - now, 0);
    }
}

bool ts_site_obey(const char *role)
{
    if (strcmp(role, TS_REPORT_ARGUMENT) == 0)
        return ts_report_worker_main();
    if (!site.subprocess)
        site.subprocess = ts_subprocess_open(&site.catalogue, NULL);
    return site.subprocess && ts_subprocess_obey(site.subprocess);
}
