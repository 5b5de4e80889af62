/* What a world keeps of its past: the metrics in memory, and its agents in a file. */
#ifndef TS_PYTHON_HISTORY_H
#define TS_PYTHON_HISTORY_H

#include "python/world.h"

/* Reads "history_every", and "record" with its file "record_to", and adds the first tick. */
bool ts_py_history_begin(ts_py_world *handle, const json_t *request, ts_error *error);
void ts_py_history_free(ts_py_world *handle);

/* Adds this tick if it is due, in place of any that are as late or later. */
bool ts_py_history_add(ts_py_world *handle, ts_world *world, ts_error *error);

/* After agents have been added or changed: writes this tick's rows of them again. */
bool ts_py_history_revise(ts_py_world *handle, const ts_world *world, ts_error *error);

/* The agents' file as it stands, and the model that it is of; or NULL, with an error. */
const ts_model *ts_py_agent_history(const ts_py_world *handle, ts_bytes *text, ts_error *error);

#endif
