#include "study/optimize/optimize.h"

#include "io/text/csv.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "study/discard.h"
#include "study/folder/journal.h"
#include "study/folder/report.h"
#include "study/folder/rows.h"
#include "study/legacy/old_manifest.h"
#include "study/optimize/fit.h"
#include "study/optimize/search.h"
#include "study/runs/evaluate.h"
#include <string.h>

/* The journal's logs. */
enum {
    RUNS,
    CANDIDATES,
};

enum {
    MAX_SHOWN_CANDIDATES = 5000,
};

typedef struct optimization {
    const ts_optimize_request *request;
    const ts_study_options *options;
    ts_goal goal;
    ts_fit fit;
    ts_runner *runner;
    ts_journal *journal;
    ts_search *search; /* the journal's state */
    uint64_t issued;   /* runs of this round */
    bool has_warned;
} optimization;

/* The journal's state goes on after the search, with a curve for each candidate that is judged. */
static ts_moments *curve_of(const optimization *self, int candidate)
{
    return (ts_moments *)(self->search + 1) + (size_t)candidate * ts_fit_curve_length(&self->fit);
}

/* ---- The tables ---- */

static ts_csv begin_header(optimization *self, int log)
{
    ts_csv csv = {.stream = ts_journal_log(self->journal, log)};
    ts_csv_text(&csv, "stage");
    ts_csv_text(&csv, "round");
    ts_csv_text(&csv, "candidate");
    for (int i = 0; i < self->goal.count; i++)
        ts_csv_text(&csv, self->goal.bounds[i].param->name);
    return csv;
}

static void write_headers(optimization *self)
{
    ts_csv csv = begin_header(self, RUNS);
    fputs(",seed,value,error\n", csv.stream);
    csv = begin_header(self, CANDIDATES);
    fputs(",n,mean,sd,low,high\n", csv.stream);
}

static ts_csv begin_row(optimization *self, int log, int candidate)
{
    ts_csv csv = {.stream = ts_journal_log(self->journal, log)};
    ts_csv_text(&csv, ts_search_stage(self->search));
    ts_csv_number(&csv, self->search->round + 1);
    ts_csv_number(&csv, candidate + 1);
    for (int i = 0; i < self->goal.count; i++)
        ts_csv_number(&csv, self->search->candidates[candidate].settings[i]);
    return csv;
}

static void write_candidates(optimization *self)
{
    for (int i = 0; i < self->search->candidate_count; i++) {
        ts_csv csv = begin_row(self, CANDIDATES, i);
        ts_moments_write(&self->search->candidates[i].score, &csv);
        ts_csv_end_row(&csv);
    }
}

/* ---- The rounds ---- */

static bool issue(void *study, ts_job *job, ts_error *error)
{
    (void)error;
    optimization *self = study;
    *job = ts_search_job(self->search, self->issued++);
    return true;
}

static void deliver(void *study, const ts_job *job, const ts_result *result)
{
    optimization *self = study;
    ts_search *search = self->search;
    bool failed = result->error.status != TS_OK;
    double value =
        self->fit.series ? ts_fit_error(&self->fit, result) : result->metrics[self->goal.metric];
    int candidate = (int)(job->number % (uint64_t)search->candidate_count);
    if (self->fit.series && ts_search_is_judging(search))
        ts_fit_add_run(&self->fit, result, curve_of(self, candidate));
    ts_csv csv = begin_row(self, RUNS, candidate);
    ts_csv_number(&csv, job->seed);
    ts_csv_number(&csv, value);
    ts_csv_text(&csv, failed ? result->error.message : "");
    ts_csv_end_row(&csv);

    ts_journal_count(self->journal, 1, failed);
    ts_search_score(search, value);
    if (search->scored < ts_search_round_runs(search))
        return;
    write_candidates(self);
    if (!ts_search_is_judging(search))
        ts_search_next_round(search, &self->goal);
}

static bool pulse(void *study, ts_error *error)
{
    optimization *self = study;
    return ts_journal_pulse(self->journal, error);
}

