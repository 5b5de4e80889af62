#include "platform/routine.h"

#include "platform/signals.h"
#include "platform/thread.h"

#include <errno.h>
#include <stdlib.h>

enum {
    STACK_BYTES = 512 << 10,
};

struct ts_routine {
    pthread_t thread;
    ts_semaphore doorbell;
    ts_routine_turn *turn;
    void *argument;
};

static void *run(void *argument)
{
    ts_routine *self = argument;
    char stack[TS_FAULT_STACK_BYTES];
    bool lent = ts_fault_guard_thread(stack);
    double due = TS_AT_ONCE;
    while (due != TS_NEVER_AGAIN) {
        if (due != TS_AT_ONCE)
            ts_semaphore_wait_until(&self->doorbell, due);
        /* This turn answers all rings so far, so they must not cut a later sleep short. */
        ts_semaphore_drain(&self->doorbell);
        due = self->turn(self->argument);
    }
    if (lent)
        ts_fault_take_back_stack();
    return NULL;
}

ts_routine *ts_routine_start(const char *name, ts_routine_turn *turn, void *argument)
{
    ts_routine *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (ts_routine){.turn = turn, .argument = argument};
    ts_semaphore_init(&self->doorbell);
    int failure = ts_thread_create(&self->thread, name, STACK_BYTES, run, self);
    if (!failure)
        return self;
    ts_semaphore_destroy(&self->doorbell);
    free(self);
    errno = failure;
    return NULL;
}

void ts_routine_ring(ts_routine *routine)
{
    ts_semaphore_post(&routine->doorbell);
}

void ts_routine_join(ts_routine *routine)
{
    if (!routine)
        return;
    pthread_join(routine->thread, NULL);
    ts_semaphore_destroy(&routine->doorbell);
    free(routine);
}
