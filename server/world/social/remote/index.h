/* A hash table from whole numbers to things that lie elsewhere. */
#ifndef TS_WORLD_SOCIAL_REMOTE_INDEX_H
#define TS_WORLD_SOCIAL_REMOTE_INDEX_H

#include "world/calls/mix.h"
#include "world/social/pile.h"

/* All zeros is empty. */
typedef struct ts_index {
    ts_keyed *slots; /* a free one has no item */
    size_t capacity; /* a power of two, and over `count` */
    size_t count;
} ts_index;

static inline ts_keyed *ts_index_slot(const ts_index *index, uint64_t key)
{
    size_t slot = (key * TS_GOLDEN) >> 32;
    while (index->slots[slot &= index->capacity - 1].item && index->slots[slot].key != key)
        slot++;
    return &index->slots[slot];
}

/* NULL if it has no such key. */
static inline const void *ts_index_find(const ts_index *index, uint64_t key)
{
    return index->count > 0 ? ts_index_slot(index, key)->item : NULL;
}

/* Adds or replaces. For a world on a cluster, which a lack of memory ends. */
void ts_index_put(const ts_world *world, ts_index *index, uint64_t key, const void *item);

void ts_index_clear(ts_index *index);
void ts_index_free(ts_index *index);

#endif
