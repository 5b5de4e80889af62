/*
 * The scheduler that runs any number of actors on a few workers.
 *
 * A worker first runs the actors it has woken itself, newest first, since their messages are still
 * in its cache. Then it starts the next actor of its share. Only then does it steal.
 */
#include "platform/clock.h"
#include "runtime/actors.h"
#include "runtime/deque.h"
#include "runtime/error.h"
#include "runtime/thread.h"

#include <string.h>

/* How long an idle worker looks for work before it sleeps. That bridges the gap between two ticks
 * at full speed. It does not yield meanwhile: on a busy machine that costs a whole time slice. */
static const double spin_seconds = 50e-6;

#define NO_ACTOR UINT32_MAX

typedef struct member {
    ts_worker worker;
    uint32_t handed;        /* to run before any other, or NO_ACTOR */
    _Atomic uint64_t share; /* of `starting`: the first in the low half, and the end above */
    atomic_bool asleep;
    ts_semaphore alarm;
    pthread_t thread;
    ts_deque woken;
} member;

typedef struct pool {
    ts_actors actors;
    int started;              /* members with a thread, counting the caller */
    const uint32_t *starting; /* the list of the current `run` */
    atomic_bool stopping;
    alignas(TS_CACHE_LINE) atomic_int sleepers;
    alignas(TS_CACHE_LINE) atomic_int busy; /* members but the caller that may hold an actor */
    member members[];
} pool;

static pool *pool_of(const member *self)
{
    return (pool *)self->worker.actors;
}

/* ---- Finding work ---- */

static uint64_t share_of(uint32_t first, uint32_t end)
{
    return (uint64_t)end << 32 | first;
}

/* The owner takes from the front and thieves from the back, so each keeps to its own region. */
static bool take_from_share(member *owner, bool front, uint32_t *actor)
{
    /* Acquires from a thief's exchange, so that whoever finds the share empty also sees it busy. */
    uint64_t share = atomic_load(&owner->share);
    for (;;) {
        uint32_t first = (uint32_t)share;
        uint32_t end = (uint32_t)(share >> 32);
        if (first == end)
            return false;
        uint32_t place = front ? first++ : --end;
        /* Acquires from the store in `run`. */
        if (atomic_compare_exchange_weak(&owner->share, &share, share_of(first, end))) {
            *actor = pool_of(owner)->starting[place];
            return true;
        }
    }
}

static bool find_work(member *self, uint32_t *actor)
{
    if (ts_deque_pop(&self->woken, actor) || take_from_share(self, true, actor))
        return true;
    pool *all = pool_of(self);
    int count = all->actors.worker_count;
    for (int step = 1; step < count; step++) {
        member *victim = &all->members[(self->worker.index + step) % count];
        if (take_from_share(victim, false, actor) || ts_deque_steal(&victim->woken, actor))
            return true;
    }
    return false;
}

static bool work_in_sight(pool *all)
{
    for (int i = 0; i < all->actors.worker_count; i++) {
        member *other = &all->members[i];
        uint64_t share = atomic_load(&other->share); /* pairs with the store in `run` */
        if ((uint32_t)share != share >> 32 || !ts_deque_seems_empty(&other->woken))
            return true;
    }
    return false;
}

static void work_until_dry(member *self)
{
    const ts_actors_def *def = &self->worker.actors->def;
    uint32_t actor = NO_ACTOR;
    while (find_work(self, &actor)) {
        for (; actor != NO_ACTOR; actor = self->handed) {
            self->handed = NO_ACTOR;
            def->act(def->context, &self->worker, actor);
        }
    }
}

/* ---- Sleeping ---- */

/* Whoever clears `asleep` owes the sleeper one post. */
static bool rouse(member *sleeper)
{
    if (!atomic_load(&sleeper->asleep) || !atomic_exchange(&sleeper->asleep, false))
        return false;
    ts_semaphore_post(&sleeper->alarm);
    return true;
}

/* The caller waits for the others to finish; they wait to be stopped. */
static bool wait_is_over(member *self)
{
    pool *all = pool_of(self);
    return self->worker.index == 0 ? atomic_load(&all->busy) == 0 : atomic_load(&all->stopping);
}

