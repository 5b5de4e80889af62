/* The parameters, and what follows from them. */
#include "models/crowd/params.h"

#include "models/common/params.h"
#include "models/crowd/walkers/rules.h"

#define PARAMS crowd_params
#define FORCE .group = "Social force"

static const char *const goals[] = {"exit", "cross", "circle", NULL};

const ts_param crowd_param_table[] = {
    {WHOLE(agents), 200, 0, TS_MAX_AGENTS, NULL,
     "Walkers at the start, besides those that the map places."},
    {NAMED(walker, walker, TS_CHOICE), TIME_GAP, 0, 0, NULL,
     "The rule by which people walk. Only time-gap is fitted to measured crowds.",
     .choices = crowd_rule_names},
    {CHOICE(goal), "Leave by an exit, cross the map to and fro, or circle its middle.",
     .choices = goals},
    {REAL(speed), 1.34, 0, 10, "m/s", "The speed that walkers want.", .live = true},
    {NAMED(routes, routes, TS_CHOICE), QUICKEST, 0, 0, NULL,
     "Take the shortest way out, or the quickest as the queues stand.",
     AMONG("shortest", "quickest")},

    {REAL(speed_spread), 0, 0, 0.9, NULL, "Each walker's speed differs by up to this share.",
     .live = true, .group = "Walkers"},
    {REAL(speed_sd), 0, 0, 2, "m/s", "The standard deviation of a normal spread of speeds.",
     .group = "Walkers"},
    {REAL(delay), 0, 0, 1e6, "s", "The mean time before a walker starts to move.",
     .group = "Walkers"},
    {REAL(delay_spread), 0, 0, 1, NULL, "Each walker's delay differs by up to this share.",
     .group = "Walkers"},
    {REAL(delay_sd), 0, 0, 1e6, "s", "The standard deviation of a log-normal spread of delays.",
     .group = "Walkers"},
    {REAL(noise), 0.2, 0, 2, NULL,
     "The width of the random swerve in radians, or of the random part of a square's score.",
     .live = true, .group = "Walkers"},
    {REAL(patience), 4, 0.1, 1e6, "s", "How long a walker is stalled before it squeezes through.",
     .live = true, .group = "Walkers"},
    {SWITCH(unstick, true), "Adds to a paper's rule what gets everyone through doors from 0.5 m.",
     .group = "Walkers"},
    {REAL(opposing), 0.5, 0, 1, NULL, "The share who start to cross or circle the other way.",
     .group = "Walkers"},
    {REAL(start_distance), 0.5, 0, 1000, "m", "Nobody starts within this walk of an exit.",
     .group = "Walkers"},
    {REAL(time_step), 0.05, 0, 0.1, "s", "The length of a tick.", .group = "Walkers"},

    {REAL(time_gap), 0.64, 0.2, 3, "s", "The time that a walker keeps behind the one in its way.",
     LIVE("Time gap")},
    {REAL(standing_gap), 0.42, 0.2, 1, "m",
     "From middle to middle, at which a queue all but stands.", LIVE("Time gap")},
    {REAL(lane_width), 0.51, 0.3, 1, "m", "One who is this far to the side is not in the way.",
     LIVE("Time gap")},
    {REAL(sidestep), 0.5, 0, 5, NULL, "How sharply a walker steps aside from those close ahead.",
     LIVE("Time gap")},
    {REAL(dodge), 1, 0, 5, NULL, "How sharply it steps aside from those who come the other way.",
     LIVE("Time gap")},

    {REAL(repulsion), 2000, 0, 1e4, "N", "The repulsion between bodies that just touch.",
     .live = true, FORCE},
    {REAL(repulsion_range), 0.08, 0.02, 0.2, "m", "The gap over which that falls by a factor of e.",
     .live = true, FORCE},
    {REAL(stiffness), 1.2e5, 0, 1e6, "kg/s²", "The push for each metre of overlap.", .live = true,
     FORCE},
    {REAL(friction), 2.4e5, 0, 1e6, "kg/(m s)", "The rubbing for each metre of overlap.",
     .live = true, FORCE},
    {REAL(mass), 80, 20, 200, "kg", "A walker's mass.", .live = true, FORCE},
    {REAL(relaxation_time), 0.5, 0.1, 5, "s", "How long a walker takes to reach its speed.",
     .live = true, FORCE},
    {REAL(body_radius), 0.3, 0.2, 0.4, "m", "The mean radius of a body.", FORCE},
    {REAL(body_spread), 0.05, 0, 0.1, "m", "Each radius differs by up to this much.", FORCE},
    {REAL(force_step), 0.01, 1e-4, 0.1, "s",
     "The longest tick with social force, whatever time_step is.", FORCE},

    {BODY(min_radius), 0.15, 0.1, 0.5, "m", "The radius just after a contact.",
     .group = "Contractile"},
    {BODY(max_radius), 0.32, 0.1, 0.5, "m", "The radius at top speed.", .group = "Contractile"},
    {BODY(speed_exponent), 0.9, 0.1, 10, NULL, "The power by which speed rises with the radius.",
     .live = true, .group = "Contractile"},
    {BODY(growth_time), 0.5, 0.05, 10, "s", "The radius grows by max_radius in this time.",
     .live = true, .group = "Contractile"},

    {REAL(cell_repulsion), 0.3, 0, 10, NULL,
     "What a walker in the next square takes off a square's score; a step straight on adds 1.",
     .live = true, .group = "Cellular"},

    {CHOICE(speed_curve), "How speed falls with density: by Weidmann's curve, or as in continuum.",
     LIVE("Mesoscopic"), AMONG("weidmann", "linear")},

    {REAL(safe_time), 0, 0, 1e6, "s",
     "When the place turns deadly. The less time is left, the more walkers push; 0 for no game.",
     LIVE("Patience as a game")},
    {REAL(queue_pace), 15, 0.1, 1000, "s/m", "The wait that a walker expects for each metre to go.",
     LIVE("Patience as a game")},

    {AVERAGE_FROM(0)},
    {CHOICE(method),
     "Coarse is the first release's way of finding routes. Old scenarios infer one of the two.",
     AMONG("fine", "coarse", "inferred"), .group = "Engine"},
    {CHOICE(code), "The design code whose speeds and flows nobody may exceed.",
     AMONG("none", "imo", "sfpe"), .group = "Walkers"},
    {SWITCH(wide_turns, true),
     "A crowd uses the whole width of a corner on the shortest routes too.", .group = "Time gap"},
    {REAL(closing_up), USUAL_CLOSING_UP, 0, 0.8, NULL,
     "The share of the time gap that a walker gives up where a crowd merges.", LIVE("Time gap")},
    {SWITCH(makes_room, true),
     "Walkers keep right of those who come the other way, and hold back from a crush.",
     .group = "Time gap"},
    {NAMED(doors, doors, TS_TEXT), .text = "", LIVE("Walkers"),
     .help = "Closes or opens exits and doors, or sets their rates: east:closed; lobby:0.5."},
    {NAMED(profile, profile, TS_TEXT), .text = "", .group = "Walkers",
     .help = "Who the walkers are, with their shares: adult 80, child 20. Or imo-passengers."},
    {NAMED(profiles, profiles, TS_TEXT), .text = "", .group = "Walkers",
     .help = "Defines sorts of people, as in adult: speed 1.3; child: speed 1.1, size 0.3."},
    {REAL(area_each), 0, 0, 1e6, "m²",
     "If not 0, there is a walker for each so much floor, in place of agents.", .group = "Walkers"},
    {REAL(speed_down), 0.8, 0.05, 10, "m/s",
     "Along the slope of a stair, downwards, for one who walks at `speed` on the level.",
     .group = "Walkers"},
    {REAL(speed_up), 0.7, 0.05, 10, "m/s", "The same upwards.", .group = "Walkers"},
    {CHOICE(route_search),
     "Find the quickest ways only as far out as anyone is, or on the whole floor.",
     AMONG("as-needed", "whole-floor"), .group = "Engine"},
};

