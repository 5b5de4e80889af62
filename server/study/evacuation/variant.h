/* The runs of one scenario in an evacuation report, and what the report keeps of them. */
#ifndef TS_STUDY_EVACUATION_VARIANT_H
#define TS_STUDY_EVACUATION_VARIANT_H

#include "study/runs/job.h"
#include "study/study.h"

/* Runs the scenario with the first `runs` seeds of a family, and counts them in `progress`. Gives a
 * Variant of web/report/evacuation/data.ts, which is the same on any number of threads. */
json_t *ts_variant_run(const ts_scenario *scenario, uint64_t family, int runs,
                       const ts_study_options *options, ts_study_progress *progress,
                       ts_error *error);

#endif
