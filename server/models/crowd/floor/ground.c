#include "models/crowd/floor/ground.h"

#include <tileswarm/cancel.h>

#define CRACK 0.11 /* no body fits on a node that is all nearer to a wall than this */

static bool is_face(const ts_context *context, int column, int row)
{
    return ts_wall_at(context, column, row) &&
           !(ts_wall_at(context, column - 1, row) && ts_wall_at(context, column + 1, row) &&
             ts_wall_at(context, column, row - 1) && ts_wall_at(context, column, row + 1));
}

/* From corner number `index` along one axis to the cell that starts at `first`. */
static double apart(const crowd_floor *floor, int index, double first, double cell)
{
    double corner = (index - 1) * floor->size;
    return corner - crowd_clamp(corner, first, first + cell);
}

static int corner_near(const crowd_floor *floor, double coordinate, int count)
{
    return (int)crowd_clamp(coordinate / floor->size + 1, 0, count - 1);
}

static void stamp_wall(crowd_floor *floor, ts_vec first, double cell)
{
    int left = corner_near(floor, first.x - FAR_FROM_WALLS, floor->columns);
    int right = corner_near(floor, first.x + cell + FAR_FROM_WALLS, floor->columns);
    int bottom = corner_near(floor, first.y + cell + FAR_FROM_WALLS, floor->rows);
    for (int y = corner_near(floor, first.y - FAR_FROM_WALLS, floor->rows); y <= bottom; y++) {
        float *line = &floor->clearance[(size_t)y * (size_t)floor->columns];
        double down = apart(floor, y, first.y, cell);
        for (int x = left; x <= right; x++) {
            double across = apart(floor, x, first.x, cell);
            float distance = (float)sqrt(across * across + down * down);
            line[x] = distance < line[x] ? distance : line[x];
        }
    }
}

static float cost_of(const crowd_floor *floor, size_t node, double shoulder)
{
    const float *top = &floor->clearance[node];
    const float *bottom = top + floor->columns;
    /* An open node holds no wall, which its corners may not show if it is as wide as a door. */
    double most = at_least(at_least(top[0], top[1]), at_least(bottom[0], bottom[1]));
    double mean = at_least((top[0] + top[1] + bottom[0] + bottom[1]) / 4, floor->size / 2);
    if (at_least(most, floor->size / 2) < CRACK)
        return INFINITY;
    if (mean >= shoulder && !floor->pace)
        return 1;
    double closeness = at_least(1 - mean / shoulder, 0);
    return (float)((1 + closeness * closeness) / (floor->pace ? floor->pace[node] : 1));
}

void crowd_survey_ground(ts_context *context, crowd_floor *floor, double shoulder)
{
    double cell = context->layout->cell;
    int columns = (int)round(context->layout->width / cell);
    int rows = (int)round(context->layout->height / cell);
    for (int row = -1; row <= rows && !ts_cancelled(context); row++)
        for (int column = -1; column <= columns; column++)
            if (is_face(context, column, row))
                stamp_wall(floor, (ts_vec){column * cell, row * cell, 0}, cell);
    for (size_t node = 0; node < crowd_node_count(floor); node++)
        if (floor->gap[node] > 0)
            floor->cost[node] = cost_of(floor, node, shoulder);
}

double crowd_wall_distance(const crowd_floor *floor, ts_vec at, ts_vec *away)
{
    const float *top = &floor->clearance[crowd_node_at(floor, at)];
    const float *bottom = top + floor->columns;
    double x = at.x / floor->size + 1;
    double y = at.y / floor->size + 1;
    x -= (double)(ptrdiff_t)x;
    y -= (double)(ptrdiff_t)y;
    double upper = top[0] + x * (top[1] - top[0]);
    double lower = bottom[0] + x * (bottom[1] - bottom[0]);
    double across = (1 - y) * (top[1] - top[0]) + y * (bottom[1] - bottom[0]);
    *away = (ts_vec){across / floor->size, (lower - upper) / floor->size, 0};
    return upper + y * (lower - upper);
}
