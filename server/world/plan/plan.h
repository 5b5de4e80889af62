/* From a scenario to the size of things, with every limit checked before any agent is allocated. */
#ifndef TS_WORLD_PLAN_PLAN_H
#define TS_WORLD_PLAN_PLAN_H

#include "scenario/scenario.h"
#include "world/plan/mesh.h"

/* What a scenario comes to, once it is checked. */
typedef struct ts_plan {
    ts_scenario *scenario; /* a copy, with the model's derived values */
    ts_map *map;           /* or NULL */
    ts_layout layout;
    ts_grid grid;
    ts_mesh mesh;
    size_t population;
    size_t max_agents;
    int ranks;      /* that share the world */
    ts_kinds solid; /* exactly these kinds: here the empty set is empty */
    int per_spot;   /* the solid agents that a spot holds: 1, or a lattice's capacity */
} ts_plan;

/* What is already settled when a plan is made for a world that has run. */
typedef struct ts_settled {
    int arity;   /* or 0 */
    ts_map *map; /* or NULL */
} ts_settled;

/* On failure there is nothing to free. */
bool ts_plan_make(ts_plan *plan, const ts_scenario *scenario, ts_world_options options,
                  ts_settled settled, ts_error *error);
void ts_plan_free(ts_plan *plan);

/* Whether the tiles can afford to talk to everyone within `reach`. */
bool ts_plan_check_reach(const ts_plan *plan, int reach, ts_error *error);

/* The size of the pool that the option `threads` comes to, or TS_PER_TILE. */
int ts_plan_workers(const ts_plan *plan, int threads);

/* How many solid agents fit on the spots whose centres are in free cells, give or take those on a
 * cell's edge. */
double ts_plan_free_spots(const ts_plan *plan);

/* The kind that a map's letter places, or -1. */
int ts_kind_marked(const ts_model *model, char letter);

#endif
