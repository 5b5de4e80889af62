#include "protocol/dispatcher.h"

#include "io/describe.h"
#include "io/json.h"
#include "live/replay.h"
#include "protocol/command_reader.h"
#include "protocol/delivery.h"
#include "protocol/messages.h"
#include "runtime/clock.h"
#include "runtime/error.h"
#include <stdlib.h>

/* A command that keeps this thread busy for longer is followed by a rest several times as long. */
static const double COSTLY_SECONDS = 0.001;
static const double REST_FACTOR = 3;

static void free_dispatcher(ts_dispatcher *dispatcher)
{
    for (int i = 0; i < dispatcher->client_count; i++)
        ts_client_destroy(dispatcher->clients[i]);
    ts_scene_destroy(dispatcher->scene);
    json_decref(dispatcher->marks);
    ts_task_clear(&dispatcher->snapshot_task);
    ts_packet_release(dispatcher->hellos[0]);
    ts_packet_release(dispatcher->hellos[1]);
    ts_packet_release(dispatcher->world);
    ts_snapshot_free(&dispatcher->snapshot);
    free(dispatcher);
}

ts_dispatcher *ts_dispatcher_create(ts_simulation *simulation, ts_scene *scene,
                                    const ts_catalogue *catalogue, void (*wake)(void *),
                                    void *argument, ts_error *error)
{
    ts_dispatcher *dispatcher = calloc(1, sizeof *dispatcher);
    if (!dispatcher) {
        ts_scene_destroy(scene);
        ts_out_of_memory(error);
        return NULL;
    }
    dispatcher->catalogue = catalogue;
    dispatcher->allowances[false] = dispatcher->allowances[true] = TS_ALLOWANCE;
    dispatcher->scene = scene;
    dispatcher->state = simulation->state;
    dispatcher->marks = ts_replay_marks(simulation);
    dispatcher->hellos[false] = ts_hello_message(catalogue, simulation->options.max_agents, false);
    dispatcher->hellos[true] = ts_hello_message(catalogue, simulation->options.max_agents, true);
    dispatcher->driver = ts_driver_start(simulation, wake, argument, error);
    if (dispatcher->driver)
        return dispatcher;
    free_dispatcher(dispatcher);
    return NULL;
}

void ts_dispatcher_destroy(ts_dispatcher *dispatcher)
{
    ts_driver_stop(dispatcher->driver);
    free_dispatcher(dispatcher);
}

ts_client *ts_dispatcher_join(ts_dispatcher *dispatcher, void *socket, bool may_steer)
{
    if (dispatcher->client_count == TS_MAX_CLIENTS || !dispatcher->hellos[may_steer])
        return NULL;
    ts_client *client = ts_client_create(socket, may_steer);
    if (!client)
        return NULL;
    client->least_version = ts_driver_gauges(dispatcher->driver).version;
    ts_client_post(client, ts_packet_retain(dispatcher->hellos[may_steer]));
    dispatcher->clients[dispatcher->client_count++] = client;
    return client;
}

/* ---- Replies --------------------------------------------------------------------------------- */

static void refuse(ts_dispatcher *dispatcher, ts_client *client, const ts_error *error)
{
    dispatcher->errors++;
    client->reply = ts_error_message(client->task.command.id, error);
    client->broken |= !client->reply;
}

/* Releases `result`; NULL stands for a lack of memory. */
static void confirm(ts_dispatcher *dispatcher, ts_client *client, json_t *result)
{
    ts_error error;
    ts_packet *reply = ts_ok_message(client->task.command.id, result);
    if (!reply) {
        ts_out_of_memory(&error);
    } else if (ts_packet_charge(reply, reply->size, &dispatcher->allowances[client->may_steer],
                                &error)) {
        client->reply = reply;
        return;
    } else {
        ts_error_prefix(&error, "the reply cannot be sent");
    }
    ts_packet_release(reply);
    refuse(dispatcher, client, &error);
}

static void end_command(ts_client *client)
{
    ts_task_clear(&client->task);
    ts_packet_release(client->command);
    client->command = NULL;
}

/* ---- Tasks that have come back ------------------------------------------------------------- */

