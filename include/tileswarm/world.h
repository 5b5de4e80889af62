/*
 * Running a world.
 *
 * A scenario is a model with a value for each parameter; a world is a scenario in motion. Each
 * may be used by one thread at a time, and any number may exist at once.
 */
#ifndef TILESWARM_WORLD_H
#define TILESWARM_WORLD_H

#include <tileswarm/model.h>

typedef struct ts_scenario ts_scenario;
typedef struct ts_world ts_world;

/* The built-in model of that name, or NULL. */
TS_API const ts_model *ts_model_find(const char *name);

/* A scenario with every parameter at its default. Fails if the model's table is unsound. */
TS_API ts_scenario *ts_scenario_create(const ts_model *model, ts_error *error);
TS_API void ts_scenario_destroy(ts_scenario *scenario);

/* Sets a parameter from text. `map` takes the name of a built-in map. Failure changes nothing. */
TS_API bool ts_scenario_set(ts_scenario *scenario, const char *key, const char *value,
                            ts_error *error);

enum {
    TS_ALL_CPUS = 0,  /* one worker for each CPU the process may use */
    TS_PER_TILE = -1, /* a thread for each tile and each viewer */
};

/* How to run. Nothing here changes a result, and all zeros is a sound default. */
typedef struct ts_world_options {
    int threads;                /* workers, counting the caller; or one of the two names above */
    size_t max_agents;          /* 0 for TS_MAX_AGENTS, or four times the first agents if more */
    struct ts_cluster *cluster; /* the tileswarm program sets this under mpirun; leave it NULL */
} ts_world_options;

/* A world at tick 0, with its own copy of the scenario. */
TS_API ts_world *ts_world_create(const ts_scenario *scenario, ts_world_options options,
                                 ts_error *error);
TS_API void ts_world_destroy(ts_world *world);

/* Runs one tick, even after an outcome. After a failure the world can only be destroyed. */
TS_API bool ts_world_step(ts_world *world, ts_error *error);

TS_API uint64_t ts_world_tick(const ts_world *world);

/* Why the run is over, or NULL while it goes on. */
TS_API const char *ts_world_outcome(const ts_world *world);

/* The first mistake of a model that is not `strict`, with its tick and agent. Failing that, what
 * the model has said with ts_add_warning; or NULL. */
TS_API const char *ts_world_warning(const ts_world *world);

/* Writes the model's `metric_count` metrics. */
TS_API bool ts_world_measure(ts_world *world, double *metrics, ts_error *error);

/* A digest of the tick, the model's memory and every bit of every agent and patch. */
TS_API uint64_t ts_world_hash(const ts_world *world);

/* The agents on one tile, counted row by row from 0, until the world next changes. */
TS_API int ts_world_tile_count(const ts_world *world);
TS_API ts_agents ts_world_agents(const ts_world *world, int tile);

#endif
