/* A file too large for one message, on its way to or from a client in parts. For the network
 * thread. */
#ifndef TS_PROTOCOL_TRANSFER_H
#define TS_PROTOCOL_TRANSFER_H

#include "io/file.h"

/* With only `allowance` set, it is empty. */
typedef struct ts_transfer {
    size_t *allowance; /* bytes left for all clients' transfers */
    size_t charge;
    ts_bytes file;
    size_t received; /* of a file that is arriving */
    bool is_arriving;
    double last_used;
} ts_transfer;

void ts_transfer_clear(ts_transfer *transfer);

/* Takes over `*file` for `read_part`, in place of any other. */
bool ts_transfer_offer(ts_transfer *transfer, ts_bytes *file, ts_error *error);

/* A file that has arrived whole, for ts_read_file to take; or NULL. */
ts_bytes *ts_transfer_arrived(ts_transfer *transfer);

/* Gives back what was taken or has stalled. Returns when to call it again. */
double ts_transfer_tend(ts_transfer *transfer, double now);

#endif
