#include "study/sweep/sweep.h"

#include "runtime/error.h"
#include "study/discard.h"
#include "study/folder/report.h"
#include "study/growth/growth.h"
#include "study/growth/smaller_sweeps.h"
#include "study/legacy/old_manifest.h"
#include "study/runs/evaluate.h"
#include "study/sweep/agent_history.h"
#include "study/sweep/place_columns.h"

typedef struct sweep {
    const ts_study_options *options;
    const ts_model *model;
    ts_design design;
    ts_sweep_files files;
    ts_smaller_sweeps *smaller;
    ts_agent_parts *agents; /* or NULL */
    uint64_t next_run;      /* to be issued, unless it is another shard's */
    bool has_warned;
} sweep;

static bool issue(void *study, ts_job *job, ts_error *error)
{
    sweep *self = study;
    uint64_t run = ts_sweep_plan_next_run(&self->design.plan, self->next_run);
    self->next_run = run + 1;
    return ts_design_job(&self->design, run, job, error);
}

static bool recall(void *study, const ts_job *job, ts_result *result)
{
    sweep *self = study;
    return ts_smaller_sweeps_recall(self->smaller, job, result);
}

static void deliver(void *study, const ts_job *job, const ts_result *result)
{
    sweep *self = study;
    ts_sweep_files_add_run(&self->files, job, result);
}

static bool pulse(void *study, ts_error *error)
{
    sweep *self = study;
    return ts_smaller_sweeps_check(self->smaller, error) &&
           ts_sweep_files_pulse(&self->files, error);
}

static bool make_room(void *study, json_t *there, ts_error *error)
{
    sweep *self = study;
    return ts_growth_make_room(there, &self->design.plan, self->model, self->options, error);
}

static bool open_folder(sweep *self, ts_error *error)
{
    const ts_sweep_plan *plan = &self->design.plan;
    ts_journal_layout layout = ts_sweep_files_layout(plan);
    layout.model = self->model;
    layout.make_room = make_room;
    layout.study = self;
    layout.discard = ts_study_discard;
    if (!ts_sweep_files_open(&self->files, plan, self->options, &layout, error))
        return false;
    const ts_journal *journal = self->files.journal;
    if ((ts_journal_is_new(journal) && !ts_agent_history_remove(self->options->folder, error)) ||
        (self->agents &&
         !ts_agent_history_begin(self->agents, ts_journal_manifest(journal), error)))
        return false;
    self->smaller = ts_smaller_sweeps_open(self->options->folder, plan, self->model, error);
    self->files.complete_series = ts_smaller_sweeps_complete_series;
    self->files.source = self->smaller;
    return self->smaller != NULL;
}

static bool run_rest(sweep *self, ts_study_progress *progress, ts_error *error)
{
    const char *folder = self->options->folder;
    ts_journal *journal = self->files.journal;
    *progress = ts_journal_progress(journal);
    self->next_run = *self->files.position;
    ts_batch batch = {.runner = self->design.runner,
                      .count = progress->total - progress->done,
                      .agents = self->agents,
                      .study = self,
                      .has_warned = &self->has_warned,
                      .issue = issue,
                      .recall = recall,
                      .deliver = deliver,
                      .pulse = pulse};
    if (!ts_evaluate(&batch, self->options, error) || !ts_journal_save(journal, error))
        return false;
    *progress = ts_journal_progress(journal);
    /* On NFS an open file keeps its folder from being removed. */
    ts_smaller_sweeps_close(self->smaller);
    self->smaller = NULL;
    return ts_growth_finish(folder, error) &&
           (self->design.plan.shard ||
            ts_report_sweep(folder, &self->design.plan, ts_journal_manifest(journal),
                            progress->failed, error)) &&
           (!self->agents ||
            ts_agent_history_write(self->agents, &self->design, self->options, error));
}

/* The runs that are done were sampled on their own ticks, whatever a larger grid would choose. */
static bool keep_samples(const json_t *there, json_t *here, const ts_study_options *options,
                         ts_error *error)
{
    json_t *samples = json_object_get(there, "samples");
    if (!json_is_integer(samples) || json_equal(samples, json_object_get(here, "samples")))
        return true;
    ts_study_note(options, "the sweep keeps the --samples %lld that it began with",
                  json_integer_value(samples));
    return json_object_set(here, "samples", samples) == 0 || ts_out_of_memory(error);
}

static bool follow_folder(const sweep *self, const ts_sweep_request *request, json_t *manifest,
                          ts_error *error)
{
    json_t *there = self->options->afresh ? NULL : ts_manifest_find(self->options->folder);
    bool followed =
        ts_add_place_columns(manifest, there, request->scenario, self->options, error) &&
        ts_legacy_follow(there, manifest, self->model, self->options, error) &&
        (request->samples != TS_AUTOMATIC_SAMPLES || request->shard ||
         keep_samples(there, manifest, self->options, error));
    json_decref(there);
    return followed;
}

bool ts_sweep(const ts_sweep_request *request, const ts_study_options *options,
              ts_study_progress *progress, ts_error *error)
{
    ts_agent_parts agents;
    if (request->agents && !ts_agent_history_plan(&agents, request, options->folder, error))
        return false;
    sweep self = {.options = options,
                  .model = ts_scenario_model(request->scenario),
                  .agents = request->agents ? &agents : NULL};
    json_t *manifest = ts_design_describe(request, options, error);
    bool swept = manifest && follow_folder(&self, request, manifest, error) &&
                 ts_design_open(&self.design, request->scenario, manifest, error) &&
                 ts_design_check(&self.design, options, error) && open_folder(&self, error) &&
                 run_rest(&self, progress, error);
    ts_smaller_sweeps_close(self.smaller);
    ts_sweep_files_close(&self.files);
    ts_design_close(&self.design);
    json_decref(manifest);
    return swept;
}
