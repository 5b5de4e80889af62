#include "world/populate.h"

#include "runtime/error.h"
#include "scenario/model_check.h"
#include "world/areas.h"
#include "world/call.h"
#include "world/environment.h"
#include "world/first_agents.h"
#include "world/first_patches.h"
#include "world/mistakes.h"
#include "world/patches/layers.h"
#include "world/plan.h"
#include "world/ranks/rank_sync.h"
#include "world/terrain.h"
#include "world/tile/births.h"

#include <stdlib.h>

/* How many spots from a marked cell's centre, or from the pointer, an agent may end up. */
enum {
    NEARBY = 6
};

/* What makes placing millions quick. Single drops do without it, and search a tile instead. */
typedef struct ts_setup {
    uint64_t *held;        /* a bit for each spot */
    size_t solid_count;    /* placed so far */
    uint32_t *free_before; /* for each row of the map and its end: free cells in the rows above */
} ts_setup;

static bool begin_setup(const ts_world *world, ts_setup *setup, ts_error *error)
{
    const ts_map *map = world->plan.map;
    const uint32_t *last = world->plan.grid.last_grain;
    size_t spots = world->plan.solid ? ((size_t)last[0] + 1) * ((size_t)last[1] + 1) : 0;
    *setup = (ts_setup){
        .held = calloc(spots / 64 + 1, sizeof *setup->held),
        .free_before = calloc(map ? (size_t)map->height + 1 : 1, sizeof *setup->free_before),
    };
    if (!setup->held || !setup->free_before)
        return ts_out_of_memory(error);
    for (int row = 0; map && row < map->height; row++) {
        uint32_t free_cells = (uint32_t)map->width;
        for (size_t word = 0; word < map->stride; word++)
            free_cells -= (uint32_t)__builtin_popcountll(map->walls[row * map->stride + word]);
        setup->free_before[row + 1] = setup->free_before[row] + free_cells;
    }
    return true;
}

static void end_setup(ts_setup *setup)
{
    free(setup->held);
    free(setup->free_before);
}

static int tile_at(const ts_world *world, ts_vec position)
{
    const ts_grid *grid = &world->plan.grid;
    return (int)ts_grid_index(grid, ts_grid_tile_of(grid, position.x, position.y));
}

static bool spot_held(const ts_call *call, ts_vec position)
{
    const ts_world *world = call->world;
    const ts_grid *grid = &world->plan.grid;
    uint64_t spot = ts_grid_spot_of(grid, position.x, position.y);
    if (call->setup)
        return call->setup->held[spot / 64] >> (spot % 64) & 1;

    ts_agents agents = ts_world_agents(world, tile_at(world, position));
    for (size_t i = 0; i < agents.count; i++)
        if (ts_is_solid(world, agents.kind[i]) &&
            ts_grid_spot_of(grid, agents.x[i], agents.y[i]) == spot)
            return true;
    return false;
}

static bool has_room(const ts_call *call, int kind, ts_vec position)
{
    return ts_terrain_open(call->world, position) &&
           !(ts_is_solid(call->world, kind) && spot_held(call, position));
}

/* With a cluster every rank hears of every agent, and keeps those on its own tiles. */
static bool admit(ts_call *call, const ts_agent *agent)
{
    ts_world *world = call->world;
    if (call->setup && ts_is_solid(world, agent->kind)) {
        uint64_t spot = ts_grid_spot_of(&world->plan.grid, agent->position.x, agent->position.y);
        call->setup->held[spot / 64] |= UINT64_C(1) << (spot % 64);
        call->setup->solid_count++;
    }
    int tile = tile_at(world, agent->position);
    return !ts_holds_tile(world, tile) ||
           ts_store_append(&world->tiles[tile].store, &world->columns, agent,
                           &call->space->spares) ||
           ts_give_up(call->space, "out of memory");
}

