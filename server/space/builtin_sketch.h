/* What the drawings of the built-in maps share. A sketch belongs to the thread that draws it. */
#ifndef TS_SPACE_BUILTIN_SKETCH_H
#define TS_SPACE_BUILTIN_SKETCH_H

#include "space/map.h"
#include <xxhash.h>

typedef struct ts_sketch {
    ts_map *map; /* square, and empty at first */
    int side, tile_cells;
    uint64_t draws;
} ts_sketch;

/* A number from `least` to `most`: the hash of a counter, so a map is the same every time. Two
 * calls must not share an expression, where C leaves their order open. */
static inline int ts_sketch_pick(ts_sketch *sketch, int least, int most)
{
    return least + (int)(XXH64("", 0, sketch->draws++) % (uint64_t)(most - least + 1));
}

static inline void ts_sketch_build(ts_sketch *sketch, ts_cell_box area)
{
    ts_map_fill(sketch->map, area, true);
}

static inline void ts_sketch_clear(ts_sketch *sketch, ts_cell_box area)
{
    ts_map_fill(sketch->map, area, false);
}

/* `area` with `margin` cells taken off every side; a negative margin adds them. */
static inline ts_cell_box ts_box_inset(ts_cell_box area, int margin)
{
    return (ts_cell_box){area.column + margin, area.row + margin, area.width - 2 * margin,
                         area.height - 2 * margin};
}

/* Swaps the axes if asked, so that one piece of code draws both directions. */
static inline ts_cell_box ts_box_flip(ts_cell_box area, bool flip)
{
    return flip ? (ts_cell_box){area.row, area.column, area.height, area.width} : area;
}

/* Where wall `index` stands when `rooms` share the side evenly. Walls 0 and `rooms` lie just
 * outside the map, whose edge needs none. */
static inline int ts_sketch_divide(const ts_sketch *sketch, int index, int rooms)
{
    return index * (sketch->side + 1) / rooms - 1;
}

/* False only when memory runs out. */
bool ts_sketch_maze(ts_sketch *sketch);
bool ts_sketch_city(ts_sketch *sketch);
bool ts_sketch_town(ts_sketch *sketch);

#endif
