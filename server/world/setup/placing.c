#include "world/setup/placing.h"
#include "world/reports.h"

#include "runtime/error.h"
#include "world/calls/mistakes.h"
#include "world/calls/terrain.h"
#include "world/environment.h"
#include "world/plan/social_plan.h"
#include "world/ranks/rank_sync.h"
#include "world/social/society.h"
#include "world/tile/births.h"

#include <stdlib.h>

/* How many spots from a marked cell's centre, or from the pointer, an agent may end up. */
enum {
    NEARBY = 6
};

bool ts_begin_setup(const ts_world *world, ts_setup *setup, ts_error *error)
{
    const ts_map *map = world->plan.map;
    const uint32_t *last = world->plan.grid.last_grain;
    size_t spots = world->plan.solid ? ((size_t)last[0] + 1) * ((size_t)last[1] + 1) : 0;
    *setup = (ts_setup){
        .held = calloc(spots / 64 + 1, sizeof *setup->held),
        .counts = calloc(world->plan.per_spot > 1 ? spots + 1 : 1, 1),
        .free_before = calloc(map ? (size_t)map->height + 1 : 1, sizeof *setup->free_before),
    };
    if (!setup->held || !setup->counts || !setup->free_before)
        return ts_out_of_memory(error);
    for (int row = 0; map && row < map->height; row++) {
        uint32_t free_cells = (uint32_t)map->width;
        for (size_t word = 0; word < map->stride; word++)
            free_cells -= (uint32_t)__builtin_popcountll(map->walls[row * map->stride + word]);
        setup->free_before[row + 1] = setup->free_before[row] + free_cells;
    }
    return true;
}

void ts_end_setup(ts_setup *setup)
{
    free(setup->held);
    free(setup->counts);
    free(setup->free_before);
}

bool ts_setup_goes_on(ts_call *call)
{
    ts_error error;
    if (call->setup->has_failed)
        return false;
    if (ts_cluster_agree(call->world->cluster, ts_world_sound(call->world, &error), &error))
        return true;
    call->setup->has_failed = true;
    call->space->error = error;
    return ts_give_up(call->space, "%s", error.message);
}

static bool spot_held(const ts_call *call, ts_vec position)
{
    const ts_world *world = call->world;
    const ts_grid *grid = &world->plan.grid;
    uint64_t spot = ts_grid_spot_of(grid, position.x, position.y);
    if (call->setup)
        return call->setup->held[spot / 64] >> (spot % 64) & 1;

    ts_agents agents = ts_world_agents(world, ts_grid_tile_under(&world->plan.grid, position));
    int count = 0;
    for (size_t i = 0; i < agents.count; i++)
        count += ts_is_solid(world, agents.kind[i]) &&
                 ts_grid_spot_of(grid, agents.x[i], agents.y[i]) == spot;
    return count >= world->plan.per_spot;
}

bool ts_has_room(const ts_call *call, int kind, ts_vec position)
{
    return ts_terrain_open(call->world, position) &&
           !(ts_is_solid(call->world, kind) && spot_held(call, position));
}

bool ts_take_spot(const ts_call *call, ts_vec position)
{
    const ts_plan *plan = &call->world->plan;
    uint64_t spot = ts_grid_spot_of(&plan->grid, position.x, position.y);
    uint64_t *word = &call->setup->held[spot / 64];
    if (*word >> (spot % 64) & 1)
        return false;
    if (plan->per_spot == 1 || ++call->setup->counts[spot] == plan->per_spot)
        *word |= UINT64_C(1) << (spot % 64);
    call->setup->solid_count++;
    return true;
}

void ts_hold_spot(ts_call *call, int kind, ts_vec position)
{
    if (call->setup && ts_is_solid(call->world, kind))
        ts_take_spot(call, position);
}

bool ts_admit(ts_call *call, const ts_agent *agent)
{
    ts_world *world = call->world;
    ts_hold_spot(call, agent->kind, agent->position);
    int tile = ts_grid_tile_under(&world->plan.grid, agent->position);
    return !ts_holds_tile(world, tile) ||
           ts_store_append(&world->tiles[tile].store, &world->columns, agent,
                           &call->space->spares) ||
           ts_give_up(call->space, "out of memory");
}

