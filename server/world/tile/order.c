#include "world/tile/order.h"

#include "world/call.h"

/* Shell's sort: in place, and quick on a tile's agents, which are mostly in order already. */
static void sort_by_id(uint32_t *indices, uint32_t count, const uint32_t *ids)
{
    uint32_t sorted = 1;
    while (sorted < count && ids[indices[sorted - 1]] < ids[indices[sorted]])
        sorted++;
    for (uint32_t gap = count; sorted < count && gap > 1;) {
        gap = gap < 5 ? 1 : gap * 5 / 11;
        for (uint32_t i = gap; i < count; i++) {
            uint32_t index = indices[i];
            uint32_t place = i;
            for (; place >= gap && ids[indices[place - gap]] > ids[index]; place -= gap)
                indices[place] = indices[place - gap];
            indices[place] = index;
        }
    }
}

/* Fisher and Yates, with two swaps to a draw. */
static void shuffle(ts_call *call, uint32_t *restrict indices, uint32_t count)
{
    uint64_t bits = 0;
    for (uint32_t i = 1; i < count; i++) {
        bits = i % 2 ? ts_quick_bits(call) : bits >> 32;
        uint32_t other = (uint32_t)((bits & UINT32_MAX) * (i + 1) >> 32);
        uint32_t index = indices[i];
        indices[i] = indices[other];
        indices[other] = index;
    }
}

void ts_order_turns(const ts_turn *turn, uint32_t *indices, uint32_t count)
{
    ts_world *world = turn->world;
    if (world->ordered && !world->shuffled) {
        sort_by_id(indices, count, ts_store_ids(&turn->tile->store));
        return;
    }
    ts_call call = ts_call_on(world, turn->space, TS_FOR_SHUFFLING);
    call.id = (uint32_t)(turn->tile - world->tiles);
    shuffle(&call, indices, count);
}
