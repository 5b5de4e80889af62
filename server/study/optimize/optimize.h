/* Searching for the parameters that give a metric its best mean. See docs/studies.md. */
#ifndef TS_STUDY_OPTIMIZE_OPTIMIZE_H
#define TS_STUDY_OPTIMIZE_OPTIMIZE_H

#include "scenario/scenario.h"
#include "study/study.h"
#include <jansson.h>

#define TS_BEST_FILE "best.json"
#define TS_CANDIDATES_FILE "candidates.csv"
#define TS_RESULT_FILE "result.json"
#define TS_FIT_FILE "fit.csv"

typedef struct ts_optimize_request {
    const ts_scenario *scenario;
    const char *command;     /* for the report */
    const char *const *tune; /* each "KEY=low:high" */
    int tune_count;          /* 1 to TS_MAX_AXES */
    const char *metric;
    bool minimize;
    const char *fit_name; /* of a measured series, which takes the place of those two; or NULL */
    const char *fit;      /* its bytes; or NULL to read the file of that name */
    size_t fit_size;
    int generations;
    int population; /* candidates in each; 4 to TS_CMAES_POPULATION */
    int runs;       /* seeds that they share */
    int judge;      /* fresh seeds for the winner */
} ts_optimize_request;

/* Runs or resumes the search, and returns what it wrote to result.json. Failed runs are recorded
 * and counted, and do not make this fail. */
json_t *ts_optimize(const ts_optimize_request *request, const ts_study_options *options,
                    ts_study_progress *progress, ts_error *error);

#endif