static bool seems_unsound(const ts_call *birth, const ts_agent *agent)
{
    bool any_nan = isunordered(agent->velocity.x, agent->velocity.y) || isnan(agent->velocity.z);
    for (int field = 0; field < birth->world->columns.field_count; field++)
        any_nan |= isnan(agent->field[field]);
    return any_nan || ts_seems_tampered(birth, agent);
}

bool ts_conceive(ts_call *birth, uint32_t id, int kind, const ts_vec *place, ts_agent *agent)
{
    const ts_world *world = birth->world;
    if (!birth->light_checks)
        *agent = world->blank;
    agent->id = id;
    agent->kind = kind;
    agent->action = 0;
    agent->position = (ts_vec){place->x, place->y, world->columns.three_dimensional ? place->z : 0};
    ts_call_turn_to(birth, agent, TS_FOR_INIT);
    agent->velocity = (ts_vec){0};
    for (int field = 0; field < world->columns.field_count; field++)
        agent->field[field] = 0;
    if (world->model->init)
        world->model->init(&birth->context, agent);
    bool suspect = seems_unsound(birth, agent);
    birth->strayed = false;
    bool sound = (birth->light_checks && !suspect) || ts_note_mistakes(birth, agent);
    birth->light_checks = !suspect && !birth->strayed;
    agent->id = id;
    agent->position = (ts_vec){place->x, place->y, world->columns.three_dimensional ? place->z : 0};
    return sound && ts_call_left_sound(birth, agent, kind);
}

static bool conceive_next(ts_world *world, int kind, ts_vec position, ts_agent *agent)
{
    ts_call birth = ts_call_on(world, world->home, TS_FOR_INIT);
    bool sound = ts_conceive(&birth, world->progress.next_id++, kind, &position, agent);
    if (birth.space->warning.status != TS_OK && world->reports->warning.status == TS_OK)
        ts_collect_warning(world, false);
    return sound;
}

static bool let_in(ts_call *call, const ts_agent *agent)
{
    ts_error error; /* the world keeps it too */
    return call->setup ? ts_admit(call, agent) : ts_world_admit(call->world, agent, &error);
}

bool ts_create_agent(ts_call *call, int kind, ts_vec position)
{
    ts_world *world = call->world;
    if (call->setup && world->cluster && ts_inits_apart(world) &&
        !ts_holds_tile(world, ts_grid_tile_under(&world->plan.grid, position))) {
        world->progress.next_id++;
        ts_hold_spot(call, kind, position);
        return true;
    }
    ts_agent agent;
    return conceive_next(world, kind, position, &agent) && let_in(call, &agent);
}

ts_vec ts_standing_place(const ts_world *world, ts_vec position)
{
    if (world->model->spaceless)
        return ts_place_by_id(&world->plan, world->progress.next_id);
    const ts_mesh *mesh = &world->plan.mesh;
    if (!world->model->lattice || !ts_grid_holds(&world->plan.grid, position))
        return position;
    return ts_mesh_centre(mesh, ts_mesh_cell(mesh, 0, position.x),
                          ts_mesh_cell(mesh, 1, position.y));
}

ts_vec ts_centre_of_spot(const ts_world *world, ts_vec position)
{
    double spot = world->plan.layout.spot;
    return (ts_vec){(floor(position.x / spot) + 0.5) * spot,
                    (floor(position.y / spot) + 0.5) * spot, position.z};
}

bool ts_find_room_near(const ts_call *call, int kind, ts_vec *position)
{
    const ts_world *world = call->world;
    ts_vec wish = *position;
    if (ts_has_room(call, kind, wish))
        return true;
    if (!ts_is_solid(world, kind))
        return false;

    int nearest = 2 * NEARBY * NEARBY + 1;
    for (int down = -NEARBY; down <= NEARBY; down++) {
        for (int across = -NEARBY; across <= NEARBY; across++) {
            ts_vec place = ts_add_scaled(ts_centre_of_spot(world, wish), (ts_vec){across, down, 0},
                                         world->plan.layout.spot);
            if (across * across + down * down < nearest && ts_has_room(call, kind, place) &&
                ts_terrain_clear(world, wish, place)) {
                nearest = across * across + down * down;
                *position = place;
            }
        }
    }
    return nearest <= 2 * NEARBY * NEARBY;
}

