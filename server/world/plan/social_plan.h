/* The part of a plan that is for a `social` model. */
#ifndef TS_WORLD_PLAN_SOCIAL_PLAN_H
#define TS_WORLD_PLAN_SOCIAL_PLAN_H

#include "world/plan/plan.h"

/* After `configure`. Agents with no places still stand somewhere, which says who holds them. */
void ts_plan_without_space(ts_layout *layout);

/* Without space, runs of so many ids go to the tiles in turn. */
size_t ts_run_of_ids(const ts_plan *plan);
ts_vec ts_place_by_id(const ts_plan *plan, uint32_t id);

/* Once the agents are counted. */
bool ts_plan_check_networks(const ts_plan *plan, ts_error *error);

/* What the roster, the first links and the groups are expected to take. */
double ts_plan_social_bytes(const ts_plan *plan);

#endif
