#include "study/runs/subprocess.h"

#include "runtime/error.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* What a child is sent first. The text follows, and then orders. */
typedef struct opening {
    size_t max_agents, max_memory;
    size_t text_size; /* 0 for a child that is always a copy, and so has the runner */
} opening;

/* ---- In the child ---- */

struct ts_subprocess {
    opening limits;
    ts_runner *received; /* or NULL */
    const ts_runner *runner;
    ts_result *result;
};

bool ts_subprocess_obey(const ts_subprocess *self)
{
    ts_subprocess_order order;
    if (!ts_socket_receive(TS_PARENT_SOCKET, &order, sizeof order, NULL))
        return false;
    const atomic_bool never = false;
    opening limits = self->limits;
    ts_study_options options = {.max_agents = limits.max_agents, .max_memory = limits.max_memory};
    ts_run_terms terms = {1, limits.max_agents, limits.max_memory, .abandon = &never};
    ts_result *result = memset(self->result, 0, ts_result_size(self->runner));
    if (!order.only_checks)
        ts_runner_run(self->runner, &order.job, terms, result);
    else if (ts_runner_check(self->runner, &order.job, &options, &result->error))
        result->error.status = TS_OK;
    ts_socket_send(TS_PARENT_SOCKET, result, ts_result_size(self->runner), NULL);
    return true;
}

static ts_runner *receive_runner(size_t size, const ts_catalogue *catalogue)
{
    char *text = malloc(size);
    json_t *json = text && ts_socket_receive(TS_PARENT_SOCKET, text, size, NULL)
                       ? json_loadb(text, size, 0, NULL)
                       : NULL;
    free(text);
    ts_error ignored; /* it was read once already, so only memory can lack */
    ts_runner *runner = ts_runner_from_json(json, catalogue, &ignored);
    json_decref(json);
    return runner;
}

static void destroy(ts_subprocess *self)
{
    if (!self)
        return;
    free(self->result);
    ts_runner_destroy(self->received);
    free(self);
}

ts_subprocess *ts_subprocess_open(const ts_catalogue *catalogue, const ts_runner *inherited)
{
    ts_subprocess *self = calloc(1, sizeof *self);
    if (self && ts_socket_receive(TS_PARENT_SOCKET, &self->limits, sizeof self->limits, NULL)) {
        size_t size = self->limits.text_size;
        self->received = size > 0 ? receive_runner(size, catalogue) : NULL;
        self->runner = self->received ? self->received : inherited;
        self->result = self->runner ? malloc(ts_result_size(self->runner)) : NULL;
    }
    if (self && self->result)
        return self;
    destroy(self);
    return NULL;
}

static bool serve(const ts_runner *inherited)
{
    ts_subprocess *self = ts_subprocess_open(NULL, inherited);
    if (!self)
        return false;
    while (ts_subprocess_obey(self))
        continue;
    destroy(self);
    return true;
}

static void serve_as_copy(const void *runner)
{
    serve(runner);
}

int ts_subprocess_main(void)
{
    return serve(NULL) ? TS_OK : TS_FAILED;
}

/* ---- In its parent ---- */

static bool start(ts_child *child, ts_subprocess_terms *terms, ts_error *error)
{
    if (terms->origin.argument && !terms->text) {
        json_t *json = ts_runner_to_json(terms->runner);
        terms->text = json_dumps(json, JSON_COMPACT);
        json_decref(json);
        if (!terms->text)
            return ts_out_of_memory(error);
    }
    if (!ts_child_start(child, terms->origin, serve_as_copy, terms->runner))
        return ts_fail(error, TS_FAILED, "cannot start a process for the runs: %s",
                       strerror(errno));
    opening first = {terms->max_agents, terms->max_memory, terms->text ? strlen(terms->text) : 0};
    if (ts_socket_send(child->socket, &first, sizeof first, terms->cancel))
        ts_socket_send(child->socket, terms->text, first.text_size, terms->cancel);
    return true;
}

/* A send fails only if the child has died or all is cancelled, and ts_subprocess_take tells of
 * both.
 */
bool ts_subprocess_give(ts_child *child, ts_subprocess_terms *terms, ts_subprocess_order order,
                        ts_error *error)
{
    if (child->id == 0 && !start(child, terms, error))
        return false;
    ts_socket_send(child->socket, &order, sizeof order, terms->cancel);
    return true;
}

bool ts_subprocess_take(ts_child *child, const ts_subprocess_terms *terms, ts_result *result)
{
    if (ts_socket_receive(child->socket, result, ts_result_size(terms->runner), terms->cancel)) {
        /* A model that writes wildly must not make this process read past a text's end. */
        result->outcome[sizeof result->outcome - 1] = '\0';
        result->warning[sizeof result->warning - 1] = '\0';
        result->error.message[sizeof result->error.message - 1] = '\0';
        return true;
    }
    if (atomic_load_explicit(terms->cancel, memory_order_relaxed))
        return false;
    int ending = ts_child_end(child);
    char message[120];
    if (ending >= 0)
        snprintf(message, sizeof message, "the model ended its process, with status %d", ending);
    else if (ending == TS_KILLED)
        snprintf(message, sizeof message, "its process was killed, perhaps for lack of memory");
    else
        snprintf(message, sizeof message, "the model crashed (%s)", strsignal(-ending));
    ts_runner_fail(terms->runner, 0, message, result);
    return true;
}
