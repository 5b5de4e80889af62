/* Reading the roster and the links from any worker, whichever rank keeps them. */
#ifndef TS_WORLD_SOCIAL_FINDING_H
#define TS_WORLD_SOCIAL_FINDING_H

#include "world/social/remote/copies.h"
#include "world/social/society_state.h"

/* Its `kind` is TS_GONE if the agent is not in the world. */
static inline ts_listing ts_find_listing(const ts_world *world, uint32_t id)
{
    ts_listing found = ts_roster_find(&world->society->roster, id);
    int rank = found.kind < TS_GONE ? -1 : ts_rank_to_ask(world, id, found);
    return rank < 0 ? found : ts_copy_of_entry(world, rank, id);
}

static inline ts_ids ts_find_row(const ts_world *world, const ts_relation *relation, bool inwards,
                                 uint32_t number)
{
    if (world->cluster && number != TS_NOBODY) {
        int table = ts_table_of(world->society, relation, inwards);
        if (ts_home_of_row(world, table, number) != world->cluster->rank)
            return ts_copy_of_row(world, table, number);
    }
    return ts_row(&relation->rows[inwards && relation->directed], number);
}

/* The next stop on the way to a note's recipient, or nowhere if that has gone. */
static inline ts_address ts_find_recipient(const ts_world *world, ts_note *note)
{
    ts_listing found = ts_roster_find(&world->society->roster, note->recipient);
    if (found.kind < TS_GONE) {
        note->index = found.seat.index;
        return (ts_address){TS_TO_DESK, found.seat.tile};
    }
    int rank = ts_rank_to_ask(world, note->recipient, found);
    return rank < 0 ? (ts_address){TS_TO_NOWHERE, 0} : (ts_address){TS_TO_RANK, (uint32_t)rank};
}

/* The id with that many living ones below it. */
static inline uint32_t ts_living_at(const ts_world *world, uint32_t place)
{
    const ts_roster *roster = &world->society->roster;
    if (roster->living_count == roster->next_id)
        return place;
    uint32_t number = ts_page_of_place(roster, &place);
    const ts_roster_page *page = ts_roster_page_of(roster, number * TS_PAGE);
    return number * TS_PAGE + (page ? page->living : ts_copy_of_living(world, number))[place];
}

/* Whether there is such an agent. Unlike ts_find_listing, this asks only once for each page. */
static inline bool ts_is_in_world(const ts_world *world, uint32_t id)
{
    const ts_roster *roster = &world->society->roster;
    if (id >= roster->next_id || roster->living_count == roster->next_id)
        return id < roster->next_id;
    if (!world->cluster || ts_home_of(world, id) == world->cluster->rank)
        return ts_is_alive(roster, id);
    uint32_t count = ((const uint32_t *)roster->counts.buffer.data)[id / TS_PAGE];
    const uint16_t *living = count > 0 ? ts_copy_of_living(world, id / TS_PAGE) : NULL;
    for (; count > 1; count -= count / 2)
        living += living[count / 2] <= id % TS_PAGE ? count / 2 : 0;
    return living && *living == id % TS_PAGE;
}

#endif
