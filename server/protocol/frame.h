/* The messages that are cut from a snapshot for each client. NULL when memory runs out. */
#ifndef TS_PROTOCOL_FRAME_H
#define TS_PROTOCOL_FRAME_H

#include "live/snapshot.h"
#include "protocol/packet.h"

/* The snapshot's wishes must cover the view. */
ts_packet *ts_frame_message(const ts_snapshot *snapshot, const ts_viewport *view, uint64_t number);

/* The rows that follow the first `keep`. */
ts_packet *ts_history_message(const ts_snapshot *snapshot, int keep);

/* Writes a list of figures. */
void ts_write_figures(ts_packet *message, const ts_model *model, const ts_figure *figures,
                      size_t count);

#endif
