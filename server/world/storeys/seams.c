#include "world/storeys/seams.h"

#include "runtime/cluster.h"
#include "runtime/error.h"
#include "space/building.h"
#include "world/calls/terrain.h"
#include "world/ranks/ranks.h"
#include "world/ranks/swap.h"

#include <stdlib.h>
#include <string.h>

static int seam_count(const ts_world *world)
{
    return 4 * world->plan.map->building->stair_count;
}

void ts_free_visitors(ts_world *world)
{
    if (!world->visitors)
        return;
    ts_buffer_free(&world->visitors->all.buffer);
    free(world->visitors);
}

/* ---- Listing --------------------------------------------------------------------------------- */

static bool list_on_tile(const ts_world *world, int number, int tile, double reach, ts_error *error)
{
    const ts_map *map = world->plan.map;
    const ts_seam *seam = &map->building->seams[number];
    const ts_store *store = &world->tiles[tile].store;
    ts_list *own = &world->visitors->all;
    for (uint32_t i = 0; i < store->count; i++) {
        ts_vec at = {ts_store_column(store, TS_X)[i], ts_store_column(store, TS_Y)[i], 0};
        if (fabs(ts_seam_past(seam, at)) > reach || ts_seam_distance(seam, at) > reach ||
            ts_sheet_at(map, at) != &map->building->sheets[seam->sheet])
            continue;
        char *bytes = ts_buffer_reserve(&own->buffer, own->size + world->visitors->size);
        if (!bytes)
            return ts_out_of_memory(error);
        ts_visitor *visitor = memset(bytes + own->size, 0, sizeof *visitor);
        own->size += world->visitors->size;
        visitor->seam = (uint32_t)number;
        visitor->id = ts_store_ids(store)[i];
        visitor->kind = ts_store_kinds(store)[i];
        visitor->action = ts_store_actions(store)[i];
        for (int column = 0; column < world->columns.count; column++)
            visitor->column[column] = ts_store_column(store, column)[i];
    }
    return true;
}

static bool list_own(const ts_world *world, ts_error *error)
{
    const ts_grid *grid = &world->plan.grid;
    double reach = fmax(world->plan.layout.range, TS_APRON + 2 * world->plan.map->cell);
    world->visitors->all.size = 0;
    for (int number = 0; number < seam_count(world); number++) {
        const ts_seam *seam = &world->plan.map->building->seams[number];
        ts_vec to = ts_add_scaled(seam->from, seam->along, seam->width);
        ts_tile_at first = ts_grid_tile_of(grid, fmax(fmin(seam->from.x, to.x) - reach, 0),
                                           fmax(fmin(seam->from.y, to.y) - reach, 0));
        ts_tile_at last = ts_grid_tile_of(grid, fmin(fmax(seam->from.x, to.x) + reach, grid->width),
                                          fmin(fmax(seam->from.y, to.y) + reach, grid->height));
        for (ts_tile_at at = first; at.row <= last.row; at.row++) {
            for (at.column = first.column; at.column <= last.column; at.column++) {
                int tile = (int)ts_grid_index(grid, at);
                if (ts_holds_tile(world, tile) && !list_on_tile(world, number, tile, reach, error))
                    return false;
            }
        }
    }
    return true;
}

static void take_parcel(ts_world *world, int from, const char *bytes, size_t size)
{
    (void)from;
    ts_error error;
    if (!ts_list_append(&world->visitors->all, bytes, size, &error))
        world->cluster->abandon(world->cluster, "out of memory");
}

static void share_with_ranks(ts_world *world)
{
    ts_list *all = &world->visitors->all;
    ts_clear_parcels(world);
    if (all->size > 0)
        ts_parcel_put(world->cluster, &world->ranks->peers[0].parcel, all->buffer.data, all->size);
    all->size = 0;
    ts_swap_parcels(world, true, take_parcel);
}

