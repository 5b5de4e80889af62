#include "world/tile/propose.h"

#include "world/lattice/lattice.h"
#include "world/mistakes.h"
#include "world/patches/access.h"
#include "world/terrain.h"

ts_proposal *ts_add_proposal(ts_proposer *p, ts_tile_at judge, uint32_t index)
{
    ts_workspace *space = p->turn->space;
    size_t size = (p->count + 1) * sizeof(ts_proposal);
    ts_proposal *proposals = ts_borrow(space, &space->plans, size);
    if (!proposals)
        return NULL;
    ts_proposal *proposal = &proposals[p->count++];
    *proposal = (ts_proposal){
        .request.id = p->call->id,
        .stub.index = index,
        .rank = ts_rank_of(p->turn, judge),
    };
    return proposal;
}

static bool add_claim(ts_proposer *p, uint32_t index, const ts_claim *claim, ts_tile_at judge,
                      uint64_t wanted)
{
    ts_proposal *proposal = ts_add_proposal(p, judge, index);
    if (!proposal)
        return false;
    proposal->request.wanted = wanted;
    proposal->request.value = claim->value;
    proposal->request.type = proposal->stub.type = claim->type;
    return true;
}

static bool claim_patch(ts_proposer *p, uint32_t index, const ts_claim *claim)
{
    const ts_world *world = p->turn->world;
    const int *size = world->plan.mesh.size;
    int number = (int)(claim->slot - TS_PATCH_SLOT);
    int patch = number / size[0] / size[1];
    if (patch >= world->model->patch_count || !(claim->value >= 0))
        return ts_call_misused(p->call, "made a claim with no target");
    ts_tile_at owner;
    uint64_t address = ts_patch_address(&world->plan.mesh, patch, number % size[0],
                                        number / size[0] % size[1], &owner);
    const ts_neighbourhood *around = &p->turn->around;
    int rank = ts_rank_of(p->turn, owner);
    ts_tile_at listed = ts_grid_neighbour(&world->plan.grid, around, rank % around->columns,
                                          rank / around->columns);
    if (rank >= around->count || listed.column != owner.column || listed.row != owner.row)
        return ts_call_misused(p->call, "made a claim on a patch that it kept from another place");
    return add_claim(p, index, claim, owner, TS_PATCH_CLAIM | address);
}

bool ts_propose_claim(ts_proposer *p, uint32_t index, const ts_claim *claim)
{
    const ts_world *world = p->turn->world;
    const ts_view *view = p->call->view;
    const ts_lattice *lattice = p->call->lattice;
    uint32_t slot = claim->slot;
    if (slot >= TS_PATCH_SLOT && world->model->patch_count > 0)
        return claim_patch(p, index, claim);
    if (slot >= (view ? view->count : lattice->count) || !world->model->rule)
        return ts_call_misused(p->call, "made a claim with no target, or with no `rule` for it");

    ts_vec target = {view ? view->column[TS_X][slot] : ts_lattice_value(lattice, slot, TS_X),
                     view ? view->column[TS_Y][slot] : ts_lattice_value(lattice, slot, TS_Y), 0};
    if (!ts_terrain_clear(world, p->call->origin, target))
        return true;
    if (!view && slot < lattice->live)
        return add_claim(p, index, claim, p->turn->tile->at, slot);
    const ts_record *record = view ? view->records[slot] : lattice->records[slot - lattice->live];
    return add_claim(p, index, claim, record->tile, record->index);
}

static inline bool add_move(ts_proposer *p, uint32_t index, ts_tile_at judge, uint64_t spot,
                            ts_vec to)
{
    ts_proposal *proposal = ts_add_proposal(p, judge, index);
    if (!proposal)
        return false;
    proposal->request.wanted = spot;
    proposal->stub.destination = to;
    return true;
}

bool ts_request_place(ts_proposer *p, uint32_t index, bool solid, ts_vec to)
{
    const ts_grid *grid = &p->turn->world->plan.grid;
    return add_move(p, index, ts_grid_tile_of(grid, to.x, to.y),
                    solid ? ts_grid_spot_of(grid, to.x, to.y) : TS_ANY_SPOT, to);
}

/* A move that needs nobody's leave is made at once: the view still shows the old position. */
static bool propose_move(ts_proposer *p, uint32_t index, bool solid, ts_vec to)
{
    const ts_world *world = p->turn->world;
    const ts_grid *grid = &world->plan.grid;
    ts_tile *tile = p->turn->tile;
    if (grid->periodic) {
        to.x = ts_wrap(to.x, grid->width);
        to.y = ts_wrap(to.y, grid->height);
    }
    uint64_t spot = solid ? ts_grid_spot_of(grid, to.x, to.y) : TS_ANY_SPOT;
    bool at_home = ts_grid_on_tile(grid, tile->at, to.x, to.y);
    if (solid ? spot == ts_grid_spot_of(grid, p->call->origin.x, p->call->origin.y) : at_home) {
        ts_store_move(&tile->store, &world->columns, index, to);
        return true;
    }
    return add_move(p, index, at_home ? tile->at : ts_grid_tile_of(grid, to.x, to.y), spot, to);
}

bool ts_tell_of_wall(ts_proposer *p, uint32_t index, ts_vec normal)
{
    const ts_world *world = p->turn->world;
    ts_agent self = world->blank;
    ts_store_get(&p->turn->tile->store, &world->columns, index, &self);
    ts_call call = ts_call_on(p->turn->world, p->turn->space, TS_FOR_WALL);
    call.tile = p->turn->tile;
    ts_call_turn_to(&call, &self, TS_FOR_WALL);
    if (world->model->hit_wall) {
        world->model->hit_wall(&call.context, &self, normal);
    } else {
        self.velocity.x = normal.x * self.velocity.x < 0 ? 0 : self.velocity.x;
        self.velocity.y = normal.y * self.velocity.y < 0 ? 0 : self.velocity.y;
    }
    return ts_call_put_back(&call, &p->turn->tile->store, index, &self);
}

