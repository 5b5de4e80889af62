#ifndef TS_IO_PLUGIN_H
#define TS_IO_PLUGIN_H

#include "io/catalogue.h"

/* Loads a shared object that defines `ts_plugin_model`, checks the model and adds it. It stays
 * loaded until exit. This runs the file's code, so `path` must come from the user's own command
 * line, never from a scenario, a checkpoint or a client. */
bool ts_plugin_load(ts_catalogue *catalogue, const char *path, ts_error *error);

/* The same, but its errors leave out the path. */
bool ts_plugin_open(ts_catalogue *catalogue, const char *path, ts_error *error);

/* Checks a table that is in memory already, and adds it. It must outlast the catalogue. */
bool ts_plugin_add(ts_catalogue *catalogue, const ts_model *model, ts_error *error);

/* Whether the file is one for the Python package, by its name. */
bool ts_plugin_is_python(const char *path);

#endif
