#ifndef TS_PYTHON_HISTORY_H
#define TS_PYTHON_HISTORY_H

#include "python/world.h"

/* Notes the world's present metrics, if this tick is due, in place of any from it or later. */
bool ts_py_history_add(ts_py_world *handle, ts_world *world, ts_error *error);

#endif
