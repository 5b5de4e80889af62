#include "world/plan/map_plan.h"

#include "space/atlas.h"
#include "space/builtin_maps.h"
#include "world/calls/areas.h"

#include <string.h>

ts_map *ts_scenario_map(const ts_scenario *scenario, ts_error *error)
{
    const ts_settings *settings = ts_scenario_settings(scenario);
    if (ts_scenario_own_map(scenario))
        return ts_map_retain(ts_scenario_own_map(scenario));
    const ts_builtin_map *builtin = ts_builtin_map_find(settings->map);
    if (builtin)
        return ts_builtin_map_draw(builtin, settings->arity, settings->tile_cells, error);
    ts_refuse(error, "map", "there is no built-in map \"%s\"", settings->map);
    return NULL;
}

bool ts_uses_storeys(const ts_model *model)
{
    const ts_area_property wanted = {TS_USES_STOREYS};
    if (model->three_dimensional || model->lattice || model->social || model->patch_count > 0)
        return false;
    for (const ts_area_property *row = model->area_properties; row && row->name; row++)
        if (strcmp(row->name, wanted.name) == 0)
            return true;
    return false;
}

ts_map *ts_map_for_world(ts_map *map, ts_sizing sizing, const ts_model *model, ts_error *error)
{
    if (map->building && model && !ts_uses_storeys(model)) {
        ts_refuse(
            error, "map",
            "model %s cannot use a map with storeys; use model crowd, or the map of one storey",
            model->name);
        return NULL;
    }
    if (ts_map_size_of(map, sizing).by_tiles && map->geometry.area_count == 0)
        return ts_map_retain(map);
    ts_map *fitted = map->building ? ts_atlas_make(map->building, sizing, error)
                                   : ts_map_fit(map, sizing, error);
    return ts_map_keep_if(fitted, fitted && ts_areas_lay(fitted, model, error));
}

bool ts_plan_fit_map(ts_plan *plan, ts_map *settled, ts_error *error)
{
    ts_sizing sizing = ts_scenario_sizing(plan->scenario);
    bool as_given = settled && settled->cell == 0;
    ts_map *given = as_given ? ts_map_retain(settled) : ts_scenario_map(plan->scenario, error);
    if (!given)
        return false;
    ts_map_size size = ts_map_size_of(given, sizing);
    plan->map = settled ? ts_map_retain(settled)
                        : ts_map_for_world(given, sizing, ts_scenario_model(plan->scenario), error);
    ts_map_release(given);
    if (!plan->map)
        return false;

    ts_layout *layout = &plan->layout;
    layout->arity = size.arity;
    layout->tile = size.tile;
    layout->cell = size.cell;
    layout->width = plan->map->width * layout->cell;
    layout->height = plan->map->height * layout->cell;
    if (layout->arity > TS_MAX_ARITY)
        return ts_refuse(
            error, "tile_cells",
            "a map of %.0f cells a side at %d cells a tile needs arity %d, and the limit "
            "is %d; raise tile_cells",
            fmax(size.columns, size.rows), sizing.tile_cells, layout->arity, TS_MAX_ARITY);
    return true;
}
