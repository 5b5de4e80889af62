#include "models/crowd/people/sources.h"

#include "models/crowd/board.h"

#define ELBOW_ROOM 0.5 /* between a newcomer and anyone else */

enum {
    TRIES = 8,       /* for each newcomer, each tick */
    MOST_A_TICK = 64 /* from all sources */
};

static bool has_way(const crowd_floor *floor, int area, size_t node)
{
    float distance = floor->distance[floor->groups[area].routes[0]][node];
    return distance < INFINITY && floor->cost[node] < INFINITY;
}

bool crowd_check_sources(const ts_context *context, const crowd_floor *floor, ts_error *error)
{
    for (int i = 0; i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        bool sound = area->role != TS_AREA_SOURCE;
        for (size_t node = 0; !sound && node < crowd_node_count(floor); node++)
            sound =
                has_way(floor, i, node) && ts_area_contains(area, crowd_node_centre(floor, node));
        if (!sound)
            return ts_refuse(
                error, "map",
                "nobody from source \"%.60s\" could reach the goal; open a way through "
                "the walls, or move or widen the source",
                area->name);
    }
    return true;
}

/* How many a source owes up to a time. The first is due as it opens. */
static double due_by(const ts_context *context, int index, double seconds)
{
    const crowd_floor *floor = context->prepared;
    const ts_area *area = ts_area_at(context, index);
    const crowd_group *group = &floor->groups[index];
    if (area->role != TS_AREA_SOURCE || !(area->rate > 0))
        return 0;
    /* fmin and fmax pass over a time that the area does not give. */
    double open = fmin(seconds, group->until) - fmax(group->from, 0);
    double due = ceil(fmax(open, 0) * area->rate - 1e-9);
    return area->count > 0 ? fmin(due, (double)area->count) : due;
}

static bool owes(const ts_context *context, int area, double seconds)
{
    return crowd_board_admitted(ts_blackboard(context))[area] < due_by(context, area, seconds);
}

bool crowd_more_to_come(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    for (int i = 0; floor->any_sources && i < floor->area_count; i++)
        if (owes(context, i, INFINITY))
            return true;
    return false;
}

/* Those who were there before this tick's newcomers, and those newcomers. */
typedef struct company {
    bool known;
    ts_agents all;
    ts_vec added[MOST_A_TICK];
    int added_count;
} company;

static bool is_near(ts_vec at, double x, double y)
{
    return (at.x - x) * (at.x - x) + (at.y - y) * (at.y - y) < ELBOW_ROOM * ELBOW_ROOM;
}

static bool has_room(const company *others, ts_vec at)
{
    for (size_t i = 0; i < others->all.count; i++)
        if (is_near(at, others->all.x[i], others->all.y[i]))
            return false;
    for (int i = 0; i < others->added_count; i++)
        if (is_near(at, others->added[i].x, others->added[i].y))
            return false;
    return true;
}

static bool admit_one(ts_context *context, int area, company *others)
{
    const crowd_floor *floor = context->prepared;
    if (!others->known)
        others->all = ts_everyone(context, 0);
    others->known = true;
    for (int try = 0; try < TRIES && others->added_count < MOST_A_TICK; try++) {
        ts_vec at;
        if (ts_area_random_point(context, ts_area_at(context, area), &at) &&
            has_way(floor, area, crowd_node_at(floor, at)) && has_room(others, at) &&
            ts_place(context, WALKER, at)) {
            others->added[others->added_count++] = at;
            return true;
        }
    }
    return false;
}

void crowd_admit(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    if (!floor->any_sources)
        return;
    company others = {0};
    for (int i = 0; i < floor->area_count; i++)
        while (owes(context, i, crowd_seconds(context)) && admit_one(context, i, &others))
            crowd_board_admitted(ts_blackboard_edit(context))[i]++;
}
