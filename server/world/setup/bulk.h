/* Scattering many agents on all threads and ranks, to the same result as one after another. */
#ifndef TS_WORLD_SETUP_BULK_H
#define TS_WORLD_SETUP_BULK_H

#include "world/calls/call.h"

/* A place for an agent of that kind, from the same number of draws each time. */
typedef ts_vec ts_place_drawer(ts_call *call, int kind);

/* On every rank at once. Creates up to `count` agents at the first places drawn that have room, and
 * returns how many. It leaves the last few, and any that are hard to place, to its caller. */
size_t ts_scatter_in_bulk(ts_call *call, int kind, size_t count, ts_place_drawer *draw);

#endif
