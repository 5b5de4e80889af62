/* The rows of a sweep's runs.csv, written and read back. */
#ifndef TS_STUDY_SWEEP_RUN_ROWS_H
#define TS_STUDY_SWEEP_RUN_ROWS_H

#include "study/folder/rows.h"
#include "study/runs/job.h"
#include "study/sweep/plan.h"

/* Every table of a sweep starts with the varied keys, and each row with its cell's values. */
ts_csv ts_run_rows_begin_header(const ts_sweep_plan *plan, FILE *stream);
ts_csv ts_run_rows_begin(const ts_sweep_plan *plan, uint64_t cell, FILE *stream);

/* Ends a header with a column for each metric and suffix. The suffixes end in NULL. */
void ts_run_rows_end_header(const ts_sweep_plan *plan, const char *const *suffixes, ts_csv *csv);

void ts_run_rows_header(const ts_sweep_plan *plan, FILE *stream);
void ts_run_rows_write(const ts_sweep_plan *plan, const ts_job *job, const ts_result *result,
                       FILE *stream);

/* Where each thing stands in a row, from 0. */
typedef struct ts_run_columns {
    int seed, ticks, outcome, error;
    int metrics[TS_MAX_STUDIED];
} ts_run_columns;

ts_run_columns ts_run_rows_columns(const ts_sweep_plan *plan);

/* Fills in all that the row holds of a result, and returns its seed. */
double ts_run_rows_read(const ts_sweep_plan *plan, const ts_rows *rows, ts_result *result);

#endif
