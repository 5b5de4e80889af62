#include "platform/routine.h"

#include "platform/browser/loop.h"
#include "platform/clock.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

void ts_loop_give_way(void); /* see include/stdatomic.h */

enum {
    MOST_STRIDE = 64,
};

static const double INTERRUPTION_SECONDS = 0.1;
static const double CHEAP_SECONDS = 0.001; /* so long between two looks at the clock */

struct ts_routine {
    ts_routine_turn *turn;
    void *argument;
    double due;
    bool was_rung;
    struct ts_routine *next;
};

/* The worker's, as a process has its threads. */
static struct {
    ts_routine *first, *turning;
    void (*interruption)(void);
    bool is_interrupted;
    double interrupted, looked; /* when it last was, and when the clock was last read */
    int stride, countdown;      /* chances to give way, between two such looks */
} loop;

static void give_turn(ts_routine *routine)
{
    ts_routine *outer = loop.turning; /* an interruption may join another routine */
    loop.turning = routine;
    routine->was_rung = false;
    routine->due = TS_AT_ONCE;
    double due = routine->turn(routine->argument);
    if (due != TS_AT_ONCE)
        routine->due = due;
    loop.turning = outer;
}

static double due_of(const ts_routine *routine)
{
    if (routine->due == TS_NEVER_AGAIN)
        return INFINITY;
    return routine->was_rung ? TS_AT_ONCE : routine->due;
}

double ts_loop_turn(void)
{
    double now = loop.interrupted = ts_clock_seconds();
    for (ts_routine *routine = loop.first; routine; routine = routine->next)
        if (due_of(routine) <= now)
            give_turn(routine);
    double next = INFINITY;
    for (const ts_routine *routine = loop.first; routine; routine = routine->next)
        next = fmin(next, due_of(routine));
    return next;
}

void ts_loop_rest(double seconds)
{
    if (loop.turning)
        loop.turning->due = ts_clock_seconds() + seconds;
}

void ts_loop_ring_all(void)
{
    for (ts_routine *routine = loop.first; routine; routine = routine->next)
        routine->was_rung = true;
}

void ts_loop_interrupt_with(void (*interruption)(void))
{
    loop.interruption = interruption;
}

/* The clock is a call out of WebAssembly, so it is read less often while the chances come fast. */
void ts_loop_give_way(void)
{
    if (--loop.countdown > 0)
        return;
    double now = ts_clock_seconds();
    bool is_cheap = now - loop.looked < CHEAP_SECONDS;
    loop.countdown = loop.stride = is_cheap ? loop.stride + (loop.stride < MOST_STRIDE) : 1;
    loop.looked = now;
    if (!loop.turning || !loop.interruption || loop.is_interrupted ||
        now < loop.interrupted + INTERRUPTION_SECONDS)
        return;
    loop.is_interrupted = true;
    loop.interruption();
    loop.is_interrupted = false;
    loop.interrupted = ts_clock_seconds();
}

ts_routine *ts_routine_start(const char *name, ts_routine_turn *turn, void *argument)
{
    (void)name;
    ts_routine *routine = malloc(sizeof *routine);
    if (routine) {
        *routine = (ts_routine){turn, argument, TS_AT_ONCE, .next = loop.first};
        loop.first = routine;
    }
    return routine;
}

void ts_routine_ring(ts_routine *routine)
{
    routine->was_rung = true;
}

void ts_routine_join(ts_routine *routine)
{
    if (!routine)
        return;
    while (routine->due != TS_NEVER_AGAIN)
        give_turn(routine);
    ts_routine **link = &loop.first;
    while (*link != routine)
        link = &(*link)->next;
    *link = routine->next;
    free(routine);
}
