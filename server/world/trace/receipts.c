/* Each tile keeps a ring of its own, in which the newest receipt takes the place of the oldest. */
#include "world/trace/receipts.h"

#include "world/state.h"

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

void ts_world_set_receipts(ts_world *world, bool on)
{
    if (world->receipts && !on) {
        for (int tile = 0; tile < world->tile_count; tile++)
            ts_buffer_free(&world->receipts->rings[tile].slots);
        free(world->receipts->rings);
        free(world->receipts);
        world->receipts = NULL;
    } else if (!world->receipts && on && world->society && !world->cluster) {
        world->receipts = create(world);
    }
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

bool ts_world_keeps_receipts(const ts_world *world, uint64_t *since)
{
    const ts_receipts *receipts = world->receipts;
    if (!receipts)
        return false;
    *since = receipts->since;
    for (int tile = 0; tile < world->tile_count; tile++)
        if (*since < receipts->rings[tile].since)
            *since = receipts->rings[tile].since;
    return true;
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

size_t ts_world_receipts(const ts_world *world, uint32_t id, ts_receipt *found, size_t most)
{
    const ts_receipts *receipts = world->receipts;
    uint64_t since = 0;
    size_t count = 0;
    if (!ts_world_keeps_receipts(world, &since))
        return 0;
    for (const ring *it = receipts->rings; it < receipts->rings + world->tile_count; it++) {
        for (size_t number = it->end; number > it->first; number--) {
            const ts_receipt *receipt = slot_of(receipts, it, number - 1);
            if (receipt->recipient == id && receipt->tick >= since)
                insert(found, count++, most, receipt);
        }
    }
    return count;
}
