#include "study/sweep/lab.h"

#include "io/text/json.h"
#include "platform/clock.h"
#include "platform/routine.h"
#include "runtime/error.h"
#include "study/runs/subprocess.h"
#include "study/statistics.h"
#include "study/sweep/run_rows.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct ts_lab {
    json_t *manifest;
    ts_design design; /* its cache of seeds is the thread's; the rest is constant */
    ts_study_options options;
    ts_routine *routine;
    atomic_bool cancelled; /* publishes nothing but itself */

    /* The thread's own. */
    ts_subprocess_terms terms;
    ts_child children[TS_LAB_CHILDREN];
    uint64_t turns[TS_LAB_CHILDREN]; /* that each was given last */
    int child_count;
    uint64_t checked, issued; /* cells, and then runs */
    bool has_begun;
    double deadline;

    /* The thread stores each of these with release, after the results or the error that it counts
     * for. That pairs with the acquiring loads in ts_lab_look. */
    _Atomic uint64_t done;
    _Atomic ts_lab_state state;
    ts_job *jobs;
    char *results;
    ts_error error;
};

static uint64_t total_runs(const ts_lab *lab)
{
    return lab->design.plan.cells * lab->design.plan.replicates;
}

static void *result_at(const ts_lab *lab, uint64_t turn)
{
    return lab->results + turn * ts_result_size(lab->design.runner);
}

/* ---- The thread ---- */

static bool may_go_on(const ts_lab *lab, ts_error *error)
{
    if (ts_study_is_stopped(&lab->options))
        return ts_fail(error, TS_FAILED, "cancelled");
    return ts_clock_seconds() < lab->deadline ||
           ts_fail(error, TS_FAILED,
                   "an experiment on the page stops after %d minutes; its command has no limit",
                   TS_LAB_MINUTES);
}

/* Gives the child the next turn. If there is none, its work is over. */
static bool employ(ts_lab *lab, int child, ts_error *error)
{
    if (lab->issued == total_runs(lab)) {
        ts_child_end(&lab->children[child]);
        return true;
    }
    const ts_sweep_plan *plan = &lab->design.plan;
    uint64_t turn = lab->turns[child] = lab->issued++;
    ts_job *job = &lab->jobs[turn];
    return ts_design_job(&lab->design, turn % plan->cells * plan->replicates + turn / plan->cells,
                         job, error) &&
           ts_subprocess_give(&lab->children[child], &lab->terms,
                              (ts_subprocess_order){.job = *job}, error);
}

/* The runs that count as done are all before the first that is still out. */
static uint64_t count_done(const ts_lab *lab)
{
    uint64_t done = lab->issued;
    for (int i = 0; i < lab->child_count; i++)
        if (lab->children[i].id != 0 && lab->turns[i] < done)
            done = lab->turns[i];
    return done;
}

/* The model's own code says whether values fit together, so a child does this too. Until the runs
 * begin, the first job and the first result are free for it. */
static bool ask_for_check(ts_lab *lab, ts_error *error)
{
    return ts_design_job(&lab->design, lab->checked * lab->design.plan.replicates, lab->jobs,
                         error) &&
           ts_subprocess_give(&lab->children[0], &lab->terms,
                              (ts_subprocess_order){*lab->jobs, .only_checks = true}, error);
}

static bool take_check(ts_lab *lab, ts_error *error)
{
    ts_result *verdict = result_at(lab, 0);
    if (!ts_subprocess_take(&lab->children[0], &lab->terms, verdict))
        return false;
    if (verdict->error.status != TS_OK) {
        *error = verdict->error;
        bool has_died = lab->children[0].id == 0;
        return has_died && ts_runner_blame(lab->design.runner, lab->jobs, error);
    }
    if (++lab->checked < lab->design.plan.cells)
        return ask_for_check(lab, error);
    for (int child = 0; child < lab->child_count; child++)
        if (!employ(lab, child, error))
            return false;
    return true;
}

