/* A world's hash. The agents' digests are added, so it does not depend on who holds which. */
#include "world/calls/blackboard.h"
#include "world/patches/layers.h"
#include "world/ranks/rank_sync.h"
#include "world/schedule.h"
#include "world/social/society.h"
#include "world/world.h"

#include <string.h>
#include <xxhash.h>

enum {
    SHARED_FROM = 50000 /* agents; for fewer it does not pay to wake the workers */
};

typedef struct hashing {
    int columns[TS_MAX_COLUMNS]; /* in the order in which they are hashed */
    int ends[3];                 /* of those of each release */
    _Atomic(uint64_t) sum;       /* relaxed: the scheduler's `run` publishes it */
} hashing;

/* Each release's new fields go after the older ones, even those that are shared. */
static void order_columns(const ts_world *world, hashing *it)
{
    const ts_model *model = world->model;
    int first = model->old_field_count > 0 ? model->old_field_count : model->field_count;
    int second = model->second_field_count > 0 ? model->second_field_count : model->field_count;
    int others = world->columns.count - model->field_count;
    it->ends[0] = others + first;
    it->ends[1] = others + second;
    it->ends[2] = world->columns.count;
    int next[] = {0, it->ends[0], it->ends[1]};
    for (int column = 0; column < world->columns.count; column++) {
        int field = world->columns.field_in[column];
        it->columns[next[(field >= first) + (field >= second)]++] = column;
    }
}

/* Up to the first of the three `ends` after which all is 0. */
static size_t hashed_size(const double *state, const int *ends)
{
    static const char zeros[sizeof(double) * TS_FIELD_LIMIT];
    int end = 0;
    while (ends[end] < ends[2] &&
           memcmp(state + ends[end], zeros, (size_t)(ends[2] - ends[end]) * sizeof *state) != 0)
        end++;
    return (size_t)ends[end] * sizeof *state;
}

static void hash_tile(ts_world *world, ts_workspace *space, uint32_t index, void *context)
{
    (void)space;
    hashing *it = context;
    const ts_store store = ts_own_tile(world, index)->store;
    int count = world->columns.count;
    const double *columns[TS_MAX_COLUMNS];
    for (int place = 0; place < count; place++)
        columns[place] = ts_store_column(&store, it->columns[place]);

    uint64_t sum = 0;
    for (uint32_t i = 0; i < store.count; i++) {
        double state[TS_MAX_COLUMNS];
        for (int place = 0; place < count; place++)
            state[place] = columns[place][i];
        uint64_t who = (uint64_t)ts_store_ids(&store)[i] << 16 |
                       (uint64_t)ts_store_kinds(&store)[i] << 8 | ts_store_actions(&store)[i];
        sum += XXH64(state, hashed_size(state, it->ends), who);
    }
    atomic_fetch_add_explicit(&it->sum, sum, memory_order_relaxed);
}

static uint64_t digest_agents(ts_world *world)
{
    hashing it = {0};
    order_columns(world, &it);
    uint32_t tiles = world->own.count;
    if (ts_world_population(world) >= SHARED_FROM)
        ts_share_work(world, tiles, hash_tile, &it);
    else
        for (uint32_t i = 0; i < tiles; i++)
            hash_tile(world, world->home, i, &it);
    return atomic_load_explicit(&it.sum, memory_order_relaxed);
}

uint64_t ts_world_hash(const ts_world *world)
{
    uint64_t sum = digest_agents((ts_world *)world);
    if (world->society)
        sum += ts_society_digest(world);
    sum = ts_sync_sum(world, TS_DIGEST, 0, sum + ts_digest_patches(world));
    uint64_t memory =
        XXH64(world->progress.memory, sizeof world->progress.memory, world->progress.tick);
    return XXH64(&sum, sizeof sum, ts_blackboard_hash(world, memory));
}
