/* What a world is expected to cost, from its plan alone, as if its agents were spread evenly. */
#ifndef TS_WORLD_COST_H
#define TS_WORLD_COST_H

#include "world/plan.h"

typedef struct ts_cost {
    double bytes;      /* at the height of a tick */
    double neighbours; /* within the range of one agent */
    double seconds; /* of one CPU for a tick, if every agent asks for all of those: a low guess */
} ts_cost;

ts_cost ts_plan_cost(const ts_plan *plan, int threads);

/* Refuses a plan that is expected to take more than `max_memory` bytes, unless that is 0. */
bool ts_plan_affordable(const ts_plan *plan, int threads, size_t max_memory, ts_error *error);

#endif
