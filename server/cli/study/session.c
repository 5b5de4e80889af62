#include "cli/study/session.h"

#include "cli/console.h"
#include "cli/study/legacy.h"
#include "io/file.h"
#include "io/text/json.h"
#include "io/text/shell.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "study/folder/journal.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FAILURES_TOLD = 5,
    WIDEST_BAR = 30,
};

/* ---- Progress ---- */

static ts_digits duration(double seconds)
{
    ts_digits shown;
    if (seconds < 100)
        snprintf(shown.text, sizeof shown.text, "%.0f s", ceil(seconds));
    else if (seconds < 100 * 60)
        snprintf(shown.text, sizeof shown.text, "%.0f min", seconds / 60);
    else if (seconds < 100 * 3600)
        snprintf(shown.text, sizeof shown.text, "%.1f h", seconds / 3600);
    else
        snprintf(shown.text, sizeof shown.text, "%.0f days", seconds / 86400);
    return shown;
}

static void describe(const ts_session *session, ts_study_progress progress, double elapsed,
                     char *text, size_t size)
{
    char failed[40] = "";
    char time[60] = "";
    double fresh = (double)(progress.done - session->resumed);
    if (progress.failed > 0)
        snprintf(failed, sizeof failed, ", %" PRIu64 " failed", progress.failed);
    if (fresh > 0 && progress.done == progress.total)
        snprintf(time, sizeof time, ", took %s", duration(elapsed).text);
    else if (fresh > 0)
        snprintf(time, sizeof time, ", %s left",
                 duration(elapsed / fresh * (double)(progress.total - progress.done)).text);
    snprintf(text, size, "%" PRIu64 "/%" PRIu64 " runs (%" PRIu64 "%%)%s%s", progress.done,
             progress.total, progress.total ? 100 * progress.done / progress.total : 100, failed,
             time);
}

/* A line that wrapped could not be redrawn, so it is cut to the terminal's width. */
static void draw_bar(ts_session *session, ts_study_progress progress, const char *text)
{
    int columns = ts_terminal_columns(STDERR_FILENO);
    int room = (columns > 0 ? columns : 80) - 1;
    char bar[WIDEST_BAR + 4] = "";
    if (room >= WIDEST_BAR + 3 + (int)strlen(text)) {
        size_t filled = progress.total ? WIDEST_BAR * progress.done / progress.total : WIDEST_BAR;
        snprintf(bar, sizeof bar, "[%*s] ", WIDEST_BAR, "");
        memset(bar + 1, '#', filled);
    }
    fprintf(stderr, "\r%s%.*s\033[K", bar, room, text);
    session->bar_drawn = true;
}

void ts_session_leave_bar(ts_session *session)
{
    if (session->bar_drawn)
        fputc('\n', stderr);
    session->bar_drawn = false;
}

static void note_start(ts_session *session, ts_study_progress progress)
{
    session->started = true;
    session->start_time = session->shown_time = ts_clock_seconds();
    session->resumed = session->shown = progress.done;
    if (progress.done > 0 && progress.done == progress.total)
        ts_note("%s already holds all %" PRIu64 " runs", session->options.folder, progress.total);
    else if (progress.done > 0)
        ts_note("resuming after %" PRIu64 " of %" PRIu64 " runs", progress.done, progress.total);
    else if (!session->on_terminal)
        ts_note("starting on %" PRIu64 " runs", progress.total);
}

static void on_progress(void *observer, ts_study_progress progress)
{
    ts_session *session = observer;
    if (!session->started)
        note_start(session, progress);
    if (session->shown == progress.total)
        return;
    double now = ts_clock_seconds();
    double elapsed = now - session->start_time;
    /* A log gets a line every 2 s at first, and ever fewer. */
    double pause = session->on_terminal ? 0.1 : fmin(2 + elapsed / 10, 600);
    if (now - session->shown_time < pause && progress.done < progress.total)
        return;
    char text[160];
    describe(session, progress, elapsed, text, sizeof text);
    if (session->on_terminal)
        draw_bar(session, progress, text);
    else
        ts_note("%s", text);
    session->shown_time = now;
    session->shown = progress.done;
}

static void on_failed_run(void *observer, const ts_error *error)
{
    ts_session *session = observer;
    if (session->failures_told == FAILURES_TOLD)
        return;
    session->failures_told++;
    ts_session_leave_bar(session);
    ts_note("a run failed: %s", error->message);
}

