#include "world/social/roster.h"

#include "world/ranks/division.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/social/remote/exchange.h"
#include "world/social/society_state.h"

#include <stdlib.h>
#include <string.h>

/* ---- Pages ---- */

static ts_roster_page **pages_of(const ts_roster *roster)
{
    return roster->pages.buffer.data;
}

static uint32_t count_pages(const ts_roster *roster)
{
    return (uint32_t)(roster->pages.size / sizeof(ts_roster_page *));
}

/* Without space that is where the page's first agent is, and so nearly all the others. */
static uint32_t choose_home(const ts_world *world, size_t page)
{
    if (!world->model->spaceless)
        return (uint32_t)(page % (size_t)world->cluster->size);
    size_t tile = page * TS_PAGE / world->society->roster.run % (size_t)world->tile_count;
    return (uint32_t)ts_rank_holding(world, (int)tile);
}

int ts_home_of(const ts_world *world, uint32_t id)
{
    const ts_pile *homes = &world->society->roster.homes;
    return (int)(id / TS_PAGE < homes->size / sizeof(uint32_t)
                     ? ((const uint32_t *)homes->buffer.data)[id / TS_PAGE]
                     : choose_home(world, id / TS_PAGE));
}

int ts_rank_to_ask(const ts_world *world, uint32_t id, ts_listing found)
{
    if (found.kind == TS_AWAY)
        return (int)found.seat.tile;
    if (!world->cluster || id >= world->society->roster.next_id)
        return -1;
    int home = ts_home_of(world, id);
    return home == world->cluster->rank ? -1 : home;
}

uint32_t ts_page_of_place(const ts_roster *roster, uint32_t *place)
{
    const uint32_t *before = roster->before.buffer.data;
    uint32_t page = 0;
    for (uint32_t count = count_pages(roster); count > 1; count -= count / 2)
        page += before[page + count / 2] <= *place ? count / 2 : 0;
    *place -= before[page];
    return page;
}

static bool reach_newest_id(ts_world *world, ts_roster *roster)
{
    size_t pages = ((size_t)world->progress.next_id + TS_PAGE - 1) / TS_PAGE;
    roster->next_id = world->progress.next_id;
    for (size_t page = roster->homes.size / sizeof(uint32_t); world->cluster && page < pages;
         page++)
        *(uint32_t *)ts_pile_insist(world, &roster->homes, sizeof(uint32_t)) =
            choose_home(world, page);
    return (ts_pile_pad(world->home, &roster->pages, pages * sizeof(ts_roster_page *)) &&
            ts_pile_pad(world->home, &roster->counts, pages * sizeof(uint32_t)) &&
            ts_pile_pad(world->home, &roster->before, pages * sizeof(uint32_t))) ||
           ts_lacks_memory(world);
}

/* Unless its home is another rank. */
static bool provide_page(ts_world *world, ts_roster *roster, uint32_t id)
{
    ts_roster_page **page = &pages_of(roster)[id / TS_PAGE];
    if (*page || (world->cluster && ts_home_of(world, id) != world->cluster->rank))
        return true;
    *page = malloc(sizeof **page + (size_t)roster->column_count * sizeof(*page)->column[0]);
    if (!*page)
        return ts_lacks_memory(world);
    memset((*page)->kind, TS_GONE, sizeof(*page)->kind);
    (*page)->living_count = 0;
    return true;
}

/* ---- Entering ---- */

bool ts_roster_has_aged(const ts_world *world)
{
    const ts_roster *roster = &world->society->roster;
    return roster->next_id != world->progress.next_id ||
           roster->living_count != ts_world_population(world);
}

