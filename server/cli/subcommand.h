/*
 * Commands. Each is a constant `ts_subcommand` in a file of its own, named in the list in
 * subcommand_list.c. Parsing, `--help`, the man page and bash completion all come from these
 * tables.
 */
#ifndef TS_CLI_SUBCOMMAND_H
#define TS_CLI_SUBCOMMAND_H

#include "io/catalogue.h"
#include <tileswarm/world.h>

/* Written `--name VALUE` or `--name=VALUE`, before or after the operands. */
typedef struct ts_option {
    const char *name;  /* with its dashes */
    const char *value; /* as the help calls it; NULL for a switch. FILE and DIR complete as such. */
    const char *help;  /* a sentence, with the default if there is one */
    bool repeats;      /* otherwise the last one counts */
    bool required;
} ts_option;

/* Options that several commands share. */
enum {
    TS_TAKES_SETTINGS = 1, /* --set, --seed, --ticks */
    TS_TAKES_THREADS = 2,  /* --threads */
    TS_TAKES_PLUGINS = 4,  /* --plugin */
    TS_TAKES_SCENARIO = TS_TAKES_SETTINGS | TS_TAKES_THREADS | TS_TAKES_PLUGINS,
};

typedef struct ts_args ts_args;

typedef struct ts_subcommand {
    const char *name;
    const char *summary;  /* one short line, with no full stop */
    const char *usage;    /* what follows the name; one line for each form */
    const char *details;  /* paragraphs, parted by '\n' and wrapped when shown; or NULL */
    const char *examples; /* whole command lines, parted by '\n'; or NULL */
    int min_operands, max_operands;
    unsigned takes;
    const ts_option *options;
    int option_count;

    /* Prints results to stdout, which main flushes and checks, and progress to stderr. On failure
     * main prints the error and exits with its status. */
    bool (*run)(const ts_args *args, ts_error *error);
} ts_subcommand;

/* The commands in the order of the help, ending in NULL. A command gets them in its `args`. */
typedef const ts_subcommand *const *ts_subcommand_list;
extern const ts_subcommand *const ts_subcommands[];

/* The command of that name; or NULL, with an error that suggests a near spelling. */
const ts_subcommand *ts_subcommand_find(ts_subcommand_list commands, const char *name,
                                        ts_error *error);

/* A command's own options, then the shared ones it takes; NULL past the last. */
const ts_option *ts_subcommand_option(const ts_subcommand *command, int index);

/* ---- The command line, already checked against the table. Texts last until exit. ---- */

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

/* The models that --plugin loaded. They last until exit. */
const ts_catalogue *ts_args_catalogue(const ts_args *args);

/* The scenario that the first operand names, with --set, --seed and --ticks applied. With no
 * operand it is the first plugin's model, or else the preset `fallback`, which may be NULL. */
ts_scenario *ts_args_scenario(const ts_args *args, const char *fallback, ts_error *error);

/* Applies only --set, --seed and --ticks. */
bool ts_args_apply(const ts_args *args, ts_scenario *scenario, ts_error *error);

/* A count or TS_PER_TILE. Leaves `*threads` alone if --threads was not given. */
bool ts_args_threads(const ts_args *args, int *threads, ts_error *error);

/* The ranks that a launcher started, of which this is rank 0; or NULL. */
struct ts_cluster *ts_args_cluster(const ts_args *args);

/* ---- Output ---- */

/* Prints a result to stdout as one line and releases it. NULL is reported as a lack of memory. */
bool ts_print_result(json_t *result, ts_error *error);

/* Flushes stdout, and fails if any write to it did. */
bool ts_flush_stdout(ts_error *error);

/* Prints "tileswarm: ", the message and a newline to stderr, with control characters made safe. */
void ts_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
