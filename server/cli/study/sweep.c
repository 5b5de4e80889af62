#include "study/sweep/sweep.h"
#include "cli/study/session.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "study/folder/manifest.h"
#include "study/sweep/cases.h"
#include <stdlib.h>
#include <string.h>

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

static bool read_request(const ts_args *args, const char **vary, ts_sweep_request *request,
                         ts_error *error)
{
    const char *shard = ts_args_text(args, "--shard");
    const char *cases = ts_args_text(args, "--cases");
    const char *seeds = ts_args_text(args, "--seeds");
    *request = (ts_sweep_request){.vary = vary,
                                  .runs = seeds ? 0 : 10,
                                  .samples = TS_AUTOMATIC_SAMPLES,
                                  .cases_name = cases,
                                  .seeds = seeds,
                                  .paired = ts_args_has(args, "--paired")};
    return ts_session_list(args, "--vary", TS_MAX_AXES, vary, &request->vary_count, error) &&
           ts_args_integer(args, "--runs", 1, INT_MAX, &request->runs, error) &&
           ts_args_integer(args, "--samples", 0, TS_MAX_SAMPLES, &request->samples, error) &&
           (!shard || read_shard(shard, request, error)) &&
           (!cases || ts_file_read(cases, TS_MAX_CASES_BYTES, &request->cases, error));
}

/* The names in --agents as a list, which the caller releases. */
static bool read_agents(const ts_args *args, json_t **names, int *every, ts_error *error)
{
    const char *text = ts_args_text(args, "--agents");
    if (!text)
        return !ts_args_has(args, "--agents-every") ||
               ts_fail(error, TS_BAD_INPUT, "--agents-every needs --agents FIELDS");
    *names = json_array();
    for (size_t length = 0; *(text += strspn(text, ", ")); text += length) {
        length = strcspn(text, ", ");
        ts_json_push(names, json_stringn_nocheck(text, length));
    }
    *every = 1;
    return (*names || ts_out_of_memory(error)) &&
           ts_args_integer(args, "--agents-every", 1, INT_MAX, every, error);
}

static bool sweep_scenario(const ts_args *args, ts_session *session, ts_error *error)
{
    const char *vary[TS_MAX_AXES];
    ts_sweep_request request;
    if (!read_request(args, vary, &request, error))
        return false;

    const char *out = session->options.folder;
    char name[48];
    snprintf(name, sizeof name, TS_SHARD_FOLDER, request.shard, request.shard_count);
    ts_file_path shard_folder = ts_path_in(out, name);
    session->options.folder = request.shard ? shard_folder.text : out;
    json_t *agents = NULL;
    bool swept = read_agents(args, &agents, &request.agents_every, error) &&
                 ts_session_follow_folder(session, args, error);
    request.agents = agents;
    request.scenario = session->scenario;
    request.command = session->command;
    ts_study_progress progress = {0};
    swept = swept && ts_sweep(&request, &session->options, &progress, error) &&
            ts_session_conclude(session, ts_session_counts(progress), progress, error);
    session->options.folder = out;
    free(request.cases.data);
    json_decref(agents);
    return swept;
}

static bool run_sweep(const ts_args *args, ts_error *error)
{
    return ts_session_run(args, sweep_scenario, error);
}

static const ts_option options[] = {
    {"--vary", "KEY=VALUES",
     "Tries each value of a parameter. VALUES are a,b,c or from:to:step, or both, as in "
     "1,2,10:50:10.",
     .repeats = true},
    {"--cases", "FILE",
     .help = "Tries each row of a CSV file whose columns are parameters, with each value of any "
             "--vary."},
    {"--runs", "K", .help = "Runs of each combination, each with its own seed. The default is 10."},
    {"--paired", .help = "Gives every combination the same seeds."},
    {"--seeds", "LIST",
     .help = "Runs every combination once with each of these seeds, such as 7,42 or 1:100."},
    {"--out", "DIR", "The folder for the results.", .required = true},
    TS_AFRESH_OPTION,
    {"--samples", "N",
     .help = "Steps in the mean time series; 0 for none. The default is 200, and fewer past 500 "
             "combinations."},
    {"--agents", "FIELDS",
     .help = "Writes agent_history.csv, with these fields of each agent at each tick of each run, "
             "as in x,y,energy."},
    {"--agents-every", "N", .help = "Writes only every Nth tick's agents, and the last tick's."},
    {"--shard", "I/N",
     .help =
         "Does only part I of N, counted from 1, in DIR/shard-I-of-N. `merge` joins the parts."},
};

const ts_subcommand ts_sweep_command = {
    .name = "sweep",
    .summary = "Run a scenario over a grid of parameters",
    .usage = "SCENARIO --vary KEY=VALUES... --runs K --out DIR",
    .details = "Writes runs.csv (a row a run), summary.csv (means with 95% intervals), "
               "percentiles.csv, series.csv "
               "(mean time series) and report.html (charts).\n"
               "If it is stopped or killed, the same command resumes. Given more runs or values, "
               "it runs only what the folder lacks. The files are the same for "
               "any number of threads. A failed run is recorded, and makes the exit status 1.",
    .examples = "tileswarm sweep outbreak --vary zombies=1,2,5,10 --runs 20 --out zombies\n"
                "tileswarm sweep scent --vary p1=0:1:0.25 --vary p3=0:1:0.25 --out strategies\n"
                "tileswarm sweep scent --vary p3=0,1 --paired --runs 50 --out pairs",
    .max_operands = 1,
    .takes = TS_TAKES_SCENARIO,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_sweep,
};
