#include "live/driver.h"

#include "live/replay.h"
#include "live/saving.h"
#include "live/set_up.h"
#include "live/state_folder.h"
#include "live/steering.h"
#include "platform/clock.h"
#include "platform/routine.h"
#include "platform/thread.h"
#include "runtime/error.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const double RATE_WINDOW = 0.5;  /* seconds over which the tick rate is measured */
static const double MOST_ARREARS = 0.1; /* seconds of late ticks that a run makes up for */
static const double FALLBACK_PACE = 30;
static const double QUIET_SEEK =
    0.25; /* seconds; a longer seek shows its way, and can be stopped */

/* How long a task waits for slow work before that is cancelled. A tick is run again later, so it
 * gives way to any task; a set-up only to another, and both at once to `stop`. */
typedef enum urgency {
    CUTS_A_TICK,
    CUTS_A_SET_UP,
    CUTS_AT_ONCE,
    URGENCY_COUNT
} urgency;

static const double PATIENCE[URGENCY_COUNT] = {0.4, 0.4, 0}; /* seconds */

enum {
    GUEST_NICENESS = 5 /* a third of the weight of the network thread, which serves them all */
};

struct ts_driver {
    ts_routine *routine;
    ts_queue inbox, outbox;
    _Atomic(ts_task *) snapshot;         /* whoever exchanges it for NULL has the task */
    atomic_bool stopping, ended;         /* they publish nothing: the join does */
    atomic_int waiting[URGENCY_COUNT];   /* tasks sent and not begun; likewise */
    double waiting_since[URGENCY_COUNT]; /* the network's own */
    ts_shared_gauges gauges;
    ts_waker waker;

    /* The thread's own. */
    ts_simulation *simulation;
    ts_task *step; /* a `step` or `seek` that has ticks left to run */
    uint64_t steps_left;
    double last_due; /* when the latest tick should have begun */
    double rate, window_began;
    uint64_t window_tick;
    bool slept, has_slept; /* between the last two ticks; since the last */
    bool has_begun;
    uint64_t edition, run; /* as last sent */
};

/* ---- Telling the network --------------------------------------------------------------------- */

static void wake_network(const ts_driver *driver)
{
    driver->waker.wake(driver->waker.argument);
}

static void hand_back(ts_driver *driver, ts_task *task)
{
    const ts_simulation *simulation = driver->simulation;
    task->state = simulation->state;
    if (driver->edition != simulation->edition) {
        ts_error ignored; /* the next task tries again */
        task->scenario = ts_scenario_copy(simulation->scenario, &ignored);
        task->marks = ts_replay_marks(simulation);
        if (task->scenario && task->marks)
            driver->edition = simulation->edition;
    }
    if (task->scene)
        driver->run = task->scene->run;
    ts_gauges_publish(&driver->gauges, driver->simulation);
    ts_queue_push(&driver->outbox, &task->node);
    wake_network(driver);
}

/* ---- Ticks ----------------------------------------------------------------------------------- */

static void restart_clock(ts_driver *driver)
{
    driver->last_due = driver->window_began = ts_clock_seconds();
    driver->window_tick = driver->simulation->state.tick;
    driver->rate = 0;
}

static void measure_rate(ts_driver *driver, double now)
{
    double seconds = now - driver->window_began;
    if (seconds < RATE_WINDOW)
        return;
    uint64_t tick = driver->simulation->state.tick;
    driver->rate = (double)(tick - driver->window_tick) / seconds;
    driver->window_began = now;
    driver->window_tick = tick;
}

static double next_tick_due(const ts_driver *driver)
{
    const ts_simulation *simulation = driver->simulation;
    if (driver->step)
        return driver->last_due;
    if (!simulation->state.running)
        return INFINITY;
    double pace = ts_world_layout(simulation->world)->pace;
    return driver->last_due + 1 / ((pace > 0 ? pace : FALLBACK_PACE) * simulation->state.speed);
}

