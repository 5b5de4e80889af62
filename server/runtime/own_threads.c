/* The scheduler that gives each actor a thread. */
#include "runtime/actors.h"
#include "runtime/error.h"
#include "runtime/thread.h"

#include <stdlib.h>

typedef struct actor_thread {
    ts_worker worker;
    pthread_t thread;
    ts_semaphore runnable;
} actor_thread;

typedef struct scheduler {
    ts_actors actors;
    ts_worker caller;
    atomic_uint unfinished; /* wakes not yet served, and one for the caller until it waits */
    ts_semaphore finished;
    bool stopping; /* handed to each thread by its semaphore */
    uint32_t started;
    actor_thread threads[];
} scheduler;

static void finish_one(scheduler *self)
{
    /* Each acquires from the ones before; the last hands it all to `run` by the semaphore. */
    if (atomic_fetch_sub_explicit(&self->unfinished, 1, memory_order_acq_rel) == 1)
        ts_semaphore_post(&self->finished);
}

static void *serve_actor(void *argument)
{
    actor_thread *own = argument;
    scheduler *self = (scheduler *)own->worker.actors;
    const ts_actors_def *def = &self->actors.def;
    for (;;) {
        ts_semaphore_wait(&own->runnable);
        if (self->stopping)
            return NULL;
        def->act(def->context, &own->worker, (uint32_t)(own - self->threads));
        finish_one(self);
    }
}

static void wake(ts_worker *worker, uint32_t actor)
{
    scheduler *self = (scheduler *)worker->actors;
    /* Relaxed: the waker is itself counted, so this cannot race with reaching zero. */
    atomic_fetch_add_explicit(&self->unfinished, 1, memory_order_relaxed);
    ts_semaphore_post(&self->threads[actor].runnable);
}

static void run(ts_actors *actors, const uint32_t *list, uint32_t count)
{
    scheduler *self = (scheduler *)actors;
    for (uint32_t i = 0; i < count; i++)
        wake(&self->caller, list[i]);
    finish_one(self);
    ts_semaphore_wait(&self->finished);
    atomic_store_explicit(&self->unfinished, 1, memory_order_relaxed); /* all others are asleep */
}

static void destroy(ts_actors *actors)
{
    scheduler *self = (scheduler *)actors;
    self->stopping = true;
    for (uint32_t i = 0; i < self->started; i++)
        ts_semaphore_post(&self->threads[i].runnable);
    for (uint32_t i = 0; i < self->started; i++) {
        pthread_join(self->threads[i].thread, NULL);
        ts_semaphore_destroy(&self->threads[i].runnable);
    }
    ts_semaphore_destroy(&self->finished);
    free(self);
}

ts_actors *ts_actors_on_own_threads(ts_actors_def def, ts_error *error)
{
    scheduler *self = calloc(1, sizeof *self + def.count * sizeof self->threads[0]);
    if (!self) {
        ts_out_of_memory(error);
        return NULL;
    }
    self->actors = (ts_actors){
        .def = def,
        .worker_count = (int)def.count + 1,
        .caller = &self->caller,
        .wake = wake,
        .hand_over = wake, /* a thread runs no actor but its own */
        .run = run,
        .destroy = destroy,
    };
    self->caller = (ts_worker){&self->actors, 0};
    atomic_init(&self->unfinished, 1);
    ts_semaphore_init(&self->finished);

    for (; self->started < def.count; self->started++) {
        actor_thread *own = &self->threads[self->started];
        own->worker = (ts_worker){&self->actors, (int)self->started + 1};
        ts_semaphore_init(&own->runnable);
        if (!ts_thread_start(&own->thread, "ts-actor", serve_actor, own, error)) {
            ts_semaphore_destroy(&own->runnable);
            destroy(&self->actors);
            return NULL;
        }
    }
    return &self->actors;
}
