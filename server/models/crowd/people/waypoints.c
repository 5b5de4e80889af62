#include "models/crowd/people/waypoints.h"

#define NEAR_ENOUGH 0.4
#define MARGIN 0.1 /* the share of the zone's box, at each side, that holds no spots */

enum {
    SPOTS_TRIED = 4
};

double crowd_draw_time(ts_context *context, double mean, double spread, double deviation)
{
    if (mean == 0)
        return 0;
    double variance = ts_log(1 + deviation * deviation / (mean * mean));
    double skewed = ts_exp(sqrt(variance) * ts_random_normal(context) - variance / 2);
    return mean * skewed * (1 + spread * (2 * ts_random(context) - 1));
}

bool crowd_stay_at_waypoint(ts_context *context, ts_agent *self, int zone)
{
    const crowd_floor *floor = context->prepared;
    double *field = self->field;
    double now = crowd_seconds(context);
    if (self->action != VISITING) {
        const crowd_group *stop = &floor->groups[zone];
        field[START_TIME] =
            now + crowd_draw_time(context, fmax(stop->delay, 0), fmax(stop->delay_spread, 0),
                                  fmax(stop->delay_sd, 0));
    }
    if (now < field[START_TIME])
        return true;
    const crowd_group *group = crowd_origin_of(floor, self);
    field[LEG] = group ? crowd_clamp(field[LEG] + 1, 0, group->waypoint_count) : 0;
    field[ROUTE] = group ? group->routes[(int)field[LEG]] : 0;
    field[MILESTONE] = field[STALLED] = 0;
    self->action = WAITING;
    return false;
}

static double share_of(double number)
{
    return MARGIN + (1 - 2 * MARGIN) * (number - floor(number));
}

/* Multiples of the plastic number's inverse powers spread successive ids evenly over a box. */
ts_vec crowd_way_to_spot(const ts_context *context, const ts_agent *self, int zone)
{
    const ts_area *area = ts_area_at(context, zone);
    ts_vec span = ts_sub(area->most, area->least);
    for (int try = 0; try < SPOTS_TRIED; try++) {
        double number = self->id + 1009.0 * try;
        ts_vec spot = {area->least.x + span.x * share_of(0.7548776662 * number),
                       area->least.y + span.y * share_of(0.5698402910 * number), 0};
        if (!ts_area_contains(area, spot) || !ts_line_clear(context, self->position, spot))
            continue;
        ts_vec way = ts_sub(spot, self->position);
        return ts_length(way) > NEAR_ENOUGH ? ts_unit(way) : (ts_vec){0, 0, 0};
    }
    return (ts_vec){0, 0, 0};
}