static bool play_rounds(optimization *self, ts_error *error)
{
    ts_search *search = self->search;
    while (search->scored < ts_search_round_runs(search)) {
        self->issued = search->scored;
        ts_batch batch = {.runner = self->runner,
                          .count = ts_search_round_runs(search) - search->scored,
                          .study = self,
                          .has_warned = &self->has_warned,
                          .issue = issue,
                          .deliver = deliver,
                          .pulse = pulse};
        if (!ts_evaluate(&batch, self->options, error))
            return false;
    }
    return ts_journal_save(self->journal, error);
}

/* ---- The result ---- */

static json_t *estimate_of(const ts_moments *moments)
{
    ts_estimate e = ts_moments_estimate(moments);
    return json_pack("{so so so so so}", "n", ts_json_number(e.count), "mean",
                     ts_json_number(e.mean), "sd", ts_json_number(e.deviation), "low",
                     ts_json_number(e.low), "high", ts_json_number(e.high));
}

static json_t *verdict_on(const optimization *self, int index)
{
    const ts_candidate *candidate = &self->search->candidates[index];
    json_t *settings = json_object();
    for (int i = 0; i < self->goal.count; i++)
        ts_json_put(&settings, self->goal.bounds[i].param->name,
                    ts_json_number(candidate->settings[i]));
    json_t *verdict = estimate_of(&candidate->score);
    ts_json_put(&verdict, "parameters", settings);
    if (index != TS_WINNER)
        ts_json_put(&verdict, "difference", estimate_of(&self->search->gains[index]));
    return verdict;
}

/* The study's scenario with the winner's parameters. */
static bool save_best(const optimization *self, json_t *result, ts_error *error)
{
    json_t *best = json_copy(json_object_get(ts_journal_manifest(self->journal), "scenario"));
    json_t *tuned = json_object_get(json_object_get(result, "best"), "parameters");
    const char *aim = self->request->minimize ? "minimize" : "maximize";
    ts_json_put(&best, "description",
                self->fit.series ? json_string("Fitted to a measured series.")
                                 : json_sprintf("Tuned to %s %s.", aim, self->request->metric));
    bool saved =
        json_object_update(best, tuned) == 0
            ? ts_json_save(ts_path_in(self->options->folder, TS_BEST_FILE).text, best, error)
            : ts_out_of_memory(error);
    json_decref(best);
    return saved;
}

/* Of a long search the report shows every so many generations. */
static bool write_report(const optimization *self, json_t *result, ts_error *error)
{
    const char *folder = self->options->folder;
    int population = self->request->population;
    int searched = self->request->generations * population;
    int stride = (searched - 1) / MAX_SHOWN_CANDIDATES + 1;
    ts_rows rows;
    json_t *candidates = json_array();
    ts_rows_open(&rows, folder, TS_CANDIDATES_FILE);
    for (int i = 0; i < searched && ts_rows_next(&rows); i++) {
        if (i / population % stride != 0)
            continue;
        json_t *row = json_array();
        for (int column = 1; column <= self->goal.count + 4; column++) /* `round` to `mean` */
            ts_json_push(&row, ts_json_number(ts_rows_number(&rows, column)));
        ts_json_push(&candidates, row);
    }
    json_t *results = json_copy(result);
    ts_json_put(&results, "candidates", candidates);
    if (self->fit.series)
        ts_json_put(&results, "curves",
                    json_pack("{so so}", "best",
                              ts_fit_curve_json(&self->fit, curve_of(self, TS_WINNER)), "original",
                              ts_fit_curve_json(&self->fit, curve_of(self, TS_ORIGINAL))));
    bool written = ts_rows_close(&rows, error) &&
                   ts_report_write(folder, ts_journal_manifest(self->journal), results, error);
    json_decref(results);
    return written;
}

static json_t *conclude(const optimization *self, ts_study_progress progress, ts_error *error)
{
    const char *metric = self->fit.series ? TS_FIT_METRIC : self->request->metric;
    ts_file_path fit_file = ts_path_in(self->options->folder, TS_FIT_FILE);
    if (self->fit.series &&
        !ts_fit_save(&self->fit, curve_of(self, TS_WINNER), fit_file.text, error))
        return NULL;
    json_t *result = json_pack(
        "{ss sI sI so so so}", "metric", metric, "runs", (json_int_t)progress.total, "failed",
        (json_int_t)progress.failed, "best", verdict_on(self, TS_WINNER), "midrange",
        verdict_on(self, TS_MIDRANGE), "original", verdict_on(self, TS_ORIGINAL));
    if (ts_json_save(ts_path_in(self->options->folder, TS_RESULT_FILE).text, result, error) &&
        save_best(self, result, error) && write_report(self, result, error))
        return result;
    json_decref(result);
    return NULL;
}

