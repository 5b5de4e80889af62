/* How a rank that is busy hears that rank 0 wants its work stopped: a thread listens for that. */
#ifndef TS_RUNTIME_INTERRUPTS_H
#define TS_RUNTIME_INTERRUPTS_H

#include "runtime/cluster.h"
#include "runtime/thread.h"

#include <stdatomic.h>

typedef struct ts_interrupt_listener {
    atomic_bool cancel; /* for the work at hand */

    ts_cluster *cluster;
    pthread_t thread;
    ts_semaphore alarm;
    pthread_mutex_t lock; /* for the three below */
    uint64_t heard, bygone;
    bool stopping;
} ts_interrupt_listener;

/* The listener starts as zeros, and keeps its count from one start to the next. If the thread
 * cannot start, all ranks end. */
void ts_interrupts_listen(ts_interrupt_listener *listener, ts_cluster *cluster);
void ts_interrupts_stop(ts_interrupt_listener *listener);

/* Before new work. Rank 0 had sent `bygone` interrupts when it asked for it, and however late those
 * come they are not meant for it. */
void ts_interrupts_begin_work(ts_interrupt_listener *listener, uint64_t bygone);

#endif