/* A move of more than half a torus is shown as the shortest way to the same place. */
__attribute__((noinline)) static ts_vec shortest_way(const ts_world *world, ts_vec from, ts_vec to)
{
    const ts_plan *plan = &world->plan;
    if (2 * plan->layout.max_move > plan->grid.width)
        to.x = from.x + remainder(to.x - from.x, plan->grid.width);
    if (2 * plan->layout.max_move > plan->grid.height)
        to.y = from.y + remainder(to.y - from.y, plan->grid.height);
    return to;
}

/* Ordered update: shows the agent's new state to those who act after it, in all its images. */
__attribute__((always_inline)) static inline void show_in_view(const ts_proposer *p, uint32_t index,
                                                               ts_vec from, ts_vec to)
{
    const ts_schema *columns = &p->turn->world->columns;
    const ts_store *store = &p->turn->tile->store;
    ts_view *view = p->call->view;
    const ts_grid *grid = &p->turn->world->plan.grid;
    if (grid->periodic &&
        2 * p->turn->world->plan.layout.max_move > ts_lesser(grid->width, grid->height))
        to = shortest_way(p->turn->world, from, to);
    uint32_t slot = view->own_slots[index];
    /* The records of a tile's own agents are its viewer's own copy. */
    double *shown = ((ts_record *)view->records[slot])->column;
    for (int column = TS_VX; column < columns->visible; column++)
        shown[column] = ts_store_column(store, column)[index];
    if (columns->three_dimensional)
        shown[TS_Z] = to.z;
    do {
        view->column[TS_X][slot] = to.x + (view->column[TS_X][slot] - from.x);
        view->column[TS_Y][slot] = to.y + (view->column[TS_Y][slot] - from.y);
        view->column[TS_VX][slot] = shown[TS_VX];
        view->column[TS_VY][slot] = shown[TS_VY];
        slot = view->twins[slot];
    } while (slot != view->own_slots[index]);
}

/* A step of exactly the longest length may round to a hair more; the reach allows for that. */
static double longest_square(const ts_world *world)
{
    return world->plan.layout.max_move * world->plan.layout.max_move * (1 + 1e-12);
}

static bool follow(ts_proposer *p, uint32_t index, const ts_intent *intent)
{
    const ts_world *world = p->turn->world;
    const ts_store *store = &p->turn->tile->store;
    bool deep = world->columns.three_dimensional;
    ts_vec from = {ts_store_column(store, TS_X)[index], ts_store_column(store, TS_Y)[index],
                   deep ? ts_store_column(store, TS_Z)[index] : 0};
    p->call->id = ts_store_ids(store)[index];
    p->call->origin = from;

    ts_vec move = {intent->move.x, intent->move.y, deep ? intent->move.z : 0};
    double square = ts_dot(move, move);
    if (!isfinite(square))
        return ts_call_misused(p->call, "proposed a move that is not a finite number");
    if (square > longest_square(world))
        move = ts_with_length(move, world->plan.layout.max_move);

    ts_vec to = ts_add(from, move);
    bool blocked = !world->plan.grid.periodic && square > 0 &&
                   !(ts_grid_holds(&world->plan.grid, to) && ts_terrain_clear(world, from, to));
    if (blocked && !ts_tell_of_wall(p, index, ts_terrain_stop(world, from, &to)))
        return false;
    int kind = ts_store_kinds(store)[index];
    if (kind & TS_GONE)
        return true;
    if (intent->claim.type != 0 && !ts_propose_claim(p, index, &intent->claim))
        return false;
    if (world->ordered)
        show_in_view(p, index, from, to);
    return propose_move(p, index, ts_is_solid(world, kind), to);
}

bool ts_propose(ts_proposer *proposer, const uint32_t *indices, const ts_intent *intents,
                uint32_t count)
{
    const ts_world *world = proposer->turn->world;
    const ts_tile *tile = proposer->turn->tile;
    const uint8_t *kinds = ts_store_kinds(&tile->store);
    double *x = ts_store_column(&tile->store, TS_X);
    double *y = ts_store_column(&tile->store, TS_Y);

    /* On an open plane nearly every move is short, claims nothing and stays well inside the tile.
     */
    const ts_grid *grid = &world->plan.grid;
    bool open = !world->plan.map && !world->plan.solid && !world->columns.three_dimensional;
    double longest = longest_square(world);
    double half[2];
    double centre_x = ts_grid_middle(grid, 0, tile->at.column, &half[0]);
    double centre_y = ts_grid_middle(grid, 1, tile->at.row, &half[1]);
    double inside_x = half[0] - 1e-9 * grid->tile;
    double inside_y = half[1] - 1e-9 * grid->tile;

    for (const ts_intent *intent = intents; intent < intents + count; intent++) {
        uint32_t index = *indices++;
        ts_vec from = {x[index], y[index], 0};
        ts_vec to = {from.x + intent->move.x, from.y + intent->move.y, 0};
        if (open && intent->claim.type == 0 &&
            intent->move.x * intent->move.x + intent->move.y * intent->move.y <= longest &&
            fabs(to.x - centre_x) < inside_x && fabs(to.y - centre_y) < inside_y) {
            x[index] = to.x;
            y[index] = to.y;
            if (world->ordered)
                show_in_view(proposer, index, from, to);
        } else if (!(kinds[index] & TS_GONE) && !follow(proposer, index, intent)) {
            return false;
        }
    }
    return true;
}
