#include "study/optimize/optimize.h"
#include "cli/study/session.h"
#include "io/text/json.h"
#include "study/axis.h"
#include "study/folder/manifest.h"
#include "study/optimize/cmaes.h"

enum {
    MAX_GENERATIONS = 100000,
    MAX_SEEDS = 1000000,
};

static bool read_request(const ts_args *args, ts_optimize_request *request, ts_error *error)
{
    request->minimize = ts_args_has(args, "--minimize");
    request->fit_name = ts_args_text(args, "--fit");
    if (request->minimize + ts_args_has(args, "--maximize") + (request->fit_name != NULL) != 1)
        return ts_fail(error, TS_BAD_INPUT,
                       "give either --maximize METRIC or --minimize METRIC, or else --fit FILE");
    request->metric = ts_args_text(args, request->minimize ? "--minimize" : "--maximize");
    request->generations = 15;
    /* Near twice CMA-ES's usual population, since a larger one averages out noise. */
    request->population = 6 + 2 * request->tune_count;
    request->runs = 10;
    request->judge = 200;
    return ts_args_integer(args, "--generations", 1, MAX_GENERATIONS, &request->generations,
                           error) &&
           ts_args_integer(args, "--population", 4, TS_CMAES_POPULATION, &request->population,
                           error) &&
           ts_args_integer(args, "--runs", 1, MAX_SEEDS, &request->runs, error) &&
           ts_args_integer(args, "--judge", 2, MAX_SEEDS, &request->judge, error);
}

static bool optimize_scenario(const ts_args *args, ts_session *session, ts_error *error)
{
    if (!ts_session_follow_folder(session, args, error))
        return false;
    const char *tune[TS_MAX_AXES];
    ts_optimize_request request = {
        .scenario = session->scenario, .command = session->command, .tune = tune};
    if (!ts_session_list(args, "--tune", TS_MAX_AXES, tune, &request.tune_count, error) ||
        !read_request(args, &request, error))
        return false;
    ts_study_progress progress = {0};
    json_t *result = ts_optimize(&request, &session->options, &progress, error);
    if (!result)
        return false;
    bool has_value = json_is_number(json_object_get(json_object_get(result, "best"), "mean"));
    ts_file_path best = ts_path_in(session->options.folder, TS_BEST_FILE);
    ts_json_put(&result, "scenario", ts_json_text(best.text));
    return ts_session_conclude(session, result, progress, error) &&
           (has_value || ts_fail(error, TS_FAILED,
                                 "%s had no value in any run of the winner; try more --ticks or "
                                 "other ranges",
                                 request.fit_name ? "a fitted metric" : request.metric));
}

static bool run_optimize(const ts_args *args, ts_error *error)
{
    return ts_session_run(args, optimize_scenario, error);
}

static const ts_option options[] = {
    {"--tune", "KEY=LOW:HIGH", "Searches this range of a numeric parameter.", .repeats = true,
     .required = true},
    {"--maximize", "METRIC", .help = "Looks for the highest mean of this metric's final value."},
    {"--minimize", "METRIC", .help = "Looks for the lowest."},
    {"--fit", "FILE",
     .help = "Looks for the runs that are closest to a measured series: a CSV file with the column "
             "tick, and a column for each metric."},
    {"--out", "DIR", "The folder for the results.", .required = true},
    TS_AFRESH_OPTION,
    {"--generations", "N", .help = "Rounds of the search. The default is 15."},
    {"--population", "N",
     .help = "Candidates in a generation. The default is 6, and 2 more for each --tune."},
    {"--runs", "K", .help = "Seeds on which a generation is compared. The default is 10."},
    {"--judge", "K", .help = "Fresh seeds on which the winner is measured. The default is 200."},
};

const ts_subcommand ts_optimize_command = {
    .name = "optimize",
    .summary = "Search for the parameters that give the best metric or fit",
    .usage = "SCENARIO --tune KEY=LOW:HIGH... --maximize METRIC --out DIR\n"
             "SCENARIO --tune KEY=LOW:HIGH... --fit FILE --out DIR",
    .details = "Searches with CMA-ES, comparing candidates on common seeds. It then measures the "
               "winner, the middle of the ranges and the scenario as given on fresh seeds, with "
               "95% intervals.\n"
               "Writes best.json, which `serve` and `run` open, result.json, report.html, "
               "candidates.csv and runs.csv. If it is stopped or killed, the same command resumes.",
    .examples = "tileswarm optimize scent --tune p1=0:1 --tune p2=-1:1 --tune p3=0:1 "
                "--maximize humans --out tuned\n"
                "tileswarm serve tuned/best.json",
    .max_operands = 1,
    .takes = TS_TAKES_SCENARIO,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_optimize,
};
