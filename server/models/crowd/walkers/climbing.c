#include "models/crowd/walkers/climbing.h"

#include "models/crowd/walkers/codes.h"

/* One who is slow on the level is slow on stairs by the same share, unless it has speeds of its
 * own. */
double crowd_stair_speed(const ts_context *context, const ts_agent *self, size_t node,
                         ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    int slope = crowd_slope_at(floor, node, heading);
    double level = crowd_top_speed(p, self);
    double speed = (slope == STAIRS_UP ? p->speed_up : p->speed_down) * level / p->free_speed;
    if (p->code != NO_CODE)
        speed = crowd_code_speed_on(p, slope) * fmin(level / crowd_code_speed_on(p, LEVEL), 1);
    double own = crowd_own_stair_speed(self, slope == STAIRS_UP);
    if (own > 0)
        speed = p->code == NO_CODE ? own : fmin(own, crowd_code_speed_on(p, slope));
    return fmin(speed, level) * crowd_flight_at(floor, node)->level_share;
}
