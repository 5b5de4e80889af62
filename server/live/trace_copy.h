/* The trace of the last tick, copied for a snapshot. */
#ifndef TS_LIVE_TRACE_COPY_H
#define TS_LIVE_TRACE_COPY_H

#include "live/raster.h"
#include "world/trace/trace.h"

/* What a tile did in the whole tick. */
typedef enum ts_traffic_plane {
    TS_RULED,   /* requests that it ruled on */
    TS_REFUSED, /* moves that it refused */
    TS_LEFT,    /* agents that it handed to another tile */
    TS_ARRIVED, /* and that it was handed */
    TS_TRAFFIC_PLANES
} ts_traffic_plane;

/* All zeros is empty. Unless the state is ready, it lists nothing and counts zeros. */
typedef struct ts_trace_copy {
    ts_trace_state state;
    int stages;
    ts_buffer agents, requests; /* ts_traced_agent[] and ts_traced_request[] */
    size_t agent_count, request_count;
} ts_trace_copy;

static inline bool ts_is_refused_move(const ts_traced_request *request)
{
    return request->wish == TS_WISH_MOVE && request->answer != TS_GRANTED;
}

/* Also fills TS_TRAFFIC_PLANES planes of a number for each tile. False if memory runs out. */
bool ts_trace_copy_take(ts_trace_copy *copy, const ts_world *world, float *planes);
void ts_trace_copy_free(ts_trace_copy *copy);

#endif
