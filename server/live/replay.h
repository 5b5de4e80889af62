/* Keeping a simulation's past, and playing it again. For the simulation's thread. */
#ifndef TS_LIVE_REPLAY_H
#define TS_LIVE_REPLAY_H

#include "live/simulation.h"

/* ---- For set-up and steering ---- */

/* Starts the timeline afresh at the present moment. */
void ts_replay_begin(ts_simulation *simulation);

/* Takes the timeline and history of a recording whose first keyframe has just been restored. */
void ts_replay_adopt(ts_simulation *simulation, ts_recording *recording);

/* After a tick: keeps what is due. `row` is the history's new one, or NULL. */
void ts_replay_keep_tick(ts_simulation *simulation, const ts_history_row *row);

/* Keeps an intervention that has just been made. In the past, that drops the future. */
void ts_replay_keep_intervention(ts_simulation *simulation, const json_t *intervention);

/* Repeats the interventions of the present tick. */
bool ts_replay_repeat(ts_simulation *simulation, ts_error *error);

/* The same for a world that has just been restored. That is there even if they cannot be repeated,
 * so it shows as a failed run. */
void ts_replay_repeat_or_fail(ts_simulation *simulation);

/* ---- Commands ---- */

/* Moves to a tick from which `target` is reached by stepping, as near before it as it can. */
bool ts_replay_approach(ts_simulation *simulation, uint64_t target, ts_error *error);

/* The whole timeline as a recording, with as many keyframes as fit `room` bytes, and one at least.
 */
bool ts_replay_encode(const ts_simulation *simulation, size_t room, ts_bytes *bytes,
                      ts_error *error);

/* The latest interventions as [{tick, text}]. NULL when memory runs out. */
json_t *ts_replay_marks(const ts_simulation *simulation);

#endif
