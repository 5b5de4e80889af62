/* Lists that only grow until they are emptied. Functions that fail have given up. */
#ifndef TS_WORLD_SOCIAL_PILE_H
#define TS_WORLD_SOCIAL_PILE_H

#include "world/state.h"
#include "world/store/sort.h"

/* All zeros is empty. */
typedef struct ts_pile {
    ts_buffer buffer;
    size_t size; /* in bytes */
} ts_pile;

/* Where a failure could not be agreed on with the other ranks, which it ends. Returns false. */
bool ts_lacks_memory(const ts_world *world);

/* Makes a pile longer, and returns its new part or NULL. */
static inline void *ts_pile_extend(ts_workspace *space, ts_pile *pile, size_t size)
{
    char *bytes = ts_borrow(space, &pile->buffer, pile->size + size);
    if (!bytes)
        return NULL;
    pile->size += size;
    return bytes + pile->size - size;
}

bool ts_pile_add(ts_workspace *space, ts_pile *pile, const void *bytes, size_t size);

/* Adds zeros until it has that size. */
bool ts_pile_pad(ts_workspace *space, ts_pile *pile, size_t size);

/* For the environment. */
void ts_pile_free(const ts_world *world, ts_pile *pile);

static inline bool ts_pile_add_keyed(ts_workspace *space, ts_pile *pile, uint64_t key,
                                     const void *item)
{
    ts_keyed *added = ts_pile_extend(space, pile, sizeof *added);
    if (added)
        *added = (ts_keyed){key, item};
    return added != NULL;
}

typedef struct ts_sorted {
    const ts_keyed *at; /* NULL if it gave up */
    size_t count;
} ts_sorted;

/* Sorts a pile of ts_keyed, and leaves it empty. The result lasts until it is next added to. */
ts_sorted ts_pile_take_sorted(ts_workspace *space, ts_pile *pile);

#endif
