/* Walking on a flight of stairs. */
#ifndef TS_MODELS_CROWD_WALKERS_CLIMBING_H
#define TS_MODELS_CROWD_WALKERS_CLIMBING_H

#include "models/crowd/floor/stairs.h"

/* How fast, as seen from above, a walker on a flight's node wants to go that way. */
double crowd_stair_speed(const ts_context *context, const ts_agent *self, size_t node,
                         ts_vec heading);

#endif
