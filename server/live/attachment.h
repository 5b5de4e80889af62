/*
 * What `serve` attaches to a checkpoint beside the world: the charts, the map of deaths and the
 * controls. It is JSON, and docs/serving.md gives its fields. For the simulation's thread.
 */
#ifndef TS_LIVE_ATTACHMENT_H
#define TS_LIVE_ATTACHMENT_H

#include "live/simulation.h"

/* The simulation as a checkpoint. `running` is whether a restart should carry on by itself. */
bool ts_attachment_encode(const ts_simulation *simulation, bool running, ts_bytes *bytes,
                          ts_error *error);

/* The same with only the preset and the deaths, and the taking back of the deaths. */
bool ts_attachment_keyframe(const ts_simulation *simulation, ts_bytes *bytes, ts_error *error);
void ts_attachment_apply_deaths(ts_simulation *simulation, const ts_checkpoint *checkpoint);

/* Takes what the checkpoint has for a simulation whose world was just restored from it, and
 * returns `running`. Whatever is missing, as in one made by `run`, starts afresh. */
bool ts_attachment_apply(ts_simulation *simulation, const ts_checkpoint *checkpoint);

#endif
