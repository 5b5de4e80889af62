#include "models/crowd/floor/floor.h"

#include "models/crowd/floor/stairs.h"
#include "models/crowd/legacy/legacy.h"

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

/* Map cells, from the first up to but not including the end. */
typedef struct cell_box {
    int first_x, first_y, end_x, end_y;
} cell_box;

/* The cells that overlap a square about a point. */
static cell_box cells_around(const ts_context *context, ts_vec middle, double side)
{
    double x = middle.x / context->layout->cell;
    double y = middle.y / context->layout->cell;
    double half = side / 2 / context->layout->cell - ROUNDING;
    return (cell_box){(int)floor(x - half), (int)floor(y - half), (int)ceil(x + half),
                      (int)ceil(y + half)};
}

static bool any_wall(const ts_context *context, cell_box box)
{
    for (int y = box.first_y; y < box.end_y; y++)
        for (int x = box.first_x; x < box.end_x; x++)
            if (ts_wall_at(context, x, y))
                return true;
    return false;
}

static bool any_exit_in_sight(const ts_context *context, cell_box box, ts_vec from)
{
    for (int y = box.first_y; y < box.end_y; y++)
        for (int x = box.first_x; x < box.end_x; x++)
            if (ts_mark_at(context, x, y) == EXIT_MARK &&
                ts_line_clear(context, from,
                              ts_scale((ts_vec){x + 0.5, y + 0.5, 0}, context->layout->cell)))
                return true;
    return false;
}

/* Opens a node unless a wall overlaps it, and makes it a goal if an exit does. A node larger than a
 * cell also takes an exit beside it, whose own node may be closed by the wall behind. */
static void read_node(const ts_context *context, crowd_floor *floor, size_t node)
{
    const crowd_params *p = context->params;
    ts_vec middle = crowd_node_centre(floor, node);
    if (any_wall(context, cells_around(context, middle, floor->size)))
        return;
    floor->gap[node] = UINT8_MAX;
    double reach = fmax(floor->size - context->layout->cell, 0);
    cell_box nearby = cells_around(context, middle, floor->size + 2 * reach);
    if (p->goal == GOAL_EXIT && any_exit_in_sight(context, nearby, middle))
        floor->distance[0][node] = 0;
}

/* Half of a distance transform: `way` is 1 in reading order and -1 against it. */
static void carry_gaps(crowd_floor *floor, ptrdiff_t way)
{
    ptrdiff_t count = (ptrdiff_t)crowd_node_count(floor);
    const ptrdiff_t behind[] = {1, floor->columns - 1, floor->columns, floor->columns + 1};
    for (ptrdiff_t i = 0; i < count; i++) {
        uint8_t *gap = &floor->gap[way > 0 ? i : count - 1 - i];
        for (int side = 0; side < TS_COUNT(behind) && *gap > 0; side++)
            if (gap[-way * behind[side]] + 1 < *gap)
                *gap = (uint8_t)(gap[-way * behind[side]] + 1);
    }
}

crowd_floor *crowd_floor_create(ts_context *context, const crowd_routes *routes, bool coarse,
                                ts_error *error)
{
    crowd_floor *floor = allocate(context, routes, coarse, error);
    if (!floor)
        return NULL;
    for (size_t node = 0; node < crowd_node_count(floor) && !ts_cancelled(context); node++)
        read_node(context, floor, node);
    carry_gaps(floor, 1);
    carry_gaps(floor, -1);
    return floor;
}