static int compare_visitors(const void *first, const void *second)
{
    const ts_visitor *a = first;
    const ts_visitor *b = second;
    if (a->seam != b->seam)
        return a->seam < b->seam ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

static bool list_all(ts_world *world, ts_error *error)
{
    ts_visitors *visitors = world->visitors;
    if (!list_own(world, error))
        return false;
    if (world->cluster)
        share_with_ranks(world);
    uint32_t count = (uint32_t)(visitors->all.size / visitors->size);
    if (count > 0)
        qsort(visitors->all.buffer.data, count, visitors->size, compare_visitors);
    uint32_t index = 0;
    for (int seam = 0; seam <= seam_count(world); seam++) {
        while (index < count && ts_visitor_at(visitors, index)->seam < (uint32_t)seam)
            index++;
        visitors->first[seam] = index;
    }
    return true;
}

/* ---- Carrying -------------------------------------------------------------------------------- */

static bool holds_spot(const ts_world *world, const ts_visitor *visitor, ts_vec at, ts_vec wanted)
{
    const ts_grid *grid = &world->plan.grid;
    return ts_is_solid(world, visitor->kind) &&
           ts_grid_spot_of(grid, at.x, at.y) == ts_grid_spot_of(grid, wanted.x, wanted.y);
}

/* Where one who is on that seam's apron belongs; false for any other. */
static bool find_landing(const ts_world *world, const ts_visitor *visitor, ts_vec *to)
{
    const ts_seam *seam = &world->plan.map->building->seams[visitor->seam];
    *to = ts_add(ts_visitor_position(visitor), seam->leap);
    return ts_apron_at(world->plan.map, ts_visitor_position(visitor)) == seam &&
           ts_terrain_open(world, *to);
}

/* As on a tile, a spot that is held goes to nobody. Of two who want one, the first listed gets it.
 */
static bool has_room(const ts_world *world, uint32_t mover, ts_vec to)
{
    const ts_visitors *visitors = world->visitors;
    const ts_visitor *self = ts_visitor_at(visitors, mover);
    int there = world->plan.map->building->seams[self->seam].other;
    if (!ts_is_solid(world, self->kind))
        return true;
    for (uint32_t i = visitors->first[there]; i < visitors->first[there + 1]; i++) {
        const ts_visitor *other = ts_visitor_at(visitors, i);
        if (holds_spot(world, other, ts_visitor_position(other), to))
            return false;
    }
    for (uint32_t i = 0; i < mover; i++) {
        const ts_visitor *other = ts_visitor_at(visitors, i);
        const ts_seam *seam = &world->plan.map->building->seams[other->seam];
        ts_vec landing = ts_add(ts_visitor_position(other), seam->leap);
        if (ts_grid_holds(&world->plan.grid, landing) && holds_spot(world, other, landing, to) &&
            find_landing(world, other, &landing))
            return false;
    }
    return true;
}

static void take_out(ts_world *world, int tile, uint32_t id)
{
    ts_store *store = &world->tiles[tile].store;
    uint32_t index = 0;
    while (ts_store_ids(store)[index] != id)
        index++;
    store->count--;
    ts_store_copy(store, index, store, store->count, world->columns.count);
}

static bool put_in(ts_world *world, int tile, const ts_visitor *visitor, ts_vec to)
{
    ts_agent agent = {visitor->id, visitor->kind, visitor->action, .position = to};
    agent.velocity = (ts_vec){visitor->column[TS_VX], visitor->column[TS_VY], 0};
    for (int field = 0; field < world->columns.field_count; field++)
        agent.field[field] = visitor->column[world->columns.of_field[field]];
    return ts_store_append(&world->tiles[tile].store, &world->columns, &agent,
                           &world->home->spares) ||
           ts_give_up(world->home, "out of memory");
}

static bool carry(ts_world *world, const ts_visitor *visitor, ts_vec to, ts_recount *recount,
                  ts_error *error)
{
    int from = ts_grid_tile_under(&world->plan.grid, ts_visitor_position(visitor));
    int onto = ts_grid_tile_under(&world->plan.grid, to);
    if (ts_holds_tile(world, from))
        take_out(world, from, visitor->id);
    if (ts_holds_tile(world, onto))
        put_in(world, onto, visitor, to);
    return recount(world, from, error) && recount(world, onto, error);
}

static bool fail(ts_world *world, ts_error *error)
{
    if (world->cluster)
        world->cluster->abandon(world->cluster, "out of memory");
    ts_give_up(world->home, "out of memory");
    return ts_out_of_memory(error);
}

bool ts_join_sheets(ts_world *world, ts_recount *recount, ts_error *error)
{
    size_t seams = (size_t)seam_count(world);
    if (!world->visitors)
        world->visitors = calloc(1, sizeof(ts_visitors) + (seams + 1) * sizeof(uint32_t));
    ts_visitors *visitors = world->visitors;
    if (visitors)
        visitors->size = sizeof(ts_visitor) + (size_t)world->columns.count * sizeof(double);
    if (!visitors || !list_all(world, error))
        return fail(world, error);

    bool any_carried = false;
    for (uint32_t i = 0; i < visitors->first[seams]; i++) {
        const ts_visitor *visitor = ts_visitor_at(visitors, i);
        ts_vec to;
        if (!find_landing(world, visitor, &to) || !has_room(world, i, to))
            continue;
        if (!carry(world, visitor, to, recount, error))
            return false;
        any_carried = true;
    }
    return !any_carried || list_all(world, error) || fail(world, error);
}
