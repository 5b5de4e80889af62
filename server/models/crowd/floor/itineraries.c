#include "models/crowd/floor/itineraries.h"

#include "models/crowd/floor/exits.h"
#include "models/crowd/floor/lists.h"
#include "models/crowd/floor/properties.h"
#include "models/crowd/legacy/legacy.h"

#include <string.h>

/* A property that lists areas of one role. */
typedef struct listing {
    const ts_area *area;
    const char *key;
    ts_area_role role;
    const char *rest;
} listing;

static listing listing_of(const ts_area *area, const char *key, ts_area_role role)
{
    const char *text = ts_area_text(area, key);
    return (listing){area, key, role, text ? text : ""};
}

/* The next area's index, or -1 with an error. All that is left may be one name with commas. */
static int next_area(const ts_context *context, listing *list, ts_error *error)
{
    bool is_one = ts_area_find(context, list->rest) >= 0;
    crowd_word name = crowd_next_word(&list->rest, is_one ? "" : ",;");
    for (int i = 0; i < ts_area_count(context); i++)
        if (ts_area_at(context, i)->role == list->role &&
            crowd_word_is(name, ts_area_at(context, i)->name))
            return i;
    if (list->role == TS_AREA_EXIT)
        ts_refuse(error, "map",
                  "area \"%.60s\" is assigned the exit \"%.*s\", but the map has no exit area of "
                  "that name",
                  list->area->name, SHOWN(name));
    else
        ts_refuse(error, "map",
                  "area \"%.60s\" sends people via \"%.*s\", but the map has no zone of that name",
                  list->area->name, SHOWN(name));
    return -1;
}

/* The number of the route there, which is added if it is new; or -1 with an error. */
static int route_to(crowd_routes *routes, const crowd_destination *end, ts_error *error)
{
    for (int route = 1; route < routes->count; route++)
        if (routes->to[route].waypoint == end->waypoint &&
            memcmp(routes->to[route].exits, end->exits, sizeof end->exits) == 0)
            return route;
    if (routes->count == MOST_ROUTES) {
        ts_refuse(error, "map",
                  "areas may be assigned at most %d different exits, lists of exits and waypoints",
                  MOST_ROUTES - 1);
        return -1;
    }
    routes->to[routes->count] = *end;
    routes->any_choices |= end->stream == NO_STREAM;
    return routes->count++;
}

static int route_out(const ts_context *context, const ts_area *area, crowd_routes *routes,
                     ts_error *error)
{
    crowd_destination end = {.waypoint = -1};
    int count = 0;
    for (listing list = listing_of(area, "exit", TS_AREA_EXIT); crowd_more_words(&list.rest);) {
        int found = next_area(context, &list, error);
        if (found < 0)
            return -1;
        int exit = crowd_exit_number(context, found);
        if (exit == MOST_EXITS) {
            ts_refuse(error, "map", "only the first %d exits may be assigned", MOST_EXITS);
            return -1;
        }
        count += !end.exits[exit];
        end.exits[exit] = true;
        end.stream = count == 1 ? exit : NO_STREAM;
    }
    return count > 0 ? route_to(routes, &end, error) : 0;
}

static bool plan(const ts_context *context, const ts_area *area, crowd_routes *routes,
                 crowd_group *group, ts_error *error)
{
    listing list = listing_of(area, "via", TS_AREA_ZONE);
    while (!crowd_is_old(context) && crowd_more_words(&list.rest)) {
        if (group->waypoint_count == MOST_WAYPOINTS)
            return ts_refuse(error, "map", "area \"%.60s\" may send people via at most %d zones",
                             area->name, MOST_WAYPOINTS);
        crowd_destination end = {.waypoint = next_area(context, &list, error),
                                 .stream = MOST_EXITS + routes->count};
        int route = end.waypoint < 0 ? -1 : route_to(routes, &end, error);
        if (route < 0)
            return false;
        group->routes[group->waypoint_count++] = (uint8_t)route;
    }
    int route = route_out(context, area, routes, error);
    group->routes[group->waypoint_count] = (uint8_t)route;
    return route >= 0;
}

bool crowd_list_routes(const ts_context *context, crowd_routes *routes, ts_error *error)
{
    const crowd_params *p = context->params;
    *routes = (crowd_routes){.count = p->goal == GOAL_CROSS ? 2 : 1};
    routes->to[0] = (crowd_destination){.waypoint = -1, .stream = NO_STREAM};
    for (int i = 0; i < ts_area_count(context); i++) {
        const ts_area *area = ts_area_at(context, i);
        if (!crowd_holds_people(area))
            continue;
        if (p->goal == GOAL_EXIT && !plan(context, area, routes, &(crowd_group){0}, error))
            return false;
        if (p->goal != GOAL_EXIT && !crowd_is_old(context) && ts_area_text(area, "via"))
            return ts_refuse(error, "goal", "area \"%.60s\" has a via, which needs goal=exit",
                             area->name);
    }
    return true;
}

void crowd_plan_group(const ts_context *context, crowd_floor *floor, int area)
{
    ts_error none;
    plan(context, ts_area_at(context, area), &floor->routes, &floor->groups[area], &none);
}

static bool is_destination(const ts_context *context, const crowd_floor *floor,
                           const crowd_destination *end, size_t node)
{
    if (end->waypoint < 0)
        return floor->distance[0][node] == 0 && end->exits[floor->door[node]];
    return floor->cost[node] < INFINITY &&
           ts_area_contains(ts_area_at(context, end->waypoint), crowd_node_centre(floor, node));
}

bool crowd_mark_destinations(const ts_context *context, crowd_floor *floor, ts_error *error)
{
    size_t nodes = crowd_node_count(floor);
    for (int route = 1; route < floor->route_count; route++) {
        const crowd_destination *end = &floor->routes.to[route];
        bool any = false;
        for (size_t node = 0; node < nodes; node++) {
            if (is_destination(context, floor, end, node)) {
                floor->distance[route][node] = 0;
                any = true;
            }
        }
        if (!any && end->waypoint >= 0)
            return ts_refuse(error, "map",
                             "nobody fits in the waypoint \"%.60s\"; make it larger, or move it "
                             "off the wall",
                             ts_area_at(context, end->waypoint)->name);
        if (floor->routes.any_choices)
            memcpy(floor->door + (size_t)route * nodes, floor->door, nodes);
    }
    return true;
}

void crowd_warn_of_idle_waypoints(ts_context *context, const crowd_floor *floor)
{
    for (int i = 0; !crowd_is_old(context) && i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        bool is_idle = area->role == TS_AREA_ZONE && ts_area_text(area, "wait");
        for (int route = 1; route < floor->route_count; route++)
            is_idle = is_idle && floor->routes.to[route].waypoint != i;
        if (is_idle) {
            ts_add_warning(context, "a zone has a wait, but nobody waits there: name it in the via "
                                    "of a start or a source");
            return;
        }
    }
}
