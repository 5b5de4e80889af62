/* A run's metrics from its start, thinned to a bounded size. For one thread at a time. */
#ifndef TS_LIVE_HISTORY_H
#define TS_LIVE_HISTORY_H

#include <tileswarm/model.h>

enum {
    TS_HISTORY_ROWS = 2048,
};

typedef struct ts_history_row {
    uint64_t tick;
    double metrics[TS_MAX_METRICS];
} ts_history_row;

/* How much of a history someone has. Within one epoch, rows are only added. All zeros is none. */
typedef struct ts_history_mark {
    uint64_t epoch;
    int count;
} ts_history_mark;

typedef struct ts_history {
    ts_history_mark end;
    uint64_t stride; /* ticks between rows */
    ts_history_row rows[TS_HISTORY_ROWS];
} ts_history;

void ts_history_restart(ts_history *history, uint64_t stride);

/* Whether this tick should get a row. The first always does, and one that is replayed never. */
bool ts_history_wants(const ts_history *history, uint64_t tick);

/* Adds a row; on reaching the bound, drops every other one and doubles the stride. */
void ts_history_add(ts_history *history, const ts_history_row *row);

/* Drops the rows after a tick. */
void ts_history_branch(ts_history *history, uint64_t tick);

/* How many rows are still valid for one who has the history up to `mark`. */
int ts_history_kept(const ts_history *history, ts_history_mark mark);

/* Brings `copy` up to date, moving only the rows that it lacks. */
void ts_history_copy(ts_history *copy, const ts_history *history);

#endif
