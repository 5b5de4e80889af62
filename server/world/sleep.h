/*
 * Which tiles take part in a stage, so that its cost follows the agents and not the area.
 *
 * A tile is occupied if its last report holds anything. Only occupied tiles publish and ask, so a
 * tile hears from just those in reach of it, its company. One without company sleeps: it is not
 * started, is sent nothing, and both of its rows of reports stay blank.
 *
 * The environment writes all this between passes, and the tiles read it during one.
 */
#ifndef TS_WORLD_SLEEP_H
#define TS_WORLD_SLEEP_H

#include "world/state.h"

typedef struct ts_sleep {
    /* By tile. Of another rank's tiles only those near this rank's are kept up. */
    bool *occupied;
    uint32_t *company; /* counts the tile itself */
    uint32_t *soon;    /* a tile that starts a little after this one, if it is awake */
    int reach;         /* that `company` is counted for */

    /* This rank's tiles. */
    uint32_t *awake_bits;    /* a word for each row of each strip */
    ts_tile_list awake;      /* in reading order */
    ts_tile_list start_some; /* the same, in the order in which they are started */
    ts_tile_list start_all;  /* likewise, with those that sleep */
    bool stale;              /* the lists lag behind the bits */
} ts_sleep;

/* False if there is no memory. */
bool ts_sleep_create(ts_world *world);
void ts_sleep_free(ts_world *world);

/* Counts all company afresh, once the reach or this rank's tiles have changed. Other ranks' tiles
 * are then taken to be empty. */
void ts_sleep_reset(ts_world *world);

/* After these tiles of this rank have reported. */
void ts_sleep_read_reports(ts_world *world, ts_tile_list reported);

/* For another rank's tiles. Follow it with ts_sleep_list. */
void ts_sleep_set_occupied(ts_world *world, uint32_t tile, bool occupied);
void ts_sleep_list(ts_world *world);

#endif
