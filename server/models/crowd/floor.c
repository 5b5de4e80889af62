#include "floor.h"

#include <stdlib.h>

/* Fine enough for a route to swing round a corner at a shoulder's distance. */
#define FINE_NODE 0.25
#define MOST_FINE_NODES 2e6
#define MOST_NODES 3e7

/* Lengths that should divide evenly may miss by this share. */
#define ROUNDING 1e-9

static double node_size(const ts_context *context)
{
    const crowd_params *p = context->params;
    const ts_layout *layout = context->layout;
    if (p->walker == CELLULAR)
        return layout->spot;
    double cells = layout->width * layout->height / (layout->cell * layout->cell);
    double parts = fmin(round(layout->cell / FINE_NODE), floor(sqrt(MOST_FINE_NODES / cells)));
    return layout->cell / fmax(parts, 1);
}

static crowd_floor *allocate(const ts_context *context, ts_error *error)
{
    const crowd_params *p = context->params;
    double size = node_size(context);
    double columns = ceil(context->layout->width / size - ROUNDING) + 2;
    double rows = ceil(context->layout->height / size - ROUNDING) + 2;
    if (columns * rows > MOST_NODES) {
        ts_refuse(
            error, "tile_size",
            "the floor would have %.0f squares of %g m, and the limit is %.0f; lower tile_size",
            columns * rows, size, MOST_NODES);
        return NULL;
    }
    size_t nodes = (size_t)(columns * rows);
    size_t routes = p->goal == GOAL_CROSS ? 2 : 1;
    crowd_floor *floor = calloc(1, sizeof *floor + nodes * (routes * sizeof(float) + 2));
    if (!floor) {
        ts_fail(error, TS_FAILED, "out of memory");
        return NULL;
    }
    float *distances = (float *)(floor + 1);
    for (size_t i = 0; i < routes * nodes; i++)
        distances[i] = INFINITY;
    *floor = (crowd_floor){
        .columns = (int)columns,
        .rows = (int)rows,
        .size = size,
        .distance = {distances, routes > 1 ? distances + nodes : NULL},
        .gap = (uint8_t *)(distances + routes * nodes),
        .door = (uint8_t *)(distances + routes * nodes) + nodes,
    };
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

crowd_floor *crowd_floor_create(const ts_context *context, ts_error *error)
{
    crowd_floor *floor = allocate(context, error);
    if (!floor)
        return NULL;
    for (size_t node = 0; node < crowd_node_count(floor); node++)
        read_node(context, floor, node);
    carry_gaps(floor, 1);
    carry_gaps(floor, -1);
    return floor;
}