static void on_note(void *observer, const char *text)
{
    ts_session_leave_bar(observer);
    ts_note("%s", text);
}

/* ---- The command line ---- */

static bool changes_results(const char *option)
{
    return strcmp(option, "--out") != 0 && strcmp(option, "--threads") != 0 &&
           strcmp(option, "--shard") != 0 && strcmp(option, "--afresh") != 0;
}

static char *spell_command(const ts_args *args)
{
    const ts_subcommand *command = args->command;
    ts_bytes text;
    FILE *stream = ts_bytes_open(&text);
    if (!stream)
        return NULL;
    fprintf(stream, "tileswarm %s", command->name);
    for (int i = 0; ts_args_operand(args, i); i++)
        ts_shell_write(stream, ts_args_operand(args, i));
    for (int i = 0; ts_subcommand_option(command, i); i++) {
        const char *option = ts_subcommand_option(command, i)->name;
        for (int j = 0; changes_results(option) && ts_args_text_at(args, option, j); j++) {
            ts_shell_write(stream, option);
            if (ts_subcommand_option(command, i)->value)
                ts_shell_write(stream, ts_args_text_at(args, option, j));
        }
    }
    return ts_bytes_close(stream, &text) ? text.data : NULL;
}

bool ts_session_list(const ts_args *args, const char *option, int most, const char **values,
                     int *count, ts_error *error)
{
    for (*count = 0; ts_args_text_at(args, option, *count); ++*count) {
        if (*count == most)
            return ts_fail(error, TS_BAD_INPUT, "%s may be given at most %d times", option, most);
        values[*count] = ts_args_text_at(args, option, *count);
    }
    return true;
}

/* ---- The session ---- */

static bool begin(ts_session *session, const ts_args *args, ts_error *error)
{
    const char *terminal = getenv("TERM");
    *session = (ts_session){.options = {.folder = ts_args_text(args, "--out"),
                                        .afresh = ts_args_has(args, "--afresh"),
                                        .cluster = args->cluster,
                                        .observer = session,
                                        .on_progress = on_progress,
                                        .on_failed_run = on_failed_run,
                                        .on_note = on_note},
                            .command = spell_command(args),
                            .on_terminal = isatty(STDERR_FILENO) &&
                                           !(terminal && strcmp(terminal, "dumb") == 0)};
    if (!session->command)
        return ts_out_of_memory(error);
    if (args->command->takes & TS_TAKES_SETTINGS) {
        session->scenario = ts_args_scenario(args, NULL, error);
        if (!session->scenario || !ts_args_threads(args, &session->options.threads, error))
            return false;
    }
    session->stop = ts_stop_watch(error);
    session->options.stop = session->stop ? ts_stop_flag(session->stop) : NULL;
    return session->stop != NULL;
}

bool ts_session_run(const ts_args *args, bool (*work)(const ts_args *, ts_session *, ts_error *),
                    ts_error *error)
{
    ts_session session;
    bool worked = begin(&session, args, error) && work(args, &session, error);
    ts_session_leave_bar(&session);
    ts_stop_destroy(session.stop);
    ts_scenario_destroy(session.scenario);
    free(session.command);
    return worked;
}

bool ts_session_follow_folder(ts_session *session, const ts_args *args, ts_error *error)
{
    return session->options.afresh ||
           ts_legacy_keep_scenario(args, session->command, session->options.folder,
                                   &session->scenario, error);
}

json_t *ts_session_counts(ts_study_progress progress)
{
    return json_pack("{sI sI}", "runs", (json_int_t)progress.total, "failed",
                     (json_int_t)progress.failed);
}

bool ts_session_conclude(ts_session *session, json_t *result, ts_study_progress progress,
                         ts_error *error)
{
    const char *folder = session->options.folder;
    ts_session_leave_bar(session);
    ts_json_put(&result, "folder", ts_json_text(folder));
    if (!ts_print_result(result, error))
        return false;
    return progress.failed == 0 ||
           ts_fail(error, TS_FAILED,
                   "%" PRIu64 " of %" PRIu64 " runs failed; see the column \"error\" of %s",
                   progress.failed, progress.total, ts_path_in(folder, TS_RUNS_FILE).text);
}
