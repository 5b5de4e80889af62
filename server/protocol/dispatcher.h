/*
 * A dispatcher stands between one simulation and its clients: it runs their commands and tells
 * them what has changed. It knows nothing of sockets. For the network thread.
 *
 * A client has at most one command with the environment, so a flood waits in its own inbox.
 */
#ifndef TS_PROTOCOL_DISPATCHER_H
#define TS_PROTOCOL_DISPATCHER_H

#include "protocol/chore.h"
#include "protocol/client.h"
#include "protocol/desk.h"
#include "protocol/shared_state.h"

enum {
    TS_MAX_CLIENTS = 256, /* of one server */
};

/* A task with a `visit`, and what to call once it is the sender's again. */
typedef struct ts_visit {
    ts_task task;
    void (*done)(struct ts_visit *visit, bool ran);
    struct ts_visit *next;
} ts_visit;

/* What the snapshot held when it last came back. */
typedef struct ts_last_snapshot {
    uint64_t run, tick; /* 0 and 0 if nothing */
    ts_wishes wishes;
} ts_last_snapshot;

/* A step of a client's command that is being taken as a chore. */
typedef struct ts_step_aside {
    ts_chore chore;
    ts_request request;
    ts_scene *scene;
    ts_catalogue catalogue;
    bool reads_file;
} ts_step_aside;

/* The `world` message, which holds the map, is written as a chore too. */
typedef struct ts_world_draft {
    ts_chore chore;
    ts_scene *scene;
    ts_packet *message;
} ts_world_draft;

typedef struct ts_dispatcher {
    ts_shared_state *shared;
    ts_driver *driver;
    ts_client *clients[TS_MAX_CLIENTS];
    int client_count;
    ts_desk desk;
    double last_steered; /* when one who may steer last joined or sent a command */
    struct ts_experiment_slot *experiment;
    struct ts_report_slot *report;

    /* The simulation, as of the last task that came back. */
    ts_scene *scene; /* its scenario follows live changes; NULL until it has opened */
    ts_state state;
    json_t *marks;
    ts_packet *world; /* made when first needed */
    ts_bulletin bulletins[TS_BULLETIN_COUNT];
    const char *slow_work; /* as last announced */
    double slow_work_due;

    ts_step_aside asides[2]; /* for the watchers, and for the rest */
    ts_world_draft world_draft;

    /* Its own tasks. */
    ts_task opening, halt;
    bool failed_to_open, halting;
    ts_visit *visits; /* that are out */

    ts_snapshot snapshot;
    ts_task snapshot_task;
    bool snapshot_away;
    ts_last_snapshot last_snapshot;
    double snapshot_time;  /* when it came back */
    double encoder_due[2]; /* when the frames sent to watchers, and to the rest, are paid for */
    int first_served;      /* the client whose wishes come first; it goes round */
} ts_dispatcher;

/* Starts the environment thread, which calls the shared waker when ts_dispatcher_pump has work to
 * do. Borrows the simulation, and takes over its scene even on failure. */
ts_dispatcher *ts_dispatcher_create(ts_shared_state *shared, ts_simulation *simulation,
                                    ts_scene *scene, ts_error *error);

/* For a simulation with no world or scene yet: takes over the set-up that gives it its first. */
void ts_dispatcher_open(ts_dispatcher *dispatcher, ts_command set_up);

/* Whether its threads have all ended, after ts_driver_close. */
bool ts_dispatcher_is_still(const ts_dispatcher *dispatcher);

/* Ends the environment thread, and waits for any chores. */
void ts_dispatcher_destroy(ts_dispatcher *dispatcher);

/* NULL if the server is full or memory runs out. The dispatcher destroys the client some time
 * after ts_client_disconnect. */
ts_client *ts_dispatcher_join(ts_dispatcher *dispatcher, void *socket, bool may_steer);

/* Does all that can be done now. Call it again after any input, output or `wake`, and at the time
 * it returns, which may be INFINITY. */
double ts_dispatcher_pump(ts_dispatcher *dispatcher);

/* Does what `stop` does, on nobody's behalf. */
void ts_dispatcher_halt(ts_dispatcher *dispatcher);

void ts_dispatcher_visit(ts_dispatcher *dispatcher, ts_visit *visit);

#endif
