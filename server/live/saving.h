/* The checkpoint, recording or table of patches that a client's `save` asks for. For the
 * simulation's thread. */
#ifndef TS_LIVE_SAVING_H
#define TS_LIVE_SAVING_H

#include "live/simulation.h"

/* `file` is the caller's to free, even on failure. */
bool ts_simulation_save(const ts_simulation *simulation, const ts_command *command, ts_bytes *file,
                        ts_error *error);

/* Whether a file of that size, in base64, leaves room for the rest of a message. */
bool ts_fits_a_message(size_t size);

#endif
