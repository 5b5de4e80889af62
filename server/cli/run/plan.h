/* What `run` is to do, worked out and checked before any file is touched. */
#ifndef TS_CLI_RUN_PLAN_H
#define TS_CLI_RUN_PLAN_H

#include "cli/run/log.h"
#include "io/saved/checkpoint.h"

enum {
    TS_RUN_LOGS = 4,
};

typedef struct ts_run_plan {
    ts_scenario *scenario;  /* for a new run */
    ts_checkpoint *resumed; /* or else this */
    ts_scenario *saved;     /* its scenario, before the command line changed it */
    const char *warning;    /* about it; or NULL */
    ts_world_options options;
    size_t max_memory;
    ts_run_log logs[TS_RUN_LOGS];
    const char *checkpoint;  /* where to save; or NULL */
    double checkpoint_every; /* seconds */
    double seconds;          /* spent stepping, by earlier runs too */
} ts_run_plan;

/* Free the plan even after a failure. */
bool ts_run_plan_make(ts_run_plan *plan, const ts_args *args, ts_error *error);
void ts_run_plan_free(ts_run_plan *plan);

/* Builds the world to start from. Call it once. */
ts_world *ts_run_plan_start(ts_run_plan *plan, const ts_args *args, ts_oversight oversight,
                            ts_error *error);

/* Saves the checkpoint, if one is wanted, with what ts_run_plan_make needs to carry on. */
bool ts_run_plan_save(ts_run_plan *plan, const ts_world *world, ts_error *error);

#endif
