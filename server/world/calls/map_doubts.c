/* Whether an evacuation time on this map would rest on a guess. */
#include "space/building.h"
#include "space/morphology.h"
#include "space/outdoors.h"
#include "world/calls/call.h"
#include "world/setup/first_agents.h"

#include <tileswarm/areas.h>

#define LEAST_OUTDOORS 0.05 /* of the floor; less is a sliver of margin */

/* Nobody starts on ground from which no exit can be reached. */
static bool leads_to_exit(const ts_map *map, const ts_outdoors *outdoors, ts_error *error)
{
    ts_map *exits = ts_map_of_exits(map, error);
    bool leads = !exits || exits->blocked == 0 || outdoors->doorsteps->blocked > 0;
    if (!leads) {
        ts_map_blend(exits, TS_BOTH, outdoors->ground, 0, 0);
        leads = exits->blocked > 0;
    }
    ts_map_release(exits);
    return leads;
}

static bool has_floor_outside(const ts_map *map)
{
    ts_error ignored; /* the map's warnings tell of a map that cannot be checked */
    ts_outdoors outdoors = {0};
    bool has = !map->frame.town && !ts_geometry_has(&map->geometry, TS_ROLE_FLOOR) &&
               ts_outdoors_find_past_windows(map, NULL, &outdoors, &ignored) && outdoors.ground &&
               (double)outdoors.ground->blocked >=
                   LEAST_OUTDOORS * (double)(ts_map_cells(map) - map->blocked) &&
               leads_to_exit(map, &outdoors, &ignored);
    ts_outdoors_free(&outdoors);
    return has;
}

static bool has_floor_outside_on_any_storey(const ts_map *map)
{
    for (int i = 0; map->building && i < map->building->storey_count; i++)
        if (has_floor_outside(map->building->plans[i]))
            return true;
    return !map->building && has_floor_outside(map);
}

const char *ts_map_doubt(const ts_context *context, bool scatters)
{
    const ts_plan *plan = &ts_call_of(context)->world->plan;
    const ts_map *map = plan->map;
    if (!map || !ts_scenario_own_map(plan->scenario) || ts_scenario_version(plan->scenario) < 3)
        return NULL;
    if (scatters && !ts_geometry_has(&map->geometry, TS_AREA_START) &&
        !ts_first_agents(plan->scenario) && has_floor_outside_on_any_storey(map))
        return "People started outside the building, so there is no evacuation time: give the map "
               "a start area";
    if (map->frame.exits_guessed && !ts_geometry_has(&map->geometry, TS_AREA_EXIT))
        return "The exits were guessed, so there is no evacuation time: draw them, or name them "
               "with map_exits (see 'map info')";
    return NULL;
}
