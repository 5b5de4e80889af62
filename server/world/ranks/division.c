#include "world/ranks/division.h"

#include "world/ranks/ranks.h"

#include <stdlib.h>

/* ---- The curve ---- */

static uint32_t power_of_two_from(uint32_t least)
{
    return least > 1 ? 2U << (31 - __builtin_clz(least - 1)) : 1;
}

/* The curve's squares halve evenly, so along each axis the tiles that the world uses are spread
 * over a power of two. Otherwise the 17th of 17 rows would be one rank's strip. The unused follow.
 */
static uint32_t onto_curve(const ts_grid *grid, int axis, uint32_t tile)
{
    uint32_t used = (uint32_t)grid->used[axis];
    uint32_t span = power_of_two_from(used);
    return tile < used ? (tile * span + used - 1) / used : span + tile - used;
}

/* The arity, or more, if no tile lies there. */
static uint32_t off_curve(const ts_grid *grid, int axis, uint32_t coordinate)
{
    uint32_t used = (uint32_t)grid->used[axis];
    uint32_t span = power_of_two_from(used);
    uint32_t tile = coordinate < span ? coordinate * used / span : used + coordinate - span;
    return onto_curve(grid, axis, tile) == coordinate ? tile : (uint32_t)grid->arity;
}

static uint32_t side_of_curve(const ts_grid *grid)
{
    uint32_t width = onto_curve(grid, 0, (uint32_t)grid->arity);
    uint32_t height = onto_curve(grid, 1, (uint32_t)grid->arity);
    return power_of_two_from(width > height ? width : height);
}

/* The curve visits a square's quarters as a U, and is mirrored in the first and the last so that
 * its ends meet. Mirroring twice undoes it. */
static void mirror(uint32_t quarter, uint32_t side, uint32_t *x, uint32_t *y)
{
    uint32_t was[] = {*x, *y};
    if (quarter == 0 || quarter == 3) {
        *x = quarter == 0 ? was[1] : side - 1 - was[1];
        *y = quarter == 0 ? was[0] : side - 1 - was[0];
    }
}

static uint32_t place_on_curve(const ts_grid *grid, ts_tile_at at)
{
    uint32_t x = onto_curve(grid, 0, at.column);
    uint32_t y = onto_curve(grid, 1, at.row);
    uint32_t place = 0;
    for (uint32_t half = side_of_curve(grid) / 2; half > 0; half /= 2) {
        uint32_t quarter = x < half ? y >= half : 2 + (y < half);
        place = 4 * place + quarter;
        x %= half;
        y %= half;
        mirror(quarter, half, &x, &y);
    }
    return place;
}

int ts_tile_on_curve(const ts_world *world, uint32_t place)
{
    const ts_grid *grid = &world->plan.grid;
    uint32_t x = 0;
    uint32_t y = 0;
    for (uint32_t half = 1, side = side_of_curve(grid); half < side; half *= 2, place /= 4) {
        uint32_t quarter = place % 4;
        mirror(quarter, half, &x, &y);
        x += quarter >= 2 ? half : 0;
        y += quarter == 1 || quarter == 2 ? half : 0;
    }
    x = off_curve(grid, 0, x);
    y = off_curve(grid, 1, y);
    uint32_t arity = (uint32_t)grid->arity;
    return x < arity && y < arity ? (int)(y * arity + x) : -1;
}

/* ---- The parts ---- */

int ts_rank_holding(const ts_world *world, int tile)
{
    const ts_grid *grid = &world->plan.grid;
    uint32_t place = place_on_curve(grid, ts_grid_at(grid, (uint32_t)tile));
    int low = 0;
    for (int high = world->cluster->size; high - low > 1;) {
        int middle = (low + high) / 2;
        if (world->ranks->cuts[middle] <= place)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static int by_number(const void *a, const void *b)
{
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

void ts_sort_tiles(uint32_t *tiles, size_t count)
{
    qsort(tiles, count, sizeof *tiles, by_number);
}

static void list_tiles_of(const ts_world *world, int rank, ts_tile_list *list)
{
    const uint32_t *cuts = world->ranks->cuts;
    list->count = 0;
    for (uint32_t place = cuts[rank]; place < cuts[rank + 1]; place++) {
        int tile = ts_tile_on_curve(world, place);
        if (tile >= 0)
            list->at[list->count++] = (uint32_t)tile;
    }
    ts_sort_tiles(list->at, list->count);
}

ts_tile_list ts_tiles_of(const ts_world *world, int rank)
{
    ts_tile_list list = {world->own.at + world->tile_count, 0};
    list_tiles_of(world, rank, &list);
    return list;
}

void ts_take_own_tiles(ts_world *world)
{
    const ts_grid *grid = &world->plan.grid;
    ts_tile_list *own = &world->own;
    for (uint32_t i = 0; i < own->count; i++)
        world->tiles[own->at[i]].held = false;
    if (world->cluster)
        list_tiles_of(world, world->cluster->rank, own);
    else
        for (own->count = 0; own->count < (uint32_t)world->tile_count; own->count++)
            own->at[own->count] = own->count;

    uint32_t viewers = world->has_viewers ? (uint32_t)world->tile_count : 0;
    for (uint32_t i = 0; i < own->count; i++) {
        ts_tile *tile = &world->tiles[own->at[i]];
        tile->held = true;
        tile->at = ts_grid_at(grid, own->at[i]);
        for (int topic = 0; topic < TS_TOPIC_COUNT; topic++)
            tile->inbox[topic].actor = own->at[i] + (topic == TS_PUBLICATIONS ? viewers : 0);
    }
}

/* Tiles that lie beyond the world count for nothing. */
static void cut_evenly(const ts_world *world, uint32_t *cuts)
{
    const ts_grid *grid = &world->plan.grid;
    int64_t ranks = world->cluster->size;
    int64_t used = (int64_t)grid->used[0] * grid->used[1];
    uint32_t length = side_of_curve(grid) * side_of_curve(grid);
    uint32_t place = 0;
    int64_t passed = 0;
    for (int64_t rank = 0; rank < ranks; rank++) {
        for (; passed * ranks < used * rank; place++) {
            int tile = ts_tile_on_curve(world, place);
            passed += tile >= 0 && ts_grid_uses(grid, ts_grid_at(grid, (uint32_t)tile));
        }
        cuts[rank] = place;
    }
    cuts[ranks] = length;
}

bool ts_divide_tiles(ts_world *world)
{
    /* The second half is for ts_tiles_of. */
    world->own.at = calloc(2 * (size_t)world->tile_count, sizeof *world->own.at);
    if (!world->own.at)
        return false;
    if (world->cluster) {
        world->ranks->cuts = calloc((size_t)world->cluster->size + 1, sizeof(uint32_t));
        if (!world->ranks->cuts)
            return false;
        cut_evenly(world, world->ranks->cuts);
    }
    ts_take_own_tiles(world);
    return true;
}
