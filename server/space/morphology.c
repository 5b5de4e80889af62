#include "space/morphology.h"

#include "space/regions.h"
#include <string.h>

static uint64_t word_or_zero(const ts_map *map, int word, int row)
{
    bool inside = word >= 0 && (size_t)word < map->stride && row >= 0 && row < map->height;
    return inside ? map->walls[(size_t)row * map->stride + (size_t)word] : 0;
}

/* The 64 cells from `column` on, which may be negative. */
static uint64_t cells_from(const ts_map *map, int column, int row)
{
    int shift = (column % 64 + 64) % 64;
    int word = (column - shift) / 64;
    uint64_t low = word_or_zero(map, word, row) >> shift;
    return shift == 0 ? low : low | word_or_zero(map, word + 1, row) << (64 - shift);
}

/* Clears the bits past each row's end, and counts the rest. */
static void settle(ts_map *map)
{
    uint64_t last = UINT64_MAX >> (63 - (map->width - 1) % 64);
    for (size_t row = 1; row <= (size_t)map->height; row++)
        map->walls[row * map->stride - 1] &= last;
    map->blocked = ts_map_count_walls(map, (ts_cell_box){0, 0, map->width, map->height});
}

void ts_map_blend(ts_map *map, ts_blend blend, const ts_map *other, int right, int down)
{
    uint64_t *word = map->walls;
    for (int row = 0; row < map->height; row++) {
        for (int column = 0; column < map->width; column += 64, word++) {
            uint64_t cells = cells_from(other, column - right, row - down);
            if (blend == TS_EITHER)
                *word |= cells;
            else
                *word &= blend == TS_BOTH ? cells : ~cells;
        }
    }
    settle(map);
}

ts_cell_box ts_map_box_of_walls(const ts_map *map)
{
    int left = map->width;
    int top = map->height;
    int right = 0;
    int bottom = 0;
    for (int row = 0; row < map->height; row++) {
        for (int at = 0; (at = ts_map_next(map, at, row, true)) < map->width;) {
            left = at < left ? at : left;
            at = ts_map_next(map, at, row, false);
            right = at > right ? at : right;
            top = row < top ? row : top;
            bottom = row + 1;
        }
    }
    return right > 0 ? (ts_cell_box){left, top, right - left, bottom - top} : (ts_cell_box){0};
}

void ts_map_invert(ts_map *map)
{
    for (size_t i = 0; i < map->stride * (size_t)map->height; i++)
        map->walls[i] = ~map->walls[i];
    settle(map);
}

/* Blends the map with itself at every offset of a square, doubling the span at each step. */
static bool blend_over_square(ts_map *map, ts_blend blend, int side, int sign, ts_error *error)
{
    ts_map *before = ts_map_allocate(map->width, map->height, error);
    for (int axis = 0; before && axis < 2; axis++) {
        for (int span = 1; span < side; span *= 2) {
            int step = sign * (2 * span <= side ? span : side - span);
            memcpy(before->walls, map->walls, ts_map_walls_size(map));
            ts_map_blend(map, blend, before, axis == 0 ? step : 0, axis == 0 ? 0 : step);
        }
    }
    ts_map_release(before);
    return before != NULL;
}

bool ts_map_find_squares(ts_map *map, int side, ts_error *error)
{
    return blend_over_square(map, TS_BOTH, side, -1, error);
}

bool ts_map_draw_squares(ts_map *map, int side, ts_error *error)
{
    return blend_over_square(map, TS_EITHER, side, 1, error);
}

bool ts_map_drop_thin(ts_map *map, int side, ts_error *error)
{
    return ts_map_find_squares(map, side, error) && ts_map_draw_squares(map, side, error);
}

bool ts_map_thicken(ts_map *map, int reach, ts_error *error)
{
    return blend_over_square(map, TS_EITHER, reach + 1, 1, error) &&
           blend_over_square(map, TS_EITHER, reach + 1, -1, error);
}

bool ts_map_drop_specks(ts_map *map, int side, ts_error *error)
{
    ts_regions pieces;
    if (!ts_regions_find(map, true, &pieces, error))
        return false;
    for (ts_region *piece = pieces.at; piece < pieces.at + pieces.count; piece++)
        piece->chosen = piece->right - piece->left <= side && piece->bottom - piece->top <= side;
    ts_regions_fill(&pieces, true, map, false);
    ts_regions_free(&pieces);
    return true;
}