/* Empties the entries that the tiles will write, so that the dead stand out. */
static bool begin_recount(ts_world *world, ts_roster *roster)
{
    uint32_t first_new = roster->next_id;
    for (uint32_t i = 0; i < count_pages(roster); i++) {
        uint8_t *kinds = pages_of(roster)[i] ? pages_of(roster)[i]->kind : NULL;
        for (int place = 0; kinds && place < TS_PAGE; place++)
            kinds[place] = kinds[place] == TS_AWAY ? TS_AWAY : TS_GONE;
    }
    bool sound = reach_newest_id(world, roster);
    for (uint64_t id = first_new; sound && id < roster->next_id; id += TS_PAGE - id % TS_PAGE)
        sound = provide_page(world, roster, (uint32_t)id);
    return sound;
}

bool ts_roster_begin(ts_world *world)
{
    ts_roster *roster = &world->society->roster;
    roster->recounts = ts_roster_has_aged(world);
    return !roster->recounts || begin_recount(world, roster);
}

/* Whether its ids follow each other, as they do without space until one is born or dies. */
static bool is_one_run(const ts_store *store)
{
    const uint32_t *ids = ts_store_ids(store);
    uint32_t count = 0;
    while (count < store->count && ids[count] == ids[0] + count)
        count++;
    return count == store->count;
}

static inline void enter_run(const ts_roster *roster, ts_roster_page *page, const ts_store *store,
                             ts_seat first, size_t count, bool with_seats)
{
    uint32_t place = ts_store_ids(store)[first.index] % TS_PAGE;
    const double *values = ts_store_column(store, roster->first_column) + first.index;
    ts_seat *seats = page->seat + place;
    for (uint32_t i = 0; with_seats && i < count; i++)
        seats[i] = (ts_seat){first.tile, first.index + i};
    memcpy(page->kind + place, ts_store_kinds(store) + first.index, count);
    for (int column = 0; column < roster->column_count; column++, values += store->capacity)
        memcpy(page->column[column] + place, values, count * sizeof(double));
}

static bool enter_guest(const ts_world *world, ts_workspace *space, ts_seat seat)
{
    const ts_roster *roster = &world->society->roster;
    const ts_store *store = &world->tiles[seat.tile].store;
    ts_entry *entry =
        ts_pile_extend(space, &world->society->desks[seat.tile].guests, ts_entry_size(roster));
    if (!entry)
        return false;
    *entry = (ts_entry){ts_store_ids(store)[seat.index], ts_store_kinds(store)[seat.index], seat};
    for (int column = 0; column < roster->column_count; column++)
        entry->column[column] = ts_store_column(store, roster->first_column + column)[seat.index];
    return true;
}

bool ts_roster_enter(const ts_world *world, ts_workspace *space, const ts_tile *tile)
{
    const ts_roster *roster = &world->society->roster;
    const ts_store store = tile->store;
    ts_desk *desk = ts_desk_of(world, tile);
    bool moved = roster->recounts || !world->model->spaceless;
    if (moved)
        desk->is_one_run = is_one_run(&store);
    for (ts_seat seat = {(uint32_t)(tile - world->tiles), 0}; seat.index < store.count;) {
        uint32_t id = ts_store_ids(&store)[seat.index];
        ts_roster_page *page = pages_of(roster)[id / TS_PAGE];
        uint32_t count = 1;
        if (page && desk->is_one_run) {
            count = TS_PAGE - id % TS_PAGE;
            count = count < store.count - seat.index ? count : store.count - seat.index;
            enter_run(roster, page, &store, seat, count, moved);
        } else if (page) {
            enter_run(roster, page, &store, seat, 1, true);
        } else if (!enter_guest(world, space, seat)) {
            return false;
        }
        seat.index += count;
    }
    return true;
}

/* ---- Guests ---- */

/* Tells the home of each id in `some` that is not in `others`. */
static void tell_homes(ts_world *world, const ts_index *some, const ts_index *others)
{
    for (size_t i = 0; i < some->capacity; i++) {
        uint32_t id = (uint32_t)some->slots[i].key;
        if (some->slots[i].item && !ts_index_find(others, id))
            ts_pile_add(world->home, ts_parcel_for(world, ts_home_of(world, id)), &id, sizeof id);
    }
    ts_trade_parcels(world);
}

