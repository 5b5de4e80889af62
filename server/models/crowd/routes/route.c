#include "models/crowd/routes/route.h"

#include "models/crowd/board.h"

/* Within this distance of the track, a circling walker already goes round as it joins. */
#define VERGE 1.0

#define IN_A_CROWD 0.9 /* as ALONE: two others within 1 m */
#define BRISK 0.35     /* a stream that falls less than this is parting, and no good guide */

/* Even water runs faster on the inside of a bend, and people cannot. So they turn from the shortest
 * way by this many times as much as the stream does. */
#define WIDE_BERTH 1.45
#define VARIANT_SHARE 0.2

#define ELBOW 0.4 /* how far to either side the convergence is taken */

enum {
    FOOTHOLD_REACH = 3 /* nodes */
};

int crowd_route_number(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    if (p->goal == GOAL_CROSS)
        return self->field[STREAM] == 1;
    return (int)crowd_clamp(self->field[ROUTE], 0, floor->route_count - 1);
}

const float *crowd_route(const ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    int route = crowd_route_number(context, self);
    const crowd_board *board = ts_blackboard(context);
    return board && board->rerouted ? crowd_board_way(floor, board, route).distance
                                    : floor->distance[route];
}

int crowd_exit_ahead(const ts_context *context, const ts_agent *self, size_t node)
{
    const crowd_floor *floor = context->prepared;
    const crowd_board *board = ts_blackboard(context);
    int route = crowd_route_number(context, self);
    if (floor->routes.to[route].stream != NO_STREAM)
        return floor->routes.to[route].stream;
    return board && board->rerouted ? crowd_board_way(floor, board, route).door[node]
                                    : crowd_door_grid(floor, floor->door, route)[node];
}

/* A route on the empty floor, with the doors as they are now. */
static crowd_way usual_way(const ts_context *context, int route)
{
    const crowd_floor *floor = context->prepared;
    if (crowd_keeps_detours(floor) && crowd_ledger_of(context)->detoured)
        return crowd_ledger_way(floor, crowd_ledger_of(context), route);
    return (crowd_way){floor->distance[route], floor->stream[route],
                       crowd_door_grid(floor, floor->door, route)};
}

static void fetch_about(const crowd_floor *floor, const float *at)
{
    __builtin_prefetch(at - floor->columns);
    __builtin_prefetch(at);
    __builtin_prefetch(at + floor->columns);
}

void crowd_fetch_ways(const ts_context *context, const ts_agent *self, const float *distance)
{
    const crowd_floor *floor = context->prepared;
    size_t node = crowd_node_at(floor, self->position);
    int route = crowd_route_number(context, self);
    fetch_about(floor, distance + node);
    fetch_about(floor, floor->distance[route] + node);
    if (floor->stream[route] && self->field[CROWDING] > ALONE)
        fetch_about(floor, floor->stream[route] + node);
    __builtin_prefetch(floor->gap + node);
    __builtin_prefetch(floor->door + node);
}

static bool is_closed_door(const ts_context *context, size_t node)
{
    const crowd_floor *floor = context->prepared;
    if (!floor->doorway || floor->doorway[node] == 0 || !ts_blackboard(context))
        return false;
    int place = crowd_place_of(floor, floor->doorway[node] - 1);
    return crowd_ledger_of(context)->places[place].state.access != OPEN;
}

static bool is_parted(const ts_context *context, ts_vec from, ts_vec to)
{
    const crowd_floor *floor = context->prepared;
    for (int i = floor->measuring_count; i < floor->line_count; i++) {
        int place = crowd_place_of(floor, floor->lines[i].area);
        if (crowd_is_near_line(floor->lines[i].shape, from, (FOOTHOLD_REACH + 1) * floor->size) &&
            ts_blackboard(context) &&
            crowd_ledger_of(context)->places[place].state.access != OPEN &&
            ts_area_crossing(floor->lines[i].shape, from, to))
            return true;
    }
    return false;
}

size_t crowd_foothold_at_door(const ts_context *context, const float *distance, ts_vec at)
{
    size_t node = crowd_node_at(context->prepared, at);
    if (distance[node] < INFINITY && !is_closed_door(context, node))
        return node;
    return crowd_nearest_foothold(context, distance, at);
}

