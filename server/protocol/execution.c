#include "protocol/execution.h"

#include "io/describe.h"
#include "io/text/base64.h"
#include "io/text/json.h"
#include "live/saving.h"
#include "protocol/commands.h"
#include "protocol/messages.h"
#include "runtime/error.h"

enum {
    MOST_READERS = 4, /* in a server; a picture takes hundreds of megabytes while it is read */
};

/* ---- The steps. They touch only the client's command and what the request shows. ---- */

static void read_command(ts_client *client, const ts_request *request)
{
    ts_sender sender = {request->catalogue, client->may_steer, request->parts};
    client->type = ts_command_parse(client->command->text.data, client->command->size, sender,
                                    &client->task.command, &client->task.error);
}

/* Without a result, the task's error stands. */
static void write_reply(ts_client *client)
{
    ts_task *task = &client->task;
    if (!client->result)
        return;
    json_t *file = json_object_get(client->result, "file");
    if (!task->file.data ||
        json_object_set_new(file, "data", ts_base64_encode(task->file.data, task->file.size)) == 0)
        client->draft = ts_ok_message(task->command.id, json_incref(client->result));
    json_decref(client->result);
    client->result = NULL;
    ts_out_of_memory(&task->error);
}

static void take_step(ts_client *client, const ts_request *request)
{
    if (client->step == TS_READING) {
        read_command(client, request);
        return;
    }
    if (client->step == TS_ANSWERING) {
        ts_out_of_memory(&client->task.error);
        client->result = client->type->answer(request, &client->task.error);
    }
    write_reply(client);
}

/* ---- After a step ---- */

static void end_command(ts_client *client)
{
    ts_task_clear(&client->task);
    ts_packet_release(client->command);
    client->command = NULL;
    client->step = TS_NO_COMMAND;
}

/* With the draft, or else with the task's error. */
static void reply(ts_dispatcher *dispatcher, ts_client *client)
{
    ts_error *error = &client->task.error;
    ts_packet *draft = client->draft;
    client->draft = NULL;
    size_t *allowance = &dispatcher->shared->allowances[client->may_steer];
    if (draft && (ts_packet_charge(draft, draft->size, allowance, error) ||
                  ts_error_prefix(error, "the reply cannot be sent"))) {
        client->reply = draft;
    } else {
        ts_packet_release(draft);
        dispatcher->shared->errors++;
        client->reply = ts_refusal_message(&client->task.command, error);
        client->broken |= !client->reply;
    }
    end_command(client);
}

static void follow_step(ts_dispatcher *dispatcher, ts_client *client)
{
    ts_task *task = &client->task;
    if (client->step != TS_READING || !client->type) {
        reply(dispatcher, client);
    } else if (task->command.verb == TS_DO_ANSWER) {
        client->step = TS_ANSWERING;
    } else if (task->command.verb == TS_DO_ACK) {
        ts_client_acknowledge(client, task->command.number);
        end_command(client);
    } else {
        client->step = TS_SIMULATING;
        task->sender = client;
        ts_driver_send(dispatcher->driver, task);
    }
}

/* ---- Here or in a chore ---- */

static ts_effort effort_of(const ts_client *client)
{
    if (client->step == TS_READING)
        return ts_command_reading_effort(client->command->text.data, client->command->size);
    if (client->step == TS_REPLYING)
        return client->task.file.size > TS_SMALL_MESSAGE ? TS_SLOW : TS_QUICK;
    return client->type->effort ? client->type->effort(&client->task.command) : TS_QUICK;
}

static ts_request request_for(ts_dispatcher *dispatcher, ts_client *client)
{
    return (ts_request){
        .command = &client->task.command,
        .json = client->task.command.json,
        .scene = dispatcher->scene,
        .catalogue = &dispatcher->shared->catalogue,
        .limits = &dispatcher->shared->limits,
        .compiler = dispatcher->shared->compiler,
        .client = client,
        .desk = &dispatcher->desk,
        .parts = ts_transfer_arrived(&client->transfer),
        .experiment = &dispatcher->experiment,
        .report = &dispatcher->report,
    };
}

static void work_aside(void *argument)
{
    ts_step_aside *aside = argument;
    take_step(aside->request.client, &aside->request);
}

