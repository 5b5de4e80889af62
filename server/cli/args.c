#include "cli/args.h"

#include "cli/console.h"
#include "io/plugin.h"
#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_map.h"
#include "runtime/error.h"
#include "runtime/number.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    MAX_WORKERS = 1024,
};

/* ---- Splitting ------------------------------------------------------------------------------- */

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0' && word[1] != '.' && !isdigit((unsigned char)word[1]);
}

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static const ts_option *find_option(const ts_subcommand *command, const char *word, ts_error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    ts_spelling spelling = {.word = name};
    const ts_option *option = NULL;
    for (int i = 0; (option = ts_subcommand_option(command, i)); i++) {
        if (strcmp(option->name, name) == 0)
            return option;
        ts_spelling_offer(&spelling, option->name);
    }
    if (!spelling.nearest[0] && (command->takes & TS_TAKES_SETTINGS) && name[1] == '-')
        ts_fail(error, TS_BAD_INPUT,
                "%s has no option %s; for a parameter write --set %s=VALUE, or %s", command->name,
                name, name + 2, ts_spelling_hint(&spelling));
    else
        ts_fail(error, TS_BAD_INPUT, "%s has no option %s; %s", command->name, name,
                ts_spelling_hint(&spelling));
    return NULL;
}

/* Returns how many words the option takes up, or 0. */
static int take_option(ts_args *args, char *const *words, ts_error *error)
{
    const ts_option *option = find_option(args->command, words[0], error);
    if (!option)
        return 0;
    const char *equals = strchr(words[0], '=');
    const char *value = equals ? equals + 1 : NULL;
    if (!option->value && value)
        return ts_fail(error, TS_BAD_INPUT, "%s takes no value", option->name);
    bool follows = option->value && !value && words[1] && strncmp(words[1], "--", 2) != 0;
    if (follows)
        value = words[1];
    if (option->value && (!value || !value[0]))
        return ts_fail(error, TS_BAD_INPUT, "%s needs a value: %s %s", option->name, option->name,
                       option->value);
    args->items[args->count++] = (ts_arg){option, value ? value : ""};
    return follows ? 2 : 1;
}

static ts_arg operand(const ts_subcommand *command, const char *word)
{
    ts_error none;
    bool is_plugin =
        command->takes & TS_TAKES_MODEL &&
        (ts_plugin_is_python(word) || has_extension(word, ".c") || has_extension(word, ".so"));
    return (ts_arg){is_plugin ? find_option(command, "--plugin", &none) : NULL, word};
}

static bool split(ts_args *args, char *const *words, ts_error *error)
{
    bool options_ended = false;
    while (*words) {
        int used = 1;
        if (options_ended || !is_option(*words))
            args->items[args->count++] = operand(args->command, *words);
        else if (strcmp(*words, "--") == 0)
            options_ended = true;
        else
            used = take_option(args, words, error);
        if (used == 0)
            return false;
        words += used;
    }
    return true;
}

static bool check_complete(const ts_args *args, ts_error *error)
{
    const ts_subcommand *command = args->command;
    const char *extra = ts_args_operand(args, command->max_operands);
    if (extra && strchr(extra, '=') && (command->takes & TS_TAKES_SETTINGS))
        return ts_fail(error, TS_BAD_INPUT, "unexpected \"%.64s\"; did you mean --set %.64s?",
                       extra, extra);
    if (extra)
        return ts_fail(error, TS_BAD_INPUT, "unexpected \"%.64s\"; see 'tileswarm %s --help'",
                       extra, command->name);
    if (command->min_operands > 0 && !ts_args_operand(args, command->min_operands - 1))
        return ts_fail(error, TS_BAD_INPUT, "too few arguments: tileswarm %s %.*s; see its --help",
                       command->name, (int)strcspn(command->usage, "\n"), command->usage);
    for (int i = 0; i < command->option_count; i++) {
        const ts_option *option = &command->options[i];
        if (option->required && !ts_args_has(args, option->name))
            return ts_fail(error, TS_BAD_INPUT, "%s needs %s %s", command->name, option->name,
                           option->value);
    }
    return true;
}

static bool load_plugin(ts_args *args, const char *path, ts_error *error)
{
    int place = args->catalogue.plugin_count;
    if (has_extension(path, ".c") && place < TS_MAX_PLUGINS)
        return ts_c_source_load(&args->sources[place], path, &args->catalogue, error);
    if (!args->host || !ts_plugin_is_python(path))
        return ts_plugin_load(&args->catalogue, path, error);
    const ts_model *model = args->host->load(path, ts_args_has(args, "--debug"), error);
    return model && (ts_plugin_add(&args->catalogue, model, error) ||
                     ts_error_prefix(error, "plugin %s", path));
}

bool ts_args_parse(ts_args *args, const ts_subcommand *command, char *const *words,
                   const ts_host *host, ts_error *error)
{
    size_t count = 0;
    while (words[count])
        count++;
    *args = (ts_args){.command = command, .host = host, .items = calloc(count + 1, sizeof(ts_arg))};
    if (!args->items)
        return ts_out_of_memory(error);
    if (!split(args, words, error) || !check_complete(args, error))
        return false;

    const char *path = NULL;
    for (int i = 0; (path = ts_args_text_at(args, "--plugin", i)); i++)
        if (!load_plugin(args, path, error))
            return false;
    return true;
}

