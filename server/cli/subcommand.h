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
    TS_TAKES_MODEL = 8,    /* a plugin's file as an operand, which stands for --plugin FILE */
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

#endif
