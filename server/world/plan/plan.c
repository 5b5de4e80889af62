#include "world/plan/plan.h"

#include "platform/machine.h"
#include "runtime/blame.h"
#include "runtime/cluster.h"
#include "scenario/model_check.h"
#include "world/calls/areas.h"
#include "world/plan/limit.h"
#include "world/plan/map_plan.h"
#include "world/plan/mesh_plan.h"
#include "world/plan/social_plan.h"
#include "world/setup/first_agents.h"
#include "world/world.h"

#include <string.h>

enum {
    SMALL_ARITY = 10,         /* for TS_PER_TILE_IF_SMALL */
    MOST_THREADED_ARITY = 32, /* 2,048 threads */
    MOST_PAIRS = 1 << 26,     /* pairs of a tile and a viewer: 1.5 GB of messages a tick */
    MOST_SPOTS_A_SIDE = 1 << 17,
    AGENTS_A_TILE = 3000, /* with an automatic arity: a view that fits the second-level cache */
    CELLS_A_SIDE = 128,   /* likewise, of patches and lattice cells */
};

int ts_kind_marked(const ts_model *model, char letter)
{
    for (int kind = 0; kind < model->kind_count; kind++)
        if (model->kinds[kind].mark == letter)
            return kind;
    return -1;
}

/* The side of the tiles, if so many span the world's longer side. They hold whole cells. */
static double tile_for(const ts_plan *plan, int arity)
{
    const ts_mesh *mesh = &plan->mesh;
    if (mesh->side > 0)
        return ceil(fmax(mesh->size[0], mesh->size[1]) / arity) * mesh->side;
    return fmax(plan->layout.width, plan->layout.height) / arity;
}

static bool holds_whole_spots(const ts_plan *plan, int arity)
{
    const ts_layout *layout = &plan->layout;
    if (plan->mesh.side == 0)
        return fmod(round(fmax(layout->width, layout->height) / layout->spot), arity) == 0;
    double spots = tile_for(plan, arity) / layout->spot;
    return fabs(spots - round(spots)) <= 1e-9;
}

/* The arity at which square tiles divide the world into so many parts. */
static double arity_of_parts(const ts_layout *layout, double parts)
{
    double oblong = fmax(layout->width, layout->height) / fmin(layout->width, layout->height);
    return ceil(fmin(sqrt(parts * oblong), parts));
}

/* Tiles of about AGENTS_A_TILE, but wide enough that a viewer gathers little beyond its own. This
 * ignores the number of threads, since the arity is part of the result. */
static int choose_arity(const ts_plan *plan)
{
    const ts_layout *layout = &plan->layout;
    double parts = (double)layout->columns * layout->rows / (CELLS_A_SIDE * CELLS_A_SIDE);
    if (!ts_scenario_model(plan->scenario)->lattice)
        parts = fmax(parts, (double)plan->population / AGENTS_A_TILE);
    double farthest =
        fmax(fmax(layout->range, layout->max_move), layout->patch_reach * plan->mesh.side);
    double by_range = floor(fmax(layout->width, layout->height) / (2 * farthest));
    int arity = (int)fmax(1, fmin(fmin(arity_of_parts(layout, parts), by_range), TS_MAX_ARITY));
    while (plan->solid && arity > 1 && !holds_whole_spots(plan, arity))
        arity--;
    return arity;
}

static void fit_box(ts_plan *plan, int settled_arity)
{
    ts_layout *layout = &plan->layout;
    int arity = settled_arity ? settled_arity : ts_scenario_settings(plan->scenario)->arity;
    layout->arity = arity ? arity : choose_arity(plan);
    layout->tile = tile_for(plan, layout->arity);
}

static bool check_layout(const ts_plan *plan, ts_error *error)
{
    const ts_layout *layout = &plan->layout;
    const char *fault = NULL;
    if (!plan->map && !(layout->size > 0 && layout->size <= 1e12))
        fault = "a positive `size`";
    else if (!(layout->size_y >= 0 && layout->size_y <= 1e12))
        fault = "a finite `size_y` of at least 0";
    else if (!(layout->range >= 0) || layout->nearest < 0)
        fault = "a `range` and a `nearest` of at least 0";
    else if (!(layout->max_move > 0 && layout->max_move <= 1e12) && layout->max_move != 0)
        fault = "a finite `max_move` of at least 0";
    else if (plan->solid && !ts_scenario_model(plan->scenario)->lattice && !(layout->spot > 0))
        fault = "a positive `spot` for its solid kinds";
    return !fault || ts_fail(error, TS_BAD_INPUT, "model %s must configure %s",
                             ts_scenario_model(plan->scenario)->name, fault);
}

