#include "world/social/remote/index.h"

#include <stdlib.h>
#include <string.h>

static bool grow(ts_index *index)
{
    ts_index larger = {.capacity = index->capacity ? 2 * index->capacity : 64, index->count};
    larger.slots = calloc(larger.capacity, sizeof *larger.slots);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < index->capacity; i++)
        if (index->slots[i].item)
            *ts_index_slot(&larger, index->slots[i].key) = index->slots[i];
    free(index->slots);
    *index = larger;
    return true;
}

void ts_index_put(const ts_world *world, ts_index *index, uint64_t key, const void *item)
{
    if (index->count >= index->capacity / 4 * 3 && !grow(index)) {
        ts_lacks_memory(world);
        return;
    }
    ts_keyed *slot = ts_index_slot(index, key);
    index->count += !slot->item;
    *slot = (ts_keyed){key, item};
}

void ts_index_clear(ts_index *index)
{
    if (index->count > 0)
        memset(index->slots, 0, index->capacity * sizeof *index->slots);
    index->count = 0;
}

void ts_index_free(ts_index *index)
{
    free(index->slots);
    *index = (ts_index){0};
}
