/* What the simulation's thread is busy with, for other threads to see and to cancel. The lock is
 * held for a few instructions, and never during the work. */
#ifndef TS_LIVE_ACTIVITY_H
#define TS_LIVE_ACTIVITY_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum ts_work_kind {
    TS_IDLE,
    TS_TICKING,
    TS_SETTING_UP,
    TS_SEEKING, /* restoring a keyframe */
} ts_work_kind;

/* Times are by ts_clock_seconds. */
typedef struct ts_work {
    ts_work_kind kind;
    uint64_t number;
    double began;
    double cancelled;    /* when it was, or 0 */
    double last_seconds; /* of the latest whole tick in this world */
} ts_work;

typedef struct ts_activity {
    atomic_bool cancel; /* the world's flag; written under the lock, and only during work */
    pthread_mutex_t lock;
    ts_work work;
    bool closed;
} ts_activity;

#define TS_ACTIVITY_AT_REST ((ts_activity){.lock = PTHREAD_MUTEX_INITIALIZER})

/* For the simulation's thread. The second returns whether the work was cancelled. */
void ts_activity_begin(ts_activity *activity, ts_work_kind kind);
bool ts_activity_end(ts_activity *activity);

ts_work ts_activity_read(ts_activity *activity);

/* Does nothing if that work has ended, so the next is never hit by mistake. */
void ts_activity_cancel(ts_activity *activity, uint64_t number);

/* Cancels the present work and all that follows, until it is reopened. */
void ts_activity_close(ts_activity *activity);
void ts_activity_reopen(ts_activity *activity);

#endif
