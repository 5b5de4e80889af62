#include "study/sweep.h"
#include "cli/study.h"
#include "runtime/number.h"
#include "study/manifest.h"
#include <string.h>

extern const ts_subcommand ts_sweep_command;

static bool read_shard_number(const char *text, int length, int *number)
{
    ts_digits digits;
    snprintf(digits.text, sizeof digits.text, "%.*s", length, text);
    double value = 0;
    if (!ts_number_parse(digits.text, &value) || value < 1 || value > TS_MAX_SHARDS)
        return false;
    *number = (int)value;
    return *number == value;
}

static bool read_shard(const char *text, ts_sweep_request *request, ts_error *error)
{
    const char *slash = strchr(text, '/');
    if (slash && read_shard_number(text, (int)(slash - text), &request->shard) &&
        read_shard_number(slash + 1, (int)strlen(slash + 1), &request->shard_count) &&
        request->shard <= request->shard_count)
        return true;
    return ts_fail(error, TS_BAD_INPUT,
                   "--shard must be I/N, with I from 1 to N and N at most %d, not \"%.40s\"",
                   TS_MAX_SHARDS, text);
}

static bool sweep_scenario(const ts_args *args, ts_session *session, ts_error *error)
{
    const char *vary[TS_MAX_AXES];
    const char *shard = ts_args_text(args, "--shard");
    ts_sweep_request request = {.scenario = session->scenario,
                                .command = session->command,
                                .vary = vary,
                                .runs = 10,
                                .samples = TS_AUTOMATIC_SAMPLES};
    if (!ts_session_list(args, "--vary", TS_MAX_AXES, vary, &request.vary_count, error) ||
        !ts_args_integer(args, "--runs", 1, INT_MAX, &request.runs, error) ||
        !ts_args_integer(args, "--samples", 0, TS_MAX_SAMPLES, &request.samples, error) ||
        (shard && !read_shard(shard, &request, error)))
        return false;

    const char *out = session->options.folder;
    char name[48];
    snprintf(name, sizeof name, TS_SHARD_FOLDER, request.shard, request.shard_count);
    ts_file_path shard_folder = ts_path_in(out, name);
    session->options.folder = shard ? shard_folder.text : out;
    ts_study_progress progress = {0};
    bool swept = ts_sweep(&request, &session->options, &progress, error) &&
                 ts_session_conclude(session, ts_session_counts(progress), progress, error);
    session->options.folder = out;
    return swept;
}

static bool run_sweep(const ts_args *args, ts_error *error)
{
    return ts_session_run(&ts_sweep_command, args, sweep_scenario, error);
}

static const ts_option options[] = {
    {"--vary", "KEY=VALUES",
     "Tries each value of a parameter. VALUES are a,b,c or from:to:step, or both, as in "
     "1,2,10:50:10.",
     .repeats = true},
    {"--runs", "K", .help = "Runs of each combination, each with its own seed. The default is 10."},
    {"--out", "DIR", "The folder for the results.", .required = true},
    {"--samples", "N",
     .help = "Steps in the mean time series; 0 for none. The default is 200, and fewer past 500 "
             "combinations."},
    {"--shard", "I/N",
     .help =
         "Does only part I of N, counted from 1, in DIR/shard-I-of-N. `merge` joins the parts."},
};

const ts_subcommand ts_sweep_command = {
    .name = "sweep",
    .summary = "Run a scenario over a grid of parameters",
    .usage = "SCENARIO --vary KEY=VALUES... --runs K --out DIR",
    .details = "Writes runs.csv (a row a run), summary.csv (means with 95% intervals), series.csv "
               "(mean time series) and report.html (charts).\n"
               "If it is stopped or killed, the same command resumes. The files are the same for "
               "any number of threads. A failed run is recorded, and makes the exit status 1.",
    .examples = "tileswarm sweep outbreak --vary zombies=1,2,5,10 --runs 20 --out zombies\n"
                "tileswarm sweep scent --vary p1=0:1:0.25 --vary p3=0:1:0.25 --out strategies",
    .max_operands = 1,
    .takes = TS_TAKES_SCENARIO,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_sweep,
};
