/* One layer of a world's patches, copied for the network thread. */
#ifndef TS_LIVE_PATCH_COPY_H
#define TS_LIVE_PATCH_COPY_H

#include "live/freshness.h"
#include <tileswarm/patches.h>

/* All zeros is empty. */
typedef struct ts_patch_copy {
    ts_patch_grid grid;
    ts_buffer values; /* doubles, row by row */
    ts_freshness freshness;
} ts_patch_copy;

/* Brings the copy up to date, unless it is fresh enough. False if that fails. */
bool ts_patch_copy_take(ts_patch_copy *copy, int patch, const ts_simulation *simulation);

/* The value at a place in the world. */
double ts_patch_copy_at(const ts_patch_copy *copy, ts_vec at);

/* The mean over a square of `block` patches a side. Of a large square it takes an even sample. */
double ts_patch_copy_mean(const ts_patch_copy *copy, int block, int column, int row);

#endif
