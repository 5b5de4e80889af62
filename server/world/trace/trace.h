/*
 * The trace: what the tiles did in each phase of the last tick, for the page to show.
 *
 * Nothing is kept unless it is asked for, and nothing in the engine reads what is kept. So it
 * changes no result. These functions are for the thread that steps the world, between ticks.
 */
#ifndef TS_WORLD_TRACE_TRACE_H
#define TS_WORLD_TRACE_TRACE_H

#include <tileswarm/world.h>

enum {
    TS_MOST_TRACED = 1000000 /* agents, times the stages of a tick */
};

/* One agent in one stage. */
typedef struct ts_traced_agent {
    uint32_t id, tile;
    uint32_t gathered; /* by that tile's viewer */
    uint8_t stage, kind;
    bool published, acted, jumped, removed; /* the last, by the end of the decide phase */
    float from[2], to[2];                   /* where it stood before and after that phase */
} ts_traced_agent;

typedef enum ts_wish {
    TS_WISH_MOVE,
    TS_WISH_BIRTH, /* a place for the asker's child */
    TS_WISH_CLAIM,
    TS_WISH_PATCH,    /* to take from one */
    TS_WISH_ADDITION, /* to add to one */
} ts_wish;

typedef enum ts_ruling {
    TS_GRANTED,
    TS_HELD,     /* the spot was taken at the stage's start */
    TS_OUTDRAWN, /* `rival` drew a higher priority */
    TS_FULL,     /* the cell had no room left */
    TS_VANISHED, /* the target had been removed, or the patch was empty */
} ts_ruling;

typedef struct ts_traced_request {
    uint32_t id, target, rival; /* TS_NOBODY where there is none */
    uint32_t tile, judge;       /* the asker's, and the one that ruled on it */
    uint8_t stage, wish, answer;
    bool crossed; /* the agent was then handed to the judge */
    float from[2], to[2];
} ts_traced_request;

/* What began on one tile, in order of stage. It lasts until the next tick. */
typedef struct ts_tile_trace {
    const ts_traced_agent *agents;
    const ts_traced_request *requests;
    size_t agent_count, request_count;
} ts_tile_trace;

typedef enum ts_trace_state {
    TS_TRACE_READY,
    TS_TRACE_AWAITED,   /* no tick has ended since it was asked for */
    TS_TRACE_TOO_LARGE, /* for TS_MOST_TRACED, or for the memory */
    TS_TRACE_ON_RANKS,  /* a world on several ranks keeps none */
} ts_trace_state;

/* Whether to trace the ticks from now on. */
void ts_world_set_tracing(ts_world *world, bool on);

ts_trace_state ts_world_trace_state(const ts_world *world);
int ts_world_stage_count(const ts_world *world);

/* Only while it is ready. */
ts_tile_trace ts_world_trace(const ts_world *world, int tile);

#endif
