/* Figures for each storey and each stair. They are kept at the end of the blackboard. */
#ifndef TS_MODELS_CROWD_MEASURES_STOREYS_H
#define TS_MODELS_CROWD_MEASURES_STOREYS_H

#include "models/crowd/floor/stairs.h"

/* The model's `blackboard_size`. */
size_t crowd_size_with_storeys(const ts_context *context);

/* The rest are only for a floor that has `stairs`. At the start of a walker's turn: */
void crowd_note_sheet(const ts_context *context, ts_agent *self);

/* How many of them have come or gone, or stepped between a storey and a flight, in this tick. */
double crowd_tally_sheets(const ts_context *context, const ts_agents *agents);

/* For `remember`, if any have. */
void crowd_count_on_storeys(ts_context *context);

void crowd_report_storeys(ts_context *context);

#endif
