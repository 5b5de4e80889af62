/* What a program that hosts the server, such as a notebook, asks of it from its own threads. */
#ifndef TS_PROTOCOL_HOST_CALLS_H
#define TS_PROTOCOL_HOST_CALLS_H

#include "protocol/rooms.h"

typedef struct ts_host_calls {
    ts_waker waker;
    pthread_mutex_t lock; /* over `closed`, so that no call is left unanswered */
    bool closed;
    ts_queue waiting;
} ts_host_calls;

/* From any thread but the network's and the environments'. net/server.h describes them. */
bool ts_host_visit(ts_host_calls *calls, ts_visitor *visit, void *argument);
void ts_host_reload(ts_host_calls *calls, const ts_model *model);
void ts_host_report(ts_host_calls *calls, const char *mistake);

/* For the network thread: takes up the calls that are waiting; or refuses them, and all later. */
void ts_host_calls_serve(ts_host_calls *calls, ts_rooms *rooms);
void ts_host_calls_close(ts_host_calls *calls);

#endif
