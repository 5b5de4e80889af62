#include "study/folder/journal.h"

#include "io/file.h"
#include "io/text/json.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "runtime/error.h"
#include "study/folder/crashes.h"
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_STATIC_LINKING_ONLY /* for a digest's state in a struct */
#include <xxhash.h>

#define LOCK_FILE ".lock"
#define MAGIC UINT64_C(0x3159445554535354) /* "TSSTUDY1" */
#define SECONDS_BETWEEN_SAVES 0.5
#define MOST_TIME_SAVING 0.02 /* as a share; a slow disk gets fewer saves */

/* progress.bin, little-endian. */
typedef struct record {
    uint64_t magic;
    uint64_t checksum; /* of all that follows */
    ts_study_progress progress;
    struct {
        uint64_t length, digest;
    } logs[TS_MAX_LOGS];
    double state[];
} record;

/* The digest of a log's first `length` bytes. */
typedef struct reading {
    XXH64_state_t digest;
    uint64_t length;
} reading;

struct ts_journal {
    const ts_study_options *options;
    ts_journal_layout layout;
    json_t *manifest;
    int lock;
    ts_output *logs[TS_MAX_LOGS];
    reading readings[TS_MAX_LOGS];
    record *record;
    uint64_t saved_runs;
    double next_save; /* on the monotonic clock */
};

static uint64_t checksum(const record *saved, size_t size)
{
    size_t skipped = offsetof(record, progress);
    return XXH64((const char *)saved + skipped, size - skipped, 0);
}

/* Reads on up to `length`, or as far as the file goes, and returns whether more follows. */
static bool read_log(const char *path, reading *so_far, uint64_t length)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    char chunk[1 << 15];
    ssize_t got = 1;
    while (so_far->length < length && got > 0) {
        uint64_t left = length - so_far->length;
        got = pread(file, chunk, left < sizeof chunk ? left : sizeof chunk, (off_t)so_far->length);
        if (got > 0) {
            XXH64_update(&so_far->digest, chunk, (size_t)got);
            so_far->length += (uint64_t)got;
        }
    }
    bool more = pread(file, chunk, 1, (off_t)length) > 0;
    close(file);
    return more;
}

static bool refuse_changed(const char *folder, const char *name, ts_error *error)
{
    return ts_fail(error, TS_BAD_INPUT,
                   "%s is missing or is not as the study left it; put it back, or delete %s to "
                   "run the study again from its start",
                   ts_path_in(folder, name).text, ts_path_in(folder, TS_PROGRESS_FILE).text);
}

static bool check_logs(const char *folder, const ts_journal_layout *layout, const record *saved,
                       reading *readings, ts_error *error)
{
    bool finished = saved->progress.done == saved->progress.total && saved->logs[0].length > 0;
    for (int i = 0; layout->logs[i]; i++) {
        ts_file_path path = ts_path_in(folder, layout->logs[i]);
        bool more = read_log(path.text, &readings[i], saved->logs[i].length);
        if (XXH64_digest(&readings[i].digest) != saved->logs[i].digest || (more && finished))
            return refuse_changed(folder, layout->logs[i], error);
    }
    return true;
}

/* The folder's record, checked against its logs; or a blank one. */
static record *load_record(const char *folder, const ts_journal_layout *layout, reading *readings,
                           ts_error *error)
{
    size_t size = sizeof(record) + layout->state_size;
    for (int i = 0; i < TS_MAX_LOGS; i++) {
        readings[i].length = 0;
        XXH64_reset(&readings[i].digest, 0);
    }
    if (layout->afresh || !ts_folder_has(folder, TS_PROGRESS_FILE)) {
        record *blank = calloc(1, size);
        if (blank)
            *blank = (record){.magic = MAGIC, .progress.total = layout->total};
        else
            ts_out_of_memory(error);
        return blank;
    }
    ts_bytes bytes;
    if (!ts_file_read(ts_path_in(folder, TS_PROGRESS_FILE).text, 2 * size, &bytes, error))
        return NULL;
    record *saved = (record *)(void *)bytes.data;
    if (bytes.size != size || saved->magic != MAGIC || saved->checksum != checksum(saved, size) ||
        saved->progress.total != layout->total)
        refuse_changed(folder, TS_PROGRESS_FILE, error);
    else if (check_logs(folder, layout, saved, readings, error))
        return saved;
    free(saved);
    return NULL;
}

