/* The model's table. */
#include "floor.h"
#include "metrics.h"
#include "models/common/params.h"

#define PARAMS crowd_params
#define FORCE .group = "Social force"

static const char *const walkers[] = {"social-force", "contractile", "cellular", NULL};
static const char *const goals[] = {"exit", "cross", "circle", NULL};

static const ts_param params[] = {
    {WHOLE(agents), 200, 0, TS_MAX_AGENTS, NULL,
     "Walkers at the start, besides those that the map places."},
    {CHOICE(walker), "The rule by which people walk.", .choices = walkers},
    {CHOICE(goal), "Leave by the nearest exit, cross the map to and fro, or circle its middle.",
     .choices = goals},
    {REAL(speed), 0, 0, 10, "m/s",
     "The speed that walkers want; 0 for the rule's own, which is 1.34, or 1.55 if contractile.",
     .live = true},

    {REAL(speed_spread), 0, 0, 0.9, NULL, "Each walker's speed differs by up to this share.",
     .live = true, .group = "Walkers"},
    {REAL(noise), 0.2, 0, 2, NULL,
     "The width of the random swerve in radians, or of the random part of a square's score.",
     .live = true, .group = "Walkers"},
    {REAL(patience), 4, 0.1, 1e6, "s", "How long a walker is stalled before it squeezes through.",
     .live = true, .group = "Walkers"},
    {REAL(opposing), 0.5, 0, 1, NULL, "The share who start to cross or circle the other way.",
     .group = "Walkers"},
    {REAL(start_distance), 0.5, 0, 1000, "m", "Nobody starts within this walk of an exit.",
     .group = "Walkers"},
    {REAL(time_step), 0, 0, 0.1, "s",
     "The length of a tick; 0 for the rule's own, which is 0.05, or 0.01 with social force.",
     .group = "Walkers"},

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

    {.name = "average_from", .offset = offsetof(crowd_params, average_from), TS_AVERAGE_FROM_PARAM},
};

static const ts_kind kinds[] = {
    [WALKER] = {.name = "walker", "walker", "#5ab8ff", 0.25, .solid = true, .mark = WALKER_MARK},
};

static const ts_field fields[FIELD_COUNT] = {
    [RADIUS] = {"radius", "m", "Of the body, as it is now.", .shared = true, .role = TS_RADIUS},
    [STREAM] = {"stream", NULL,
                "The exit that was nearest at the start, or which way it crosses or circles.",
                .shared = true, .role = TS_GROUP},
    [TO_GO] = {"to_go", "m", "The way to the goal. In circling it counts down from 0.",
               .shared = true},
    [TOP_SPEED] = {"wanted_speed", "m/s", .help = "How fast it would walk alone."},
    [HEADWAY] = {"headway", "m/s", .help = "Its speed along its route."},
    [CROWDING] = {"crowding", "1/m²", .help = "The density within 1 m."},
    [STALLED] = {"stalled", "s", .help = "The time since it last gained 0.1 m."},
    [SQUEEZE] = {"squeeze", NULL, .help = "How far it has turned sideways, from 0 to 1."},
    [RECORD] = {"record", "m", "The least to_go so far, give or take 0.1 m.", .role = TS_HIDDEN},
    [IN_FILE] = {"in_file", NULL, "Walkers straight ahead or behind.", .role = TS_HIDDEN},
    [LANE] = {"lane", NULL, "Of those, its own stream less the other.", .role = TS_HIDDEN},
    [SPEED_TRAIT] = {"speed_trait", NULL, "Its share of speed_spread, from -1 to 1.",
                     .role = TS_HIDDEN},
    [BUILD] = {"build", "m", "Social force: the radius when not squeezing.", .role = TS_HIDDEN},
    [STEP_TIME] = {"step_time", "s", "Cellular: until the next step.", .role = TS_HIDDEN},
    [STEPPED_FROM] = {"stepped_from", NULL, "Cellular: the square of the last choice.",
                      .role = TS_HIDDEN},
};

