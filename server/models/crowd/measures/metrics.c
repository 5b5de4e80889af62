#include "models/crowd/measures/metrics.h"

#include "models/common/numbers.h"

#include "models/crowd/board.h"
#include "models/crowd/measures/counts.h"
#include "models/crowd/measures/density.h"
#include "models/crowd/measures/rooms.h"
#include "models/crowd/measures/storeys.h"
#include "models/crowd/people/sources.h"
#include "models/crowd/people/turns.h"
#include "models/crowd/routes/queues.h"

#define CROWDING_RADIUS 1.0
#define CROWDING_AREA (TS_PI * CROWDING_RADIUS * CROWDING_RADIUS)
#define LANE_HALF_WIDTH 0.3
#define FLOW_SECONDS 5.0 /* arrivals fade from the flow by a factor of e in this time */

/* The world's memory. */
enum {
    ARRIVALS = TS_ORDER_MEMORY,
    FIRST_ARRIVAL, /* ticks */
    LAST_ARRIVAL,
    RECENT_FLOW,
    SPEED_OVER_TIME,
    LANE_OVER_TIME,
    IN_FILE_OVER_TIME,
};

#define EXIT_METRIC(n, whom)                                                                       \
    [LEFT_BY_EXIT + (n)-1] = {"exit_" #n, NULL, "Walkers who have left by " whom ".",              \
                              .chart = "Exits"}
#define LINE_METRICS(n)                                                                            \
    [CROSSED_LINE + (n)-1] = {"line_" #n, NULL, "Walkers who have crossed measuring line " #n ".", \
                              .chart = "Lines"},                                                   \
                    [LINE_FLOW + (n)-1] = {"line_" #n "_flow", "1/s",                              \
                                           "Walkers a second over line " #n                        \
                                           ", from the first to the latest.",                      \
                                           .chart = "Flow"}

const ts_metric crowd_metrics[METRIC_COUNT] = {
    [REMAINING] = {"remaining", NULL, "Walkers still on the map.", "People", "walker"},
    [ARRIVED] = {"arrived", NULL, "Walkers who have left by an exit, or crossings completed.",
                 .chart = "People"},
    [TRAPPED_COUNT] = {"trapped", NULL, "Walkers with no way to the goal.", .chart = "People"},
    [FLOW] = {"flow", "1/s", "Arrivals a second, over about the last 5 s.", .chart = "Flow"},
    [MEAN_FLOW] = {"mean_flow", "1/s", "Arrivals a second, from the first to the latest.",
                   .chart = "Flow"},
    [MEAN_SPEED] = {"mean_speed", "m/s", "The walkers' mean speed along their routes.",
                    .chart = "Speed"},
    [STEADY_SPEED] = {"steady_speed", "m/s", "That speed, averaged from tick average_from on.",
                      .chart = "Speed"},
    [DENSITY] = {"density", "1/m²", "Walkers over the area from which the goal can be reached.",
                 .chart = "Density"},
    [LOCAL_DENSITY] =
        {"local_density", "1/m²",
         "The density within 1 m of a walker, itself included, averaged over walkers.",
         .chart = "Density"},
    [ORDER] = {TS_ORDER_METRIC},
    [MEAN_ORDER] = {TS_MEAN_ORDER_METRIC},
    [LANE_ORDER] = {"lane_order", NULL,
                    "Among walkers in file with each other: 1 if all go the same way, 0 if mixed.",
                    .chart = "Lanes"},
    [STEADY_LANE_ORDER] = {"steady_lane_order", NULL,
                           "The lane order, averaged from tick average_from on.", .chart = "Lanes"},
    [EVACUATION_TIME] =
        {"evacuation_time", "s",
         .help = "When the last walker left; no value while one is on its way, or trapped."},
    [PEAK_DENSITY] = {"peak_density", "1/m²", "The highest density so far, anywhere.",
                      .chart = "Density"},
    [STUCK_COUNT] = {"stuck", NULL, "Walkers who have a way out, but have long got no nearer.",
                     .chart = "People"},
    [STUCK_X] = {"stuck_x", "m", "Where the foremost of the stuck stands.", .chart = "Stuck at"},
    [STUCK_Y] = {"stuck_y", "m", "Where the foremost of the stuck stands.", .chart = "Stuck at"},
    [IMPATIENT_SHARE] = {"impatient", NULL, .help = "The share of the walkers who push."},
    [CONVENTION] = {"keeps_right", NULL,
                    .help = "The side that game walkers expect of others: 1 right, -1 left."},
    EXIT_METRIC(1, "exit 1"),
    EXIT_METRIC(2, "exit 2"),
    EXIT_METRIC(3, "exit 3"),
    EXIT_METRIC(4, "exit 4"),
    EXIT_METRIC(5, "exit 5"),
    EXIT_METRIC(6, "exit 6, or any later one"),
    LINE_METRICS(1),
    LINE_METRICS(2),
    LINE_METRICS(3),
};

