/*
 * Receipts: the latest messages, writes and exclusive claims that agents got, for the inspector.
 *
 * Nothing is kept unless it is asked for, and nothing in the engine reads what is kept. Unless
 * noted, these functions are for the thread that steps the world, between ticks.
 */
#ifndef TS_WORLD_TRACE_RECEIPTS_H
#define TS_WORLD_TRACE_RECEIPTS_H

#include <tileswarm/social.h>

typedef enum ts_receipt_form {
    /* The first are those of ts_change. */
    TS_MESSAGE_RECEIPT = TS_DIVIDE + 1,
    TS_CLAIM_RECEIPT, /* its maker gets it `returned`, with the result */
} ts_receipt_form;

typedef struct ts_receipt {
    uint32_t from, to;
    uint8_t form;
    bool returned; /* `to` had gone, or this is the result of a claim */
    int32_t type;  /* or a write's field */
    double value[TS_MAX_VALUES];
    uint32_t recipient; /* `to`, `from` or an heir */
    uint64_t tick;      /* that the world had when the tick was over; set when it is kept */
} ts_receipt;

/* Whether to keep them from now on. */
void ts_world_set_receipts(ts_world *world, bool on);

/* For a world that is being destroyed. */
void ts_free_receipts(ts_world *world);

/* For the tile that has just applied it, and only if the world has `receipts`. */
void ts_keep_receipt(const ts_world *world, size_t tile, ts_receipt receipt);

/* Forgets those of a tick that has been undone. */
void ts_undo_receipts(ts_world *world);

/* False if none are kept. Otherwise `*since` is the first tick of which all are. */
bool ts_world_keeps_receipts(const ts_world *world, uint64_t *since);

/* Fills `found` with the latest `most` that an agent got since then, newest first, and returns how
 * many it got in all. */
size_t ts_world_receipts(const ts_world *world, uint32_t id, ts_receipt *found, size_t most);

/* For a follower that has had the directive TS_RECEIPTS. */
void ts_reply_receipts(const ts_world *world, const void *bytes);

#endif
