/* Each run writes its agents' history to a file of its own, which the study later joins. */
#ifndef TS_STUDY_RUNS_AGENT_PARTS_H
#define TS_STUDY_RUNS_AGENT_PARTS_H

#include "io/file.h"
#include "io/logs/agent_log.h"
#include "study/folder/manifest.h"

/* Constant while runs go on, for any thread. */
typedef struct ts_agent_parts {
    ts_file_path folder;
    ts_agent_log log;
    int every;
    uint64_t digest; /* of the study and the above, so that no other's part is taken for ours */
} ts_agent_parts;

ts_file_path ts_agent_part_path(const ts_agent_parts *parts, uint64_t job_key);

/* One being written. A failure does not fail the run, but leaves no file. */
typedef struct ts_agent_part {
    const ts_agent_parts *parts; /* NULL if none is wanted */
    ts_output *output;
    ts_error error;
} ts_agent_part;

ts_agent_part ts_agent_part_begin(const ts_agent_parts *parts, uint64_t job_key);

/* Writes this tick if it is due, or `is_last`. */
void ts_agent_part_sample(ts_agent_part *part, const ts_world *world, bool is_last);

void ts_agent_part_end(ts_agent_part *part, bool keep);

#endif
