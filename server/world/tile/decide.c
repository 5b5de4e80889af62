/*
 * The decide phase: each of the tile's agents takes its turn.
 *
 * There is one loop, take_turns. A turn can be so short that a few branches would be most of it, so
 * the compiler makes a copy of the loop for each common `variant`.
 *
 * Agents go in batches. Under synchronous update nobody sees another's choice, so the viewer reads
 * ahead for a batch, and the intents that need more than a plain move are followed after it. The
 * CPU overlaps the agents of a short loop, which it cannot do in one long one.
 */
#include "world/lattice/moves.h"
#include "world/tile/births.h"
#include "world/tile/cursor.h"
#include "world/tile/tile.h"
#include "world/viewer/viewer.h"

enum {
    LONG_BATCH = 1024, /* turns between two checks for being cancelled, if there is no viewer */
    LOOK_AHEAD = 6,    /* turns, for prefetching without a viewer */
    AGENTS_A_LINE = TS_CACHE_LINE / sizeof(double),
};

typedef struct variant {
    bool lattice, spaceless;
    bool ordered; /* off a lattice: each move is shown to those who act after it */
    bool general; /* no shortcuts: in three dimensions, or with moves that may lap a torus */
    int field_count;
} variant;

typedef struct round_of_turns {
    ts_call call;
    ts_proposer proposer;
    ts_lattice lattice;
    ts_cursor cursor;
    ts_agent self;

    /* The intents of this batch that are yet to be followed. */
    uint32_t waiting, indices[TS_BATCH];
    ts_intent intents[TS_BATCH];
} round_of_turns;

/* ---- One turn ---- */

TS_ALWAYS_INLINE void begin_turn(round_of_turns *r, uint32_t index, variant v)
{
    if (v.general) {
        ts_store_get(&r->call.tile->store, &r->call.world->columns, index, &r->self);
        ts_call_turn_to(&r->call, &r->self, TS_FOR_DECIDE);
    } else {
        ts_cursor_load(&r->cursor, &r->call, index, &r->self, v.field_count);
    }
    r->call.slot = v.lattice || v.spaceless ? index : r->call.view->own_slots[index];
    if (v.lattice)
        ts_lattice_turn_to(&r->lattice, r->self.position.x, r->self.position.y);
}

/* For an agent that may have been removed, changed its kind, or made a mistake. */
__attribute__((noinline)) static bool put_back_with_care(round_of_turns *r, uint32_t index)
{
    ts_call *call = &r->call;
    unsigned old_kind = r->cursor.kinds[index];
    if (!ts_call_put_back(call, &call->tile->store, index, &r->self))
        return false;
    ts_cursor_allow_shortcut(&r->cursor, call);
    r->self.position.z = 0;
    return !call->lattice || ts_lattice_rekind(call->lattice, index, old_kind);
}

/* Member by member: a wide load of what was just stored in pieces would stall. */
static inline bool keep_intent(round_of_turns *r, uint32_t index, const ts_intent *intent)
{
    ts_intent *kept = &r->intents[r->waiting];
    r->indices[r->waiting++] = index;
    kept->move.x = intent->move.x;
    kept->move.y = intent->move.y;
    kept->move.z = intent->move.z;
    kept->claim.type = intent->claim.type;
    kept->claim.value = intent->claim.value;
    kept->claim.slot = intent->claim.slot;
    return true;
}

TS_ALWAYS_INLINE bool follow_off_lattice(round_of_turns *r, uint32_t index, const ts_intent *intent,
                                         variant v)
{
    ts_two_values from = {r->call.origin.x, r->call.origin.y};
    ts_two_values to = from + (ts_two_values){intent->move.x, intent->move.y};
    if (!ts_is_plain_move(&r->proposer, intent, to[0], to[1]))
        return v.ordered ? ts_propose(&r->proposer, index, intent) : keep_intent(r, index, intent);

    r->cursor.columns[index] = to[0];
    r->cursor.columns[r->cursor.stride + index] = to[1];
    if (v.ordered && v.general) {
        ts_show_move(&r->call, index, r->call.origin, (ts_vec){to[0], to[1], 0});
    } else if (v.ordered) {
        const ts_schema *columns = &r->call.world->columns;
        double *shown = ts_show_in_view(r->call.view, r->call.slot, from, to, r->self.velocity.x,
                                        r->self.velocity.y);
        for (ptrdiff_t column = TS_VY + 1; v.field_count > 0 && column < columns->visible; column++)
            shown[column] = r->self.field[columns->field_in[column]];
    }
    return true;
}

