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

#include "live/gauges.h"
#include "live/snapshot.h"
#include "runtime/queue.h"

typedef void ts_visitor(ts_simulation *simulation, void *argument);

/* The sender owns it, but must not touch it between ts_driver_send and its return. */
typedef struct ts_task {
    ts_node node;
    ts_snapshot *snapshot; /* to fill */
    ts_visitor *visit;     /* or to call; if both are NULL, the task is the command */
    void *argument;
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

typedef struct ts_waker {
    void (*wake)(void *argument);
    void *argument;
} ts_waker;

typedef struct ts_driver ts_driver;

/* Borrows a simulation. If that has no world, the first task must be a set-up. The new thread wakes
 * the network when a task has come back, when the state's serial has grown, when it ends, and as
 * ts_driver_watch says. */
ts_driver *ts_driver_start(ts_simulation *simulation, ts_waker waker, ts_error *error);

/* Cancels the thread's work and asks it to end, without waiting. */
void ts_driver_close(ts_driver *driver);
bool ts_driver_has_ended(const ts_driver *driver);

/* The same, and waits. The simulation, and the tasks that were still out, are their owners' again.
 */
void ts_driver_stop(ts_driver *driver);

/* Only one snapshot may be out at a time. */
void ts_driver_send(ts_driver *driver, ts_task *task);

/* Takes the snapshot back untouched. False if the thread has begun on it. */
bool ts_driver_recall_snapshot(ts_driver *driver);

/* Sets the simulation's `records`, for the ticks that have yet to begin. */
void ts_driver_order_records(ts_driver *driver, unsigned records);

ts_work ts_driver_work(const ts_driver *driver);
void ts_driver_cancel(ts_driver *driver, ts_work work);

/* Cancels the present work if a task has waited too long for it. Call it often while any is out. */
void ts_driver_hurry(ts_driver *driver, double now);

/* The tasks that have come back, oldest first, linked by `node.next`. */
ts_task *ts_driver_collect(ts_driver *driver);

ts_gauges ts_driver_gauges(const ts_driver *driver);

/* Asks for one `wake` when the version is no longer `version`. False if it already is not. */
bool ts_driver_watch(ts_driver *driver, uint64_t version);

#endif
