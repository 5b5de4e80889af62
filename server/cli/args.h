/* Splitting a command line by its command's table. Commands read the result through subcommand.h.
 */
#ifndef TS_CLI_ARGS_H
#define TS_CLI_ARGS_H

#include "cli/subcommand.h"

typedef struct ts_arg {
    const ts_option *option; /* NULL for an operand */
    const char *text;
} ts_arg;

struct ts_args {
    const ts_subcommand *command;
    ts_subcommand_list commands; /* all of them, for `help` */
    ts_arg *items;
    int count;
    ts_catalogue catalogue;
    struct ts_cluster *cluster;
};

/* `words` follow the command's name, and end in NULL. Also loads the plugins. Free `args` even
 * after a failure. */
bool ts_args_parse(ts_args *args, const ts_subcommand *command, char *const *words,
                   ts_error *error);
void ts_args_free(ts_args *args);

#endif
