#include "study/sweep/agent_history.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "study/runs/evaluate.h"
#include "study/sweep/run_rows.h"
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#define HISTORY_FILE "agent_history.csv"

/* It also marks the history as a study's, and holds a stamp with the digest of a finished one. */
#define PARTS_FOLDER ".agent_history"
#define STAMP_FILE "stamp"

bool ts_agent_history_plan(ts_agent_parts *parts, const ts_sweep_request *request,
                           const char *folder, ts_error *error)
{
    *parts = (ts_agent_parts){ts_path_in(folder, PARTS_FOLDER), .every = request->agents_every};
    if (request->shard)
        return ts_fail(error, TS_BAD_INPUT,
                       "a shard keeps no agents; merge the shards, and then give --agents to the "
                       "whole sweep");
    if (ts_folder_has(folder, HISTORY_FILE) && !ts_folder_has(folder, PARTS_FOLDER))
        return ts_fail(error, TS_BAD_INPUT,
                       "%s belongs to no study and would be overwritten; give another --out",
                       ts_path_in(folder, HISTORY_FILE).text);
    return ts_agent_log_choose(&parts->log, ts_scenario_model(request->scenario), request->agents,
                               error);
}

bool ts_agent_history_begin(ts_agent_parts *parts, const json_t *manifest, ts_error *error)
{
    ts_bytes text = ts_json_printed(manifest, 0);
    if (!text.data)
        return ts_out_of_memory(error);
    parts->digest = XXH64(text.data, text.size, (uint64_t)parts->every);
    free(text.data);
    for (int i = 0; i < parts->log.width; i++)
        parts->digest = XXH64(parts->log.names[i], strlen(parts->log.names[i]), parts->digest);
    return ts_folder_create(parts->folder.text, error);
}

static bool empty_folder(const char *folder, ts_error *error)
{
    DIR *listing = opendir(folder);
    bool emptied = true;
    for (struct dirent *entry; emptied && listing && (entry = readdir(listing));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            emptied = ts_folder_remove(folder, entry->d_name, error);
    if (listing)
        closedir(listing);
    return emptied;
}

bool ts_agent_history_remove(const char *folder, ts_error *error)
{
    return !ts_folder_has(folder, PARTS_FOLDER) ||
           (empty_folder(ts_path_in(folder, PARTS_FOLDER).text, error) &&
            ts_folder_remove(folder, HISTORY_FILE, error) &&
            ts_folder_remove(folder, PARTS_FOLDER, error));
}

/* ---- Joining the parts ---- */

typedef struct joiner {
    const ts_agent_parts *parts;
    ts_design *design;
    const ts_study_options *options;
    ts_output *output;
    uint64_t next_run;
    ts_error failure;
} joiner;

/* A field may share its name with a parameter that is varied. */
static void write_header(const joiner *self)
{
    const ts_sweep_plan *plan = &self->design->plan;
    ts_csv csv = ts_run_rows_begin_header(plan, ts_output_stream(self->output));
    ts_csv_text(&csv, "seed");
    ts_csv_text(&csv, "replicate");
    for (int i = 0; i < self->parts->log.width; i++) {
        const char *own = self->parts->log.names[i];
        bool taken = ts_sweep_plan_axis(plan, own) >= 0 || strcmp(own, "seed") == 0 ||
                     strcmp(own, "replicate") == 0;
        char name[160];
        snprintf(name, sizeof name, "%s%s", taken ? "agent_" : "", own);
        ts_csv_text(&csv, name);
    }
    ts_csv_end_row(&csv);
}

static bool issue(void *study, ts_job *job, ts_error *error)
{
    joiner *self = study;
    return ts_design_job(self->design, self->next_run++, job, error);
}

static bool recall(void *study, const ts_job *job, ts_result *result)
{
    const joiner *self = study;
    *result = (ts_result){0};
    return access(ts_agent_part_path(self->parts, ts_job_key(job)).text, F_OK) == 0;
}

static bool copy_rows(const joiner *self, const ts_job *job, FILE *part)
{
    const ts_sweep_plan *plan = &self->design->plan;
    ts_bytes start;
    FILE *stream = ts_bytes_open(&start);
    if (!stream)
        return false;
    ts_csv csv = ts_run_rows_begin(plan, job->number / plan->replicates, stream);
    ts_csv_number(&csv, job->seed);
    ts_csv_number(&csv, (double)(job->number % plan->replicates + 1));
    putc(',', stream);
    if (!ts_bytes_close(stream, &start))
        return false;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, part) > 0;) {
        fputs(start.data, ts_output_stream(self->output));
        fputs(line, ts_output_stream(self->output));
    }
    free(line);
    free(start.data);
    return feof(part);
}

static void deliver(void *study, const ts_job *job, const ts_result *result)
{
    joiner *self = study;
    ts_file_path path = ts_agent_part_path(self->parts, ts_job_key(job));
    FILE *part = fopen(path.text, "re");
    if (!part) {
        if (result->warning[0] || result->error.status == TS_OK) /* or else the run crashed */
            ts_fail(&self->failure, TS_FAILED, "cannot keep a run's agents: %s",
                    result->warning[0] ? result->warning : strerror(errno));
        return;
    }
    if (!copy_rows(self, job, part))
        ts_fail(&self->failure, TS_FAILED, "cannot copy all of %s", path.text);
    (void)fclose(part);      /* it was only read */
    (void)remove(path.text); /* to make room; the folder is emptied at the end anyway */
}

static bool pulse(void *study, ts_error *error)
{
    const joiner *self = study;
    if (self->failure.status != TS_OK) {
        *error = self->failure;
        return false;
    }
    return ts_output_check(self->output, error) &&
           (!ts_study_is_stopped(self->options) ||
            ts_fail(error, TS_FAILED, "stopped before " HISTORY_FILE " was written"));
}

static bool is_written(const ts_agent_parts *parts, const char *folder)
{
    ts_bytes stamp = {0};
    ts_error none;
    bool written = ts_folder_has(folder, HISTORY_FILE) &&
                   ts_file_read(ts_path_in(parts->folder.text, STAMP_FILE).text,
                                sizeof parts->digest, &stamp, &none) &&
                   stamp.size == sizeof parts->digest &&
                   memcmp(stamp.data, &parts->digest, stamp.size) == 0;
    free(stamp.data);
    return written;
}

bool ts_agent_history_write(const ts_agent_parts *parts, ts_design *design,
                            const ts_study_options *options, ts_error *error)
{
    if (is_written(parts, options->folder))
        return true;
    /* Other ranks may not see the folder, and the failed runs have been told of. */
    ts_study_options alone = *options;
    alone.cluster = NULL;
    alone.on_failed_run = NULL;
    joiner self = {parts, design, options,
                   .output =
                       ts_output_replace(ts_path_in(options->folder, HISTORY_FILE).text, error)};
    if (!self.output)
        return false;
    write_header(&self);
    ts_batch batch = {.runner = design->runner,
                      .count = design->plan.cells * design->plan.replicates,
                      .agents = parts,
                      .study = &self,
                      .issue = issue,
                      .recall = recall,
                      .deliver = deliver,
                      .pulse = pulse};
    if (!ts_evaluate(&batch, &alone, error) || !empty_folder(parts->folder.text, error)) {
        ts_output_discard(self.output);
        return false;
    }
    return ts_output_close(self.output, error) &&
           ts_file_write(ts_path_in(parts->folder.text, STAMP_FILE).text, &parts->digest,
                         sizeof parts->digest, error);
}
