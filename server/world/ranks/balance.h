/* Moving tiles between ranks as the agents move, so that each rank has as much to do. No result
 * depends on who holds a tile. */
#ifndef TS_WORLD_RANKS_BALANCE_H
#define TS_WORLD_RANKS_BALANCE_H

#include "world/state.h"

/* On every rank at once, between ticks. Moves tiles if the last census found the loads uneven, and
 * says whether it did. A social model's tiles stay, since their links lie with the rank. */
bool ts_balance_ranks(ts_world *world);

#endif
