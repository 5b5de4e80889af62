/* Chooses what a sweep's report shows, in memory that does not grow with the sweep. */
#include "study/folder/report.h"
#include "io/text/json.h"
#include "study/sweep/files.h"
#include "study/sweep/percentiles.h"
#include "study/sweep/run_rows.h"

enum {
    MAX_SUMMARY_VALUES = 60000, /* cells times metrics */
    MAX_SERIES_VALUES = 250000, /* cells times metrics times samples */
    MAX_AXIS_VALUES = 1000,
    MAX_FAILURES = 10,
    SUMMARY_DIGITS = 8,
    SERIES_DIGITS = 5,
    P95 = 3, /* among a metric's percentiles */
};

/* The cells that are shown: on each axis every `stride`th value, and the last. */
typedef struct selection {
    const ts_sweep_plan *plan;
    uint64_t stride[TS_MAX_AXES];
} selection;

static uint64_t shown_count(const selection *shown, int axis)
{
    uint64_t stride = shown->stride[axis];
    return (shown->plan->axes[axis].count + stride - 2) / stride + 1;
}

/* Thins the longest axis until at most `limit` cells are left, or only the corners. */
static selection select_cells(const ts_sweep_plan *plan, double limit)
{
    selection shown = {.plan = plan};
    for (int i = 0; i < plan->axis_count; i++)
        shown.stride[i] = (plan->axes[i].count - 1) / MAX_AXIS_VALUES + 1;
    while (plan->axis_count > 0) {
        double cells = 1;
        int longest = 0;
        for (int i = 0; i < plan->axis_count; i++) {
            cells *= ts_sweep_plan_follows(plan, i) ? 1 : (double)shown_count(&shown, i);
            longest = shown_count(&shown, i) > shown_count(&shown, longest) ? i : longest;
        }
        if (cells <= limit || shown_count(&shown, longest) <= 2)
            break;
        shown.stride[longest] += shown.stride[longest] / 8 + 1;
        for (int i = 1; i < plan->case_axes; i++)
            shown.stride[i] = shown.stride[0];
    }
    return shown;
}

static bool shows_value(const selection *shown, int axis, uint64_t index)
{
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): select_cells gives every axis a stride
    return index % shown->stride[axis] == 0 || index == shown->plan->axes[axis].count - 1;
}

static bool shows_cell(const selection *shown, uint64_t cell)
{
    uint64_t indices[TS_MAX_AXES];
    ts_sweep_plan_locate(shown->plan, cell, indices);
    for (int i = 0; i < shown->plan->axis_count; i++)
        if (!shows_value(shown, i, indices[i]))
            return false;
    return true;
}

/* {values, cells}. Takes `cells`. */
static json_t *grid_of(const selection *shown, json_t *cells)
{
    json_t *axes = json_array();
    for (int i = 0; i < shown->plan->axis_count; i++) {
        const ts_axis *axis = &shown->plan->axes[i];
        json_t *values = json_array();
        for (uint64_t index = 0; index < axis->count - 1; index += shown->stride[i])
            ts_json_push(&values, ts_axis_value(axis, index));
        ts_json_push(&values, ts_axis_value(axis, axis->count - 1));
        ts_json_push(&axes, values);
    }
    return json_pack("{so so}", "values", axes, "cells", cells);
}

static json_t *rounded(double number, int digits)
{
    return ts_json_number(number == floor(number) ? number : ts_round_digits(number, digits));
}

/* The row's two leading numbers, then for each metric its count, mean and half interval. */
static json_t *read_estimates(const ts_sweep_plan *plan, const ts_rows *rows, int digits)
{
    json_t *row = json_array();
    ts_json_push(&row, ts_json_number(ts_rows_number(rows, plan->axis_count)));
    ts_json_push(&row, rounded(ts_rows_number(rows, plan->axis_count + 1), SUMMARY_DIGITS));
    for (int i = 0; i < plan->metric_count; i++) {
        int at = ts_estimate_column(plan, i);
        double mean = ts_rows_number(rows, at + TS_ESTIMATE_MEAN);
        ts_json_push(&row, ts_json_number(ts_rows_number(rows, at + TS_ESTIMATE_COUNT)));
        ts_json_push(&row, rounded(mean, digits));
        ts_json_push(&row, rounded(ts_rows_number(rows, at + TS_ESTIMATE_HIGH) - mean, digits));
    }
    return row;
}

/* One number for each metric: that in column `first`, and then every `step` columns. */
static json_t *read_each(const ts_sweep_plan *plan, const ts_rows *rows, int first, int step)
{
    json_t *row = json_array();
    for (int i = 0; i < plan->metric_count; i++)
        ts_json_push(&row, rounded(ts_rows_number(rows, first + i * step), SERIES_DIGITS));
    return row;
}

