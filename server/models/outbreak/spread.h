/* With `from_one_place`: where the zombies start, and when they first reach each street. */
#ifndef TS_MODELS_OUTBREAK_SPREAD_H
#define TS_MODELS_OUTBREAK_SPREAD_H

#include "outbreak.h"

/* For `populate`: puts the zombies on the open cells that are nearest to their start. */
void outbreak_place_first_zombies(ts_context *context);

/* The scenery. */
void outbreak_mark_start(ts_context *context);

/* The blackboard holds the times of arrival, and `remember` keeps them up to date. */
size_t outbreak_arrivals_size(const ts_context *context);
void outbreak_note_arrivals(ts_context *context);

/* A layer: the tick, or NAN where no zombie has been. */
double outbreak_arrival_at(ts_context *context, ts_vec at);

#endif
