/* What the crowd's tests share: worlds on drawn maps, and a run that checks every step. */
#ifndef TESTS_CROWD_CROWDS_H
#define TESTS_CROWD_CROWDS_H

#include "models/registry.h"
#include "support/errors.h"
#include "support/numbers.h"
#include "support/staging.h"

#include <stdlib.h>

static const char *const walkers[] = {"social-force", "contractile", "cellular", "time-gap",
                                      "mesoscopic",   "predictive",  "game"};

#define crowd_of(...) scenario_of(ts_model_find("crowd"), __VA_ARGS__)

/* A text map that starts as all wall. */
typedef struct drawing {
    int width;
    char text[256 * 256];
} drawing;

static inline void paint(drawing *map, ts_cell_box area, char letter)
{
    for (int row = area.row; row < area.row + area.height; row++)
        memset(&map->text[row * (map->width + 1) + area.column], letter, (size_t)area.width);
}

static inline drawing solid_rock(int width, int height)
{
    drawing map = {.width = width};
    paint(&map, (ts_cell_box){0, 0, width, height}, '#');
    paint(&map, (ts_cell_box){width, 0, 1, height}, '\n');
    return map;
}

/* One tick in which nobody may touch a wall on its way. */
static inline void checked_tick(ts_world *world, census *now)
{
    census before = *now;
    run_ticks(world, 1);
    *now = census_of(world);
    for (uint32_t id = 0; id < before.ids; id++)
        if (now->at[id].kind >= 0)
            assert_true(plainly_clear(world, before.at[id].position, now->at[id].position));
    free(before.at);
}

/* Runs such ticks until the outcome, and returns whether that came within `seconds`. */
static inline bool evacuates(ts_world *world, double seconds)
{
    census now = census_of(world);
    int ticks = (int)(seconds / ts_world_layout(world)->tick_seconds);
    for (int tick = 0; tick < ticks && !ts_world_outcome(world); tick++)
        checked_tick(world, &now);
    free(now.at);
    return ts_world_outcome(world) != NULL;
}

#endif
