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
    BANDS = 64, /* a job creates the agents of one in so many tiles */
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

    ts_buffer berths, sorted;
    size_t count;               /* of berths */
    uint32_t starts[BANDS + 2]; /* in `sorted` */
} bulk;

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
    const bulk *it = context;
    berth *berths = it->berths.data;
    ts_call call = ts_call_on(world, space, TS_FOR_POPULATE);
    call.setup = it->call->setup;
    size_t first = (size_t)slice * SLICE;
    seek_draw(&call, it->draws + first * it->draws_each);
    for (size_t i = first; i < first + SLICE && i < it->count; i++) {
        ts_vec place = it->draw(&call, it->kind);
        bool open = ts_terrain_open(world, place);
        berths[i] = (berth){
            place, open ? (uint32_t)ts_grid_tile_under(&world->plan.grid, place) : NO_ROOM, 0};
    }
}

/* Keeps those that have room, with ids from 0. */
static void number_berths(bulk *it)
{
    const ts_world *world = it->call->world;
    berth *berths = it->berths.data;
    bool solid = ts_is_solid(world, it->kind);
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

static bool sort_into_bands(bulk *it)
{
    const berth *berths = it->berths.data;
    berth *sorted = ts_buffer_reserve(&it->sorted, it->count * sizeof *sorted);
    if (!sorted)
        return ts_give_up(it->call->space, "out of memory");
    memset(it->starts, 0, sizeof it->starts);
    for (size_t i = 0; i < it->count; i++)
        it->starts[berths[i].tile % BANDS + 2]++;
    for (int band = 0; band < BANDS; band++)
        it->starts[band + 2] += it->starts[band + 1];
    for (size_t i = 0; i < it->count; i++)
        sorted[it->starts[berths[i].tile % BANDS + 1]++] = berths[i];
    return true;
}

static void fill_band(ts_world *world, ts_workspace *space, uint32_t band, void *context)
{
    const bulk *it = context;
    const berth *end = (const berth *)it->sorted.data + it->starts[band + 1];
    ts_call birth = ts_call_on(world, space, TS_FOR_INIT);
    ts_agent agent = world->blank;
    for (const berth *next = (const berth *)it->sorted.data + it->starts[band]; next < end;
         next++) {
        if (space->error.status != TS_OK || !ts_goes_on(space) ||
            !ts_conceive(&birth, world->progress.next_id + next->id, it->kind, next->place, &agent))
            return;
        if (!ts_store_append(&world->tiles[next->tile].store, &world->columns, &agent,
                             &space->spares))
            ts_give_up(space, "out of memory");
    }
    ts_note_stray_fields(&birth, &agent);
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
    ts_share_work(world, (uint32_t)((it->count + SLICE - 1) / SLICE), draw_slice, it);
    it->draws += (places - first) * it->draws_each;
    number_berths(it);
    size_t placed = it->count;
    if (it->sharers > 1)
        placed = swap_berths(it);
    else if (world->cluster)
        keep_own(it);
    if (sort_into_bands(it))
        ts_share_work(world, BANDS, fill_band, it);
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
    ts_setup_goes_on(call);
    return count - left;
}
