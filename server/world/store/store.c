#include "world/store/store.h"

#include <stdlib.h>
#include <string.h>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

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

/* Within one store, `place` must not be after `index`. */
static void copy_run(ts_store *to, uint32_t place, const ts_store *from, uint32_t index,
                     size_t count, int columns)
{
    if (count < 4) {
        for (uint32_t i = 0; i < count; i++)
            ts_store_copy(to, place + i, from, index + i, columns);
        return;
    }
    memmove(ts_store_ids(to) + place, ts_store_ids(from) + index, count * sizeof(uint32_t));
    memmove(ts_store_kinds(to) + place, ts_store_kinds(from) + index, count);
    memmove(ts_store_actions(to) + place, ts_store_actions(from) + index, count);
    for (int column = 0; column < columns; column++)
        memmove(ts_store_column(to, column) + place, ts_store_column(from, column) + index,
                count * sizeof(double));
}

void ts_store_extend(ts_store *store, const ts_store *from, int columns)
{
    copy_run(store, store->count, from, 0, from->count, columns);
    store->count += from->count;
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

static uint32_t add_lanes(sixteen lanes)
{
    const uint64_t low_bytes = UINT64_C(0x00FF00FF00FF00FF);
    uint64_t words[2];
    memcpy(words, &lanes, sizeof words);
    uint64_t pairs = (words[0] & low_bytes) + (words[0] >> 8 & low_bytes) + (words[1] & low_bytes) +
                     (words[1] >> 8 & low_bytes);
    return (uint32_t)(pairs * UINT64_C(0x0001000100010001) >> 48);
}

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
        count += add_lanes(lanes);
    }
    for (uint32_t i = 0; i < size; i++)
        count += bytes[i] == wanted;
    return count;
}

void ts_store_count_kinds(const ts_store *store, int kind_count, uint32_t *counts)
{
    const uint8_t *kinds = ts_store_kinds(store);
    if (kind_count > 1 && kind_count <= 8 && store->count < 16U * (uint32_t)kind_count) {
        /* In the bytes of one register: counters in memory would each wait for the last. */
        uint64_t bytes = 0;
        for (uint32_t i = 0; i < store->count; i++)
            bytes += UINT64_C(1) << (8 * kinds[i]);
        for (int kind = 0; kind < kind_count; kind++, bytes >>= 8)
            counts[kind] = bytes & UINT8_MAX;
        return;
    }
    if (kind_count > 1 && store->count < 16U * (uint32_t)kind_count) {
        memset(counts, 0, (size_t)kind_count * sizeof *counts);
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

/* A bit for each of up to 64 kinds that, under `mask`, is `wanted`. Loops over such bits mispredict
 * once, where a test of each agent would do so all the time. */
static inline uint64_t find_kinds(const uint8_t *kinds, uint32_t count, uint8_t mask,
                                  uint8_t wanted)
{
    uint64_t found = 0;
    uint32_t i = 0;
#ifdef __x86_64__
    /* A store's columns follow its kinds, so this may read past the last. */
    for (; i < count; i += 16) {
        __m128i next = _mm_loadu_si128((const __m128i *)(kinds + i)) & _mm_set1_epi8((char)mask);
        found |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(next, _mm_set1_epi8((char)wanted)))
                 << i;
    }
#endif
    for (; i < count; i++)
        found |= (uint64_t)((kinds[i] & mask) == wanted) << i;
    return count < 64 ? found & ((UINT64_C(1) << count) - 1) : found;
}

uint32_t ts_store_select(const ts_store *store, uint32_t count, ts_kinds kinds, uint32_t *indices)
{
    const uint8_t *kind = ts_store_kinds(store);
    uint32_t *next = indices;
    for (uint32_t first = 0; first < count; first += 64) {
        uint32_t size = count - first < 64 ? count - first : 64;
        uint64_t found = kinds == ~0U ? find_kinds(kind + first, size, TS_GONE, 0) : 0;
        for (ts_kinds left = kinds == ~0U ? 0 : kinds; left; left &= left - 1)
            found |= find_kinds(kind + first, size, UINT8_MAX, (uint8_t)__builtin_ctz(left));
        for (; found; found &= found - 1)
            *next++ = first + (uint32_t)__builtin_ctzll(found);
    }
    return (uint32_t)(next - indices);
}

/* Sweeps a range from its end down, and returns its new end. */
static uint32_t sweep_range(ts_store store, int columns, uint32_t first, uint32_t end)
{
    for (uint32_t top = end, count; top > first; top -= count) {
        count = top - first < 64 ? top - first : 64;
        for (uint64_t gone =
                 find_kinds(ts_store_kinds(&store) + top - count, count, TS_GONE, TS_GONE);
             gone;) {
            uint32_t last = 63 - (uint32_t)__builtin_clzll(gone);
            gone ^= UINT64_C(1) << last;
            ts_store_copy(&store, top - count + last, &store, --end, columns);
        }
    }
    return end;
}

uint32_t ts_store_sweep(ts_store *store, const ts_schema *columns, uint32_t split)
{
    uint32_t later = sweep_range(*store, columns->count, split, store->count) - split;
    uint32_t earlier = sweep_range(*store, columns->count, 0, split);
    copy_run(store, earlier, store, split, later, columns->count);
    store->count = earlier + later;
    return earlier;
}

void ts_store_trim(ts_store *store, const ts_schema *columns, size_t least, ts_spares *spares)
{
    size_t wanted = (size_t)store->count + store->count / 8 + least;
    /* If this fails the larger block serves as well. */
    if (store->capacity >= 2 * wanted && store->capacity > SMALLEST_CAPACITY)
        resize(store, columns, wanted, spares);
}

void ts_store_show(const ts_store *store, const ts_schema *columns, ts_agents *agents)
{
    agents->count = store->count;
    agents->id = ts_store_ids(store);
    agents->kind = ts_store_kinds(store);
    agents->action = ts_store_actions(store);
    agents->x = ts_store_column(store, TS_X);
    agents->y = ts_store_column(store, TS_Y);
    agents->z = columns->three_dimensional ? ts_store_column(store, TS_Z) : NULL;
    agents->vx = ts_store_column(store, TS_VX);
    agents->vy = ts_store_column(store, TS_VY);
    agents->vz = columns->three_dimensional ? ts_store_column(store, TS_VZ) : NULL;
    for (int field = 0; field < columns->field_count; field++)
        agents->field[field] = ts_store_column(store, columns->of_field[field]);
}

ts_agents ts_store_agents(const ts_store *store, const ts_schema *columns)
{
    ts_agents agents = {0};
    ts_store_show(store, columns, &agents);
    return agents;
}
