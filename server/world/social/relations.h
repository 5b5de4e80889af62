/* Changing links and groups, between passes. Those that return bool return false if they gave up.
 */
#ifndef TS_WORLD_SOCIAL_RELATIONS_H
#define TS_WORLD_SOCIAL_RELATIONS_H

#include "world/social/society_state.h"

enum {
    TS_AMENDED_AT_ONCE = 1 << 19 /* of a backlog; more would only take more memory */
};

/* An amendment needs its `form`, `recipient` and `to`, and its values may be NULL for zeros. The
 * first leaves it on the call's tile. The second is for the environment, and adds to its backlog.
 */
void ts_amend_in_turn(ts_call *call, const ts_relation *relation, const ts_note *amendment,
                      const double *values);
void ts_amend_later(ts_world *world, const ts_relation *relation, const ts_note *amendment,
                    const double *values);

/* The rest are for the environment of every rank at once. */

/* Carries out the amendments on the desks, and unlinks the dead. */
bool ts_amend_relations(ts_world *world);

/* Empties the relations that have a bit in `emptied`, and then carries out the backlog. */
bool ts_amend_by_backlog(ts_world *world, unsigned emptied);

/* A quicker way to make links with no values between the living, if every rank is told of each.
 * They may wait for the flush. */
bool ts_relation_put(ts_world *world, ts_relation *relation, uint32_t from, uint32_t to);
bool ts_relation_flush(ts_world *world, ts_relation *relation);

/* Sets each relation's `size`, and checks it against the limit. */
bool ts_count_links(ts_world *world);

#endif