bool ts_args_want_help(char *const *words)
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

void ts_args_free(ts_args *args)
{
    free(args->items);
}

/* ---- Reading --------------------------------------------------------------------------------- */

const char *ts_args_operand(const ts_args *args, int index)
{
    for (int i = 0; i < args->count; i++)
        if (!args->items[i].option && index-- == 0)
            return args->items[i].text;
    return NULL;
}

static bool is_named(const ts_arg *item, const char *option)
{
    return item->option && strcmp(item->option->name, option) == 0;
}

const char *ts_args_text_at(const ts_args *args, const char *option, int index)
{
    for (int i = 0; i < args->count; i++)
        if (is_named(&args->items[i], option) && index-- == 0)
            return args->items[i].text;
    return NULL;
}

const char *ts_args_text(const ts_args *args, const char *option)
{
    for (int i = args->count - 1; i >= 0; i--)
        if (is_named(&args->items[i], option))
            return args->items[i].text;
    return NULL;
}

bool ts_args_has(const ts_args *args, const char *option)
{
    return ts_args_text(args, option) != NULL;
}

static bool read_number(const ts_args *args, ts_param option, double *number, ts_error *error)
{
    const char *text = ts_args_text(args, option.name);
    ts_value value = {.number = *number};
    if (text && !ts_value_parse(&option, text, &value, error))
        return false;
    *number = value.number;
    return true;
}

bool ts_args_real(const ts_args *args, const char *option, double min, double max, double *value,
                  ts_error *error)
{
    return read_number(args, (ts_param){option, .type = TS_REAL, .min = min, .max = max}, value,
                       error);
}

bool ts_args_integer(const ts_args *args, const char *option, int min, int max, int *value,
                     ts_error *error)
{
    double number = *value;
    if (!read_number(args, (ts_param){option, .type = TS_INTEGER, .min = min, .max = max}, &number,
                     error))
        return false;
    *value = (int)number;
    return true;
}

/* ---- The shared options ---------------------------------------------------------------------- */

bool ts_args_threads(const ts_args *args, int *threads, ts_error *error)
{
    /* Rules that run in Python take turns anyway, and a debugger wants one at a time. */
    if (args->host && ts_args_has(args, "--debug")) {
        *threads = 1;
        return true;
    }
    const char *text = ts_args_text(args, "--threads");
    if (text && strcasecmp(text, "per-tile") == 0) {
        *threads = TS_PER_TILE;
        return true;
    }
    return ts_args_integer(args, "--threads", 1, MAX_WORKERS, threads, error) ||
           ts_fail(error, TS_BAD_INPUT,
                   "--threads must be per-tile or a whole number from 1 to %d, not \"%.64s\"",
                   MAX_WORKERS, text);
}

bool ts_args_apply_setting(ts_scenario *scenario, const char *setting, ts_error *error)
{
    const char *equals = strchr(setting, '=');
    if (!equals || equals == setting)
        return ts_fail(error, TS_BAD_INPUT, "--set needs KEY=VALUE, not \"%.64s\"", setting);
    char key[128];
    snprintf(key, sizeof key, "%.*s", (int)(equals - setting), setting);
    return ts_scenario_set_text(scenario, key, equals + 1, ".", error);
}

bool ts_args_apply(const ts_args *args, ts_scenario *scenario, ts_error *error)
{
    bool sets_arity = false;
    for (const ts_arg *item = args->items; item < args->items + args->count; item++) {
        if (is_named(item, "--set")) {
            if (!ts_args_apply_setting(scenario, item->text, error))
                return false;
            sets_arity |= strncmp(item->text, "arity=", strlen("arity=")) == 0;
        } else if (is_named(item, "--seed") || is_named(item, "--ticks")) {
            if (!ts_scenario_set(scenario, item->option->name + strlen("--"), item->text, error))
                return false;
        }
    }
    const ts_settings *settings = ts_scenario_settings(scenario);
    if (sets_arity && ts_scenario_own_map(scenario))
        ts_note("the map %s sets the arity to %d, whatever --set says", settings->map,
                settings->arity);
    return true;
}

ts_scenario *ts_args_scenario(const ts_args *args, const char *fallback, ts_error *error)
{
    const char *name = ts_args_operand(args, 0);
    if (!name)
        name = args->catalogue.plugin_count > 0 ? args->catalogue.plugins[0]->name : fallback;
    if (!name) {
        ts_fail(error, TS_BAD_INPUT,
                "%s needs a SCENARIO: a JSON file, or a preset from 'tileswarm list'",
                args->command->name);
        return NULL;
    }
    ts_scenario *scenario = ts_scenario_load(name, &args->catalogue, error);
    if (scenario && !ts_args_apply(args, scenario, error)) {
        ts_scenario_destroy(scenario);
        return NULL;
    }
    ts_warnings warnings = {0};
    if (scenario)
        ts_scenario_warnings(scenario, &warnings);
    for (int i = 0; i < warnings.count; i++)
        ts_note("warning: %s", warnings.text[i]);
    return scenario;
}