static bool conceive(ts_world *world, int kind, ts_vec position, ts_agent *agent)
{
    position.z = world->columns.three_dimensional ? position.z : 0;
    *agent = world->blank;
    agent->id = world->progress.next_id++;
    agent->kind = kind;
    agent->position = position;
    if (!world->model->init)
        return true;
    ts_call birth = ts_call_on(world, ts_home_workspace(world), TS_FOR_INIT);
    ts_call_turn_to(&birth, agent, TS_FOR_INIT);
    world->model->init(&birth.context, agent);
    bool sound = ts_note_mistakes(&birth, agent);
    if (birth.space->warning.status != TS_OK && !ts_world_warning(world))
        ts_collect_warning(world, false);
    agent->id = birth.id;
    agent->position = position;
    return sound && ts_call_left_sound(&birth, agent, kind);
}

static bool create(ts_call *call, int kind, ts_vec position)
{
    ts_agent agent;
    ts_error error; /* the world keeps it too */
    return conceive(call->world, kind, position, &agent) &&
           (call->setup ? admit(call, &agent) : ts_world_admit(call->world, &agent, &error));
}

/* On a lattice an agent stands at the centre of its cell. */
static ts_vec standing_place(const ts_world *world, ts_vec position)
{
    const ts_mesh *mesh = &world->plan.mesh;
    if (!world->model->lattice || !ts_grid_holds(&world->plan.grid, position))
        return position;
    return ts_mesh_centre(mesh, ts_mesh_cell(mesh, 0, position.x),
                          ts_mesh_cell(mesh, 1, position.y));
}

static ts_vec centre_of_spot(const ts_world *world, ts_vec position)
{
    double spot = world->plan.layout.spot;
    return (ts_vec){(floor(position.x / spot) + 0.5) * spot,
                    (floor(position.y / spot) + 0.5) * spot, position.z};
}

/* Moves `position` to the nearest place with room that no wall parts it from. */
static bool find_room_near(const ts_call *call, int kind, ts_vec *position)
{
    const ts_world *world = call->world;
    ts_vec wish = *position;
    if (has_room(call, kind, wish))
        return true;
    if (!ts_is_solid(world, kind))
        return false;

    int nearest = 2 * NEARBY * NEARBY + 1;
    for (int down = -NEARBY; down <= NEARBY; down++) {
        for (int across = -NEARBY; across <= NEARBY; across++) {
            ts_vec place = ts_add_scaled(centre_of_spot(world, wish), (ts_vec){across, down, 0},
                                         world->plan.layout.spot);
            if (across * across + down * down < nearest && has_room(call, kind, place) &&
                ts_terrain_clear(world, wish, place)) {
                nearest = across * across + down * down;
                *position = place;
            }
        }
    }
    return nearest <= 2 * NEARBY * NEARBY;
}

/* ---- What a model's `populate` calls ---- */

static bool may_place(ts_call *call, int kind)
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

bool ts_place(ts_context *context, int kind, ts_vec position)
{
    ts_call *call = ts_call_of(context);
    position = standing_place(call->world, position);
    return (call->purpose == TS_FOR_REMEMBER ? may_enter(call, kind) : may_place(call, kind)) &&
           has_room(call, kind, position) && create(call, kind, position);
}

/* The corner of the free cell with that many others before it in reading order. */
static ts_vec free_cell_number(const ts_map *map, const uint32_t *free_before, uint32_t number)
{
    int row = 0;
    for (int end = map->height; end - row > 1;) {
        int middle = (row + end) / 2;
        *(free_before[middle] <= number ? &row : &end) = middle;
    }
    number -= free_before[row];

    const uint64_t *first = map->walls + (size_t)row * map->stride;
    const uint64_t *word = first;
    for (; number >= (uint32_t)__builtin_popcountll(~*word); word++)
        number -= (uint32_t)__builtin_popcountll(~*word);
    uint64_t free_cells = ~*word;
    for (; number > 0; number--)
        free_cells &= free_cells - 1;
    return (ts_vec){(double)(word - first) * 64 + __builtin_ctzll(free_cells), row, 0};
}

