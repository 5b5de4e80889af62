/*
 * A stage of a world whose tiles are divided among ranks. For each rank's environment.
 *
 * A rank runs its actors until they are at rest, which leaves those at its edge waiting. It then
 * swaps one parcel with each rank nearby, holding all their tiles' messages, and runs the actors
 * again. Each swap completes one topic, so a stage takes four, and borders one more.
 */
#ifndef TS_WORLD_RANKS_RELAY_H
#define TS_WORLD_RANKS_RELAY_H

#include "world/state.h"

/* From an actor: keeps a message, or NULL for "nothing from me", for the next swap. False if it
 * gave up. */
bool ts_relay_hold(ts_workspace *space, int tile, ts_topic topic, const ts_batch *message);

/* On every rank at once, after the actors have first come to rest. */
void ts_relay_finish_pass(ts_world *world, int swaps);

/* Finds which tiles and ranks are in reach of each other. It follows each ts_sleep_reset. */
void ts_relay_find_edge(ts_world *world);

/* On every rank at once: tells the ranks nearby which tiles at the edge are occupied. */
void ts_relay_occupied(ts_world *world);

#endif
