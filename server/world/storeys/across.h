/* Those whom an agent sees across a seam. across.c also answers a model's questions of storeys. */
#ifndef TS_WORLD_STOREYS_ACROSS_H
#define TS_WORLD_STOREYS_ACROSS_H

#include "world/calls/call.h"

/* Adds them to what ts_near has found on the agent's own sheet. Their slots follow the view's. */
ts_neighbours ts_near_across(ts_call *call, const ts_query *query, ts_neighbours found);

/* The columns of the one in that slot, or NULL if it is none of them. */
const double *ts_columns_across(const ts_call *call, uint32_t slot);

#endif
