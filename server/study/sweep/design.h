/* From the request for a sweep to its runs, wherever their results then go. For one thread. */
#ifndef TS_STUDY_SWEEP_DESIGN_H
#define TS_STUDY_SWEEP_DESIGN_H

#include "io/file.h"
#include "study/runs/job.h"
#include "study/sweep/plan.h"

enum {
    TS_AUTOMATIC_SAMPLES = -1, /* fewer for a larger grid, and none for a huge one */
};

typedef struct ts_sweep_request {
    const ts_scenario *scenario;
    const char *command;     /* for the report */
    const char *const *vary; /* each "KEY=VALUES" */
    int vary_count;          /* at most TS_MAX_AXES */
    int runs;                /* of each cell; with `seeds`, their number or 0 */
    int samples;             /* intervals in a time series */
    int shard, shard_count;  /* from 1; both 0 for the whole sweep */

    const char *cases_name; /* the path of `cases`, for errors and the files it names; or NULL */
    ts_bytes cases;         /* CSV, as in study/sweep/cases.h */
    const char *seeds;      /* "a,b,from:to:step"; or NULL */
    bool paired;            /* every cell gets the same seeds */
    bool no_files;          /* no value may name a file, as in a client's request */

    const json_t *agents; /* the names of the columns of agent_history.csv; or NULL for none */
    int agents_every;
} ts_sweep_request;

/* The manifest that study/sweep/plan.h describes. Checks each value alone. */
json_t *ts_design_describe(const ts_sweep_request *request, const ts_study_options *options,
                           ts_error *error);

typedef struct ts_design {
    ts_sweep_plan plan;
    ts_runner *runner;
    uint64_t family, family_cell; /* the seeds of the cell that was asked for last */
} ts_design;

/* `manifest` must outlive the design. Close it even on failure. */
bool ts_design_open(ts_design *design, const ts_scenario *scenario, json_t *manifest,
                    ts_error *error);
void ts_design_close(ts_design *design);

/* Whether the values fit together in every cell; or in a large grid, in a sample of them. */
bool ts_design_check(const ts_design *design, const ts_study_options *options, ts_error *error);

bool ts_design_job(ts_design *design, uint64_t run, ts_job *job, ts_error *error);

#endif