/* The scene and the catalogue may be replaced meanwhile, so the chore has copies. */
static void step_aside(ts_dispatcher *dispatcher, ts_client *client)
{
    ts_step_aside *aside = &dispatcher->asides[client->may_steer];
    bool reads_file = client->effort == TS_READS_A_FILE && client->may_steer;
    if (aside->chore.is_out || (reads_file && dispatcher->shared->readers == MOST_READERS))
        return;
    ts_error ignored; /* it can only be a lack of memory */
    aside->scene = ts_scene_copy(dispatcher->scene, &ignored);
    if (!aside->scene) {
        client->broken = true;
        end_command(client);
        return;
    }
    aside->catalogue = dispatcher->shared->catalogue;
    aside->request = request_for(dispatcher, client);
    aside->request.scene = aside->scene;
    aside->request.catalogue = &aside->catalogue;
    aside->reads_file = reads_file;
    dispatcher->shared->readers += reads_file;
    client->is_aside = true;
    ts_chore_start(&aside->chore, work_aside, aside, dispatcher->shared->waker);
}

static bool is_about_experiment(const ts_client *client)
{
    return client->step == TS_ANSWERING && (client->type->answer == ts_answer_experiment ||
                                            client->type->answer == ts_answer_report);
}

/* A world's experiment and its report are in one thread's hands at a time. */
static bool waits_for_experiment(const ts_dispatcher *dispatcher, const ts_client *client)
{
    const ts_step_aside *aside = &dispatcher->asides[true];
    return is_about_experiment(client) && aside->chore.is_out &&
           is_about_experiment(aside->request.client);
}

void ts_execution_advance(ts_dispatcher *dispatcher, ts_client *client)
{
    while (client->command && client->step != TS_SIMULATING && !client->is_aside &&
           !waits_for_experiment(dispatcher, client)) {
        if (client->effort == TS_QUICK) /* else it has been waiting for its turn */
            client->effort = effort_of(client);
        if (client->effort != TS_QUICK) {
            step_aside(dispatcher, client);
            return;
        }
        ts_request request = request_for(dispatcher, client);
        take_step(client, &request);
        follow_step(dispatcher, client);
    }
}

void ts_execution_begin(ts_dispatcher *dispatcher, ts_client *client, ts_packet *message)
{
    client->command = message;
    client->step = TS_READING;
    client->effort = TS_QUICK;
    ts_execution_advance(dispatcher, client);
}

void ts_execution_collect(ts_dispatcher *dispatcher, bool waits)
{
    for (int i = 0; i < TS_COUNT(dispatcher->asides); i++) {
        ts_step_aside *aside = &dispatcher->asides[i];
        if (!(waits ? ts_chore_await(&aside->chore) : ts_chore_collect(&aside->chore)))
            continue;
        ts_client *client = aside->request.client;
        ts_scene_destroy(aside->scene);
        dispatcher->shared->readers -= aside->reads_file;
        client->is_aside = false;
        client->effort = TS_QUICK;
        if (!waits)
            follow_step(dispatcher, client);
    }
}

/* ---- Back from the simulation ---- */

/* The file's `data` is added with the reply. One that is too large for that goes in parts. */
static json_t *offer_file(ts_client *client, const ts_model *model, uint64_t tick,
                          const char *extension)
{
    ts_task *task = &client->task;
    json_t *file =
        json_pack("{s:o}", "name",
                  json_sprintf("%s-%llu.%s", model->name, (unsigned long long)tick, extension));
    if (!ts_fits_a_message(task->file.size)) {
        ts_json_put(&file, "size", json_integer((json_int_t)task->file.size));
        task->succeeded = ts_transfer_offer(&client->transfer, &task->file, &task->error);
    }
    return file;
}

static json_t *task_result(ts_client *client, const ts_model *model)
{
    const ts_task *task = &client->task;
    json_t *result = json_pack("{s:I, s:I}", "run", (json_int_t)task->state.run, "tick",
                               (json_int_t)task->state.tick);
    if (task->command.verb == TS_DO_CHECKPOINT)
        ts_json_put(&result, "file", offer_file(client, model, task->state.tick, "ckpt"));
    if (task->command.verb == TS_DO_RECORDING)
        ts_json_put(&result, "file", offer_file(client, model, task->state.last, "rec"));
    if (task->command.verb == TS_DO_PATCHES)
        ts_json_put(&result, "file", offer_file(client, model, task->state.tick, "csv"));
    if (task->command.verb == TS_DO_STEP || task->command.verb == TS_DO_SEEK)
        ts_json_put(&result, "metrics", ts_describe_metrics(model, task->metrics.metrics));
    return result;
}

void ts_execution_resume(ts_dispatcher *dispatcher, ts_client *client)
{
    ts_task *task = &client->task;
    client->least_version = task->state.version;
    client->step = TS_REPLYING;
    if (task->succeeded) {
        ts_out_of_memory(&task->error);
        client->result = task_result(client, ts_scenario_model(dispatcher->scene->scenario));
    }
    if (task->succeeded) {
        ts_execution_advance(dispatcher, client);
        return;
    }
    json_decref(client->result);
    client->result = NULL;
    reply(dispatcher, client);
}
