/* Figures of a simulation that any thread can read at any time. Each is true on its own. */
#ifndef TS_LIVE_GAUGES_H
#define TS_LIVE_GAUGES_H

#include "live/simulation.h"

typedef struct ts_gauges {
    uint64_t version, serial, run, tick, agent_steps;
    size_t counts[TS_KIND_LIMIT];
    double metrics[TS_MAX_METRICS]; /* as last measured */
} ts_gauges;

/* The environment stores and the network loads. `version` and `watched` are sequentially
 * consistent, as ts_gauges_watch needs; `tick` releases `run`; the rest publish nothing. */
typedef struct ts_shared_gauges {
    _Atomic uint64_t version, serial, run, tick, agent_steps;
    _Atomic size_t counts[TS_KIND_LIMIT];
    _Atomic double metrics[TS_MAX_METRICS];
    atomic_bool watched;
    uint64_t measured_version; /* the environment's own */
} ts_shared_gauges;

/* For the environment. Returns whether the network wants to hear of it. */
bool ts_gauges_publish(ts_shared_gauges *gauges, const ts_simulation *simulation);

ts_gauges ts_gauges_read(const ts_shared_gauges *shared);

/* Asks to hear once when the version is no longer `version`. False if it already is not. */
bool ts_gauges_watch(ts_shared_gauges *gauges, uint64_t version);

#endif
