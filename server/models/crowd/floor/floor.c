#include "models/crowd/floor/floor.h"

#include "models/crowd/floor/stairs.h"
#include "models/crowd/legacy/legacy.h"

#include <limits.h>
#include <stdlib.h>
#include <tileswarm/cancel.h>

#define FINE_NODE 0.15  /* enough to find a door of 0.5 m at any angle */
#define FINEST_NODE 0.1 /* smaller cells are taken together */
#define DENSITY_SQUARE 0.5
#define MOST_NODES 3e7

/* Lengths that should divide evenly may miss by this share. */
#define ROUNDING 1e-9

static double node_size(const ts_layout *layout)
{
    if (layout->cell < FINEST_NODE)
        return round(FINEST_NODE / layout->cell) * layout->cell;
    return crowd_part_of_cell(layout, ceil(layout->cell / FINE_NODE - 0.15));
}

static bool any_area(const ts_context *context, ts_area_role role)
{
    for (int i = 0; i < ts_area_count(context); i++)
        if (ts_area_at(context, i)->role == role)
            return true;
    return false;
}

/* The next of the block's grids, filled with one value. */
static float *next_grid(float **unused, size_t nodes, float value)
{
    float *grid = *unused;
    for (size_t i = 0; i < nodes; i++)
        grid[i] = value;
    *unused += nodes;
    return grid;
}

static bool check_nodes(double nodes, double size, int routes, ts_error *error)
{
    double most = routes > 2 ? MOST_NODES / routes : MOST_NODES;
    if (nodes <= most)
        return true;
    ts_refuse(error, "tile_size",
              "the floor would have %.0f squares of %g m, and the limit is %.0f; use a "
              "smaller part of the map%s",
              nodes, size, most, routes > 2 ? ", or assign fewer different exits" : "");
    return false;
}

static crowd_floor *allocate(const ts_context *context, const crowd_routes *list, bool coarse,
                             ts_error *error)
{
    int routes = list->count;
    double size = coarse ? crowd_coarse_node_size(context) : node_size(context->layout);
    double columns = ceil(context->layout->width / size - ROUNDING) + 2;
    double rows = ceil(context->layout->height / size - ROUNDING) + 2;
    if (!check_nodes(columns * rows, size, routes, error))
        return NULL;
    size_t nodes = (size_t)(columns * rows);
    size_t areas = (size_t)ts_area_count(context);
    int streams = crowd_follows_streams(context->params) ? routes : 0;
    size_t grids = (size_t)(routes + streams) + (coarse ? 0 : 2) + any_area(context, TS_AREA_ZONE);
    double side = fmax(DENSITY_SQUARE, size);
    int square_columns = (int)ceil(context->layout->width / side);
    int square_rows = (int)ceil(context->layout->height / side);
    size_t squares = coarse ? 0 : (size_t)square_columns * (size_t)square_rows;
    bool has_code = ((const crowd_params *)context->params)->code != NO_CODE;
    bool has_ground = (has_code || !crowd_is_old(context)) && any_area(context, TS_AREA_ZONE);
    size_t doorways = any_area(context, TS_AREA_DOOR) ? nodes : 0;
    size_t doors = crowd_door_grid_count(list);
    size_t gate_ends = has_code ? 4 * squares : 0;
    size_t stairs =
        crowd_stairs_size(context, &(crowd_floor){(int)columns, (int)rows, .size = size});
    crowd_floor *floor =
        calloc(1, sizeof *floor + stairs + areas * (sizeof(crowd_group) + sizeof(crowd_line)) +
                      doorways * sizeof(uint16_t) + (squares + gate_ends) * sizeof(float) +
                      nodes * (grids * sizeof(float) + 1 + doors + has_ground));
    if (!floor) {
        ts_fail(error, TS_FAILED, "out of memory");
        return NULL;
    }
    *floor = (crowd_floor){
        .columns = (int)columns,
        .rows = (int)rows,
        .size = size,
        .coarse = coarse,
        .route_count = routes,
        .routes = *list,
        .stairs = stairs ? (crowd_stairs *)(floor + 1) : NULL,
        .groups = (crowd_group *)((char *)(floor + 1) + stairs),
        .area_count = (int)areas,
        .square_columns = square_columns,
        .square_rows = square_rows,
        .square_side = side,
    };
    floor->lines = (crowd_line *)(floor->groups + areas);
    float *unused = (float *)(floor->lines + areas);
    floor->distance[0] = next_grid(&unused, nodes, INFINITY);
    for (int route = 1; route < routes; route++)
        floor->distance[route] = next_grid(&unused, nodes, INFINITY);
    for (int route = 0; route < streams; route++)
        floor->stream[route] = next_grid(&unused, nodes, INFINITY);
    if (!coarse) {
        floor->clearance = next_grid(&unused, nodes, (float)FAR_FROM_WALLS);
        floor->cost = next_grid(&unused, nodes, INFINITY);
    }
    if (any_area(context, TS_AREA_ZONE))
        floor->pace = next_grid(&unused, nodes, 1);
    floor->square_floor = next_grid(&unused, squares, 0);
    floor->square_gates = next_grid(&unused, gate_ends, NAN);
    floor->doorway = doorways > 0 ? (uint16_t *)unused : NULL;
    floor->gap = (uint8_t *)unused + doorways * sizeof(uint16_t);
    floor->door = floor->gap + nodes;
    floor->ground = has_ground ? floor->door + doors * nodes : NULL;
    return floor;
}

