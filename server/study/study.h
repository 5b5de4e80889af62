/* What sweeps and optimisations have in common, for their callers. */
#ifndef TS_STUDY_STUDY_H
#define TS_STUDY_STUDY_H

#include <stdatomic.h>
#include <tileswarm/base.h>

/* Runs, counting those of earlier attempts. Failed ones are done too. */
typedef struct ts_study_progress {
    uint64_t done, total, failed;
} ts_study_progress;

/* Where and how a study runs. None of it changes a result. */
typedef struct ts_study_options {
    const char *folder;
    bool afresh;                /* the study that the folder holds is thrown away */
    int threads;                /* a count, TS_ALL_CPUS or TS_PER_TILE */
    struct ts_cluster *cluster; /* whose other ranks take runs too; or NULL */
    const atomic_bool *stop;    /* once it is set, the study saves its work and fails; or NULL */

    /* Called on the caller's thread, if not NULL. The first progress is where the study resumes. */
    void *observer;
    void (*on_progress)(void *observer, ts_study_progress progress);
    void (*on_failed_run)(void *observer, const ts_error *error);
    void (*on_note)(void *observer, const char *text); /* what the user should know */

    size_t max_agents, max_memory; /* of one run; 0 for the engine's limit, and for none */
} ts_study_options;

void ts_study_note(const ts_study_options *options, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

bool ts_study_is_stopped(const ts_study_options *options);

#endif