static const char *const actions[ACTION_COUNT] = {
    [WALKING] = "walking",   [JOSTLING] = "jostling",
    [WAITING] = "waiting",   [SQUEEZING] = "squeezing through",
    [ARRIVING] = "arriving", [TRAPPED] = "trapped",
};

static const ts_landmark landmarks[] = {{"exit", "#4fd97a", EXIT_MARK}};

static double distance_at(ts_context *context, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    double distance = floor->distance[0][crowd_node_at(floor, at)];
    return distance < INFINITY ? distance : NAN;
}

static const ts_layer layers[] = {
    {"density", "People a square metre, within 1 m.", crowd_density_at},
    {"distance", "The walk to the goal, in metres.", distance_at},
};

/* The nearest length to `wanted` that divides `whole`. */
static double part_of(double whole, double wanted)
{
    return whole / fmax(1, round(whole / wanted));
}

/* A cellular walker fills its spot. For the others a spot is only a core, well inside the body. */
static double spot_for(const crowd_params *p, const ts_layout *layout)
{
    if (p->walker != CELLULAR)
        return part_of(layout->tile, 0.1);
    return part_of(layout->cell > 0.7 * CELLULAR_PITCH ? layout->cell : layout->tile,
                   CELLULAR_PITCH);
}

static bool check_scale(const crowd_params *p, const ts_layout *layout, ts_error *error)
{
    if (layout->tile < 0.5 || layout->cell < 0.049 || layout->cell > 10)
        return ts_refuse(error, "tile_size",
                         "tile_size is in metres: it must be at least 0.5, and make a map cell "
                         "(tile_size / tile_cells) from 0.05 to 10, not %g",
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

static bool configure(void *memory, ts_layout *layout, ts_error *error)
{
    static const struct {
        double speed, time_step;
    } own[] = {
        [SOCIAL_FORCE] = {1.34, 0.01}, [CONTRACTILE] = {1.55, 0.05}, [CELLULAR] = {1.34, 0.05}};

    crowd_params *p = memory;
    p->free_speed = p->speed > 0 ? p->speed : own[p->walker].speed;
    p->tick_seconds = p->time_step > 0 ? p->time_step : own[p->walker].time_step;
    if (!check_scale(p, layout, error) ||
        !ts_contractile_configure(&p->body, p->tick_seconds, error))
        return false;
    p->body.grow_first = true; /* otherwise doors pass too few: see docs/validation.md */
    p->speed_limit = p->free_speed * (1 + p->speed_spread) + 2;
    p->survey_ticks = (uint64_t)round(0.25 / p->tick_seconds);

    layout->count[WALKER] = (size_t)p->agents;
    layout->range = SIGHT;
    layout->spot = spot_for(p, layout);
    layout->max_move =
        p->walker == CELLULAR ? 2.2 * layout->spot : p->speed_limit * p->tick_seconds;
    layout->tick_seconds = p->tick_seconds;
    layout->pace = 1 / p->tick_seconds;
    return true;
}

const ts_model ts_crowd_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "crowd",
    .summary = "Pedestrians find their way out of any map, queue at doors and form lanes.",
    .length_unit = "m",
    .defaults = {.map = "grid", .arity = 5, .ticks = 200000, .tile_size = 5},

    .params_size = sizeof(crowd_params),
    .params = params,
    .kinds = kinds,
    .fields = fields,
    .actions = actions,
    .metrics = crowd_metrics,
    .landmarks = landmarks,
    .layers = layers,
    .param_count = TS_COUNT(params),
    .kind_count = TS_COUNT(kinds),
    .field_count = FIELD_COUNT,
    .action_count = ACTION_COUNT,
    .metric_count = METRIC_COUNT,
    .landmark_count = TS_COUNT(landmarks),
    .layer_count = TS_COUNT(layers),
    .tally_count = TALLY_COUNT,

    .configure = configure,
    .prepare = crowd_prepare,
    .populate = crowd_populate,
    .init = crowd_init,
    .stages = {{.decide = crowd_decide}},
    .tally = crowd_tally,
    .remember = crowd_remember,
    .measure = crowd_measure,
    .outcome = crowd_outcome,
    .explain = crowd_explain,
};
