#include "world/plan/reach.h"

#include "world/reports.h"

/* Allows for rounding where an agent is exactly at the range, or a spot at a tile's border. */
static double padded(const ts_grid *grid, double distance)
{
    return distance + 1e-9 * grid->tile;
}

static double slack_of(const ts_world *world)
{
    return world->ordered ? padded(&world->plan.grid, world->plan.layout.max_move) : 0;
}

static double side_of(const ts_grid *grid, int axis)
{
    return axis == 0 ? grid->width : grid->height;
}

/* Along one axis. On a torus a move is shown as the shortest way to the same place. */
static double axis_slack_of(const ts_world *world, int axis)
{
    const ts_grid *grid = &world->plan.grid;
    return ts_lesser(slack_of(world),
                     grid->periodic ? padded(grid, side_of(grid, axis) / 2) : INFINITY);
}

/* On a torus no nearest image is more than half the world away along either axis. */
double ts_halo_for(const ts_world *world, int axis, double range)
{
    const ts_grid *grid = &world->plan.grid;
    double farthest = grid->periodic ? side_of(grid, axis) / 2 : grid->arity * grid->tile;
    return padded(grid, range < farthest ? range : farthest) + axis_slack_of(world, axis);
}

static double agents_within(const ts_world *world, ts_tile_at centre, int reach)
{
    const ts_grid *grid = &world->plan.grid;
    ts_neighbourhood around = ts_grid_around(grid, centre, reach);
    double count = 0;
    for (int row = 0; row < around.rows; row++) {
        for (int column = 0; column < around.columns; column++) {
            size_t tile = ts_grid_index(grid, ts_grid_neighbour(grid, &around, column, row));
            for (int kind = 0; kind < world->model->kind_count; kind++)
                count += ts_report_of(world, tile)[kind];
        }
    }
    return count;
}

/* The range that a tile's view must cover. For k-nearest queries that is the far corner of a block
 * of tiles with more than k agents, which bounds the distance to the k-th from anywhere on the
 * tile. Walls, and the unbounded third axis, leave no such bound. */
double ts_range_at(const ts_world *world, ts_tile_at at)
{
    const ts_plan *plan = &world->plan;
    if (plan->layout.nearest == 0)
        return plan->layout.range;
    if (plan->map || world->columns.three_dimensional)
        return INFINITY;
    for (int reach = 0; reach < plan->grid.arity; reach += 1 + reach / 2)
        if (agents_within(world, at, reach) > plan->layout.nearest)
            return fmax(plan->layout.range,
                        padded(&plan->grid, (reach + 1) * plan->grid.tile * sqrt(2)) +
                            slack_of(world));
    return INFINITY;
}

int ts_reach_needed(const ts_world *world)
{
    const ts_plan *plan = &world->plan;
    double range = plan->layout.range;
    for (int i = 0; plan->layout.nearest > 0 && i < world->tile_count; i++) {
        ts_tile_at at = ts_grid_at(&plan->grid, (uint32_t)i);
        if (agents_within(world, at, 0) > 0)
            range = fmax(range, ts_range_at(world, at));
    }
    return ts_grid_reach_for(&plan->grid, &plan->layout, range);
}

static double half_way(const ts_grid *grid)
{
    return TS_HALF_WAY_BELOW * ts_lesser(grid->width, grid->height);
}

bool ts_spans_torus(const ts_world *world, double radius)
{
    return world->plan.grid.periodic && radius >= half_way(&world->plan.grid);
}

ts_sight ts_sight_of(const ts_world *world)
{
    const ts_plan *plan = &world->plan;
    double widest = plan->layout.nearest > 0 ? INFINITY : plan->layout.range;
    double plain = plan->grid.periodic ? nextafter(half_way(&plan->grid), 0) : INFINITY;
    return (ts_sight){
        .widest_halo = {ts_halo_for(world, 0, widest), ts_halo_for(world, 1, widest)},
        .slack = padded(&plan->grid, ts_greater(axis_slack_of(world, 0), axis_slack_of(world, 1))),
        .plain_range = world->columns.three_dimensional ? -1 : plain,
    };
}