static bool take_run(ts_lab *lab, int child, ts_error *error)
{
    const ts_job *job = &lab->jobs[lab->turns[child]];
    ts_result *result = result_at(lab, lab->turns[child]);
    if (!ts_subprocess_take(&lab->children[child], &lab->terms, result) ||
        !ts_result_may_stand(lab->design.runner, job, result, error) || !employ(lab, child, error))
        return false;
    atomic_store_explicit(&lab->done, count_done(lab), memory_order_release);
    return true;
}

/* Deals with at most one child that has a result, or has died. */
static bool advance(ts_lab *lab, ts_error *error)
{
    if (!lab->has_begun) {
        lab->has_begun = true;
        return ask_for_check(lab, error);
    }
    if (!may_go_on(lab, error))
        return false;
    int child = ts_child_await(lab->children, lab->child_count);
    if (child < 0)
        return true;
    return lab->checked < lab->design.plan.cells ? take_check(lab, error)
                                                 : take_run(lab, child, error);
}

static double conduct(void *argument)
{
    ts_lab *lab = argument;
    ts_lab_state state = TS_LAB_FINISHED;
    if (!advance(lab, &lab->error))
        state = ts_study_is_stopped(&lab->options) ? TS_LAB_CANCELLED : TS_LAB_FAILED;
    else if (count_done(lab) < total_runs(lab))
        return TS_AT_ONCE;
    for (int i = 0; i < lab->child_count; i++)
        ts_child_kill(&lab->children[i]);
    atomic_store_explicit(&lab->state, state, memory_order_release);
    for (int i = 0; i < lab->child_count; i++)
        ts_child_end(&lab->children[i]);
    free(lab->terms.text);
    return TS_NEVER_AGAIN;
}

/* ---- Its owner ---- */

static bool check_size(json_t *manifest, ts_error *error)
{
    ts_sweep_plan plan;
    if (!ts_sweep_plan_read(manifest, &plan, error))
        return false;
    bool is_wide = plan.cells > TS_LAB_CELLS;
    uint64_t count = is_wide ? plan.cells : plan.cells * plan.replicates;
    return (!is_wide && count <= TS_LAB_RUNS) ||
           ts_fail(
               error, TS_BAD_INPUT,
               "that makes %llu %s, and the page takes at most %d; `tileswarm sweep` takes more",
               (unsigned long long)count, is_wide ? "combinations" : "runs",
               is_wide ? TS_LAB_CELLS : TS_LAB_RUNS);
}

/* A larger experiment gets coarser series, so that they take a few megabytes at most. */
static bool add_series(json_t *manifest, ts_error *error)
{
    ts_sweep_plan plan;
    if (!ts_sweep_plan_read(manifest, &plan, error))
        return false;
    double intervals = fmin(100, 4.0 * TS_LAB_RUNS / (double)(plan.cells * plan.replicates));
    return json_object_set_new(manifest, "samples", json_integer((int)intervals)) == 0 ||
           ts_out_of_memory(error);
}

static bool prepare(ts_lab *lab, ts_sweep_request request, ts_error *error)
{
    request.samples = 0;
    request.no_files = true;
    if (request.vary_count > TS_LAB_AXES)
        return ts_fail(error, TS_BAD_INPUT, "the page varies at most %d parameters", TS_LAB_AXES);
    lab->manifest = ts_design_describe(&request, &lab->options, error);
    if (!lab->manifest || !check_size(lab->manifest, error) || !add_series(lab->manifest, error) ||
        !ts_design_open(&lab->design, request.scenario, lab->manifest, error))
        return false;
    lab->jobs = calloc(total_runs(lab), sizeof *lab->jobs);
    lab->results = calloc(total_runs(lab), ts_result_size(lab->design.runner));
    return (lab->jobs && lab->results) || ts_out_of_memory(error);
}

