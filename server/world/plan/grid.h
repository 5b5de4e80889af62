/* The geometry of tiles: which one holds a point, and which are near each other. */
#ifndef TS_WORLD_PLAN_GRID_H
#define TS_WORLD_PLAN_GRID_H

#include "runtime/bounds.h"

#include <tileswarm/model.h>

typedef struct ts_grid {
    int arity;
    int reach; /* tiles that a viewer gathers from in each direction */
    bool periodic;
    double width, height, tile;

    /* Tiles are square. Without a map, the last in use along x or y may overhang the world, and
     * those beyond it take no part. */
    int used[2];
    double overhang[2];
    double frame; /* how far beyond its tile the patches that it shows reach */

    /* Positions are rounded down to grains: spots if there are any, or else whole tiles. Deriving
     * the tile from the grain gives each spot one owner, whatever the rounding. */
    double grains_per_unit;
    uint32_t grains_per_tile;
    uint32_t last_grain[2];
} ts_grid;

typedef struct ts_tile_at {
    uint16_t column, row;
} ts_tile_at;

static inline uint32_t ts_grid_index(const ts_grid *grid, ts_tile_at at)
{
    return (uint32_t)(at.row * grid->arity + at.column);
}

static inline ts_tile_at ts_grid_at(const ts_grid *grid, uint32_t index)
{
    uint32_t arity = (uint32_t)grid->arity;
    return (ts_tile_at){(uint16_t)(index % arity), (uint16_t)(index / arity)};
}

static inline bool ts_grid_uses(const ts_grid *grid, ts_tile_at at)
{
    return at.column < grid->used[0] && at.row < grid->used[1];
}

/* The centre of what a tile covers of the world along one axis, and half its length. */
static inline double ts_grid_middle(const ts_grid *grid, int axis, int tile, double *half)
{
    double lost = tile == grid->used[axis] - 1 ? grid->overhang[axis] / 2 : 0;
    *half = grid->tile / 2 - lost;
    return (tile + 0.5) * grid->tile - lost;
}

/* `coordinate` must be in the world. */
static inline uint32_t ts_grid_grain(const ts_grid *grid, int axis, double coordinate)
{
    uint32_t grain = (uint32_t)(coordinate * grid->grains_per_unit);
    return grain < grid->last_grain[axis] ? grain : grid->last_grain[axis];
}

static inline ts_tile_at ts_grid_tile_of(const ts_grid *grid, double x, double y)
{
    return (ts_tile_at){(uint16_t)(ts_grid_grain(grid, 0, x) / grid->grains_per_tile),
                        (uint16_t)(ts_grid_grain(grid, 1, y) / grid->grains_per_tile)};
}

static inline int ts_grid_tile_under(const ts_grid *grid, ts_vec point)
{
    return (int)ts_grid_index(grid, ts_grid_tile_of(grid, point.x, point.y));
}

/* The same as comparing with ts_grid_tile_of, without its divisions. */
static inline bool ts_grid_on_tile(const ts_grid *grid, ts_tile_at at, double x, double y)
{
    uint32_t side = grid->grains_per_tile;
    return ts_grid_grain(grid, 0, x) - at.column * side < side &&
           ts_grid_grain(grid, 1, y) - at.row * side < side;
}

/* A number for the spot that holds a point, unique in the world. */
static inline uint64_t ts_grid_spot_of(const ts_grid *grid, double x, double y)
{
    return ts_grid_grain(grid, 1, y) * ((uint64_t)grid->last_grain[0] + 1) +
           ts_grid_grain(grid, 0, x);
}

static inline bool ts_grid_holds(const ts_grid *grid, ts_vec point)
{
    return point.x >= 0 && point.x < grid->width && point.y >= 0 && point.y < grid->height &&
           isfinite(point.z);
}

/* The same point of a periodic axis, in [0, size). */
static inline double ts_wrap(double coordinate, double size)
{
    if (coordinate >= 0 && coordinate < size)
        return coordinate;
    coordinate -= size * floor(coordinate / size);
    return coordinate >= 0 && coordinate < size ? coordinate : 0;
}

/* How many tiles away an agent may see within `range`, or move to. */
static inline int ts_grid_reach_for(const ts_grid *grid, const ts_layout *layout, double range)
{
    double farthest = fmax(fmax(range, grid->frame), layout->max_move * (1 + 1e-9));
    double seam = grid->periodic ? fmax(grid->overhang[0], grid->overhang[1]) : 0;
    double tiles = ceil((farthest + seam) / grid->tile);
    return tiles < grid->arity ? (int)tiles : grid->arity;
}

/* The tiles within some distance of one, itself included. Each occurs once, even on a small torus,
 * and being neighbours is mutual. Their order, the rank, is the order in which messages are read.
 */
typedef struct ts_neighbourhood {
    int first_column, columns;
    int first_row, rows;
    int count;
} ts_neighbourhood;

static inline void ts_grid_span(const ts_grid *grid, int used, int centre, int reach, int *first,
                                int *count)
{
    if (grid->periodic) {
        bool whole = 2 * reach + 1 >= used;
        *count = whole ? used : 2 * reach + 1;
        *first = whole ? 0 : centre - reach + (centre < reach ? used : 0);
    } else {
        *first = centre > reach ? centre - reach : 0;
        *count = (centre + reach < used ? centre + reach + 1 : used) - *first;
    }
}

static inline ts_neighbourhood ts_grid_around(const ts_grid *grid, ts_tile_at centre, int reach)
{
    ts_neighbourhood around = {0};
    if (!ts_grid_uses(grid, centre))
        return around;
    ts_grid_span(grid, grid->used[0], centre.column, reach, &around.first_column, &around.columns);
    ts_grid_span(grid, grid->used[1], centre.row, reach, &around.first_row, &around.rows);
    around.count = around.columns * around.rows;
    return around;
}

/* The neighbour in a column and row of the neighbourhood, counted from its corner. */
static inline ts_tile_at ts_grid_neighbour(const ts_grid *grid, const ts_neighbourhood *around,
                                           int column, int row)
{
    column += around->first_column;
    row += around->first_row;
    return (ts_tile_at){(uint16_t)(column < grid->used[0] ? column : column - grid->used[0]),
                        (uint16_t)(row < grid->used[1] ? row : row - grid->used[1])};
}

static inline int ts_grid_rank(const ts_grid *grid, const ts_neighbourhood *around, ts_tile_at at)
{
    int column = at.column - around->first_column;
    int row = at.row - around->first_row;
    return (row < 0 ? row + grid->used[1] : row) * around->columns +
           (column < 0 ? column + grid->used[0] : column);
}

#endif