static void finish_step(ts_driver *driver)
{
    ts_task *task = driver->step;
    if (!task)
        return;
    driver->step = NULL;
    ts_simulation_pause(driver->simulation);
    const ts_history_row *row = ts_simulation_measure(driver->simulation, &task->error);
    task->succeeded = row;
    if (row)
        task->metrics = *row;
    hand_back(driver, task);
}

/* An outcome on the way does not end a seek. */
static ts_tick_result advance(ts_driver *driver)
{
    ts_error ignored;
    ts_tick_result result = ts_simulation_tick(driver->simulation);
    bool seeks_on = result == TS_TICK_ENDED && driver->step &&
                    driver->step->command.verb == TS_DO_SEEK &&
                    ts_simulation_start(driver->simulation, &ignored);
    return seeks_on ? TS_TICK_DONE : result;
}

/* One that is cancelled is run again, unless the task that cut it says otherwise. */
static void tick(ts_driver *driver)
{
    ts_tick_result result = advance(driver);
    if (result == TS_TICK_CANCELLED)
        return;
    if (driver->step && (result == TS_TICK_ENDED || --driver->steps_left == 0))
        finish_step(driver);
    else if (ts_gauges_publish(&driver->gauges, driver->simulation))
        wake_network(driver);
}

/* ---- Tasks --------------------------------------------------------------------------------- */

void ts_task_clear(ts_task *task)
{
    ts_command_free(&task->command);
    ts_scene_destroy(task->scene);
    free(task->file.data);
    ts_scenario_destroy(task->scenario);
    json_decref(task->marks);
    *task = (ts_task){0};
}

/* The first tick runs at once, so that a step always makes progress, whatever others send. */
static void begin_step(ts_driver *driver, ts_task *task)
{
    finish_step(driver);
    ts_simulation_pause(driver->simulation);
    if (!ts_simulation_check(driver->simulation, &task->error)) {
        hand_back(driver, task);
        return;
    }
    driver->step = task;
    driver->steps_left = task->command.number;
    if (driver->steps_left > 1)
        ts_simulation_start(driver->simulation, &task->error);
    restart_clock(driver);
    tick(driver);
}

static void begin_seek(ts_driver *driver, ts_task *task)
{
    ts_simulation *simulation = driver->simulation;
    uint64_t target = task->command.number;
    if (target >= simulation->state.first && target <= simulation->state.last)
        finish_step(driver);
    if (!ts_replay_approach(simulation, target, &task->error)) {
        hand_back(driver, task);
        return;
    }
    ts_simulation_pause(simulation);
    double deadline = ts_clock_seconds() + QUIET_SEEK;
    while (simulation->world && simulation->state.tick < target && ts_clock_seconds() < deadline &&
           ts_simulation_tick(simulation) != TS_TICK_CANCELLED)
        continue;
    driver->step = task;
    driver->steps_left = target - simulation->state.tick;
    restart_clock(driver);
    if (driver->steps_left == 0 || !ts_simulation_start(simulation, &task->error))
        finish_step(driver);
}

static bool set_up(ts_driver *driver, ts_task *task)
{
    /* A step that the new world cuts short answers for the old one, so measure that first. */
    ts_task *step = driver->step;
    ts_state before = driver->simulation->state;
    const ts_history_row *row =
        step ? ts_simulation_measure(driver->simulation, &step->error) : NULL;
    if (row)
        step->metrics = *row;

    task->scene = ts_simulation_set_up(driver->simulation, &task->command, &task->error);
    if (task->scene && step) {
        step->succeeded = row;
        step->state = before;
        driver->step = NULL;
        ts_queue_push(&driver->outbox, &step->node);
    }
    return task->scene;
}

