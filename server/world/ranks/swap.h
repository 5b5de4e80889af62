/* An exchange in which every rank has something to say to every other. */
#ifndef TS_WORLD_RANKS_SWAP_H
#define TS_WORLD_RANKS_SWAP_H

#include "world/state.h"

typedef void ts_parcel_reader(ts_world *world, int from, const char *bytes, size_t size);

/* Empties the peers' parcels. */
void ts_clear_parcels(const ts_world *world);

/* On every rank at once. Sends each rank its parcel, or with `for_all` the first, and has `read`
 * read each that comes, this rank's own among them. */
void ts_swap_parcels(ts_world *world, bool for_all, ts_parcel_reader *read);

#endif
