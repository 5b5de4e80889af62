/*
 * What the rest of the engine does for a `social` model. See tileswarm/social.h.
 *
 * Tiles speak only to their neighbours, so the environment carries letters, as it does jumpers.
 * After each stage the tiles update the roster. Then, for as long as letters wait, the environment
 * sorts them by tile, the tiles deliver them, and the roster is updated again.
 *
 * All but ts_society_create and ts_society_free need a world that has a society. Unless noted they
 * are for the environment of every rank at once, and return false if they gave up.
 */
#ifndef TS_WORLD_SOCIAL_SOCIETY_H
#define TS_WORLD_SOCIAL_SOCIETY_H

#include "world/exchange/mail.h"

/* Does nothing unless the model is social. */
bool ts_society_create(ts_world *world);
void ts_society_free(ts_world *world);

/* ---- After a stage ---- */

/* Before and after the pass in which each tile calls ts_society_enrol. */
bool ts_society_begin_roll(ts_world *world);
bool ts_society_end_roll(ts_world *world);
void ts_society_enrol(const ts_turn *turn);

/* From the first of those on: whether a round of delivery must follow. */
bool ts_letters_wait(const ts_world *world);

/* Before the pass in which each tile calls ts_deliver_letters. */
bool ts_route_letters(ts_world *world);
bool ts_deliver_letters(const ts_turn *turn);

/* Last of all: changes the links and groups. */
bool ts_society_amend(ts_world *world);

/* ---- Between ticks ---- */

/* For an agent that has just been added to its tile. */
bool ts_society_admit(ts_world *world, const ts_agent *agent);

/* For agents that have been changed on their tiles. */
bool ts_society_reread(ts_world *world);

/* On rank 0, which directs the others: ts_society_amend, if the model has asked for changes. */
bool ts_society_catch_up(ts_world *world);

/* On one rank: a digest of all links and groups. */
uint64_t ts_society_digest(const ts_world *world);

/* For undoing a tick. The first returns false if memory runs out, and does not give up. The second
 * comes after the tiles and the totals have gone back. */
bool ts_society_keep(ts_world *world);
bool ts_society_go_back(ts_world *world);

#endif
