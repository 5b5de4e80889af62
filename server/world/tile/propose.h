/* From what an agent intends to what its tile does at once or asks of another. */
#ifndef TS_WORLD_TILE_PROPOSE_H
#define TS_WORLD_TILE_PROPOSE_H

#include "world/call.h"
#include "world/tile/outbox.h"

typedef struct ts_proposer {
    const ts_turn *turn;
    ts_call *call;
    uint32_t count; /* of proposals, in the workspace's `plans` */
} ts_proposer;

static inline ts_call ts_call_to_decide(const ts_turn *turn, ts_proposer *proposer)
{
    ts_call call = ts_call_on(turn->world, turn->space, TS_FOR_DECIDE);
    call.tile = turn->tile;
    call.proposer = proposer;
    return call;
}

/* All of these are for the call's agent in hand, and return false or NULL if they gave up. `index`
 * is that agent's on the tile, or its child's. */

/* A request to be filled in, for the tile `judge`. */
ts_proposal *ts_add_proposal(ts_proposer *p, ts_tile_at judge, uint32_t index);
bool ts_propose_claim(ts_proposer *p, uint32_t index, const ts_claim *claim);

/* Asks for a spot, or for entry to another tile. `to` must be in the world. */
bool ts_request_place(ts_proposer *p, uint32_t index, bool solid, ts_vec to);

bool ts_tell_of_wall(ts_proposer *p, uint32_t index, ts_vec normal);

/* Follows the intents of the agents with these indices. False if it gave up. */
bool ts_propose(ts_proposer *proposer, const uint32_t *indices, const ts_intent *intents,
                uint32_t count);

#endif
