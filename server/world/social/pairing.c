/*
 * Choosing the exclusive claims that win.
 *
 * The result is that of taking all claims in order of their makers' priority, and granting each
 * whose two agents are still free. The tiles reach it together, as in Hoepman's distributed
 * matching. Both ends' tiles hear of a claim. A tile offers it to the other once no earlier claim
 * can take its own end, and refuses it once one has. A claim that both have offered wins.
 */
#include "world/social/pairing.h"

#include "world/schedule.h"
#include "world/social/finding.h"

#include <stdlib.h>

#define TAKEN                                                                                      \
    UINT32_MAX /* an agent's mark; otherwise that is the last round in which it waited             \
                */

enum {
    TARGET,
    MAKER
};

/* A claim, as a tile that has one or both of its ends knows it. */
typedef struct bid {
    uint64_t order; /* with `serial` */
    uint32_t serial, maker, target;
    int32_t type;
    double value;
    uint32_t index[2];               /* of each end on this tile, or TS_NOBODY */
    bool offered, accepted, refused; /* by this tile; and the other two by the other */
} bid;

typedef struct broker {
    const ts_world *world;
    ts_workspace *space;
    ts_desk *desk;
    uint32_t round; /* from 1 */
} broker;

/* A bid for an end that has gone becomes a refusal for the other. */
static ts_address address_bid(ts_world *world, ts_workspace *space, ts_note *note)
{
    (void)space;
    ts_address address = ts_find_recipient(world, note);
    if (address.way != TS_TO_NOWHERE || note->form != TS_BID_NOTE)
        return address;
    note->form = TS_REFUSAL_NOTE;
    note->returned = !note->returned;
    note->recipient = note->returned ? note->sender : note->to;
    return ts_find_recipient(world, note);
}

static int compare_bids(const void *first, const void *second)
{
    const bid *a = first;
    const bid *b = second;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : (a->serial > b->serial) - (a->serial < b->serial);
}

static bid bid_in(const ts_world *world, const ts_note *note)
{
    return (bid){
        ~ts_priority(world, note->sender), note->serial, note->sender, note->to, note->type,
        .index = {TS_NOBODY, TS_NOBODY}};
}

/* The notes for a claim's two ends are next to each other. */
static bool list_bids(const broker *b, ts_sorted notes, uint32_t agents)
{
    ts_keyed *order = ts_borrow(b->space, &b->space->sorting, 2 * notes.count * sizeof *order);
    bid *bids = ts_borrow(b->space, &b->space->plans, notes.count * sizeof *bids);
    b->desk->marks.size = 0;
    if (!order || !bids || !ts_pile_pad(b->space, &b->desk->marks, agents * sizeof(uint32_t)))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < notes.count; i++) {
        const ts_note *note = notes.at[i].item;
        if (i == 0 || notes.at[i].key != notes.at[i - 1].key) {
            bids[count] = bid_in(b->world, note);
            bids[count].value = note->value[0];
            order[count] = (ts_keyed){bids[count].order, &bids[count]};
            count++;
        }
        bids[count - 1].index[note->returned] = note->index;
        bids[count - 1].refused |= note->form == TS_REFUSAL_NOTE;
    }
    const ts_keyed *sorted = ts_sort_keyed(order, count);
    bid *kept = ts_pile_extend(b->space, &b->desk->bids, count * sizeof *kept);
    for (size_t i = 0; kept && i < count; i++)
        kept[i] = *(const bid *)sorted[i].item;
    return kept != NULL;
}

static bool hear_replies(const broker *b, ts_sorted notes)
{
    const ts_pile *bids = &b->desk->bids;
    for (size_t i = 0; i < notes.count; i++) {
        const ts_note *note = notes.at[i].item;
        bid key = bid_in(b->world, note);
        bid *it =
            bsearch(&key, bids->buffer.data, bids->size / sizeof key, sizeof key, compare_bids);
        if (it)
            *(note->form == TS_OFFER_NOTE ? &it->accepted : &it->refused) = true;
    }
    return true;
}

static void tell(const broker *b, const bid *it, ts_note_form form, int end)
{
    ts_note note = {it->maker,
                    it->serial,
                    it->target,
                    end == MAKER ? it->maker : it->target,
                    .type = it->type,
                    .values = form == TS_CLAIM_NOTE,
                    .form = (uint8_t)form,
                    .returned = end == MAKER};
    ts_add_note(b->space, b->desk, form == TS_CLAIM_NOTE ? TS_CLAIM_TRAY : TS_BID_TRAY, &note,
                &it->value);
}

/* True if it is still open. */
static bool consider(const broker *b, bid *it)
{
    uint32_t *marks = b->desk->marks.buffer.data;
    int far = it->index[TARGET] == TS_NOBODY ? TARGET : it->index[MAKER] == TS_NOBODY ? MAKER : -1;
    uint32_t *first = &marks[it->index[far == TARGET ? MAKER : TARGET]];
    uint32_t *second = far < 0 ? &marks[it->index[MAKER]] : first;
    if (it->refused)
        return false;
    if (*first == TAKEN || *second == TAKEN) {
        if (far >= 0)
            tell(b, it, TS_REFUSAL_NOTE, far);
        return false;
    }
    bool is_next = *first != b->round && *second != b->round;
    if (is_next && far >= 0 && !it->offered)
        tell(b, it, TS_OFFER_NOTE, far);
    it->offered |= is_next;
    bool wins = is_next && (far < 0 || it->accepted);
    *first = *second = wins ? TAKEN : b->round;
    if (wins && far != TARGET)
        tell(b, it, TS_CLAIM_NOTE, TARGET);
    return !wins;
}

static void broker_tile(ts_world *world, ts_workspace *space, uint32_t index, void *round)
{
    broker b = {world, space, ts_own_desk(world, index), *(const uint32_t *)round};
    ts_sorted notes = ts_take_notes(world, space, b.desk);
    if (notes.count == 0 || !ts_goes_on(space) ||
        !(b.round == 1 ? list_bids(&b, notes, ts_own_tile(world, index)->store.count)
                       : hear_replies(&b, notes)))
        return;
    bid *bids = b.desk->bids.buffer.data;
    size_t open = 0;
    for (size_t i = 0; i < b.desk->bids.size / sizeof *bids; i++)
        if (consider(&b, &bids[i]))
            bids[open++] = bids[i];
    b.desk->bids.size = open * sizeof *bids;
}

bool ts_pair_up(ts_world *world)
{
    ts_tray waiting = TS_BID_TRAY;
    for (uint32_t round = 1; waiting == TS_BID_TRAY; round++) {
        if (!ts_carry(world, TS_BID_TRAY, address_bid))
            return false;
        ts_share_work(world, world->own.count, broker_tile, &round);
        if (!ts_find_waiting(world, &waiting))
            return false;
    }
    return true;
}
