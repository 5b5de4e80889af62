/*
 * Carrying letters: exclusive claims, messages and writes.
 *
 * Claims go first, so that no message can remove one of a pair between `rule` and `settle`. The
 * roster's marks first say who is in a pair, and later count each agent's draws in `receive`.
 */
#include "world/social/society_state.h"

#include "world/reports.h"
#include "world/tile/visit.h"
#include "world/trace/receipts.h"

static size_t count_letters(const ts_pile *pile)
{
    return pile->size / sizeof(ts_letter);
}

static uint32_t addressee_of(const ts_letter *letter)
{
    return letter->returned ? letter->from : letter->to;
}

/* Whether the sender of one whose target has gone needs it back. */
static bool comes_back(const ts_letter *letter)
{
    return letter->form == TS_ADD || letter->form == TS_MESSAGE_LETTER;
}

bool ts_letters_wait(const ts_world *world)
{
    const ts_pile *collected = world->society->collected;
    return collected[TS_CLAIM_TRAY].size > 0 || collected[TS_MAIL_TRAY].size > 0;
}

/* ---- Routing, by the environment ---- */

/* Leaves only the claims that win in the post. `list` has room to sort them. */
static bool pair_up(ts_world *world, ts_keyed *list)
{
    ts_society *society = world->society;
    const ts_letter *claims = society->post.buffer.data;
    size_t count = count_letters(&society->post);
    for (size_t i = 0; i < count; i++)
        list[i] = (ts_keyed){~ts_priority(world, claims[i].from), &claims[i]};
    const ts_keyed *sorted = ts_sort_keyed(list, count);

    ts_roster_clear_marks(&society->roster);
    ts_pile *winners = &society->collected[TS_CLAIM_TRAY];
    for (size_t i = 0; i < count; i++) {
        const ts_letter *claim = sorted[i].item;
        ts_roster_page *maker = ts_roster_find(&society->roster, claim->from);
        ts_roster_page *target = ts_roster_find(&society->roster, claim->to);
        if (!maker || !target || maker->mark[claim->from % TS_PAGE] ||
            target->mark[claim->to % TS_PAGE])
            continue;
        maker->mark[claim->from % TS_PAGE] = target->mark[claim->to % TS_PAGE] = 1;
        if (!ts_pile_add(world, winners, claim, sizeof *claim))
            return false;
    }
    return true;
}

/* Makes a tray's letters the post, and leaves the tray empty. */
static void take_post(ts_society *society, ts_tray tray)
{
    ts_pile spare = {society->post.buffer, 0};
    society->post = society->collected[tray];
    society->collected[tray] = spare;
}

static void warn_of_loss(ts_world *world, const ts_letter *letter)
{
    if (world->reports->warning.status == TS_OK)
        ts_fail(&world->reports->warning, TS_FAILED,
                "at tick %llu what agent %u of model %s sent or added to another was lost, since "
                "both had "
                "been removed; let agents give in one stage and die in another",
                (unsigned long long)world->progress.tick, letter->from, world->model->name);
}

/* Turns the letter back if its target has gone. NULL if there is nobody to get it. */
static const ts_seat *find_seat(ts_world *world, ts_letter *letter)
{
    const ts_roster *roster = &world->society->roster;
    const ts_roster_page *page = ts_roster_find(roster, addressee_of(letter));
    if (!page && comes_back(letter)) {
        letter->returned = true;
        page = ts_roster_find(roster, letter->from);
        if (!page)
            warn_of_loss(world, letter);
    }
    return page ? &page->seat[addressee_of(letter) % TS_PAGE] : NULL;
}

