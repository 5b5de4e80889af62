#include "live/driver.h"

#include "live/attachment.h"
#include "live/replay.h"
#include "live/set_up.h"
#include "live/state_folder.h"
#include "live/steering.h"
#include "runtime/clock.h"
#include "runtime/error.h"
#include "runtime/thread.h"
#include <stdlib.h>

static const double RATE_WINDOW = 0.5;  /* seconds over which the tick rate is measured */
static const double MOST_ARREARS = 0.1; /* seconds of late ticks that a run makes up for */
static const double FALLBACK_PACE = 30;
static const double QUIET_SEEK =
    0.25; /* seconds; a longer seek shows its way, and can be stopped */

/* The environment stores and the network loads. `version` and `watched` are sequentially
 * consistent, as ts_driver_watch needs; `tick` releases `run`; the rest publish nothing. */
typedef struct shared_gauges {
    _Atomic uint64_t version, serial, run, tick, agent_steps;
    _Atomic size_t counts[TS_MAX_KINDS];
    _Atomic double metrics[TS_MAX_METRICS];
} shared_gauges;

struct ts_driver {
    pthread_t thread;
    ts_queue inbox, outbox;
    sem_t doorbell;
    atomic_bool stopping; /* publishes nothing: the join does */
    atomic_bool watched;
    shared_gauges gauges;
    void (*wake)(void *);
    void *argument;

    /* The thread's own. */
    ts_simulation *simulation;
    ts_task *step; /* a `step` or `seek` that has ticks left to run */
    uint64_t steps_left;
    double last_due; /* when the latest tick should have begun */
    double rate, window_began;
    uint64_t window_tick;
    bool slept; /* between the last two ticks */
    uint64_t measured_version;
    uint64_t edition; /* as last sent */
};

/* ---- Telling the network --------------------------------------------------------------------- */

static void publish_world(ts_driver *driver)
{
    const ts_simulation *simulation = driver->simulation;
    const ts_model *model = ts_scenario_model(simulation->scenario);
    shared_gauges *gauges = &driver->gauges;
    atomic_store_explicit(&gauges->agent_steps, ts_world_agent_steps(simulation->world),
                          memory_order_relaxed);
    const ts_totals *totals = ts_world_totals(simulation->world);
    for (int i = 0; i < model->kind_count; i++)
        atomic_store_explicit(&gauges->counts[i], totals->count[i], memory_order_relaxed);
    if (driver->measured_version == simulation->measured_version)
        return;
    driver->measured_version = simulation->measured_version;
    for (int i = 0; i < model->metric_count; i++)
        atomic_store_explicit(&gauges->metrics[i], simulation->measured.metrics[i],
                              memory_order_relaxed);
}