/* Counts all agents, and the solid ones. In doubles, so that no count can overflow the sum. */
static bool count_agents(ts_plan *plan, double *solid, ts_error *error)
{
    const ts_model *model = ts_scenario_model(plan->scenario);
    double counts[TS_KIND_LIMIT] = {0};
    bool listed = ts_first_agents_count(plan);
    memcpy(plan->layout.count_1, plan->layout.count, sizeof plan->layout.count_1);
    for (size_t i = 0; !listed && plan->map && i < plan->map->mark_count; i++) {
        int kind = ts_kind_marked(model, plan->map->marks[i].letter);
        if (kind >= 0)
            counts[kind]++;
    }
    double total = 0;
    for (int kind = 0; kind < model->kind_count; kind++) {
        counts[kind] += (double)plan->layout.count[kind];
        total += counts[kind];
        *solid += plan->solid & TS_KIND(kind) ? counts[kind] : 0;
    }
    size_t limit = plan->max_agents > 0 ? plan->max_agents : UINT32_MAX;
    if (total > (double)limit)
        return ts_fail(error, TS_BAD_INPUT, "the scenario has %.0f agents, and the limit is %zu%s",
                       total, limit, limit < UINT32_MAX ? " (see --max-agents)" : "");
    plan->population = (size_t)total;
    plan->max_agents = plan->max_agents > 0 ? limit : ts_usual_agent_limit(plan->population);
    return true;
}

static void fit_axis(ts_plan *plan, int axis)
{
    ts_grid *grid = &plan->grid;
    double tiles = (axis == 0 ? grid->width : grid->height) / grid->tile;
    grid->used[axis] = plan->map ? grid->arity : (int)fmax(1, ceil(tiles - 1e-9));
    if (!plan->map && grid->used[axis] - tiles > 1e-9)
        grid->overhang[axis] = (grid->used[axis] - tiles) * grid->tile;
    grid->last_grain[axis] = grid->grains_per_tile * (uint32_t)grid->used[axis] - 1;
}

static bool lay_grid(ts_plan *plan, ts_error *error)
{
    const ts_layout *layout = &plan->layout;
    double grain = plan->solid           ? layout->spot
                   : plan->mesh.side > 0 ? plan->mesh.side
                                         : layout->tile;
    double grains = layout->tile / grain;
    const char *key = plan->map ? "tile_size" : "arity";
    if (grains < 0.5 || (plan->solid && fabs(grains - round(grains)) > 1e-9))
        return ts_refuse(
            error, key, "a tile of side %g must hold a whole number of spots of side %g; change %s",
            layout->tile, layout->spot, key);
    if (grains * layout->arity > MOST_SPOTS_A_SIDE)
        return ts_refuse(error, key, "the world is %.0f spots wide, and the limit is %d",
                         grains * layout->arity, MOST_SPOTS_A_SIDE);

    plan->grid = (ts_grid){
        .arity = layout->arity,
        .periodic = ts_scenario_model(plan->scenario)->periodic,
        .width = layout->width,
        .height = layout->height,
        .tile = layout->tile,
        .frame = plan->mesh.halo * plan->mesh.side,
        .grains_per_unit = 1 / grain,
        .grains_per_tile = (uint32_t)round(grains),
    };
    for (int axis = 0; axis < 2; axis++)
        fit_axis(plan, axis);
    plan->grid.reach = ts_grid_reach_for(&plan->grid, layout, layout->range);
    return ts_plan_check_reach(plan, plan->grid.reach, error);
}

bool ts_plan_check_reach(const ts_plan *plan, int reach, ts_error *error)
{
    double arity = plan->grid.arity;
    double span = fmin(2 * reach + 1, arity);
    if (arity * arity * span * span <= MOST_PAIRS)
        return true;
    return ts_refuse(
        error, "arity",
        "agents see or move across %d tiles, which is too many at arity %d; use fewer, "
        "larger tiles or a shorter range",
        reach, plan->grid.arity);
}

int ts_plan_workers(const ts_plan *plan, int threads)
{
    int arity = plan->grid.arity;
    if (threads == TS_PER_TILE || (threads == TS_PER_TILE_IF_SMALL && arity <= SMALL_ARITY))
        return TS_PER_TILE;
    return ts_clamp(threads > 0 ? threads : ts_cpu_count(), 1, arity * arity);
}

double ts_plan_free_spots(const ts_plan *plan)
{
    const ts_layout *layout = &plan->layout;
    double blocked = plan->map ? (double)plan->map->blocked * layout->cell * layout->cell : 0;
    return plan->per_spot *
           floor((layout->width * layout->height - blocked) / (layout->spot * layout->spot) + 1e-3);
}

