/* A rank other than 0: holds its part of each of rank 0's worlds, and does as it is directed. */
#ifndef TS_WORLD_RANKS_FOLLOWER_H
#define TS_WORLD_RANKS_FOLLOWER_H

#include "runtime/interrupts.h"
#include "world/world.h"

/* Start with the first three filled in, and the rest zero. It must stay where it is. */
typedef struct ts_follower {
    ts_cluster *cluster;
    const ts_model *(*find_model)(const void *catalogue, const char *name, ts_error *error);
    const void *catalogue;
    ts_world *worlds;               /* a list */
    ts_interrupt_listener listener; /* runs while it has any */
} ts_follower;

/* Carries out a directive whose subject is TS_DIRECT_WORLD. Rank 0 hears of any failure. */
void ts_follower_obey(ts_follower *follower, const void *bytes);

#endif
