#include "space/sight.h"

#include "runtime/bounds.h"

/* How far from a wall a stopped move ends, in cells: unseen, yet far more than a touch. */
#define GAP 1e-4

static bool inside(const ts_map *map, double x, double y)
{
    return x > 2 * TS_TOUCH && y > 2 * TS_TOUCH && x < map->width - 2 * TS_TOUCH &&
           y < map->height - 2 * TS_TOUCH;
}

static bool any_wall(const uint64_t *row, unsigned first, unsigned last)
{
    uint64_t from_first = ~UINT64_C(0) << (first % 64);
    for (unsigned word = first / 64; word < last / 64; word++) {
        if (row[word] & from_first)
            return true;
        from_first = ~UINT64_C(0);
    }
    return row[last / 64] & from_first & (~UINT64_C(0) >> (63 - last % 64));
}

/* Goes down the rows, and tests all the cells that the line touches in each as one run of bits. */
static bool clear_downwards(const ts_map *map, double x0, double y0, double x1, double y1)
{
    double left = ts_lesser(x0, x1);
    double right = ts_greater(x0, x1);
    bool level = y1 - y0 < TS_TOUCH;
    double slope = level ? 0 : (x1 - x0) / (y1 - y0);

    for (int row = (int)(y0 - TS_TOUCH); row <= (int)(y1 + TS_TOUCH); row++) {
        double enters = x0 + (row - TS_TOUCH - y0) * slope;
        double leaves = level ? x1 : x0 + (row + 1 + TS_TOUCH - y0) * slope;
        double first = ts_lesser(ts_greater(ts_lesser(enters, leaves), left), right);
        double last = ts_greater(ts_lesser(ts_greater(enters, leaves), right), left);
        if (any_wall(map->walls + (size_t)row * map->stride, (unsigned)(first - TS_TOUCH),
                     (unsigned)(last + TS_TOUCH)))
            return false;
    }
    return true;
}

bool ts_sight_clear(const ts_map *map, double x0, double y0, double x1, double y1)
{
    if (!inside(map, x0, y0) || !inside(map, x1, y1))
        return false;
    return y0 <= y1 ? clear_downwards(map, x0, y0, x1, y1) : clear_downwards(map, x1, y1, x0, y0);
}

/* One axis of a walk from cell to cell along a line. */
typedef struct axis {
    double start, length;
    int cell, step;
} axis;

static axis axis_between(double start, double end)
{
    return (axis){start, end - start, (int)start, (end > start) - (end < start)};
}

/* The share of the line after which it comes within GAP of the next cell along this axis. */
static double next_border(const axis *along, double gap)
{
    if (along->step == 0)
        return INFINITY;
    double border = along->step > 0 ? along->cell + 1 - gap : along->cell + gap;
    return (border - along->start) / along->length;
}

ts_impact ts_sight_impact(const ts_map *map, double x0, double y0, double x1, double y1)
{
    axis x = axis_between(x0, x1);
    axis y = axis_between(y0, y1);
    for (;;) {
        bool sideways = next_border(&x, 0) < next_border(&y, 0);
        axis *crossing = sideways ? &x : &y;
        double share = next_border(crossing, GAP);
        if (share > 1)
            break;
        crossing->cell += crossing->step;
        if (ts_map_wall(map, x.cell, y.cell))
            return (ts_impact){ts_greater(share, 0),
                               {sideways ? -x.step : 0, sideways ? 0 : -y.step, 0}};
    }
    /* It grazes a corner. */
    return (ts_impact){0, {-x.step, -y.step, 0}};
}
