#include "python/page.h"

#include "live/set_up.h"
#include "net/server.h"
#include "python/export.h"
#include "python/fork.h"
#include "python/history.h"
#include "runtime/error.h"
#include "runtime/thread.h"

#include <stdlib.h>

static const size_t MOST_MEMORY = (size_t)1 << 40; /* the notebook's worlds have no limit either */

typedef struct ts_py_page {
    ts_py_world *handle;
    ts_access access;
    ts_listener listener;
    ts_simulation *simulation;
    ts_scene *scene;
    ts_server *server; /* made by `thread`, which then posts `ready` */
    ts_error error;
    pthread_t thread;
    ts_semaphore ready, may_run;
    atomic_bool stop; /* publishes nothing: the join does */
} ts_py_page;

static void on_tick(ts_simulation *simulation, void *observer)
{
    ts_py_world *handle = observer;
    if (!simulation->world)
        return;
    /* Another model has rows of another width, and a new run starts at its own first tick. */
    const ts_model *model = ts_scenario_model(simulation->scenario);
    if (model != handle->history_model)
        handle->history_rows = 0;
    handle->history_model = model;
    ts_error ignored; /* a metric that fails stops the simulation too, which says why */
    ts_py_history_add(handle, simulation->world, &ignored);
}

static void *serve(void *argument)
{
    ts_py_page *page = argument;
    ts_server_options options = {.listener = &page->listener,
                                 .access = &page->access,
                                 .catalogue = &page->handle->catalogue,
                                 .compiler = {ts_py_compile, NULL}};
    page->server = ts_server_create(options, &page->error);
    ts_semaphore_post(&page->ready);
    ts_semaphore_wait(&page->may_run);
    if (page->scene)
        ts_server_run(page->server, page->simulation, page->scene, &page->stop, &page->error);
    ts_semaphore_wait(&page->may_run); /* until nobody will use the server again */
    ts_server_destroy(page->server);
    return NULL;
}

static void release(ts_py_page *page)
{
    ts_listener_close(&page->listener);
    ts_simulation_destroy(page->simulation);
    ts_semaphore_destroy(&page->ready);
    ts_semaphore_destroy(&page->may_run);
    free(page);
}

static bool start(ts_py_page *page, int port, ts_error *error)
{
    page->simulation = ts_simulation_create(page->handle->options, error);
    return page->simulation && ts_token_set(&page->access.control, NULL, error) &&
           ts_token_set(&page->access.watch, NULL, error) &&
           ts_listen_on_port(&page->listener, "127.0.0.1", port, true, error) &&
           ts_thread_start(&page->thread, "network", serve, page, error);
}

static bool adopt(ts_py_page *page, ts_error *error)
{
    ts_py_world *handle = page->handle;
    ts_simulation *simulation = page->simulation;
    simulation->max_memory = MOST_MEMORY;
    simulation->children.fork = ts_py_fork;
    simulation->on_tick = on_tick;
    simulation->observer = handle;
    handle->history_model = ts_scenario_model(ts_world_scenario(handle->world));
    page->scene = ts_simulation_adopt(simulation, handle->world, NULL, error);
    handle->world = NULL;
    if (!page->scene)
        handle->failure = *error;
    return page->scene;
}

bool ts_py_page_open(ts_py_world *handle, int port, ts_error *error)
{
    ts_py_page *page = malloc(sizeof *page);
    if (!page)
        return ts_out_of_memory(error);
    *page = (ts_py_page){.handle = handle,
                         .access = {.may_be_framed = true, .learns_hosts = true},
                         .listener.socket = -1};
    ts_semaphore_init(&page->ready);
    ts_semaphore_init(&page->may_run);
    if (!start(page, port, error)) {
        release(page);
        return false;
    }
    ts_semaphore_wait(&page->ready);
    if (!page->server)
        *error = page->error;
    bool opened = page->server && adopt(page, error);
    ts_semaphore_post(&page->may_run);
    if (opened)
        handle->page = page;
    else
        ts_py_page_close(page);
    return opened;
}

void ts_py_page_close(ts_py_page *page)
{
    if (!page)
        return;
    atomic_store(&page->stop, true);
    if (page->server)
        ts_server_wake(page->server);
    ts_semaphore_post(&page->may_run);
    pthread_join(page->thread, NULL);
    release(page);
}

json_t *ts_py_page_link(const ts_py_page *page)
{
    return json_pack("{ss ss}", "address", page->listener.authority, "token",
                     page->access.control.text);
}

bool ts_py_page_visit(ts_py_page *page, void (*visit)(ts_simulation *, void *), void *argument,
                      ts_error *error)
{
    return ts_server_visit(page->server, visit, argument) ||
           ts_fail(error, TS_FAILED, "the page's server has stopped, and its world with it");
}

void ts_py_page_cancel(ts_py_page *page)
{
    ts_activity *activity = &page->simulation->activity;
    ts_activity_cancel(activity, ts_activity_read(activity).number);
}
