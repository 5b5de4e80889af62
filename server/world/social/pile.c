#include "world/social/pile.h"

#include "runtime/cluster.h"

#include <string.h>

bool ts_lacks_memory(const ts_world *world)
{
    if (world->cluster)
        world->cluster->abandon(world->cluster, "out of memory");
    return ts_give_up(world->home, "out of memory");
}

bool ts_pile_add(ts_workspace *space, ts_pile *pile, const void *bytes, size_t size)
{
    if (size == 0)
        return true;
    void *part = ts_pile_extend(space, pile, size);
    if (part)
        memcpy(part, bytes, size);
    return part != NULL;
}

bool ts_pile_pad(ts_workspace *space, ts_pile *pile, size_t size)
{
    size_t missing = size > pile->size ? size - pile->size : 0;
    void *part = ts_pile_extend(space, pile, missing);
    if (part)
        memset(part, 0, missing);
    return part != NULL;
}

void ts_pile_free(const ts_world *world, ts_pile *pile)
{
    if (pile->buffer.data)
        ts_give_back(world->home, &pile->buffer);
    *pile = (ts_pile){0};
}

ts_sorted ts_pile_take_sorted(ts_workspace *space, ts_pile *pile)
{
    size_t count = pile->size / sizeof(ts_keyed);
    bool has_room = ts_pile_extend(space, pile, pile->size);
    pile->size = 0;
    return has_room ? (ts_sorted){ts_sort_keyed(pile->buffer.data, count), count} : (ts_sorted){0};
}
