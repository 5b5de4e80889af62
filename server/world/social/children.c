/* Without space, a child goes to the tile of its id as soon as it has one. */
#include "world/plan/social_plan.h"
#include "world/ranks/division.h"
#include "world/social/society.h"
#include "world/social/society_state.h"

bool ts_children_wait(const ts_world *world)
{
    return world->model->spaceless && world->society->roster.next_id != world->progress.next_id;
}

bool ts_send_children(const ts_turn *turn)
{
    const ts_world *world = turn->world;
    ts_tile *tile = turn->tile;
    size_t size = ts_store_size(1, world->columns.count);
    for (uint32_t i = tile->adults; i < tile->store.count; i++) {
        uint32_t id = ts_store_ids(&tile->store)[i];
        ts_vec place = ts_place_by_id(&world->plan, id);
        ts_store_move(&tile->store, &world->columns, i, place);
        if (ts_grid_on_tile(&world->plan.grid, tile->at, place.x, place.y))
            continue;
        ts_note *note = ts_pile_extend(turn->space, &ts_desk_of(world, tile)->trays[TS_CHILD_TRAY],
                                       sizeof *note + size);
        if (!note)
            return false;
        *note = (ts_note){id, .type = ts_grid_tile_under(&world->plan.grid, place),
                          .values = (uint16_t)(size / sizeof(double)), .form = TS_CHILD_NOTE};
        ts_store_copy(&(ts_store){(char *)note->value, 1, 1}, 0, &tile->store, i,
                      world->columns.count);
        ts_store_kinds(&tile->store)[i] |= TS_GONE;
        tile->any_gone = true;
    }
    return true;
}

static ts_address address_child(ts_world *world, ts_workspace *space, ts_note *note)
{
    (void)space;
    return ts_holds_tile(world, note->type)
               ? (ts_address){TS_TO_DESK, (uint32_t)note->type}
               : (ts_address){TS_TO_RANK, (uint32_t)ts_rank_holding(world, note->type)};
}

bool ts_carry_children(ts_world *world)
{
    world->society->waiting = TS_CHILD_TRAY;
    return ts_carry(world, TS_CHILD_TRAY, address_child);
}