bool ts_may_place(ts_call *call, int kind)
{
    const ts_world *world = call->world;
    if (!call->setup || kind < 0 || kind >= world->model->kind_count)
        return ts_call_misused(call, "placed an unknown kind, or did so outside `populate`");
    if (world->progress.next_id >= world->plan.max_agents)
        return ts_call_misused(call, "placed more agents than a world may hold");
    return call->space->error.status == TS_OK && ts_goes_on(call->space);
}

/* From `remember`. */
static bool may_enter(ts_call *call, int kind)
{
    const ts_world *world = call->world;
    if (kind < 0 || kind >= world->model->kind_count)
        return ts_call_misused(call, "placed an unknown kind");
    if (ts_world_population(world) >= world->plan.max_agents)
        return ts_outgrown(world, call->space, ts_world_population(world) + 1);
    if (world->progress.next_id == TS_NOBODY)
        return ts_out_of_ids(world, call->space);
    return call->space->error.status == TS_OK;
}

static bool find_room(ts_call *call, int kind, ts_vec *position)
{
    *position = ts_standing_place(call->world, *position);
    return (call->purpose == TS_FOR_REMEMBER ? may_enter(call, kind) : ts_may_place(call, kind)) &&
           ts_has_room(call, kind, *position);
}

bool ts_place(ts_context *context, int kind, ts_vec position)
{
    ts_call *call = ts_call_of(context);
    return find_room(call, kind, &position) && ts_create_agent(call, kind, position);
}

bool ts_place_as_given(ts_call *call, ts_agent *agent)
{
    ts_agent made;
    if (!find_room(call, agent->kind, &agent->position) ||
        !conceive_next(call->world, agent->kind, agent->position, &made))
        return false;
    if (!isnan(agent->velocity.x))
        made.velocity = agent->velocity;
    for (int field = 0; field < call->world->model->field_count; field++)
        if (!isnan(agent->field[field]))
            made.field[field] = agent->field[field];
    *agent = made;
    return let_in(call, agent);
}

bool ts_world_admit(ts_world *world, const ts_agent *agent, ts_error *error)
{
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    ts_sync_bytes(world, TS_ADMIT, 0, agent, sizeof *agent);
    if (ts_admit(&call, agent) && world->society)
        ts_society_admit(world, agent);
    return ts_environment_recount(world, ts_grid_tile_under(&world->plan.grid, agent->position),
                                  error);
}

bool ts_world_drop(ts_world *world, int kind, ts_vec position, ts_error *error)
{
    if (kind < 0 || kind >= world->model->kind_count)
        return ts_fail(error, TS_BAD_INPUT, "model %s has no kind %d", world->model->name, kind);
    if (ts_world_population(world) >= world->plan.max_agents ||
        world->progress.next_id == TS_NOBODY)
        return ts_fail(error, TS_BAD_INPUT, "the world already holds its limit of %zu agents",
                       world->plan.max_agents);

    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    position = ts_standing_place(world, position);
    if (!ts_terrain_open(world, position))
        return ts_fail(error, TS_BAD_INPUT, "(%g, %g) is in a wall or outside the world",
                       position.x, position.y);
    if (!ts_find_room_near(&call, kind, &position))
        return ts_fail(error, TS_BAD_INPUT, "there is no free spot near (%g, %g)", position.x,
                       position.y);
    ts_agent agent;
    if (!conceive_next(world, kind, position, &agent))
        return ts_world_sound(world, error);
    return ts_world_admit(world, &agent, error) &&
           (!world->society || ts_society_catch_up(world, 0) || ts_world_sound(world, error));
}
