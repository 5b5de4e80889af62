/* The folder of `serve --state`, which holds the latest checkpoint. For the simulation's thread. */
#ifndef TS_LIVE_STATE_FOLDER_H
#define TS_LIVE_STATE_FOLDER_H

#include "live/simulation.h"

/* Creates the folder and locks it against a second server. A running world is saved every
 * `interval` seconds. `warn` is told when ts_state_folder_tend starts to fail, and when it
 * recovers. */
ts_state_folder *ts_state_folder_open(const char *folder, double interval,
                                      void (*warn)(const char *message), ts_error *error);
void ts_state_folder_close(ts_state_folder *state_folder); /* NULL is allowed */

const char *ts_state_folder_path(const ts_state_folder *state_folder);
bool ts_state_folder_has_checkpoint(const ts_state_folder *state_folder);

/* Notes that the folder holds the simulation as it is, as after resuming from it. */
void ts_state_folder_mark_saved(ts_state_folder *state_folder, const ts_simulation *simulation);

/* Saves, unless nothing has changed or the run has failed. */
bool ts_state_folder_save(ts_state_folder *state_folder, const ts_simulation *simulation,
                          bool running, ts_error *error);

/* Saves if it is time. Returns when to call it again, which is never while nothing changes. */
double ts_state_folder_tend(ts_state_folder *state_folder, const ts_simulation *simulation,
                            bool running, double now);

#endif
