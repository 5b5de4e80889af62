#include "world/map_plan.h"

#include "space/builtin_maps.h"

bool ts_plan_fit_map(ts_plan *plan, ts_map *settled, ts_error *error)
{
    const ts_settings *settings = ts_scenario_settings(plan->scenario);
    ts_map *given = settled ? settled : ts_scenario_own_map(plan->scenario);
    const ts_builtin_map *builtin = given ? NULL : ts_builtin_map_find(settings->map);
    if (!given && !builtin)
        return ts_refuse(error, "map", "there is no built-in map \"%s\"", settings->map);
    plan->map = given ? ts_map_retain(given)
                      : ts_builtin_map_draw(builtin, settings->arity, settings->tile_cells, error);
    if (!plan->map)
        return false;

    ts_layout *layout = &plan->layout;
    int side = plan->map->width > plan->map->height ? plan->map->width : plan->map->height;
    layout->arity = (side + settings->tile_cells - 1) / settings->tile_cells;
    layout->tile = settings->tile_size;
    layout->cell = settings->tile_size / settings->tile_cells;
    layout->width = plan->map->width * layout->cell;
    layout->height = plan->map->height * layout->cell;
    if (layout->arity > TS_MAX_ARITY)
        return ts_refuse(
            error, "tile_cells",
            "a map of %d cells a side at %d cells a tile needs arity %d, and the limit "
            "is %d; raise tile_cells",
            side, settings->tile_cells, layout->arity, TS_MAX_ARITY);
    return true;
}
