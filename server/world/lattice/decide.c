#include "world/lattice/decide.h"

#include "world/lattice/lattice.h"
#include "world/mistakes.h"
#include "world/tile/births.h"
#include "world/tile/order.h"
#include "world/tile/propose.h"

/* One tile's phase. */
typedef struct round_of_turns {
    ts_call call;
    ts_lattice lattice;
    ts_proposer proposer;
    ts_mesh_box part;
} round_of_turns;

static inline ptrdiff_t index_in_hand(const round_of_turns *r)
{
    double per_unit = r->call.world->plan.mesh.per_unit;
    return ts_lattice_index(&r->lattice, (int)(r->call.origin.x * per_unit),
                            (int)(r->call.origin.y * per_unit));
}

/* To a cell of the tile, which needs nobody's leave. */
static inline void put_on(round_of_turns *r, uint32_t index, const int to[2])
{
    ts_lattice *lattice = &r->lattice;
    ts_vec centre = ts_mesh_centre(&r->call.world->plan.mesh, to[0], to[1]);
    ts_store_column(&lattice->store, TS_X)[index] = centre.x;
    ts_store_column(&lattice->store, TS_Y)[index] = centre.y;
    if ((lattice->holders || lattice->heads) && lattice->live > 0)
        ts_lattice_relink(lattice, index, index_in_hand(r),
                          ts_lattice_index(lattice, to[0], to[1]));
}

static bool meet_wall(round_of_turns *r, uint32_t index, ts_vec move, const int to[2])
{
    const ts_mesh *mesh = &r->call.world->plan.mesh;
    bool beyond[] = {(unsigned)to[0] >= (unsigned)mesh->size[0],
                     (unsigned)to[1] >= (unsigned)mesh->size[1]};
    ts_vec back = {(move.x < 0) - (move.x > 0), (move.y < 0) - (move.y > 0), 0};
    if (beyond[0] || beyond[1])
        back = (ts_vec){beyond[0] ? back.x : 0, beyond[1] ? back.y : 0, 0};
    return ts_tell_of_wall(&r->proposer, index, back);
}

static inline bool step(round_of_turns *r, uint32_t index, bool solid, ts_vec move)
{
    const ts_world *world = r->call.world;
    ts_lattice *lattice = &r->lattice;
    int to[2];
    if (!isfinite(move.x + move.y))
        return ts_call_misused(&r->call, "proposed a move that is not a finite number");
    if (!ts_lattice_aim(world, r->call.origin, move, to))
        return meet_wall(r, index, move, to);
    if (!ts_mesh_box_holds(&r->part, to[0], to[1]) || (solid && lattice->live == 0))
        return ts_request_place(&r->proposer, index, solid,
                                ts_mesh_centre(&world->plan.mesh, to[0], to[1]));
    if (solid && !lattice->holders && !ts_lattice_find_holders(lattice))
        return false;
    if (!solid || !lattice->holders[ts_lattice_index(lattice, to[0], to[1])])
        put_on(r, index, to);
    return true;
}

/* The tile is the whole world, so the agent draws cells until one is free. */
static bool jump_at_once(round_of_turns *r, uint32_t index)
{
    const ts_plan *plan = &r->call.world->plan;
    ts_lattice *lattice = &r->lattice;
    if (!lattice->holders && !ts_lattice_find_holders(lattice))
        return false;
    uint32_t columns = (uint32_t)plan->mesh.size[0];
    uint32_t rows = (uint32_t)plan->mesh.size[1];
    if (lattice->held + (plan->map ? plan->map->blocked : 0) >= (size_t)columns * rows)
        return true;
    int to[2];
    do {
        uint64_t bits = ts_quick_bits(&r->call);
        to[0] = (int)((bits >> 32) * columns >> 32);
        to[1] = (int)((bits & UINT32_MAX) * rows >> 32);
    } while (lattice->holders[(size_t)to[1] * columns + (size_t)to[0]] ||
             (plan->map && ts_map_wall(plan->map, to[0], to[1])));
    put_on(r, index, to);
    return true;
}

static bool jump(round_of_turns *r, uint32_t index)
{
    ts_tile *tile = r->call.tile;
    if (r->call.world->tile_count == 1 && r->lattice.live > 0)
        return jump_at_once(r, index);
    if (tile->jump_count == 0)
        tile->jumps = ts_borrow_for_stage(r->call.space, tile->store.count * sizeof *tile->jumps);
    if (!tile->jumps)
        return false;
    tile->jumps[tile->jump_count++] = index;
    return true;
}

