#include "world/lattice/jumps.h"

#include "runtime/cluster.h"
#include "world/calls/call.h"
#include "world/ranks/census.h"
#include "world/ranks/division.h"
#include "world/reports.h"

#include <stdlib.h>
#include <string.h>

typedef struct ts_jumps {
    ts_buffer agents, numbers, parcel;
    ts_store jumpers;       /* in `agents` */
    const uint32_t *dealt;  /* their indices, tile after tile */
    const uint32_t *starts; /* in `dealt`, for each tile and the end */
    uint32_t open[];        /* the places on each tile's cells that are not walls */
} ts_jumps;

bool ts_take_off(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    int columns = turn->world->columns.count;
    uint8_t *kinds = ts_store_kinds(&tile->store);
    ts_store leaving = {ts_borrow_for_stage(turn->space, ts_store_size(tile->jump_count, columns)),
                        0, tile->jump_count};
    if (!leaving.block)
        return false;
    for (uint32_t i = 0; i < tile->jump_count; i++) {
        uint32_t index = tile->jumps[i];
        if (!(kinds[index] & TS_GONE))
            ts_store_copy(&leaving, leaving.count++, &tile->store, index, columns);
        kinds[index] |= TS_GONE;
    }
    tile->jumpers = leaving;
    tile->jump_count = 0;
    tile->any_gone = true;
    return true;
}

/* ---- Dealing ---- */

static uint32_t count_open(const ts_plan *plan, ts_tile_at at)
{
    ts_mesh_box part = ts_mesh_part(&plan->mesh, at);
    uint32_t open = (uint32_t)(part.size[0] * part.size[1]);
    for (int row = 0; plan->map && row < part.size[1]; row++)
        for (int column = 0; column < part.size[0]; column++)
            open -= ts_map_wall(plan->map, part.first[0] + column, part.first[1] + row);
    return open * (uint32_t)plan->per_spot;
}

static ts_jumps *jumps_of(ts_world *world)
{
    if (world->jumps)
        return world->jumps;
    world->jumps = calloc(1, sizeof(ts_jumps) + (size_t)world->tile_count * sizeof(uint32_t));
    for (int tile = 0; world->jumps && tile < world->tile_count; tile++)
        world->jumps->open[tile] =
            count_open(&world->plan, ts_grid_at(&world->plan.grid, (uint32_t)tile));
    return world->jumps;
}

void ts_free_jumps(ts_world *world)
{
    if (!world->jumps)
        return;
    ts_buffer_free(&world->jumps->agents);
    ts_buffer_free(&world->jumps->numbers);
    ts_buffer_free(&world->jumps->parcel);
    free(world->jumps);
}

static uint32_t jumpers_on(const ts_world *world, uint32_t tile)
{
    return (uint32_t)ts_news_in(world, ts_report_of(world, tile)).jumpers;
}

static uint32_t count_jumpers(const ts_world *world, ts_tile_list tiles)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < tiles.count; i++)
        count += jumpers_on(world, tiles.at[i]);
    return count;
}

static void add_own(const ts_world *world, ts_store *to)
{
    for (uint32_t i = 0; i < world->own.count; i++)
        ts_store_extend(to, &ts_own_tile(world, i)->jumpers, world->columns.count);
}

/* Each rank sends its own to all the others, which file them in the order of the tiles. `parcel`
 * has room for two stores of everyone, and `numbers` for one for each tile. */
static void share(const ts_world *world, ts_jumps *jumps)
{
    ts_cluster *cluster = world->cluster;
    int columns = world->columns.count;
    ts_store own = {jumps->parcel.data, 0, count_jumpers(world, world->own)};
    size_t size = ts_store_size(own.capacity, columns);
    memset(own.block, 0, size);
    add_own(world, &own);
    for (int rank = 0; rank < cluster->size; rank++)
        if (rank != cluster->rank)
            cluster->send(cluster, rank, own.block, size);

    uint32_t *first = jumps->numbers.data;
    for (uint32_t tile = 0; tile < (uint32_t)world->tile_count; tile++) {
        first[tile] = jumps->jumpers.count;
        jumps->jumpers.count += jumpers_on(world, tile);
    }
    for (int rank = 0; rank < cluster->size; rank++) {
        ts_tile_list tiles = ts_tiles_of(world, rank);
        uint32_t count = count_jumpers(world, tiles);
        ts_store theirs = {rank == cluster->rank ? own.block : own.block + size, count, count};
        if (rank != cluster->rank)
            cluster->take(cluster, rank, theirs.block, ts_cluster_await(cluster, rank));
        for (uint32_t i = 0, next = 0; i < tiles.count; i++)
            for (uint32_t j = 0; j < jumpers_on(world, tiles.at[i]); j++)
                ts_store_copy(&jumps->jumpers, first[tiles.at[i]] + j, &theirs, next++, columns);
    }
    cluster->flush(cluster);
}

