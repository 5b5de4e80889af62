/* Splitting a command line by its command's table. Commands read the result through subcommand.h.
 */
#ifndef TS_CLI_ARGS_H
#define TS_CLI_ARGS_H

#include "cli/subcommand.h"

typedef struct ts_arg {
    const ts_option *option; /* NULL for an operand */
    const char *text;
} ts_arg;

struct ts_server;

/* What the Python package adds to the program that it runs. */
typedef struct ts_host {
    /* The model in a .py file, which lasts until exit; or NULL, with an error that names the file.
     */
    const ts_model *(*load)(const char *path, bool debug, ts_error *error);

    /* Told of the server before it runs, and of NULL before it is destroyed. */
    void (*serving)(struct ts_server *server);
} ts_host;

struct ts_args {
    const ts_subcommand *command;
    ts_subcommand_list commands; /* all of them, for `help` */
    ts_arg *items;
    int count;
    ts_catalogue catalogue;
    struct ts_cluster *cluster;
    const ts_host *host; /* or NULL */
};

/* `words` follow the command's name, and end in NULL. Also loads the plugins. Free `args` even
 * after a failure. */
bool ts_args_parse(ts_args *args, const ts_subcommand *command, char *const *words,
                   const ts_host *host, ts_error *error);
void ts_args_free(ts_args *args);

/* For `serve`: passes its server on to the host, if there is one. */
void ts_args_serving(const ts_args *args, struct ts_server *server);

#endif
