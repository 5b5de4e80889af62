/*
 * The driver runs the environment thread, which owns the simulation, paces its ticks, and between
 * them carries out the tasks that the network thread sends through a lock-free queue. Each task
 * comes back through another, in the order they were finished. The environment never waits for the
 * network.
 *
 * All of these functions are for the network thread.
 */
#ifndef TS_LIVE_DRIVER_H
#define TS_LIVE_DRIVER_H

#include "live/snapshot.h"
#include "runtime/queue.h"

/* The sender owns it, but must not touch it between ts_driver_send and its return. */
typedef struct ts_task {
    ts_node node;
    ts_snapshot *snapshot; /* to fill; if NULL, the task is the command */
    ts_command command;
    void *sender;

    ts_state state; /* afterwards */
    bool succeeded;
    ts_error error;
    ts_scene *scene;        /* of a new world */
    ts_history_row metrics; /* after a step or a seek */
    ts_bytes file;          /* a checkpoint or a recording */

    /* Both are there if either has changed since the task before. */
    ts_scenario *scenario;
    json_t *marks;
} ts_task;

/* Frees the command and whatever came back with it. */
void ts_task_clear(ts_task *task);

/* Figures that can be read at any time without a task. Each is true on its own. */
typedef struct ts_gauges {
    uint64_t version, serial, run, tick, agent_steps;
    size_t counts[TS_MAX_KINDS];
    double metrics[TS_MAX_METRICS]; /* as last measured */
} ts_gauges;

typedef struct ts_driver ts_driver;

/* Borrows a simulation that has a world. The new thread calls `wake` when an
 * task has come back, when the state's serial has grown, and as ts_driver_watch says. */
ts_driver *ts_driver_start(ts_simulation *simulation, void (*wake)(void *), void *argument,
                           ts_error *error);

/* Ends the thread after its current tick. The simulation, and the tasks that were still out,
 * are their owners' again. */
void ts_driver_stop(ts_driver *driver);

void ts_driver_send(ts_driver *driver, ts_task *task);

/* The tasks that have come back, oldest first, linked by `node.next`. */
ts_task *ts_driver_collect(ts_driver *driver);

ts_gauges ts_driver_gauges(const ts_driver *driver);

/* Asks for one `wake` when the version is no longer `version`. False if it already is not. */
bool ts_driver_watch(ts_driver *driver, uint64_t version);

#endif
