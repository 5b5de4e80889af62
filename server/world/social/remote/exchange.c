#include "world/social/remote/exchange.h"

#include "world/ranks/ranks.h"
#include "world/social/society_state.h"

#include <stdlib.h>
#include <string.h>

/* One for each rank. */
typedef struct ts_exchange {
    ts_pile out, in;
} ts_exchange;

bool ts_exchange_create(ts_world *world)
{
    world->society->exchange = calloc((size_t)world->cluster->size, sizeof(ts_exchange));
    return world->society->exchange != NULL;
}

void ts_exchange_free(ts_world *world)
{
    for (int rank = 0; world->society->exchange && rank < world->cluster->size; rank++) {
        ts_pile_free(world, ts_parcel_for(world, rank));
        ts_pile_free(world, ts_parcel_from(world, rank));
    }
    free(world->society->exchange);
}

ts_pile *ts_parcel_for(const ts_world *world, int rank)
{
    return &world->society->exchange[rank].out;
}

ts_pile *ts_parcel_from(const ts_world *world, int rank)
{
    return &world->society->exchange[rank].in;
}

void *ts_pile_insist(const ts_world *world, ts_pile *pile, size_t size)
{
    char *bytes = ts_buffer_reserve(&pile->buffer, pile->size + size);
    if (!bytes) {
        ts_lacks_memory(world);
        abort();
    }
    pile->size += size;
    return bytes + pile->size - size;
}

void ts_trade_parcels(ts_world *world)
{
    ts_cluster *cluster = world->cluster;
    ts_exchange *with = world->society->exchange;
    for (int rank = 0; rank < cluster->size; rank++) {
        if (rank != cluster->rank) {
            cluster->send(cluster, rank, with[rank].out.buffer.data, with[rank].out.size);
            world->ranks->relayed.bytes += with[rank].out.size;
        }
    }
    for (int rank = 0; rank < cluster->size; rank++) {
        if (rank == cluster->rank)
            with[rank] = (ts_exchange){with[rank].in, with[rank].out};
        else
            with[rank].in.size = ts_cluster_receive(cluster, rank, &with[rank].in.buffer);
        with[rank].out.size = 0;
    }
    cluster->flush(cluster);
}

bool ts_all_sound(ts_world *world)
{
    ts_error error;
    return ts_cluster_agree(world->cluster, ts_world_sound(world, &error), &error) ||
           ts_give_up(world->home, "%s", error.message);
}

bool ts_add_over_ranks(ts_world *world, uint64_t *numbers, size_t count)
{
    enum {
        MOST = 2 * TS_MAX_SETS
    };
    ts_cluster *cluster = world->cluster;
    if (!ts_all_sound(world))
        return false;
    if (!cluster)
        return true;
    uint64_t own[MOST];
    uint64_t theirs[MOST];
    memcpy(own, numbers, count * sizeof *own);
    for (int rank = 0; rank < cluster->size; rank++)
        if (rank != cluster->rank)
            cluster->send(cluster, rank, own, count * sizeof *own);
    for (int rank = 0; rank < cluster->size; rank++) {
        if (rank == cluster->rank)
            continue;
        cluster->take(cluster, rank, theirs, ts_cluster_await(cluster, rank));
        for (size_t i = 0; i < count; i++)
            numbers[i] += theirs[i];
    }
    cluster->flush(cluster);
    return true;
}
