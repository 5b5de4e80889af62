#include "cli/subcommand.h"

/* X(NAME) stands for ts_NAME_command. One a line, in the order of the help. */
// clang-format off
#define COMMANDS(X) \
    X(serve) \
    X(run) \
    X(sweep) \
    X(merge) \
    X(optimize) \
    X(report) \
    X(export) \
    X(list) \
    X(describe) \
    X(map) \
    X(help)
// clang-format on

#define DECLARE(name) extern const ts_subcommand ts_##name##_command;
#define ADDRESS(name) &ts_##name##_command,

COMMANDS(DECLARE)

const ts_subcommand *const ts_subcommands[] = {COMMANDS(ADDRESS) NULL};