static void idle(member *self)
{
    pool *all = pool_of(self);
    for (double end = ts_clock_seconds() + spin_seconds; ts_clock_seconds() < end;)
        if (wait_is_over(self) || work_in_sight(all))
            return;

    /* Pairs with `rouse`: either we see the news after this store, or its sender sees the store. */
    atomic_store(&self->asleep, true);
    atomic_fetch_add(&all->sleepers, 1);
    bool news = wait_is_over(self) || work_in_sight(all);
    if (!news || !atomic_exchange(&self->asleep, false))
        ts_semaphore_wait(&self->alarm);
    atomic_fetch_sub(&all->sleepers, 1);
}

static void *serve_pool(void *argument)
{
    member *self = argument;
    pool *all = pool_of(self);
    while (!wait_is_over(self)) {
        if (!work_in_sight(all)) {
            idle(self);
            continue;
        }
        /* Counted before taking anything, so that `run` cannot find no work and nobody busy.
         * The decrement releases what the actors wrote to the load in wait_is_over. */
        atomic_fetch_add(&all->busy, 1);
        work_until_dry(self);
        if (atomic_fetch_sub(&all->busy, 1) == 1)
            rouse(&all->members[0]);
    }
    return NULL;
}

/* ---- The scheduler's functions ---- */

static void wake(ts_worker *worker, uint32_t actor)
{
    member *self = (member *)worker;
    pool *all = pool_of(self);
    ts_deque_push(&self->woken, actor);
    /* Relaxed: a sleeper that is missed loses only a chance to help, as we drain our own deque. */
    if (atomic_load_explicit(&all->sleepers, memory_order_relaxed) > 0)
        for (int i = 0; i < all->actors.worker_count && !rouse(&all->members[i]); i++)
            continue;
}

static void hand_over(ts_worker *worker, uint32_t actor)
{
    ((member *)worker)->handed = actor;
}

static void run(ts_actors *actors, const uint32_t *list, uint32_t count)
{
    pool *all = (pool *)actors;
    all->starting = list;
    uint64_t workers = (uint64_t)actors->worker_count;
    for (uint64_t i = 0; i < workers; i++) {
        uint32_t from = (uint32_t)(count * i / workers);
        uint32_t end = (uint32_t)(count * (i + 1) / workers);
        /* Releases the state between runs to take_from_share. */
        atomic_store(&all->members[i].share, share_of(from, end));
        rouse(&all->members[i]);
    }

    member *caller = &all->members[0];
    for (work_until_dry(caller); !wait_is_over(caller); work_until_dry(caller))
        idle(caller);
}

static void destroy(ts_actors *actors)
{
    pool *all = (pool *)actors;
    atomic_store(&all->stopping, true); /* pairs with wait_is_over */
    for (int i = 1; i < all->started; i++)
        rouse(&all->members[i]);
    for (int i = 1; i < all->started; i++)
        pthread_join(all->members[i].thread, NULL);
    for (int i = 0; i < actors->worker_count; i++) {
        ts_semaphore_destroy(&all->members[i].alarm);
        free((void *)all->members[i].woken.ring);
    }
    free(all);
}

static bool start_members(pool *all, ts_error *error)
{
    bool have_memory = true;
    for (int i = 0; i < all->actors.worker_count; i++) {
        member *self = &all->members[i];
        self->worker = (ts_worker){&all->actors, i};
        ts_semaphore_init(&self->alarm);
        have_memory = have_memory && ts_deque_init(&self->woken, all->actors.def.count);
    }
    if (!have_memory)
        return ts_out_of_memory(error);

    for (all->started = 1; all->started < all->actors.worker_count; all->started++) {
        member *self = &all->members[all->started];
        if (!ts_thread_start(&self->thread, "ts-worker", serve_pool, self, error))
            return false;
    }
    return true;
}

ts_actors *ts_actors_in_pool(ts_actors_def def, int workers, ts_error *error)
{
    size_t size = sizeof(pool) + (size_t)workers * sizeof(member);
    pool *all = aligned_alloc(alignof(pool), size);
    if (!all) {
        ts_out_of_memory(error);
        return NULL;
    }
    memset(all, 0, size);
    all->actors = (ts_actors){
        .def = def,
        .worker_count = workers,
        .caller = &all->members[0].worker,
        .wake = wake,
        .hand_over = hand_over,
        .run = run,
        .destroy = destroy,
    };
    if (!start_members(all, error)) {
        destroy(&all->actors);
        return NULL;
    }
    return &all->actors;
}
