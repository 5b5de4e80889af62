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
    struct ts_py_page *page;
    atomic_bool *stop; /* the package's, which sets it on Ctrl-C; it publishes nothing */

    /* The metrics so far, as rows of doubles that begin with the tick. */
    ts_buffer history;
    size_t history_rows;
    uint64_t history_every; /* 0 for none */
    const ts_model *history_model;
} ts_py_world;

/* From a scenario (request.h), or from the path in "checkpoint". It borrows `stop`. */
TS_API ts_py_world *ts_py_world_create(const char *request, atomic_bool *stop, ts_error *error);
TS_API void ts_py_world_destroy(ts_py_world *handle);

/* From any thread, after setting `stop`: also ends a tick that the page is running. */
TS_API void ts_py_world_interrupt(ts_py_world *handle);

/* Carries out the request's "verb", between ticks. `data` is for those that take numbers. */
TS_API bool ts_py_world_ask(ts_py_world *handle, const char *request, const double *data,
                            ts_py_answer *answer, ts_error *error);

#endif
