#include "study/sweep/files.h"

#include "io/text/json.h"
#include "study/folder/report.h"
#include "study/sweep/run_rows.h"
#include <string.h>

/* The journal's logs. */
enum {
    RUNS,
    SUMMARY,
    SERIES,
    TALLIES = SUMMARY,
};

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
    ts_journal_layout whole = {
        .logs = {TS_RUNS_FILE, TS_SUMMARY_FILE, TS_SERIES_FILE},
        .others = {TS_SCENARIO_FILE, TS_REPORT_FILE, TS_PERCENTILES_FILE, TS_SAMPLES_FILE}};
    ts_journal_layout shard = {.logs = {TS_RUNS_FILE, TS_TALLIES_FILE},
                               .others = {TS_SCENARIO_FILE, TS_SAMPLES_FILE}};
    ts_journal_layout layout = plan->shard ? shard : whole;
    layout.state_size = sizeof(uint64_t) + 2 * ts_tally_size(plan);
    layout.total = ts_sweep_plan_run_count(plan);
    return layout;
}

/* ---- Opening ---- */

static void write_estimates_header(ts_sweep_files *files, int log, const char *a, const char *b)
{
    static const char *const suffixes[] = {"_n", "_mean", "_sd", "_low", "_high", NULL};
    ts_csv csv = ts_run_rows_begin_header(files->plan, ts_journal_log(files->journal, log));
    ts_csv_text(&csv, a);
    ts_csv_text(&csv, b);
    ts_run_rows_end_header(files->plan, suffixes, &csv);
}

bool ts_sweep_files_open(ts_sweep_files *files, const ts_sweep_plan *plan,
                         const ts_study_options *options, const ts_journal_layout *layout,
                         ts_error *error)
{
    *files = (ts_sweep_files){.plan = plan, .folder = options->folder};
    files->journal = ts_journal_open(options, plan->manifest, layout, error);
    if (!files->journal)
        return false;
    files->position = ts_journal_state(files->journal);
    files->block = (ts_tally *)(files->position + 1);
    files->cell = (ts_tally *)(void *)((char *)files->block + ts_tally_size(plan));
    if (*files->position < plan->cells * plan->replicates)
        files->samples = ts_samples_begin(options->folder, plan, ts_journal_is_new(files->journal));

    if (ts_journal_is_new(files->journal)) {
        ts_run_rows_header(plan, ts_journal_log(files->journal, RUNS));
        if (!plan->shard) {
            write_estimates_header(files, SUMMARY, "runs", "failed");
            write_estimates_header(files, SERIES, "tick", "time");
        }
    }
    return ts_json_save(ts_path_in(options->folder, TS_SCENARIO_FILE).text,
                        json_object_get(plan->manifest, "scenario"), error);
}

bool ts_sweep_files_pulse(ts_sweep_files *files, ts_error *error)
{
    return ts_samples_check(&files->samples, files->folder, error) &&
           ts_journal_pulse(files->journal, error);
}

void ts_sweep_files_close(ts_sweep_files *files)
{
    ts_samples_close(&files->samples);
    ts_journal_close(files->journal);
}

/* ---- Rows ---- */

static ts_csv begin_row(ts_sweep_files *files, int log, uint64_t cell)
{
    return ts_run_rows_begin(files->plan, cell, ts_journal_log(files->journal, log));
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
    ts_tally *tally = files->cell;
    ts_csv csv = begin_row(files, SUMMARY, cell);
    ts_csv_number(&csv, (double)tally->runs);
    ts_csv_number(&csv, (double)tally->failed);
    end_with_estimates(&csv, tally->moments, plan->metric_count);

    if (files->complete_series &&
        files->complete_series(files->source, cell, tally, ts_journal_log(files->journal, SERIES)))
        return;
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
    if (block->tick_limit > 0 || block->tick_seconds > 0) {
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

void ts_sweep_files_add_run(ts_sweep_files *files, const ts_job *job, const ts_result *result)
{
    const ts_sweep_plan *plan = files->plan;
    ts_tally *block = files->block;
    bool failed = result->error.status != TS_OK;
    ts_run_rows_write(plan, job, result, ts_journal_log(files->journal, RUNS));
    ts_samples_put(&files->samples, job->number, result);
    block->runs++;
    block->failed += failed;
    if (!failed && !result->lacks_series) {
        block->tick_limit = result->tick_limit;
        block->tick_seconds = result->tick_seconds;
    }
    if (!failed) {
        int samples =
            result->lacks_series ? 0 : ts_sample_count(result->tick_limit, plan->intervals);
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
