#include "world/social/remote/copies.h"

#include "world/social/remote/exchange.h"
#include "world/social/remote/questions.h"
#include "world/social/society_state.h"

#include <stdlib.h>
#include <string.h>

/* Answers, by their questions. */
typedef struct shelf {
    ts_index index;
    ts_arena memory;
} shelf;

typedef struct peer {
    ts_pile wishes;  /* uint64_t[]: questions for it */
    ts_pile wanted;  /* its wishes for this rank's entries, which stand until seats change */
    ts_pile entries; /* those that it has sent */
} peer;

typedef struct ts_copies {
    unsigned changes; /* since they were renewed */
    bool renewed;
    shelf rows, old_rows;
    ts_index entries;
    shelf asked; /* on the spot; under the questions' lock */
    peer peers[];
} ts_copies;

/* In an index, for what has been wished for or needs no copy. */
static const char noted;

static void clear_shelf(shelf *it)
{
    ts_index_clear(&it->index);
    ts_arena_reset(&it->memory);
}

static const void *shelve(const ts_world *world, shelf *it, uint64_t key, const void *bytes,
                          size_t size)
{
    void *copy = ts_arena_take(&it->memory, size);
    if (!copy) {
        ts_lacks_memory(world);
        abort();
    }
    ts_index_put(world, &it->index, key, memcpy(copy, bytes, size));
    return copy;
}

bool ts_copies_create(ts_world *world)
{
    world->society->copies =
        calloc(1, sizeof(ts_copies) + (size_t)world->cluster->size * sizeof(peer));
    return world->society->copies != NULL;
}

void ts_copies_free(ts_world *world)
{
    ts_copies *copies = world->society->copies;
    if (!copies)
        return;
    shelf *shelves[] = {&copies->rows, &copies->old_rows, &copies->asked};
    for (int i = 0; i < TS_COUNT(shelves); i++) {
        ts_index_free(&shelves[i]->index);
        ts_arena_free(&shelves[i]->memory);
    }
    ts_index_free(&copies->entries);
    for (peer *it = copies->peers; it < copies->peers + world->cluster->size; it++) {
        ts_buffer_free(&it->wishes.buffer);
        ts_buffer_free(&it->wanted.buffer);
        ts_buffer_free(&it->entries.buffer);
    }
    free(copies);
}

/* ---- Reading ---- */

static const void *ask_once(const ts_world *world, int rank, uint64_t question)
{
    shelf *asked = &world->society->copies->asked;
    ts_lock_questions(world);
    const void *answer = ts_index_find(&asked->index, question);
    if (!answer) {
        answer = ts_ask(world, rank, &question, 1);
        answer = shelve(world, asked, question, answer, ts_answer_size(world, question, answer));
    }
    ts_unlock_questions(world);
    return answer;
}

ts_listing ts_copy_of_entry(const ts_world *world, int rank, uint32_t id)
{
    const ts_copies *copies = world->society->copies;
    const ts_entry *entry = copies->renewed ? ts_index_find(&copies->entries, id) : NULL;
    if (!entry)
        entry = ask_once(world, rank, ts_question(TS_ABOUT_AGENT, 0, id));
    if (entry->kind == TS_AWAY)
        entry = ask_once(world, (int)entry->seat.tile, ts_question(TS_ABOUT_AGENT, 1, id));
    return ts_listing_of(entry);
}

ts_ids ts_copy_of_row(const ts_world *world, int table, uint32_t number)
{
    uint64_t question = ts_question(TS_ABOUT_ROW, table, number);
    const void *answer = ts_index_find(&world->society->copies->rows.index, question);
    return ts_row_in_answer(
        answer ? answer : ask_once(world, ts_home_of_row(world, table, number), question));
}

const uint16_t *ts_copy_of_living(const ts_world *world, uint32_t page)
{
    return ask_once(world, ts_home_of(world, page * TS_PAGE),
                    ts_question(TS_ABOUT_LIVING, 0, page));
}

const double *ts_kept_number(const ts_world *world, uint64_t key)
{
    ts_lock_questions(world);
    const double *number = ts_index_find(&world->society->copies->asked.index, key);
    ts_unlock_questions(world);
    return number;
}

