#ifndef TS_WORLD_SOCIAL_PAIRING_H
#define TS_WORLD_SOCIAL_PAIRING_H

#include <tileswarm/world.h>

/* For the environment of every rank at once: empties the trays of bids, and leaves the claims that
 * win in the trays of claims. False if it gave up. */
bool ts_pair_up(ts_world *world);

#endif
