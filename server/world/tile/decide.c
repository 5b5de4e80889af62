/*
 * The decide phase: the tile asks each agent what it intends.
 *
 * Under synchronous update nobody sees another's choice, so agents go in batches, through three
 * short loops: the viewer reads ahead, the model decides, and the tile follows the intents. The CPU
 * overlaps the agents of a short loop, which it cannot do in one long one.
 */
#include "world/mistakes.h"
#include "world/tile/births.h"
#include "world/tile/order.h"
#include "world/tile/outbox.h"
#include "world/tile/propose.h"
#include "world/tile/tile.h"
#include "world/viewer/query.h"

/* Leaves in the view's `own_order` the agents that act, in the order they do. */
static uint32_t list_actors(const ts_turn *turn, ts_kinds acting)
{
    const ts_store *store = &turn->tile->store;
    const uint8_t *kinds = ts_store_kinds(store);
    uint32_t *order = turn->tile->view->own_order;
    uint32_t count = acting ? 0 : store->count;
    for (uint32_t i = 0; acting && i < store->count; i++) {
        order[count] = order[i];
        count += ts_among(acting, kinds[order[i]]);
    }
    if (turn->world->ordered)
        ts_order_turns(turn, order, count);
    return count;
}

static inline bool ask_agents(ts_call *call, ts_store store, const uint32_t *indices,
                              uint32_t count, ts_agent *self, ts_intent *intents)
{
    const ts_world *world = call->world;
    const ts_stage *stage = &world->model->stages[world->stage];
    for (uint32_t i = 0; i < count; i++) {
        ts_store_get(&store, &world->columns, indices[i], self);
        ts_call_turn_to(call, self, TS_FOR_DECIDE);
        call->slot = call->view->own_slots[indices[i]];
        call->place_in_batch = i;

        /* Member by member: a wide load of what was just stored in pieces would stall. */
        ts_intent intent = stage->decide(&call->context, self);
        intents[i].move.x = intent.move.x;
        intents[i].move.y = intent.move.y;
        intents[i].move.z = intent.move.z;
        intents[i].claim.type = intent.claim.type;
        intents[i].claim.value = intent.claim.value;
        intents[i].claim.slot = intent.claim.slot;
        if (!ts_call_put_back(call, &store, indices[i], self))
            return false;
        ts_grow_hasty(call);
    }
    return true;
}

bool ts_tile_decide(const ts_turn *turn)
{
    ts_world *world = turn->world;
    ts_tile *tile = turn->tile;
    if (!tile->view)
        return ts_outbox_send(turn, NULL, 0);

    ts_proposer proposer;
    ts_call call = ts_call_to_decide(turn, &proposer);
    call.view = tile->view;
    proposer = (ts_proposer){.turn = turn, .call = &call};
    ts_agent self = world->blank;
    ts_intent intents[TS_BATCH];

    uint32_t left = list_actors(turn, world->model->stages[world->stage].kinds);
    uint32_t batch = world->ordered ? 1 : TS_BATCH;
    for (const uint32_t *next = tile->view->own_order; left > 0; next += batch, left -= batch) {
        batch = left < batch ? left : batch;
        if (!world->ordered)
            ts_read_ahead(&call, next, batch);
        if (!ts_goes_on(turn->space) ||
            !ask_agents(&call, tile->store, next, batch, &self, intents) ||
            !ts_propose(&proposer, next, intents, batch))
            return false;
    }
    return ts_note_stray_fields(&call, &self) && ts_empty_nursery(turn) &&
           ts_outbox_send(turn, turn->space->plans.data, proposer.count);
}