void ts_keep_number(const ts_world *world, uint64_t key, double number)
{
    ts_lock_questions(world);
    shelve(world, &world->society->copies->asked, key, &number, sizeof number);
    ts_unlock_questions(world);
}

/* ---- Wishes ---- */

static void wish(const ts_world *world, int rank, uint64_t question)
{
    ts_pile *wishes = &world->society->copies->peers[rank].wishes;
    *(uint64_t *)ts_pile_insist(world, wishes, sizeof question) = question;
}

static void exchange_piles(ts_pile *a, ts_pile *b)
{
    ts_pile first = *a;
    *a = *b;
    *b = first;
}

static void send_wishes(ts_world *world)
{
    peer *peers = world->society->copies->peers;
    for (int rank = 0; rank < world->cluster->size; rank++) {
        const ts_pile *wishes = &peers[rank].wishes;
        if (wishes->size > 0)
            memcpy(ts_pile_insist(world, ts_parcel_for(world, rank), wishes->size),
                   wishes->buffer.data, wishes->size);
    }
    ts_trade_parcels(world);
    for (int rank = 0; rank < world->cluster->size; rank++)
        exchange_piles(&peers[rank].wanted, ts_parcel_from(world, rank));
}

/* Leaves the answers to this rank's own in the parcels from the others. */
static void grant_wishes(ts_world *world)
{
    for (int rank = 0; rank < world->cluster->size; rank++) {
        const ts_pile *wanted = &world->society->copies->peers[rank].wanted;
        ts_add_answers(world, wanted->buffer.data, wanted->size / sizeof(uint64_t),
                       ts_parcel_for(world, rank));
    }
    ts_trade_parcels(world);
}

/* ---- Rows ---- */

static bool is_here(const ts_world *world, int table, uint32_t number)
{
    return ts_home_of_row(world, table, number) == world->cluster->rank;
}

static ts_ids row_of(const ts_world *world, int table, uint32_t number)
{
    return is_here(world, table, number) ? ts_row(ts_rows_of(world->society, table), number)
                                         : ts_copy_of_row(world, table, number);
}

static void wish_for_row(ts_world *world, int table, uint32_t number)
{
    ts_copies *copies = world->society->copies;
    uint64_t question = ts_question(TS_ABOUT_ROW, table, number);
    if (is_here(world, table, number) || ts_index_find(&copies->rows.index, question))
        return;
    const void *old = ts_index_find(&copies->old_rows.index, question);
    if (old) {
        shelve(world, &copies->rows, question, old, ts_answer_size(world, question, old));
    } else {
        ts_index_put(world, &copies->rows.index, question, &noted);
        wish(world, ts_home_of_row(world, table, number), question);
    }
}

static void get_rows(ts_world *world)
{
    ts_copies *copies = world->society->copies;
    send_wishes(world);
    grant_wishes(world);
    for (int rank = 0; rank < world->cluster->size; rank++) {
        ts_pile *wishes = &copies->peers[rank].wishes;
        const uint64_t *questions = wishes->buffer.data;
        const char *answer = ts_parcel_from(world, rank)->buffer.data;
        for (size_t i = 0; i < wishes->size / sizeof *questions; i++) {
            size_t size = ts_answer_size(world, questions[i], answer);
            shelve(world, &copies->rows, questions[i], answer, size);
            answer += size;
        }
        wishes->size = 0;
    }
}

/* Calls `visit` with each of this rank's agents, and each table that has a row for it. */
static void visit_own_rows(ts_world *world, void (*visit)(ts_world *, int table, uint32_t id))
{
    const ts_society *society = world->society;
    for (int table = 0; table < 2 * society->relation_count; table++) {
        if (ts_lists_members(society, table) ||
            (table % 2 == 1 && !society->relations[table / 2].directed))
            continue;
        for (uint32_t tile = 0; tile < world->own.count; tile++) {
            const ts_store *store = &ts_own_tile(world, tile)->store;
            for (uint32_t i = 0; i < store->count; i++)
                visit(world, table, ts_store_ids(store)[i]);
        }
    }
}

static void wish_for_members(ts_world *world, int table, uint32_t id)
{
    ts_ids group =
        world->society->relations[table / 2].of_groups ? row_of(world, table, id) : (ts_ids){0};
    if (group.count > 0)
        wish_for_row(world, table + 1, group.id[0]);
}