/* Shows a solid agent's new kind, or its removal, to those who act after it. */
static void show_holder(round_of_turns *r, uint32_t index)
{
    unsigned kind = ts_store_kinds(&r->lattice.store)[index];
    if (!r->lattice.holders || r->lattice.live == 0)
        return;
    ptrdiff_t cell = ts_lattice_index(
        &r->lattice,
        (int)(ts_store_column(&r->lattice.store, TS_X)[index] * r->call.world->plan.mesh.per_unit),
        (int)(ts_store_column(&r->lattice.store, TS_Y)[index] * r->call.world->plan.mesh.per_unit));
    r->lattice.holders[cell] = kind & TS_GONE ? 0 : (uint8_t)(kind + 1);
    r->lattice.held -= (kind & TS_GONE) != 0;
}

static inline bool follow(round_of_turns *r, uint32_t index, bool solid, const ts_intent *intent)
{
    if (intent->claim.type != 0 && !ts_propose_claim(&r->proposer, index, &intent->claim))
        return false;
    if (r->call.jumps)
        return jump(r, index);
    return (intent->move.x == 0 && intent->move.y == 0) || step(r, index, solid, intent->move);
}

static bool take_turns(round_of_turns *r, const uint32_t *order, uint32_t count, ts_agent *self)
{
    ts_call *call = &r->call;
    const ts_world *world = call->world;
    const ts_stage stage = world->model->stages[world->stage];
    ts_store store = r->lattice.store;
    const uint8_t *kinds = ts_store_kinds(&store);
    for (const uint32_t *end = order + count; order < end; order++) {
        uint32_t index = *order;
        unsigned kind = kinds[index];
        if (kind & TS_GONE)
            continue;
        ts_store_get(&store, &world->columns, index, self);
        ts_call_turn_to(call, self, TS_FOR_DECIDE);
        call->slot = index;
        call->jumps = false;
        ts_intent intent = stage.decide(&call->context, self);

        bool solid = ts_is_solid(world, (int)kind);
        if (!ts_call_put_back(call, &store, index, self) ||
            (!call->removed && !follow(r, index, solid, &intent)))
            return false;
        if (solid && kinds[index] != kind)
            show_holder(r, index);
    }
    return true;
}

static uint32_t list_actors(const ts_store *store, ts_kinds acting, uint32_t *restrict order)
{
    const uint8_t *kinds = ts_store_kinds(store);
    uint32_t count = 0;
    acting = acting ? acting : ~0U;
    for (uint32_t i = 0, end = store->count; i < end; i++) {
        order[count] = i;
        count += acting >> kinds[i] & 1;
    }
    return count;
}

bool ts_lattice_decide(const ts_turn *turn)
{
    enum {
        BETWEEN_CHECKS = 1024 /* turns, for being cancelled */
    };
    ts_world *world = turn->world;
    ts_workspace *space = turn->space;
    ts_tile *tile = turn->tile;
    ts_mail mail;
    uint32_t *order = ts_borrow(space, &space->sorting, tile->store.count * sizeof *order);
    if (!order || !ts_receive(turn, TS_PUBLICATIONS, &mail))
        return false;
    uint32_t left = list_actors(&tile->store, world->model->stages[world->stage].kinds, order);
    tile->gathered = 0;
    if (left == 0)
        return ts_outbox_send(turn, NULL, 0);
    ts_order_turns(turn, order, left);

    round_of_turns r;
    r.call = ts_call_to_decide(turn, &r.proposer);
    r.call.lattice = &r.lattice;
    r.proposer = (ts_proposer){.turn = turn, .call = &r.call};
    r.part = ts_mesh_part(&world->plan.mesh, tile->at);
    if (!ts_lattice_open(&r.lattice, turn, &mail, !world->ordered))
        return false;
    tile->gathered = r.lattice.count;

    ts_agent self = world->blank;
    for (uint32_t count = BETWEEN_CHECKS; left > 0; order += count, left -= count) {
        count = left < count ? left : count;
        if (!ts_goes_on(space) || !take_turns(&r, order, count, &self))
            return false;
    }
    return ts_note_stray_fields(&r.call, &self) && ts_empty_nursery(turn) &&
           ts_outbox_send(turn, space->plans.data, r.proposer.count);
}
