/* Joining shards. It reads nothing but their folders, so it needs neither model nor map. */
#include "study/sweep/sweep.h"

#include "runtime/error.h"
#include "study/discard.h"
#include "study/folder/report.h"
#include "study/folder/rows.h"
#include "study/sweep/files.h"
#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCKS_PER_PULSE = 64,
};

/* Its files are open only while a block is copied: there may be more shards than descriptors. */
typedef struct shard {
    char *folder;
    off_t row_offset; /* of its next row; 0 before the first */
} shard;

typedef struct merge {
    json_t *manifest; /* of the lowest shard so far */
    int lowest;
    shard *shards; /* by number, less 1 */
    int count;
} merge;

/* ---- Finding the shards ---- */

static bool check_finished(const char *folder, const ts_sweep_plan *plan, ts_error *error)
{
    ts_journal_layout layout = ts_sweep_files_layout(plan);
    ts_study_progress progress = {0};
    return ts_journal_inspect(folder, &layout, &progress, error) &&
           (progress.done == progress.total ||
            ts_fail(error, TS_BAD_INPUT,
                    "%s has only %" PRIu64 " of its %" PRIu64 " runs; resume --shard %d/%d first",
                    folder, progress.done, progress.total, plan->shard, plan->shard_count));
}

static bool check_belongs(const merge *self, const char *folder, const ts_sweep_plan *plan,
                          ts_error *error)
{
    const char *first = self->shards[self->lowest - 1].folder;
    static const char *const ignored[] = {"shard", NULL};
    if (!ts_manifest_match(self->manifest, plan->manifest, ignored, NULL, error))
        return ts_error_prefix(error, "%s is of another sweep than %s", folder, first);
    if (plan->shard_count != self->count)
        return ts_fail(error, TS_BAD_INPUT, "%s is one of %d shards, but %s is one of %d", folder,
                       plan->shard_count, first, self->count);
    const char *twin = self->shards[plan->shard - 1].folder;
    return !twin || ts_fail(error, TS_BAD_INPUT, "%s and %s are both shard %d/%d", twin, folder,
                            plan->shard, self->count);
}

static bool enter_shard(merge *self, const char *folder, json_t *manifest, ts_error *error)
{
    ts_sweep_plan plan;
    if (!ts_sweep_plan_read(manifest, &plan, error))
        return ts_error_prefix(error, "%s", ts_path_in(folder, TS_MANIFEST_FILE).text);
    if (!plan.shard)
        return ts_fail(error, TS_BAD_INPUT, "%s holds a whole sweep, not a shard", folder);
    if ((self->shards && !check_belongs(self, folder, &plan, error)) ||
        !check_finished(folder, &plan, error))
        return false;
    if (!self->shards) {
        self->shards = calloc((size_t)plan.shard_count, sizeof *self->shards);
        if (!self->shards)
            return ts_out_of_memory(error);
        self->count = plan.shard_count;
    }
    if (!self->manifest || plan.shard < self->lowest) {
        json_decref(self->manifest);
        self->manifest = json_incref(manifest);
        self->lowest = plan.shard;
    }
    self->shards[plan.shard - 1].folder = strdup(folder);
    return self->shards[plan.shard - 1].folder || ts_out_of_memory(error);
}

static bool add_shard(merge *self, const char *folder, ts_error *error)
{
    json_t *manifest = ts_manifest_load(folder, error);
    bool added = manifest && enter_shard(self, folder, manifest, error);
    json_decref(manifest);
    return added;
}

static int is_named_as_shard(const struct dirent *entry)
{
    return ts_is_shard_name(entry->d_name);
}

static bool add_source(merge *self, const char *source, ts_error *error)
{
    struct dirent **entries = NULL;
    int count = scandir(source, &entries, is_named_as_shard, versionsort);
    if (count < 0)
        return ts_fail(error, TS_BAD_INPUT, "cannot read %s: %s", source, strerror(errno));
    bool added = true;
    int found = 0;
    for (int i = 0; i < count; i++) {
        ts_file_path folder = ts_path_in(source, entries[i]->d_name);
        if (added && ts_folder_has(folder.text, TS_MANIFEST_FILE)) {
            added = add_shard(self, folder.text, error);
            found++;
        }
        free(entries[i]);
    }
    free(entries);
    if (found > 0)
        return added;
    if (!ts_folder_has(source, TS_MANIFEST_FILE))
        return ts_fail(error, TS_BAD_INPUT, "%s holds no shard; `sweep --shard I/N` writes them",
                       source);
    return add_shard(self, source, error);
}