static bool read_summary(const char *folder, const selection *shown, json_t **results,
                         ts_error *error)
{
    const ts_sweep_plan *plan = shown->plan;
    int deviation = ts_estimate_column(plan, 0) + TS_ESTIMATE_DEVIATION;
    json_t *cells = json_array();
    json_t *deviations = json_array();
    ts_rows rows;
    ts_rows_open(&rows, folder, TS_SUMMARY_FILE);
    for (uint64_t cell = 0; ts_rows_next(&rows); cell++) {
        if (shows_cell(shown, cell)) {
            ts_json_push(&cells, read_estimates(plan, &rows, SUMMARY_DIGITS));
            ts_json_push(&deviations, read_each(plan, &rows, deviation, TS_ESTIMATE_CELLS));
        }
    }
    ts_json_put(results, "summary", grid_of(shown, cells));
    ts_json_put(results, "sd", deviations);
    return ts_rows_close(&rows, error);
}

static bool read_percentiles(const char *folder, const selection *shown, json_t **results,
                             ts_error *error)
{
    const ts_sweep_plan *plan = shown->plan;
    if (plan->replicates < TS_FEWEST_FOR_PERCENTILES)
        return true;
    json_t *cells = json_array();
    ts_rows rows;
    ts_rows_open(&rows, folder, TS_PERCENTILES_FILE);
    for (uint64_t cell = 0; ts_rows_next(&rows); cell++)
        if (shows_cell(shown, cell))
            ts_json_push(&cells, read_each(plan, &rows, plan->axis_count + P95, TS_PERCENTILES));
    ts_json_put(results, "p95", cells);
    return ts_rows_close(&rows, error);
}

static bool read_series(const char *folder, const selection *shown, json_t **results,
                        ts_error *error)
{
    json_t *cells = json_array();
    json_t *samples = NULL; /* of the current cell, if it is shown; `cells` holds them too */
    ts_rows rows;
    ts_rows_open(&rows, folder, TS_SERIES_FILE);
    for (uint64_t next = 0; ts_rows_next(&rows);) {
        double tick = ts_rows_number(&rows, shown->plan->axis_count);
        if (tick == 0) {
            json_decref(samples);
            samples = NULL;
            if (shows_cell(shown, next++)) {
                samples = json_array();
                ts_json_push(&cells, json_incref(samples));
            }
        }
        if (samples)
            ts_json_push(&samples, read_estimates(shown->plan, &rows, SERIES_DIGITS));
    }
    json_decref(samples);
    ts_json_put(results, "series", grid_of(shown, cells));
    return ts_rows_close(&rows, error);
}

/* Each shown cell's first seed, the first rows that tell of an error, and which metrics end below
 * 0 in any run. */
static bool read_runs(const char *folder, const selection *shown, json_t **results, ts_error *error)
{
    const ts_sweep_plan *plan = shown->plan;
    ts_run_columns at = ts_run_rows_columns(plan);
    json_t *seeds = json_array();
    json_t *failures = json_array();
    bool negative[TS_MAX_STUDIED] = {0};
    ts_rows rows;
    ts_rows_open(&rows, folder, TS_RUNS_FILE);
    for (uint64_t run = 0; ts_rows_next(&rows); run++) {
        for (int i = 0; i < plan->metric_count; i++)
            negative[i] |= *ts_rows_from(&rows, at.metrics[i]) == '-';
        if (run % plan->replicates == 0 && shows_cell(shown, run / plan->replicates))
            ts_json_push(&seeds, ts_json_number(ts_rows_number(&rows, at.seed)));
        char message[2];
        ts_rows_text(&rows, at.error, message, sizeof message);
        if (*message && json_array_size(failures) < MAX_FAILURES)
            ts_json_push(&failures, ts_json_text(ts_rows_from(&rows, 0)));
    }
    json_t *signs = json_array();
    for (int i = 0; i < plan->metric_count; i++)
        ts_json_push(&signs, json_boolean(negative[i]));
    ts_json_put(results, "negative", signs);
    ts_json_put(results, "seeds", seeds);
    ts_json_put(results, "failures", failures);
    return ts_rows_close(&rows, error);
}

bool ts_report_sweep(const char *folder, const ts_sweep_plan *plan, json_t *manifest,
                     uint64_t failed, ts_error *error)
{
    double metrics = fmax(plan->metric_count, 1);
    selection cells = select_cells(plan, MAX_SUMMARY_VALUES / metrics);
    selection series = select_cells(plan, MAX_SERIES_VALUES / metrics / (plan->intervals + 1));
    json_t *results = json_pack("{sI}", "failed", (json_int_t)failed);
    bool written = ts_percentiles_write(folder, plan, error) &&
                   read_summary(folder, &cells, &results, error) &&
                   read_percentiles(folder, &cells, &results, error) &&
                   read_series(folder, &series, &results, error) &&
                   read_runs(folder, &cells, &results, error) &&
                   ts_report_write(folder, manifest, results, error);
    json_decref(results);
    return written;
}
