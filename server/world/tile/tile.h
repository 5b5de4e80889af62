/*
 * The tile: the actor that alone owns and writes the agents on one square of the world.
 *
 * A stage takes it through five phases. Each ends by saying how many messages the next one needs:
 *
 *   publish    shows its border to the viewers around     publish.c
 *   decide     runs the model, and sends requests         decide.c, propose.c, outbox.c
 *   negotiate  rules on requests, and sends verdicts      negotiate.c
 *   commit     applies verdicts, and hands agents over    commit.c
 *   adopt      takes agents in, and reports its totals    tile.c
 *
 * Where patches look beyond their tile, it first swaps their borders. The other passes of a tick
 * (see ts_pass) have a single phase.
 *
 * A tile treats requests to itself like any other, so a border changes nothing about the rules.
 * The functions that return bool return false if they gave up.
 */
#ifndef TS_WORLD_TILE_TILE_H
#define TS_WORLD_TILE_TILE_H

#include "world/exchange/mail.h"

/* Runs phases until the tile must wait, or the stage is done. */
void ts_tile_act(const ts_turn *turn);

/* The publish phase: sends the agents near the tile's border to each occupied tile's viewer
 * around. They are copies, so the tile may write its store while slower viewers still read. */
bool ts_tile_publish(const ts_turn *turn);

/* A publication of all a tile's agents, in `memory`, which has room for their records. */
ts_batch ts_publish_all(const ts_world *world, const ts_tile *tile, void *memory);

bool ts_tile_decide(const ts_turn *turn);
bool ts_tile_negotiate(const ts_turn *turn);
bool ts_tile_commit(const ts_turn *turn);

/* Puts indices of the tile's agents in order of id under `ordered` update, and otherwise in a
 * random order that follows from the seed, the tick, the stage and the tile. */
void ts_order_turns(const ts_turn *turn, uint32_t *indices, uint32_t count);

/* Writes the tile's row of `reports`. Before a tick's last stage the old tallies are kept. */
void ts_tile_report(const ts_turn *turn, double *reports, bool fresh_tallies);

#endif