/* ---- Setting up ---- */

static bool check_job(const optimization *self, const ts_job *job, ts_error *error)
{
    if (!ts_runner_check(self->runner, job, self->options, error))
        return false;
    ts_scenario *scenario = ts_runner_scenario(self->runner, job, error);
    bool sound = scenario && ts_fit_check(&self->fit, scenario, error);
    ts_scenario_destroy(scenario);
    return sound;
}

/* The middle of the ranges, each range's ends with the others in the middle, and the original. */
static bool check_ranges(const optimization *self, ts_error *error)
{
    const ts_goal *goal = &self->goal;
    ts_job job = {0};
    for (int end = -1; end < 2 * goal->count; end++) {
        double point[TS_MAX_AXES];
        for (int i = 0; i < goal->count; i++)
            point[i] = end >= 0 && i == end / 2 ? end % 2 : 0.5;
        ts_goal_settings(goal, point, job.settings);
        if (!check_job(self, &job, error))
            return false;
    }
    for (int i = 0; i < goal->count; i++)
        job.settings[i] = goal->bounds[i].given;
    return check_job(self, &job, error);
}

static bool open_journal(optimization *self, json_t *manifest, ts_error *error)
{
    ts_journal_layout layout = {
        .logs = {TS_RUNS_FILE, TS_CANDIDATES_FILE},
        .others = {TS_BEST_FILE, TS_RESULT_FILE, TS_REPORT_FILE,
                   self->fit.series ? TS_FIT_FILE : NULL},
        .state_size =
            sizeof(ts_search) + TS_JUDGED * ts_fit_curve_length(&self->fit) * sizeof(ts_moments),
        .total = ts_search_total_runs(self->request),
        .model = ts_scenario_model(self->request->scenario),
        .discard = ts_study_discard};
    json_t *there = self->options->afresh ? NULL : ts_manifest_find(self->options->folder);
    if (ts_legacy_follow(there, manifest, layout.model, self->options, error))
        self->journal = ts_journal_open(self->options, manifest, &layout, error);
    json_decref(there);
    if (!self->journal)
        return false;
    self->search = ts_journal_state(self->journal);
    if (ts_journal_is_new(self->journal)) {
        write_headers(self);
        ts_search_start(self->search, &self->goal, self->request,
                        ts_runner_family(self->runner, self->request->scenario));
    }
    return true;
}

/* Reads the request, and returns the study's manifest. */
static json_t *describe(optimization *self, ts_error *error)
{
    const ts_optimize_request *request = self->request;
    if (!ts_goal_parse(request, &self->goal, error) ||
        (request->fit_name && !ts_fit_open(&self->fit, request, self->options, error)))
        return NULL;
    json_t *manifest = ts_goal_manifest(&self->goal, request);
    if (self->fit.series)
        ts_json_put(&manifest, "fit", json_incref(self->fit.series));
    if (!manifest)
        ts_out_of_memory(error);
    return manifest;
}

static bool create_runner(optimization *self, const json_t *manifest, ts_error *error)
{
    self->runner = ts_runner_create(self->request->scenario, json_object_get(manifest, "tune"),
                                    json_object_get(manifest, "metrics"), 0, error);
    if (self->runner && self->fit.series)
        ts_runner_sample_at(self->runner, json_object_get(self->fit.series, "ticks"));
    return self->runner;
}

json_t *ts_optimize(const ts_optimize_request *request, const ts_study_options *options,
                    ts_study_progress *progress, ts_error *error)
{
    optimization self = {.request = request, .options = options};
    json_t *manifest = describe(&self, error);
    json_t *result = NULL;
    if (manifest && create_runner(&self, manifest, error) && check_ranges(&self, error) &&
        open_journal(&self, manifest, error) && play_rounds(&self, error)) {
        *progress = ts_journal_progress(self.journal);
        result = conclude(&self, *progress, error);
    }
    ts_journal_close(self.journal);
    ts_runner_destroy(self.runner);
    ts_fit_close(&self.fit);
    json_decref(manifest);
    return result;
}
