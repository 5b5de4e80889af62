/* All the agents, as metrics and `after_tick` see them. The latter changes a copy, which the world
 * takes over when it ends. For the environment. */
#ifndef TS_PYTHON_SURVEY_H
#define TS_PYTHON_SURVEY_H

#include "python/call.h"
#include "runtime/memory.h"

/* All zeros until a rule asks. Rows count the copied agents, and then those placed since. */
typedef struct ts_py_survey {
    bool taken;
    ts_agents copy;
    ts_buffer placed; /* the agents, with their marks */
    size_t placed_count;
    struct ts_py_marks *marks; /* of the copied ones, once a rule has changed any */
    struct ts_py_seat *by_id;
} ts_py_survey;

/* Hands the changes to the world, and frees the call's survey. */
void ts_py_end_survey(ts_py_call *call);

static inline void ts_py_apply(double *number, ts_change change, double value)
{
    switch (change) {
    case TS_ADD:
        *number += value;
        break;
    case TS_MULTIPLY:
        *number *= value;
        break;
    case TS_DIVIDE:
        *number /= value;
        break;
    default:
        *number = value;
    }
}

#endif
