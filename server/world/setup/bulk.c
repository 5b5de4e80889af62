/*
 * Random numbers can be drawn in any order, so the workers share the drawing of a round of places.
 * The environment numbers those that have room, and the workers then create the agents, each for
 * some of the tiles.
 *
 * Ranks share the drawing too, and send each place to the rank of its tile. That cannot be done for
 * solid agents, whose room depends on all before them, so for those each rank draws all places.
 */
#include "world/setup/bulk.h"

#include "world/calls/mistakes.h"
#include "world/calls/terrain.h"
#include "world/ranks/division.h"
#include "world/ranks/ranks.h"
#include "world/schedule.h"
#include "world/setup/placing.h"

#include <string.h>

enum {
    SLICE = 1024,       /* places that one job draws */
    FEWEST = 4 * SLICE, /* in a round */
    USUAL = 64 * SLICE, /* in a rank's round, unless that leaves too few for each tile */
    MOST = 1024 * SLICE,
    BANDS = 61, /* a job fills one in so many tiles; odd, or they would share a set of the cache */
    AHEAD = 16,
};

#define NO_ROOM UINT32_MAX

typedef struct berth {
    ts_vec place;
    uint32_t tile; /* or NO_ROOM */
    uint32_t id;
} berth;

typedef struct bulk {
    ts_call *call;
    int kind;
    ts_place_drawer *draw;
    uint64_t draws, draws_each; /* before this rank's part of the round; for one place */
    int sharers, share;         /* the ranks that share the drawing; which of them this is */

    ts_buffer berths;
    size_t count;           /* of berths */
    atomic_bool any_closed; /* some have NO_ROOM; relaxed, since `run` publishes it */
    ts_buffer sorted;       /* the same, with each slice in order of band */
    ts_buffer starts;       /* a band_starts for each slice */
} bulk;

typedef uint16_t band_starts[BANDS + 2];

static uint32_t count_slices(const bulk *it)
{
    return (uint32_t)((it->count + SLICE - 1) / SLICE);
}

/* A stream has 2^32 draws, and goes on under the next lower id. */
static void seek_draw(ts_call *call, uint64_t number)
{
    call->id = TS_NOBODY - (uint32_t)(number >> 32);
    call->draws = (uint32_t)number & ~1U;
    if (number % 2 == 1)
        ts_random(&call->context);
}

static void draw_slice(ts_world *world, ts_workspace *space, uint32_t slice, void *context)
{
    bulk *it = context;
    berth *berths = it->berths.data;
    ts_call call = ts_call_on(world, space, TS_FOR_POPULATE);
    call.setup = it->call->setup;
    size_t first = (size_t)slice * SLICE;
    seek_draw(&call, it->draws + first * it->draws_each);
    for (size_t i = first; i < first + SLICE && i < it->count; i++) {
        ts_vec place = it->draw(&call, it->kind);
        bool open = ts_terrain_open(world, place);
        berths[i] =
            (berth){place, open ? (uint32_t)ts_grid_tile_under(&world->plan.grid, place) : NO_ROOM,
                    (uint32_t)i};
        if (!open)
            atomic_store_explicit(&it->any_closed, true, memory_order_relaxed);
    }
}

/* Keeps those that have room, with ids from 0. */
static void number_berths(bulk *it)
{
    const ts_world *world = it->call->world;
    berth *berths = it->berths.data;
    bool solid = ts_is_solid(world, it->kind);
    if (!solid && !atomic_exchange_explicit(&it->any_closed, false, memory_order_relaxed))
        return;
    uint32_t kept = 0;
    for (size_t i = 0; i < it->count; i++) {
        if (solid && i + AHEAD < it->count && berths[i + AHEAD].tile != NO_ROOM)
            ts_prefetch_spot(it->call, berths[i + AHEAD].place);
        if (berths[i].tile == NO_ROOM || (solid && !ts_take_spot(it->call, berths[i].place)))
            continue;
        berths[kept] = berths[i];
        berths[kept].id = kept;
        kept++;
    }
    it->count = kept;
}

static void keep_own(bulk *it)
{
    berth *berths = it->berths.data;
    size_t kept = 0;
    for (size_t i = 0; i < it->count; i++)
        if (ts_holds_tile(it->call->world, (int)berths[i].tile))
            berths[kept++] = berths[i];
    it->count = kept;
}

static void send_berths(const bulk *it)
{
    const ts_world *world = it->call->world;
    ts_cluster *cluster = world->cluster;
    ts_peer *peers = world->ranks->peers;
    const berth *berths = it->berths.data;
    for (int rank = 0; rank < cluster->size; rank++) {
        peers[rank].parcel.size = 0;
        ts_parcel_put(cluster, &peers[rank].parcel, &(uint64_t){it->count}, sizeof(uint64_t));
    }
    for (size_t i = 0; i < it->count; i++) {
        int tile = (int)berths[i].tile;
        int rank = ts_holds_tile(world, tile) ? cluster->rank : ts_rank_holding(world, tile);
        ts_parcel_put(cluster, &peers[rank].parcel, &berths[i], sizeof *berths);
    }
    for (int rank = 0; rank < cluster->size; rank++)
        if (rank != cluster->rank)
            cluster->send(cluster, rank, peers[rank].parcel.bytes.data, peers[rank].parcel.size);
}

