/*
 * Reading ahead. Under synchronous update nothing that an agent sees changes while its tile
 * decides. So a query that most of a worker's last batch asked is answered for all of the next in
 * one go. The answers are the same bits either way.
 */
#ifndef TS_WORLD_VIEWER_AHEAD_H
#define TS_WORLD_VIEWER_AHEAD_H

#include "world/viewer/kernels.h"

enum {
    TS_GUESSES = 4,
};

typedef struct ts_sums_ahead {
    ts_query query;
    double close;
    uint32_t askers; /* of this batch */
    ts_sums answers[TS_BATCH];
} ts_sums_ahead;

/* A query for the nearest. */
typedef struct ts_guess {
    double radius;
    uint64_t last_key; /* that may lie within it */
    ts_kinds kinds;
    uint32_t askers; /* of this batch */
    bool popular;    /* in the last; and so to be shortlisted when it is first asked */
    bool ready;
} ts_guess;

typedef struct ts_ahead {
    ts_askers batch;
    ts_guess guesses[TS_GUESSES];
    ts_shortlists shortlists[TS_GUESSES];
    ts_sums_ahead sums;
} ts_ahead;

#endif
