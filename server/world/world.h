/* What the program may do with a world beyond the public API. All of it is for the thread that
 * steps the world, between ticks, and only what is under "Steering" changes a result. */
#ifndef TS_WORLD_WORLD_H
#define TS_WORLD_WORLD_H

#include "scenario/scenario.h"

/* A third name for `threads`: per-tile up to arity 10, and all CPUs above. */
enum {
    TS_PER_TILE_IF_SMALL = -2
};

/* Whether the scenario's parameters fit together and within the limits. Creates no agents. */
bool ts_world_check(const ts_scenario *scenario, ts_world_options options, ts_error *error);

const ts_scenario *ts_world_scenario(const ts_world *world); /* with any live changes */
const ts_layout *ts_world_layout(const ts_world *world);
ts_map *ts_world_map(const ts_world *world); /* NULL if the model uses none */
const ts_totals *ts_world_totals(const ts_world *world);
size_t ts_world_population(const ts_world *world);

/* The sum over all ticks so far of the agents that acted in each. */
uint64_t ts_world_agent_steps(const ts_world *world);

/* ---- Steering. Bad input changes nothing. ---- */

/* Changes a live parameter, given by its index in the scenario. */
bool ts_world_adjust(ts_world *world, int index, ts_value value, ts_error *error);

/* Creates an agent at the nearest free place, if there is one close by. */
bool ts_world_drop(ts_world *world, int kind, ts_vec position, ts_error *error);

/* ---- Looking inside ---- */

/* What a tile and its viewer did in the last tick. */
typedef struct ts_tile_load {
    uint32_t agents;   /* on the tile */
    uint32_t gathered; /* by its viewer */
    uint32_t messages; /* batches sent that were not empty */
} ts_tile_load;

ts_tile_load ts_world_tile_load(const ts_world *world, int tile);

/* How many tiles a viewer gathers from in each direction. */
int ts_world_reach(const ts_world *world);

/* What this rank has spent so far on messages between its tiles and those of other ranks. */
typedef struct ts_relay_cost {
    uint64_t bytes; /* sent */
    double seconds; /* packing, sending and unpacking, but not waiting */
} ts_relay_cost;

ts_relay_cost ts_world_relay_cost(const ts_world *world);

/* Lists below belong to the world, until the next call to any function on it. */
typedef struct ts_places {
    const ts_vec *at;
    size_t count;
} ts_places;

typedef struct ts_drawing {
    const ts_figure *at;
    size_t count;
} ts_drawing;

/* Where agents died in the last tick, on this rank's tiles. */
ts_places ts_world_deaths(const ts_world *world);

/* Copies the agent with that id. False if it is not in the world. */
bool ts_world_find(const ts_world *world, uint32_t id, ts_agent *agent);

/* What that agent senses and plans now; empty if it is not in the world. */
bool ts_world_explain(ts_world *world, uint32_t id, ts_drawing *drawing, ts_error *error);

bool ts_world_scenery(ts_world *world, ts_drawing *drawing, ts_error *error);

/* Samples one of the model's layers at the centres of a grid of squares over the world, row by row.
 * `side` squares span the arity's tiles. A square in a wall or off the map gets NAN. */
bool ts_world_sample(ts_world *world, int layer, int side, double *values, ts_error *error);

/* What the model said of the map's named places in the latest ts_world_measure. */
typedef struct ts_place_figure {
    const char *place, *name;
    double value;
} ts_place_figure;

const ts_place_figure *ts_world_place_figures(const ts_world *world, size_t *count);

#endif
