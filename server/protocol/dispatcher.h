/*
 * The dispatcher stands between the clients and the environment: it runs their commands and tells
 * them what has changed. It knows nothing of sockets. For the network thread.
 *
 * A client has at most one command with the environment, so a flood waits in its own inbox.
 */
#ifndef TS_PROTOCOL_DISPATCHER_H
#define TS_PROTOCOL_DISPATCHER_H

#include "protocol/client.h"

enum {
    TS_MAX_CLIENTS = 256,
};

typedef struct ts_dispatcher {
    const ts_catalogue *catalogue;
    ts_driver *driver;
    ts_client *clients[TS_MAX_CLIENTS];
    int client_count;
    size_t allowances[2]; /* bytes left for the large messages of watchers, and of the rest */

    /* The simulation, as of the last task that came back. */
    ts_scene *scene; /* its scenario follows live changes */
    ts_state state;
    json_t *marks;
    ts_packet *hellos[2]; /* for a watcher, and for a client that may steer */
    ts_packet *world;     /* made when first needed */

    ts_snapshot snapshot;
    ts_task snapshot_task;
    bool snapshot_away;
    double snapshot_time;  /* when it came back */
    double encoder_due[2]; /* when the frames sent to watchers, and to the rest, are paid for */
    int first_served;      /* the client whose wishes come first; it goes round */

    uint64_t commands, errors, frames, bytes; /* totals */
} ts_dispatcher;

/* Starts the environment thread, which calls `wake` when ts_dispatcher_pump has work to do. Borrows
 * the simulation, and takes over its scene even on failure. */
ts_dispatcher *ts_dispatcher_create(ts_simulation *simulation, ts_scene *scene,
                                    const ts_catalogue *catalogue, void (*wake)(void *),
                                    void *argument, ts_error *error);

/* Ends the environment thread. */
void ts_dispatcher_destroy(ts_dispatcher *dispatcher);

/* NULL if the dispatcher is full or memory runs out. The dispatcher destroys the client some time
 * after ts_client_disconnect. */
ts_client *ts_dispatcher_join(ts_dispatcher *dispatcher, void *socket, bool may_steer);

/* Does all that can be done now. Call it again after any input, output or `wake`, and at the time
 * it returns, which may be INFINITY. */
double ts_dispatcher_pump(ts_dispatcher *dispatcher);

#endif
