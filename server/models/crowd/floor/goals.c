#include "models/crowd/floor/goals.h"

#include <string.h>

/* Crossing walkers turn round this far from the end, where the end wall does not yet repel them. */
#define END_DEPTH 1.0

/* ---- Exits ----------------------------------------------------------------------------------- */

/* Gives touching goal nodes one number. Returns whether there are any. */
static bool number_exits(crowd_floor *floor)
{
    const size_t columns = (size_t)floor->columns;
    const size_t behind[] = {1, columns - 1, columns, columns + 1};
    size_t exits = 0;
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        if (floor->distance[0][node] > 0)
            continue;
        int side = 0;
        while (side < TS_COUNT(behind) && floor->distance[0][node - behind[side]] > 0)
            side++;
        floor->door[node] =
            side < TS_COUNT(behind) ? floor->door[node - behind[side]] : (uint8_t)exits++;
    }
    return exits > 0;
}

/* Whether the map's edge is straight ahead within `depth`, in one of the four directions. */
static bool sees_edge(const ts_context *context, ts_vec at, double depth)
{
    const ts_layout *layout = context->layout;
    double inset = layout->cell / 2;
    const ts_vec edges[] = {{inset, at.y, 0},
                            {layout->width - inset, at.y, 0},
                            {at.x, inset, 0},
                            {at.x, layout->height - inset, 0}};
    for (int i = 0; i < TS_COUNT(edges); i++)
        if (ts_length(ts_sub(edges[i], at)) < depth && ts_line_clear(context, at, edges[i]))
            return true;
    return false;
}

static bool mark_exits(const ts_context *context, crowd_floor *floor, ts_error *error)
{
    if (number_exits(floor))
        return true;

    const ts_layout *layout = context->layout;
    double depth = fmax(layout->cell, 1.49 * floor->size);
    floor->edge_exits = true;
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        ts_vec at = crowd_node_centre(floor, node);
        double to_edge = fmin(fmin(at.x, layout->width - at.x), fmin(at.y, layout->height - at.y));
        if (floor->gap[node] > 0 && to_edge < depth &&
            (floor->coarse || sees_edge(context, at, depth)))
            floor->distance[0][node] = 0;
    }
    return number_exits(floor) ||
           ts_refuse(error, "map",
                     "the map has no exit that a walker fits through; mark one with E or in the "
                     "editor, leave an opening in the map's edge, or set goal to cross");
}

/* ---- The two ends ---------------------------------------------------------------------------- */

/* Lists the open nodes connected to `first`, which must be unseen, and returns how many. */
static size_t flood(const crowd_floor *floor, size_t first, uint8_t *seen, uint32_t *list)
{
    const size_t columns = (size_t)floor->columns;
    size_t count = 0;
    list[count++] = (uint32_t)first;
    seen[first] = true;
    for (size_t i = 0; i < count; i++) {
        const size_t sides[] = {list[i] - 1, list[i] + 1, list[i] - columns, list[i] + columns};
        for (int side = 0; side < TS_COUNT(sides); side++) {
            if (floor->gap[sides[side]] > 0 && !seen[sides[side]]) {
                seen[sides[side]] = true;
                list[count++] = (uint32_t)sides[side];
            }
        }
    }
    return count;
}

static size_t list_largest_room(const crowd_floor *floor, uint8_t *seen, uint32_t *list)
{
    size_t largest = 0;
    size_t start = 0;
    memset(seen, 0, crowd_node_count(floor));
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        size_t count = floor->gap[node] > 0 && !seen[node] ? flood(floor, node, seen, list) : 0;
        if (count > largest) {
            largest = count;
            start = node;
        }
    }
    memset(seen, 0, crowd_node_count(floor));
    return largest > 0 ? flood(floor, start, seen, list) : 0;
}

/* The ends of the largest connected space: right and left, or bottom and top if it is taller. */
static bool mark_ends(ts_context *context, crowd_floor *floor, ts_error *error)
{
    size_t nodes = crowd_node_count(floor);
    uint32_t *room = ts_scratch(context, nodes * (sizeof *room + 1));
    if (!room)
        return false;
    size_t count = list_largest_room(floor, (uint8_t *)(room + nodes), room);

    ts_vec least = {INFINITY, INFINITY, 0};
    ts_vec most = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        ts_vec at = crowd_node_centre(floor, room[i]);
        least = (ts_vec){fmin(least.x, at.x), fmin(least.y, at.y), 0};
        most = (ts_vec){fmax(most.x, at.x), fmax(most.y, at.y), 0};
    }
    ts_vec span = ts_sub(most, least);
    if (fmax(span.x, span.y) < 3 * END_DEPTH)
        return ts_refuse(error, "map", "goal cross needs a free space at least %g m long",
                         3 * END_DEPTH);

    ts_vec along = span.x >= span.y ? (ts_vec){1, 0, 0} : (ts_vec){0, 1, 0};
    for (size_t i = 0; i < count; i++) {
        ts_vec at = crowd_node_centre(floor, room[i]);
        if (ts_dot(ts_sub(most, at), along) < END_DEPTH)
            floor->distance[0][room[i]] = 0;
        if (ts_dot(ts_sub(at, least), along) < END_DEPTH)
            floor->distance[1][room[i]] = 0;
    }
    return true;
}

/* ---- The track ------------------------------------------------------------------------------- */

/* Circles about the middle of the map are numbered by their radius in nodes. */
static size_t circle_through(const ts_context *context, const crowd_floor *floor, size_t node)
{
    ts_vec middle = {context->layout->width / 2, context->layout->height / 2, 0};
    return (size_t)(ts_length(ts_sub(crowd_node_centre(floor, node), middle)) / floor->size);
}

/* The track is all the circles that meet no wall, and are wide enough to walk round. */
static bool mark_track(ts_context *context, crowd_floor *floor, ts_error *error)
{
    size_t circles = (size_t)floor->columns + (size_t)floor->rows;
    bool *blocked = ts_scratch(context, circles * sizeof *blocked);
    if (!blocked)
        return false;
    for (size_t circle = 0; circle < circles; circle++)
        blocked[circle] = (double)circle * floor->size < 1;
    for (size_t node = 0; node < crowd_node_count(floor); node++)
        blocked[circle_through(context, floor, node)] |= floor->gap[node] == 0;

    bool any = false;
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        if (!blocked[circle_through(context, floor, node)]) {
            floor->distance[0][node] = 0;
            any = true;
        }
    }
    return any ||
           ts_refuse(error, "goal",
                     "goal circle needs a ring free of walls about the middle of the map, as "
                     "in the maps ring and open; set goal to exit or cross");
}

bool crowd_mark_goal(ts_context *context, crowd_floor *floor, ts_error *error)
{
    const crowd_params *p = context->params;
    if (p->goal == GOAL_EXIT)
        return mark_exits(context, floor, error);
    if (floor->stairs)
        return ts_refuse(error, "goal", "on a map with storeys, goal must be exit");
    return p->goal == GOAL_CROSS ? mark_ends(context, floor, error)
                                 : mark_track(context, floor, error);
}
