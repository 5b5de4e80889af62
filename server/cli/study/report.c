#include "cli/console.h"
#include "cli/study/session.h"
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "study/evacuation/evacuation.h"
#include <string.h>

/* The scenario that --compare names, or else a copy of the first, with the settings that it gives.
 */
static ts_scenario *read_variant(const ts_args *args, const ts_scenario *first, ts_error *error)
{
    const char *name = NULL;
    const char *text;
    for (int i = 0; (text = ts_args_text_at(args, "--compare", i)); i++) {
        if (name && !strchr(text, '=')) {
            ts_fail(error, TS_BAD_INPUT, "--compare takes one scenario, and any KEY=VALUE");
            return NULL;
        }
        name = strchr(text, '=') ? name : text;
    }
    ts_scenario *variant =
        name ? ts_scenario_load(name, &args->catalogue, error) : ts_scenario_copy(first, error);
    bool sound = variant && (!name || ts_args_apply(args, variant, error));
    for (int i = 0; sound && (text = ts_args_text_at(args, "--compare", i)); i++)
        sound = text == name || ts_args_apply_setting(variant, text, error);
    if (sound)
        return variant;
    ts_scenario_destroy(variant);
    ts_error_prefix(error, "--compare");
    return NULL;
}

static bool overwrites(const char *out, const char *word)
{
    const char *equals = strchr(word, '=');
    return ts_same_file(out, equals ? equals + 1 : word);
}

/* So that a slip is told before the runs, and loses no input. */
static bool check_out(const ts_args *args, const char *out, ts_error *error)
{
    for (const ts_arg *item = args->items; item < args->items + args->count; item++)
        if (item->text && item->text != out && overwrites(out, item->text))
            return ts_fail(error, TS_BAD_INPUT, "--out would overwrite %s, which is an input", out);
    return ts_output_try(out, error);
}

static void tell_if_untimed(const json_t *summary, const char *which)
{
    const json_t *warnings = json_object_get(summary, "warnings");
    if (json_is_null(json_object_get(summary, "evacuation_time")))
        ts_note("warning: %s%s", which,
                json_string_value(json_array_get(warnings, json_array_size(warnings) - 1)));
}

static bool conclude(ts_evacuation_report *report, const char *out, ts_error *error)
{
    json_int_t failed = json_integer_value(json_object_get(report->summary, "failed"));
    tell_if_untimed(report->summary, "");
    tell_if_untimed(json_object_get(report->summary, "variant"), "in the variant, ");
    ts_json_put(&report->summary, "file", ts_json_text(out));
    return ts_print_result(json_incref(report->summary), error) &&
           (failed == 0 || ts_fail(error, TS_FAILED, "%lld runs failed; %s says why", failed, out));
}

static bool report_on(const ts_args *args, ts_session *session, ts_error *error)
{
    const char *out = session->options.folder;
    session->options.folder = NULL;
    if (args->cluster)
        return ts_fail(error, TS_BAD_INPUT, "report runs on one machine; start it without mpirun");
    ts_evacuation_request request = {session->scenario, .runs = TS_USUAL_REPORT_RUNS,
                                     .command = session->command};
    ts_scenario *variant = NULL;
    if (!ts_args_integer(args, "--runs", 1, TS_MAX_REPORT_RUNS, &request.runs, error) ||
        !check_out(args, out, error) ||
        (ts_args_has(args, "--compare") &&
         !(variant = read_variant(args, session->scenario, error))))
        return false;
    request.variant = variant;
    ts_evacuation_report report;
    bool made = ts_evacuation_run(&request, &session->options, &report, error);
    ts_session_leave_bar(session);
    made = made && ts_file_write(out, report.page.data, report.page.size, error) &&
           conclude(&report, out, error);
    ts_evacuation_report_free(&report);
    ts_scenario_destroy(variant);
    return made;
}

static bool run_report(const ts_args *args, ts_error *error)
{
    return ts_session_run(args, report_on, error);
}

static const ts_option options[] = {
    {"--runs", "K", .help = "Runs, each with its own seed. The default is 100."},
    {"--compare", "KEY=VALUE",
     "Also runs a variant with this setting, on the same seeds. The name of a scenario in its "
     "place makes that the variant.",
     .repeats = true},
    {"--out", "FILE", "The HTML file to write.", .required = true},
};

const ts_subcommand ts_report_command = {
    .name = "report",
    .summary = "Write a report on an evacuation",
    .usage = "SCENARIO [--compare KEY=VALUE]... --out FILE",
    .details = "Runs a scenario of the model crowd with many seeds, and writes one HTML file that "
               "prints well. It has the plan, every assumption and warning, the spread of the "
               "evacuation time, the use of each exit, and maps of density and jams.\n"
               "Tileswarm is not a certified tool for fire safety.",
    .examples = "tileswarm report crowd-building --set speed_sd=0.26 --out office.html\n"
                "tileswarm report crowd-building --compare code=imo --out codes.html",
    .max_operands = 1,
    .takes = TS_TAKES_SETTINGS | TS_TAKES_THREADS,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_report,
};
