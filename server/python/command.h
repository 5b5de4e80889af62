/* The `tileswarm` command of the Python package. */
#ifndef TS_PYTHON_COMMAND_H
#define TS_PYTHON_COMMAND_H

#include "cli/args.h"

TS_API const char *ts_py_version(void);

/* ts_program, which is hidden. */
TS_API int ts_py_program(char *const *words, const ts_host *host);

/* Gives the server a model that was saved again; or for NULL, the mistake in it. */
TS_API void ts_py_reload(struct ts_server *server, const ts_model *model, const char *mistake);

#endif
