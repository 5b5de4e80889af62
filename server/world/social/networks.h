#ifndef TS_WORLD_SOCIAL_NETWORKS_H
#define TS_WORLD_SOCIAL_NETWORKS_H

#include <tileswarm/world.h>

/* On every rank at once: gives an empty set the network that the layout asks for. False if it gave
 * up. */
bool ts_make_network(ts_world *world, int set);

#endif
