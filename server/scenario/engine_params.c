#include "scenario/engine_params.h"

#include "scenario/scenario.h"

#include <limits.h>
#include <string.h>

/* Seeds end below 2^53, so a longer one is refused and not rounded to its neighbour. */
#define MAX_SEED (0x1p53 - 1)

#define MAP_GROUP "Scale of the map"

static const char *const updates[] = {"synchronous", "ordered", "shuffled", NULL};

const ts_param ts_engine_params[ENGINE_PARAMS] = {
    [SEED] = {"seed", .type = TS_INTEGER, .initial = 1, .min = 0, .max = MAX_SEED,
              .help = "The same seed gives the same run."},
    [TICKS] = {"ticks", .type = TS_INTEGER, .initial = 1000, .min = 0, .max = INT_MAX,
               .help = "The tick at which a headless run stops.", .group = TS_ENGINE_GROUP},
    [ARITY] = {"arity", .type = TS_INTEGER, .initial = 5, .min = 1, .max = TS_MAX_ARITY,
               .help = "Tiles along a side of the world. A map file sets it."},
    [UPDATE] = {"update", .type = TS_CHOICE, .choices = updates, .group = TS_ENGINE_GROUP,
                .help = "Whether agents all see the tick's start, or act in turn within a tile, by "
                        "id or in random order."},
    [MAP] = {"map", .type = TS_TEXT, .help = "The walls."},
    [TILE_SIZE] = {"tile_size", .type = TS_REAL, .initial = 50, .min = 0.001, .max = 1e6,
                   .help = "The side of a tile.", .group = TS_ENGINE_GROUP},
    [TILE_CELLS] = {"tile_cells", .type = TS_INTEGER, .initial = 10, .min = 1,
                    .max = TS_MAX_MAP_SIDE,
                    .help = "Obstacle cells along a side of a tile, if the map has no scale.",
                    .group = TS_ENGINE_GROUP},
    [MAP_WIDTH] = {"map_width", .type = TS_REAL, .max = 1e6, .group = MAP_GROUP,
                   .help = "The true width of the whole map; 0 takes it from the file."},
    [MAP_CELL] = {"map_cell", .type = TS_REAL, .max = 1e6, .group = MAP_GROUP,
                  .help = "The side of a simulated cell of the map; 0 chooses one."},
};

void ts_engine_params_for(ts_param *engine, const ts_model *model)
{
    memcpy(engine, ts_engine_params, sizeof ts_engine_params);
    if (!model->defaults.map) {
        engine[ARITY].initial = engine[ARITY].min = 0;
        engine[ARITY].help = "Tiles along a side of the world; 0 chooses a fast number.";
        engine[ARITY].group = TS_ENGINE_GROUP;
    }
    if (model->defaults.arity != 0)
        engine[ARITY].initial = model->defaults.arity;
    if (model->defaults.ticks != 0)
        engine[TICKS].initial = model->defaults.ticks;
    if (model->defaults.tile_size != 0)
        engine[TILE_SIZE].initial = model->defaults.tile_size;
    engine[UPDATE].initial = model->defaults.update;
    engine[MAP].text = model->defaults.map;
    engine[TILE_SIZE].unit = engine[MAP_WIDTH].unit = engine[MAP_CELL].unit = model->length_unit;
}
