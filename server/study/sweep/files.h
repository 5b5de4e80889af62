/*
 * The files of a sweep, written as its results come in order. For the thread that drives it.
 *
 * A whole sweep keeps runs.csv, summary.csv and series.csv. A shard keeps its own rows of runs.csv,
 * and tallies.bin with the ts_tally of each of its blocks.
 */
#ifndef TS_STUDY_SWEEP_FILES_H
#define TS_STUDY_SWEEP_FILES_H

#include "study/folder/journal.h"
#include "study/runs/job.h"
#include "study/statistics.h"
#include "study/sweep/plan.h"
#include "study/sweep/samples.h"

#define TS_SCENARIO_FILE "scenario.json"
#define TS_SUMMARY_FILE "summary.csv"
#define TS_SERIES_FILE "series.csv"
#define TS_PERCENTILES_FILE "percentiles.csv"
#define TS_TALLIES_FILE "tallies.bin"

/* The statistics of a block or a cell. Takes ts_tally_size bytes, and is stored as it is. */
typedef struct ts_tally {
    uint64_t runs, failed;
    int64_t tick_limit;
    double tick_seconds;
    ts_moments moments[]; /* one for each of a result's metrics */
} ts_tally;

size_t ts_tally_size(const ts_sweep_plan *plan);

/* Where a metric's estimate starts in a row of summary.csv or series.csv. */
static inline int ts_estimate_column(const ts_sweep_plan *plan, int metric)
{
    return plan->axis_count + 2 + metric * TS_ESTIMATE_CELLS;
}

typedef struct ts_sweep_files {
    const ts_sweep_plan *plan;
    const char *folder;
    ts_journal *journal;
    uint64_t *position; /* all runs before this one are recorded, or are another shard's */
    ts_tally *block, *cell;
    ts_samples samples;

    /* For a cell whose runs lack their series. Either adds what is missing to the tally, or writes
     * the cell's rows and returns true. Or NULL. */
    bool (*complete_series)(void *source, uint64_t cell, ts_tally *tally, FILE *series);
    void *source;
} ts_sweep_files;

ts_journal_layout ts_sweep_files_layout(const ts_sweep_plan *plan);

/* Opens the folder where it was left. Close it even on failure. */
bool ts_sweep_files_open(ts_sweep_files *files, const ts_sweep_plan *plan,
                         const ts_study_options *options, const ts_journal_layout *layout,
                         ts_error *error);
void ts_sweep_files_close(ts_sweep_files *files);

/* As ts_journal_pulse. Failed writes show here. */
bool ts_sweep_files_pulse(ts_sweep_files *files, ts_error *error);

void ts_sweep_files_add_run(ts_sweep_files *files, const ts_job *job, const ts_result *result);

/* For a merge, which copies the block's rows to this stream and fills in `files->block`. */
FILE *ts_sweep_files_rows(ts_sweep_files *files);
void ts_sweep_files_add_block(ts_sweep_files *files);

#endif
