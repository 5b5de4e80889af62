#include "study/sweep_files.h"

#include "io/json.h"
#include "study/report.h"
#include <string.h>

/* The journal's logs. */
enum {
    RUNS,
    SUMMARY,
    SERIES,
    TALLIES = SUMMARY,
};

#define SCENARIO_FILE "scenario.json"

static size_t moment_count(const ts_sweep_plan *plan)
{
    return ts_value_count(plan->metric_count, plan->intervals);
}

size_t ts_tally_size(const ts_sweep_plan *plan)
{
    return sizeof(ts_tally) + moment_count(plan) * sizeof(ts_moments);
}

ts_journal_layout ts_sweep_files_layout(const ts_sweep_plan *plan)
{
    ts_journal_layout whole = {.logs = {TS_RUNS_FILE, TS_SUMMARY_FILE, TS_SERIES_FILE},
                               .others = {SCENARIO_FILE, TS_REPORT_FILE}};
    ts_journal_layout shard = {.logs = {TS_RUNS_FILE, TS_TALLIES_FILE}, .others = {SCENARIO_FILE}};
    ts_journal_layout layout = plan->shard ? shard : whole;
    layout.state_size = sizeof(uint64_t) + 2 * ts_tally_size(plan);
    layout.total = ts_sweep_plan_run_count(plan);
    return layout;
}

/* ---- Headers ---- */

static ts_csv begin_header(ts_sweep_files *files, int log)
{
    ts_csv csv = {.stream = ts_journal_log(files->journal, log)};
    for (int i = 0; i < files->plan->axis_count; i++)
        ts_csv_text(&csv, files->plan->axes[i].key);
    return csv;
}

static void write_name(ts_csv *csv, const char *start, const char *end)
{
    char name[160];
    snprintf(name, sizeof name, "%s%s", start, end);
    ts_csv_text(csv, name);
}

static bool is_varied(const ts_sweep_plan *plan, const char *name)
{
    for (int i = 0; i < plan->axis_count; i++)
        if (strcmp(plan->axes[i].key, name) == 0)
            return true;
    return false;
}

/* `humans` may be both a parameter and a metric, and two columns must not share a name. */
static void write_runs_header(ts_sweep_files *files)
{
    static const char *const last[] = {"replicate", "ticks", "outcome", "error"};
    const ts_sweep_plan *plan = files->plan;
    ts_csv csv = begin_header(files, RUNS);
    ts_csv_text(&csv, "seed");
    for (int i = 0; i < plan->metric_count; i++) {
        bool taken = is_varied(plan, plan->metrics[i]) || strcmp(plan->metrics[i], "seed") == 0;
        for (int j = 0; j < TS_COUNT(last); j++)
            taken = taken || strcmp(plan->metrics[i], last[j]) == 0;
        write_name(&csv, taken ? "final_" : "", plan->metrics[i]);
    }
    for (int j = 0; j < TS_COUNT(last); j++)
        write_name(&csv, is_varied(plan, last[j]) ? "final_" : "", last[j]);
    ts_csv_end_row(&csv);
}

static void write_estimates_header(ts_sweep_files *files, int log, const char *a, const char *b)
{
    static const char *const suffixes[] = {"_n", "_mean", "_sd", "_low", "_high"};
    ts_csv csv = begin_header(files, log);
    ts_csv_text(&csv, a);
    ts_csv_text(&csv, b);
    for (int i = 0; i < files->plan->metric_count; i++)
        for (int j = 0; j < TS_COUNT(suffixes); j++)
            write_name(&csv, files->plan->metrics[i], suffixes[j]);
    ts_csv_end_row(&csv);
}

bool ts_sweep_files_open(ts_sweep_files *files, const ts_sweep_plan *plan,
                         const ts_study_options *options, bool afresh, ts_error *error)
{
    ts_journal_layout layout = ts_sweep_files_layout(plan);
    layout.afresh = afresh;
    *files = (ts_sweep_files){.plan = plan};
    files->journal = ts_journal_open(options, plan->manifest, &layout, error);
    if (!files->journal)
        return false;
    files->position = ts_journal_state(files->journal);
    files->block = (ts_tally *)(files->position + 1);
    files->cell = (ts_tally *)(void *)((char *)files->block + ts_tally_size(plan));

    if (ts_journal_is_new(files->journal)) {
        write_runs_header(files);
        if (!plan->shard) {
            write_estimates_header(files, SUMMARY, "runs", "failed");
            write_estimates_header(files, SERIES, "tick", "time");
        }
    }
    return ts_json_save(ts_path_in(options->folder, SCENARIO_FILE).text,
                        json_object_get(plan->manifest, "scenario"), error);
}

