#include "study/sweep.h"

#include "io/json.h"
#include "runtime/error.h"
#include "study/evaluate.h"
#include "study/report.h"
#include "study/seed.h"
#include "study/sweep_files.h"
#include <string.h>

enum {
    MAX_CHECKED_CELLS = 4096,
    USUAL_SAMPLES = 200,
    FEWEST_SAMPLES = 10,
    SERIES_ROWS = 100000, /* about the most that automatic sampling writes */
};

typedef struct sweep {
    const ts_study_options *options;
    ts_sweep_plan plan;
    ts_experiment *experiment;
    ts_sweep_files files;
    uint64_t next_run;            /* to be issued, unless it is another shard's */
    uint64_t family, family_cell; /* the seeds of the cell issued last */
} sweep;

/* ---- The manifest ---- */

static bool add_axis(json_t **axes, const char *text, const ts_scenario *scenario, ts_error *error)
{
    json_t *axis = ts_axis_parse(text, scenario, error);
    if (!axis)
        return ts_error_prefix(error, "--vary %.60s", text);
    const json_t *key = json_object_get(axis, "key");
    bool repeated = false;
    for (size_t i = 0; i < json_array_size(*axes); i++)
        repeated = repeated || json_equal(key, json_object_get(json_array_get(*axes, i), "key"));
    if (repeated)
        ts_fail(error, TS_BAD_INPUT, "%s is varied twice; give all its values to one --vary",
                json_string_value(key));
    ts_json_push(axes, axis);
    return !repeated;
}

static int choose_samples(const ts_sweep_request *request, const json_t *axes)
{
    if (request->samples != TS_AUTOMATIC_SAMPLES)
        return request->samples;
    uint64_t samples = SERIES_ROWS;
    ts_axis axis;
    for (size_t i = 0; ts_axis_view(json_array_get(axes, i), &axis); i++)
        samples /= axis.count;
    if (samples < FEWEST_SAMPLES)
        return 0;
    return samples < USUAL_SAMPLES ? (int)samples : USUAL_SAMPLES;
}

static json_t *describe(const ts_sweep_request *request, ts_error *error)
{
    json_t *axes = json_array();
    for (int i = 0; i < request->vary_count; i++) {
        if (!add_axis(&axes, request->vary[i], request->scenario, error)) {
            json_decref(axes);
            return NULL;
        }
    }
    json_t *manifest = ts_manifest_create("sweep", request->command, request->scenario);
    int samples = choose_samples(request, axes);
    ts_json_put(&manifest, "vary", axes);
    ts_json_put(&manifest, "runs", json_integer(request->runs));
    ts_json_put(&manifest, "samples", json_integer(samples));
    if (request->shard)
        ts_json_put(&manifest, "shard", json_pack("[ii]", request->shard, request->shard_count));
    if (!manifest)
        ts_out_of_memory(error);
    return manifest;
}

/* ---- Jobs ---- */

static ts_job job_for(const ts_sweep_plan *plan, uint64_t cell)
{
    ts_job job = {0};
    uint64_t indices[TS_MAX_AXES];
    ts_sweep_plan_locate(plan, cell, indices);
    for (int i = 0; i < plan->axis_count; i++)
        job.settings[i] = ts_axis_setting(&plan->axes[i], indices[i]);
    return job;
}

/* Every cell; or in a large grid its ends and cells scattered between them. */
static bool check_cells(const sweep *self, ts_error *error)
{
    uint64_t cells = self->plan.cells;
    for (uint64_t i = 0; i < cells && i < MAX_CHECKED_CELLS; i++) {
        uint64_t cell = i;
        if (cells > MAX_CHECKED_CELLS && i > 0)
            cell = i == 1 ? cells - 1 : (uint64_t)ts_seed_member(0, i) % cells;
        ts_job job = job_for(&self->plan, cell);
        if (!ts_experiment_check(self->experiment, &job, error))
            return false;
    }
    return true;
}

static bool issue(void *study, ts_job *job, ts_error *error)
{
    sweep *self = study;
    uint64_t run = ts_sweep_plan_next_run(&self->plan, self->next_run);
    uint64_t cell = run / self->plan.replicates;
    self->next_run = run + 1;
    *job = job_for(&self->plan, cell);
    job->number = run;
    if (cell != self->family_cell) {
        ts_scenario *scenario = ts_experiment_scenario(self->experiment, job, error);
        if (!scenario)
            return ts_experiment_blame(self->experiment, job, error);
        self->family = ts_seed_family(scenario);
        self->family_cell = cell;
        ts_scenario_destroy(scenario);
    }
    job->seed = ts_seed_member(self->family, run % self->plan.replicates);
    return true;
}

static void deliver(void *study, const ts_job *job, const ts_result *result)
{
    sweep *self = study;
    ts_sweep_files_add_run(&self->files, job, result);
}

static bool pulse(void *study, ts_error *error)
{
    sweep *self = study;
    return ts_journal_pulse(self->files.journal, error);
}

static bool run_rest(sweep *self, ts_study_progress *progress, ts_error *error)
{
    ts_journal *journal = self->files.journal;
    *progress = ts_journal_progress(journal);
    self->next_run = *self->files.position;
    ts_batch batch = {.experiment = self->experiment,
                      .count = progress->total - progress->done,
                      .study = self,
                      .issue = issue,
                      .deliver = deliver,
                      .pulse = pulse};
    if (!ts_evaluate(&batch, self->options, error) || !ts_journal_save(journal, error))
        return false;
    *progress = ts_journal_progress(journal);
    return self->plan.shard ||
           ts_report_sweep(self->options->folder, &self->plan, ts_journal_manifest(journal),
                           progress->failed, error);
}

bool ts_sweep(const ts_sweep_request *request, const ts_study_options *options,
              ts_study_progress *progress, ts_error *error)
{
    sweep self = {.options = options, .family_cell = UINT64_MAX};
    json_t *manifest = describe(request, error);
    if (manifest && ts_sweep_plan_read(manifest, &self.plan, error))
        self.experiment = ts_experiment_create(request->scenario, json_object_get(manifest, "vary"),
                                               self.plan.intervals, error);
    bool swept = self.experiment && check_cells(&self, error) &&
                 ts_sweep_files_open(&self.files, &self.plan, options, false, error) &&
                 run_rest(&self, progress, error);
    ts_journal_close(self.files.journal);
    ts_experiment_destroy(self.experiment);
    json_decref(manifest);
    return swept;
}
