/*
 * The roster: for each id, where that agent is and what others may see of it.
 *
 * Each tile writes its own agents' entries, in a pass of its own. In every other pass anyone may
 * read them. Ids are never reused, so the roster has pages, and drops one when all on it have died.
 *
 * With a cluster a rank has only the pages whose home it is. An agent that stands on another rank
 * is a guest there, and its page says no more than which rank that is.
 */
#ifndef TS_WORLD_SOCIAL_ROSTER_H
#define TS_WORLD_SOCIAL_ROSTER_H

#include "runtime/cluster.h"
#include "world/social/pile.h"
#include "world/social/remote/index.h"
#include "world/social/rows.h"

enum {
    TS_AWAY = TS_GONE + 1 /* in place of a kind: it is a guest of the rank `seat.tile` */
};

typedef struct ts_seat {
    uint32_t tile, index;
} ts_seat;

typedef struct ts_roster_page {
    uint8_t kind[TS_PAGE]; /* TS_GONE if there is no such agent */
    ts_seat seat[TS_PAGE];
    uint16_t living[TS_PAGE]; /* the places on it that have an agent, in order */
    uint32_t living_count;
    double column[][TS_PAGE]; /* the visible ones, from `first_column` on */
} ts_roster_page;

/* One agent's entry, apart from any page. */
typedef struct ts_entry {
    uint32_t id, kind;
    ts_seat seat;
    double column[];
} ts_entry;

typedef struct ts_roster {
    ts_pile pages;    /* ts_roster_page *[], with NULL for one that it has not */
    int first_column; /* without space, position and velocity are left out */
    int column_count;
    uint32_t next_id; /* the first that it has not heard of */
    uint32_t living_count;
    ts_pile counts, before;         /* uint32_t[]: the living on each page, and on all before it */
    ts_pile homes;                  /* uint32_t[]: with a cluster, the rank that has each page */
    size_t run;                     /* without space: how many ids in a row go to one tile */
    bool recounts;                  /* in this update: some have been born or have died */
    ts_index guests, former_guests; /* ts_entry by id, on their tiles' desks */
} ts_roster;

/* An entry, wherever it lies. */
typedef struct ts_listing {
    const double *column;
    size_t stride;
    ts_seat seat;
    unsigned kind;
} ts_listing;

static inline size_t ts_entry_size(const ts_roster *roster)
{
    return sizeof(ts_entry) + (size_t)roster->column_count * sizeof(double);
}

static inline ts_listing ts_listing_of(const ts_entry *entry)
{
    return (ts_listing){entry->column, 1, entry->seat, entry->kind};
}

/* NULL if this rank has no such page. */
static inline ts_roster_page *ts_roster_page_of(const ts_roster *roster, uint32_t id)
{
    return id < roster->next_id ? ((ts_roster_page **)roster->pages.buffer.data)[id / TS_PAGE]
                                : NULL;
}

/* For an id on one of this rank's pages. */
static inline bool ts_is_alive(const ts_roster *roster, uint32_t id)
{
    const ts_roster_page *page = ts_roster_page_of(roster, id);
    return page && page->kind[id % TS_PAGE] != TS_GONE;
}

/* What this rank knows of an id. Its `kind` is below TS_GONE if the agent is on this rank. */
static inline ts_listing ts_roster_find(const ts_roster *roster, uint32_t id)
{
    const ts_roster_page *page = ts_roster_page_of(roster, id);
    uint32_t place = id % TS_PAGE;
    if (page)
        return (ts_listing){&page->column[0][place], TS_PAGE, page->seat[place], page->kind[place]};
    const ts_entry *guest = ts_index_find(&roster->guests, id);
    return guest ? ts_listing_of(guest) : (ts_listing){.kind = TS_GONE};
}

/* With a cluster: the rank that has an id's page. */
int ts_home_of(const ts_world *world, uint32_t id);

/* The rank to ask about an id that ts_roster_find did not find here, or -1 if there is no such
 * agent. */
int ts_rank_to_ask(const ts_world *world, uint32_t id, ts_listing found);

/* The page that has the living id with `*place` below it. Makes that its place on the page. */
uint32_t ts_page_of_place(const ts_roster *roster, uint32_t *place);

/* Whether any have been born or have died since it was updated, by the totals. */
bool ts_roster_has_aged(const ts_world *world);

/* The rest return false if they gave up. An update has three steps, on every rank at once. Each
 * tile takes the second for itself. The last leaves a note of each death. */
bool ts_roster_begin(ts_world *world);
bool ts_roster_enter(const ts_world *world, ts_workspace *space, const ts_tile *tile);
bool ts_roster_end(ts_world *world);

/* On every rank at once, between ticks: all three steps; and the same with no regard to what it
 * was.
 */
bool ts_roster_update(ts_world *world);
bool ts_roster_rebuild(ts_world *world);

/* Likewise: adds an agent with the newest id, which has just been added to its tile. */
bool ts_roster_admit(ts_world *world, const ts_agent *agent);

void ts_roster_free(ts_world *world);

#endif
