#include "study/runs/agent_parts.h"

#include <inttypes.h>

ts_file_path ts_agent_part_path(const ts_agent_parts *parts, uint64_t job_key)
{
    char name[32];
    snprintf(name, sizeof name, "%016" PRIx64 ".csv", job_key ^ parts->digest);
    return ts_path_in(parts->folder.text, name);
}

ts_agent_part ts_agent_part_begin(const ts_agent_parts *parts, uint64_t job_key)
{
    ts_agent_part part = {.parts = parts};
    if (parts)
        part.output = ts_output_replace(ts_agent_part_path(parts, job_key).text, &part.error);
    return part;
}

void ts_agent_part_sample(ts_agent_part *part, const ts_world *world, bool is_last)
{
    if (!part->output || !(is_last || ts_world_tick(world) % (uint64_t)part->parts->every == 0))
        return;
    if (!ts_agent_log_sample(&part->parts->log, world, ts_output_stream(part->output),
                             &part->error) ||
        !ts_output_check(part->output, &part->error))
        ts_agent_part_end(part, false);
}

void ts_agent_part_end(ts_agent_part *part, bool keep)
{
    if (part->output && keep)
        ts_output_close(part->output, &part->error);
    else
        ts_output_discard(part->output);
    part->output = NULL;
}