/* The tiles' free cells, as Fenwick's tree of partial sums. Node 0 is the total. */
static void plant_tree(const ts_world *world, uint32_t *tree)
{
    uint32_t tiles = (uint32_t)world->tile_count;
    memset(tree, 0, (tiles + 1) * sizeof *tree);
    for (uint32_t node = 1; node <= tiles; node++) {
        uint32_t free_cells = world->jumps->open[node - 1];
        const double *counts = ts_report_of(world, node - 1);
        for (int kind = 0; kind < world->model->kind_count; kind++)
            free_cells -= ts_is_solid(world, kind) ? (uint32_t)counts[kind] : 0;
        tree[0] += free_cells;
        tree[node] += free_cells;
        if (node + (node & -node) <= tiles)
            tree[node + (node & -node)] += tree[node];
    }
}

/* The tile of the free cell with that many before it. With `hold`, that cell is no longer free. */
static uint32_t find_in_tree(uint32_t *tree, uint32_t tiles, uint32_t before, bool hold)
{
    uint32_t tile = 0;
    for (uint32_t span = 1U << (31 - __builtin_clz(tiles)); span > 0; span /= 2) {
        if (tile + span > tiles)
            continue;
        if (tree[tile + span] <= before) {
            tile += span;
            before -= tree[tile];
        } else {
            tree[tile + span] -= hold;
        }
    }
    tree[0] -= hold;
    return tile;
}

static uint32_t draw_tile(ts_call *call, uint32_t *tree, uint32_t index)
{
    const ts_world *world = call->world;
    const ts_store *jumpers = &world->jumps->jumpers;
    const ts_grid *grid = &world->plan.grid;
    if (tree[0] == 0)
        return ts_grid_index(grid, ts_grid_tile_of(grid, ts_store_column(jumpers, TS_X)[index],
                                                   ts_store_column(jumpers, TS_Y)[index]));
    return find_in_tree(tree, (uint32_t)world->tile_count, ts_quick_below(call, tree[0]),
                        ts_is_solid(world, ts_store_kinds(jumpers)[index]));
}

/* Those who are not solid go first, here and in landing: they leave their cells free. */
static void deal(ts_world *world, uint32_t *numbers)
{
    ts_jumps *jumps = world->jumps;
    uint32_t count = jumps->jumpers.count;
    size_t tiles = (size_t)world->tile_count;
    uint32_t *tile_of = numbers;
    uint32_t *dealt = tile_of + count;
    uint32_t *tree = dealt + count;
    uint32_t *starts = memset(tree + tiles + 1, 0, (tiles + 2) * sizeof *starts);
    const uint8_t *kinds = ts_store_kinds(&jumps->jumpers);

    plant_tree(world, tree);
    ts_call call = ts_call_on(world, world->home, TS_FOR_LANDING);
    for (int solid = 0; solid < 2; solid++) {
        for (uint32_t i = 0; i < count; i++) {
            if (ts_is_solid(world, kinds[i]) == solid) {
                tile_of[i] = draw_tile(&call, tree, i);
                starts[tile_of[i] + 2]++;
            }
        }
    }
    for (size_t tile = 0; tile < tiles; tile++)
        starts[tile + 2] += starts[tile + 1];
    for (int solid = 0; solid < 2; solid++)
        for (uint32_t i = 0; i < count; i++)
            if (ts_is_solid(world, kinds[i]) == solid)
                dealt[starts[tile_of[i] + 1]++] = i;
    jumps->dealt = dealt;
    jumps->starts = starts;
}

