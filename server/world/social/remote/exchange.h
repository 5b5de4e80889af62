/* Steps that the environments of all ranks take at once. */
#ifndef TS_WORLD_SOCIAL_REMOTE_EXCHANGE_H
#define TS_WORLD_SOCIAL_REMOTE_EXCHANGE_H

#include "world/social/pile.h"

/* These two need no cluster. False, having given up, if any rank has. */
bool ts_all_sound(ts_world *world);
bool ts_add_over_ranks(ts_world *world, uint64_t *numbers, size_t count);

bool ts_exchange_create(ts_world *world);
void ts_exchange_free(ts_world *world);

/* A trade empties the parcel for each rank, this one too, and replaces the parcel from each. */
ts_pile *ts_parcel_for(const ts_world *world, int rank);
ts_pile *ts_parcel_from(const ts_world *world, int rank);
void ts_trade_parcels(ts_world *world);

/* For what other ranks wait on, and so cannot be left out: if it has no room they all end. */
void *ts_pile_insist(const ts_world *world, ts_pile *pile, size_t size);

#endif
