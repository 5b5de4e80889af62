#include "world/store.h"

#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_CAPACITY = 4,
    SPARE_BYTES = 256 * 1024, /* of each size, for each worker */
};

/* Capacities go 4, 6, 8, 12, 16, 24 and so on, so that a block one tile gives up fits another. */
static size_t capacity_of(int size)
{
    return (size_t)(size % 2 ? 3 * SMALLEST_CAPACITY / 2 : SMALLEST_CAPACITY) << (size / 2);
}

static int size_for(size_t count)
{
    int size = 0;
    while (capacity_of(size) < count)
        size++;
    return size;
}

static char *take_block(ts_spares *spares, int size, size_t bytes)
{
    if (size >= TS_SPARE_SIZES || !spares->first[size])
        return malloc(bytes);
    ts_node *block = spares->first[size];
    spares->first[size] = block->next;
    spares->bytes[size] -= bytes;
    return (char *)block;
}

static void give_block(ts_spares *spares, int size, size_t bytes, char *block)
{
    if (!block || size >= TS_SPARE_SIZES || spares->bytes[size] + bytes > SPARE_BYTES) {
        free(block);
        return;
    }
    ts_node *spare = (ts_node *)block;
    spare->next = spares->first[size];
    spares->first[size] = spare;
    spares->bytes[size] += bytes;
}

void ts_spares_free(ts_spares *spares)
{
    for (int size = 0; size < TS_SPARE_SIZES; size++)
        while (spares->first[size])
            free(take_block(spares, size, 0));
}

void ts_store_extend(ts_store *store, const ts_store *from, int columns)
{
    uint32_t first = store->count;
    size_t count = from->count;
    store->count += from->count;
    if (count < 8) {
        for (uint32_t i = 0; i < count; i++)
            ts_store_copy(store, first + i, from, i, columns);
        return;
    }
    memcpy(ts_store_ids(store) + first, ts_store_ids(from), count * sizeof(uint32_t));
    memcpy(ts_store_kinds(store) + first, ts_store_kinds(from), count);
    memcpy(ts_store_actions(store) + first, ts_store_actions(from), count);
    for (int column = 0; column < columns; column++)
        memcpy(ts_store_column(store, column) + first, ts_store_column(from, column),
               count * sizeof(double));
}

static bool resize(ts_store *store, const ts_schema *columns, size_t count, ts_spares *spares)
{
    /* Large blocks are not shared, and so can fit more closely. */
    int size = size_for(count);
    size_t capacity = size < TS_SPARE_SIZES ? capacity_of(size) : count + count / 4;
    ts_store resized = {take_block(spares, size, ts_store_size(capacity, columns->count)), 0,
                        (uint32_t)capacity};
    if (!resized.block)
        return false;
    ts_store_extend(&resized, store, columns->count);
    give_block(spares, size_for(store->capacity), ts_store_size(store->capacity, columns->count),
               store->block);
    *store = resized;
    return true;
}

bool ts_store_reserve(ts_store *store, const ts_schema *columns, size_t count, ts_spares *spares)
{
    return (store->block && count <= store->capacity) || resize(store, columns, count, spares);
}

bool ts_store_append(ts_store *store, const ts_schema *columns, const ts_agent *agent,
                     ts_spares *spares)
{
    if (!ts_store_reserve(store, columns, (size_t)store->count + 1, spares))
        return false;
    uint32_t index = store->count++;
    ts_store_ids(store)[index] = agent->id;
    ts_store_move(store, columns, index, agent->position);
    ts_store_update(store, columns, index, agent);
    return true;
}

bool ts_store_append_all(ts_store *store, const ts_schema *columns, const ts_store *from,
                         ts_spares *spares)
{
    if (!ts_store_reserve(store, columns, (size_t)store->count + from->count, spares))
        return false;
    ts_store_extend(store, from, columns->count);
    return true;
}

typedef uint8_t sixteen __attribute__((vector_size(16)));

static uint32_t count_equal(const uint8_t *bytes, uint32_t size, uint8_t wanted)
{
    uint32_t count = 0;
    while (size >= sizeof(sixteen)) {
        sixteen lanes = {0};
        for (int round = 0; round < UINT8_MAX && size >= sizeof lanes; round++) {
            sixteen next;
            memcpy(&next, bytes, sizeof next);
            lanes -= (sixteen)(next == wanted);
            bytes += sizeof next;
            size -= sizeof next;
        }
        for (size_t lane = 0; lane < sizeof lanes; lane++)
            count += lanes[lane];
    }
    for (uint32_t i = 0; i < size; i++)
        count += bytes[i] == wanted;
    return count;
}

void ts_store_count_kinds(const ts_store *store, int kind_count, uint32_t *counts)
{
    const uint8_t *kinds = ts_store_kinds(store);
    memset(counts, 0, (size_t)kind_count * sizeof *counts);
    if (kind_count > 1 && store->count < 16U * (uint32_t)kind_count) {
        for (uint32_t i = 0; i < store->count; i++)
            counts[kinds[i]]++;
        return;
    }
    counts[0] = store->count;
    for (int kind = 1; kind < kind_count; kind++) {
        counts[kind] = count_equal(kinds, store->count, (uint8_t)kind);
        counts[0] -= counts[kind];
    }
}

void ts_store_sweep(ts_store *store, const ts_schema *columns)
{
    const uint8_t *kinds = ts_store_kinds(store);
    for (uint32_t i = store->count; i-- > 0;)
        if (kinds[i] & TS_GONE)
            ts_store_copy(store, i, store, --store->count, columns->count);
}

void ts_store_trim(ts_store *store, const ts_schema *columns, size_t least, ts_spares *spares)
{
    size_t wanted = (size_t)store->count + store->count / 8 + least;
    /* If this fails the larger block serves as well. */
    if (store->capacity >= 2 * wanted && store->capacity > SMALLEST_CAPACITY)
        resize(store, columns, wanted, spares);
}

ts_agents ts_store_agents(const ts_store *store, const ts_schema *columns)
{
    ts_agents agents = {
        .count = store->count,
        .id = ts_store_ids(store),
        .kind = ts_store_kinds(store),
        .action = ts_store_actions(store),
        .x = ts_store_column(store, TS_X),
        .y = ts_store_column(store, TS_Y),
        .z = columns->three_dimensional ? ts_store_column(store, TS_Z) : NULL,
        .vx = ts_store_column(store, TS_VX),
        .vy = ts_store_column(store, TS_VY),
        .vz = columns->three_dimensional ? ts_store_column(store, TS_VZ) : NULL,
    };
    for (int field = 0; field < columns->field_count; field++)
        agents.field[field] = ts_store_column(store, columns->of_field[field]);
    return agents;
}
