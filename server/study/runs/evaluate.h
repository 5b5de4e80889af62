/*
 * Running many jobs at once and delivering their results in order. This is all that a study knows
 * of threads. Memory is constant: a job starts only within a fixed window of the oldest one.
 */
#ifndef TS_STUDY_RUNS_EVALUATE_H
#define TS_STUDY_RUNS_EVALUATE_H

#include "study/runs/job.h"
#include "study/study.h"

/* The functions are called on the caller's thread. If one fails, so does the batch. */
typedef struct ts_batch {
    const ts_runner *runner;
    uint64_t count;
    const struct ts_agent_parts *agents; /* for the runs on this rank to write; or NULL */
    void *study;                         /* their first argument */
    bool *has_warned; /* of a model's mistake, which a study does once; NULL for never */

    /* Describes the next job, `count` times in all. */
    bool (*issue)(void *study, ts_job *job, ts_error *error);

    /* May give the job that was just issued a result, so that it is not run. Or NULL. */
    bool (*recall)(void *study, const ts_job *job, ts_result *result);

    /* Takes the results, failed runs too, in the order of issue. */
    void (*deliver)(void *study, const ts_job *job, const ts_result *result);

    /* Called between deliveries, several times a second, however long a run takes. */
    bool (*pulse)(void *study, ts_error *error);

    /* Called on the workers' threads, and only for the runs of this rank. */
    ts_onlooker onlooker;
} ts_batch;

/* Runs on the options' threads, and tells their observer of each failed run. One that lacked memory
 * is not delivered but fails the batch, since it may well succeed another time. One that the
 * options' folder lists as crashed is delivered as failed. */
bool ts_evaluate(const ts_batch *batch, const ts_study_options *options, ts_error *error);

#endif
