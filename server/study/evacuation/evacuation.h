/* An evacuation report: many runs of a crowd, and perhaps of a variant of it, as one HTML file. */
#ifndef TS_STUDY_EVACUATION_EVACUATION_H
#define TS_STUDY_EVACUATION_EVACUATION_H

#include "io/file.h"
#include "study/study.h"
#include <jansson.h>
#include <tileswarm/world.h>

enum {
    TS_USUAL_REPORT_RUNS = 100, /* with fewer, a 95th percentile is rough */
    TS_MAX_REPORT_RUNS = 10000,
};

typedef struct ts_evacuation_request {
    const ts_scenario *scenario;
    const ts_scenario *variant; /* or NULL */
    int runs;                   /* of each; both get the seeds of a paired sweep of the first */
    const char *command;        /* that makes the same report; or NULL */
} ts_evacuation_request;

typedef struct ts_evacuation_report {
    ts_bytes page;
    json_t *summary; /* {runs, failed, evacuation_time, warnings}, and perhaps `variant` */
} ts_evacuation_report;

/* Whether the scenarios are evacuations that differ, and fit the limits. Creates no world. */
bool ts_evacuation_check(const ts_evacuation_request *request, const ts_study_options *options,
                         ts_error *error);

/* The options' folder and cluster must be NULL. Free the report even after a failure. */
bool ts_evacuation_run(const ts_evacuation_request *request, const ts_study_options *options,
                       ts_evacuation_report *report, ts_error *error);

void ts_evacuation_report_free(ts_evacuation_report *report);

#endif