TS_ALWAYS_INLINE bool end_turn(round_of_turns *r, uint32_t index, const ts_intent *intent,
                               variant v)
{
    bool usual = !v.general && !r->call.removed &&
                 ts_cursor_save(&r->cursor, &r->call, index, &r->self, v.field_count);
    if (__builtin_expect(!usual, 0)) {
        if (!put_back_with_care(r, index))
            return false;
        if (v.lattice && r->call.removed)
            return true;
    }
    if (v.spaceless)
        return (intent->move.x == 0 && intent->move.y == 0 && intent->claim.type == 0) ||
               ts_call_misused(&r->call,
                               "proposed a move or a claim on a neighbour, but has no space");
    return v.lattice ? ts_lattice_follow(&r->call, &r->lattice, index, intent)
                     : follow_off_lattice(r, index, intent, v);
}

/* ---- A batch ---- */

TS_ALWAYS_INLINE bool take_turns(round_of_turns *r, const uint32_t *order, uint32_t count,
                                 variant v)
{
    const ts_world *world = r->call.world;
    ts_intent (*const decide)(ts_context *, ts_agent *) = world->model->stages[world->stage].decide;
    /* These turns are in random order, and a tile of many has left the cache since its last. */
    const bool cold = (v.lattice || (v.spaceless && world->shuffled)) && world->tile_count > 1;
    for (size_t i = 0; i < count; i++) {
        uint32_t index = order[i];
        if (cold)
            ts_cursor_prefetch(&r->cursor, order[i + LOOK_AHEAD], TS_Z + v.field_count);
        else if (v.spaceless && i % AGENTS_A_LINE == 0) /* the CPU is slow to see so many streams */
            ts_cursor_prefetch(&r->cursor, index + 3 * AGENTS_A_LINE, TS_Z + v.field_count);
        /* An earlier turn may have removed it. */
        if ((v.lattice || v.spaceless || v.ordered) && (r->cursor.kinds[index] & TS_GONE))
            continue;
        if (!v.lattice)
            r->call.place_in_batch = (uint32_t)i;
        begin_turn(r, index, v);
        ts_intent intent = decide(&r->call.context, &r->self);
        if (!end_turn(r, index, &intent, v))
            return false;
    }
    return true;
}

__attribute__((noinline)) static bool take_batch_on_lattice(round_of_turns *r,
                                                            const uint32_t *order, uint32_t count)
{
    int fields = r->call.world->columns.field_count;
    switch (fields) {
    case 0:
        return take_turns(r, order, count, (variant){.lattice = true, .field_count = 0});
    case 1:
        return take_turns(r, order, count, (variant){.lattice = true, .field_count = 1});
    case 2:
        return take_turns(r, order, count, (variant){.lattice = true, .field_count = 2});
    default:
        return take_turns(r, order, count, (variant){.lattice = true, .field_count = fields});
    }
}

__attribute__((noinline)) static bool
take_batch_without_space(round_of_turns *r, const uint32_t *order, uint32_t count)
{
    int fields = r->call.world->columns.field_count;
    return fields == 1
               ? take_turns(r, order, count, (variant){.spaceless = true, .field_count = 1})
               : take_turns(r, order, count, (variant){.spaceless = true, .field_count = fields});
}

__attribute__((noinline)) static bool take_batch_in_order(round_of_turns *r, const uint32_t *order,
                                                          uint32_t count)
{
    const ts_schema *columns = &r->call.world->columns;
    int fields = columns->field_count;
    if (columns->three_dimensional || r->proposer.laps)
        return take_turns(r, order, count, (variant){.ordered = true, .general = true});
    return fields == 0
               ? take_turns(r, order, count, (variant){.ordered = true, .field_count = 0})
               : take_turns(r, order, count, (variant){.ordered = true, .field_count = fields});
}