static bool check_room(const ts_plan *plan, double solid, ts_error *error)
{
    const ts_map *map = plan->map;
    if (map && plan->population > 0 && map->blocked == (size_t)map->width * (size_t)map->height)
        return ts_refuse(error, "map", "the map is all wall, so there is no room for any agent");
    if (plan->layout.capacity > 0 && solid > ts_plan_free_spots(plan))
        return ts_fail(error, TS_BAD_INPUT,
                       "%.0f agents do not fit on cells that hold %.0f in all; ask for fewer, or "
                       "for a larger world or capacity",
                       solid, ts_plan_free_spots(plan));
    if (solid > 0 && solid > ts_plan_free_spots(plan))
        return ts_fail(
            error, TS_BAD_INPUT,
            "%.0f solid agents do not fit on the world's %.0f free spots; ask for fewer, "
            "or for a larger world",
            solid, ts_plan_free_spots(plan));
    return true;
}

static bool configure(ts_plan *plan, ts_error *error)
{
    const ts_model *model = ts_scenario_model(plan->scenario);
    ts_error reason = ts_model_no_reason(model, "configure");
    ts_layout *layout = &plan->layout;
    layout->scenario_version = ts_scenario_version(plan->scenario);
    const ts_layout given = *layout;
    ts_first_agents_count(plan); /* for a model that suits its method to the population */
    layout->max_move = NAN;      /* so that leaving it out is an error, and not a frozen world */
    ts_thread_blame.scenario = plan->scenario;
    bool configured = model->configure(ts_scenario_params(plan->scenario), layout, &reason);
    ts_thread_blame.scenario = NULL;
    if (!configured) {
        *error = reason;
        return false;
    }
    /* The engine's part stays, even if the model has assigned the whole struct. */
    layout->width = given.width;
    layout->height = given.height;
    layout->tile = given.tile;
    layout->cell = given.cell;
    layout->arity = given.arity;
    layout->scenario_version = given.scenario_version;
    layout->columns = layout->rows = 0;
    if (model->spaceless)
        ts_plan_without_space(layout);
    for (int kind = 0; kind < TS_MAX_KINDS; kind++)
        layout->count[kind] += layout->count_1[kind];
    return true;
}

static bool work_out(ts_plan *plan, ts_world_options options, ts_settled settled, ts_error *error)
{
    const ts_model *model = ts_scenario_model(plan->scenario);
    for (int kind = 0; kind < model->kind_count; kind++)
        plan->solid |= model->kinds[kind].solid ? TS_KIND(kind) : 0;

    double solid = 0;
    if ((model->defaults.map && !ts_plan_fit_map(plan, settled.map, error)) ||
        !configure(plan, error) || !check_layout(plan, error) ||
        !ts_plan_fill_starts(plan, settled.map != NULL, error) || !ts_plan_capacity(plan, error) ||
        !count_agents(plan, &solid, error) || !ts_plan_check_networks(plan, error))
        return false;
    if (!plan->map) {
        plan->layout.width = plan->layout.size;
        plan->layout.height = plan->layout.size_y > 0 ? plan->layout.size_y : plan->layout.size;
    }
    if (ts_has_mesh(model) && !ts_plan_count_cells(plan, error))
        return false;
    if (!plan->map)
        fit_box(plan, settled.arity);
    if (ts_has_mesh(model) && !ts_plan_divide_cells(plan, error))
        return false;
    if (options.threads == TS_PER_TILE && plan->layout.arity > MOST_THREADED_ARITY)
        return ts_refuse(error, "arity",
                         "--threads per-tile allows arity up to %d, and this world has %d; give "
                         "--threads a number",
                         MOST_THREADED_ARITY, plan->layout.arity);
    return lay_grid(plan, error) && check_room(plan, solid, error);
}

bool ts_plan_make(ts_plan *plan, const ts_scenario *scenario, ts_world_options options,
                  ts_settled settled, ts_error *error)
{
    *plan = (ts_plan){
        .scenario = ts_scenario_copy(scenario, error),
        .max_agents = options.max_agents < UINT32_MAX ? options.max_agents : UINT32_MAX,
        .ranks = options.cluster ? options.cluster->size : 1,
    };
    if (plan->scenario && work_out(plan, options, settled, error))
        return true;
    ts_plan_free(plan);
    return false;
}

void ts_plan_free(ts_plan *plan)
{
    ts_scenario_destroy(plan->scenario);
    ts_map_release(plan->map);
    *plan = (ts_plan){0};
}
