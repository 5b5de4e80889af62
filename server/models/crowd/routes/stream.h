/* The way that a crowd streams, which unlike one walker's takes up a passage's whole width. */
#ifndef TS_MODELS_CROWD_ROUTES_STREAM_H
#define TS_MODELS_CROWD_ROUTES_STREAM_H

#include "models/crowd/floor/floor.h"

/* The bytes of `work` that it needs. */
size_t crowd_stream_work(const crowd_floor *floor);

/* Fills in `stream` from a route's `distance`. It is INFINITY at the same nodes. */
void crowd_find_stream(ts_context *context, const crowd_floor *floor, const float *distance,
                       float *stream, void *work);

#endif