static void hear_of_guests(ts_world *world, ts_roster *roster, int rank, bool arrived)
{
    const ts_pile *parcel = ts_parcel_from(world, rank);
    const uint32_t *ids = parcel->buffer.data;
    for (size_t i = 0; i < parcel->size / sizeof *ids && provide_page(world, roster, ids[i]); i++) {
        ts_roster_page *page = pages_of(roster)[ids[i] / TS_PAGE];
        uint32_t place = ids[i] % TS_PAGE;
        if (arrived) {
            page->kind[place] = TS_AWAY;
            page->seat[place].tile = (uint32_t)rank;
        } else if (page->kind[place] == TS_AWAY) {
            page->kind[place] = TS_GONE;
        }
    }
}

/* Only arrivals and departures are sent. One that has left and arrived nowhere has died. */
static void list_guests(ts_world *world, ts_roster *roster)
{
    ts_index spare = roster->former_guests;
    roster->former_guests = roster->guests;
    roster->guests = spare;
    ts_index_clear(&roster->guests);
    for (uint32_t tile = 0; tile < world->own.count; tile++) {
        ts_pile *pile = &ts_own_desk(world, tile)->guests;
        for (size_t at = 0; at < pile->size; at += ts_entry_size(roster)) {
            const ts_entry *entry = (const ts_entry *)((char *)pile->buffer.data + at);
            ts_index_put(world, &roster->guests, entry->id, entry);
        }
        pile->size = 0; /* its bytes stay until the next update */
    }
    for (int arrived = 0; arrived < 2; arrived++) {
        tell_homes(world, arrived ? &roster->guests : &roster->former_guests,
                   arrived ? &roster->former_guests : &roster->guests);
        for (int rank = 0; rank < world->cluster->size; rank++)
            hear_of_guests(world, roster, rank, arrived);
    }
}

/* ---- Counting ---- */

static void recount_page(ts_world *world, ts_workspace *space, ts_desk *desk, uint32_t number)
{
    ts_roster_page **kept = &pages_of(&world->society->roster)[number];
    ts_roster_page *page = *kept;
    for (uint32_t i = 0; world->society->relation_count > 0 && i < page->living_count; i++) {
        if (page->kind[page->living[i]] == TS_GONE) {
            ts_note death = {.recipient = number * TS_PAGE + page->living[i],
                             .form = TS_DEATH_NOTE};
            ts_add_note(space, desk, TS_AMENDMENT_TRAY, &death, NULL);
        }
    }
    uint32_t count = 0;
    for (int place = 0; place < TS_PAGE; place++) {
        page->living[count] = (uint16_t)place;
        count += page->kind[place] != TS_GONE;
    }
    page->living_count = count;
    if (count == 0) {
        free(page);
        *kept = NULL;
    }
}

static void recount_shard(ts_world *world, ts_workspace *space, uint32_t shard, void *context)
{
    const ts_roster *roster = context;
    for (uint32_t i = shard; i < count_pages(roster); i += (uint32_t)world->society->shard_count)
        if (pages_of(roster)[i])
            recount_page(world, space, ts_shard_desk(world, shard), i);
}

static void share_counts(ts_world *world, const ts_roster *roster)
{
    uint32_t *counts = roster->counts.buffer.data;
    for (uint32_t i = 0; i < count_pages(roster); i++) {
        uint32_t news[] = {i, pages_of(roster)[i] ? pages_of(roster)[i]->living_count : 0};
        if (news[1] != counts[i] && ts_home_of(world, i * TS_PAGE) == world->cluster->rank)
            for (int rank = 0; rank < world->cluster->size; rank++)
                ts_pile_add(world->home, ts_parcel_for(world, rank), news, sizeof news);
    }
    ts_trade_parcels(world);
    for (int rank = 0; rank < world->cluster->size; rank++) {
        const ts_pile *parcel = ts_parcel_from(world, rank);
        const uint32_t *news = parcel->buffer.data;
        for (size_t i = 0; i < parcel->size / sizeof *news; i += 2)
            counts[news[i]] = news[i + 1];
    }
}

