/* From what an agent intends to what its tile does at once or asks of another. */
#ifndef TS_WORLD_TILE_PROPOSE_H
#define TS_WORLD_TILE_PROPOSE_H

#include "world/call.h"
#include "world/mail.h"

typedef struct ts_proposer {
    const ts_turn *turn;
    ts_call *call;
    uint32_t count; /* of proposals, in the workspace's `plans` */
} ts_proposer;

/* Follows the intents of the agents with these indices. False if it gave up. */
bool ts_propose(ts_proposer *proposer, const uint32_t *indices, const ts_intent *intents,
                uint32_t count);

#endif
