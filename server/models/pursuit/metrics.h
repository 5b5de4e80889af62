/* The paper's observables, and the end of a run. */
#ifndef TS_MODELS_PURSUIT_METRICS_H
#define TS_MODELS_PURSUIT_METRICS_H

#include "pursuit.h"

enum {
    ZOMBIE_FRACTION,
    CONVERSION_TIME,
    MEAN_SPEED,
    CONVERGENT,
    CHASE_SPEED,
    HUMAN_COUNT,
    ZOMBIE_COUNT,
    RUNNING_SPEED,
    METRIC_COUNT,
};

/* Sums over everyone, then over the zombies' offsets from the centre. */
enum {
    SUM_SPEED,
    SUM_RUNNING_SPEED,
    SUM_X,
    SUM_Y,
    SUM_SQUARE,
    TALLY_COUNT
};

extern const ts_metric pursuit_metrics[METRIC_COUNT];

void pursuit_tally(const ts_context *context, const ts_agents *agents, double *tallies);
void pursuit_remember(ts_context *context, const ts_totals *totals, double *memory);
void pursuit_measure(ts_context *context, const ts_totals *totals, double *metrics);
const char *pursuit_outcome(const ts_context *context, const ts_totals *totals);

#endif