static void add_up_pages(ts_world *world, ts_roster *roster)
{
    uint32_t *counts = roster->counts.buffer.data;
    uint32_t *before = roster->before.buffer.data;
    if (world->cluster)
        share_counts(world, roster);
    roster->living_count = 0;
    for (uint32_t i = 0; i < count_pages(roster); i++) {
        if (!world->cluster)
            counts[i] = pages_of(roster)[i] ? pages_of(roster)[i]->living_count : 0;
        before[i] = roster->living_count;
        roster->living_count += counts[i];
    }
}

bool ts_roster_end(ts_world *world)
{
    ts_roster *roster = &world->society->roster;
    if (world->cluster)
        list_guests(world, roster);
    if (roster->recounts) {
        ts_share_work(world, (uint32_t)world->society->shard_count, recount_shard, roster);
        add_up_pages(world, roster);
    }
    return ts_all_sound(world);
}

/* ---- Between ticks ---- */

static void free_pages(ts_roster *roster)
{
    for (uint32_t i = 0; i < count_pages(roster); i++)
        free(pages_of(roster)[i]);
    roster->pages.size = roster->counts.size = roster->before.size = 0;
    roster->next_id = 0;
    ts_index_clear(&roster->guests);
}

static void enter_tile(ts_world *world, ts_workspace *space, uint32_t tile, void *context)
{
    (void)context;
    ts_own_desk(world, tile)->guests.size = 0; /* a pass that failed may have left some */
    ts_roster_enter(world, space, ts_own_tile(world, tile));
}

static bool enter_all(ts_world *world)
{
    world->society->roster.recounts = true;
    ts_share_work(world, world->own.count, enter_tile, NULL);
    return ts_roster_end(world);
}

bool ts_roster_update(ts_world *world)
{
    return begin_recount(world, &world->society->roster) && enter_all(world);
}

bool ts_roster_rebuild(ts_world *world)
{
    ts_roster *roster = &world->society->roster;
    free_pages(roster);
    bool sound = reach_newest_id(world, roster);
    for (uint32_t tile = 0; tile < world->own.count; tile++) {
        const ts_store *store = &ts_own_tile(world, tile)->store;
        for (uint32_t i = 0; sound && i < store->count; i++)
            sound = provide_page(world, roster, ts_store_ids(store)[i]);
    }
    return sound && enter_all(world);
}

bool ts_roster_admit(ts_world *world, const ts_agent *agent)
{
    ts_roster *roster = &world->society->roster;
    if (!reach_newest_id(world, roster) || !provide_page(world, roster, agent->id))
        return false;
    if (world->cluster)
        return enter_all(world);
    uint32_t tile = (uint32_t)ts_grid_tile_under(&world->plan.grid, agent->position);
    const ts_store *store = &world->tiles[tile].store;
    ts_roster_page *page = pages_of(roster)[agent->id / TS_PAGE];
    enter_run(roster, page, store, (ts_seat){tile, store->count - 1}, 1, true);
    world->society->desks[tile].is_one_run = false;
    page->living[page->living_count++] = agent->id % TS_PAGE;
    add_up_pages(world, roster);
    return true;
}

void ts_roster_free(ts_world *world)
{
    ts_roster *roster = &world->society->roster;
    free_pages(roster);
    ts_pile *piles[] = {&roster->pages, &roster->counts, &roster->before, &roster->homes};
    for (int i = 0; i < TS_COUNT(piles); i++)
        ts_pile_free(world, piles[i]);
    for (uint32_t tile = 0; tile < world->own.count; tile++)
        ts_pile_free(world, &ts_own_desk(world, tile)->guests);
    ts_index_free(&roster->guests);
    ts_index_free(&roster->former_guests);
}
