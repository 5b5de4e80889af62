/* The body of /metrics, in Prometheus' text format. For the network thread. */
#ifndef TS_NET_PROMETHEUS_H
#define TS_NET_PROMETHEUS_H

#include "protocol/rooms.h"

/* NULL when memory runs out. It never waits for a tick. */
ts_packet *ts_prometheus_text(const ts_rooms *rooms);

#endif
