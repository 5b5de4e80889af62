#include "world/social/notes.h"

#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/social/remote/exchange.h"
#include "world/social/remote/questions.h"
#include "world/social/society_state.h"

#include <string.h>

enum {
    COUNTED_AT_ONCE = 1024 /* notes, so that tiles seldom touch the shared count */
};

typedef struct batch {
    ts_node node;
    size_t count;
    const ts_note *notes[];
} batch;

/* ---- Asking ---- */

static size_t limit_of(ts_tray tray)
{
    return tray == TS_AMENDMENT_TRAY ? TS_MAX_LINKS : TS_MAX_MESSAGES;
}

static bool too_much_asked(const ts_world *world, ts_workspace *space, ts_tray tray)
{
    return ts_give_up(space, "at tick %llu model %s went past the limit of %zu %s in one stage",
                      (unsigned long long)world->progress.tick, world->model->name, limit_of(tray),
                      tray == TS_BID_TRAY    ? "exclusive claims"
                      : tray == TS_MAIL_TRAY ? "messages and writes"
                                             : "changes to links and groups");
}

bool ts_number_note(const ts_world *world, ts_workspace *space, ts_desk *desk, ts_tray tray,
                    ts_note *note)
{
    ts_society *society = world->society;
    /* The sender may have changed tiles since its turn, so later notes start from the middle. */
    note->serial = (uint32_t)society->settling << 31 | desk->asked[tray]++;
    if (desk->asked[tray] % COUNTED_AT_ONCE == 0 &&
        atomic_fetch_add_explicit(&society->asked[tray], COUNTED_AT_ONCE, memory_order_relaxed) >
            limit_of(tray))
        return too_much_asked(world, space, tray);
    return space->error.status == TS_OK;
}

bool ts_add_note(ts_workspace *space, ts_desk *desk, ts_tray tray, const ts_note *note,
                 const double *values)
{
    ts_note *kept = ts_pile_extend(space, &desk->trays[tray], ts_note_size(note));
    if (!kept)
        return false;
    *kept = *note;
    for (int i = 0; i < note->values; i++)
        kept->value[i] = values[i];
    return true;
}

static void warn_of_orphans(ts_world *world, bool lost)
{
    if (world->reports->warning.status == TS_OK)
        ts_fail(
            &world->reports->warning, TS_FAILED,
            "at tick %llu an agent of model %s sent or added something to one that was removed, "
            "and could not take it back, being removed too or lacking that field, so %s; let "
            "agents give in one stage and die in another",
            (unsigned long long)world->progress.tick, world->model->name,
            lost ? "with nobody left it was lost" : "it went to an agent drawn at random");
}

bool ts_find_waiting(ts_world *world, ts_tray *tray)
{
    ts_society *society = world->society;
    struct {
        uint64_t waiting[TS_TRAY_COUNT], asked[TS_TRAY_COUNT], orphaned;
    } all = {.orphaned = atomic_exchange_explicit(&society->orphaned, false, memory_order_relaxed)};
    for (uint32_t index = 0; index < ts_count_own_desks(world); index++) {
        const ts_desk *desk = ts_own_desk(world, index);
        for (int i = 0; i < TS_TRAY_COUNT; i++) {
            all.waiting[i] += desk->trays[i].size;
            all.asked[i] += desk->asked[i];
        }
    }
    if (ts_follows(world->cluster)) /* it has only repeated rank 0's set-up */
        all.asked[TS_AMENDMENT_TRAY] -= ts_home_desk(world)->asked[TS_AMENDMENT_TRAY];
    if (!ts_add_over_ranks(world, (uint64_t *)&all, sizeof all / sizeof(uint64_t)))
        return false;
    if (all.orphaned > 0)
        warn_of_orphans(world, ts_world_population(world) == 0);
    *tray = TS_TRAY_COUNT;
    for (int i = TS_TRAY_COUNT - 1; i >= 0; i--) {
        if (all.asked[i] > limit_of(i))
            return too_much_asked(world, world->home, i);
        *tray = all.waiting[i] > 0 ? (ts_tray)i : *tray;
    }
    return true;
}

void ts_forget_asking(ts_world *world)
{
    ts_society *society = world->society;
    /* The environment's numbers go on for as long as it has a backlog. */
    for (uint32_t i = 0; i < ts_count_own_desks(world) - (society->backlog.size > 0); i++)
        memset(ts_own_desk(world, i)->asked, 0, sizeof society->desks->asked);
    for (int tray = 0; tray < TS_TRAY_COUNT; tray++)
        atomic_store_explicit(&society->asked[tray], 0, memory_order_relaxed);
    society->settling = false;
    society->mail_rounds = 0;
}

/* ---- Carrying ---- */

static ts_pile *sorting_of(const ts_world *world, const ts_workspace *space)
{
    return &world->society->sorting[space - world->schedule->workspaces].pile;
}

/* The desks of the other ranks come after all others. */
static ts_sorted sort_by_address(ts_world *world, ts_workspace *space, const ts_pile *notes,
                                 ts_addresser *address)
{
    ts_pile *list = sorting_of(world, space);
    for (size_t at = 0; at < notes->size;) {
        ts_note *note = (ts_note *)((char *)notes->buffer.data + at);
        at += ts_note_size(note);
        ts_address to = address(world, space, note);
        uint32_t desk = to.number + (to.way == TS_TO_RANK ? world->society->desk_count : 0);
        if (to.way != TS_TO_NOWHERE && !ts_pile_add_keyed(space, list, desk, note))
            return (ts_sorted){0};
    }
    return ts_pile_take_sorted(space, list);
}

