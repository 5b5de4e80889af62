/* What the package can ask about a world. Each answer is a copy, and says what it holds: on a page,
 * someone may have chosen another model since the last. */
#ifndef TS_PYTHON_LOOKING_H
#define TS_PYTHON_LOOKING_H

#include "python/world.h"

/* Answers the verbs tick, hash, outcome, metrics, model, history, agents, patches, walls and
 * warnings. */
bool ts_py_look(const ts_py_world *handle, ts_world *world, const char *verb, ts_py_answer *answer,
                ts_error *error);

#endif
