/*
 * The decide phase: the tile asks each agent what it intends.
 *
 * Under synchronous update nobody sees another's choice, so agents go in batches: the viewer reads
 * ahead, the model decides, and the tile follows the intents that need more than a plain move. The
 * CPU overlaps the agents of a short loop, which it cannot do in one long one.
 */
#include "world/hand.h"
#include "world/tile/births.h"
#include "world/tile/order.h"
#include "world/tile/outbox.h"
#include "world/tile/propose.h"
#include "world/tile/tile.h"
#include "world/viewer/query.h"

typedef struct round_of_turns {
    ts_call call;
    ts_proposer proposer;
    ts_agent self;

    /* The intents of this batch that are yet to be followed. */
    uint32_t waiting, indices[TS_BATCH];
    ts_intent intents[TS_BATCH];
} round_of_turns;

/* Leaves in the view's `own_order` the agents that act, in the order they do. */
static uint32_t list_actors(const ts_turn *turn, ts_kinds acting)
{
    const ts_store *store = &turn->tile->store;
    const uint8_t *kinds = ts_store_kinds(store);
    uint32_t *order = turn->tile->view->own_order;
    uint32_t all = store->count;
    uint32_t count = acting ? 0 : all;
    for (uint32_t i = 0; acting && i < all; i++) {
        uint32_t index = order[count] = order[i];
        count += acting >> kinds[index] & 1;
    }
    if (turn->world->ordered)
        ts_order_turns(turn, order, count);
    return count;
}

static void take_in_depth(round_of_turns *r, uint32_t index)
{
    ts_store_get(&r->call.tile->store, &r->call.world->columns, index, &r->self);
    ts_call_turn_to(&r->call, &r->self, TS_FOR_DECIDE);
}

__attribute__((noinline)) static bool put_back_with_care(round_of_turns *r, uint32_t index)
{
    bool sound = ts_call_put_back(&r->call, &r->call.tile->store, index, &r->self);
    ts_grow_hasty(&r->call);
    r->self.position.z = 0;
    return sound;
}

/* Member by member: a wide load of what was just stored in pieces would stall. */
static inline void keep_intent(round_of_turns *r, uint32_t index, const ts_intent *intent)
{
    ts_intent *kept = &r->intents[r->waiting];
    r->indices[r->waiting++] = index;
    kept->move.x = intent->move.x;
    kept->move.y = intent->move.y;
    kept->move.z = intent->move.z;
    kept->claim.type = intent->claim.type;
    kept->claim.value = intent->claim.value;
    kept->claim.slot = intent->claim.slot;
}

/* Compiled once for each update and each small number of fields. */
__attribute__((always_inline)) static inline bool
take_turns(round_of_turns *r, const uint32_t *order, uint32_t count, bool ordered, int field_count)
{
    const ts_world *world = r->call.world;
    ts_intent (*const decide)(ts_context *, ts_agent *) = world->model->stages[world->stage].decide;
    const uint32_t *own_slots = r->call.view->own_slots;
    const bool deep = world->columns.three_dimensional;
    double *fields[TS_FIELD_LIMIT];
    ts_hand hand = ts_hand_for(&r->call, &r->call.tile->store, field_count, fields);

    for (uint32_t i = 0; i < count; i++) {
        uint32_t index = order[i];
        if (deep)
            take_in_depth(r, index);
        else
            ts_hand_take(&hand, &r->call, index, &r->self, field_count, fields);
        r->call.slot = own_slots[index];
        r->call.place_in_batch = i;

        ts_intent intent = decide(&r->call.context, &r->self);

        if (deep || r->call.removed ||
            !ts_hand_put_back(&hand, &r->call, index, &r->self, field_count, fields)) {
            if (!put_back_with_care(r, index))
                return false;
            hand.actions = ts_usual_actions(&r->call);
        }
        ts_two_values from = {r->call.origin.x, r->call.origin.y};
        ts_two_values to = from + (ts_two_values){intent.move.x, intent.move.y};
        if (ts_is_plain_move(&r->proposer, &intent, to[0], to[1])) {
            hand.columns[index] = to[0];
            hand.columns[hand.stride + index] = to[1];
            if (ordered && r->proposer.laps)
                ts_show_move(&r->call, index, r->call.origin, (ts_vec){to[0], to[1], 0});
            else if (ordered)
                ts_show_in_view(&r->call, index, from, to);
        } else if (!ordered) {
            keep_intent(r, index, &intent);
        } else if (!ts_propose(&r->proposer, index, &intent)) {
            return false;
        }
    }
    return true;
}

__attribute__((noinline)) static bool take_turns_in_order(round_of_turns *r, const uint32_t *order,
                                                          uint32_t count)
{
    int field_count = r->call.world->model->field_count;
    return field_count == 0 ? take_turns(r, order, count, true, 0)
                            : take_turns(r, order, count, true, field_count);
}

__attribute__((noinline)) static bool take_turns_together(round_of_turns *r, const uint32_t *order,
                                                          uint32_t count)
{
    int field_count = r->call.world->model->field_count;
    ts_read_ahead(&r->call, order, count);
    r->waiting = 0;
    return (field_count == 0 ? take_turns(r, order, count, false, 0)
                             : take_turns(r, order, count, false, field_count)) &&
           ts_propose_all(&r->proposer, r->indices, r->intents, r->waiting);
}

bool ts_tile_decide(const ts_turn *turn)
{
    ts_world *world = turn->world;
    ts_tile *tile = turn->tile;
    if (!tile->view)
        return ts_outbox_send(turn, NULL, 0);

    round_of_turns r;
    r.call = ts_call_to_decide(turn, &r.proposer);
    r.call.view = tile->view;
    r.proposer = ts_proposer_for(turn, &r.call);
    r.self = world->blank;

    const uint32_t *order = tile->view->own_order;
    uint32_t left = list_actors(turn, world->model->stages[world->stage].kinds);
    for (uint32_t count = 0; left > 0; order += count, left -= count) {
        count = left < TS_BATCH ? left : TS_BATCH;
        if (!ts_goes_on(turn->space) || !(world->ordered ? take_turns_in_order(&r, order, count)
                                                         : take_turns_together(&r, order, count)))
            return false;
    }
    return ts_note_stray_fields(&r.call, &r.self) && ts_empty_nursery(turn) &&
           ts_outbox_send(turn, turn->space->plans.data, r.proposer.count);
}
