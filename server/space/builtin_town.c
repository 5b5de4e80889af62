/* The built-in town. Avenues part it into districts, and each of those has its own grid of streets,
 * turned its own way. A river runs across, which only the avenues bridge. All arithmetic is in
 * whole numbers, so the town is the same on every machine. */
#include "space/builtin_sketch.h"
#include "space/regions.h"

#include <stdlib.h>

enum {
    SMALLEST_TOWN = 40, /* a smaller map has no room for a district */
    RING_ROAD = 2,
    DISTRICT = 56, /* from one centre to the next, give or take half */
    AVENUE = 4,
    STREET = 3,
    BLOCK_LENGTH = 14, /* these two with a street */
    BLOCK_DEPTH = 10,
    BLOCKS_PER_PARK = 14,
    MARKET_RADIUS = 7,
    RIVER = 10,
    BEND = 130, /* the length of one bend in the river */
    SWING = 22, /* and how far it strays */
};

/* The direction of a grid, as the sides of a right triangle. */
typedef struct slope {
    int across, down, length;
} slope;

static const slope slopes[] = {{1, 0, 1},   {24, 7, 25}, {12, 5, 13},  {4, 3, 5},  {3, 4, 5},
                               {5, 12, 13}, {0, 1, 1},   {-7, 24, 25}, {-3, 4, 5}, {-12, 5, 13}};

typedef struct district {
    int column, row; /* of its centre */
    slope grid;
} district;

/* A number below `limit` that depends only on a place and a purpose. */
static int lot_number(int column, int row, int purpose, int limit)
{
    uint64_t key = (uint64_t)(uint16_t)column << 32 | (uint64_t)(uint16_t)row << 16;
    return (int)(XXH64("", 0, key | (uint16_t)purpose) % (uint64_t)limit);
}

static district district_of(int across, int down)
{
    return (district){across * DISTRICT + DISTRICT / 4 + lot_number(across, down, 0, DISTRICT / 2),
                      down * DISTRICT + DISTRICT / 4 + lot_number(across, down, 1, DISTRICT / 2),
                      slopes[lot_number(across, down, 2, TS_COUNT(slopes))]};
}

static int64_t squared_distance(const district *to, int column, int row)
{
    return (to->column - column) * (to->column - column) + (to->row - row) * (to->row - row);
}

/* The district that holds a cell, or NULL on the avenue that runs halfway between two centres. */
static const district *district_at(const district around[9], int column, int row)
{
    const district *home = around;
    int64_t distances[9];
    for (int i = 0; i < 9; i++) {
        distances[i] = squared_distance(&around[i], column, row);
        home = distances[i] < distances[home - around] ? &around[i] : home;
    }
    for (int i = 0; i < 9; i++) {
        int64_t lead = distances[i] - distances[home - around];
        if (lead * lead < squared_distance(&around[i], home->column, home->row) * AVENUE * AVENUE)
            return NULL;
    }
    return home;
}

/* How far a cell lies above or below the middle of the river, whose bends are parabolas. */
static int from_river(int side, int column, int row)
{
    int along = column % BEND;
    int swing = 4 * SWING * along * (BEND - along) / (BEND * BEND);
    return abs(row - (7 * side / 9 - column / 5 + (column / BEND % 2 ? swing : -swing)));
}

static bool is_built_on(const district *home, int column, int row)
{
    const int far = 100 * BLOCK_LENGTH * BLOCK_DEPTH; /* keeps what is divided above 0 */
    slope grid = home->grid;
    int x = column - home->column;
    int y = row - home->row;
    int along = (x * grid.across + y * grid.down + far * grid.length) / grid.length;
    int deep = (y * grid.across - x * grid.down + far * grid.length) / grid.length;
    int street = deep / BLOCK_DEPTH;
    along += lot_number(street / 2, home->column, 3, BLOCK_LENGTH); /* side streets seldom meet */
    return x * x + y * y > MARKET_RADIUS * MARKET_RADIUS && deep % BLOCK_DEPTH >= STREET &&
           along % BLOCK_LENGTH >= STREET &&
           lot_number(along / BLOCK_LENGTH, street, home->row, BLOCKS_PER_PARK) != 0;
}

static bool is_wall(const district around[9], int side, int column, int row)
{
    const district *home = district_at(around, column, row);
    if (!home)
        return false;
    int bank = from_river(side, column, row) - RIVER / 2;
    return side > BEND && bank <= STREET ? bank <= 0 : is_built_on(home, column, row);
}

static void draw_square(ts_sketch *sketch, int across, int down)
{
    district around[9];
    for (int i = 0; i < 9; i++)
        around[i] = district_of(across + i % 3 - 1, down + i / 3 - 1);
    int end = sketch->side - RING_ROAD;
    for (int row = down * DISTRICT; row < (down + 1) * DISTRICT && row < end; row++)
        for (int column = across * DISTRICT; column < (across + 1) * DISTRICT && column < end;
             column++)
            if (row >= RING_ROAD && column >= RING_ROAD &&
                is_wall(around, sketch->side, column, row))
                ts_map_set_wall(sketch->map, column, row, true);
}

/* Where two grids meet, a scrap of street may lead nowhere. */
static bool fill_pockets(ts_map *map)
{
    ts_regions floor;
    ts_error error;
    if (!ts_regions_find(map, false, &floor, &error))
        return false;
    ts_region_at(&floor, 0, 0)->chosen = true;
    ts_regions_fill(&floor, false, map, true);
    ts_regions_free(&floor);
    return true;
}

bool ts_sketch_town(ts_sketch *sketch)
{
    if (sketch->side < SMALLEST_TOWN)
        return ts_sketch_city(sketch);
    for (int down = 0; down * DISTRICT < sketch->side; down++)
        for (int across = 0; across * DISTRICT < sketch->side; across++)
            draw_square(sketch, across, down);
    return fill_pockets(sketch->map);
}