static ts_vec random_place(ts_call *call, int kind)
{
    const ts_world *world = call->world;
    const ts_layout *layout = &world->plan.layout;
    const ts_map *map = world->plan.map;
    ts_vec place = {0};
    place.x = ts_random(&call->context);
    place.y = ts_random(&call->context);
    if (world->columns.three_dimensional)
        place.z = ts_random(&call->context);
    if (map) {
        const uint32_t *free_before = call->setup->free_before;
        double number = ts_random(&call->context) * free_before[map->height];
        place = ts_add(place, free_cell_number(map, free_before, (uint32_t)number));
    }
    place =
        map ? ts_scale(place, layout->cell)
            : (ts_vec){place.x * layout->width, place.y * layout->height, place.z * layout->size};
    if (world->model->lattice)
        return standing_place(world, place);
    return ts_is_solid(world, kind) ? centre_of_spot(world, place) : place;
}

/* So many tries miss the last free spots about once in 10^17 times. */
static double tries_allowed(const ts_call *call, int kind)
{
    if (!ts_is_solid(call->world, kind))
        return 1000;
    double spots = ts_plan_free_spots(&call->world->plan);
    return 1000 + 40 * spots / fmax(spots - (double)call->setup->solid_count, 1);
}

void ts_scatter(ts_context *context, int kind, size_t count)
{
    ts_call *call = ts_call_of(context);
    if (ts_scatter_in_starts(context, kind, count))
        return;
    for (size_t placed = 0; placed < count && may_place(call, kind); placed++) {
        size_t tries = (size_t)tries_allowed(call, kind);
        ts_vec place = random_place(call, kind);
        while (!has_room(call, kind, place) && --tries > 0)
            place = random_place(call, kind);
        if (tries > 0) {
            create(call, kind, place);
        } else {
            ts_give_up(call->space, "there is room for only %zu of the %zu agents of kind %s",
                       placed, count, call->world->model->kinds[kind].name);
            call->space->error.status = TS_BAD_INPUT;
        }
    }
}

/* ---- The three ways in ---- */

static bool place_marked(ts_call *call, ts_error *error)
{
    const ts_plan *plan = &call->world->plan;
    for (size_t i = 0; plan->map && i < plan->map->mark_count; i++) {
        ts_mark mark = plan->map->marks[i];
        int kind = ts_kind_marked(call->world->model, mark.letter);
        ts_vec place = ts_scale((ts_vec){mark.column + 0.5, mark.row + 0.5, 0}, plan->layout.cell);
        if (kind < 0)
            continue;
        if (!find_room_near(call, kind, &place))
            return ts_refuse(error, "map", "there is no free spot for the %c at row %d, column %d",
                             mark.letter, mark.row + 1, mark.column + 1);
        if (!create(call, kind, place))
            return ts_world_sound(call->world, error);
    }
    return true;
}

static bool place_the_rest(ts_call *call, ts_error *error)
{
    ts_world *world = call->world;
    ts_error reason = ts_model_no_reason(world->model, "populate");
    bool placed = !world->model->populate || world->model->populate(&call->context, &reason);
    if (!placed)
        *error = reason;
    for (int kind = 0; !world->model->populate && kind < world->model->kind_count; kind++)
        ts_scatter(&call->context, kind, world->plan.layout.count[kind]);
    return ts_world_sound(world, error) && placed;
}

static bool start_patches(ts_call *call, ts_error *error)
{
    if (call->world->model->init_patches)
        call->world->model->init_patches(&call->context);
    if (!ts_first_patches(&call->context, error))
        return false;
    return ts_world_sound(call->world, error);
}

static bool place_all(ts_call *call, ts_error *error)
{
    if (ts_first_agents(call->world->plan.scenario))
        return ts_first_agents_place(&call->context, error);
    return place_marked(call, error) && place_the_rest(call, error);
}

bool ts_populate(ts_world *world, ts_error *error)
{
    ts_setup setup;
    ts_call call = ts_call_on(world, ts_home_workspace(world), TS_FOR_POPULATE);
    call.setup = &setup;
    world->setting_up = true;
    bool placed = begin_setup(world, &setup, error) && start_patches(&call, error) &&
                  place_all(&call, error) && ts_return_layers(world, error);
    world->setting_up = false;
    ts_free_layers(world);
    end_setup(&setup);
    return placed;
}