void crowd_survey(ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_floor *floor = context->prepared;
    /* Lanes are not measured on the way out. */
    double radius = crowd_tracks_exits(context) ? CROWDING_RADIUS : SIGHT;
    bool no_walls = !floor->coarse && crowd_clearance(floor, self->position) > radius;
    ts_neighbours near = ts_near(context, (ts_query){.radius = radius, .through_walls = no_walls});
    int close = 1;
    int in_file = 0;
    int alike = 0;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        close += other->distance <= CROWDING_RADIUS;
        if (fabs(ts_dot(other->offset, crowd_across(heading))) < LANE_HALF_WIDTH) {
            in_file++;
            alike += ts_field_of(context, other, STREAM) == self->field[STREAM];
        }
    }
    self->field[CROWDING] = close / CROWDING_AREA;
    self->field[IN_FILE] = in_file;
    self->field[LANE] = 2 * alike - in_file;
}

double crowd_density_at(ts_context *context, ts_vec at)
{
    (void)at;
    return ts_near(context, (ts_query){.radius = CROWDING_RADIUS}).count / CROWDING_AREA;
}

void crowd_tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    ts_tally_headings(context, agents, tallies);
    for (size_t i = 0; i < agents->count; i++) {
        tallies[SUM_HEADWAY] += agents->field[HEADWAY][i];
        tallies[SUM_CROWDING] += agents->field[CROWDING][i];
        tallies[SUM_IN_FILE] += agents->field[IN_FILE][i];
        tallies[SUM_IMPATIENT] += agents->field[IMPATIENT][i];
        tallies[SUM_KEEPS_RIGHT] += agents->field[KEEPS_RIGHT][i];
        tallies[SUM_LANE] += agents->field[LANE][i];
        tallies[SUM_ARRIVING] += agents->action[i] == ARRIVING;
        tallies[SUM_TRAPPED] += agents->action[i] == TRAPPED;
        tallies[SUM_STUCK] += agents->action[i] == STUCK;
        tallies[SUM_ASKING] += agents->field[TURN][i] > 0;
    }
    if (((const crowd_floor *)context->prepared)->stairs)
        tallies[SUM_NEW_SHEET] += crowd_tally_sheets(context, agents);
    crowd_tally_passages(context, agents, &tallies[SUM_LEAVING], &tallies[SUM_CROSSING]);
}

/* Everyone but the trapped. */
static double under_way(const ts_totals *totals)
{
    return (double)totals->count[WALKER] - totals->tally[SUM_TRAPPED];
}

void crowd_remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const crowd_params *p = context->params;
    double arriving = totals->tally[SUM_ARRIVING];
    if (arriving > 0) {
        if (memory[ARRIVALS] == 0)
            memory[FIRST_ARRIVAL] = (double)context->tick;
        memory[LAST_ARRIVAL] = (double)context->tick;
        memory[ARRIVALS] += arriving;
    }
    memory[RECENT_FLOW] += (arriving - memory[RECENT_FLOW] * p->tick_seconds) / FLOW_SECONDS;

    if (under_way(totals) > 0 && ts_remember_order(context, totals, p->average_from, memory)) {
        memory[SPEED_OVER_TIME] += totals->tally[SUM_HEADWAY] / under_way(totals);
        memory[LANE_OVER_TIME] += totals->tally[SUM_LANE];
        memory[IN_FILE_OVER_TIME] += totals->tally[SUM_IN_FILE];
    }
    if (!ts_blackboard(context))
        return;
    crowd_count_passages(context, &totals->tally[SUM_LEAVING], &totals->tally[SUM_CROSSING]);
    crowd_record_density(context, arriving > 0 && arriving == under_way(totals));
    crowd_changes changes = {false, false};
    if (crowd_has_openings(context))
        changes = crowd_work_openings(context);
    if (changes.doors || (changes.exits && crowd_ledger_of(context)->detoured))
        crowd_find_detours(context);
    crowd_reroute(context, changes.exits || changes.doors);
    crowd_admit(context);
    if (totals->tally[SUM_NEW_SHEET] > 0)
        crowd_count_on_storeys(context);
    if (crowd_has_openings(context))
        crowd_give_turns(context, totals->tally[SUM_ASKING] > 0);
}

static bool is_over(const ts_context *context, const ts_totals *totals)
{
    const crowd_params *p = context->params;
    return p->goal == GOAL_EXIT && under_way(totals) == 0 && !crowd_more_to_come(context);
}

/* A time that leaves anyone behind would mislead. Only the coarse method gives one. */
static bool is_evacuated(const ts_context *context, const ts_totals *totals)
{
    const crowd_floor *floor = context->prepared;
    return is_over(context, totals) && context->memory[ARRIVALS] > 0 && !floor->doubt &&
           (totals->tally[SUM_TRAPPED] == 0 || !ts_blackboard(context));
}

