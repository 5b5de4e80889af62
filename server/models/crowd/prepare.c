/* The model's `prepare`: lays the floor, marks the goal on it, and finds the ways there. */
#include "models/crowd/board.h"
#include "models/crowd/floor/exits.h"
#include "models/crowd/floor/goals.h"
#include "models/crowd/floor/ground.h"
#include "models/crowd/floor/groups.h"
#include "models/crowd/floor/itineraries.h"
#include "models/crowd/floor/openings.h"
#include "models/crowd/floor/stairs.h"
#include "models/crowd/legacy/legacy.h"
#include "models/crowd/measures/density.h"
#include "models/crowd/people/profiles.h"
#include "models/crowd/people/sources.h"
#include "models/crowd/routes/stream.h"
#include "models/crowd/routes/travel.h"
#include "models/crowd/walkers/codes.h"
#include "models/crowd/walkers/rules.h"

#include <stdlib.h>

static bool find_routes(ts_context *context, crowd_floor *floor, ts_error *error)
{
    const crowd_params *p = context->params;
    void *work = malloc(crowd_travel_work(floor));
    if (!work)
        return ts_fail(error, TS_FAILED, "out of memory");
    crowd_survey_ground(context, floor, crowd_rules[p->walker].shoulder);
    if (floor->stairs)
        crowd_survey_stairs(context, floor);
    crowd_survey_squares(context, floor);
    if (p->goal == GOAL_EXIT)
        crowd_number_exits(context, floor, work);
    bool marked = p->goal != GOAL_EXIT || crowd_mark_destinations(context, floor, error);
    for (int route = 0; marked && route < floor->route_count; route++)
        crowd_spread(context, floor,
                     (crowd_travel){floor->cost, floor->distance[route],
                                    crowd_door_grid(floor, floor->door, route), work, NULL});
    for (int route = 0; marked && crowd_follows_streams(p) && route < floor->route_count; route++)
        crowd_find_stream(context, floor, floor->distance[route], floor->stream[route], work);
    free(work);
    if (!marked)
        return false;
    crowd_survey_doors(context, floor);
    return crowd_check_sources(context, floor, error);
}

/* A node that is too near to a wall for a route is floor all the same. */
static bool is_reached(const crowd_floor *floor, size_t node)
{
    const float *here = &floor->distance[0][node];
    if (*here < INFINITY || floor->coarse || floor->gap[node] == 0)
        return *here < INFINITY;
    return fminf(fminf(here[-1], here[1]), fminf(here[-floor->columns], here[floor->columns])) <
           INFINITY;
}

static void measure_area(crowd_floor *floor)
{
    size_t reached = 0;
    for (size_t node = 0; node < crowd_node_count(floor); node++)
        reached += is_reached(floor, node) && !crowd_on_apron(floor, node);
    floor->area = (double)reached * floor->size * floor->size;
}

static void judge_exits(ts_context *context, crowd_floor *floor)
{
    const crowd_params *p = context->params;
    floor->has_ledger =
        !floor->coarse && (!crowd_is_old(context) || floor->line_count > COUNTED_LINES);
    floor->has_openings = floor->has_ledger && !crowd_is_old(context) && p->goal == GOAL_EXIT;
    floor->ledger_offset = floor->has_ledger ? crowd_board_size_before_ledger(context) : 0;
    floor->doubt =
        p->goal == GOAL_EXIT ? ts_map_doubt(context, p->agents > 0 || p->area_each > 0) : NULL;
    if (floor->doubt)
        ts_add_warning(context, floor->doubt);
    crowd_warn_if_old(context, floor);
    crowd_warn_of_old_walking(context, floor);
    crowd_warn_of_idle_waypoints(context, floor);
}

void *crowd_prepare(ts_context *context, ts_error *error)
{
    bool coarse = false;
    crowd_routes routes;
    if (!crowd_choose_method(context, &coarse, error) ||
        !crowd_list_routes(context, &routes, error))
        return NULL;
    crowd_floor *floor = crowd_floor_create(context, &routes, coarse, error);
    if (!floor)
        return NULL;
    if (crowd_read_areas(context, floor, error) && crowd_read_profiles(context, floor, error) &&
        crowd_mark_goal(context, floor, error) &&
        (floor->coarse ? crowd_find_coarse_routes(context, floor, error)
                       : find_routes(context, floor, error))) {
        context->prepared = floor; /* for what otherwise runs after `prepare` */
        measure_area(floor);
        judge_exits(context, floor);
        if (((const crowd_params *)context->params)->code != NO_CODE)
            crowd_survey_gates(context, floor);
        if (crowd_check_orders(context, error))
            return floor;
    }
    context->prepared = NULL;
    free(floor);
    return NULL;
}
