#include "world/social/roster.h"

#include <stdlib.h>
#include <string.h>

/* In a parcel for other ranks, this goes before a full store of a tile's visible columns. */
typedef struct heading {
    uint32_t tile, count;
} heading;

static ts_roster_page **pages_of(const ts_roster *roster)
{
    return roster->pages.buffer.data;
}

static size_t count_pages(const ts_roster *roster)
{
    return roster->pages.size / sizeof(ts_roster_page *);
}

static bool provide_page(ts_world *world, ts_roster *roster, uint32_t id)
{
    size_t needed = ((size_t)world->progress.next_id + TS_PAGE - 1) / TS_PAGE;
    if (needed > count_pages(roster)) {
        size_t size = (needed - count_pages(roster)) * sizeof(ts_roster_page *);
        void *added = ts_pile_extend(world, &roster->pages, size);
        if (!added)
            return false;
        memset(added, 0, size);
    }
    ts_roster_page **page = &pages_of(roster)[id / TS_PAGE];
    if (*page)
        return true;
    size_t columns = (size_t)(world->columns.visible - roster->first_column);
    *page = malloc(sizeof **page + columns * sizeof(*page)->column[0]);
    if (!*page)
        return ts_lacks_memory(world);
    memset((*page)->kind, TS_GONE, sizeof(*page)->kind);
    return true;
}

static bool provide_pages_for(ts_world *world, ts_roster *roster, const ts_store *store)
{
    for (uint32_t i = 0; i < store->count; i++)
        if (!provide_page(world, roster, ts_store_ids(store)[i]))
            return false;
    return true;
}

bool ts_roster_begin(ts_world *world, ts_roster *roster)
{
    for (size_t i = 0; i < count_pages(roster); i++)
        if (pages_of(roster)[i])
            memset(pages_of(roster)[i]->kind, TS_GONE, TS_PAGE);
    for (uint64_t id = roster->next_id; id < world->progress.next_id; id += TS_PAGE - id % TS_PAGE)
        if (!provide_page(world, roster, (uint32_t)id))
            return false;
    return true;
}

static void enter_store(const ts_world *world, const ts_roster *roster, uint32_t tile,
                        ts_store store)
{
    ts_roster_page *const *pages = pages_of(roster);
    const uint32_t *ids = ts_store_ids(&store);
    const uint8_t *kinds = ts_store_kinds(&store);
    for (uint32_t i = 0; i < store.count; i++) {
        ts_roster_page *page = pages[ids[i] / TS_PAGE];
        page->seat[ids[i] % TS_PAGE] = (ts_seat){tile, i};
        page->kind[ids[i] % TS_PAGE] = kinds[i];
    }
    for (int column = roster->first_column; column < world->columns.visible; column++) {
        const double *values = ts_store_column(&store, column);
        int place = column - roster->first_column;
        for (uint32_t i = 0; i < store.count; i++)
            pages[ids[i] / TS_PAGE]->column[place][ids[i] % TS_PAGE] = values[i];
    }
}

void ts_roster_enter(const ts_world *world, const ts_roster *roster, uint32_t tile)
{
    enter_store(world, roster, tile, world->tiles[tile].store);
}

/* With a cluster, a lack of memory ends all ranks. */
static void share(ts_world *world, ts_roster *roster)
{
    int columns = world->columns.visible;
    roster->own.size = roster->all.size = 0;
    for (uint32_t own = 0; own < world->own.count; own++) {
        uint32_t tile = world->own.at[own];
        const ts_store *store = &world->tiles[tile].store;
        ts_pile_add(world, &roster->own, &(heading){tile, store->count}, sizeof(heading));
        size_t size = ts_store_size(store->count, columns);
        ts_store copy = {ts_pile_extend(world, &roster->own, size), 0, store->count};
        ts_store_extend(&copy, store, columns);
    }
    ts_pile_share(world, &roster->own, &roster->all);
    for (size_t at = 0; at < roster->all.size;) {
        heading *next = (heading *)((char *)roster->all.buffer.data + at);
        ts_store store = {(char *)(next + 1), next->count, next->count};
        if (!ts_holds_tile(world, (int)next->tile) && provide_pages_for(world, roster, &store))
            enter_store(world, roster, next->tile, store);
        at += sizeof *next + ts_store_size(store.count, columns);
    }
}

