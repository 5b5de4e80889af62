#include "python/study.h"

#include "io/describe.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "study/axis.h"
#include "study/optimize/cmaes.h"
#include "study/optimize/optimize.h"
#include "study/sweep/sweep.h"

#include <string.h>

typedef struct study {
    const json_t *request;
    const ts_scenario *scenario;
    const char *axes[TS_MAX_AXES];
    int axis_count;
    ts_study_options options;
    ts_study_progress progress;
    ts_py_watch *watch;
    json_t *answer;
} study;

static void on_progress(void *observer, ts_study_progress progress)
{
    ts_py_watch *watch = ((study *)observer)->watch;
    atomic_store(&watch->total, progress.total);
    atomic_store(&watch->done, progress.done);
}

static void on_note(void *observer, const char *text)
{
    json_array_append_new(json_object_get(((study *)observer)->answer, "notes"),
                          ts_json_text(text));
}

static bool read_axes(study *s, const char *key, ts_error *error)
{
    const json_t *list = json_object_get(s->request, key);
    if (json_array_size(list) > TS_MAX_AXES)
        return ts_fail(error, TS_BAD_INPUT, "%s may have at most %d parameters", key, TS_MAX_AXES);
    for (; s->axis_count < (int)json_array_size(list); s->axis_count++)
        s->axes[s->axis_count] = json_string_value(json_array_get(list, (size_t)s->axis_count));
    return true;
}

static bool sweep(study *s, ts_error *error)
{
    const char *cases = ts_py_text(s->request, "cases");
    ts_sweep_request request = {
        .scenario = s->scenario,
        .command = ts_py_text(s->request, "command"),
        .vary = s->axes,
        .vary_count = s->axis_count,
        .runs = ts_py_int(s->request, "runs"),
        .samples = json_is_true(json_object_get(s->request, "series")) ? TS_AUTOMATIC_SAMPLES : 0,
        .cases_name = cases ? "cases" : NULL,
        .cases = {(void *)cases, cases ? strlen(cases) : 0},
        .seeds = ts_py_text(s->request, "seeds"),
        .paired = json_is_true(json_object_get(s->request, "paired")),
        .agents = json_object_get(s->request, "record"),
        .agents_every = ts_py_int(s->request, "record_every"),
    };
    if (request.agents)
        ts_json_put(&s->answer, "model", ts_describe(s->scenario));
    return ts_sweep(&request, &s->options, &s->progress, error);
}

static bool optimize(study *s, ts_error *error)
{
    ts_optimize_request request = {
        .fit_name = ts_py_text(s->request, "fit_name"),
        .fit = ts_py_text(s->request, "fit"),
        .fit_size = json_string_length(json_object_get(s->request, "fit")),
        .scenario = s->scenario,
        .command = ts_py_text(s->request, "command"),
        .tune = s->axes,
        .tune_count = s->axis_count,
        .metric = ts_py_text(s->request, "metric"),
        .minimize = json_is_true(json_object_get(s->request, "minimize")),
        .generations = ts_py_int(s->request, "generations"),
        .population = ts_py_int(s->request, "population"),
        .runs = ts_py_int(s->request, "runs"),
        .judge = ts_py_int(s->request, "judge"),
    };
    if (request.population > TS_CMAES_POPULATION)
        return ts_fail(error, TS_BAD_INPUT, "population may be at most %d", TS_CMAES_POPULATION);
    json_t *result = ts_optimize(&request, &s->options, &s->progress, error);
    if (result)
        ts_json_put(&s->answer, "result", result);
    return result;
}

static bool run(study *s, ts_py_answer *answer, ts_error *error)
{
    s->options = (ts_study_options){
        .folder = ts_py_text(s->request, "folder"),
        .afresh = json_is_true(json_object_get(s->request, "afresh")),
        .threads = ts_py_int(s->request, "threads"),
        .stop = &s->watch->stop,
        .observer = s,
        .on_progress = on_progress,
        .on_note = on_note,
    };
    s->answer = json_pack("{so}", "notes", ts_scenario_warnings_json(s->scenario));
    bool tunes = json_object_get(s->request, "tune");
    if (!read_axes(s, tunes ? "tune" : "vary", error) || !(tunes ? optimize : sweep)(s, error)) {
        json_decref(s->answer);
        return false;
    }
    ts_json_put(&s->answer, "failed", json_integer((json_int_t)s->progress.failed));
    return ts_py_answer_with(answer, s->answer, error);
}

bool ts_py_study(const char *request, ts_py_watch *watch, ts_py_answer *answer, ts_error *error)
{
    ts_catalogue catalogue = {0};
    json_t *json = ts_py_parse(request, error);
    ts_scenario *scenario = json && ts_py_read_plugins(json, &catalogue, error)
                                ? ts_py_read_scenario(json, &catalogue, error)
                                : NULL;
    bool done = scenario &&
                run(&(study){.request = json, .scenario = scenario, .watch = watch}, answer, error);
    ts_scenario_destroy(scenario);
    json_decref(json);
    return done;
}
