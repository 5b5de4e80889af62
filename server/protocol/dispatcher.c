#include "protocol/dispatcher.h"

#include "live/replay.h"
#include "platform/clock.h"
#include "protocol/delivery.h"
#include "protocol/execution.h"
#include "protocol/slow_work.h"
#include "runtime/error.h"
#include <stdlib.h>

/* A command that keeps this thread busy for longer is followed by a rest several times as long. */
static const double COSTLY_SECONDS = 0.001;
static const double REST_FACTOR = 3;

static void drop_client(ts_dispatcher *dispatcher, int index)
{
    ts_client_destroy(dispatcher->clients[index]);
    dispatcher->clients[index] = dispatcher->clients[--dispatcher->client_count];
    dispatcher->shared->client_count--;
}

static void end_visit(ts_dispatcher *dispatcher, ts_visit *visit, bool ran)
{
    ts_visit **link = &dispatcher->visits;
    while (*link != visit)
        link = &(*link)->next;
    *link = visit->next;
    ts_task_clear(&visit->task);
    visit->done(visit, ran);
}

static void free_dispatcher(ts_dispatcher *dispatcher)
{
    ts_execution_collect(dispatcher, true);
    ts_world_draft_discard(&dispatcher->world_draft);
    while (dispatcher->client_count > 0)
        drop_client(dispatcher, 0);
    while (dispatcher->visits)
        end_visit(dispatcher, dispatcher->visits, dispatcher->visits->task.succeeded);
    ts_experiment_slot_destroy(dispatcher->experiment);
    ts_report_slot_destroy(dispatcher->report);
    for (int i = 0; i < TS_BULLETIN_COUNT; i++)
        ts_packet_release(dispatcher->bulletins[i].message);
    ts_scene_destroy(dispatcher->scene);
    json_decref(dispatcher->marks);
    ts_packet_release(dispatcher->desk.handout);
    ts_task_clear(&dispatcher->opening);
    ts_task_clear(&dispatcher->halt);
    ts_task_clear(&dispatcher->snapshot_task);
    ts_packet_release(dispatcher->world);
    ts_snapshot_free(&dispatcher->snapshot);
    free(dispatcher);
}

ts_dispatcher *ts_dispatcher_create(ts_shared_state *shared, ts_simulation *simulation,
                                    ts_scene *scene, ts_error *error)
{
    ts_dispatcher *dispatcher = calloc(1, sizeof *dispatcher);
    if (!dispatcher) {
        ts_scene_destroy(scene);
        ts_out_of_memory(error);
        return NULL;
    }
    dispatcher->shared = shared;
    dispatcher->scene = scene;
    dispatcher->state = simulation->state;
    dispatcher->marks = ts_replay_marks(simulation);
    dispatcher->last_steered = ts_clock_seconds();
    dispatcher->driver = ts_driver_start(simulation, shared->waker, error);
    if (dispatcher->driver)
        return dispatcher;
    free_dispatcher(dispatcher);
    return NULL;
}

void ts_dispatcher_open(ts_dispatcher *dispatcher, ts_command set_up)
{
    dispatcher->opening.command = set_up;
    ts_driver_send(dispatcher->driver, &dispatcher->opening);
}

bool ts_dispatcher_is_still(const ts_dispatcher *dispatcher)
{
    return ts_driver_has_ended(dispatcher->driver) &&
           !ts_chore_is_working(&dispatcher->asides[false].chore) &&
           !ts_chore_is_working(&dispatcher->asides[true].chore) &&
           !ts_chore_is_working(&dispatcher->world_draft.chore);
}

void ts_dispatcher_destroy(ts_dispatcher *dispatcher)
{
    ts_driver_stop(dispatcher->driver);
    free_dispatcher(dispatcher);
}

ts_client *ts_dispatcher_join(ts_dispatcher *dispatcher, void *socket, bool may_steer)
{
    ts_shared_state *shared = dispatcher->shared;
    if (shared->client_count == TS_MAX_CLIENTS || !shared->hellos[may_steer])
        return NULL;
    ts_client *client = ts_client_create(socket, may_steer, &shared->transfer_allowance);
    if (!client)
        return NULL;
    client->least_version = ts_driver_gauges(dispatcher->driver).version;
    ts_client_post(client, ts_packet_retain(shared->hellos[may_steer]));
    dispatcher->clients[dispatcher->client_count++] = client;
    shared->client_count++;
    if (may_steer)
        dispatcher->last_steered = ts_clock_seconds();
    return client;
}

/* Nobody is waiting for the commands that clients have left behind, and they would start again. */
static void forget_the_departed(ts_dispatcher *dispatcher)
{
    for (int i = 0; i < dispatcher->client_count; i++) {
        ts_client *client = dispatcher->clients[i];
        if (!client->socket && client->inbox.stops == 0)
            ts_inbox_clear(&client->inbox);
    }
}

