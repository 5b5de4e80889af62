/* What one view shows of a world that is too large to copy: the density there, and the agents
 * themselves only if they are few enough to draw. */
#ifndef TS_LIVE_CLOSEUP_H
#define TS_LIVE_CLOSEUP_H

#include "live/sprite.h"
#include "runtime/memory.h"

typedef struct ts_framing {
    ts_rect rect;
    size_t most; /* agents that the view would draw one by one */
} ts_framing;

/* All zeros is empty. */
typedef struct ts_closeup {
    ts_rect rect; /* within the world */
    bool crowded; /* it has no sprites, since there would be too many */
    ts_buffer sprites;
    size_t count;
    ts_buffer density; /* a uint32_t for each kind and each square of the ts_density_window */
} ts_closeup;

/* False if memory runs out. */
bool ts_closeup_take(ts_closeup *closeup, const ts_world *world, ts_framing framing);
void ts_closeup_free(ts_closeup *closeup);

#endif