static bool steer(ts_driver *driver, ts_task *task)
{
    ts_simulation *simulation = driver->simulation;
    switch (task->command.verb) {
    case TS_DO_SETUP:
    case TS_DO_RESET:
        return set_up(driver, task);
    case TS_DO_START:
        finish_step(driver);
        if (!simulation->state.running)
            restart_clock(driver);
        return ts_simulation_start(simulation, &task->error);
    case TS_DO_PAUSE:
    case TS_DO_STOP:
        finish_step(driver);
        ts_simulation_pause(simulation);
        return !simulation->world || ts_simulation_measure(simulation, &task->error);
    case TS_DO_SPEED:
        ts_simulation_set_speed(simulation, task->command.speed);
        return true;
    case TS_DO_ADJUST:
        return ts_simulation_adjust(simulation, &task->command, &task->error);
    case TS_DO_DROP:
        return ts_simulation_drop(simulation, &task->command, &task->error);
    case TS_DO_CHECKPOINT:
    case TS_DO_RECORDING:
    case TS_DO_PATCHES:
        return ts_simulation_save(simulation, &task->command, &task->file, &task->error);
    default:
        return ts_fail(&task->error, TS_FAILED, "that command is not for the simulation");
    }
}

static void fill_snapshot(ts_driver *driver)
{
    ts_task *task = atomic_exchange(&driver->snapshot, NULL);
    if (!task)
        return;
    ts_snapshot *snapshot = task->snapshot;
    bool running = driver->simulation->state.running;
    ts_snapshot_take(snapshot, driver->simulation);
    snapshot->rate = running ? driver->rate : 0;
    snapshot->flat_out = running && ts_clock_seconds() >= next_tick_due(driver) && !driver->slept;
    hand_back(driver, task);
}

/* A visit may do anything, so a client's step does not outlast one that moves or replaces the
 * world. */
static void receive_visit(ts_driver *driver, ts_task *task)
{
    ts_simulation *simulation = driver->simulation;
    ts_state before = simulation->state;
    task->visit(simulation, task->argument);
    task->succeeded = true;
    const ts_state *after = &simulation->state;
    if (after->run != driver->run)
        task->scene = ts_simulation_scene(simulation, &task->error);
    bool moved = after->run != before.run || after->tick != before.tick || !simulation->world;
    if (moved || after->running != before.running)
        restart_clock(driver);
    if (moved)
        ts_simulation_changed(simulation);
    hand_back(driver, task);
    if (moved || after->running != before.running)
        finish_step(driver);
}

static urgency urgency_of(const ts_task *task)
{
    ts_verb verb = task->command.verb;
    if (!task->visit && verb == TS_DO_STOP)
        return CUTS_AT_ONCE;
    return !task->visit && (verb == TS_DO_SETUP || verb == TS_DO_RESET) ? CUTS_A_SET_UP
                                                                        : CUTS_A_TICK;
}

static void run_tasks(ts_driver *driver)
{
    for (ts_node *node = ts_queue_take(&driver->inbox), *next; node; node = next) {
        next = node->next;
        ts_task *task = (ts_task *)node;
        atomic_fetch_sub_explicit(&driver->waiting[urgency_of(task)], 1, memory_order_relaxed);
        if (task->visit) {
            receive_visit(driver, task);
        } else if (task->command.verb == TS_DO_STEP) {
            begin_step(driver, task);
        } else if (task->command.verb == TS_DO_SEEK) {
            begin_seek(driver, task);
        } else {
            task->succeeded = steer(driver, task);
            hand_back(driver, task);
        }
    }
    fill_snapshot(driver);
}

/* ---- The thread ------------------------------------------------------------------------------ */

static double tend_state_folder(ts_driver *driver)
{
    const ts_simulation *simulation = driver->simulation;
    if (!simulation->state_folder)
        return INFINITY;
    /* After a restart nobody is waiting for the rest of a step. */
    return ts_state_folder_tend(simulation->state_folder, simulation,
                                simulation->state.running && !driver->step, ts_clock_seconds());
}

static double end(ts_driver *driver)
{
    if (driver->step)
        ts_simulation_pause(driver->simulation);
    atomic_store(&driver->ended, true);
    wake_network(driver);
    return TS_NEVER_AGAIN;
}

