#include "models/crowd/legacy/legacy.h"

#include <tileswarm/storeys.h>

/* Enough for a route to swing round a corner at a shoulder's distance. */
#define COARSE_NODE 0.25

/* A speed or a time step of 0 is the rule's own. */
const ts_old_default crowd_old_defaults[] = {
    {"walker", "social-force"},
    {"routes", "shortest"},
    {"unstick", "false"},
    {"speed", "0"},
    {"time_step", "0"},
    {"force_step", "0.1"},
    {TS_UP_TO_VERSION(2)},
    {"method", "inferred"},
    {"wide_turns", "false"},
    {"closing_up", "0"},
    {"makes_room", "false"},
    {"route_search", "whole-floor"},
    {NULL, NULL},
};

const double crowd_coarse_pitches[] = {0.8, 0.625, 0.5, 0.4, 0};

static bool needs_fine(const ts_context *context)
{
    const crowd_params *p = context->params;
    return p->unstick || p->routes != SHORTEST || p->walker > CELLULAR ||
           ts_area_count(context) > 0 || ts_storey_at(context, 0);
}

/* Each version has a usual method, and it is the other one that takes a user by surprise. */
static bool infers_coarse(ts_context *context)
{
    const crowd_params *p = context->params;
    bool coarse = !needs_fine(context) && p->speed_sd == 0 && p->delay == 0;
    if (coarse != (context->layout->scenario_version == 1))
        ts_add_warning(context,
                       coarse ? "this old scenario runs by the coarse method, but a change of "
                                "walker, routes, unstick, delay or speed_sd could switch it to the "
                                "fine one; set method to fine or coarse to compare runs"
                              : "this version 1 scenario runs by the fine method and not the "
                                "coarse one, because of its walker, routes, unstick, delay, "
                                "speed_sd or areas; set method to fine or coarse to compare runs");
    return coarse;
}

bool crowd_choose_method(ts_context *context, bool *coarse, ts_error *error)
{
    const crowd_params *p = context->params;
    if (p->method == INFERRED && context->layout->scenario_version > 2)
        return ts_refuse(error, "method",
                         "method must be fine or coarse; inferred is only for scenarios of "
                         "versions 1 and 2");
    if (p->method == COARSE && needs_fine(context))
        return ts_refuse(error, "method",
                         "method=coarse needs routes=shortest, unstick=false, a map without areas "
                         "or storeys, "
                         "and the walker social-force, contractile or cellular");
    *coarse = p->method == INFERRED ? infers_coarse(context) : p->method == COARSE;
    return true;
}

void crowd_warn_if_old(ts_context *context, const crowd_floor *floor)
{
    if (!crowd_is_old(context))
        return;
    static const char *const new_keys[] = {"via",     "wait", "wait_spread", "wait_sd",
                                           "profile", "size", "speed_down",  "speed_up"};
    bool ignores = false;
    bool has_new_keys = false;
    int named = 0;
    for (int i = 0; i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        for (int key = 0; key < TS_COUNT(new_keys); key++)
            has_new_keys |= ts_area_text(area, new_keys[key]) != NULL;
        named += area->role == TS_AREA_EXIT;
        ignores |= area->role == TS_AREA_EXIT &&
                   (ts_area_text(area, "from") || ts_area_text(area, "until") ||
                    ts_area_text(area, "rate"));
    }
    if (ignores)
        ts_add_warning(context,
                       "an exit's from, until and rate are ignored before scenario version 3");
    if (has_new_keys)
        ts_add_warning(context, "an area's via, wait, profile, size, speed_down and speed_up are "
                                "ignored before scenario version 3");
    if (named > COUNTED_EXITS)
        ts_add_warning(context,
                       "exits from the sixth on are counted as one before scenario version 3");
}

double crowd_coarse_node_size(const ts_context *context)
{
    const crowd_params *p = context->params;
    const ts_layout *layout = context->layout;
    return p->walker == CELLULAR ? layout->spot
                                 : crowd_part_of_cell(layout, round(layout->cell / COARSE_NODE));
}
