/* The engine's side of trace.h. Call these only if the world has a `trace`. */
#ifndef TS_WORLD_TRACE_TRACING_H
#define TS_WORLD_TRACE_TRACING_H

#include "world/tile/outbox.h"
#include "world/trace/trace.h"

/* For the environment. */
void ts_trace_begin_tick(ts_world *world);

/* For a tile, in this order. One that has no agents may leave out any but ts_trace_answer. */
void ts_trace_begin_stage(const ts_turn *turn);
void ts_trace_publication(const ts_turn *turn, const ts_batch *border);

/* Before any is sent. `requests` are in the order of the tile's outbox. */
void ts_trace_requests(const ts_turn *turn, const ts_request *requests);

/* `leader` is the request that led the contest for the same prize, if any did. */
void ts_trace_answer(const ts_turn *turn, const ts_batch *batch, uint32_t place, bool won,
                     const ts_request *leader);

void ts_trace_departure(const ts_turn *turn, const ts_stub *stub);

#endif
