#include "cli/subcommand.h"

#include "runtime/spelling.h"

static const struct {
    unsigned group; /* 0 for every command */
    ts_option option;
} shared[] = {
    {TS_TAKES_SETTINGS,
     {"--set", "KEY=VALUE", "Sets a parameter; 'tileswarm describe SCENARIO' lists them.",
      .repeats = true}},
    {TS_TAKES_SETTINGS, {"--seed", "N", .help = "The same as --set seed=N."}},
    {TS_TAKES_SETTINGS,
     {"--ticks", "N", .help = "The tick to stop at; the same as --set ticks=N."}},
    {TS_TAKES_THREADS,
     {"--threads", "N|per-tile",
      .help = "N workers, or a thread for each tile and each viewer. It changes no result."}},
    {TS_TAKES_PLUGINS,
     {"--plugin", "FILE",
      "Loads a model from a .py, .c or .so file. With no SCENARIO, uses that model.",
      .repeats = true}},
    {TS_TAKES_PLUGINS,
     {"--debug", .help = "Runs a Python model's rules in Python, so that print and breakpoints "
                         "work. It is slow, and changes no result."}},
    {0, {"--help", .help = "Shows this help."}},
};

const ts_subcommand *ts_subcommand_find(ts_subcommand_list commands, const char *name,
                                        ts_error *error)
{
    ts_spelling spelling = {.word = name};
    for (int i = 0; commands[i]; i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        ts_spelling_offer(&spelling, commands[i]->name);
    }
    ts_fail(error, TS_BAD_INPUT, "there is no command \"%.64s\"; %s", name,
            ts_spelling_hint(&spelling));
    return NULL;
}

const ts_option *ts_subcommand_option(const ts_subcommand *command, int index)
{
    if (index < command->option_count)
        return &command->options[index];
    index -= command->option_count;
    for (int i = 0; i < TS_COUNT(shared); i++)
        if ((command->takes & shared[i].group) == shared[i].group && index-- == 0)
            return &shared[i].option;
    return NULL;
}
