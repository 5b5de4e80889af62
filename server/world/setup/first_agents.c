#include "world/setup/first_agents.h"

#include "scenario/inputs.h"
#include "space/building.h"
#include "world/calls/areas.h"
#include "world/calls/call.h"
#include "world/calls/terrain.h"
#include "world/setup/placing.h"

#include <stdio.h>

static void overwrite(ts_agent *agent, const ts_schema *schema, const ts_agent_list *list,
                      const double *row)
{
    if (!isnan(row[TS_ROW_ACTION]))
        agent->action = (int)row[TS_ROW_ACTION];
    for (int i = 0; i < list->column_count; i++)
        if (!isnan(row[TS_ROW_COLUMNS + i]))
            *ts_column_place(agent, schema, list->columns[i]) = row[TS_ROW_COLUMNS + i];
}

/* The model has just given the last agent of that place's tile its first values. */
static void amend_newest(ts_world *world, ts_vec place, const ts_agent_list *list,
                         const double *row)
{
    int tile = ts_grid_tile_under(&world->plan.grid, place);
    if (!ts_holds_tile(world, tile))
        return;
    ts_store *store = &world->tiles[tile].store;
    ts_agent agent;
    ts_store_get(store, &world->columns, store->count - 1, &agent);
    /* As in a trajectory, vy points the way that y does in the map's file. */
    double sign = ts_map_turns_y(world->plan.map) ? -1 : 1;
    agent.velocity.y *= sign;
    overwrite(&agent, &world->columns, list, row);
    agent.velocity.y *= sign;
    ts_store_update(store, &world->columns, store->count - 1, &agent);
}

static bool refuse_place(const ts_world *world, ts_vec place, const double *row, ts_error *error)
{
    const ts_plan *plan = &world->plan;
    const char *file =
        ts_scenario_get(plan->scenario, ts_scenario_find(plan->scenario, TS_AGENTS_FROM, error))
            .text;
    ts_vec (*in_file)(const ts_map *, ts_vec) =
        ts_first_agents(plan->scenario)->in_metres ? ts_map_in_metres : ts_map_in_file;
    ts_vec a = in_file(plan->map, (ts_vec){0});
    ts_vec b = in_file(plan->map, (ts_vec){plan->layout.width, plan->layout.height, 0});
    char why[160] = "in a wall";
    if (!ts_grid_holds(&plan->grid, place))
        snprintf(why, sizeof why,
                 "outside the world, where x is from %.9g to %.9g and y from %.9g to %.9g", a.x,
                 b.x, fmin(a.y, b.y), fmax(a.y, b.y));
    else if (ts_terrain_open(world, place))
        snprintf(why, sizeof why, "on the spot of an earlier row; a square of side %g holds one",
                 plan->layout.spot);
    return ts_refuse(error, TS_AGENTS_FROM, TS_AGENTS_FROM ": %s: row %.0f: (%.9g, %.9g) is %s",
                     file, row[TS_ROW_LINE], row[TS_ROW_COLUMNS + TS_X], row[TS_ROW_COLUMNS + TS_Y],
                     why);
}

static bool find_storey(const ts_plan *plan, size_t index, ts_vec *place, ts_error *error)
{
    const ts_agent_list *list = ts_first_agents(plan->scenario);
    const double *row = ts_agent_row(list, index);
    if (!list->has_heights)
        return ts_refuse(error, TS_AGENTS_FROM,
                         "on a map with storeys, " TS_AGENTS_FROM " needs a column z with each "
                         "agent's elevation, and a scenario of version 3");
    ts_vec at = {row[TS_ROW_COLUMNS + TS_X], row[TS_ROW_COLUMNS + TS_Y],
                 ts_agent_height(list, index)};
    return ts_building_from_plan(plan->map, at, place) ||
           ts_refuse(error, TS_AGENTS_FROM,
                     TS_AGENTS_FROM ": row %.0f: (%.9g, %.9g, %.9g) is in a wall, or has no floor "
                                    "at that height",
                     row[TS_ROW_LINE], at.x, at.y, at.z);
}

/* As ts_place does, but with the row's id. `count` agents have been placed. */
static bool place_row(ts_call *call, size_t count, uint32_t id, int kind, ts_vec *place)
{
    ts_progress *progress = &call->world->progress;
    progress->next_id = (uint32_t)count; /* which is what the limit of agents is checked against */
    if (!ts_may_place(call, kind))
        return false;
    progress->next_id = id;
    *place = ts_standing_place(call->world, *place);
    return ts_has_room(call, kind, *place) && ts_create_agent(call, kind, *place);
}

bool ts_first_agents_place(ts_context *context, ts_error *error)
{
    ts_world *world = ts_call_of(context)->world;
    const ts_agent_list *list = ts_first_agents(world->plan.scenario);
    uint32_t highest = 0;
    for (size_t i = 0; i < list->count; i++) {
        const double *row = ts_agent_row(list, i);
        ts_agent given = {0};
        overwrite(&given, &world->columns, list, row);
        ts_vec place = (list->in_metres ? ts_map_from_metres : ts_map_from_file)(world->plan.map,
                                                                                 given.position);
        if (world->plan.map && world->plan.map->building &&
            !find_storey(&world->plan, i, &place, error))
            return false;
        uint32_t id = list->has_ids ? (uint32_t)row[TS_ROW_ID] : (uint32_t)i;
        if (!place_row(ts_call_of(context), i, id, (int)row[TS_ROW_KIND], &place))
            return ts_world_sound(world, error) && refuse_place(world, place, row, error);
        amend_newest(world, place, list, row);
        highest = id > highest ? id : highest;
    }
    world->progress.next_id = highest + 1;
    return true;
}
