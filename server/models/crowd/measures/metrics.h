/* What evacuation studies measure, and the end of a run. */
#ifndef TS_MODELS_CROWD_MEASURES_METRICS_H
#define TS_MODELS_CROWD_MEASURES_METRICS_H

#include "models/common/order_parameter.h"
#include "models/crowd/floor/floor.h"

enum {
    REMAINING,
    ARRIVED,
    TRAPPED_COUNT,
    FLOW,
    MEAN_FLOW,
    MEAN_SPEED,
    STEADY_SPEED,
    DENSITY,
    LOCAL_DENSITY,
    ORDER,
    MEAN_ORDER,
    LANE_ORDER,
    STEADY_LANE_ORDER,
    EVACUATION_TIME,
    PEAK_DENSITY,
    STUCK_COUNT,
    STUCK_X,
    STUCK_Y,
    IMPATIENT_SHARE,
    CONVENTION,
    LEFT_BY_EXIT,
    CROSSED_LINE = LEFT_BY_EXIT + COUNTED_EXITS,
    LINE_FLOW = CROSSED_LINE + COUNTED_LINES,
    METRIC_COUNT = LINE_FLOW + COUNTED_LINES
};

enum {
    SUM_HEADWAY = TS_ORDER_TALLIES,
    SUM_CROWDING,
    SUM_IN_FILE,
    SUM_LANE,
    SUM_ARRIVING,
    SUM_TRAPPED,
    SUM_STUCK,
    SUM_IMPATIENT,
    SUM_KEEPS_RIGHT,
    SUM_ASKING,
    SUM_NEW_SHEET,
    SUM_LEAVING,
    SUM_CROSSING = SUM_LEAVING + COUNTED_EXITS,
    TALLY_COUNT = SUM_CROSSING + COUNTED_LINES + 1 /* the last is for all later lines */
};

extern const ts_metric crowd_metrics[METRIC_COUNT];

/* Notes in the walker's fields how crowded it is, and who shares its lane. */
void crowd_survey(ts_context *context, ts_agent *self, ts_vec heading);

/* People a square metre about a point, as a layer. */
double crowd_density_at(ts_context *context, ts_vec at);

void crowd_tally(const ts_context *context, const ts_agents *agents, double *tallies);
void crowd_remember(ts_context *context, const ts_totals *totals, double *memory);
void crowd_measure(ts_context *context, const ts_totals *totals, double *metrics);
const char *crowd_outcome(const ts_context *context, const ts_totals *totals);

#endif
