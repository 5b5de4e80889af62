/*
 * The page's Experiment: a small sweep that runs in the background and keeps its results in memory.
 * It has the rows and seeds of ts_sweep, but does every cell's first run, then every cell's second,
 * and so on, so that curves fill in evenly. The runs are done in child processes. All of these
 * functions are for one thread.
 */
#ifndef TS_STUDY_SWEEP_LAB_H
#define TS_STUDY_SWEEP_LAB_H

#include "platform/child.h"
#include "study/sweep/design.h"

enum {
    TS_LAB_AXES = 2,
    TS_LAB_CELLS = 400,
    TS_LAB_RUNS = 5000,
    TS_LAB_CHILDREN = 8,
    TS_LAB_MINUTES = 20, /* after which it stops, with the runs that are done */
};

typedef struct ts_lab_limits {
    int children;                  /* from 1 to TS_LAB_CHILDREN */
    size_t max_agents, max_memory; /* of one run, and of all that are under way; 0 for none */
    ts_child_origin origin;
} ts_lab_limits;

typedef enum ts_lab_state {
    TS_LAB_RUNNING,
    TS_LAB_FINISHED,
    TS_LAB_CANCELLED,
    TS_LAB_FAILED,
} ts_lab_state;

const char *ts_lab_state_name(ts_lab_state state);

typedef struct ts_lab_status {
    ts_lab_state state;
    uint64_t done;
    const char *failure; /* or NULL */
} ts_lab_status;

typedef struct ts_lab ts_lab;

/* Refuses a request past the limits above. Whether the values fit together shows only later, as a
 * failure. The request names no files, and the lab chooses its samples, whatever it says. */
ts_lab *ts_lab_start(const ts_sweep_request *request, ts_lab_limits limits, ts_error *error);

/* Both kill the runs under way. Only the second waits for that, and takes NULL. */
void ts_lab_cancel(ts_lab *lab);
void ts_lab_destroy(ts_lab *lab);

const ts_sweep_plan *ts_lab_plan(const ts_lab *lab);
const ts_runner *ts_lab_runner(const ts_lab *lab);
ts_lab_status ts_lab_look(const ts_lab *lab);

/* By the order in which they are done: `turn` must be below a `done` that was seen. */
const ts_job *ts_lab_job(const ts_lab *lab, uint64_t turn);
const ts_result *ts_lab_result(const ts_lab *lab, uint64_t turn);

/* A metric's count, mean, deviation and 95% interval over a cell's runs before the turn `end`.
 * NULL when memory runs out. */
json_t *ts_lab_estimate(const ts_lab *lab, uint64_t cell, int metric, uint64_t end);

/* The same at each sampled tick, over the cell's runs that are done: `ticks` and `estimates`. */
json_t *ts_lab_series(const ts_lab *lab, uint64_t cell, int metric);

/* The rows of runs.csv that are done. */
void ts_lab_write_rows(const ts_lab *lab, FILE *stream);

#endif