void ts_deal_jumpers(ts_world *world, uint32_t count)
{
    ts_workspace *home = world->home;
    ts_jumps *jumps = jumps_of(world);
    ts_copy_all_reports(world);
    size_t size = ts_store_size(count, world->columns.count);
    size_t numbers = 2 * (size_t)count + 2 * (size_t)world->tile_count + 3;
    if (!jumps || !ts_borrow(home, &jumps->agents, size) ||
        !ts_borrow(home, &jumps->numbers, numbers * sizeof(uint32_t)) ||
        (world->cluster && !ts_borrow(home, &jumps->parcel, 2 * size))) {
        if (world->cluster)
            world->cluster->abandon(world->cluster, "out of memory");
        ts_give_up(home, "out of memory");
        return;
    }
    jumps->jumpers = (ts_store){jumps->agents.data, 0, count};
    if (world->cluster)
        share(world, jumps);
    else
        add_own(world, &jumps->jumpers);
    deal(world, jumps->numbers.data);
}

/* ---- Landing ---- */

/* Lists each of the tile's cells once for each free place on it, and returns how many that makes.
 * Cells are numbered row by row within its part, and `held` has room for a count of each. */
static uint32_t list_free(const ts_turn *turn, const ts_mesh_box *part, uint8_t *held,
                          uint32_t *cells)
{
    const ts_plan *plan = &turn->world->plan;
    const ts_store *store = &turn->tile->store;
    memset(held, 0, (size_t)part->size[0] * (size_t)part->size[1]);
    for (uint32_t i = 0; i < store->count; i++) {
        int column = ts_mesh_cell(&plan->mesh, 0, ts_store_column(store, TS_X)[i]) - part->first[0];
        int row = ts_mesh_cell(&plan->mesh, 1, ts_store_column(store, TS_Y)[i]) - part->first[1];
        held[row * part->size[0] + column] += ts_is_solid(turn->world, ts_store_kinds(store)[i]);
    }
    uint32_t count = 0;
    for (int place = 0; place < plan->per_spot; place++) {
        uint32_t cell = 0;
        for (int row = part->first[1]; row < part->first[1] + part->size[1]; row++) {
            for (int column = part->first[0]; column < part->first[0] + part->size[0]; column++) {
                bool is_free =
                    held[cell] <= place && !(plan->map && ts_map_wall(plan->map, column, row));
                cells[count] = cell++;
                count += is_free;
            }
        }
    }
    return count;
}

bool ts_land(const ts_turn *turn)
{
    ts_world *world = turn->world;
    ts_workspace *space = turn->space;
    const ts_jumps *jumps = world->jumps;
    ts_store *store = &turn->tile->store;
    size_t tile = (size_t)(turn->tile - world->tiles);
    uint32_t count = jumps->starts[tile + 1] - jumps->starts[tile];
    ts_mesh_box part = ts_mesh_part(&world->plan.mesh, turn->tile->at);
    if (count == 0 || part.size[0] == 0)
        return true;
    size_t area = (size_t)part.size[0] * (size_t)part.size[1];
    uint8_t *held = ts_borrow(space, &space->holders, area);
    uint32_t *cells =
        ts_borrow(space, &space->lists, area * (size_t)world->plan.per_spot * sizeof *cells);
    if (!held || !cells ||
        !ts_store_reserve(store, &world->columns, store->count + count, &space->spares))
        return ts_give_up(space, "out of memory");

    uint32_t left = list_free(turn, &part, held, cells);
    ts_call call = ts_call_on(world, space, TS_FOR_LANDING);
    call.id = (uint32_t)tile;
    for (const uint32_t *next = jumps->dealt + jumps->starts[tile]; count > 0; count--) {
        uint32_t index = store->count++;
        ts_store_copy(store, index, &jumps->jumpers, *next++, world->columns.count);
        if (left == 0)
            continue;
        uint32_t *cell = &cells[ts_quick_below(&call, left)];
        ts_store_move(store, &world->columns, index,
                      ts_mesh_centre(&world->plan.mesh, part.first[0] + (int)*cell % part.size[0],
                                     part.first[1] + (int)*cell / part.size[0]));
        if (ts_is_solid(world, ts_store_kinds(store)[index]))
            *cell = cells[--left];
    }
    return true;
}
