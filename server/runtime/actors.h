/*
 * Actors: numbered state machines that run when the messages they wait for have all arrived.
 *
 * Two schedulers run the same actors: a pool of workers that steal from each other, and a thread
 * for each actor. Under both, an actor runs on one thread at a time and an idle thread sleeps.
 * No actor ever blocks, so nothing can deadlock: if one gives up, the others just run dry.
 */
#ifndef TS_RUNTIME_ACTORS_H
#define TS_RUNTIME_ACTORS_H

#include "runtime/queue.h"

#include <tileswarm/base.h>

typedef struct ts_actors ts_actors;

/* The thread on which an actor is running. */
typedef struct ts_worker {
    ts_actors *actors;
    int index; /* below `worker_count`; the thread that created the actors has 0 */
} ts_worker;

typedef struct ts_actors_def {
    uint32_t count;
    void (*act)(void *context, ts_worker *worker, uint32_t actor);
    void *context;
} ts_actors_def;

struct ts_actors {
    ts_actors_def def;
    int worker_count;
    ts_worker *caller; /* lets the creating thread send messages between runs */

    /* Makes an actor runnable. It must be neither running nor runnable. */
    void (*wake)(ts_worker *worker, uint32_t actor);

    /* The same as an actor's last act, with a promise: this worker runs nothing else before that
     * actor. So the caller may lend it the worker's own scratch memory. */
    void (*hand_over)(ts_worker *worker, uint32_t actor);

    /* From the creating thread. Wakes the listed actors, roughly in order, and returns when none is
     * runnable. All that they wrote is then visible. */
    void (*run)(ts_actors *actors, const uint32_t *list, uint32_t count);

    void (*destroy)(ts_actors *actors);
};

/* The creating thread is one of the workers, so a pool of one starts no thread. */
ts_actors *ts_actors_in_pool(ts_actors_def def, int workers, ts_error *error);
ts_actors *ts_actors_on_own_threads(ts_actors_def def, ts_error *error);

/* Collects a known number of messages for one actor, and wakes it once, for the last. */
typedef struct ts_inbox {
    ts_queue queue;
    atomic_int missing; /* negative while messages arrive before their number is known */
    uint32_t actor;
} ts_inbox;

/* From any actor. A NULL message counts, and means "nothing from me". */
static inline void ts_inbox_post(ts_inbox *inbox, ts_worker *worker, ts_node *message)
{
    if (message)
        ts_queue_push(&inbox->queue, message);
    /* Every post and ts_inbox_expect acquire from the ones before, so the last has seen all. */
    if (atomic_fetch_sub_explicit(&inbox->missing, 1, memory_order_acq_rel) == 1)
        worker->actors->wake(worker, inbox->actor);
}

/* Says how many messages make this round. True if they are all there, and nobody will be woken.
 * After false the inbox's actor may already be running elsewhere: touch nothing of it. */
static inline bool ts_inbox_expect(ts_inbox *inbox, int count)
{
    /* Pairs with ts_inbox_post. */
    return count == 0 ||
           atomic_fetch_add_explicit(&inbox->missing, count, memory_order_acq_rel) == -count;
}

#endif
