#include "world/ranks/swap.h"

#include "world/ranks/ranks.h"

void ts_clear_parcels(const ts_world *world)
{
    for (int rank = 0; rank < world->cluster->size; rank++)
        world->ranks->peers[rank].parcel.size = 0;
}

void ts_swap_parcels(ts_world *world, bool for_all, ts_parcel_reader *read)
{
    ts_cluster *cluster = world->cluster;
    ts_ranks *ranks = world->ranks;
    for (int rank = 0; rank < cluster->size; rank++) {
        const ts_parcel *parcel = &ranks->peers[for_all ? 0 : rank].parcel;
        if (rank == cluster->rank) {
            read(world, rank, parcel->bytes.data, parcel->size);
        } else {
            cluster->send(cluster, rank, parcel->bytes.data, parcel->size);
            ranks->relayed.bytes += parcel->size;
        }
    }
    for (int rank = 0; rank < cluster->size; rank++) {
        if (rank != cluster->rank) {
            size_t size = ts_cluster_receive(cluster, rank, &ranks->scratch);
            read(world, rank, ranks->scratch.data, size);
        }
    }
    cluster->flush(cluster);
}
