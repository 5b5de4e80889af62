/* Walking on a flight of stairs. */
#ifndef TS_MODELS_CROWD_WALKERS_CLIMBING_H
#define TS_MODELS_CROWD_WALKERS_CLIMBING_H

#include "models/crowd/floor/stairs.h"

/* How fast, as seen from above, a walker on a flight's node wants to go that way. */
double crowd_stair_speed(const ts_context *context, const ts_agent *self, size_t node,
                         ts_vec heading);

/* People keep more time between them on steps. These are fitted to the flows in
 * docs/models/crowd-validation.md. */
static inline double crowd_gap_factor(const crowd_floor *floor, ts_vec at, ts_vec heading)
{
    static const double factors[GROUND_COUNT] = {
        [LEVEL] = 1, [STAIRS_DOWN] = 1.3, [STAIRS_UP] = 2.1};
    return floor->stairs ? factors[crowd_slope_at(floor, crowd_node_at(floor, at), heading)] : 1;
}

#endif
