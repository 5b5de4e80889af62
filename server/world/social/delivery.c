/*
 * Letters: the exclusive claims that have won, messages and writes.
 *
 * Claims go first, so that no message can remove one of a pair between `rule` and `settle`.
 */
#include "world/social/delivery.h"

#include "world/reports.h"
#include "world/social/finding.h"
#include "world/social/pairing.h"
#include "world/social/society.h"
#include "world/tile/visit.h"
#include "world/trace/receipts.h"

enum {
    MOST_HEIRS = 1000, /* that are drawn in search of one of the right kind */
    DRAWS_A_ROUND = 1 << 24
};

/* Whether one whose target has gone must still reach somebody. */
static bool comes_back(const ts_note *letter)
{
    return letter->form == TS_ADD || letter->form == TS_MESSAGE_NOTE;
}

static void turn_back(ts_note *letter)
{
    letter->returned = true;
    letter->recipient = letter->sender;
}

/* ---- Carrying ---- */

/* The kinds that can take it back: the sender's, unless that lacks the field that it adds to. */
static ts_kinds takers_of(const ts_world *world, const ts_note *letter)
{
    ts_kinds having = letter->form == TS_ADD
                          ? world->model->fields[world->columns.field_in[letter->type]].kinds
                          : 0;
    return ts_among(having, letter->kind) ? TS_KIND(letter->kind) : having;
}

/* For a letter that its sender cannot take back. TS_NOBODY if all have gone. */
static uint32_t draw_heir(ts_world *world, const ts_note *letter, ts_kinds takers)
{
    uint32_t living = world->society->roster.living_count;
    uint64_t key = ts_mix(ts_key_for(world, TS_FOR_RECEIVE) + letter->serial);
    bool has_takers = ts_count_among(world, takers) > 0;
    uint32_t heir = TS_NOBODY;
    atomic_store_explicit(&world->society->orphaned, true, memory_order_relaxed);
    for (uint32_t draw = 0; living > 0 && draw < MOST_HEIRS; draw++) {
        uint64_t bits = ts_quick_draw(key, letter->sender, draw);
        heir = ts_living_at(world, (uint32_t)((bits >> 32) * living >> 32));
        if (!has_takers)
            break;
        int kind = (int)ts_find_listing(world, heir).kind;
        if (kind >= 0 && kind < TS_KIND_LIMIT && ts_among(takers, kind))
            break;
    }
    return heir;
}

static ts_address address_letter(ts_world *world, ts_workspace *space, ts_note *letter)
{
    (void)space;
    ts_address address = ts_find_recipient(world, letter);
    if (address.way != TS_TO_NOWHERE || !comes_back(letter))
        return address;
    ts_kinds takers = takers_of(world, letter);
    if (!letter->returned && ts_among(takers, letter->kind)) {
        turn_back(letter);
        address = ts_find_recipient(world, letter);
        if (address.way != TS_TO_NOWHERE)
            return address;
    }
    letter->returned = true;
    letter->recipient = draw_heir(world, letter, takers);
    return ts_find_recipient(world, letter);
}

bool ts_find_letters(ts_world *world, bool *waiting)
{
    ts_society *society = world->society;
    society->settling = true;
    bool sound = ts_find_waiting(world, &society->waiting);
    *waiting = society->waiting < TS_AMENDMENT_TRAY;
    return sound;
}

/* Nobody has changed seats, and a write reads nothing. */
bool ts_roster_serves(const ts_world *world)
{
    const ts_society *society = world->society;
    return world->model->spaceless && society->waiting == TS_MAIL_TRAY && !world->model->receive &&
           !ts_roster_has_aged(world);
}

bool ts_carry_letters(ts_world *world)
{
    ts_society *society = world->society;
    bool is_mail = society->waiting == TS_MAIL_TRAY;
    society->mail_rounds += is_mail;
    return (society->waiting != TS_BID_TRAY || ts_pair_up(world)) &&
           ts_carry(world, is_mail ? TS_MAIL_TRAY : TS_CLAIM_TRAY, address_letter);
}

/* ---- Delivery, by a tile ---- */

void ts_apply_write(ts_tile *tile, uint32_t index, ts_change change, int column, double value)
{
    if (change == TS_REMOVE) {
        ts_store_kinds(&tile->store)[index] |= TS_GONE;
        tile->any_gone = true;
        return;
    }
    double *cell = ts_store_column(&tile->store, column) + index;
    *cell = change == TS_SET        ? value
            : change == TS_ADD      ? *cell + value
            : change == TS_MULTIPLY ? *cell * value
                                    : *cell / value;
}