/* Carries out the tasks that have come, and at most one tick of its own. */
static double take_turn(void *argument)
{
    ts_driver *driver = argument;
    if (!driver->has_begun && driver->simulation->is_guest)
        ts_thread_lower_priority(GUEST_NICENESS);
    driver->has_begun = true;
    if (atomic_load_explicit(&driver->stopping, memory_order_relaxed))
        return end(driver);
    run_tasks(driver);
    double save_due = tend_state_folder(driver);
    double due = next_tick_due(driver);
    double now = ts_clock_seconds();
    if (now < due) {
        driver->has_slept = true;
        return fmin(due, save_due);
    }
    driver->last_due = fmax(due, now - MOST_ARREARS);
    driver->slept = driver->has_slept;
    driver->has_slept = false;
    measure_rate(driver, now);
    tick(driver);
    return TS_AT_ONCE;
}

ts_driver *ts_driver_start(ts_simulation *simulation, ts_waker waker, ts_error *error)
{
    ts_driver *driver = calloc(1, sizeof *driver);
    if (!driver) {
        ts_out_of_memory(error);
        return NULL;
    }
    driver->simulation = simulation;
    driver->waker = waker;
    driver->run = simulation->state.run;
    restart_clock(driver);
    ts_gauges_publish(&driver->gauges, driver->simulation);
    driver->routine = ts_routine_start("environment", take_turn, driver);
    if (driver->routine)
        return driver;
    ts_fail(error, TS_FAILED, "cannot start a thread: %s; ask for fewer with --threads",
            strerror(errno));
    free(driver);
    return NULL;
}

void ts_driver_close(ts_driver *driver)
{
    atomic_store_explicit(&driver->stopping, true, memory_order_relaxed);
    ts_activity_close(&driver->simulation->activity);
    ts_routine_ring(driver->routine);
}

bool ts_driver_has_ended(const ts_driver *driver)
{
    return atomic_load(&driver->ended);
}

void ts_driver_stop(ts_driver *driver)
{
    ts_driver_close(driver);
    ts_routine_join(driver->routine);
    ts_activity_reopen(&driver->simulation->activity);
    free(driver);
}

void ts_driver_send(ts_driver *driver, ts_task *task)
{
    if (task->snapshot) {
        atomic_store(&driver->snapshot, task);
        ts_routine_ring(driver->routine);
        return;
    }
    urgency level = urgency_of(task);
    if (atomic_fetch_add_explicit(&driver->waiting[level], 1, memory_order_relaxed) == 0)
        driver->waiting_since[level] = ts_clock_seconds();
    if (ts_queue_push(&driver->inbox, &task->node))
        ts_routine_ring(driver->routine);
}

bool ts_driver_recall_snapshot(ts_driver *driver)
{
    return atomic_exchange(&driver->snapshot, NULL) != NULL;
}

ts_task *ts_driver_collect(ts_driver *driver)
{
    return (ts_task *)ts_queue_take(&driver->outbox);
}

ts_gauges ts_driver_gauges(const ts_driver *driver)
{
    return ts_gauges_read(&driver->gauges);
}

bool ts_driver_watch(ts_driver *driver, uint64_t version)
{
    return ts_gauges_watch(&driver->gauges, version);
}

void ts_driver_order_records(ts_driver *driver, unsigned records)
{
    atomic_store_explicit(&driver->simulation->records, records, memory_order_relaxed);
}

ts_work ts_driver_work(const ts_driver *driver)
{
    return ts_activity_read(&driver->simulation->activity);
}

void ts_driver_cancel(ts_driver *driver, ts_work work)
{
    ts_activity_cancel(&driver->simulation->activity, work.number);
}

void ts_driver_hurry(ts_driver *driver, double now)
{
    ts_work work = ts_driver_work(driver);
    for (int i = work.kind == TS_TICKING ? CUTS_A_TICK : CUTS_A_SET_UP; i < URGENCY_COUNT; i++)
        if (atomic_load_explicit(&driver->waiting[i], memory_order_relaxed) > 0 &&
            now >= fmax(work.began, driver->waiting_since[i]) + PATIENCE[i])
            ts_driver_cancel(driver, work);
}
