/* What a report notes as it looks at an evacuation's worlds: the plan, the people inside over time,
 * maps and warnings. Any threads may look at once, each at a run of its own. */
#ifndef TS_STUDY_EVACUATION_RECORD_H
#define TS_STUDY_EVACUATION_RECORD_H

#include "study/runs/job.h"

typedef struct ts_record ts_record;

/* For jobs numbered from 0 to below `runs`. NULL when memory runs out. */
ts_record *ts_record_create(const ts_scenario *scenario, int runs);
void ts_record_destroy(ts_record *record); /* NULL is allowed */

ts_look ts_record_look;

/* {place: {figure: value}} at the end of a run, or NULL if it failed. The caller releases it. */
json_t *ts_record_take_places(ts_record *record, const ts_job *job);

/* Once all runs have ended: {start, inside, maps, warnings}. NULL when memory runs out. */
json_t *ts_record_to_json(const ts_record *record);

#endif