static bool send_result(const ts_turn *turn, const ts_note *claim, double result)
{
    ts_note back = *claim;
    turn_back(&back);
    return ts_add_note(turn->space, ts_desk_of(turn->world, turn->tile), TS_CLAIM_TRAY, &back,
                       &result);
}

/* For one whose recipient has just been removed. The next round finds that it has gone. */
static bool send_again(const ts_turn *turn, const ts_note *letter)
{
    return ts_add_note(turn->space, ts_desk_of(turn->world, turn->tile), TS_MAIL_TRAY, letter,
                       letter->value);
}

static bool deliver_claim(const ts_turn *turn, const ts_note *claim)
{
    const ts_model *model = turn->world->model;
    double result = 0;
    ts_visit visit;
    ts_begin_visit(&visit, turn, claim->index, TS_FOR_PAIRING);
    if (claim->returned)
        model->settle(&visit.call.context, &visit.agent, claim->type, claim->value[0]);
    else
        result = model->rule(&visit.call.context, &visit.agent,
                             (ts_claim){claim->type, claim->value[0], TS_NOBODY});
    return ts_end_visit(&visit) &&
           (claim->returned || !model->settle || send_result(turn, claim, result));
}

/* An agent's draws go on from one message to the next, or each would get the same numbers. The
 * desk's marks count them. */
static bool deliver_message(const ts_turn *turn, const ts_note *letter)
{
    ts_pile *marks = &ts_desk_of(turn->world, turn->tile)->marks;
    if (marks->size == 0 &&
        !ts_pile_pad(turn->space, marks, turn->tile->store.count * sizeof(uint32_t)))
        return false;
    uint32_t *draws = (uint32_t *)marks->buffer.data + letter->index;
    uint32_t first_draw = (turn->world->society->mail_rounds - 1) * DRAWS_A_ROUND;
    ts_message message = {letter->type, .from = letter->sender, .to = letter->to,
                          .returned = letter->returned};
    memcpy(message.value, letter->value, sizeof message.value);
    ts_visit visit;
    ts_begin_visit(&visit, turn, letter->index, TS_FOR_RECEIVE);
    visit.call.draws = first_draw + *draws;
    turn->world->model->receive(&visit.call.context, &visit.agent, &message);
    *draws = visit.call.draws + visit.call.draws % 2 - first_draw; /* Philox draws in pairs */
    return ts_end_visit(&visit);
}

static void keep_receipt(const ts_turn *turn, const ts_note *letter)
{
    const ts_world *world = turn->world;
    ts_receipt receipt = {letter->sender,   letter->to,           letter->form,
                          letter->returned, .type = letter->type, .recipient = letter->recipient};
    if (letter->form == TS_CLAIM_NOTE)
        receipt.form = TS_CLAIM_RECEIPT;
    else if (letter->form != TS_MESSAGE_NOTE && letter->form != TS_REMOVE)
        receipt.type = world->columns.field_in[letter->type];
    memcpy(receipt.value, letter->value, letter->values * sizeof(double));
    ts_keep_receipt(world, (size_t)(turn->tile - world->tiles), receipt);
}

static bool deliver(const ts_turn *turn, const ts_note *letter)
{
    ts_tile *tile = turn->tile;
    if (letter->form == TS_CHILD_NOTE)
        return ts_store_append_all(&tile->store, &turn->world->columns,
                                   &(ts_store){(char *)letter->value, 1, 1},
                                   &turn->space->spares) ||
               ts_give_up(turn->space, "out of memory");
    if (ts_store_kinds(&tile->store)[letter->index] & TS_GONE)
        return !comes_back(letter) || send_again(turn, letter);
    if (turn->world->receipts)
        keep_receipt(turn, letter);
    if (letter->form == TS_CLAIM_NOTE)
        return deliver_claim(turn, letter);
    if (letter->form == TS_MESSAGE_NOTE)
        return deliver_message(turn, letter);
    ts_apply_write(tile, letter->index, (ts_change)letter->form, letter->type, letter->value[0]);
    return true;
}

bool ts_deliver_letters(const ts_turn *turn)
{
    ts_desk *desk = ts_desk_of(turn->world, turn->tile);
    ts_sorted letters = ts_take_notes(turn->world, turn->space, desk);
    desk->marks.size = 0;
    for (size_t i = 0; i < letters.count; i++)
        if (!deliver(turn, letters.at[i].item) || !ts_goes_on(turn->space))
            return false;
    return letters.at != NULL;
}
