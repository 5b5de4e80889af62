/* A world that a Python object holds. One thread at a time may use it; only `stop` is shared. */
#ifndef TS_PYTHON_WORLD_H
#define TS_PYTHON_WORLD_H

#include "live/simulation.h"
#include "python/request.h"
#include "runtime/memory.h"

#include <stdatomic.h>

typedef struct ts_py_world {
    ts_catalogue catalogue;
    ts_world_options options;
    ts_world *world; /* NULL after a failure, and once the page has it */
    ts_error failure;
    const char *warning; /* about the checkpoint that it came from; or NULL */
    struct ts_py_page *page;
    atomic_bool *stop; /* the package's, which sets it on Ctrl-C; it publishes nothing */

    /* The metrics so far, as rows of doubles that begin with the tick. */
    ts_buffer history;
    size_t history_rows;
    uint64_t history_every; /* 0 for none */
    const ts_model *history_model;
    struct ts_py_agent_file *agent_file; /* or NULL; it has the same ticks */
} ts_py_world;

/* From a scenario (request.h), or from the path in "checkpoint". It borrows `stop`. */
TS_API ts_py_world *ts_py_world_create(const char *request, atomic_bool *stop, ts_error *error);
TS_API void ts_py_world_destroy(ts_py_world *handle);

/* From any thread, after setting `stop`: also ends a tick that the page is running. */
TS_API void ts_py_world_interrupt(ts_py_world *handle);

typedef struct ts_py_task ts_py_task;
typedef bool ts_py_action(ts_py_task *t);

/* One request, as its action gets it. */
struct ts_py_task {
    ts_py_world *handle;
    ts_py_action *action;
    json_t *request;
    const double *data; /* for those that take many numbers */
    ts_py_answer *answer;
    ts_error *error;
    ts_simulation *simulation; /* the page's, or NULL for a world that is not shown */
    ts_world *world;
    bool done;
};

/* The package finds these by name. They are functions, and no client's commands: some name files.
 */
TS_API ts_py_action ts_py_do_step, ts_py_do_adjust, ts_py_do_set_agents, ts_py_do_drop,
    ts_py_do_set_patches, ts_py_do_save, ts_py_do_export, ts_py_do_show;

/* In looking.c. Each answer is a copy, and says what it holds: on a page, someone may have chosen
 * another model since the last. */
TS_API ts_py_action ts_py_do_tick, ts_py_do_hash, ts_py_do_outcome, ts_py_do_metrics,
    ts_py_do_places, ts_py_do_model, ts_py_do_warnings, ts_py_do_history, ts_py_do_agent_history,
    ts_py_do_agents, ts_py_do_patches, ts_py_do_walls, ts_py_do_pairs;

/* Carries out an action between ticks, on the thread that runs the world. */
TS_API bool ts_py_world_ask(ts_py_world *handle, ts_py_action *action, const char *request,
                            const double *data, ts_py_answer *answer, ts_error *error);

#endif
