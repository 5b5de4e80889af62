#include "world/plan/social_plan.h"

#include "runtime/error.h"
#include "scenario/model_check.h"
#include "world/store/columns.h"

#include <tileswarm/social.h>

void ts_plan_without_space(ts_layout *layout)
{
    layout->size = 100;
    layout->size_y = layout->range = layout->max_move = 0;
    layout->nearest = 0;
}

size_t ts_run_of_ids(const ts_plan *plan)
{
    size_t tiles = (size_t)plan->grid.arity * (size_t)plan->grid.arity;
    return plan->population > 0 ? (plan->population + tiles - 1) / tiles : 1;
}

/* The place on the tile only spreads the agents for drawing: its two steps are those of the plastic
 * number, which fill a square evenly. */
ts_vec ts_place_by_id(const ts_plan *plan, uint32_t id)
{
    const ts_grid *grid = &plan->grid;
    size_t tiles = (size_t)grid->arity * (size_t)grid->arity;
    ts_tile_at at = ts_grid_at(grid, (uint32_t)(id / ts_run_of_ids(plan) % tiles));
    double across = id * 0.7548776662466927 + 0.5;
    double down = id * 0.5698402909980532 + 0.5;
    return (ts_vec){(at.column + 0.001 + 0.998 * (across - floor(across))) * grid->tile,
                    (at.row + 0.001 + 0.998 * (down - floor(down))) * grid->tile, 0};
}

static double count_links(const ts_plan *plan, int set)
{
    const ts_network *network = &plan->layout.network[set];
    double ends = network->shape != TS_NO_NETWORK ? (double)plan->population * network->degree : 0;
    return ts_scenario_model(plan->scenario)->links[set].directed ? ends : ends / 2;
}

static bool check_network(const ts_plan *plan, int set, ts_error *error)
{
    const ts_network *network = &plan->layout.network[set];
    bool random = network->shape == TS_RANDOM_NETWORK;
    if ((unsigned)network->shape > TS_PREFERENTIAL)
        return ts_fail(error, TS_BAD_INPUT, "its network has an unknown shape");
    if (!random && ts_scenario_model(plan->scenario)->links[set].directed)
        return ts_fail(error, TS_BAD_INPUT, "only a random network can be directed");
    if (!(network->degree >= 0) || (!random && fmod(network->degree, 2) != 0))
        return ts_fail(error, TS_BAD_INPUT, "its degree must be %s of at least 0, not %g",
                       random ? "a number" : "an even number", network->degree);
    if (!(network->rewiring >= 0 && network->rewiring <= 1) ||
        (network->rewiring > 0 && network->shape != TS_SMALL_WORLD))
        return ts_fail(error, TS_BAD_INPUT,
                       "only a small world has a rewiring, which is from 0 to 1");
    return count_links(plan, set) <= TS_MAX_LINKS ||
           ts_fail(error, TS_BAD_INPUT, "it would have %.0f links, and the limit is %d",
                   count_links(plan, set), TS_MAX_LINKS);
}

bool ts_plan_check_networks(const ts_plan *plan, ts_error *error)
{
    const ts_model *model = ts_scenario_model(plan->scenario);
    for (int set = 0; set < TS_MAX_SETS; set++) {
        if (plan->layout.network[set].shape == TS_NO_NETWORK)
            continue;
        if (set >= model->link_count)
            return ts_fail(
                error, TS_BAD_INPUT,
                "model %s configures a network for a set of links that it does not declare",
                model->name);
        if (!check_network(plan, set, error))
            return ts_error_prefix(error, "the set of links \"%s\"", model->links[set].name);
    }
    return true;
}

double ts_plan_social_bytes(const ts_plan *plan)
{
    const ts_model *model = ts_scenario_model(plan->scenario);
    if (!model->social)
        return 0;
    int columns = ts_schema_of(model).visible - (model->spaceless ? TS_VY + 1 : 0);
    double bytes = (double)plan->population *
                   (11 + 8 * columns + 4 * model->link_count + 12 * model->group_count);
    for (int set = 0; set < model->link_count; set++)
        bytes += 2 * count_links(plan, set) * (4 + 8 * ts_link_value_count(&model->links[set]));
    return bytes;
}