/* Those that it has already, and still needs, are not sent again. */
static void renew_rows(ts_world *world)
{
    ts_copies *copies = world->society->copies;
    shelf empty = copies->old_rows;
    copies->old_rows = copies->rows;
    copies->rows = empty;
    visit_own_rows(world, wish_for_row);
    get_rows(world);
    if (world->model->group_count > 0) {
        visit_own_rows(world, wish_for_members);
        get_rows(world);
    }
    clear_shelf(&copies->old_rows);
}

/* ---- Entries ---- */

static void wish_for_entries(ts_world *world, int table, uint32_t id)
{
    ts_index *entries = &world->society->copies->entries;
    ts_ids row = row_of(world, table, id);
    if (world->society->relations[table / 2].of_groups && row.count > 0) {
        uint64_t group = ts_question(TS_ABOUT_ROW, table + 1, row.id[0]);
        if (ts_index_find(entries, group))
            return;
        ts_index_put(world, entries, group, &noted);
        row = row_of(world, table + 1, row.id[0]);
    }
    for (int i = 0; i < row.count; i++) {
        ts_listing found = ts_roster_find(&world->society->roster, row.id[i]);
        if (found.kind < TS_GONE || ts_index_find(entries, row.id[i]))
            continue;
        int rank = ts_rank_to_ask(world, row.id[i], found);
        if (rank >= 0) {
            ts_index_put(world, entries, row.id[i], &noted);
            wish(world, rank, ts_question(TS_ABOUT_AGENT, 0, row.id[i]));
        }
    }
}

/* Wishes again, now from the ranks where those agents are. */
static void follow_guests(ts_world *world)
{
    size_t size = ts_entry_size(&world->society->roster);
    for (int rank = 0; rank < world->cluster->size; rank++)
        world->society->copies->peers[rank].wishes.size = 0;
    for (int rank = 0; rank < world->cluster->size; rank++) {
        const ts_pile *answers = ts_parcel_from(world, rank);
        for (size_t at = 0; at < answers->size; at += size) {
            const ts_entry *entry = (const ts_entry *)((char *)answers->buffer.data + at);
            wish(world, entry->kind == TS_AWAY ? (int)entry->seat.tile : rank,
                 ts_question(TS_ABOUT_AGENT, 0, entry->id));
        }
    }
}

static void order_entries(ts_world *world)
{
    ts_copies *copies = world->society->copies;
    size_t size = ts_entry_size(&world->society->roster);
    ts_index_clear(&copies->entries);
    visit_own_rows(world, wish_for_entries);
    send_wishes(world);
    grant_wishes(world);
    follow_guests(world);
    send_wishes(world);
    for (peer *it = copies->peers; it < copies->peers + world->cluster->size; it++) {
        const uint64_t *questions = it->wishes.buffer.data;
        size_t count = it->wishes.size / sizeof *questions;
        it->entries.size = it->wishes.size = 0;
        const char *places = ts_pile_insist(world, &it->entries, count * size);
        for (size_t i = 0; i < count; i++)
            ts_index_put(world, &copies->entries, (uint32_t)questions[i], places + i * size);
    }
}

void ts_outdate_copies(const ts_world *world, unsigned changes)
{
    ts_copies *copies = world->society->copies;
    if (!copies)
        return;
    copies->changes |= changes;
    copies->renewed = false;
    clear_shelf(&copies->asked);
    if (changes & TS_LINKS_CHANGED)
        clear_shelf(&copies->rows);
}

void ts_renew_copies(ts_world *world)
{
    ts_copies *copies = world->society->copies;
    if (!copies || copies->renewed || world->society->relation_count == 0)
        return;
    if (copies->changes) {
        renew_rows(world);
        order_entries(world);
    }
    grant_wishes(world);
    for (int rank = 0; rank < world->cluster->size; rank++) {
        const ts_pile *sent = ts_parcel_from(world, rank);
        if (sent->size > 0)
            memcpy(copies->peers[rank].entries.buffer.data, sent->buffer.data, sent->size);
    }
    copies->changes = 0;
    copies->renewed = true;
}
