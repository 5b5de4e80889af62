#include "world/ranks/relay.h"

#include "platform/clock.h"
#include "world/ranks/division.h"
#include "world/ranks/ranks.h"
#include "world/schedule.h"
#include "world/sleep.h"
#include "world/social/remote/questions.h"

/* A message that waits in its sender's arena for the next swap. */
typedef struct ts_held {
    struct ts_held *next;
    const ts_batch *message;
    int tile;
    ts_topic topic;
} ts_held;

/* Goes before each message in a parcel. */
typedef struct envelope {
    uint32_t tile, count;
    ts_tile_at from;
    uint16_t topic;
    uint16_t repeats; /* its bytes are the last ones again, as a publication's often are */
} envelope;

ts_relay_cost ts_world_relay_cost(const ts_world *world)
{
    return world->ranks->relayed;
}

bool ts_relay_hold(ts_workspace *space, int tile, ts_topic topic, const ts_batch *message)
{
    ts_held *held = ts_borrow_for_stage(space, sizeof *held);
    if (held) {
        *held = (ts_held){space->held, message, tile, topic};
        space->held = held;
    }
    return held != NULL;
}

static void pack(ts_world *world, const ts_held *held)
{
    ts_peer *peer = &world->ranks->peers[ts_rank_holding(world, held->tile)];
    const ts_batch *message = held->message;
    envelope cover = {.tile = (uint32_t)held->tile, .topic = (uint16_t)held->topic};
    if (message) {
        cover.count = message->count;
        cover.from = message->from;
        cover.repeats = message->data == peer->last_packed;
        peer->last_packed = message->data;
    }
    ts_parcel_put(world->cluster, &peer->parcel, &cover, sizeof cover);
    if (message && !cover.repeats)
        ts_parcel_put(world->cluster, &peer->parcel, message->data,
                      ts_batch_size(held->topic, &world->columns, message->count));
}

static void send_parcels(ts_world *world)
{
    ts_cluster *cluster = world->cluster;
    for (int rank = 0; rank < cluster->size; rank++) {
        world->ranks->peers[rank].parcel.size = 0;
        world->ranks->peers[rank].last_packed = NULL;
    }
    for (int i = 0; i < world->schedule->workspace_count; i++) {
        for (const ts_held *held = world->schedule->workspaces[i].held; held; held = held->next)
            pack(world, held);
        world->schedule->workspaces[i].held = NULL;
    }
    for (int rank = 0; rank < cluster->size; rank++) {
        const ts_parcel *parcel = &world->ranks->peers[rank].parcel;
        if (world->ranks->peers[rank].nearby)
            cluster->send(cluster, rank, parcel->bytes.data, parcel->size);
        world->ranks->relayed.bytes += parcel->size;
    }
}

/* Other workers may be woken while this runs, but worker 0's arena stays the environment's. */
static void *room_for(ts_world *world, size_t size)
{
    void *memory = ts_arena_take(&world->home->arena, size);
    if (!memory)
        world->cluster->abandon(world->cluster, "out of memory");
    return memory;
}

static void deliver_parcel(ts_world *world, int rank, size_t size)
{
    char *parcel = room_for(world, size);
    world->cluster->take(world->cluster, rank, parcel, size);

    const void *data = NULL;
    for (const char *next = parcel; next < parcel + size;) {
        const envelope *cover = ts_parcel_next(&next, sizeof *cover);
        ts_batch *message = cover->count > 0 ? room_for(world, sizeof *message) : NULL;
        if (message) {
            if (!cover->repeats)
                data = ts_parcel_next(&next,
                                      ts_batch_size(cover->topic, &world->columns, cover->count));
            *message = (ts_batch){.from = cover->from, .count = cover->count, .data = data};
        }
        ts_inbox_post(&world->tiles[cover->tile].inbox[cover->topic],
                      world->schedule->actors->caller, (ts_node *)message);
    }
}

