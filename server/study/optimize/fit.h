/* How far a run is from a measured series, and the curves that the report draws over it. */
#ifndef TS_STUDY_OPTIMIZE_FIT_H
#define TS_STUDY_OPTIMIZE_FIT_H

#include "study/optimize/optimize.h"
#include "study/runs/job.h"
#include "study/statistics.h"

#define TS_FIT_METRIC "rmse"

/* All zeros is none. */
typedef struct ts_fit {
    json_t *series;      /* as in study/optimize/series.h */
    double tick_seconds; /* on which its ticks rest; or 0 */
    size_t rows;
    int count, metric_count; /* those that were measured; all the model's */
    struct ts_fitted {
        const char *name;
        const json_t *values;
        int metric;
        double scale; /* of its errors, so that several metrics weigh alike */
    } fitted[TS_MAX_METRICS];
} ts_fit;

/* Reads the request's series. Close it even on failure. */
bool ts_fit_open(ts_fit *fit, const ts_optimize_request *request, const ts_study_options *options,
                 ts_error *error);
void ts_fit_close(ts_fit *fit);

/* Refuses a scenario whose ticks are not as long as those that the series was read for. */
bool ts_fit_check(const ts_fit *fit, const ts_scenario *scenario, ts_error *error);

/* The root mean square error of a run that sampled the series' ticks. NAN if it lacks a value. */
double ts_fit_error(const ts_fit *fit, const ts_result *result);

/* A curve has the moments of many runs at each measured point. */
static inline size_t ts_fit_curve_length(const ts_fit *fit)
{
    return fit->rows * (size_t)fit->count;
}

void ts_fit_add_run(const ts_fit *fit, const ts_result *result, ts_moments *curve);

/* For each metric, by name, [mean, deviation] at each row. NULL when memory runs out. */
json_t *ts_fit_curve_json(const ts_fit *fit, const ts_moments *curve);

/* Writes the series beside the curve, as CSV. */
bool ts_fit_save(const ts_fit *fit, const ts_moments *curve, const char *path, ts_error *error);

#endif
