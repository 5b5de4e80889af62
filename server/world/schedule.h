/* The part of a world that runs its tiles: the threads, and the pass that they are in. */
#ifndef TS_WORLD_SCHEDULE_H
#define TS_WORLD_SCHEDULE_H

#include "world/state.h"

/* What the tiles do when the environment next starts them. */
typedef enum ts_pass {
    TS_AGENTS_ACT,   /* a stage */
    TS_JUMPERS_LAND, /* after a stage in which some have left their tiles */
    TS_AGENTS_ENROL, /* these two follow each stage of a social model: see social/society.h */
    TS_LETTERS_ARRIVE,
    TS_PATCHES_CHANGE, /* one rule, or diffusion and decay */
    TS_TICK_CLOSES,    /* only if the last stage has left newborns without ids */
} ts_pass;

typedef struct ts_schedule {
    int threads;              /* as the options gave them */
    ts_actors *actors;        /* the tiles, and then their viewers */
    ts_workspace *workspaces; /* by worker */
    int workspace_count;
    atomic_bool failed; /* some workspace holds an error; read once the actors are at rest */
    ts_budget budget;

    int stage_count;
    ts_pass pass;
    bool swaps_borders, tallies_due; /* in this pass */
} ts_schedule;

#endif
