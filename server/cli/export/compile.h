#ifndef TS_CLI_EXPORT_COMPILE_H
#define TS_CLI_EXPORT_COMPILE_H

#include "cli/args.h"
#include "io/exhibit.h"

/* For the models that --plugin loaded. It borrows `args`. */
ts_model_compiler ts_args_compiler(const ts_args *args);

#endif
