/*
 * The files of `serve --record`, one for each world that gets anywhere. For the simulation's
 * thread. A failed write ends that world's recording, and never the run. All but the first two
 * functions take NULL and do nothing.
 */
#ifndef TS_LIVE_RECORDER_H
#define TS_LIVE_RECORDER_H

#include "live/simulation.h"

/* Checks that `path`, which it borrows, can be written. No file is ever replaced: a name that is
 * taken gets a number. `tell` hears the name of each file, and of any failure. */
ts_recorder *ts_recorder_create(const char *path, void (*tell)(const char *message),
                                ts_error *error);

/* Frees it. False if any recording was incomplete. */
bool ts_recorder_close(ts_recorder *recorder, const ts_simulation *simulation, ts_error *error);

/* Each follows a change to the timeline or the history. The first for a world writes all of both.
 */
void ts_recorder_put(ts_recorder *recorder, const ts_simulation *simulation, ts_entry entry);
void ts_recorder_put_row(ts_recorder *recorder, const ts_simulation *simulation,
                         const ts_history_row *row);

/* Notes how far the run has got, and hands the file's buffer to the system. */
void ts_recorder_flush(ts_recorder *recorder, const ts_simulation *simulation);

/* Completes the file of a world that is about to go. */
void ts_recorder_finish(ts_recorder *recorder, const ts_simulation *simulation);

#endif
