#include "cli/study/session.h"
#include "runtime/error.h"
#include "study/sweep/sweep.h"
#include <stdlib.h>

static bool merge_sources(const ts_args *args, ts_session *session, ts_error *error)
{
    int count = 1;
    while (ts_args_operand(args, count))
        count++;
    if (!session->options.folder && count > 1)
        return ts_fail(error, TS_BAD_INPUT, "give --out DIR to merge several folders");
    if (!session->options.folder)
        session->options.folder = ts_args_operand(args, 0);

    const char **sources = calloc((size_t)count, sizeof *sources);
    if (!sources)
        return ts_out_of_memory(error);
    for (int i = 0; i < count; i++)
        sources[i] = ts_args_operand(args, i);
    ts_study_progress progress = {0};
    bool merged = ts_merge(sources, count, &session->options, &progress, error) &&
                  ts_session_conclude(session, ts_session_counts(progress), progress, error);
    free(sources);
    return merged;
}

static bool run_merge(const ts_args *args, ts_error *error)
{
    return ts_session_run(args, merge_sources, error);
}

static const ts_option options[] = {
    {"--out", "DIR", .help = "The folder for the results. The default is the one that is given."},
    TS_AFRESH_OPTION,
};

const ts_subcommand ts_merge_command = {
    .name = "merge",
    .summary = "Join the shards of a sweep",
    .usage = "DIR\nDIR... --out DIR",
    .details = "Each DIR is what `sweep --shard` was given as --out, or one shard's own folder. "
               "The files equal those of the same sweep without shards. A shard that is missing, "
               "unfinished, altered or of another sweep is refused by name.",
    .examples = "tileswarm merge results\n"
                "tileswarm merge from-node-1 from-node-2 --out results",
    .min_operands = 1,
    .max_operands = TS_MAX_SHARDS,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_merge,
};