static bool list_dead(ts_world *world, ts_roster *roster)
{
    uint32_t *living = roster->living.buffer.data;
    uint32_t kept = 0;
    for (uint32_t i = 0, count = ts_living_count(roster); i < count; i++) {
        if (ts_roster_find(roster, living[i]))
            living[kept++] = living[i];
        else if (!ts_pile_add(world, &roster->dead, &living[i], sizeof *living))
            return false;
    }
    roster->living.size = kept * sizeof *living;
    return true;
}

static bool list_newcomers(ts_world *world, ts_roster *roster)
{
    uint64_t next = roster->next_id;
    roster->next_id = world->progress.next_id;
    while (next < roster->next_id) {
        uint32_t id = (uint32_t)next;
        if (ts_roster_find(roster, id) && !ts_pile_add(world, &roster->living, &id, sizeof id))
            return false;
        next += pages_of(roster)[id / TS_PAGE] ? 1 : TS_PAGE - id % TS_PAGE;
    }
    return true;
}

static void drop_empty_pages(ts_roster *roster)
{
    for (size_t i = 0; i < count_pages(roster); i++) {
        ts_roster_page **page = &pages_of(roster)[i];
        if (*page && (*page)->kind[0] == TS_GONE &&
            memcmp((*page)->kind, (*page)->kind + 1, TS_PAGE - 1) == 0) {
            free(*page);
            *page = NULL;
        }
    }
}

bool ts_roster_end(ts_world *world, ts_roster *roster)
{
    if (world->cluster)
        share(world, roster);
    if (roster->next_id == world->progress.next_id &&
        ts_living_count(roster) == ts_world_population(world))
        return true;
    drop_empty_pages(roster);
    return list_dead(world, roster) && list_newcomers(world, roster);
}

static void free_pages(ts_roster *roster)
{
    for (size_t i = 0; i < count_pages(roster); i++)
        free(pages_of(roster)[i]);
    roster->pages.size = roster->living.size = roster->dead.size = 0;
    roster->next_id = 0;
}

bool ts_roster_rebuild(ts_world *world, ts_roster *roster)
{
    free_pages(roster);
    if (world->progress.next_id > 0 && !provide_page(world, roster, 0))
        return false;
    for (uint32_t own = 0; own < world->own.count; own++) {
        uint32_t tile = world->own.at[own];
        if (!provide_pages_for(world, roster, &world->tiles[tile].store))
            return false;
        ts_roster_enter(world, roster, tile);
    }
    return ts_roster_end(world, roster);
}

bool ts_roster_admit(ts_world *world, ts_roster *roster, const ts_agent *agent)
{
    if (!provide_page(world, roster, agent->id))
        return false;
    int tile = ts_grid_tile_under(&world->plan.grid, agent->position);
    uint32_t entry = agent->id % TS_PAGE;
    ts_roster_page *page = pages_of(roster)[agent->id / TS_PAGE];
    page->kind[entry] = (uint8_t)agent->kind;
    /* Only the rank that holds a tile reads its indices. */
    page->seat[entry] = (ts_seat){tile, world->tiles[tile].store.count - 1};
    ts_agent copy = *agent;
    for (int column = roster->first_column; column < world->columns.visible; column++)
        page->column[column - roster->first_column][entry] =
            *ts_column_place(&copy, &world->columns, column);
    return list_newcomers(world, roster);
}

void ts_roster_clear_marks(const ts_roster *roster)
{
    for (size_t i = 0; i < count_pages(roster); i++)
        if (pages_of(roster)[i])
            memset(pages_of(roster)[i]->mark, 0, sizeof pages_of(roster)[i]->mark);
}

void ts_roster_free(ts_roster *roster)
{
    free_pages(roster);
    ts_pile *piles[] = {&roster->pages, &roster->living, &roster->dead, &roster->own, &roster->all};
    for (int i = 0; i < TS_COUNT(piles); i++)
        ts_pile_free(piles[i]);
}