_Static_assert(TS_COUNT(crowd_param_table) == CROWD_PARAM_COUNT, "params.h counts the rows");

#define WITH(rule) "walker", 1U << (rule)
#define WITHOUT(rule) "walker", ((1U << RULE_COUNT) - 1) & ~(1U << (rule))
#define LEAVING "goal", 1U << GOAL_EXIT
#define NOT_LEAVING "goal", 1U << GOAL_CROSS | 1U << GOAL_CIRCLE

const ts_condition crowd_conditions[] = {
    {"routes", LEAVING},
    {"route_search", "routes", 1U << QUICKEST},
    {"doors", LEAVING},
    {"start_distance", LEAVING},
    {"opposing", NOT_LEAVING},
    {"unstick", WITHOUT(TIME_GAP)},
    {"time_step", WITHOUT(SOCIAL_FORCE)},
    {"wide_turns", WITH(TIME_GAP)},
    {"closing_up", WITH(TIME_GAP)},
    {"makes_room", WITH(TIME_GAP)},
    {"code", WITH(TIME_GAP)},
    {"time_gap", WITH(TIME_GAP)},
    {"standing_gap", WITH(TIME_GAP)},
    {"lane_width", WITH(TIME_GAP)},
    {"sidestep", WITH(TIME_GAP)},
    {"dodge", WITH(TIME_GAP)},
    {"repulsion", WITH(SOCIAL_FORCE)},
    {"repulsion_range", WITH(SOCIAL_FORCE)},
    {"stiffness", WITH(SOCIAL_FORCE)},
    {"friction", WITH(SOCIAL_FORCE)},
    {"mass", WITH(SOCIAL_FORCE)},
    {"relaxation_time", WITH(SOCIAL_FORCE)},
    {"body_radius", WITH(SOCIAL_FORCE)},
    {"body_spread", WITH(SOCIAL_FORCE)},
    {"force_step", WITH(SOCIAL_FORCE)},
    {"min_radius", WITH(CONTRACTILE)},
    {"max_radius", WITH(CONTRACTILE)},
    {"speed_exponent", WITH(CONTRACTILE)},
    {"growth_time", WITH(CONTRACTILE)},
    {"cell_repulsion", WITH(CELLULAR)},
    {"speed_curve", WITH(MESOSCOPIC)},
    {"safe_time", WITH(SOCIAL_FORCE)},
    {"queue_pace", "safe_time", 2},
    {"impatient", "safe_time", 2},
    {"keeps_right", WITH(GAME)},
    {NULL, NULL, 0},
};

