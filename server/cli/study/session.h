/* What `sweep`, `merge`, `optimize` and `report` share: the folder, threads, signals and progress.
 */
#ifndef TS_CLI_STUDY_SESSION_H
#define TS_CLI_STUDY_SESSION_H

#include "cli/args.h"
#include "cli/process/stop.h"
#include "study/study.h"

#define TS_AFRESH_OPTION                                                                           \
    {                                                                                              \
        "--afresh",                                                                                \
            .help = "Deletes the study that the folder holds, such as one of an older model."      \
    }

/* For the main thread. */
typedef struct ts_session {
    ts_study_options options;
    ts_scenario *scenario;
    ts_stop *stop;
    char *command; /* as it could be typed, less what changes no result */

    bool on_terminal, started, bar_drawn;
    double start_time, shown_time;
    uint64_t resumed, shown; /* runs that were done at the start, and when last shown */
    int failures_told;
} ts_session;

/* Reads --out, and the scenario and --threads if the command takes them, and calls `work`. */
bool ts_session_run(const ts_args *args, bool (*work)(const ts_args *, ts_session *, ts_error *),
                    ts_error *error);

/* If an older release began the study in the session's folder, from a preset that has since
 * changed, makes the session's scenario the one that it began with. */
bool ts_session_follow_folder(ts_session *session, const ts_args *args, ts_error *error);

/* Gathers the values of an option that repeats, and refuses more than `most`. */
bool ts_session_list(const ts_args *args, const char *option, int most, const char **values,
                     int *count, ts_error *error);

/* Prints `result`, with the folder added, and releases it. Then fails if any run did. */
bool ts_session_conclude(ts_session *session, json_t *result, ts_study_progress progress,
                         ts_error *error);

/* Ends the line of the progress bar, so that something else can be printed. */
void ts_session_leave_bar(ts_session *session);

/* {runs, failed} */
json_t *ts_session_counts(ts_study_progress progress);

#endif
