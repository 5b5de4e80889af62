/* Each tile keeps a ring of its own, in which the newest receipt takes the place of the oldest. */
#include "world/trace/receipts.h"

#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEPT = 1 << 17, /* in all tiles */
    SMALLEST_RING = 16,
};

typedef struct ring {
    alignas(TS_CACHE_LINE) ts_buffer slots;
    size_t first, end; /* count all that it has held; a receipt's slot is that modulo `room` */
    uint64_t since;
} ring;

typedef struct ts_receipts {
    ring *rings;
    size_t room; /* in each */
    uint64_t since;
} ts_receipts;

static ts_receipts *create(const ts_world *world)
{
    size_t tiles = (size_t)world->tile_count;
    ring *rings = aligned_alloc(alignof(ring), tiles * sizeof *rings);
    ts_receipts *receipts = rings ? malloc(sizeof *receipts) : NULL;
    if (!receipts) {
        free(rings);
        return NULL;
    }
    *receipts = (ts_receipts){memset(rings, 0, tiles * sizeof *rings),
                              MOST_KEPT / tiles + SMALLEST_RING, world->progress.tick + 1};
    return receipts;
}

void ts_free_receipts(ts_world *world)
{
    for (int tile = 0; world->receipts && tile < world->tile_count; tile++)
        ts_buffer_free(&world->receipts->rings[tile].slots);
    if (world->receipts)
        free(world->receipts->rings);
    free(world->receipts);
    world->receipts = NULL;
}

void ts_world_set_receipts(ts_world *world, bool on)
{
    if (!world->society || on == (world->receipts != NULL))
        return;
    ts_sync_simple(world, TS_SET_RECEIPTS, on);
    if (on)
        world->receipts = create(world);
    else
        ts_free_receipts(world);
}

static ts_receipt *slot_of(const ts_receipts *receipts, const ring *it, size_t number)
{
    return (ts_receipt *)it->slots.data + number % receipts->room;
}

void ts_keep_receipt(const ts_world *world, size_t tile, ts_receipt receipt)
{
    const ts_receipts *receipts = world->receipts;
    ring *own = &receipts->rings[tile];
    receipt.tick = world->progress.tick + 1;
    if (own->end < receipts->room &&
        !ts_buffer_reserve(&own->slots, (own->end + 1) * sizeof receipt)) {
        own->since = receipt.tick + 1;
        return;
    }
    if (own->end - own->first == receipts->room)
        own->since = slot_of(receipts, own, own->first++)->tick + 1;
    *slot_of(receipts, own, own->end++) = receipt;
}

void ts_undo_receipts(ts_world *world)
{
    const ts_receipts *receipts = world->receipts;
    for (int tile = 0; receipts && tile < world->tile_count; tile++) {
        ring *it = &receipts->rings[tile];
        while (it->end > it->first &&
               slot_of(receipts, it, it->end - 1)->tick > world->progress.tick)
            it->end--;
    }
}

/* `found` holds the newest so far, in order. An agent that has moved has some on several tiles. */
static void insert(ts_receipt *found, size_t count, size_t most, const ts_receipt *receipt)
{
    size_t place = count < most ? count : most;
    for (; place > 0 && found[place - 1].tick < receipt->tick; place--)
        if (place < most)
            found[place] = found[place - 1];
    if (place < most)
        found[place] = *receipt;
}

typedef struct enquiry {
    uint64_t id, since, most;
} enquiry;

/* What one rank knows, or several. In a reply the receipts follow. */
typedef struct finding {
    uint64_t since, count;
} finding;

static finding search(const ts_world *world, const enquiry *asked, ts_receipt *found)
{
    const ts_receipts *receipts = world->receipts;
    finding own = {receipts ? receipts->since : UINT64_MAX, 0};
    for (uint32_t tile = 0; receipts && tile < world->own.count; tile++) {
        const ring *it = &receipts->rings[world->own.at[tile]];
        own.since = own.since > it->since ? own.since : it->since;
        for (size_t number = it->end; asked->id != TS_NOBODY && number > it->first; number--) {
            const ts_receipt *receipt = slot_of(receipts, it, number - 1);
            if (receipt->recipient == asked->id && receipt->tick >= asked->since)
                insert(found, own.count++, asked->most, receipt);
        }
    }
    return own;
}

void ts_reply_receipts(const ts_world *world, const void *bytes)
{
    const enquiry *asked = bytes;
    size_t size = sizeof(finding) + asked->most * sizeof(ts_receipt);
    finding *reply = calloc(1, size);
    if (!reply) {
        world->cluster->abandon(world->cluster, "out of memory");
        return;
    }
    *reply = search(world, asked, (ts_receipt *)(reply + 1));
    ts_cluster_send(world->cluster, 0, reply, size);
    free(reply);
}

static finding search_all_ranks(const ts_world *world, enquiry asked, ts_receipt *found)
{
    ts_sync_bytes(world, TS_RECEIPTS, 0, &asked, sizeof asked);
    finding all = search(world, &asked, found);
    for (int rank = 1; world->cluster && rank < world->cluster->size; rank++) {
        ts_cluster_receive(world->cluster, rank, &world->ranks->scratch);
        const finding *theirs = world->ranks->scratch.data;
        for (size_t i = 0; i < theirs->count && i < asked.most; i++)
            insert(found, all.count + i, asked.most, (const ts_receipt *)(theirs + 1) + i);
        all = (finding){all.since > theirs->since ? all.since : theirs->since,
                        all.count + theirs->count};
    }
    return all;
}

bool ts_world_keeps_receipts(const ts_world *world, uint64_t *since)
{
    if (!world->receipts)
        return false;
    *since = search_all_ranks(world, (enquiry){TS_NOBODY, 0, 0}, NULL).since;
    return *since != UINT64_MAX;
}

size_t ts_world_receipts(const ts_world *world, uint32_t id, ts_receipt *found, size_t most)
{
    uint64_t since = 0;
    return ts_world_keeps_receipts(world, &since)
               ? search_all_ranks(world, (enquiry){id, since, most}, found).count
               : 0;
}
