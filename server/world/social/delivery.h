#ifndef TS_WORLD_SOCIAL_DELIVERY_H
#define TS_WORLD_SOCIAL_DELIVERY_H

#include "world/social/society_state.h"

/* Carries out a write on an agent of a tile. */
void ts_apply_write(ts_tile *tile, uint32_t index, ts_change change, int column, double value);

#endif
