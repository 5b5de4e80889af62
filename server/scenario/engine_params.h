/* The parameters that the engine adds to a model. For scenario.c. */
#ifndef TS_SCENARIO_ENGINE_PARAMS_H
#define TS_SCENARIO_ENGINE_PARAMS_H

#include <tileswarm/model.h>

/* Those from MAP on are only for a model that uses a map, and a model's
 * own parameter takes the place of any that came after TILE_CELLS. The model's inputs follow. */
enum {
    SEED,
    TICKS,
    ARITY,
    UPDATE,
    MAP,
    TILE_SIZE,
    TILE_CELLS,
    MAP_WIDTH,
    MAP_CELL,
    ENGINE_PARAMS,
};

extern const ts_param ts_engine_params[ENGINE_PARAMS];

/* Fills `engine` with all of them, with this model's defaults. */
void ts_engine_params_for(ts_param *engine, const ts_model *model);

#endif