bool ts_journal_inspect(const char *folder, const ts_journal_layout *layout,
                        ts_study_progress *progress, ts_error *error)
{
    reading readings[TS_MAX_LOGS];
    record *saved = load_record(folder, layout, readings, error);
    if (!saved)
        return false;
    *progress = saved->progress;
    free(saved);
    return true;
}

/* ---- Opening ---- */

static bool lock_folder(ts_journal *journal, ts_error *error)
{
    const char *folder = journal->options->folder;
    journal->lock = open(ts_path_in(folder, LOCK_FILE).text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (journal->lock < 0)
        return ts_fail(error, errno == ENOSPC ? TS_FAILED : TS_BAD_INPUT, "cannot write in %s: %s",
                       folder, strerror(errno));
    if (!ts_descriptor_lock(journal->lock))
        return ts_fail(error, TS_BAD_INPUT,
                       "another tileswarm is at work in %s; wait for it, or give another --out",
                       folder);
    return true;
}

/* A study writes its manifest first, so without one these files are somebody else's. */
static bool check_vacant(const char *folder, const char *const *names, ts_error *error)
{
    for (; *names; names++)
        if (ts_folder_has(folder, *names) && !ts_folder_has(folder, TS_MANIFEST_FILE))
            return ts_fail(error, TS_BAD_INPUT,
                           "%s belongs to no study and would be overwritten; give another --out",
                           ts_path_in(folder, *names).text);
    return true;
}

static bool refuse_other(const char *folder, const json_t *there, ts_error *error)
{
    ts_error difference = *error;
    bool has_scenario = ts_manifest_is_older(there) && ts_folder_has(folder, "scenario.json");
    return difference.status == TS_BAD_INPUT &&
           ts_fail(error, TS_BAD_INPUT,
                   "%s holds a different study (%s); give another --out, or --afresh to delete "
                   "that study%s",
                   folder, difference.message,
                   has_scenario ? ", or carry it on with its own scenario.json" : "");
}

static bool claim_folder(ts_journal *journal, json_t *manifest, ts_error *error)
{
    const char *folder = journal->options->folder;
    ts_journal_layout *layout = &journal->layout;
    if (ts_folder_has(folder, TS_MANIFEST_FILE)) {
        json_t *there = journal->manifest = ts_manifest_load(folder, error);
        if (!there)
            return false;
        if (journal->options->afresh) {
            if (!layout->discard(folder, there, error))
                return false;
        } else if (ts_manifest_match(there, manifest, NULL, layout->model, error)) {
            return true;
        } else if (!layout->make_room || !layout->make_room(layout->study, there, error)) {
            return refuse_other(folder, there, error);
        }
        json_decref(there);
    }
    journal->manifest = json_incref(manifest);
    layout->afresh = true;
    return true;
}

/* The old record goes first: it must never be taken for one of this study, or of these logs. */
static bool begin_afresh(const ts_journal *journal, ts_error *error)
{
    const char *folder = journal->options->folder;
    return ts_folder_remove(folder, TS_PROGRESS_FILE, error) &&
           ts_json_save(ts_path_in(folder, TS_MANIFEST_FILE).text, journal->manifest, error);
}

/* A kill between naming a draft and renaming it leaves the draft behind. */
static void remove_drafts(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (fnmatch(".tileswarm-*.tmp", entry->d_name, 0) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

/* A kill just as a sweep begins to grow leaves files that are linked to its only other copy. */
static bool unlink_shared(const char *folder, const char *const *names, ts_error *error)
{
    for (struct stat file; *names; names++)
        if (lstat(ts_path_in(folder, *names).text, &file) == 0 && S_ISREG(file.st_mode) &&
            file.st_nlink > 1 && !ts_folder_remove(folder, *names, error))
            return false;
    return true;
}

static bool open_folder(ts_journal *journal, json_t *manifest, ts_error *error)
{
    const char *folder = journal->options->folder;
    const ts_journal_layout *layout = &journal->layout;
    if (!ts_folder_create(folder, error) || !check_vacant(folder, layout->logs, error) ||
        !check_vacant(folder, layout->others, error) || !lock_folder(journal, error) ||
        !claim_folder(journal, manifest, error) ||
        (layout->afresh && !begin_afresh(journal, error)))
        return false;
    remove_drafts(folder);
    bool is_new = !ts_folder_has(folder, TS_PROGRESS_FILE);
    if (is_new && !(ts_folder_remove(folder, TS_CRASHES_FILE, error) &&
                    unlink_shared(folder, layout->logs, error) &&
                    unlink_shared(folder, layout->others, error)))
        return false;
    journal->record = load_record(folder, layout, journal->readings, error);
    if (!journal->record)
        return false;
    for (int i = 0; layout->logs[i]; i++) {
        journal->logs[i] = ts_output_extend(ts_path_in(folder, layout->logs[i]).text,
                                            journal->record->logs[i].length, error);
        if (!journal->logs[i])
            return false;
    }
    /* From now on the folder's crashes are this study's, however soon the first one comes. */
    bool saved = !is_new || ts_journal_save(journal, error);
    journal->next_save = 0;
    return saved;
}

static void tell_observer(const ts_journal *journal)
{
    const ts_study_options *options = journal->options;
    if (options->on_progress)
        options->on_progress(options->observer, journal->record->progress);
}

ts_journal *ts_journal_open(const ts_study_options *options, json_t *manifest,
                            const ts_journal_layout *layout, ts_error *error)
{
    ts_journal *journal = malloc(sizeof *journal);
    if (!journal) {
        ts_out_of_memory(error);
        return NULL;
    }
    *journal = (ts_journal){.options = options, .layout = *layout, .lock = -1};
    if (!open_folder(journal, manifest, error)) {
        ts_journal_close(journal);
        return NULL;
    }
    journal->saved_runs = journal->record->progress.done;
    tell_observer(journal);
    return journal;
}

void ts_journal_close(ts_journal *journal)
{
    if (!journal)
        return;
    for (int i = 0; i < TS_MAX_LOGS; i++)
        ts_output_discard(journal->logs[i]);
    if (journal->lock >= 0)
        close(journal->lock);
    json_decref(journal->manifest);
    free(journal->record);
    free(journal);
}

/* ---- Working ---- */

json_t *ts_journal_manifest(const ts_journal *journal)
{
    return journal->manifest;
}

void *ts_journal_state(ts_journal *journal)
{
    return journal->record->state;
}

FILE *ts_journal_log(ts_journal *journal, int index)
{
    return ts_output_stream(journal->logs[index]);
}

bool ts_journal_is_new(const ts_journal *journal)
{
    return journal->record->logs[0].length == 0;
}

ts_study_progress ts_journal_progress(const ts_journal *journal)
{
    return journal->record->progress;
}

void ts_journal_count(ts_journal *journal, uint64_t runs, uint64_t failed)
{
    journal->record->progress.done += runs;
    journal->record->progress.failed += failed;
}

bool ts_journal_save(ts_journal *journal, ts_error *error)
{
    const char *folder = journal->options->folder;
    record *saved = journal->record;
    double start = ts_clock_seconds();
    for (int i = 0; journal->layout.logs[i]; i++) {
        if (!ts_output_sync(journal->logs[i], error))
            return false;
        ts_file_path path = ts_path_in(folder, journal->layout.logs[i]);
        saved->logs[i].length = ts_output_size(journal->logs[i]);
        read_log(path.text, &journal->readings[i], saved->logs[i].length);
        if (journal->readings[i].length != saved->logs[i].length)
            return ts_fail(error, TS_FAILED, "%s was removed or cut short", path.text);
        saved->logs[i].digest = XXH64_digest(&journal->readings[i].digest);
    }
    size_t size = sizeof *saved + journal->layout.state_size;
    saved->checksum = checksum(saved, size);
    if (!ts_file_write(ts_path_in(folder, TS_PROGRESS_FILE).text, saved, size, error))
        return false;
    journal->saved_runs = saved->progress.done;
    journal->next_save =
        start + fmax(SECONDS_BETWEEN_SAVES, (ts_clock_seconds() - start) / MOST_TIME_SAVING);
    return true;
}

bool ts_journal_pulse(ts_journal *journal, ts_error *error)
{
    ts_study_progress progress = journal->record->progress;
    bool stopping = ts_study_is_stopped(journal->options) && progress.done < progress.total;
    for (int i = 0; journal->layout.logs[i]; i++)
        if (!ts_output_flush(journal->logs[i], error))
            return false;
    bool due = progress.done > journal->saved_runs &&
               (stopping || ts_clock_seconds() >= journal->next_save);
    if (due && !ts_journal_save(journal, error))
        return false;
    tell_observer(journal);
    return !stopping ||
           ts_fail(error, TS_FAILED,
                   "stopped after %" PRIu64 " of %" PRIu64 " runs; the same command resumes%s",
                   progress.done, progress.total,
                   journal->options->afresh ? ", without --afresh" : "");
}