/* Map cells along one axis, from the first up to but not including the end. */
typedef struct cell_span {
    int first, end;
} cell_span;

/* A column or a row of nodes. A node larger than a cell also takes an exit beside it, whose own
 * node may be closed by the wall behind. */
typedef struct node_span {
    double middle;
    cell_span under, nearby;
} node_span;

static cell_span cells_around(const ts_context *context, double middle, double side)
{
    double at = middle / context->layout->cell;
    double half = side / 2 / context->layout->cell - ROUNDING;
    return (cell_span){(int)floor(at - half), (int)ceil(at + half)};
}

static node_span span_of(const ts_context *context, const crowd_floor *floor, int index)
{
    double middle = (index - 0.5) * floor->size;
    double reach = fmax(floor->size - context->layout->cell, 0);
    return (node_span){middle, cells_around(context, middle, floor->size),
                       cells_around(context, middle, floor->size + 2 * reach)};
}

static bool any_wall(const ts_context *context, cell_span across, cell_span down)
{
    for (int y = down.first; y < down.end; y++)
        for (int x = across.first; x < across.end; x++)
            if (ts_wall_at(context, x, y))
                return true;
    return false;
}

static bool any_exit_in_sight(const ts_context *context, const node_span *across,
                              const node_span *down)
{
    for (int y = down->nearby.first; y < down->nearby.end; y++)
        for (int x = across->nearby.first; x < across->nearby.end; x++)
            if (ts_mark_at(context, x, y) == EXIT_MARK &&
                ts_line_clear(context, (ts_vec){across->middle, down->middle, 0},
                              ts_scale((ts_vec){x + 0.5, y + 0.5, 0}, context->layout->cell)))
                return true;
    return false;
}

/* Counts the walkers on a row of cells, and returns whether it has an exit. */
static bool read_marks(const ts_context *context, crowd_floor *floor, int row)
{
    int columns = (int)round(context->layout->width / context->layout->cell);
    bool any_exit = false;
    for (int column = 0; column < columns; column++) {
        char mark = ts_mark_at(context, column, row);
        floor->marked += mark == WALKER_MARK;
        any_exit |= mark == EXIT_MARK;
    }
    return any_exit;
}

/* Opens each node unless a wall overlaps it, and makes it a goal if an exit does. */
static bool read_nodes(ts_context *context, crowd_floor *floor)
{
    const crowd_params *p = context->params;
    node_span *across = ts_scratch(context, (size_t)floor->columns * sizeof *across);
    if (!across)
        return false;
    for (int column = 0; column < floor->columns; column++)
        across[column] = span_of(context, floor, column);
    size_t node = 0;
    int unread = 0;           /* the next row of cells, */
    int past_exits = INT_MIN; /* and the one below the last with an exit */
    for (int row = 0; row < floor->rows && !ts_cancelled(context); row++) {
        node_span down = span_of(context, floor, row);
        for (; unread < down.nearby.end; unread++)
            past_exits = read_marks(context, floor, unread) ? unread + 1 : past_exits;
        bool near_exits = p->goal == GOAL_EXIT && past_exits > down.nearby.first;
        for (int column = 0; column < floor->columns; column++, node++) {
            if (any_wall(context, across[column].under, down.under))
                continue;
            floor->gap[node] = UINT8_MAX;
            if (near_exits && any_exit_in_sight(context, &across[column], &down))
                floor->distance[0][node] = 0;
        }
    }
    return true;
}

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

/* Half of a distance transform: `way` is 1 in reading order and -1 against it. */
static void carry_gaps(crowd_floor *floor, ptrdiff_t way)
{
    ptrdiff_t count = (ptrdiff_t)crowd_node_count(floor);
    ptrdiff_t row = way * floor->columns;
    uint8_t *first = &floor->gap[way > 0 ? 0 : count - 1];
    int last = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        uint8_t *gap = first + way * i;
        if (*gap == 0) {
            last = 0;
            continue;
        }
        int least = lesser(lesser(gap[-row - 1], gap[-row]), gap[-row + 1]);
        last = lesser(lesser(last, least) + 1, *gap);
        *gap = (uint8_t)last;
    }
}

crowd_floor *crowd_floor_create(ts_context *context, const crowd_routes *routes, bool coarse,
                                ts_error *error)
{
    crowd_floor *floor = allocate(context, routes, coarse, error);
    if (!floor)
        return NULL;
    if (!read_nodes(context, floor)) {
        free(floor);
        ts_fail(error, TS_FAILED, "out of memory");
        return NULL;
    }
    carry_gaps(floor, 1);
    carry_gaps(floor, -1);
    return floor;
}