/* The nearest length to `wanted` that divides `whole`. */
static double part_of(double whole, double wanted)
{
    return whole / fmax(1, round(whole / wanted));
}

/* A spot is only a core, well inside the body. But a cellular walker that keeps to its squares
 * fills its spot. */
static void size_spots(crowd_params *p, ts_layout *layout)
{
    p->pitch =
        part_of(layout->cell > 0.7 * CELLULAR_PITCH ? layout->cell : layout->tile, CELLULAR_PITCH);
    layout->spot = p->walker == CELLULAR && !p->unstick ? p->pitch : part_of(layout->tile, 0.1);
    if (p->walker == MESOSCOPIC)
        layout->spot = part_of(layout->tile, 0.02); /* so small that it blocks nobody */
}

static bool check_scale(const crowd_params *p, const ts_layout *layout, ts_error *error)
{
    if (layout->tile < 0.5 || layout->cell < 0.0199 || layout->cell > 10)
        return ts_refuse(
            error, "tile_size",
            "tile_size is in metres and must be at least 0.5; and a map cell (map_cell, or "
            "tile_size / tile_cells) must be from 0.02 to 10 m, not %g",
            layout->cell);
    if (p->time_step > 0 && p->time_step < 1e-4)
        return ts_refuse(error, "time_step", "time_step must be 0 or at least 0.0001, not %g",
                         p->time_step);
    if (p->walker != SOCIAL_FORCE)
        return true;
    /* A body among six others rings at this rate, and a tick must catch each swing. */
    double longest = 2 / sqrt(6 * (p->stiffness + p->repulsion / p->repulsion_range) / p->mass);
    return p->tick_seconds <= longest ||
           ts_refuse(error, "time_step",
                     "bodies this stiff and light need a time_step of at most %.2g s, not %g",
                     0.95 * longest, p->tick_seconds);
}

bool crowd_configure(void *memory, ts_layout *layout, ts_error *error)
{
    crowd_params *p = memory;
    if (p->code != NO_CODE && p->walker != TIME_GAP)
        return ts_refuse(error, "code", "a design code needs walker=time-gap; or set code to none");
    p->free_speed = p->speed > 0 ? p->speed : crowd_rules[p->walker].speed;
    p->tick_seconds = p->time_step > 0 ? p->time_step : crowd_rules[p->walker].time_step;
    if (p->walker == SOCIAL_FORCE)
        p->tick_seconds = fmin(p->tick_seconds, p->force_step);
    if (!check_scale(p, layout, error) ||
        !ts_contractile_configure(&p->body, p->tick_seconds, error))
        return false;
    p->body.grow_first = true; /* otherwise doors pass too few */
    p->speed_limit = p->free_speed * (1 + p->speed_spread) + MOST_DEVIATIONS * p->speed_sd + 2;
    if (p->safe_time > 0)
        p->speed_limit = fmax(p->speed_limit, IMPATIENT_SPEED + 2);
    p->survey_ticks = (uint64_t)round(0.25 / p->tick_seconds);

    layout->count[WALKER] = (size_t)p->agents;
    layout->range = p->walker == PREDICTIVE || p->walker == GAME ? FORESIGHT : SIGHT;
    size_spots(p, layout);
    layout->max_move = p->walker == CELLULAR ? 2.2 * p->pitch : p->speed_limit * p->tick_seconds;
    layout->tick_seconds = p->tick_seconds;
    layout->pace = 1 / p->tick_seconds;
    return true;
}
