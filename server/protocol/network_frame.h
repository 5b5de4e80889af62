/* A frame's `network`: the links and groups among the agents that it lists. */
#ifndef TS_PROTOCOL_NETWORK_FRAME_H
#define TS_PROTOCOL_NETWORK_FRAME_H

#include "live/snapshot.h"
#include "protocol/packet.h"

/* For a view's `network_sent`: it changes whenever the lists do, and is 0 if there are none. */
uint64_t ts_network_mark(const ts_snapshot *snapshot, const ts_viewport *view);

/* Writes the member, with a comma before it. The lists are left out if the client `has_them`. */
void ts_write_network(ts_packet *message, const ts_model *model, const ts_network_part *part,
                      bool has_them);

#endif