__attribute__((noinline)) static bool take_batch_together(round_of_turns *r, const uint32_t *order,
                                                          uint32_t count)
{
    const ts_schema *columns = &r->call.world->columns;
    int fields = columns->field_count;
    ts_read_ahead(&r->call, order, count);
    r->waiting = 0;
    bool taken = columns->three_dimensional
                     ? take_turns(r, order, count, (variant){.general = true})
                 : fields == 0 ? take_turns(r, order, count, (variant){.field_count = 0})
                               : take_turns(r, order, count, (variant){.field_count = fields});
    return taken && ts_propose_all(&r->proposer, r->indices, r->intents, r->waiting);
}

static inline bool take_batch(round_of_turns *r, const uint32_t *order, uint32_t count)
{
    if (!r->call.view)
        return r->call.lattice ? take_batch_on_lattice(r, order, count)
                               : take_batch_without_space(r, order, count);
    return r->call.world->ordered ? take_batch_in_order(r, order, count)
                                  : take_batch_together(r, order, count);
}

/* ---- The phase ---- */

/* Leaves in `order` the agents that act, in the order they do, and returns how many. With a viewer
 * it starts as the view's order of all. */
static uint32_t list_actors(const ts_turn *turn, uint32_t *order)
{
    const ts_world *world = turn->world;
    const ts_store *store = &turn->tile->store;
    const uint8_t *kinds = ts_store_kinds(store);
    ts_kinds acting = world->model->stages[world->stage].kinds;
    uint32_t all = store->count;
    uint32_t count = acting ? 0 : all;
    if (world->has_viewers) {
        for (uint32_t i = 0; acting && i < all; i++) {
            uint32_t index = order[count] = order[i];
            count += acting >> kinds[index] & 1;
        }
    } else if (acting) {
        count = ts_store_select(store, all, acting, order);
    } else {
        for (uint32_t i = 0; i < all; i++)
            order[i] = i;
    }
    if (world->model->lattice ? !ts_only_wanders(world) : world->ordered)
        ts_order_turns(turn, order, count);
    return count;
}

/* Gives all who act their turns, and sends their requests. `mail` is the publications around a
 * tile of a lattice, and otherwise NULL. */
static bool take_round(const ts_turn *turn, uint32_t *order, const ts_mail *mail)
{
    const ts_world *world = turn->world;
    uint32_t left = list_actors(turn, order);
    if (left == 0)
        return ts_outbox_send(turn, NULL, 0);

    round_of_turns r;
    r.call = ts_call_on(turn->world, turn->space, TS_FOR_DECIDE);
    r.call.tile = turn->tile;
    r.call.proposer = &r.proposer;
    r.proposer = ts_proposer_for(turn, &r.call);
    r.self = world->blank;
    ts_cursor_open(&r.cursor, &r.call);
    if (mail) {
        r.call.lattice = &r.lattice;
        if (!ts_lattice_open_to_act(&r.lattice, turn, mail, left))
            return false;
        if (ts_only_wanders(world))
            left = ts_wander_inside(&r.call, order, left);
    }
    if (world->has_viewers)
        r.call.view = turn->tile->view;
    else
        memset(order + left, 0, LOOK_AHEAD * sizeof *order);

    uint32_t most = world->has_viewers ? TS_BATCH : LONG_BATCH;
    for (uint32_t count = 0; left > 0; order += count, left -= count) {
        count = left < most ? left : most;
        if (!ts_goes_on(turn->space) || !take_batch(&r, order, count))
            return false;
    }
    return ts_note_stray_fields(&r.call, &r.self) && ts_empty_nursery(turn) &&
           ts_outbox_send(turn, turn->space->plans.data, r.proposer.count);
}

bool ts_tile_decide(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    if (turn->world->has_viewers)
        return tile->view ? take_round(turn, tile->view->own_order, NULL)
                          : ts_outbox_send(turn, NULL, 0);

    size_t size = (tile->store.count + LOOK_AHEAD) * sizeof(uint32_t);
    uint32_t *order = ts_borrow(turn->space, &turn->space->sorting, size);
    tile->gathered = 0;
    if (turn->world->model->spaceless)
        return order && take_round(turn, order, NULL);

    /* On a lattice the tile reads the publications itself. */
    ts_mail mail;
    return order && ts_take_mail(turn, TS_PUBLICATIONS, &mail) && take_round(turn, order, &mail);
}
