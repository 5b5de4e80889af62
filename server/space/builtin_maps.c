#include "space/builtin_maps.h"

#include "runtime/error.h"
#include <string.h>

enum {
    SMALLEST_DRAWN = 5, /* a smaller map has no room for a wall, and stays open */
    CELLS_PER_THROW = 45,
    BLOCK_CLEARANCE = 2,
    SMALLEST_ROOM = 8,
    CARDINAL_PITCH = 22, /* from one gap to the next */
};

/* Throws blocks at random and keeps those that land clear of the edge and of all others, so none
 * can close off a pocket. */
static bool draw_blocks(ts_sketch *sketch)
{
    int side = sketch->side;
    int longest = side < 20 ? 3 : 6;
    for (int throws = 6 + side * side / CELLS_PER_THROW; throws > 0; throws--) {
        ts_cell_box block;
        block.width = ts_sketch_pick(sketch, 2, longest);
        block.height = ts_sketch_pick(sketch, 2, longest);
        block.column = ts_sketch_pick(sketch, 1, side - 1 - block.width);
        block.row = ts_sketch_pick(sketch, 1, side - 1 - block.height);
        if (!ts_map_any_wall(sketch->map, ts_box_inset(block, -BLOCK_CLEARANCE)))
            ts_sketch_build(sketch, block);
    }
    return true;
}

/* Draws a stretch of the northern arm and its images in the other three. */
static void build_in_each_arm(ts_sketch *sketch, ts_cell_box north)
{
    ts_cell_box south = north;
    south.row = sketch->side - north.row - north.height;
    for (int flip = 0; flip < 2; flip++) {
        ts_sketch_build(sketch, ts_box_flip(north, flip));
        ts_sketch_build(sketch, ts_box_flip(south, flip));
    }
}

/* Each arm runs from the edge to an open crossing, with evenly spaced gaps. */
static bool draw_cardinal(ts_sketch *sketch)
{
    int side = sketch->side;
    int thickness = side % 2 == 0 ? 2 : 1; /* whichever sits exactly in the middle */
    int axis = (side - thickness) / 2;
    int gap = side < 30 ? 1 + side / 10 : 4;
    int length = axis - (gap + 1) / 2 - (side >= 30);
    int gaps = length < 3 * gap ? 0 : 1 + (length - gap) / CARDINAL_PITCH;
    for (int i = 0; i <= gaps; i++) {
        int from = i * (length + gap) / (gaps + 1);
        int to = (i + 1) * (length + gap) / (gaps + 1) - gap;
        build_in_each_arm(sketch, (ts_cell_box){axis, from, thickness, to - from});
    }
    return true;
}

/* A room is a tile, or as many as it takes to be worth entering. Every wall has a doorway. */
static bool draw_grid(ts_sketch *sketch)
{
    int tiles = (SMALLEST_ROOM + sketch->tile_cells - 1) / sketch->tile_cells;
    int rooms = sketch->side / (tiles * sketch->tile_cells);
    if (rooms < 2)
        rooms = 2;
    for (int i = 1; i < rooms; i++) {
        for (int flip = 0; flip < 2; flip++) {
            ts_cell_box wall = {ts_sketch_divide(sketch, i, rooms), 0, 1, sketch->side};
            ts_sketch_build(sketch, ts_box_flip(wall, flip));
            for (int j = 0; j < rooms; j++) {
                int from = ts_sketch_divide(sketch, j, rooms) + 1;
                int span = ts_sketch_divide(sketch, j + 1, rooms) - from;
                ts_cell_box doorway = {wall.column, from + span / 3, 1, span - 2 * (span / 3)};
                ts_sketch_clear(sketch, ts_box_flip(doorway, flip));
            }
        }
    }
    return true;
}

static const ts_builtin_map maps[] = {
    {"open", "No walls and nowhere to hide", NULL},
    {"blocks", "Scattered blocks that break the lines of sight", draw_blocks},
    {"cardinal", "Four quarters, parted by walls with gaps along the compass axes", draw_cardinal},
    {"grid", "A grid of rooms with a doorway in every wall", draw_grid},
    {"maze", "Wide corridors with some loops and many dead ends", ts_sketch_maze},
    {"city", "Streets, squares and buildings with doors", ts_sketch_city},
    {"town", "Districts of solid blocks and, from arity 14, a river with bridges", ts_sketch_town},
};

const ts_builtin_map *ts_builtin_map_at(int index)
{
    return index >= 0 && index < TS_COUNT(maps) ? &maps[index] : NULL;
}

const ts_builtin_map *ts_builtin_map_find(const char *name)
{
    for (int i = 0; i < TS_COUNT(maps); i++)
        if (strcmp(maps[i].name, name) == 0)
            return &maps[i];
    return NULL;
}

ts_map *ts_builtin_map_draw(const ts_builtin_map *builtin, int arity, int tile_cells,
                            ts_error *error)
{
    int64_t side = (int64_t)arity * tile_cells;
    ts_map *map = ts_map_create(side, side, error);
    if (!map || !builtin->draw || side < SMALLEST_DRAWN)
        return map;
    ts_sketch sketch = {map, map->width, tile_cells, .draws = 0};
    return ts_map_keep_if(map, builtin->draw(&sketch) || ts_out_of_memory(error));
}
