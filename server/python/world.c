#include "python/world.h"

#include "io/saved/checkpoint.h"
#include "io/text/base64.h"
#include "live/intervention.h"
#include "live/steering.h"
#include "platform/clock.h"
#include "python/history.h"
#include "python/page.h"
#include "runtime/error.h"
#include "world/oversight.h"
#include "world/setup/restore.h"
#include "world/undo.h"

#include <stdlib.h>
#include <tileswarm/patches.h>

/* ---- Its life ---- */

static ts_world *restore(ts_py_world *handle, const char *path, ts_error *error)
{
    ts_checkpoint *checkpoint = ts_checkpoint_load(path, &handle->catalogue, error);
    ts_world *world = checkpoint ? ts_checkpoint_restore(checkpoint, handle->options, error) : NULL;
    handle->warning = world ? ts_checkpoint_warning(checkpoint) : NULL;
    ts_checkpoint_destroy(checkpoint);
    return world;
}

static ts_world *first_world(ts_py_world *handle, const json_t *request, ts_error *error)
{
    if (!ts_py_read_plugins(request, &handle->catalogue, error))
        return NULL;
    if (ts_py_text(request, "checkpoint"))
        return restore(handle, ts_py_text(request, "checkpoint"), error);
    ts_scenario *scenario = ts_py_read_scenario(request, &handle->catalogue, error);
    ts_oversight oversight = {.cancel = handle->stop};
    ts_world *world =
        scenario ? ts_world_create_overseen(scenario, handle->options, oversight, error) : NULL;
    ts_scenario_destroy(scenario);
    return world;
}

ts_py_world *ts_py_world_create(const char *request, atomic_bool *stop, ts_error *error)
{
    json_t *json = ts_py_parse(request, error);
    ts_py_world *handle = json ? calloc(1, sizeof *handle) : NULL;
    if (handle) {
        handle->stop = stop;
        handle->options.threads = ts_py_int(json, "threads");
        handle->world = first_world(handle, json, error);
    } else if (json) {
        ts_out_of_memory(error);
    }
    bool begun = handle && handle->world && ts_py_history_begin(handle, json, error);
    json_decref(json);
    if (begun)
        return handle;
    ts_py_world_destroy(handle);
    return NULL;
}

void ts_py_world_destroy(ts_py_world *handle)
{
    if (!handle)
        return;
    ts_py_page_close(handle->page);
    ts_world_destroy(handle->world);
    ts_py_history_free(handle);
    free(handle);
}

void ts_py_world_interrupt(ts_py_world *handle)
{
    if (handle->page)
        ts_py_page_cancel(handle->page);
}

/* ---- Stepping ---- */

/* A `careful` tick can be stopped part of the way, which costs a copy of the agents. */
static bool tick_alone(ts_py_task *t, bool careful)
{
    ts_py_world *handle = t->handle;
    bool sound = false;
    if (!careful)
        ts_undo_free(t->world);
    ts_world_oversee(t->world, (ts_oversight){.cancel = careful ? handle->stop : NULL});
    if (careful ? ts_world_step_or_undo(t->world, &sound, t->error)
                : ts_world_step(t->world, t->error))
        return ts_py_history_add(handle, t->world, t->error);
    if (!sound || !atomic_load(handle->stop)) {
        handle->failure = *t->error;
        ts_world_destroy(handle->world);
        handle->world = NULL;
    }
    return false;
}

static bool tick_on_page(ts_py_task *t)
{
    ts_simulation_pause(t->simulation);
    ts_simulation_tick(t->simulation);
    t->world = t->simulation->world;
    if (!t->world)
        *t->error = t->simulation->state.failure;
    return t->world;
}

/* Runs up to "ticks" for about "seconds", and ends early when an outcome arrives. */
bool ts_py_do_step(ts_py_task *t)
{
    json_int_t wanted = json_integer_value(json_object_get(t->request, "ticks"));
    bool careful = json_is_true(json_object_get(t->request, "careful"));
    double deadline =
        ts_clock_seconds() + json_number_value(json_object_get(t->request, "seconds"));
    uint64_t first = ts_world_tick(t->world);
    json_int_t made = 0;
    bool ended = false;
    do {
        bool was_over = ts_world_outcome(t->world);
        if (t->simulation ? !tick_on_page(t) : !tick_alone(t, careful))
            return false;
        made = (json_int_t)(ts_world_tick(t->world) - first);
        ended = !was_over && ts_world_outcome(t->world);
    } while (made < wanted && !ended && !atomic_load(t->handle->stop) &&
             ts_clock_seconds() < deadline);
    return ts_py_answer_with(
        t->answer, json_pack("[Ibs?]", made, ended, ts_world_warning(t->world)), t->error);
}

