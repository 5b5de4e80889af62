/* The functions in the table of a Python model, which pass each call on to a rule. */
#ifndef TS_PYTHON_HOOKS_H
#define TS_PYTHON_HOOKS_H

#include "python/table.h"

/* Fills in those that the model's rules call for, except `configure`. */
void ts_py_hook_up(ts_py_model *model);

/* The body of `configure`. The compiler writes a function that adds the model's own `settings`. */
TS_API bool ts_py_configure(void *params, ts_layout *layout, ts_error *error, ts_py_rule settings);

#endif
