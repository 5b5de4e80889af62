/* Looks on an older scenario's floor for the places where its time-gap walkers are known to err. */
#include "models/crowd/legacy/legacy.h"
#include "models/crowd/routes/route.h"

#define WIDE_GATE 1.9   /* from which too few pass, */
#define WIDEST_GATE 8.0 /* and past which it is taken for open floor */
#define WIDENING 1.5    /* of the floor before a gate */
#define LEG_LENGTH 3.0  /* of the way before a corner and after it */
#define SHARP 0.5       /* the cosine of a turn that makes a corner */

enum {
    STRIDE = 3,   /* nodes between those that are looked at */
    A_CROWD = 30, /* people */
};

static ts_vec way_from(const crowd_floor *floor, ts_vec at)
{
    return ts_unit(crowd_fall(floor, floor->distance[0], crowd_node_at(floor, at)));
}

static int walls_within(const ts_context *context, ts_vec at, ts_vec reach)
{
    return !ts_line_clear(context, at, ts_add(at, reach)) +
           !ts_line_clear(context, at, ts_sub(at, reach));
}

static bool is_wide_gate(const ts_context *context, const crowd_floor *floor, ts_vec at)
{
    double half = floor->gap[crowd_node_at(floor, at)] * floor->size;
    if (2 * half < WIDE_GATE || 2 * half > WIDEST_GATE)
        return false;
    ts_vec way = way_from(floor, at);
    ts_vec reach = ts_scale(crowd_across(way), WIDENING * half);
    ts_vec before = ts_add_scaled(at, way, -LEG_LENGTH);
    return walls_within(context, at, reach) == 2 && ts_line_clear(context, at, before) &&
           walls_within(context, before, reach) == 0;
}

/* From open floor, the way soon turns sharply. */
static bool is_corner(const ts_context *context, const crowd_floor *floor, ts_vec at)
{
    if (floor->gap[crowd_node_at(floor, at)] * floor->size < WIDE_GATE / 2)
        return false;
    ts_vec first = way_from(floor, at);
    ts_vec next = ts_add_scaled(at, first, LEG_LENGTH);
    return ts_line_clear(context, at, next) && ts_length(way_from(floor, next)) > 0 &&
           ts_dot(first, way_from(floor, next)) < SHARP;
}

typedef bool spot_test(const ts_context *context, const crowd_floor *floor, ts_vec at);

static bool has_spot(const ts_context *context, const crowd_floor *floor, spot_test *test)
{
    for (int row = 1; row < floor->rows; row += STRIDE) {
        for (int column = 1; column < floor->columns; column += STRIDE) {
            size_t node = (size_t)row * (size_t)floor->columns + (size_t)column;
            if (floor->gap[node] > 0 && floor->distance[0][node] > 0 &&
                floor->distance[0][node] < INFINITY &&
                test(context, floor, crowd_node_centre(floor, node)))
                return true;
        }
    }
    return false;
}

void crowd_warn_of_old_walking(ts_context *context, const crowd_floor *floor)
{
    const crowd_params *p = context->params;
    size_t people = context->layout->count[WALKER] + floor->marked;
    for (int i = 0; i < floor->area_count; i++)
        people += floor->groups[i].count;
    if (!crowd_is_old(context) || p->walker != TIME_GAP || p->goal != GOAL_EXIT ||
        (people < A_CROWD && !floor->any_sources))
        return;
    if (!crowd_follows_streams(p) && has_spot(context, floor, is_corner))
        ts_add_warning(context, "before scenario version 3, shortest routes jam at corners");
    if (p->closing_up == 0 && has_spot(context, floor, is_wide_gate))
        ts_add_warning(context,
                       "before scenario version 3, gates over 2 m wide pass a third too few");
    if (!p->makes_room && floor->route_count > 1)
        ts_add_warning(context, "before scenario version 3, people with different exits may press "
                                "each other to over 7 a square metre");
}