static bool readmit(ts_call *call, const ts_agent *agent, ts_error *error)
{
    const ts_model *model = call->world->model;
    if (agent->id >= call->world->progress.next_id || agent->kind < 0 ||
        agent->kind >= model->kind_count || agent->action < 0 ||
        (agent->action > 0 && agent->action >= model->action_count))
        return ts_fail(error, TS_BAD_INPUT, "saved agent %u has an impossible id, kind or action",
                       agent->id);
    if (!has_room(call, agent->kind, agent->position))
        return ts_fail(error, TS_BAD_INPUT,
                       "saved agent %u is outside the world, in a wall or on another's spot",
                       agent->id);
    admit(call, agent); /* a lack of memory is reported last, to keep the ranks in step */
    return true;
}

/* Rank 0 reads a batch and passes it on; an empty message tells the others that it failed to. */
static bool next_batch(const ts_world *world, const ts_saved_world *saved, size_t first,
                       size_t count, ts_agent *batch, ts_error *error)
{
    ts_cluster *cluster = world->cluster;
    if (ts_follows(cluster)) {
        size_t size = ts_cluster_await(cluster, 0);
        cluster->take(cluster, 0, batch, size);
        return size > 0 || ts_fail(error, TS_FAILED, "rank 0 could not read the saved agents");
    }
    bool sound = true;
    for (size_t i = 0; sound && i < count; i++) {
        batch[i] = (ts_agent){0};
        sound = saved->source(saved->context, first + i, &batch[i], error);
    }
    if (cluster)
        ts_cluster_broadcast(cluster, batch, sound ? count * sizeof *batch : 0);
    return sound;
}

bool ts_repopulate(ts_world *world, const ts_saved_world *saved, ts_error *error)
{
    enum {
        BATCH = 256
    };
    ts_agent batch[BATCH];
    ts_setup setup;
    ts_call call = ts_call_on(world, ts_home_workspace(world), TS_FOR_LOOKING);
    call.setup = &setup;
    bool sound = ts_cluster_agree(world->cluster, begin_setup(world, &setup, error), error);
    for (size_t first = 0; sound && first < saved->agent_count; first += BATCH) {
        size_t count = saved->agent_count - first < BATCH ? saved->agent_count - first : BATCH;
        sound = (ts_goes_on(call.space) || ts_world_sound(world, error)) &&
                next_batch(world, saved, first, count, batch, error);
        for (size_t i = 0; sound && i < count; i++)
            sound = readmit(&call, &batch[i], error);
    }
    end_setup(&setup);
    return sound && ts_world_sound(world, error);
}

bool ts_world_admit(ts_world *world, const ts_agent *agent, ts_error *error)
{
    ts_call call = ts_call_on(world, ts_home_workspace(world), TS_FOR_LOOKING);
    ts_sync_admit(world, agent);
    admit(&call, agent);
    return ts_environment_recount(world, tile_at(world, agent->position), error);
}

bool ts_world_drop(ts_world *world, int kind, ts_vec position, ts_error *error)
{
    if (kind < 0 || kind >= world->model->kind_count)
        return ts_fail(error, TS_BAD_INPUT, "model %s has no kind %d", world->model->name, kind);
    if (ts_world_population(world) >= world->plan.max_agents ||
        world->progress.next_id == TS_NOBODY)
        return ts_fail(error, TS_BAD_INPUT, "the world already holds its limit of %zu agents",
                       world->plan.max_agents);

    ts_call call = ts_call_on(world, ts_home_workspace(world), TS_FOR_LOOKING);
    position = standing_place(world, position);
    if (!ts_terrain_open(world, position))
        return ts_fail(error, TS_BAD_INPUT, "(%g, %g) is in a wall or outside the world",
                       position.x, position.y);
    if (!find_room_near(&call, kind, &position))
        return ts_fail(error, TS_BAD_INPUT, "there is no free spot near (%g, %g)", position.x,
                       position.y);
    ts_agent agent;
    if (!conceive(world, kind, position, &agent))
        return ts_world_sound(world, error);
    return ts_world_admit(world, &agent, error);
}