static json_t *task_result(const ts_dispatcher *dispatcher, const ts_task *task)
{
    json_t *result = json_pack("{s:I, s:I}", "run", (json_int_t)task->state.run, "tick",
                               (json_int_t)task->state.tick);
    if (task->command.verb == TS_DO_CHECKPOINT)
        ts_json_put(&result, "file",
                    ts_binary_file(dispatcher->scene, task->state.tick, "ckpt", task->file));
    if (task->command.verb == TS_DO_RECORDING)
        ts_json_put(&result, "file",
                    ts_binary_file(dispatcher->scene, task->state.last, "rec", task->file));
    if (task->command.verb == TS_DO_STEP || task->command.verb == TS_DO_SEEK)
        ts_json_put(&result, "metrics",
                    ts_describe_metrics(ts_scenario_model(dispatcher->scene->scenario),
                                        task->metrics.metrics));
    return result;
}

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
    if (task->scenario) {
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

static void finish_command(ts_dispatcher *dispatcher, ts_client *client)
{
    ts_task *task = &client->task;
    if (task->succeeded)
        confirm(dispatcher, client, task_result(dispatcher, task));
    else
        refuse(dispatcher, client, &task->error);
    client->least_version = task->state.version;
    end_command(client);
}

static void collect_tasks(ts_dispatcher *dispatcher, double now)
{
    for (ts_task *task = ts_driver_collect(dispatcher->driver), *next; task; task = next) {
        next = (ts_task *)task->node.next;
        take_news(dispatcher, task);
        if (task->snapshot) {
            dispatcher->snapshot_away = false;
            dispatcher->snapshot_time = now;
        } else {
            finish_command(dispatcher, task->sender);
        }
    }
}

/* ---- Commands -------------------------------------------------------------------------------- */

static void change_view(ts_client *client, const ts_viewport *view)
{
    if (!client->view.acknowledges)
        client->acks = client->frames;
    client->view = *view;
    client->frame_owed = true;
    client->frame_due = 0;
}

/* Answers a command that does not need the world. False for any other. */
static bool answer(ts_dispatcher *dispatcher, ts_client *client, const ts_command *command)
{
    switch (command->verb) {
    case TS_DO_READ_MAP:
        confirm(dispatcher, client, ts_map_result(command->map));
        return true;
    case TS_DO_DESCRIBE:
        confirm(dispatcher, client, ts_description_result(command->scenario));
        return true;
    case TS_DO_SAVE:
        confirm(dispatcher, client, ts_scenario_file_result(dispatcher->scene));
        return true;
    case TS_DO_VIEW:
        change_view(client, &command->view);
        confirm(dispatcher, client, json_object());
        return true;
    case TS_DO_ACK:
        ts_client_acknowledge(client, command->number);
        return true;
    default:
        return false;
    }
}

static void begin_command(ts_dispatcher *dispatcher, ts_client *client, ts_letter letter)
{
    dispatcher->commands++;
    if (letter.is_reply) {
        dispatcher->errors++;
        client->reply = letter.message;
        return;
    }
    ts_task *task = &client->task;
    ts_error error;
    client->command = letter.message;
    if (!ts_command_parse(letter.message->text.data, letter.message->size, dispatcher->catalogue,
                          client->may_steer, &task->command, &error)) {
        refuse(dispatcher, client, &error);
    } else if (!answer(dispatcher, client, &task->command)) {
        task->sender = client;
        ts_driver_send(dispatcher->driver, task);
        return;
    }
    end_command(client);
}

/* Starts at most one command, so that clients take turns. Returns when to try again. */
static double serve_inbox(ts_dispatcher *dispatcher, ts_client *client, double now)
{
    if (!client->socket) {
        ts_packet_release(client->reply);
        client->reply = NULL;
    }
    if (client->inbox_count == 0 || client->command || client->reply ||
        ts_client_has_output(client))
        return INFINITY;
    if (now < client->rest_until)
        return client->rest_until;
    double began = ts_thread_seconds();
    begin_command(dispatcher, client, ts_client_take(client));
    double cost = ts_thread_seconds() - began;
    if (cost > COSTLY_SECONDS)
        client->rest_until = now + cost * (1 + REST_FACTOR);
    /* Otherwise the task's return, or the writing of the reply, brings the next turn. */
    return client->command || (client->reply && client->socket) ? INFINITY : now;
}

double ts_dispatcher_pump(ts_dispatcher *dispatcher)
{
    double now = ts_clock_seconds();
    double next = INFINITY;
    collect_tasks(dispatcher, now);
    for (int i = dispatcher->client_count - 1; i >= 0; i--) {
        ts_client *client = dispatcher->clients[i];
        next = fmin(next, serve_inbox(dispatcher, client, now));
        if (!client->socket && !client->command && client->inbox_count == 0) {
            ts_client_destroy(client);
            dispatcher->clients[i] = dispatcher->clients[--dispatcher->client_count];
        }
    }
    return fmin(next, ts_deliver_to_clients(dispatcher, now));
}
