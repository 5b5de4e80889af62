/* The map's part of a plan. */
#ifndef TS_WORLD_PLAN_MAP_PLAN_H
#define TS_WORLD_PLAN_MAP_PLAN_H

#include "world/plan/plan.h"

/* The scenario's own map, or its built-in one drawn. The caller releases either result. */
ts_map *ts_scenario_map(const ts_scenario *scenario, ts_error *error);

/* What a world makes of that map: itself, or a fitted one with its areas. `model` may be NULL. */
ts_map *ts_map_for_world(ts_map *map, ts_sizing sizing, const ts_model *model, ts_error *error);

/* Gives the plan its map, which is `settled` if there is one, and the sizes that follow from it. */
bool ts_plan_fit_map(ts_plan *plan, ts_map *settled, ts_error *error);

bool ts_uses_storeys(const ts_model *model);

#endif
