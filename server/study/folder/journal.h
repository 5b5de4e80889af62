/*
 * A study's folder, which survives a kill at any moment. For the thread that drives the study.
 *
 * The study appends to its logs and keeps all else in one block of plain data. Now and then
 * progress.bin is replaced with that block and with each log's length and digest. Opening the
 * folder again restores the block and cuts the logs back, so the study goes on as if unbroken.
 */
#ifndef TS_STUDY_FOLDER_JOURNAL_H
#define TS_STUDY_FOLDER_JOURNAL_H

#include "study/folder/manifest.h"
#include "study/study.h"
#include <stdio.h>

#define TS_RUNS_FILE "runs.csv"
#define TS_PROGRESS_FILE "progress.bin"

enum {
    TS_MAX_LOGS = 3,
};

typedef struct ts_journal_layout {
    const char *logs[TS_MAX_LOGS + 1]; /* file names, ending in NULL */
    const char *others[5];             /* what else the study will write, ending in NULL */
    size_t state_size;                 /* in bytes */
    uint64_t total;                    /* runs */
    bool afresh;                       /* forget any progress that the folder holds */
    const ts_model *model;             /* or NULL if it is not at hand */

    /* Called under the lock if the folder holds another study, with the difference in `error`. If
     * it succeeds, it has taken that study's progress and logs away. Or NULL. */
    bool (*make_room)(void *study, json_t *there, ts_error *error);
    void *study;

    /* Called under the lock if the options say `afresh`. Removes all but the manifest. */
    bool (*discard)(const char *folder, const json_t *there, ts_error *error);
} ts_journal_layout;

typedef struct ts_journal ts_journal;

/* Creates and locks the folder. Refuses one that is in use, holds another study, or has files in
 * the way. `options` must outlive the journal. */
ts_journal *ts_journal_open(const ts_study_options *options, json_t *manifest,
                            const ts_journal_layout *layout, ts_error *error);

/* Unlocks the folder and saves nothing. NULL is allowed. */
void ts_journal_close(ts_journal *journal);

/* The folder's own, with the command that began the study. */
json_t *ts_journal_manifest(const ts_journal *journal);

/* All zeros in a new study, and aligned for doubles. */
void *ts_journal_state(ts_journal *journal);

FILE *ts_journal_log(ts_journal *journal, int index);

/* Whether the logs are empty, and so want their headers. */
bool ts_journal_is_new(const ts_journal *journal);

ts_study_progress ts_journal_progress(const ts_journal *journal);
void ts_journal_count(ts_journal *journal, uint64_t runs, uint64_t failed);

/* Call these two only while the logs, the state and the count agree. The pulse saves when it is
 * time, tells the observer, and fails if the study is to stop. */
bool ts_journal_pulse(ts_journal *journal, ts_error *error);
bool ts_journal_save(ts_journal *journal, ts_error *error);

/* How far another process has come in a folder. Checks that its logs hold what it wrote. */
bool ts_journal_inspect(const char *folder, const ts_journal_layout *layout,
                        ts_study_progress *progress, ts_error *error);

#endif
