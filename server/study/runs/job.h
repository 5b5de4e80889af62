/*
 * A job is one run of a study. A runner holds the study's scenario and the parameters that vary,
 * and turns a job into a result.
 *
 * A runner is immutable, for any thread. Jobs and results hold no pointers, so another process
 * that has built the same runner can take the bytes of one and give back those of the other.
 */
#ifndef TS_STUDY_RUNS_JOB_H
#define TS_STUDY_RUNS_JOB_H

#include "io/catalogue.h"
#include "study/axis.h"

enum {
    TS_MAX_STUDIED = 800 /* a study's metrics: the model's, and the figures of the map's places */
};

typedef struct ts_job {
    uint64_t number; /* the study's own */
    double seed;
    double settings[TS_MAX_AXES]; /* for each factor, an index into its `values` or else a number */
} ts_job;

/* Takes ts_result_size bytes. */
typedef struct ts_result {
    uint64_t ticks;      /* that were run */
    int tick_limit;      /* the scenario's `ticks` */
    double tick_seconds; /* 0 if the model counts only ticks */
    char outcome[128];   /* empty if the run reached its limit */
    char warning[256];   /* the model's first mistake that did not stop the run; or empty */
    bool lacks_series;   /* it was recalled from files that did not keep its samples */
    ts_error error;      /* TS_OK unless the run failed, in which case no metric has a value */
    double metrics[];    /* the final ones, then those at each sample */
} ts_result;

typedef struct ts_runner ts_runner;

/* Keeps a copy of the scenario and a reference to `factors`, an array of entries with a `key` and
 * perhaps the `values` and `maps` of an axis. Results hold the `metrics` of a manifest, which must
 * be the model's own or have a `place` and a `figure`. `intervals` divide the time series; 0 for
 * none. */
ts_runner *ts_runner_create(const ts_scenario *scenario, json_t *factors, json_t *metrics,
                            int intervals, ts_error *error);
void ts_runner_destroy(ts_runner *runner); /* NULL is allowed */

/* Has each run sample just these ticks, which must be in order, and end at the last. Call it before
 * the runner is used. */
void ts_runner_sample_at(ts_runner *runner, json_t *ticks);

/* For another process. The first returns NULL when memory runs out; the second reports it. */
json_t *ts_runner_to_json(const ts_runner *runner);
ts_runner *ts_runner_from_json(json_t *json, const ts_catalogue *catalogue, ts_error *error);

/* The job's scenario, but still with the study's base seed. */
ts_scenario *ts_runner_scenario(const ts_runner *runner, const ts_job *job, ts_error *error);

/* The same with the job's own seed. */
ts_scenario *ts_runner_seeded(const ts_runner *runner, const ts_job *job, ts_error *error);

/* The family of study/runs/seed.h, for a scenario of the runner's model. */
uint64_t ts_runner_family(const ts_runner *runner, const ts_scenario *scenario);

/* Whether the job's parameters fit together, and within the options' limits. If not, the error
 * names its settings. */
bool ts_runner_check(const ts_runner *runner, const ts_job *job, const ts_study_options *options,
                     ts_error *error);

/* Puts the job's settings, as "humans=5 map=maze", before the error's message. Returns false. */
bool ts_runner_blame(const ts_runner *runner, const ts_job *job, ts_error *error);

size_t ts_result_size(const ts_runner *runner);

/* Sees a run's world before each tick, and once more when the run is over, on the run's own thread.
 * It must change nothing. If it fails, so does the run. */
typedef bool ts_look(void *onlooker, const ts_job *job, ts_world *world, bool is_last,
                     ts_error *error);

typedef struct ts_onlooker {
    ts_look *look; /* or NULL */
    void *self;
} ts_onlooker;

/* How a job is run. None of it changes a result. */
typedef struct ts_run_terms {
    int threads;
    size_t max_agents, max_memory;
    const atomic_bool *abandon;
    const struct ts_agent_parts *agents; /* or NULL; a part's failure is the result's warning */
    const char *crash_file;              /* see study/folder/crashes.h; or NULL */
    ts_onlooker onlooker;
} ts_run_terms;

/* Runs the job to its outcome or its last tick. If `abandon` is set meanwhile, it returns false at
 * once and leaves no result. */
bool ts_runner_run(const ts_runner *runner, const ts_job *job, ts_run_terms terms,
                   ts_result *result);

/* Makes `result` that of a run that failed, with no values. */
void ts_runner_fail(const ts_runner *runner, uint64_t ticks, const char *message,
                    ts_result *result);

/* A failed run's error, with the job's settings and seed before it. */
ts_error ts_result_failure(const ts_runner *runner, const ts_job *job, const ts_result *result);

/* False, with its failure, for a run that lacked memory: it may well succeed another time. */
bool ts_result_may_stand(const ts_runner *runner, const ts_job *job, const ts_result *result,
                         ts_error *error);

/* What tells a job from the others of its study. */
uint64_t ts_job_key(const ts_job *job);

/* Samples fall on tick 0, then evenly, and on the limit; there are at most intervals + 1. */
int ts_sample_count(int tick_limit, int intervals);
int ts_sample_tick(int tick_limit, int intervals, int sample);

/* The room in a result's `metrics`. */
size_t ts_value_count(int metric_count, int intervals);

#endif
