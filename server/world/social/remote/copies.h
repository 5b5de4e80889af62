/*
 * A rank's copies of what other ranks keep.
 *
 * Before rules run it gets the links and groups of its own agents, and the entries of those at
 * their other ends. Whatever else a rule reads is asked for on the spot, and kept until anything
 * changes.
 */
#ifndef TS_WORLD_SOCIAL_REMOTE_COPIES_H
#define TS_WORLD_SOCIAL_REMOTE_COPIES_H

#include "world/social/roster.h"

bool ts_copies_create(ts_world *world);
void ts_copies_free(ts_world *world);

/* What has changed, besides the agents' values. */
enum {
    TS_SEATS_CHANGED = 1,
    TS_LINKS_CHANGED = 2
};

/* For the environment of every rank at once. Without a cluster they do nothing. The first is all
 * that must follow a change, and the second saves questions. */
void ts_outdate_copies(const ts_world *world, unsigned changes);
void ts_renew_copies(ts_world *world);

/* From any worker, for what is not on this rank. They last until the next change. */
ts_listing ts_copy_of_entry(const ts_world *world, int rank, uint32_t id);
ts_ids ts_copy_of_row(const ts_world *world, int table, uint32_t number);
const uint16_t *ts_copy_of_living(const ts_world *world, uint32_t page);

/* Likewise, a number that was worked out from copies: NULL if none is kept under that key. */
const double *ts_kept_number(const ts_world *world, uint64_t key);
void ts_keep_number(const ts_world *world, uint64_t key, double number);

#endif
