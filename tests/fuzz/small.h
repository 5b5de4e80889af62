/* Keeps the worlds of a fuzzer small, since a large one is allowed but takes seconds to build. */
#ifndef TS_TESTS_FUZZ_SMALL_H
#define TS_TESTS_FUZZ_SMALL_H

#include "scenario/scenario.h"

#include <string.h>

enum {
    SMALL_ARITY = 3,
    SMALL_COUNT = 10
};

static const ts_world_options SMALL_WORLD = {.threads = 1, .max_agents = 300};

/* Lowers every count that can be lowered. */
static inline void shrink(ts_scenario *scenario)
{
    for (int i = 0; i < ts_scenario_param_count(scenario); i++) {
        const ts_param *param = ts_scenario_param(scenario, i);
        double most = strcmp(param->name, "arity") == 0 ? SMALL_ARITY : SMALL_COUNT;
        ts_error ignored;
        if (param->type == TS_INTEGER && ts_scenario_get(scenario, i).number > most)
            ts_scenario_put(scenario, i, (ts_value){.number = most}, &ignored);
    }
}

#endif