/* Updates the gauges, and returns whether the network wants to hear of it. */
static bool publish(ts_driver *driver)
{
    const ts_state *state = &driver->simulation->state;
    shared_gauges *gauges = &driver->gauges;
    atomic_store_explicit(&gauges->run, state->run, memory_order_relaxed);
    atomic_store_explicit(&gauges->tick, state->tick, memory_order_release);
    if (driver->simulation->world)
        publish_world(driver);
    bool news = atomic_exchange_explicit(&gauges->serial, state->serial, memory_order_relaxed) !=
                state->serial;
    bool changed = atomic_exchange(&gauges->version, state->version) != state->version;
    return news ||
           (changed && atomic_load(&driver->watched) && atomic_exchange(&driver->watched, false));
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
    publish(driver);
    ts_queue_push(&driver->outbox, &task->node);
    driver->wake(driver->argument);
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
    if (!simulation->state.running)
        return INFINITY;
    if (driver->step)
        return driver->last_due;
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

/* Whether the run goes on. An outcome on the way does not end a seek. */
static bool advance(ts_driver *driver)
{
    ts_error ignored;
    return ts_simulation_tick(driver->simulation) ||
           (driver->step && driver->step->command.verb == TS_DO_SEEK &&
            ts_simulation_start(driver->simulation, &ignored));
}

static void tick(ts_driver *driver)
{
    bool goes_on = advance(driver);
    if (driver->step && (!goes_on || --driver->steps_left == 0))
        finish_step(driver);
    else if (publish(driver))
        driver->wake(driver->argument);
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
    while (simulation->world && simulation->state.tick < target && ts_clock_seconds() < deadline)
        ts_simulation_tick(simulation);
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

/* Whether a file of that size can be sent. `option` is the way to keep a larger one. */
static bool fits_a_message(size_t size, const char *noun, const char *option, ts_error *error)
{
    size_t most = (size_t)(TS_MAX_MESSAGE - TS_SMALL_MESSAGE) / 4 * 3;
    return size <= most || ts_fail(error, TS_BAD_INPUT,
                                   "this %s takes %zu MiB, and a message holds %zu; use `serve %s`",
                                   noun, (size >> 20) + 1, (most >> 20) + 1, option);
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
        return ts_attachment_encode(simulation, false, &task->file, &task->error) &&
               fits_a_message(task->file.size, "checkpoint", "--state DIR", &task->error);
    case TS_DO_RECORDING:
        return ts_replay_encode(simulation, TS_MAX_MESSAGE / 2, &task->file, &task->error) &&
               fits_a_message(task->file.size, "recording", "--record FILE", &task->error);
    default:
        return ts_fail(&task->error, TS_FAILED, "that command is not for the simulation");
    }
}

static void fill_snapshot(ts_driver *driver, ts_snapshot *snapshot)
{
    bool running = driver->simulation->state.running;
    ts_snapshot_take(snapshot, driver->simulation);
    snapshot->rate = running ? driver->rate : 0;
    snapshot->flat_out = running && ts_clock_seconds() >= next_tick_due(driver) && !driver->slept;
}

static void run_tasks(ts_driver *driver)
{
    for (ts_node *node = ts_queue_take(&driver->inbox), *next; node; node = next) {
        next = node->next;
        ts_task *task = (ts_task *)node;
        if (!task->snapshot && task->command.verb == TS_DO_STEP) {
            begin_step(driver, task);
            continue;
        }
        if (!task->snapshot && task->command.verb == TS_DO_SEEK) {
            begin_seek(driver, task);
            continue;
        }
        if (task->snapshot)
            fill_snapshot(driver, task->snapshot);
        else
            task->succeeded = steer(driver, task);
        hand_back(driver, task);
    }
}

/* ---- The thread ------------------------------------------------------------------------------ */

/* Returns at `time` or when the doorbell rings, whichever is first. */
static void sleep_until(ts_driver *driver, double time)
{
    if (isinf(time)) {
        ts_thread_sleep(&driver->doorbell);
        return;
    }
    struct timespec deadline = {(time_t)time, (long)(fmod(time, 1) * 1e9)};
    sem_clockwait(&driver->doorbell, CLOCK_MONOTONIC, &deadline);
}

static double tend_state_folder(ts_driver *driver)
{
    const ts_simulation *simulation = driver->simulation;
    if (!simulation->state_folder)
        return INFINITY;
    /* After a restart nobody is waiting for the rest of a step. */
    return ts_state_folder_tend(simulation->state_folder, simulation,
                                simulation->state.running && !driver->step, ts_clock_seconds());
}

static void *run(void *argument)
{
    ts_driver *driver = argument;
    bool slept = false;
    while (!atomic_load_explicit(&driver->stopping, memory_order_relaxed)) {
        /* Rings that came during a tick are answered now, and must not cut a later sleep short. */
        while (sem_trywait(&driver->doorbell) == 0)
            continue;
        run_tasks(driver);
        double save_due = tend_state_folder(driver);
        double due = next_tick_due(driver);
        double now = ts_clock_seconds();
        if (now >= due) {
            driver->last_due = fmax(due, now - MOST_ARREARS);
            driver->slept = slept;
            slept = false;
            measure_rate(driver, now);
            tick(driver);
        } else if (!atomic_load_explicit(&driver->stopping, memory_order_relaxed)) {
            sleep_until(driver, fmin(due, save_due));
            slept = true;
        }
    }
    if (driver->step)
        ts_simulation_pause(driver->simulation);
    return NULL;
}

ts_driver *ts_driver_start(ts_simulation *simulation, void (*wake)(void *), void *argument,
                           ts_error *error)
{
    ts_driver *driver = calloc(1, sizeof *driver);
    if (!driver) {
        ts_out_of_memory(error);
        return NULL;
    }
    driver->simulation = simulation;
    driver->wake = wake;
    driver->argument = argument;
    sem_init(&driver->doorbell, 0, 0);
    restart_clock(driver);
    publish(driver);
    if (ts_thread_start(&driver->thread, "environment", run, driver, error))
        return driver;
    sem_destroy(&driver->doorbell);
    free(driver);
    return NULL;
}

void ts_driver_stop(ts_driver *driver)
{
    atomic_store_explicit(&driver->stopping, true, memory_order_relaxed);
    sem_post(&driver->doorbell);
    pthread_join(driver->thread, NULL);
    sem_destroy(&driver->doorbell);
    free(driver);
}

void ts_driver_send(ts_driver *driver, ts_task *task)
{
    if (ts_queue_push(&driver->inbox, &task->node))
        sem_post(&driver->doorbell);
}

ts_task *ts_driver_collect(ts_driver *driver)
{
    return (ts_task *)ts_queue_take(&driver->outbox);
}

ts_gauges ts_driver_gauges(const ts_driver *driver)
{
    const shared_gauges *shared = &driver->gauges;
    ts_gauges gauges;
    gauges.version = atomic_load(&shared->version);
    gauges.serial = atomic_load_explicit(&shared->serial, memory_order_relaxed);
    gauges.tick = atomic_load_explicit(&shared->tick, memory_order_acquire);
    gauges.run = atomic_load_explicit(&shared->run, memory_order_relaxed);
    gauges.agent_steps = atomic_load_explicit(&shared->agent_steps, memory_order_relaxed);
    for (int i = 0; i < TS_MAX_KINDS; i++)
        gauges.counts[i] = atomic_load_explicit(&shared->counts[i], memory_order_relaxed);
    for (int i = 0; i < TS_MAX_METRICS; i++)
        gauges.metrics[i] = atomic_load_explicit(&shared->metrics[i], memory_order_relaxed);
    return gauges;
}

bool ts_driver_watch(ts_driver *driver, uint64_t version)
{
    /* `publish` stores the version and then loads the flag, so one of us sees the other. */
    atomic_store(&driver->watched, true);
    return atomic_load(&driver->gauges.version) == version;
}