static bool check_complete(const merge *self, ts_error *error)
{
    char list[200] = "";
    int missing = 0;
    for (int i = 0; i < self->count; i++) {
        if (self->shards[i].folder)
            continue;
        size_t length = strlen(list);
        if (++missing <= 12)
            snprintf(list + length, sizeof list - length, "%s%d/%d", length ? ", " : "", i + 1,
                     self->count);
    }
    if (missing == 1)
        return ts_fail(error, TS_BAD_INPUT, "shard %s is missing", list);
    return missing == 0 || ts_fail(error, TS_BAD_INPUT, "%d shards are missing: %s%s", missing,
                                   list, missing > 12 ? ", ..." : "");
}

/* ---- Copying their blocks ---- */

static bool read_tally(const shard *from, uint64_t index, ts_sweep_files *files, ts_error *error)
{
    ts_file_path path = ts_path_in(from->folder, TS_TALLIES_FILE);
    size_t size = ts_tally_size(files->plan);
    FILE *file = fopen(path.text, "re");
    bool read = file && fseeko(file, (off_t)(index * size), SEEK_SET) == 0 &&
                fread(files->block, size, 1, file) == 1;
    if (file)
        (void)fclose(file); /* it was only read */
    return read || ts_fail(error, TS_FAILED, "cannot read all of %s", path.text);
}

static bool copy_rows(shard *from, uint64_t count, FILE *to, ts_error *error)
{
    ts_rows rows;
    ts_rows_open(&rows, from->folder, TS_RUNS_FILE);
    if (from->row_offset > 0)
        ts_rows_seek(&rows, from->row_offset);
    for (; count > 0 && ts_rows_expect(&rows); count--)
        fputs(ts_rows_from(&rows, 0), to);
    from->row_offset = rows.offset;
    return ts_rows_close(&rows, error);
}

static void copy_samples(const shard *from, ts_sweep_files *files)
{
    ts_samples samples = ts_samples_open(from->folder, files->plan);
    for (uint64_t i = 0; i < files->block->runs; i++)
        ts_samples_copy(&samples, &files->samples, *files->position + i);
    ts_samples_close(&samples);
}

static bool copy_blocks(merge *self, ts_sweep_files *files, ts_error *error)
{
    const ts_sweep_plan *plan = files->plan;
    assert(self->count > 0); /* every source added a shard */
    uint64_t shards = (uint64_t)self->count;
    for (uint64_t block = 0; block < plan->cells * plan->cell_blocks; block++) {
        shard *from = &self->shards[ts_sweep_plan_shard_of(block, self->count) - 1];
        if (!read_tally(from, block / shards, files, error) ||
            !copy_rows(from, files->block->runs, ts_sweep_files_rows(files), error))
            return false;
        copy_samples(from, files);
        ts_sweep_files_add_block(files);
        if (block % BLOCKS_PER_PULSE == 0 && !ts_sweep_files_pulse(files, error))
            return false;
    }
    return ts_sweep_files_pulse(files, error) && ts_journal_save(files->journal, error);
}

static bool write_whole(merge *self, const ts_study_options *options, ts_study_progress *progress,
                        ts_error *error)
{
    ts_sweep_plan plan;
    ts_sweep_files files = {0};
    json_object_del(self->manifest, "shard");
    if (!ts_sweep_plan_read(self->manifest, &plan, error))
        return false;
    ts_journal_layout layout = ts_sweep_files_layout(&plan);
    layout.afresh = true;
    layout.discard = ts_study_discard;
    bool written = ts_sweep_files_open(&files, &plan, options, &layout, error) &&
                   copy_blocks(self, &files, error);
    if (written) {
        *progress = ts_journal_progress(files.journal);
        written = ts_report_sweep(options->folder, &plan, ts_journal_manifest(files.journal),
                                  progress->failed, error);
    }
    ts_sweep_files_close(&files);
    return written;
}

bool ts_merge(const char *const *sources, int count, const ts_study_options *options,
              ts_study_progress *progress, ts_error *error)
{
    merge self = {0};
    bool merged = add_source(&self, sources[0], error);
    for (int i = 1; merged && i < count; i++)
        merged = add_source(&self, sources[i], error);
    merged = merged && check_complete(&self, error) && write_whole(&self, options, progress, error);
    for (int i = 0; i < self.count; i++)
        free(self.shards[i].folder);
    free(self.shards);
    json_decref(self.manifest);
    return merged;
}