/* ---- Steering ---- */

/* As the page's `adjust` and `drop` do. Releases the intervention. */
static bool intervene(ts_py_task *t, json_t *intervention)
{
    if (t->simulation)
        return ts_simulation_steer(t->simulation, intervention, t->error);
    bool made = intervention ? ts_intervene(t->world, NULL, intervention, t->error)
                             : ts_out_of_memory(t->error);
    json_decref(intervention);
    return made;
}

bool ts_py_do_adjust(ts_py_task *t)
{
    return intervene(t, json_incref(t->request));
}

bool ts_py_do_set_agents(ts_py_task *t)
{
    return intervene(t, json_incref(t->request)) &&
           ts_py_history_revise(t->handle, t->world, t->error);
}

/* Adds an agent for each row, and gives it the row's values. The first column is left for ids. */
static bool drop_rows(ts_py_task *t, ts_given_agents *given)
{
    double *values = (double *)(void *)given->bytes.data;
    size_t width = (size_t)given->table.width;
    size_t added = 0;
    for (; added < given->table.rows; added++) {
        values[added * width] = ts_world_progress(t->world).next_id;
        if (!intervene(t, json_pack("{ss sf sf}", "kind", ts_py_text(t->request, "kind"), "x",
                                    t->data[2 * added], "y", t->data[2 * added + 1])))
            break;
    }
    if (width > 1 && added > 0 &&
        !intervene(t, json_pack("{sO so}", "columns", json_object_get(t->request, "columns"),
                                "rows", ts_base64_encode(values, added * width * sizeof *values))))
        return false;
    return added == given->table.rows ||
           (added > 0 &&
            ts_error_prefix(t->error, "%zu of %zu agents were added", added, given->table.rows));
}

/* Agents of a "kind", at the pairs of numbers in the data, with a table of their fields. */
bool ts_py_do_drop(ts_py_task *t)
{
    const ts_model *model = ts_scenario_model(ts_world_scenario(t->world));
    int kind = ts_kind_named(model, ts_py_text(t->request, "kind"), t->error);
    ts_given_agents given = {0};
    bool added = kind >= 0 && ts_given_agents_read(&given, t->request, t->error) &&
                 ts_world_check_fields(t->world, kind, &given.table, t->error) &&
                 drop_rows(t, &given) && ts_py_history_revise(t->handle, t->world, t->error);
    free(given.bytes.data);
    return added;
}

/* The package has checked the size of the data against this very world, which has no page. */
bool ts_py_do_set_patches(ts_py_task *t)
{
    if (t->simulation)
        return ts_fail(
            t->error, TS_BAD_INPUT,
            "patches can be set only before show(), since the page could not rewind over that");
    return ts_world_set_patches(t->world, ts_py_int(t->request, "layer"), t->data, t->error);
}

bool ts_py_do_save(ts_py_task *t)
{
    return ts_checkpoint_save(ts_py_text(t->request, "path"), t->world, (ts_attachment){0},
                              t->error);
}

bool ts_py_do_show(ts_py_task *t)
{
    ts_py_world *handle = t->handle;
    return (handle->page || ts_py_page_open(handle, ts_py_int(t->request, "port"), t->error)) &&
           ts_py_answer_with(t->answer, ts_py_page_link(handle->page), t->error);
}

/* ---- Carrying out ---- */

static void visit(ts_simulation *simulation, void *argument)
{
    ts_py_task *t = argument;
    t->simulation = simulation;
    t->world = simulation->world;
    t->done = ts_simulation_check(simulation, t->error) && t->action(t);
}

static bool ask(ts_py_task *t)
{
    ts_py_world *handle = t->handle;
    if (!handle->world && !handle->page)
        return ts_fail(t->error, TS_FAILED, "this world has failed, so make a new one: %s",
                       handle->failure.message);
    if (handle->page && t->action != ts_py_do_show)
        return ts_py_page_visit(handle->page, visit, t, t->error) && t->done;
    t->world = handle->world;
    return t->action(t);
}

bool ts_py_world_ask(ts_py_world *handle, ts_py_action *action, const char *request,
                     const double *data, ts_py_answer *answer, ts_error *error)
{
    json_t *json = ts_py_parse(request, error);
    bool done = json && ask(&(ts_py_task){.handle = handle,
                                          .action = action,
                                          .request = json,
                                          .data = data,
                                          .answer = answer,
                                          .error = error});
    json_decref(json);
    return done;
}
