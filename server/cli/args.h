/* A command line, split and checked by its command's table. */
#ifndef TS_CLI_ARGS_H
#define TS_CLI_ARGS_H

#include "cli/export/c_source.h"
#include "cli/subcommand.h"
#include "io/exhibit.h"

typedef struct ts_arg {
    const ts_option *option; /* NULL for an operand */
    const char *text;
} ts_arg;

struct ts_server;

/* What the Python package adds to the program that it runs. */
typedef struct ts_host {
    /* The model in a .py file, which lasts until exit; or NULL, with an error naming the file. */
    const ts_model *(*load)(const char *path, bool debug, ts_error *error);

    /* Told of the server before it runs, and of NULL before it is destroyed. */
    void (*serving)(struct ts_server *server);

    int (*fork)(void); /* see ts_child_origin */

    ts_compile_model *compile; /* needs no owner */
} ts_host;

struct ts_args {
    const ts_subcommand *command;
    ts_subcommand_list commands; /* all of them, for `help` */
    ts_arg *items;
    int count;
    ts_catalogue catalogue;              /* with the models that --plugin loaded */
    ts_c_source sources[TS_MAX_PLUGINS]; /* of each, if it was given as C */
    struct ts_cluster *cluster; /* the ranks that a launcher started, of which this is 0; or NULL */
    const ts_host *host;        /* or NULL */
};

/* `words` follow the command's name, and end in NULL. Also loads the plugins. Free `args` even
 * after a failure. */
bool ts_args_parse(ts_args *args, const ts_subcommand *command, char *const *words,
                   const ts_host *host, ts_error *error);
void ts_args_free(ts_args *args);

/* Whether --help or -h is among the options. */
bool ts_args_want_help(char *const *words);

/* ---- Reading it. Texts last until exit. ---- */

/* The words that are not options; NULL past the last. */
const char *ts_args_operand(const ts_args *args, int index);

bool ts_args_has(const ts_args *args, const char *option);

/* An option's value, or NULL if it was not given. `_at` walks through one that repeats. */
const char *ts_args_text(const ts_args *args, const char *option);
const char *ts_args_text_at(const ts_args *args, const char *option, int index);

/* Both leave `*value`, the default, alone if the option was not given. */
bool ts_args_integer(const ts_args *args, const char *option, int min, int max, int *value,
                     ts_error *error);
bool ts_args_real(const ts_args *args, const char *option, double min, double max, double *value,
                  ts_error *error);

/* ---- The shared options ---- */

/* The scenario that the first operand names, with --set, --seed and --ticks applied. With no
 * operand it is the first plugin's model, or else the preset `fallback`, which may be NULL. */
ts_scenario *ts_args_scenario(const ts_args *args, const char *fallback, ts_error *error);

/* Applies only --set, --seed and --ticks. */
bool ts_args_apply(const ts_args *args, ts_scenario *scenario, ts_error *error);

/* Applies one KEY=VALUE, as --set does. */
bool ts_args_apply_setting(ts_scenario *scenario, const char *setting, ts_error *error);

/* A count or TS_PER_TILE. Leaves `*threads` alone if --threads was not given. */
bool ts_args_threads(const ts_args *args, int *threads, ts_error *error);

#endif
