/* The `report` command: a world's evacuation report, which is made beside it. */
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "platform/clock.h"
#include "protocol/fields.h"
#include "protocol/report_maker.h"
#include "protocol/request.h"
#include "runtime/error.h"
#include "study/sweep/lab.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST_RUNS = 1000,
};

/* A world's latest report. */
typedef struct ts_report_slot {
    ts_scenario *scenario, *variant;
    ts_evacuation_request request;
    ts_study_options options;
    ts_report_maker *maker;
    double deadline;
    atomic_bool stop, cancelled; /* these two and `done` publish nothing but themselves */
    _Atomic uint64_t done;

    /* The maker stores this with release, after the rest. That pairs with the load in state_of. */
    _Atomic ts_lab_state state;
    ts_evacuation_report report;
    ts_error error;
} slot;

static ts_lab_state state_of(const slot *self)
{
    return atomic_load_explicit(&self->state, memory_order_acquire);
}

static void on_progress(void *observer, ts_study_progress progress)
{
    slot *self = observer;
    self->done = progress.done;
    if (ts_clock_seconds() > self->deadline)
        self->stop = true;
}

static void on_end(void *observer, bool is_made)
{
    slot *self = observer;
    ts_lab_state state = TS_LAB_FINISHED;
    if (!is_made)
        state = self->cancelled ? TS_LAB_CANCELLED : TS_LAB_FAILED;
    if (state == TS_LAB_FAILED && self->stop)
        ts_fail(&self->error, TS_FAILED,
                "a report on the page stops after %d minutes; `tileswarm report` has no limit",
                TS_LAB_MINUTES);
    atomic_store_explicit(&self->state, state, memory_order_release);
}

void ts_report_slot_destroy(slot *self)
{
    if (!self)
        return;
    self->stop = true;
    ts_report_maker_destroy(self->maker);
    ts_evacuation_report_free(&self->report);
    ts_scenario_destroy(self->scenario);
    ts_scenario_destroy(self->variant);
    free(self);
}

static json_t *status_of(const slot *self)
{
    if (!self)
        return json_pack("{sn}", "report");
    ts_lab_state state = state_of(self);
    return json_pack("{s{ss sI si so so*}}", "report", "state", ts_lab_state_name(state), "done",
                     (json_int_t)self->done, "total", self->request.runs * (self->variant ? 2 : 1),
                     "failure", ts_json_text(state == TS_LAB_FAILED ? self->error.message : NULL),
                     "summary",
                     state == TS_LAB_FINISHED ? json_deep_copy(self->report.summary) : NULL);
}

static bool read_variant(slot *self, const json_t *command, ts_error *error)
{
    json_t *settings = (json_t *)ts_field_value(command, "compare");
    if (!settings)
        return true;
    if (!json_is_object(settings))
        return ts_refuse(error, "compare", "compare must be an object of settings");
    self->request.variant = self->variant = ts_scenario_copy(self->scenario, error);
    const char *key;
    json_t *value;
    json_object_foreach (settings, key, value) {
        if (!self->variant ||
            !(json_is_string(value)
                  ? ts_scenario_set_text(self->variant, key, json_string_value(value), TS_NO_FILES,
                                         error)
                  : ts_scenario_set_json(self->variant, key, value, TS_NO_FILES, error)))
            return false;
    }
    return self->variant != NULL;
}

static bool set_up(slot *self, const ts_request *request, ts_error *error)
{
    ts_lab_limits limits = ts_limits_beside_world(request->limits);
    self->options = (ts_study_options){.threads = limits.children,
                                       .stop = &self->stop,
                                       .observer = self,
                                       .on_progress = on_progress,
                                       .max_agents = limits.max_agents,
                                       .max_memory = limits.max_memory / (size_t)limits.children};
    self->deadline = ts_clock_seconds() + 60 * TS_LAB_MINUTES;
    self->request.scenario = self->scenario = ts_scenario_copy(request->scene->scenario, error);
    uint64_t runs = TS_USUAL_REPORT_RUNS;
    bool read = self->scenario &&
                ts_read_whole(request->json, "runs", 1, MOST_RUNS, &runs, error) &&
                read_variant(self, request->json, error);
    self->request.runs = (int)runs;
    return read && ts_evacuation_check(&self->request, &self->options, error);
}

static json_t *start(const ts_request *request, ts_error *error)
{
    if (*request->report && state_of(*request->report) == TS_LAB_RUNNING) {
        ts_fail(error, TS_BAD_INPUT, "a report is being made; wait for it, or cancel it");
        return NULL;
    }
    slot *self = calloc(1, sizeof *self);
    if (self && set_up(self, request, error))
        self->maker = ts_report_maker_start(
            (ts_report_order){&self->request, &self->options, &self->report, &self->error, on_end},
            error);
    if (!self || !self->maker) {
        ts_report_slot_destroy(self);
        return NULL;
    }
    ts_report_slot_destroy(*request->report);
    *request->report = self;
    return status_of(self);
}

static json_t *file_of(const slot *self, ts_error *error)
{
    if (self && state_of(self) == TS_LAB_FINISHED)
        return json_pack("{s{ss so}}", "file", "name", "evacuation.html", "text",
                         ts_json_text(self->report.page.data));
    ts_fail(error, TS_BAD_INPUT, "no report is finished");
    return NULL;
}

json_t *ts_answer_report(const ts_request *request, ts_error *error)
{
    const char *action = json_string_value(ts_field_value(request->json, "action"));
    slot *self = *request->report;
    action = action ? action : "";
    if (strcmp(action, "start") == 0)
        return start(request, error);
    if (strcmp(action, "file") == 0)
        return file_of(self, error);
    if (strcmp(action, "cancel") == 0 && self) {
        self->cancelled = true;
        self->stop = true;
    }
    if (strcmp(action, "cancel") == 0 || strcmp(action, "status") == 0)
        return status_of(self);
    ts_refuse(error, "action", "action must be start, status, cancel or file");
    return NULL;
}