/* Returns how many all the ranks have. A parcel starts with how many its sender has. */
static size_t swap_berths(bulk *it)
{
    const ts_world *world = it->call->world;
    ts_cluster *cluster = world->cluster;
    send_berths(it);
    ts_parcel all = {it->berths, 0};
    ts_parcel theirs = {it->sorted, 0};
    uint64_t before = 0;
    for (int rank = 0; rank < cluster->size; rank++) {
        if (rank != cluster->rank)
            theirs.size = ts_cluster_receive(cluster, rank, &theirs.bytes);
        const ts_parcel *parcel =
            rank == cluster->rank ? &world->ranks->peers[rank].parcel : &theirs;
        const uint64_t *words = parcel->bytes.data;
        size_t first = all.size / sizeof(berth);
        ts_parcel_put(cluster, &all, words + 1, parcel->size - sizeof *words);
        for (size_t i = first; i < all.size / sizeof(berth); i++)
            ((berth *)all.bytes.data)[i].id += (uint32_t)before;
        before += words[0];
    }
    cluster->flush(cluster);
    it->berths = all.bytes;
    it->sorted = theirs.bytes;
    it->count = all.size / sizeof(berth);
    return before;
}

static void sort_slice(ts_world *world, ts_workspace *space, uint32_t slice, void *context)
{
    (void)world, (void)space;
    const bulk *it = context;
    size_t first = (size_t)slice * SLICE;
    size_t count = it->count - first < SLICE ? it->count - first : SLICE;
    const berth *berths = (const berth *)it->berths.data + first;
    berth *sorted = (berth *)it->sorted.data + first;
    uint16_t *starts = memset((band_starts *)it->starts.data + slice, 0, sizeof(band_starts));
    for (size_t i = 0; i < count; i++)
        starts[berths[i].tile % BANDS + 2]++;
    for (int band = 0; band < BANDS; band++)
        starts[band + 2] += starts[band + 1];
    for (size_t i = 0; i < count; i++)
        sorted[starts[berths[i].tile % BANDS + 1]++] = berths[i];
}

/* The berths of one slice in one band. */
static const berth *run_of(const bulk *it, uint32_t slice, uint32_t band, size_t *count)
{
    const uint16_t *starts = ((const band_starts *)it->starts.data)[slice];
    *count = (size_t)(starts[band + 1] - starts[band]);
    return (const berth *)it->sorted.data + (size_t)slice * SLICE + starts[band];
}

static void fill_band(ts_world *world, ts_workspace *space, uint32_t band, void *context)
{
    const bulk *it = context;
    ts_call birth = ts_call_on(world, space, TS_FOR_INIT);
    ts_agent agent = world->blank;
    for (uint32_t slice = 0, slices = count_slices(it); slice < slices; slice++) {
        size_t count = 0;
        const berth *coming = run_of(it, slice + (slice + 1 < slices), band, &count);
        ts_prefetch(coming, count * sizeof *coming);
        for (const berth *next = run_of(it, slice, band, &count); count > 0; count--, next++) {
            if (space->error.status != TS_OK || !ts_goes_on(space) ||
                !ts_conceive(&birth, world->progress.next_id + next->id, it->kind, &next->place,
                             &agent))
                return;
            if (!ts_store_append(&world->tiles[next->tile].store, &world->columns, &agent,
                                 &space->spares))
                ts_give_up(space, "out of memory");
        }
    }
    ts_note_stray_fields(&birth, &agent);
}

static void create_agents(bulk *it)
{
    ts_world *world = it->call->world;
    if (!ts_buffer_reserve(&it->sorted, it->count * sizeof(berth)) ||
        !ts_buffer_reserve(&it->starts, count_slices(it) * sizeof(band_starts))) {
        ts_give_up(it->call->space, "out of memory");
        return;
    }
    ts_share_work(world, count_slices(it), sort_slice, it);
    ts_share_work(world, BANDS, fill_band, it);
}

/* Returns how many of the places had room. */
static size_t run_round(bulk *it, size_t places)
{
    ts_world *world = it->call->world;
    size_t first = places * (size_t)it->share / (size_t)it->sharers;
    it->count = places * ((size_t)it->share + 1) / (size_t)it->sharers - first;
    if (!ts_buffer_reserve(&it->berths, it->count * sizeof(berth)))
        ts_give_up(it->call->space, "out of memory");
    if (!ts_setup_goes_on(it->call))
        return 0;

    it->draws += first * it->draws_each;
    ts_share_work(world, count_slices(it), draw_slice, it);
    it->draws += (places - first) * it->draws_each;
    number_berths(it);
    size_t placed = it->count;
    if (it->sharers > 1)
        placed = swap_berths(it);
    else if (world->cluster)
        keep_own(it);
    create_agents(it);
    world->progress.next_id += (uint32_t)placed;
    return placed;
}

size_t ts_scatter_in_bulk(ts_call *call, int kind, size_t count, ts_place_drawer *draw)
{
    ts_world *world = call->world;
    if (count < FEWEST || !ts_may_place(call, kind) || !ts_inits_apart(world) ||
        world->model->spaceless || count > world->plan.max_agents - world->progress.next_id)
        return 0;
    bool shared = world->cluster && !ts_is_solid(world, kind);
    bulk it = {call,
               kind,
               draw,
               (uint64_t)(TS_NOBODY - call->id) << 32 | call->draws,
               .sharers = shared ? world->cluster->size : 1,
               .share = shared ? world->cluster->rank : 0};
    ts_call trial = *call;
    draw(&trial, kind);
    it.draws_each = trial.draws - call->draws;

    size_t most =
        (size_t)it.sharers * (size_t)ts_clamp(32 * world->tile_count / it.sharers, USUAL, MOST);
    size_t left = count;
    /* No more places than agents, so that no draw is left over. */
    for (bool easy = true; easy && left >= FEWEST;) {
        size_t places = left < most ? left : most;
        size_t placed = run_round(&it, places);
        easy = placed > places / 16;
        left -= placed;
    }
    seek_draw(call, it.draws);
    ts_buffer_free(&it.berths);
    ts_buffer_free(&it.sorted);
    ts_buffer_free(&it.starts);
    ts_setup_goes_on(call);
    return count - left;
}
