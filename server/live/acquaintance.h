/* What the inspector tells of one agent's links, groups and messages. */
#ifndef TS_LIVE_ACQUAINTANCE_H
#define TS_LIVE_ACQUAINTANCE_H

#include "live/network.h"

/* An object with the members that docs/protocol.md gives a detail. NULL if memory runs out. */
json_t *ts_acquaintance_json(const ts_network_source *source, uint32_t id);

#endif
