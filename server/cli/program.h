#ifndef TS_CLI_PROGRAM_H
#define TS_CLI_PROGRAM_H

#include "cli/args.h"

/* The whole program, once in a process. `words` follow its name, and end in NULL. `host` is NULL
 * except in the Python package. Returns the exit status. */
int ts_program(char *const *words, const ts_host *host);

#endif
