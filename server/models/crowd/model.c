/* The model's table. */
#include "models/common/params.h"
#include "models/crowd/floor/exits.h"
#include "models/crowd/floor/openings.h"
#include "models/crowd/floor/properties.h"
#include "models/crowd/legacy/legacy.h"
#include "models/crowd/measures/density.h"
#include "models/crowd/measures/metrics.h"
#include "models/crowd/measures/storeys.h"
#include "models/crowd/params.h"
#include "models/crowd/routes/route.h"

static const ts_kind kinds[] = {
    [WALKER] = {.name = "walker", "walker", "#5ab8ff", 0.25, .solid = true, .mark = WALKER_MARK},
};

static const ts_field fields[FIELD_COUNT] = {
    [RADIUS] = {"radius", "m", "Of the body, as it is now.", .shared = true, .role = TS_RADIUS},
    [STREAM] = {"stream", NULL,
                "The exit that it makes for, from 0, or which way it crosses or circles.",
                .shared = true, .role = TS_GROUP},
    [TO_GO] = {"to_go", "m",
               "The way to the goal, in which queues and slow zones count for more. In circling it "
               "counts down from 0.",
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
    [OWN_SPEED] = {"own_speed", "m/s", "What its area gave it; 0 for the scenario's.",
                   .role = TS_HIDDEN},
    [SPEED_OFFSET] = {"speed_offset", "m/s", "Its share of speed_sd.", .role = TS_HIDDEN},
    [START_TIME] = {"start_time", "s", .help = "When it starts to move."},
    [ROUTE] = {"route", NULL, "To its waypoint or the exits that it knows; 0 for any exit.",
               .role = TS_HIDDEN},
    [MILESTONE] = {"milestone", NULL, "The node at which it last gained ground.",
                   .role = TS_HIDDEN},
    [LINES] = {"lines", NULL, "Bits for the measuring lines that it has crossed.",
               .role = TS_HIDDEN},
    [IMPATIENT] = {"impatient", NULL, "Whether it pushes.", .shared = true,
                   .labels = (const char *const[]){"no", "yes", NULL}},
    [KEEPS_RIGHT] = {"keeps_right", NULL,
                     .help = "How others have lately stepped aside: 1 to their right, -1 left."},
    [MOVE] = {"move", NULL, "Game: the move that it has chosen.", .role = TS_HIDDEN},
    [GIVES_WAY] = {"gives_way", NULL, "Game: its step aside for one who comes straight at it.",
                   .shared = true, .role = TS_HIDDEN},
    [TURN] = {"turn", NULL, "The exit or door at which it asks to pass.", .role = TS_HIDDEN},
    [ORIGIN] = {"origin", NULL, "1 + its area, if that has more to tell it.", .role = TS_HIDDEN},
    [LEG] = {"leg", NULL, "The waypoints that it has left behind.", .role = TS_HIDDEN},
    [EAGER] = {"eager", NULL, "How far it closes up, from 0 to 1.", .role = TS_HIDDEN},
    [WARY] = {"wary", NULL, "How lately people near it have met others, from 0 to 1.",
              .shared = true, .role = TS_HIDDEN},
    [OWN_SPEED_DOWN] = {"own_speed_down", "m/s", "On stairs; 0 for the scenario's.",
                        .role = TS_HIDDEN},
    [OWN_SPEED_UP] = {"own_speed_up", "m/s", "On stairs; 0 for the scenario's.", .role = TS_HIDDEN},
    [SHEET] = {"sheet", NULL, "The storey or the stair that it is on.", .role = TS_HIDDEN},
    [LAST_STOREY] = {"last_storey", NULL, "The last that it stood on.", .role = TS_HIDDEN},
};

static const char *const actions[ACTION_COUNT] = {
    [WALKING] = "walking",
    [JOSTLING] = "jostling",
    [WAITING] = "waiting",
    [SQUEEZING] = "squeezing through",
    [ARRIVING] = "arriving",
    [TRAPPED] = "trapped",
    [REACTING] = "not yet moving",
    [STUCK] = "stuck",
    [HELD] = "waiting to be let through",
    [VISITING] = "at a waypoint",
};

static const ts_landmark landmarks[] = {{"exit", "#4fd97a", EXIT_MARK}};

static double distance_at(ts_context *context, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    double distance = floor->distance[0][crowd_foothold(context, floor->distance[0], at)];
    return distance < INFINITY ? distance : NAN;
}

static const ts_layer layers[] = {
    {"density", "People a square metre, within 1 m.", crowd_density_at},
    {"distance", "The walk to the goal, in metres.", distance_at},
    {"peak_density", "The most people a square metre so far.", crowd_peak_density_at},
    {"mean_density", "People a square metre, averaged over the run.", crowd_mean_density_at},
    {"jam_time", "Seconds so far in which most people there were held under 0.25 m/s.",
     crowd_jam_time_at},
};

const ts_model ts_crowd_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "crowd",
    .summary = "Pedestrians find their way out of any map, queue at doors and form lanes.",
    .length_unit = "m",
    .defaults = {.map = "grid", .arity = 5, .ticks = 200000, .tile_size = 5},

    .params_size = sizeof(crowd_params),
    .params = crowd_param_table,
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, crowd_metrics),
    LIST(landmarks, landmark_count, landmarks),
    LIST(layers, layer_count, layers),
    .param_count = CROWD_PARAM_COUNT,
    .tally_count = TALLY_COUNT,

    .configure = crowd_configure,
    .prepare = crowd_prepare,
    .populate = crowd_populate,
    .init = crowd_init,
    .stages = {{.decide = crowd_decide}},
    .tally = crowd_tally,
    .ignores_tile_tallies = true,
    .remember = crowd_remember,
    .measure = crowd_measure,
    .outcome = crowd_outcome,
    .explain = crowd_explain,
    .scenery = crowd_label_places,

    .check_change = crowd_check_orders,
    .area_properties = crowd_area_properties,
    .old_defaults = crowd_old_defaults,
    .conditions = crowd_conditions,
    .old_field_count = OWN_SPEED,
    .second_field_count = TURN,
    .blackboard_size = crowd_size_with_storeys,
};