size_t crowd_nearest_foothold(const ts_context *context, const float *distance, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    size_t best = crowd_node_at(floor, at);
    int column = (int)(best % (size_t)floor->columns);
    int row = (int)(best / (size_t)floor->columns);
    double least = INFINITY;
    for (int y = row - FOOTHOLD_REACH; y <= row + FOOTHOLD_REACH; y++) {
        for (int x = column - FOOTHOLD_REACH; x <= column + FOOTHOLD_REACH; x++) {
            if (x < 0 || y < 0 || x >= floor->columns || y >= floor->rows)
                continue;
            size_t node = (size_t)y * (size_t)floor->columns + (size_t)x;
            if (floor->gap[node] == 0 || distance[node] == INFINITY ||
                is_closed_door(context, node))
                continue;
            ts_vec middle = {(x - 0.5) * floor->size, (y - 0.5) * floor->size, 0};
            double square = ts_dot(ts_sub(middle, at), ts_sub(middle, at));
            if (square < least && ts_line_clear(context, at, middle) &&
                !is_parted(context, at, middle)) {
                least = square;
                best = node;
            }
        }
    }
    return best;
}

/* Leans into the bend by as much as the walker's lag would carry it outwards. */
static ts_vec round_the_middle(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    ts_vec middle = {context->layout->width / 2, context->layout->height / 2, 0};
    ts_vec outward = ts_sub(self->position, middle);
    double lag = p->walker == SOCIAL_FORCE ? p->relaxation_time : p->tick_seconds / 2;
    ts_vec along = ts_scale(crowd_across(outward), self->field[STREAM] == 1 ? -1 : 1);
    return ts_unit(ts_add_scaled(along, ts_unit(outward), -lag * self->field[HEADWAY]));
}

static ts_vec part_way(ts_vec from, ts_vec to, double share)
{
    return ts_unit(ts_add_scaled(from, ts_sub(to, from), share));
}

/* The usual way is the shortest for one alone, and the stream's for one in a crowd. Where the
 * quickest is only a variant of it, that counts for little: heeded in full, small differences in a
 * queue would send everyone left and then right, and halve a door's flow. */
static ts_vec steadied(const ts_context *context, const ts_agent *self, size_t node,
                       ts_vec quickest)
{
    const crowd_floor *floor = context->prepared;
    crowd_way way = usual_way(context, crowd_route_number(context, self));
    if (!way.stream || (way.door && way.door[node] != self->field[STREAM]))
        return quickest;
    ts_vec usual = ts_unit(crowd_fall(floor, way.distance, node));
    double crowded = crowd_clamp((self->field[CROWDING] - ALONE) / (IN_A_CROWD - ALONE), 0, 1);
    if (crowded > 0) {
        ts_vec fall = crowd_fall(floor, way.stream, node);
        double current = crowd_clamp(ts_length(fall) / floor->size / BRISK, 0, 1);
        usual = part_way(usual, ts_unit(fall), WIDE_BERTH * crowded * current * current);
    }
    return ts_dot(usual, quickest) > 0 ? part_way(usual, quickest, VARIANT_SHARE) : quickest;
}

ts_vec crowd_heading(const ts_context *context, const ts_agent *self)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    const float *distance = crowd_route(context, self);
    size_t node = crowd_foothold(context, distance, self->position);
    ts_vec heading = steadied(context, self, node, ts_unit(crowd_fall(floor, distance, node)));
    if (node != crowd_node_at(floor, self->position))
        heading =
            part_way(ts_unit(ts_sub(crowd_node_centre(floor, node), self->position)), heading, 0.4);
    if (p->goal != GOAL_CIRCLE || distance[node] >= VERGE)
        return heading;
    return ts_unit(ts_add_scaled(round_the_middle(context, self), heading, distance[node] / VERGE));
}

double crowd_convergence(const ts_context *context, const ts_agent *self, ts_vec heading)
{
    const crowd_floor *floor = context->prepared;
    const float *stream = usual_way(context, crowd_route_number(context, self)).stream;
    ts_vec right = crowd_across(heading);
    bool is_open = crowd_clearance(floor, self->position) > ELBOW;
    double drift[2] = {0};
    double span = 0;
    for (int side = 0; stream && side < 2; side++) {
        ts_vec at = ts_add_scaled(self->position, right, side ? ELBOW : -ELBOW);
        if ((is_open || ts_line_clear(context, self->position, at)) &&
            stream[crowd_node_at(floor, at)] < INFINITY)
            span += ELBOW;
        else
            at = self->position;
        drift[side] = ts_dot(ts_unit(crowd_fall(floor, stream, crowd_node_at(floor, at))), right);
    }
    return span > 0 ? (drift[0] - drift[1]) / span : 0;
}
