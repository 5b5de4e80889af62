#include "cli/args.h"
#include "cli/export/compile.h"
#include "io/exhibit.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include <stdlib.h>

/* The names in "a,b" or "a, b"; "none" has none. NULL when memory runs out. */
static json_t *names_in(const char *list)
{
    json_t *names = json_array();
    if (strcmp(list, "none") == 0)
        return names;
    for (list += strspn(list, ", "); *list; list += strspn(list, ", ")) {
        size_t length = strcspn(list, ", ");
        char *name = strndup(list, length);
        ts_json_push(&names, name ? ts_json_text(name) : NULL);
        free(name);
        list += length;
    }
    return names;
}

static bool spares(const char *out, const char *input, ts_error *error)
{
    return !input || !ts_same_file(out, input) ||
           ts_fail(error, TS_BAD_INPUT, "--out would overwrite %s, which it is made from", input);
}

/* What can be refused quickly is, before a model is compiled. */
static bool check(const ts_args *args, const ts_exhibit *exhibit, ts_error *error)
{
    const char *out = ts_args_text(args, "--out");
    if (ts_args_has(args, "--ticks"))
        return ts_fail(error, TS_BAD_INPUT, "a page runs until it is paused, so leave out --ticks");
    if (!exhibit->preset && !spares(out, ts_args_operand(args, 0), error))
        return false;
    for (int i = 0; ts_args_text_at(args, "--plugin", i); i++)
        if (!spares(out, ts_args_text_at(args, "--plugin", i), error))
            return false;
    ts_bytes player = {0};
    bool sound = ts_exhibit_check(exhibit, error) && ts_output_try(out, error) &&
                 ts_player_read(&player, error);
    free(player.data);
    return sound;
}

static bool write_exhibit(const ts_args *args, const ts_scenario *scenario, ts_error *error)
{
    const char *name = ts_args_operand(args, 0);
    const char *list = ts_args_text(args, "--sliders");
    json_t *sliders = list ? names_in(list) : NULL;
    if (list && !sliders)
        return ts_out_of_memory(error);
    ts_exhibit exhibit = {
        .scenario = scenario,
        .preset = name && ts_catalogue_asset(ts_scenario_assets, name) ? name : NULL,
        .sliders = sliders,
    };
    bool done = check(args, &exhibit, error) &&
                ts_exhibit_add_model(&exhibit, ts_args_compiler(args), error) &&
                ts_exhibit_write(ts_args_text(args, "--out"), &exhibit, error);
    free(exhibit.model.data);
    json_decref(sliders);
    return done;
}

static bool run_export(const ts_args *args, ts_error *error)
{
    ts_scenario *scenario = ts_args_scenario(args, NULL, error);
    bool done = scenario && write_exhibit(args, scenario, error);
    ts_scenario_destroy(scenario);
    return done;
}

static const ts_option options[] = {
    {"--out", "FILE", "The HTML file to write.", .required = true},
    {"--sliders", "A,B,...",
     .help = "The parameters that a reader may change, in this order; or none. The default is "
             "those that the page shows first."},
};

const ts_subcommand ts_export_command = {
    .name = "export",
    .summary = "Write one HTML file that runs a scenario",
    .usage = "SCENARIO|MODEL.py|MODEL.c --out FILE.html [OPTIONS]",
    .details = "The file holds the engine, the scenario with its map, and the model's About text. "
               "It runs in a browser from disk or in an iframe, with no server and no network. "
               "A Python model goes into it as WebAssembly, and so does a C plugin's source if "
               "Emscripten is installed.",
    .examples = "tileswarm export boids --out boids.html\n"
                "tileswarm export model.py --out model.html\n"
                "tileswarm export outbreak --set map=maze --sliders bite_chance,zombies --out "
                "maze.html",
    .max_operands = 1,
    .takes = TS_TAKES_SETTINGS | TS_TAKES_PLUGINS | TS_TAKES_MODEL,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_export,
};
