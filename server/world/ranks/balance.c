#include "world/ranks/balance.h"

#include "world/patches/blocks.h"
#include "world/ranks/census.h"
#include "world/ranks/division.h"
#include "world/ranks/ranks.h"
#include "world/ranks/swap.h"
#include "world/reports.h"

#include <stdlib.h>
#include <string.h>

enum {
    SPARE_PERCENT = 10,    /* by which a rank's load may pass the mean */
    CALM_TICKS = 10,       /* between moves, for when a few crowded tiles cannot be shared evenly */
    ROUND_BYTES = 1 << 20, /* of tiles that a rank packs before it sends them */
};

/* ---- New cuts ---- */

static bool is_uneven(const ts_world *world, uint64_t *before, uint64_t *total)
{
    uint64_t most = 0;
    for (int rank = 0; rank < world->cluster->size; rank++) {
        uint64_t load = world->ranks->peers[rank].load;
        *before += rank < world->cluster->rank ? load : 0;
        *total += load;
        most = load > most ? load : most;
    }
    /* A move goes through all of a rank's tiles, which a few agents on a large site do not repay.
     */
    uint64_t excess = most * (uint64_t)world->cluster->size - *total;
    return excess * 100 > *total * SPARE_PERCENT &&
           excess * CALM_TICKS > (uint64_t)world->tile_count;
}

/* Each rank finds the cuts that fall in its own stretch, and leaves the others 0. */
static void propose_cuts(const ts_world *world, uint64_t passed, uint64_t total, ts_parcel *parcel)
{
    ts_cluster *cluster = world->cluster;
    const uint32_t *cuts = world->ranks->cuts;
    uint64_t first = passed;
    uint64_t end = first + world->ranks->peers[cluster->rank].load;
    uint64_t each = ts_load_of_a_tile(world);
    uint32_t place = cuts[cluster->rank];
    for (int rank = 1; rank < cluster->size; rank++) {
        uint64_t target = total * (uint64_t)rank / (uint64_t)cluster->size;
        bool ours = target >= first && target < end;
        for (; ours && place < cuts[cluster->rank + 1]; place++) {
            int tile = ts_tile_on_curve(world, place);
            uint64_t load = tile < 0 ? 0 : each + world->tiles[tile].store.count;
            if (passed + load / 2 > target)
                break;
            passed += load;
        }
        ts_parcel_put(cluster, parcel, &(uint64_t){ours ? place : 0}, sizeof(uint64_t));
    }
}

static void read_cuts(ts_world *world, int from, const char *bytes, size_t size)
{
    const uint64_t *proposed = (const uint64_t *)bytes;
    uint32_t *cuts = world->ranks->cuts + 1;
    for (size_t i = 0; i < size / sizeof *proposed; i++)
        cuts[i] = (from == world->cluster->rank ? 0 : cuts[i]) + (uint32_t)proposed[i];
}

/* ---- Moving house ---- */

/* Then its report, its store's block, and any block of patches. */
typedef struct moving_tile {
    uint32_t number, count, capacity;
    uint32_t gathered, messages, awake_until;
    uint32_t has_patches;
} moving_tile;

static void pack_tile(const ts_world *world, uint32_t number, ts_parcel *parcel)
{
    ts_cluster *cluster = world->cluster;
    ts_tile *tile = &world->tiles[number];
    size_t width = world->reports->width;
    moving_tile head = {number,         tile->store.count, tile->store.capacity, tile->gathered,
                        tile->messages, tile->awake_until, tile->patches != NULL};
    ts_parcel_put(cluster, parcel, &head, sizeof head);
    ts_parcel_put(cluster, parcel, ts_report_of(world, number), width * sizeof(double));
    ts_parcel_put(cluster, parcel, tile->store.block,
                  ts_store_size(head.capacity, world->columns.count));
    if (tile->patches)
        ts_parcel_put(cluster, parcel, tile->patches, ts_patch_block_size(world));

    free(tile->store.block);
    free(tile->patches);
    memset(tile, 0, sizeof *tile);
    memset(world->reports->last + number * width, 0, width * sizeof(double));
    memset(world->reports->next + number * width, 0, width * sizeof(double));
}

static void *copy_of(const ts_world *world, const char **cursor, size_t size)
{
    void *copy = malloc(size);
    if (copy)
        memcpy(copy, ts_parcel_next(cursor, size), size);
    else
        world->cluster->abandon(world->cluster, "out of memory");
    return copy;
}

static void unpack_tiles(ts_world *world, int from, const char *bytes, size_t size)
{
    (void)from;
    size_t report_size = world->reports->width * sizeof(double);
    for (const char *next = bytes; size > 0 && next < bytes + size;) {
        const moving_tile *head = ts_parcel_next(&next, sizeof *head);
        ts_tile *tile = &world->tiles[head->number];
        memcpy(ts_report_of(world, head->number), ts_parcel_next(&next, report_size), report_size);
        size_t store_size = ts_store_size(head->capacity, world->columns.count);
        tile->store = (ts_store){copy_of(world, &next, store_size), head->count, head->capacity};
        if (head->has_patches)
            tile->patches = copy_of(world, &next, ts_patch_block_size(world));
        tile->gathered = head->gathered;
        tile->messages = head->messages;
        tile->awake_until = head->awake_until;
    }
}

/* Packs those of the old tiles from `next` on that leave, until the round is full. */
static uint32_t pack_round(const ts_world *world, uint32_t next)
{
    ts_clear_parcels(world);
    for (size_t packed = 0; next < world->own.count && packed < ROUND_BYTES; next++) {
        int holder = ts_rank_holding(world, (int)world->own.at[next]);
        ts_parcel *parcel = &world->ranks->peers[holder].parcel;
        size_t before = parcel->size;
        if (holder != world->cluster->rank)
            pack_tile(world, world->own.at[next], parcel);
        packed += parcel->size - before;
    }
    return next;
}

/* In rounds, so that no rank holds its part twice over, and no message passes MPI's limit. */
static void move_tiles(ts_world *world)
{
    ts_peer *peers = world->ranks->peers;
    ts_forget_copied_reports(world);
    ts_error unfinished = {.status = TS_FAILED};
    uint32_t next = 0;
    do {
        next = pack_round(world, next);
        ts_swap_parcels(world, false, unpack_tiles);
    } while (!ts_cluster_agree(world->cluster, next == world->own.count, &unfinished));
    ts_take_own_tiles(world);

    /* These may have grown far past what a tick needs. */
    for (int rank = 0; rank < world->cluster->size; rank++)
        ts_buffer_free(&peers[rank].parcel.bytes);
    ts_buffer_free(&world->ranks->scratch);
}

bool ts_balance_ranks(ts_world *world)
{
    ts_ranks *ranks = world->ranks;
    uint64_t before = 0;
    uint64_t total = 0;
    ranks->calm_ticks -= ranks->calm_ticks > 0;
    if (world->society || ranks->calm_ticks > 0 || !is_uneven(world, &before, &total))
        return false;
    ranks->calm_ticks = CALM_TICKS;
    ts_clear_parcels(world);
    propose_cuts(world, before, total, &ranks->peers[0].parcel);
    ts_swap_parcels(world, true, read_cuts);
    move_tiles(world);
    return true;
}