/* ---- Rows ---- */

static ts_csv begin_row(ts_sweep_files *files, int log, uint64_t cell)
{
    ts_csv csv = {.stream = ts_journal_log(files->journal, log)};
    uint64_t indices[TS_MAX_AXES];
    ts_sweep_plan_locate(files->plan, cell, indices);
    for (int i = 0; i < files->plan->axis_count; i++)
        ts_axis_write(&files->plan->axes[i], indices[i], &csv);
    return csv;
}

static void end_with_estimates(ts_csv *csv, const ts_moments *moments, int count)
{
    for (int i = 0; i < count; i++)
        ts_moments_write(&moments[i], csv);
    ts_csv_end_row(csv);
}

static void write_cell(ts_sweep_files *files, uint64_t cell)
{
    const ts_sweep_plan *plan = files->plan;
    const ts_tally *tally = files->cell;
    ts_csv csv = begin_row(files, SUMMARY, cell);
    ts_csv_number(&csv, (double)tally->runs);
    ts_csv_number(&csv, (double)tally->failed);
    end_with_estimates(&csv, tally->moments, plan->metric_count);

    int limit = (int)tally->tick_limit;
    for (int i = 0; i < ts_sample_count(limit, plan->intervals); i++) {
        int tick = ts_sample_tick(limit, plan->intervals, i);
        double seconds = tally->tick_seconds > 0 ? tick * tally->tick_seconds : NAN;
        csv = begin_row(files, SERIES, cell);
        ts_csv_number(&csv, tick);
        ts_csv_number(&csv, ts_round_digits(seconds, TS_ESTIMATE_DIGITS));
        end_with_estimates(&csv, tally->moments + (i + 1) * plan->metric_count, plan->metric_count);
    }
}

static void join_block(ts_sweep_files *files)
{
    const ts_tally *block = files->block;
    ts_tally *cell = files->cell;
    cell->runs += block->runs;
    cell->failed += block->failed;
    if (block->failed < block->runs) {
        cell->tick_limit = block->tick_limit;
        cell->tick_seconds = block->tick_seconds;
    }
    for (size_t i = 0; i < moment_count(files->plan); i++)
        ts_moments_join(&cell->moments[i], &block->moments[i]);
    if (cell->runs == files->plan->replicates) {
        write_cell(files, (*files->position - 1) / files->plan->replicates);
        memset(cell, 0, ts_tally_size(files->plan));
    }
}

static void end_block(ts_sweep_files *files)
{
    size_t size = ts_tally_size(files->plan);
    if (files->plan->shard)
        (void)fwrite(files->block, size, 1, ts_journal_log(files->journal, TALLIES));
    else
        join_block(files);
    memset(files->block, 0, size);
}

static void write_run(ts_sweep_files *files, const ts_job *job, const ts_result *result)
{
    const ts_sweep_plan *plan = files->plan;
    ts_csv csv = begin_row(files, RUNS, job->number / plan->replicates);
    ts_csv_number(&csv, job->seed);
    for (int i = 0; i < plan->metric_count; i++)
        ts_csv_number(&csv, result->metrics[i]);
    ts_csv_number(&csv, (double)(job->number % plan->replicates + 1));
    ts_csv_number(&csv, (double)result->ticks);
    ts_csv_text(&csv, result->outcome);
    ts_csv_text(&csv, result->error.status == TS_OK ? "" : result->error.message);
    ts_csv_end_row(&csv);
}

void ts_sweep_files_add_run(ts_sweep_files *files, const ts_job *job, const ts_result *result)
{
    const ts_sweep_plan *plan = files->plan;
    ts_tally *block = files->block;
    bool failed = result->error.status != TS_OK;
    write_run(files, job, result);
    block->runs++;
    block->failed += failed;
    if (!failed) {
        block->tick_limit = result->tick_limit;
        block->tick_seconds = result->tick_seconds;
        int samples = ts_sample_count(result->tick_limit, plan->intervals);
        for (int i = 0; i < (1 + samples) * plan->metric_count; i++)
            ts_moments_add(&block->moments[i], result->metrics[i]);
    }
    ts_journal_count(files->journal, 1, failed);
    *files->position = job->number + 1;
    if (ts_sweep_plan_block_of(plan, job->number + 1) != ts_sweep_plan_block_of(plan, job->number))
        end_block(files);
}

FILE *ts_sweep_files_rows(ts_sweep_files *files)
{
    return ts_journal_log(files->journal, RUNS);
}

void ts_sweep_files_add_block(ts_sweep_files *files)
{
    ts_journal_count(files->journal, files->block->runs, files->block->failed);
    *files->position += files->block->runs;
    end_block(files);
}
