/*
 * What the rest of the engine does for a `social` model. See tileswarm/social.h.
 *
 * After each stage the tiles update the roster. Then, for as long as letters wait, the tiles send
 * them to each other, deliver them, and update the roster again. Links and groups change last.
 *
 * All but ts_society_create and ts_society_free need a world that has a society. Unless they take a
 * turn they are for the environment of every rank at once. They return false if they gave up.
 */
#ifndef TS_WORLD_SOCIAL_SOCIETY_H
#define TS_WORLD_SOCIAL_SOCIETY_H

#include "world/exchange/mail.h"

/* Does nothing unless the model is social. */
bool ts_society_create(ts_world *world);
void ts_society_free(ts_world *world);

/* Before each pass. With a cluster, it gets what the rules will read from the other ranks. */
void ts_society_prepare(ts_world *world);

/* ---- After a stage ---- */

/* Without space: whether some children may not be on the tiles of their ids. If so each tile sends
 * them in one pass, they are carried, and they arrive as letters do. */
bool ts_children_wait(const ts_world *world);
bool ts_send_children(const ts_turn *turn);
bool ts_carry_children(ts_world *world);

/* Finds whether a round of delivery must follow. */
bool ts_find_letters(ts_world *world, bool *waiting);

/* Whether the letters that were found can be delivered by the roster as it is. */
bool ts_roster_serves(const ts_world *world);

/* Before, in and after the pass that updates the roster. */
bool ts_society_begin_roll(ts_world *world);
bool ts_society_enrol(const ts_turn *turn);
bool ts_society_end_roll(ts_world *world);

/* Before and in the pass that delivers the letters that were found. */
bool ts_carry_letters(ts_world *world);
bool ts_deliver_letters(const ts_turn *turn);

/* Last of all: changes the links and groups. */
bool ts_society_amend(ts_world *world);

/* ---- Between ticks ---- */

/* For an agent that has just been added to its tile. */
bool ts_society_admit(ts_world *world, const ts_agent *agent);

/* For agents that have been changed on their tiles, or taken off them. */
bool ts_society_reread(ts_world *world);

/* On rank 0, which directs the others: makes the changes to links and groups that were asked for.
 * It first empties the sets that have a bit in `emptied`. */
bool ts_society_catch_up(ts_world *world, unsigned emptied);

/* A digest of this rank's links and groups. Those of all ranks are added. */
uint64_t ts_society_digest(const ts_world *world);

/* For undoing a tick. The first returns false if memory runs out, and does not give up. The second
 * comes after the tiles and the totals have gone back. */
bool ts_society_keep(ts_world *world);
bool ts_society_go_back(ts_world *world);

#endif
