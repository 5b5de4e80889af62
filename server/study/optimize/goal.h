/*
 * What an optimisation looks for, and where. Its manifest adds to study/folder/manifest.h:
 *
 *   tune                  [{key, unit, low, high, whole}]
 *   maximize or minimize  a metric's name
 *   fit                   or else a measured series, as in study/optimize/series.h
 *   generations, population, runs, judge
 */
#ifndef TS_STUDY_OPTIMIZE_GOAL_H
#define TS_STUDY_OPTIMIZE_GOAL_H

#include "study/axis.h"
#include "study/optimize/optimize.h"

typedef struct ts_bounds {
    const ts_param *param;
    double low, high;
    double given; /* the scenario's own value, which may lie outside */
} ts_bounds;

/* It points into the request's scenario. */
typedef struct ts_goal {
    ts_bounds bounds[TS_MAX_AXES];
    int count;
    int metric;  /* unless there is a series to fit */
    double sign; /* 1 to maximize, -1 to minimize */
} ts_goal;

bool ts_goal_parse(const ts_optimize_request *request, ts_goal *goal, ts_error *error);

/* NULL when memory runs out. */
json_t *ts_goal_manifest(const ts_goal *goal, const ts_optimize_request *request);

/* The parameters' values at a point of the unit cube: whole numbers where they must be, and
 * otherwise short decimals, on a grid of at least 10,000 steps. */
void ts_goal_settings(const ts_goal *goal, const double *point, double *settings);

#endif
