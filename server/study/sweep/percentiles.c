#include "study/sweep/percentiles.h"

#include "io/file.h"
#include "runtime/error.h"
#include "study/statistics.h"
#include "study/sweep/files.h"
#include "study/sweep/run_rows.h"
#include <stdlib.h>

enum {
    HELD_VALUES = 1 << 20, /* so also the most runs of a cell that count */
};

typedef struct tabulation {
    const ts_sweep_plan *plan;
    ts_rows rows;
    size_t runs; /* of a cell, that count */
    int width;   /* metrics that fit in `values` at once */
    double *values;
} tabulation;

/* Reads a cell's rows for the metrics from `first` on, as many as fit. */
static void tabulate_metrics(tabulation *self, int first, ts_csv *csv)
{
    static const double shares[TS_PERCENTILES] = {0, 0.05, 0.5, 0.95, 1};
    const ts_sweep_plan *plan = self->plan;
    int width = plan->metric_count - first < self->width ? plan->metric_count - first : self->width;
    size_t counts[TS_MAX_STUDIED] = {0};
    ts_run_columns at = ts_run_rows_columns(plan);
    for (uint64_t run = 0; run < plan->replicates && ts_rows_expect(&self->rows); run++) {
        for (int i = 0; run < self->runs && i < width; i++) {
            double value = ts_rows_number(&self->rows, at.metrics[first + i]);
            if (isfinite(value))
                self->values[(size_t)i * self->runs + counts[i]++] = value;
        }
    }
    for (int i = 0; i < width; i++) {
        double *values = self->values + (size_t)i * self->runs;
        ts_sort_values(values, counts[i]);
        for (int j = 0; j < TS_PERCENTILES; j++)
            ts_csv_number(csv, ts_percentile(values, counts[i], shares[j]));
    }
}

static void tabulate(tabulation *self, FILE *stream)
{
    static const char *const suffixes[] = {"_min", "_p5", "_p50", "_p95", "_max", NULL};
    const ts_sweep_plan *plan = self->plan;
    ts_csv csv = ts_run_rows_begin_header(plan, stream);
    ts_run_rows_end_header(plan, suffixes, &csv);
    for (uint64_t cell = 0; cell < plan->cells && self->rows.error.status == TS_OK; cell++) {
        off_t start = self->rows.offset;
        csv = ts_run_rows_begin(plan, cell, stream);
        for (int first = 0; first < plan->metric_count; first += self->width)
            if (first == 0 || ts_rows_seek(&self->rows, start))
                tabulate_metrics(self, first, &csv);
        ts_csv_end_row(&csv);
    }
}

bool ts_percentiles_write(const char *folder, const ts_sweep_plan *plan, ts_error *error)
{
    if (plan->replicates < TS_FEWEST_FOR_PERCENTILES)
        return true;
    tabulation self = {plan,
                       .runs = plan->replicates < HELD_VALUES ? plan->replicates : HELD_VALUES};
    self.width = (int)fmin((double)HELD_VALUES / (double)self.runs, TS_MAX_STUDIED);
    self.values = malloc((size_t)self.width * self.runs * sizeof *self.values);
    if (!self.values)
        return ts_out_of_memory(error);
    ts_rows_open(&self.rows, folder, TS_RUNS_FILE);
    ts_output *output = ts_output_replace(ts_path_in(folder, TS_PERCENTILES_FILE).text, error);
    if (output)
        tabulate(&self, ts_output_stream(output));
    free(self.values);
    if (ts_rows_close(&self.rows, error) && output)
        return ts_output_close(output, error);
    ts_output_discard(output);
    return false;
}
