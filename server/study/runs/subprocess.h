/* A child process that does an experiment's jobs, one at a time. If a model crashes
 * there, only that job fails, and if it loops, the child can be killed. For one thread. */
#ifndef TS_STUDY_RUNS_SUBPROCESS_H
#define TS_STUDY_RUNS_SUBPROCESS_H

#include "platform/child.h"
#include "study/runs/job.h"

/* A program that is given this as its one argument must call ts_subprocess_main. */
#define TS_SUBPROCESS_ARGUMENT "--experiment-runs"

/* For the built-in models only. Returns the exit status. */
int ts_subprocess_main(void);

/* The same in parts, for a child that cannot wait for its orders. The first takes what the parent
 * sends before them, and returns NULL on failure; only a copy has an `inherited` runner. The second
 * carries out one order, and returns false if none comes. */
typedef struct ts_subprocess ts_subprocess;
ts_subprocess *ts_subprocess_open(const ts_catalogue *catalogue, const ts_runner *inherited);
bool ts_subprocess_obey(const ts_subprocess *self);

/* What the children of one experiment have in common. */
typedef struct ts_subprocess_terms {
    const ts_runner *runner;
    size_t max_agents, max_memory; /* of one run; 0 for none */
    ts_child_origin origin;
    const atomic_bool *cancel;
    char *text; /* the runner as JSON, made when first needed; the caller frees it */
} ts_subprocess_terms;

typedef struct ts_subprocess_order {
    ts_job job;
    uint64_t only_checks; /* as ts_runner_check does; the result then holds only its error */
} ts_subprocess_order;

/* Starts the child if there is none yet. False if that cannot be done. */
bool ts_subprocess_give(ts_child *child, ts_subprocess_terms *terms, ts_subprocess_order order,
                        ts_error *error);

/* Waits for the result. If the child dies instead, the result says how, and there is no child any
 * more. False if the wait was cancelled. */
bool ts_subprocess_take(ts_child *child, const ts_subprocess_terms *terms, ts_result *result);

#endif
