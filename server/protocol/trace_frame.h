/* A frame's `trace`: what the tiles did in the last tick, as far as a view shows it. */
#ifndef TS_PROTOCOL_TRACE_FRAME_H
#define TS_PROTOCOL_TRACE_FRAME_H

#include "live/snapshot.h"
#include "protocol/packet.h"

/* Writes the member, with a comma before it. */
void ts_write_trace(ts_packet *message, const ts_snapshot *snapshot, const ts_viewport *view);

#endif
