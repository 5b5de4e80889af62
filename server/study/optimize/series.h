/*
 * Reading a measured series, for a model to be fitted to. As JSON it is
 *
 *   ticks     in order; one may come several times
 *   measured  for each metric, by name, a number or null for each of those
 */
#ifndef TS_STUDY_OPTIMIZE_SERIES_H
#define TS_STUDY_OPTIMIZE_SERIES_H

#include "runtime/warnings.h"
#include <jansson.h>
#include <tileswarm/model.h>

enum {
    TS_MAX_SERIES_ROWS = 10000,
    TS_MAX_SERIES_BYTES = 16 << 20,
};

/* What a series must suit. */
typedef struct ts_series_terms {
    const ts_model *model;
    int ticks;           /* the last that a run may reach */
    double tick_seconds; /* 0 if the model counts only ticks */
} ts_series_terms;

/* From a CSV file. `by_time` says whether its ticks were worked out from seconds. */
json_t *ts_series_read(const void *bytes, size_t size, ts_series_terms terms, bool *by_time,
                       ts_warnings *warnings, ts_error *error);

#endif
