#include "world/tile/propose.h"

#include "world/terrain.h"
#include "world/tile/outbox.h"

static ts_proposal *add_proposal(ts_proposer *p, ts_tile_at judge, uint32_t index)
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

static bool propose_claim(ts_proposer *p, uint32_t index, const ts_claim *claim)
{
    const ts_view *view = p->call->view;
    if (claim->slot >= view->count || !p->turn->world->model->rule)
        return ts_call_misused(p->call, "made a claim with no target, or with no `rule` for it");
    ts_vec target = {view->column[TS_X][claim->slot], view->column[TS_Y][claim->slot], 0};
    if (!ts_terrain_clear(p->turn->world, p->call->origin, target))
        return true;

    const ts_record *record = view->records[claim->slot];
    ts_proposal *proposal = add_proposal(p, record->tile, index);
    if (!proposal)
        return false;
    proposal->request.wanted = record->index;
    proposal->request.value = claim->value;
    proposal->request.type = proposal->stub.type = claim->type;
    return true;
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

    ts_proposal *proposal =
        add_proposal(p, at_home ? tile->at : ts_grid_tile_of(grid, to.x, to.y), index);
    if (!proposal)
        return false;
    proposal->request.wanted = spot;
    proposal->stub.destination = to;
    return true;
}

/* Cuts the move short, and tells the agent. */
static bool meet_wall(ts_proposer *p, uint32_t index, ts_vec *to)
{
    const ts_world *world = p->turn->world;
    ts_vec normal = ts_terrain_stop(world, p->call->origin, to);
    ts_agent self = {0};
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

/* Ordered update: shows the agent's new state to those who act after it, in all its images. */
static inline void show_in_view(const ts_proposer *p, uint32_t index, ts_vec from, ts_vec to)
{
    const ts_schema *columns = &p->turn->world->columns;
    const ts_store *store = &p->turn->tile->store;
    ts_view *view = p->call->view;
    const ts_grid *grid = &p->turn->world->plan.grid;
    if (grid->periodic && 2 * p->turn->world->plan.layout.max_move > grid->width) {
        to.x = from.x + remainder(to.x - from.x, grid->width);
        to.y = from.y + remainder(to.y - from.y, grid->width);
    }
    uint32_t slot = view->own_slots[index];
    do {
        view->column[TS_X][slot] = to.x + (view->column[TS_X][slot] - from.x);
        view->column[TS_Y][slot] = to.y + (view->column[TS_Y][slot] - from.y);
        for (int column = TS_VX; column < columns->visible; column++)
            view->column[column][slot] = ts_store_column(store, column)[index];
        if (columns->three_dimensional)
            view->column[TS_Z][slot] = to.z;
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
    if (blocked && !meet_wall(p, index, &to))
        return false;
    int kind = ts_store_kinds(store)[index];
    if (kind & TS_GONE)
        return true;
    if (intent->claim.type != 0 && !propose_claim(p, index, &intent->claim))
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
    double centre_x = (tile->at.column + 0.5) * grid->tile;
    double centre_y = (tile->at.row + 0.5) * grid->tile;
    double inside = grid->tile * (0.5 - 1e-9);

    for (const ts_intent *intent = intents; intent < intents + count; intent++) {
        uint32_t index = *indices++;
        ts_vec from = {x[index], y[index], 0};
        ts_vec to = {from.x + intent->move.x, from.y + intent->move.y, 0};
        if (open && intent->claim.type == 0 &&
            intent->move.x * intent->move.x + intent->move.y * intent->move.y <= longest &&
            fabs(to.x - centre_x) < inside && fabs(to.y - centre_y) < inside) {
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
