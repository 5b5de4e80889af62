/* A child is another worker, with an engine of its own. So it is never a copy, and its origin must
 * have an argument. Nothing can be waited for: what is sent must be received only once
 * ts_child_await has told of it, and all that a turn sends to a child arrives together. */
#include "platform/child.h"

#include "platform/browser/host.h"
#include "platform/browser/loop.h"

#include <errno.h>

static const double REST_SECONDS = 0.1; /* a child's news rings, so this is only for cancelling */

bool ts_child_start(ts_child *child, ts_child_origin origin, void (*work)(const void *),
                    const void *argument)
{
    (void)work;
    (void)argument;
    int worker = origin.argument ? ts_js_worker_start(origin.argument) : 0;
    *child = (ts_child){worker, worker};
    errno = ENOTSUP;
    return worker > 0;
}

/* Ending one does not wait, so nothing is gained by killing it first. */
void ts_child_kill(const ts_child *child)
{
    (void)child;
}

int ts_child_end(ts_child *child)
{
    int ending = child->id > 0 ? ts_js_worker_end(child->id) : 0;
    *child = (ts_child){0};
    return ending;
}

int ts_child_await(const ts_child *children, int count)
{
    for (int i = 0; i < count; i++)
        if (children[i].id > 0 && ts_js_worker_has_news(children[i].id))
            return i;
    ts_loop_rest(REST_SECONDS);
    return -1;
}

bool ts_socket_send(int socket, const void *data, size_t size, const atomic_bool *cancel)
{
    (void)cancel;
    ts_js_worker_send(socket, data, size);
    return true;
}

bool ts_socket_receive(int socket, void *data, size_t size, const atomic_bool *cancel)
{
    (void)cancel;
    return ts_js_worker_receive(socket, data, size);
}