static void post_sack(ts_world *world, ts_workspace *space, ts_sack *sack, ts_addresser *address)
{
    ts_sorted sorted = sort_by_address(world, space, &sack->notes, address);
    size_t batches = 0;
    for (size_t i = 0; i < sorted.count; i++)
        batches += i == 0 || sorted.at[i].key != sorted.at[i - 1].key;
    batch *next = ts_borrow(space, &sack->batches.buffer,
                            batches * sizeof(batch) + sorted.count * sizeof(ts_note *));
    for (size_t i = 0; next && i < sorted.count; next = (batch *)(next->notes + next->count)) {
        uint64_t desk = sorted.at[i].key;
        for (next->count = 0; i < sorted.count && sorted.at[i].key == desk; i++)
            next->notes[next->count++] = sorted.at[i].item;
        ts_queue_push(&world->society->desks[desk].inbox, &next->node);
    }
}

typedef struct carriage {
    ts_tray tray;
    ts_addresser *address;
} carriage;

static void post_tray(ts_world *world, ts_workspace *space, uint32_t number, void *context)
{
    const carriage *it = context;
    ts_desk *desk = ts_own_desk(world, number);
    if (desk->trays[it->tray].size == 0)
        return;
    ts_pile spare = {desk->sent.notes.buffer, 0};
    desk->sent.notes = desk->trays[it->tray];
    desk->trays[it->tray] = spare;
    post_sack(world, space, &desk->sent, it->address);
}

/* Returns how many bytes wait for other ranks. */
static uint64_t pack_parcels(ts_world *world)
{
    ts_society *society = world->society;
    uint64_t size = 0;
    for (int rank = 0; rank < world->cluster->size; rank++) {
        ts_pile *parcel = ts_parcel_for(world, rank);
        for (ts_node *node = ts_queue_take(&society->desks[society->desk_count + rank].inbox); node;
             node = node->next) {
            const batch *it = (const batch *)node;
            for (size_t i = 0; i < it->count; i++)
                ts_pile_add(world->home, parcel, it->notes[i], ts_note_size(it->notes[i]));
        }
        size += parcel->size;
    }
    return size;
}

/* A note may take several hops: to the rank that knows where its recipient is, on to that one, and
 * back if it has gone. */
static bool carry_between_ranks(ts_world *world, ts_addresser *address)
{
    ts_pile *hops = &world->society->hops;
    for (size_t hop = 0;; hop++) {
        ts_pile_pad(world->home, hops, (hop + 1) * sizeof(ts_sack));
        uint64_t size = pack_parcels(world);
        if (!ts_add_over_ranks(world, &size, 1) || size == 0)
            return ts_all_sound(world);
        ts_sack *sack = (ts_sack *)hops->buffer.data + hop;
        sack->notes.size = 0;
        ts_trade_parcels(world);
        for (int rank = 0; rank < world->cluster->size; rank++) {
            const ts_pile *parcel = ts_parcel_from(world, rank);
            ts_pile_add(world->home, &sack->notes, parcel->buffer.data, parcel->size);
        }
        ts_open_questions(world);
        post_sack(world, world->home, sack, address);
        ts_close_questions(world);
    }
}

bool ts_carry(ts_world *world, ts_tray tray, ts_addresser *address)
{
    ts_open_questions(world);
    ts_share_work(world, ts_count_own_desks(world), post_tray, &(carriage){tray, address});
    ts_close_questions(world);
    return world->cluster ? carry_between_ranks(world, address) : ts_all_sound(world);
}

ts_sorted ts_take_notes(const ts_world *world, ts_workspace *space, ts_desk *desk)
{
    ts_pile *list = sorting_of(world, space);
    for (ts_node *node = ts_queue_take(&desk->inbox); node; node = node->next) {
        const batch *it = (const batch *)node;
        ts_keyed *added = ts_pile_extend(space, list, it->count * sizeof *added);
        if (!added)
            return (ts_sorted){0};
        for (size_t i = 0; i < it->count; i++)
            added[i] =
                (ts_keyed){ts_key_of(it->notes[i]->sender, it->notes[i]->serial), it->notes[i]};
    }
    return ts_pile_take_sorted(space, list);
}

static void free_sack(const ts_world *world, ts_sack *sack)
{
    ts_pile_free(world, &sack->notes);
    ts_pile_free(world, &sack->batches);
}

void ts_free_notes(ts_world *world)
{
    ts_society *society = world->society;
    for (uint32_t i = 0; i < ts_count_own_desks(world); i++) {
        ts_desk *desk = ts_own_desk(world, i);
        atomic_store_explicit(&desk->inbox.newest, NULL, memory_order_relaxed);
        for (int tray = 0; tray < TS_TRAY_COUNT; tray++)
            ts_pile_free(world, &desk->trays[tray]);
        ts_pile *piles[] = {&desk->bids, &desk->marks, &desk->edits[0], &desk->edits[1],
                            &desk->joins};
        for (int pile = 0; pile < TS_COUNT(piles); pile++)
            ts_pile_free(world, piles[pile]);
        free_sack(world, &desk->sent);
    }
    for (size_t hop = 0; hop < society->hops.size / sizeof(ts_sack); hop++)
        free_sack(world, (ts_sack *)society->hops.buffer.data + hop);
    for (int i = 0; i < world->schedule->workspace_count; i++)
        ts_pile_free(world, &society->sorting[i].pile);
    ts_pile_free(world, &society->hops);
    ts_pile_free(world, &society->backlog);
    atomic_store_explicit(&society->orphaned, false, memory_order_relaxed);
    ts_forget_asking(world);
}
