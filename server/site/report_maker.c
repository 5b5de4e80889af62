/* A report is made by a worker of its own, which is ended to cancel it. */
#include "protocol/report_maker.h"

#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "platform/child.h"
#include "platform/routine.h"
#include "runtime/error.h"
#include "site/report_worker.h"
#include <stdlib.h>
#include <string.h>

/* The scenario and any variant follow, as a JSON array. */
typedef struct opening {
    int runs;
    size_t max_agents, max_memory, text_size;
} opening;

/* The last of them is followed by the page and the summary, unless it has an error. */
typedef struct news {
    ts_study_progress progress;
    bool is_last;
    ts_error error;
    size_t page_size, summary_size;
} news;

/* With a NUL added. NULL if it has not come, or memory runs out. */
static char *receive_text(int socket, size_t size)
{
    char *text = calloc(size + 1, 1);
    if (text && ts_socket_receive(socket, text, size, NULL))
        return text;
    free(text);
    return NULL;
}

static json_t *receive_json(int socket, size_t size)
{
    char *text = receive_text(socket, size);
    json_t *json = text ? json_loadb(text, size, 0, NULL) : NULL;
    free(text);
    return json;
}

/* ---- In the worker ---- */

static void send_progress(void *observer, ts_study_progress progress)
{
    (void)observer;
    ts_socket_send(TS_PARENT_SOCKET, &(news){.progress = progress}, sizeof(news), NULL);
}

/* In one piece, so that it arrives whole. */
static bool send_ending(const ts_evacuation_report *report, const ts_error *error)
{
    char *summary = error ? NULL : json_dumps(report->summary, JSON_COMPACT);
    news last = {.is_last = true, .error = error ? *error : (ts_error){0}};
    if (summary) {
        last.page_size = report->page.size;
        last.summary_size = strlen(summary);
    }
    size_t size = sizeof last + last.page_size + last.summary_size;
    char *message = error || summary ? malloc(size) : NULL;
    if (message)
        memcpy(message, &last, sizeof last);
    if (message && summary) {
        memcpy(message + sizeof last, report->page.data, last.page_size);
        memcpy(message + sizeof last + last.page_size, summary, last.summary_size);
    }
    bool is_sent = message && ts_socket_send(TS_PARENT_SOCKET, message, size, NULL);
    free(message);
    free(summary);
    return is_sent;
}

bool ts_report_worker_main(void)
{
    opening first;
    if (!ts_socket_receive(TS_PARENT_SOCKET, &first, sizeof first, NULL))
        return false;
    json_t *list = receive_json(TS_PARENT_SOCKET, first.text_size);
    ts_error error;
    ts_scenario *scenarios[2] = {0};
    bool is_made = list || ts_out_of_memory(&error);
    for (size_t i = 0; is_made && i < 2 && i < json_array_size(list); i++) {
        scenarios[i] = ts_scenario_from_json(json_array_get(list, i), NULL, TS_NO_FILES, &error);
        is_made = scenarios[i] != NULL;
    }
    json_decref(list);
    ts_evacuation_request request = {scenarios[0], scenarios[1], .runs = first.runs};
    ts_study_options options = {.threads = 1,
                                .on_progress = send_progress,
                                .max_agents = first.max_agents,
                                .max_memory = first.max_memory};
    ts_evacuation_report report = {0};
    is_made = is_made && ts_evacuation_run(&request, &options, &report, &error);
    bool is_sent = send_ending(&report, is_made ? NULL : &error);
    ts_evacuation_report_free(&report);
    ts_scenario_destroy(scenarios[0]);
    ts_scenario_destroy(scenarios[1]);
    return is_sent;
}

/* ---- In its parent ---- */

struct ts_report_maker {
    ts_report_order order;
    ts_child child;
    ts_routine *routine;
    ts_study_progress progress;
};

static bool take_report(const ts_report_maker *self, const news *last)
{
    ts_evacuation_report *report = self->order.report;
    if (last->error.status != TS_OK) {
        *self->order.error = last->error;
        return false;
    }
    report->page = (ts_bytes){receive_text(self->child.socket, last->page_size), last->page_size};
    report->summary =
        report->page.data ? receive_json(self->child.socket, last->summary_size) : NULL;
    return report->summary || ts_out_of_memory(self->order.error);
}

static double end(ts_report_maker *self, bool is_made)
{
    ts_child_end(&self->child);
    self->order.on_end(self->order.options->observer, is_made);
    return TS_NEVER_AGAIN;
}

static double follow(void *argument)
{
    ts_report_maker *self = argument;
    const ts_study_options *options = self->order.options;
    options->on_progress(options->observer, self->progress);
    if (ts_study_is_stopped(options))
        return end(self, ts_fail(self->order.error, TS_FAILED, "cancelled"));
    if (ts_child_await(&self->child, 1) < 0)
        return TS_AT_ONCE;
    news latest;
    if (!ts_socket_receive(self->child.socket, &latest, sizeof latest, NULL))
        return end(self, ts_fail(self->order.error, TS_FAILED,
                                 "the report's worker has ended, perhaps for lack of memory"));
    if (latest.is_last)
        return end(self, take_report(self, &latest));
    self->progress = latest.progress;
    return TS_AT_ONCE;
}

static bool give_order(ts_report_maker *self, ts_error *error)
{
    const ts_evacuation_request *request = self->order.request;
    json_t *list = json_array();
    ts_json_push(&list, ts_scenario_to_json(request->scenario));
    if (request->variant)
        ts_json_push(&list, ts_scenario_to_json(request->variant));
    char *text = json_dumps(list, JSON_COMPACT);
    json_decref(list);
    if (!text)
        return ts_out_of_memory(error);
    const ts_study_options *options = self->order.options;
    opening first = {request->runs, options->max_agents, options->max_memory, strlen(text)};
    bool is_given = ts_child_start(&self->child, (ts_child_origin){.argument = TS_REPORT_ARGUMENT},
                                   NULL, NULL) &&
                    ts_socket_send(self->child.socket, &first, sizeof first, NULL) &&
                    ts_socket_send(self->child.socket, text, first.text_size, NULL);
    free(text);
    return is_given || ts_fail(error, TS_FAILED, "this browser cannot start a worker for a report");
}

ts_report_maker *ts_report_maker_start(ts_report_order order, ts_error *error)
{
    ts_report_maker *self = malloc(sizeof *self);
    if (!self) {
        ts_out_of_memory(error);
        return NULL;
    }
    *self = (ts_report_maker){.order = order};
    if (give_order(self, error) &&
        ((self->routine = ts_routine_start("report", follow, self)) || ts_out_of_memory(error)))
        return self;
    ts_report_maker_destroy(self);
    return NULL;
}

void ts_report_maker_destroy(ts_report_maker *maker)
{
    if (!maker)
        return;
    ts_routine_join(maker->routine);
    ts_child_end(&maker->child);
    free(maker);
}
