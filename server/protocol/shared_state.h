/* What the dispatchers of one server share. For the network thread. */
#ifndef TS_PROTOCOL_SHARED_STATE_H
#define TS_PROTOCOL_SHARED_STATE_H

#include "live/driver.h"
#include "protocol/packet.h"
#include "protocol/request.h"

typedef struct ts_shared_state {
    ts_catalogue catalogue; /* a copy, in which a reloaded model takes the old one's place */
    ts_limits limits;
    ts_model_compiler compiler; /* of the plugins, for an exported page */
    bool autoplay;
    bool can_cancel; /* not if the world is on several ranks */
    ts_waker waker;
    ts_packet *hellos[2];      /* for a watcher, and for a client that may steer */
    size_t allowances[2];      /* bytes left for the large messages of each */
    size_t transfer_allowance; /* and for files in parts */
    int client_count;
    int readers;                              /* chores that are reading a file */
    uint64_t commands, errors, frames, bytes; /* totals */
} ts_shared_state;

/* Takes the limits from the simulation. */
void ts_shared_state_init(ts_shared_state *shared, const ts_simulation *simulation,
                          const ts_catalogue *catalogue, ts_waker waker);
void ts_shared_state_free(ts_shared_state *shared);

/* After a change to the catalogue. */
void ts_shared_state_write_hellos(ts_shared_state *shared);

#endif