void ts_relay_finish_pass(ts_world *world, int swaps)
{
    for (int swap = 0; swap < swaps; swap++) {
        ts_hold_questions(world);
        double start = ts_clock_seconds();
        send_parcels(world);
        world->ranks->relayed.seconds += ts_clock_seconds() - start;
        for (int rank = 0; rank < world->cluster->size; rank++) {
            if (!world->ranks->peers[rank].nearby)
                continue;
            size_t size = ts_cluster_await(world->cluster, rank);
            start = ts_clock_seconds();
            deliver_parcel(world, rank, size);
            world->ranks->relayed.seconds += ts_clock_seconds() - start;
        }
        world->cluster->flush(world->cluster);
        ts_resume_questions(world);
        world->schedule->actors->run(world->schedule->actors, NULL, 0);
        ts_close_questions(world);
    }
}

/* ---- The edge ---- */

/* Also notes the ranks that it is near. */
static bool is_at_edge(ts_world *world, const ts_tile *tile)
{
    const ts_grid *grid = &world->plan.grid;
    ts_neighbourhood around = ts_grid_around(grid, tile->at, grid->reach);
    bool at_edge = false;
    for (int row = 0; row < around.rows; row++) {
        for (int column = 0; column < around.columns; column++) {
            int other = (int)ts_grid_index(grid, ts_grid_neighbour(grid, &around, column, row));
            if (!ts_holds_tile(world, other))
                at_edge = world->ranks->peers[ts_rank_holding(world, other)].nearby = true;
        }
    }
    return at_edge;
}

void ts_relay_find_edge(ts_world *world)
{
    ts_ranks *ranks = world->ranks;
    if (!world->cluster)
        return;
    for (int rank = 0; rank < world->cluster->size; rank++) {
        ranks->peers[rank].nearby = false;
        ranks->peers[rank].occupied.size = 0;
    }
    ranks->edge.size = 0;
    for (uint32_t i = 0; i < world->own.count; i++)
        if (is_at_edge(world, ts_own_tile(world, i)))
            ts_parcel_put(world->cluster, &ranks->edge, &(uint64_t){world->own.at[i]},
                          sizeof(uint64_t));
}

/* Both lists are in reading order. */
static void follow_changes(ts_world *world, const ts_parcel *before, const uint64_t *now,
                           size_t count)
{
    const uint64_t *was = before->bytes.data;
    for (size_t i = 0; i < count; i++)
        ts_sleep_set_occupied(world, (uint32_t)now[i], true);
    for (size_t i = 0, next = 0; i < before->size / sizeof *was; i++) {
        while (next < count && now[next] < was[i])
            next++;
        if (next == count || now[next] != was[i])
            ts_sleep_set_occupied(world, (uint32_t)was[i], false);
    }
}

void ts_relay_occupied(ts_world *world)
{
    ts_cluster *cluster = world->cluster;
    ts_ranks *ranks = world->ranks;
    const uint64_t *edge = ranks->edge.bytes.data;
    ts_parcel *own = &ranks->peers[cluster->rank].occupied;
    own->size = 0;
    for (size_t i = 0; i < ranks->edge.size / sizeof *edge; i++)
        if (world->sleep->occupied[edge[i]])
            ts_parcel_put(cluster, own, &edge[i], sizeof *edge);
    for (int rank = 0; rank < cluster->size; rank++) {
        if (ranks->peers[rank].nearby) {
            cluster->send(cluster, rank, own->bytes.data, own->size);
            ranks->relayed.bytes += own->size;
        }
    }

    for (int rank = 0; rank < cluster->size; rank++) {
        ts_parcel *known = &ranks->peers[rank].occupied;
        if (!ranks->peers[rank].nearby)
            continue;
        size_t size = ts_cluster_receive(cluster, rank, &ranks->scratch);
        follow_changes(world, known, ranks->scratch.data, size / sizeof *edge);
        known->size = 0;
        ts_parcel_put(cluster, known, ranks->scratch.data, size);
    }
    cluster->flush(cluster);
    ts_sleep_list(world);
}
