/*
 * Whole layers of patches, between ticks and on any number of ranks.
 *
 * A model that asks for a whole layer is lent a copy. At set-up every rank fills its own; later
 * only rank 0 asks, and gathers one from the tiles.
 */
#ifndef TS_WORLD_PATCHES_LAYERS_H
#define TS_WORLD_PATCHES_LAYERS_H

#include "world/calls/call.h"

typedef struct ts_lent_layers {
    double *values[TS_MAX_PATCHES];
    unsigned lent;    /* a bit for each that is up to date */
    unsigned written; /* and for each that the model may have changed */
    bool setting_up;
} ts_lent_layers;

/* The copies no longer count: the tiles' patches are about to change, or the model has spoilt them.
 */
static inline void ts_forget_layers(ts_world *world)
{
    world->layers->lent = world->layers->written = 0;
}

/* Whether the call is one that may read any patch. Otherwise it gives up. */
bool ts_may_survey_patches(ts_call *call, int patch);

/* For such a call. The cell must be in the world. */
double ts_patch_at_rest(ts_call *call, int patch, int column, int row);

/* After the call: the world takes over the layers that it may have written. */
bool ts_return_layers(ts_world *world, ts_error *error);
void ts_free_layers(ts_world *world);

/* The sum of a digest of each patch on this rank, whichever tile holds it. */
uint64_t ts_digest_patches(const ts_world *world);

/* The tiles' sums, added in reading order whoever holds them. A follower calls it when told to. */
double ts_sum_layer(ts_world *world, int patch);

/* A follower's answer to TS_GET_PATCHES. */
void ts_reply_layer(const ts_world *world, int patch);

#endif