bool ts_route_letters(ts_world *world)
{
    ts_society *society = world->society;
    ts_tray tray = society->collected[TS_CLAIM_TRAY].size > 0 ? TS_CLAIM_TRAY : TS_MAIL_TRAY;
    take_post(society, tray);
    society->sorting.size = 0;
    ts_keyed *list =
        ts_pile_extend(world, &society->sorting, 2 * count_letters(&society->post) * sizeof *list);
    if (!list)
        return false;
    if (tray == TS_CLAIM_TRAY && !((const ts_letter *)society->post.buffer.data)->returned) {
        if (!pair_up(world, list))
            return false;
        take_post(society, tray);
    }
    if (tray == TS_MAIL_TRAY && world->model->receive && !society->marks_count_draws) {
        ts_roster_clear_marks(&society->roster);
        society->marks_count_draws = true;
    }

    size_t *first =
        memset(society->first_routed, 0, ((size_t)world->tile_count + 1) * sizeof *first);
    size_t count = 0;
    ts_letter *letters = society->post.buffer.data;
    for (size_t i = 0; i < count_letters(&society->post); i++) {
        const ts_seat *seat = find_seat(world, &letters[i]);
        if (seat && ts_holds_tile(world, (int)seat->tile)) {
            list[count++] = (ts_keyed){ts_key_of(seat->tile, letters[i].from), &letters[i]};
            first[seat->tile + 1]++;
        }
    }
    for (int tile = 0; tile < world->tile_count; tile++)
        first[tile + 1] += first[tile];
    society->routed = ts_sort_keyed(list, count);
    return true;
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
    *cell = change == TS_SET ? value : change == TS_ADD ? *cell + value : *cell * value;
}

static bool send_back(const ts_turn *turn, ts_letter letter, ts_tray tray)
{
    ts_letter *kept = ts_tray_add(turn->world, turn->space, turn->tile, tray, sizeof letter);
    letter.returned = true;
    if (kept)
        *kept = letter;
    return kept != NULL;
}

static bool deliver_claim(const ts_turn *turn, ts_letter claim, uint32_t index)
{
    const ts_model *model = turn->world->model;
    ts_visit visit;
    ts_begin_visit(&visit, turn, index, TS_FOR_PAIRING);
    if (claim.returned)
        model->settle(&visit.call.context, &visit.agent, claim.type, claim.value[0]);
    else
        claim.value[0] = model->rule(&visit.call.context, &visit.agent,
                                     (ts_claim){claim.type, claim.value[0], TS_NOBODY});
    return ts_end_visit(&visit) &&
           (claim.returned || !model->settle || send_back(turn, claim, TS_CLAIM_TRAY));
}

/* An agent's draws go on from one message to the next, or each would get the same numbers. */
static bool deliver_message(const ts_turn *turn, const ts_letter *letter, uint32_t index,
                            uint32_t *draws)
{
    ts_message message = {letter->type, .from = letter->from, .to = letter->to,
                          .returned = letter->returned};
    memcpy(message.value, letter->value, sizeof message.value);
    ts_visit visit;
    ts_begin_visit(&visit, turn, index, TS_FOR_RECEIVE);
    visit.call.draws = *draws;
    turn->world->model->receive(&visit.call.context, &visit.agent, &message);
    *draws = visit.call.draws + visit.call.draws % 2; /* Philox draws in pairs */
    return ts_end_visit(&visit);
}

static void keep_receipt(const ts_turn *turn, const ts_letter *letter)
{
    const ts_world *world = turn->world;
    ts_receipt receipt = {letter->from, letter->to, letter->form, letter->returned,
                          .type = letter->type};
    if (letter->form < TS_REMOVE)
        receipt.type = world->columns.field_in[letter->type];
    memcpy(receipt.value, letter->value, sizeof receipt.value);
    ts_keep_receipt(world, (size_t)(turn->tile - world->tiles), receipt);
}

static bool deliver(const ts_turn *turn, const ts_letter *letter)
{
    uint32_t id = addressee_of(letter);
    ts_roster_page *page = ts_roster_find(&turn->world->society->roster, id);
    uint32_t index = page->seat[id % TS_PAGE].index;
    if (ts_store_kinds(&turn->tile->store)[index] & TS_GONE)
        return !comes_back(letter) || send_back(turn, *letter, TS_MAIL_TRAY);
    if (turn->world->receipts)
        keep_receipt(turn, letter);
    if (letter->form == TS_CLAIM_LETTER)
        return deliver_claim(turn, *letter, index);
    if (letter->form == TS_MESSAGE_LETTER)
        return deliver_message(turn, letter, index, &page->mark[id % TS_PAGE]);
    ts_apply_write(turn->tile, index, (ts_change)letter->form, letter->type, letter->value[0]);
    return true;
}

bool ts_deliver_letters(const ts_turn *turn)
{
    const ts_society *society = turn->world->society;
    const size_t *first = society->first_routed + (turn->tile - turn->world->tiles);
    for (size_t i = first[0]; i < first[1]; i++)
        if (!deliver(turn, society->routed[i].item) || !ts_goes_on(turn->space))
            return false;
    return true;
}
