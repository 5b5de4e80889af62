/*
 * agent_history.csv: a row for each run, tick and agent of a sweep.
 *
 * It is no part of the study's manifest or journal. Runs leave parts behind, which are joined at
 * the end, and a run that has left none is simply run again. So a sweep may be resumed, grown or
 * merged without a thought for it, and a finished one may be asked for other columns.
 */
#ifndef TS_STUDY_SWEEP_AGENT_HISTORY_H
#define TS_STUDY_SWEEP_AGENT_HISTORY_H

#include "study/runs/agent_parts.h"
#include "study/sweep/design.h"

/* Checks the request's wishes, and touches no file. */
bool ts_agent_history_plan(ts_agent_parts *parts, const ts_sweep_request *request,
                           const char *folder, ts_error *error);

/* Under the folder's lock: before the runs, and after them. `manifest` is the folder's own. */
bool ts_agent_history_begin(ts_agent_parts *parts, const json_t *manifest, ts_error *error);
bool ts_agent_history_write(const ts_agent_parts *parts, ts_design *design,
                            const ts_study_options *options, ts_error *error);

/* Removes the file and its parts, if a study wrote them. */
bool ts_agent_history_remove(const char *folder, ts_error *error);

#endif