static void find_the_stuck(ts_context *context, double *metrics)
{
    ts_agents all = ts_everyone(context, 0);
    size_t foremost = all.count;
    for (size_t i = 0; i < all.count; i++)
        if (all.action[i] == STUCK &&
            (foremost == all.count || all.field[TO_GO][i] < all.field[TO_GO][foremost]))
            foremost = i;
    if (foremost == all.count)
        return;
    ts_vec at = ts_map_position(context, (ts_vec){all.x[foremost], all.y[foremost], 0});
    metrics[STUCK_X] = at.x;
    metrics[STUCK_Y] = at.y;
}

static void measure_board(ts_context *context, const ts_totals *totals, double *metrics)
{
    const crowd_floor *floor = context->prepared;
    const crowd_board *board = ts_blackboard(context);
    metrics[PEAK_DENSITY] = board->peak_density;
    metrics[STUCK_COUNT] = totals->tally[SUM_STUCK];
    if (totals->tally[SUM_STUCK] > 0)
        find_the_stuck(context, metrics);
    for (int i = 0; i < floor->exit_count && i < COUNTED_EXITS; i++)
        metrics[LEFT_BY_EXIT + i] = board->left_by[i];
    for (int i = 0; i < floor->measuring_count && i < COUNTED_LINES; i++) {
        metrics[CROSSED_LINE + i] = board->lines[i].people;
        metrics[LINE_FLOW + i] = crowd_flow_of(&board->lines[i]);
    }
    crowd_report_passages(context);
    crowd_report_rooms(context);
    if (floor->stairs)
        crowd_report_storeys(context);
}

static void measure_arrivals(const ts_context *context, const ts_totals *totals, double *metrics)
{
    const crowd_params *p = context->params;
    const double *memory = context->memory;
    /* Dividing by the rate keeps times such as 16.15 short, where multiplying would not. */
    double rate = 1 / p->tick_seconds;
    double span = (memory[LAST_ARRIVAL] - memory[FIRST_ARRIVAL]) / rate;
    double leaving = p->goal == GOAL_EXIT ? totals->tally[SUM_ARRIVING] : 0;
    bool arrives = p->goal != GOAL_CIRCLE;

    metrics[REMAINING] = (double)totals->count[WALKER] - leaving;
    metrics[ARRIVED] = arrives ? memory[ARRIVALS] : NAN;
    metrics[TRAPPED_COUNT] = totals->tally[SUM_TRAPPED];
    metrics[FLOW] = arrives ? memory[RECENT_FLOW] : NAN;
    metrics[MEAN_FLOW] = span >= 1 ? (memory[ARRIVALS] - 1) / span : NAN;
    metrics[EVACUATION_TIME] = is_evacuated(context, totals) ? memory[LAST_ARRIVAL] / rate : NAN;
}

void crowd_measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    const double *memory = context->memory;
    const double *tally = totals->tally;
    bool has_lanes = p->goal != GOAL_EXIT;

    measure_arrivals(context, totals, metrics);
    if (ts_blackboard(context))
        measure_board(context, totals, metrics);
    metrics[MEAN_SPEED] = ratio(tally[SUM_HEADWAY], under_way(totals));
    metrics[STEADY_SPEED] = ts_mean_over_time(context, memory[SPEED_OVER_TIME]);
    metrics[DENSITY] = ratio(under_way(totals), floor->area);
    metrics[LOCAL_DENSITY] =
        context->tick > 0 ? ratio(tally[SUM_CROWDING], under_way(totals)) : NAN;
    metrics[IMPATIENT_SHARE] =
        p->safe_time > 0 ? ratio(tally[SUM_IMPATIENT], under_way(totals)) : NAN;
    metrics[CONVENTION] =
        p->walker == GAME ? ratio(tally[SUM_KEEPS_RIGHT], under_way(totals)) : NAN;
    metrics[ORDER] = ts_order(totals);
    metrics[MEAN_ORDER] = ts_mean_order(context);
    metrics[LANE_ORDER] = has_lanes ? ratio(tally[SUM_LANE], tally[SUM_IN_FILE]) : NAN;
    metrics[STEADY_LANE_ORDER] =
        has_lanes ? ratio(memory[LANE_OVER_TIME], memory[IN_FILE_OVER_TIME]) : NAN;
}

const char *crowd_outcome(const ts_context *context, const ts_totals *totals)
{
    bool any_trapped = totals->tally[SUM_TRAPPED] > 0;
    if (under_way(totals) > 0 && totals->tally[SUM_STUCK] == under_way(totals))
        return any_trapped ? "People are trapped with no way out, and the rest are stuck: stuck_x "
                             "and stuck_y say where"
                           : "People are stuck: nobody is getting nearer to an exit, and stuck_x "
                             "and stuck_y say where";
    if (!is_over(context, totals))
        return NULL;
    if (context->memory[ARRIVALS] == 0)
        return any_trapped && ts_blackboard(context) ? "Everyone is trapped with no way out" : NULL;
    if (any_trapped)
        return "People are trapped with no way out; the others have left";
    const crowd_floor *floor = context->prepared;
    return floor->doubt ? floor->doubt : "Everyone is out";
}
