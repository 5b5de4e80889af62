#include "world/plan/cost.h"

#include "platform/machine.h"
#include "world/plan/mesh_plan.h"
#include "world/plan/social_plan.h"
#include "world/tile/tile_state.h"
#include "world/world.h"

/* For the sums of boids, which is the least that a model does with a neighbour. */
static const double seconds_a_pair = 1e-9;
static const double seconds_a_slot = 10e-9; /* gathered into a view */
static const double slow_seconds = 10;

/* Views that are held at once: each worker keeps the memory of the largest that it has built. */
static double views_held(const ts_plan *plan, int threads)
{
    int workers = ts_plan_workers(plan, threads);
    return workers == TS_PER_TILE ? plan->grid.arity * plan->grid.arity : workers;
}

/* The share of the world's side that a tile and its halo span. On a torus that may be up to 2. */
static double span_of_view(const ts_plan *plan, double side)
{
    const ts_grid *grid = &plan->grid;
    if (grid->periodic)
        return (grid->tile + 2 * fmin(plan->layout.range, side / 2)) / side;
    return fmin(1, (grid->tile + 2 * plan->layout.range) / side);
}

ts_cost ts_plan_cost(const ts_plan *plan, int threads)
{
    const ts_grid *grid = &plan->grid;
    ts_schema columns = ts_schema_of(ts_scenario_model(plan->scenario));
    double agents = (double)plan->population;
    double tiles = (double)grid->arity * grid->arity;
    double range = plan->layout.range;
    double record = (double)ts_record_size(&columns);

    double stored = 1.25 * agents * (6 + 8.0 * columns.count) + tiles * sizeof(ts_tile);
    double core = fmax(0, 1 - 2 * range / grid->tile);
    double published = tiles > 1 ? agents * (1 - core * core) * record : 0;
    double batches = tiles * pow(fmin(2 * grid->reach + 1, grid->arity), 2) * sizeof(ts_batch);
    double slots = agents * span_of_view(plan, grid->width) * span_of_view(plan, grid->height);
    double view = slots * 96 + agents / tiles * record;

    double wall_sums = plan->map && plan->map->blocked > 0 ? (double)ts_map_cells(plan->map) : 0;

    double shared =
        stored + ts_plan_social_bytes(plan) + ts_plan_patch_bytes(plan) + published + batches;

    ts_cost cost = {
        .bytes = shared / plan->ranks + wall_sums + views_held(plan, threads) * view,
        .neighbours = agents * fmin(1, M_PI * range * range / (grid->width * grid->height)),
    };
    /* A model that may see everyone asks only for the nearest few. */
    double pairs = isfinite(range) ? agents * cost.neighbours : 0;
    cost.seconds = pairs * seconds_a_pair + tiles * slots * seconds_a_slot;
    return cost;
}

bool ts_plan_affordable(const ts_plan *plan, int threads, size_t max_memory, ts_error *error)
{
    if (max_memory == 0 && plan->population <= TS_MAX_AGENTS)
        return true;
    max_memory = max_memory > 0 ? max_memory : ts_ram_size();
    double bytes = ts_plan_cost(plan, threads).bytes;
    return bytes <= (double)max_memory ||
           ts_fail(error, TS_BAD_INPUT,
                   "this world would take about %.0f MiB%s, and the limit is %zu MiB (see "
                   "--max-memory); ask for fewer agents%s",
                   ceil(bytes / (1 << 20)), plan->ranks > 1 ? " on each rank" : "",
                   max_memory >> 20,
                   ts_plan_patch_bytes(plan) / plan->ranks > bytes / 2
                       ? " or patches"
                       : ", a shorter range or a larger world");
}

bool ts_world_estimate(const ts_scenario *scenario, ts_world_options options, size_t max_memory,
                       ts_cost *cost, ts_error *error)
{
    ts_plan plan;
    if (!ts_plan_make(&plan, scenario, options, (ts_settled){0}, error))
        return false;
    *cost = ts_plan_cost(&plan, options.threads);
    bool affordable = ts_plan_affordable(&plan, options.threads, max_memory, error);
    ts_plan_free(&plan);
    return affordable;
}

bool ts_world_check(const ts_scenario *scenario, ts_world_options options, ts_error *error)
{
    return ts_world_estimate(scenario, options, 0, &(ts_cost){0}, error);
}

bool ts_cost_warns(ts_cost cost, ts_error *warning)
{
    if (cost.seconds < slow_seconds)
        return false;
    bool minutes = cost.seconds >= 120;
    ts_fail(warning, TS_BAD_INPUT,
            "each agent has about %.0f others in range, so one tick may take %.0f %s of CPU time "
            "or more; fewer agents, a shorter range or a larger world would be quicker",
            cost.neighbours, minutes ? cost.seconds / 60 : cost.seconds,
            minutes ? "minutes" : "seconds");
    return true;
}
