#include "study/optimize/series.h"

#include "io/text/json.h"
#include "io/text/table.h"
#include "runtime/error.h"
#include "runtime/memory.h"
#include "runtime/spelling.h"
#include <stdlib.h>
#include <string.h>

typedef struct row {
    int tick, number;
    double values[TS_MAX_METRICS];
} row;

typedef struct reader {
    ts_table *table;
    ts_series_terms terms;
    int clock; /* its column */
    bool by_time;
    int columns[TS_MAX_METRICS]; /* by metric; or -1 */
    ts_buffer rows;
    int count;
} reader;

/* ---- The header ---- */

static bool find_clock(reader *self, ts_error *error)
{
    static const char *const names[] = {"tick", "step", "time"};
    for (int i = 0; i < TS_COUNT(names); i++) {
        self->clock = ts_table_find(self->table, names[i]);
        self->by_time = strcmp(names[i], "time") == 0 && self->terms.tick_seconds > 0;
        if (self->clock >= 0)
            return true;
    }
    return ts_fail(error, TS_BAD_INPUT,
                   "no column is called tick, step or time, to say when each row was measured");
}

static bool is_used(const reader *self, int column)
{
    for (int i = 0; i < self->terms.model->metric_count; i++)
        if (self->columns[i] == column)
            return true;
    return column == self->clock || column == ts_table_find(self->table, "time") ||
           !ts_table_name(self->table, column)[0];
}

static bool find_metrics(reader *self, ts_warnings *warnings, ts_error *error)
{
    const ts_model *model = self->terms.model;
    bool any = false;
    for (int i = 0; i < model->metric_count; i++) {
        int column = ts_table_find(self->table, model->metrics[i].name);
        self->columns[i] = column == self->clock ? -1 : column;
        any |= self->columns[i] >= 0;
    }
    for (int column = 0; column < ts_table_width(self->table); column++) {
        if (is_used(self, column))
            continue;
        ts_spelling spelling = {.word = ts_table_name(self->table, column)};
        for (int i = 0; i < model->metric_count; i++)
            ts_spelling_offer(&spelling, model->metrics[i].name);
        if (!any)
            return ts_fail(error, TS_BAD_INPUT, "model %s has no metric \"%.64s\"; %s", model->name,
                           spelling.word, ts_spelling_hint(&spelling));
        ts_warn(warnings, "the column \"%.64s\" is no metric, and is not fitted; %s", spelling.word,
                ts_spelling_hint(&spelling));
    }
    return any || ts_fail(error, TS_BAD_INPUT, "it needs a column with the name of a metric");
}

/* ---- The rows ---- */

static bool is_missing(const char *text)
{
    static const char *const words[] = {"", "NA", "N/A", "#N/A", "NaN", "null", "None"};
    for (int i = 0; i < TS_COUNT(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

static bool read_tick(const reader *self, int *tick, ts_error *error)
{
    double given = 0;
    if (!ts_table_number(self->table, self->clock, &given, error))
        return false;
    double ticks = self->by_time ? round(given / self->terms.tick_seconds) : given;
    if (given < 0 || ticks != floor(ticks))
        ts_fail(error, TS_BAD_INPUT, "%s is not %s", ts_number_format(given).text,
                self->by_time ? "a time from 0" : "a whole number of ticks from 0");
    else if (ticks > self->terms.ticks)
        ts_fail(error, TS_BAD_INPUT,
                "a run ends at tick %d, before tick %s; count from 0, or raise ticks",
                self->terms.ticks, ts_number_format(ticks).text);
    else {
        *tick = (int)ticks;
        return true;
    }
    return ts_table_blame(self->table, self->clock, error);
}

static bool read_row(reader *self, ts_error *error)
{
    row found = {.number = self->count};
    bool any = false;
    for (int i = 0; i < self->terms.model->metric_count; i++) {
        int column = self->columns[i];
        found.values[i] = NAN;
        if (column < 0 || is_missing(ts_table_text(self->table, column)))
            continue;
        if (!ts_table_number(self->table, column, &found.values[i], error))
            return false;
        any = true;
    }
    if (!any)
        return true;
    if (self->count == TS_MAX_SERIES_ROWS)
        return ts_fail(error, TS_BAD_INPUT, "a series may have at most %d rows",
                       TS_MAX_SERIES_ROWS);
    if (!read_tick(self, &found.tick, error))
        return false;
    row *rows = ts_buffer_reserve(&self->rows, (size_t)(self->count + 1) * sizeof *rows);
    if (!rows)
        return ts_out_of_memory(error);
    rows[self->count++] = found;
    return true;
}

static bool read_rows(reader *self, ts_error *error)
{
    while (ts_table_next(self->table, error))
        if (!read_row(self, error))
            return false;
    if (error->status == TS_OK && !self->rows.data)
        ts_fail(error, TS_BAD_INPUT, "it has no measured value");
    return error->status == TS_OK && self->rows.data;
}

static int by_tick(const void *a, const void *b)
{
    const row *left = a;
    const row *right = b;
    return left->tick != right->tick ? left->tick - right->tick : left->number - right->number;
}

static json_t *to_json(const reader *self, ts_warnings *warnings)
{
    const ts_model *model = self->terms.model;
    row *rows = self->rows.data;
    qsort(rows, (size_t)self->count, sizeof *rows, by_tick);
    json_t *ticks = json_array();
    for (int i = 0; i < self->count; i++)
        ts_json_push(&ticks, json_integer(rows[i].tick));
    json_t *measured = json_object();
    for (int metric = 0; metric < model->metric_count; metric++) {
        if (self->columns[metric] < 0)
            continue;
        json_t *values = json_array();
        bool any = false;
        for (int i = 0; i < self->count; i++) {
            ts_json_push(&values, ts_json_number(rows[i].values[metric]));
            any |= !isnan(rows[i].values[metric]);
        }
        if (any)
            ts_json_put(&measured, model->metrics[metric].name, json_incref(values));
        else
            ts_warn(warnings, "the column %s is empty, and is not fitted",
                    model->metrics[metric].name);
        json_decref(values);
    }
    return json_pack("{so so}", "ticks", ticks, "measured", measured);
}

json_t *ts_series_read(const void *bytes, size_t size, ts_series_terms terms, bool *by_time,
                       ts_warnings *warnings, ts_error *error)
{
    reader self = {ts_table_open(bytes, size, error), .terms = terms};
    json_t *series = NULL;
    if (self.table && find_clock(&self, error) && find_metrics(&self, warnings, error) &&
        read_rows(&self, error) && !(series = to_json(&self, warnings)))
        ts_out_of_memory(error);
    *by_time = self.by_time;
    ts_buffer_free(&self.rows);
    ts_table_close(self.table);
    return series;
}