ts_lab *ts_lab_start(const ts_sweep_request *request, ts_lab_limits limits, ts_error *error)
{
    ts_lab *lab = calloc(1, sizeof *lab);
    if (!lab) {
        ts_out_of_memory(error);
        return NULL;
    }
    lab->options = (ts_study_options){.stop = &lab->cancelled};
    lab->child_count = limits.children;
    if (prepare(lab, *request, error)) {
        lab->terms = (ts_subprocess_terms){lab->design.runner, limits.max_agents,
                                           limits.max_memory / (size_t)limits.children,
                                           limits.origin, .cancel = &lab->cancelled};
        lab->deadline = ts_clock_seconds() + 60 * TS_LAB_MINUTES;
        lab->routine = ts_routine_start("experiment", conduct, lab);
        if (!lab->routine)
            ts_fail(error, TS_FAILED, "cannot start a thread: %s", strerror(errno));
    }
    if (lab->routine)
        return lab;
    ts_lab_destroy(lab);
    return NULL;
}

void ts_lab_cancel(ts_lab *lab)
{
    atomic_store_explicit(&lab->cancelled, true, memory_order_relaxed);
}

void ts_lab_destroy(ts_lab *lab)
{
    if (!lab)
        return;
    ts_lab_cancel(lab);
    ts_routine_join(lab->routine);
    ts_design_close(&lab->design);
    json_decref(lab->manifest);
    free(lab->jobs);
    free(lab->results);
    free(lab);
}

const ts_sweep_plan *ts_lab_plan(const ts_lab *lab)
{
    return &lab->design.plan;
}

const ts_runner *ts_lab_runner(const ts_lab *lab)
{
    return lab->design.runner;
}

const char *ts_lab_state_name(ts_lab_state state)
{
    static const char *const states[] = {[TS_LAB_RUNNING] = "running",
                                         [TS_LAB_FINISHED] = "finished",
                                         [TS_LAB_CANCELLED] = "cancelled",
                                         [TS_LAB_FAILED] = "failed"};
    return states[state];
}

/* The state comes first, so that one that has ended comes with its last count. */
ts_lab_status ts_lab_look(const ts_lab *lab)
{
    ts_lab_state state = atomic_load_explicit(&lab->state, memory_order_acquire);
    return (ts_lab_status){state, atomic_load_explicit(&lab->done, memory_order_acquire),
                           state == TS_LAB_FAILED ? lab->error.message : NULL};
}

const ts_job *ts_lab_job(const ts_lab *lab, uint64_t turn)
{
    return &lab->jobs[turn];
}

const ts_result *ts_lab_result(const ts_lab *lab, uint64_t turn)
{
    return result_at(lab, turn);
}

json_t *ts_lab_estimate(const ts_lab *lab, uint64_t cell, int metric, uint64_t end)
{
    ts_moments moments = {0};
    for (uint64_t turn = cell; turn < end; turn += lab->design.plan.cells)
        ts_moments_add(&moments, ts_lab_result(lab, turn)->metrics[metric]);
    ts_estimate e = ts_moments_estimate(&moments);
    return json_pack("[ooooo]", ts_json_number(e.count), ts_json_number(e.mean),
                     ts_json_number(e.deviation), ts_json_number(e.low), ts_json_number(e.high));
}

json_t *ts_lab_series(const ts_lab *lab, uint64_t cell, int metric)
{
    const ts_sweep_plan *plan = &lab->design.plan;
    uint64_t done = ts_lab_look(lab).done;
    json_t *ticks = json_array();
    json_t *estimates = json_array();
    const ts_result *first = cell < done ? ts_lab_result(lab, cell) : NULL;
    for (int i = 0; first && i < ts_sample_count(first->tick_limit, plan->intervals); i++) {
        ts_json_push(&ticks, json_integer(ts_sample_tick(first->tick_limit, plan->intervals, i)));
        ts_json_push(&estimates,
                     ts_lab_estimate(lab, cell, (1 + i) * plan->metric_count + metric, done));
    }
    return json_pack("{so so}", "ticks", ticks, "estimates", estimates);
}

void ts_lab_write_rows(const ts_lab *lab, FILE *stream)
{
    const ts_sweep_plan *plan = &lab->design.plan;
    uint64_t done = ts_lab_look(lab).done;
    ts_run_rows_header(plan, stream);
    for (uint64_t cell = 0; cell < plan->cells; cell++)
        for (uint64_t turn = cell; turn < done; turn += plan->cells)
            ts_run_rows_write(plan, &lab->jobs[turn], result_at(lab, turn), stream);
}
