/* The map's part of a plan. */
#ifndef TS_WORLD_MAP_PLAN_H
#define TS_WORLD_MAP_PLAN_H

#include "world/plan.h"

/* Gives the plan its map, which is `settled` if there is one, and the sizes that follow from it. */
bool ts_plan_fit_map(ts_plan *plan, ts_map *settled, ts_error *error);

#endif