void ts_dispatcher_halt(ts_dispatcher *dispatcher)
{
    if (dispatcher->halting || !dispatcher->scene)
        return;
    forget_the_departed(dispatcher);
    dispatcher->halting = true;
    dispatcher->halt.command.verb = TS_DO_STOP;
    ts_driver_send(dispatcher->driver, &dispatcher->halt);
}

void ts_dispatcher_visit(ts_dispatcher *dispatcher, ts_visit *visit)
{
    visit->next = dispatcher->visits;
    dispatcher->visits = visit;
    ts_driver_send(dispatcher->driver, &visit->task);
}

/* ---- Tasks that have come back ------------------------------------------------------------- */

static void take_news(ts_dispatcher *dispatcher, ts_task *task)
{
    dispatcher->state = task->state;
    if (task->scene) {
        ts_scene_destroy(dispatcher->scene);
        ts_packet_release(dispatcher->world);
        dispatcher->scene = task->scene;
        dispatcher->world = NULL;
        task->scene = NULL;
    }
    if (task->scenario && dispatcher->scene) {
        ts_scenario_destroy(dispatcher->scene->scenario);
        dispatcher->scene->scenario = task->scenario;
        task->scenario = NULL;
    }
    if (task->marks) {
        json_decref(dispatcher->marks);
        dispatcher->marks = task->marks;
        task->marks = NULL;
    }
}

static void take_snapshot(ts_dispatcher *dispatcher, double now)
{
    const ts_snapshot *snapshot = &dispatcher->snapshot;
    dispatcher->snapshot_away = false;
    dispatcher->snapshot_time = now;
    dispatcher->last_snapshot =
        snapshot->taken ? (ts_last_snapshot){snapshot->run, snapshot->now.tick, snapshot->wishes}
                        : (ts_last_snapshot){0};
}

static void collect_tasks(ts_dispatcher *dispatcher, double now)
{
    for (ts_task *task = ts_driver_collect(dispatcher->driver), *next; task; task = next) {
        next = (ts_task *)task->node.next;
        take_news(dispatcher, task);
        if (task->snapshot) {
            take_snapshot(dispatcher, now);
        } else if (task->visit) {
            end_visit(dispatcher, (ts_visit *)task, true);
        } else if (task->sender) {
            ts_execution_resume(dispatcher, task->sender);
        } else {
            dispatcher->halting &= task != &dispatcher->halt;
            dispatcher->failed_to_open = !dispatcher->scene;
            ts_task_clear(task);
        }
    }
}

/* ---- Commands -------------------------------------------------------------------------------- */

static void begin_command(ts_dispatcher *dispatcher, ts_client *client, ts_letter letter)
{
    dispatcher->shared->commands++;
    if (letter.is_reply) {
        dispatcher->shared->errors++;
        client->reply = letter.message;
        return;
    }
    client->has_halted = false;
    client->command_began = ts_clock_seconds();
    if (client->may_steer)
        dispatcher->last_steered = client->command_began;
    if (letter.is_stop)
        forget_the_departed(dispatcher);
    ts_execution_begin(dispatcher, client, letter.message);
}

/* Starts at most one command, so that clients take turns. Returns when to try again. */
static double serve_inbox(ts_dispatcher *dispatcher, ts_client *client, double now)
{
    if (!client->socket) {
        ts_packet_release(client->reply);
        client->reply = NULL;
    }
    if (client->inbox.count == 0 || client->command || client->reply ||
        ts_client_has_output(client))
        return INFINITY;
    if (now < client->rest_until)
        return client->rest_until;
    double began = ts_thread_seconds();
    begin_command(dispatcher, client, ts_inbox_take(&client->inbox));
    double cost = ts_thread_seconds() - began;
    if (cost > COSTLY_SECONDS)
        client->rest_until = now + cost * (1 + REST_FACTOR);
    /* Otherwise a task's or a chore's return, or the writing of the reply, brings the next turn. */
    return client->command || (client->reply && client->socket) ? INFINITY : now;
}

double ts_dispatcher_pump(ts_dispatcher *dispatcher)
{
    double now = ts_clock_seconds();
    double next = INFINITY;
    collect_tasks(dispatcher, now);
    if (!dispatcher->scene)
        return next;
    ts_execution_collect(dispatcher, false);
    for (int i = dispatcher->client_count - 1; i >= 0; i--) {
        ts_client *client = dispatcher->clients[i];
        ts_execution_advance(dispatcher, client);
        next = fmin(next, serve_inbox(dispatcher, client, now));
        bool is_simulating = client->step == TS_SIMULATING;
        if (!client->command || is_simulating) /* another step may be using its file */
            next = fmin(next, ts_transfer_tend(&client->transfer, now));
        /* Its `stop` waits behind the very command that it is meant to end. */
        if (client->command && client->inbox.stops > 0 && (is_simulating || !client->has_halted)) {
            client->has_halted = true;
            ts_dispatcher_halt(dispatcher);
        }
        if (!client->socket && !client->command && client->inbox.count == 0)
            drop_client(dispatcher, i);
    }
    next = fmin(next, ts_tend_slow_work(dispatcher, now));
    return fmin(next, ts_deliver_to_clients(dispatcher, now));
}
