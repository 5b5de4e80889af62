/* The part of a world that runs its tiles: the threads, and the pass that they are in. */
#ifndef TS_WORLD_SCHEDULE_H
#define TS_WORLD_SCHEDULE_H

#include "world/state.h"

/* What the tiles do when the environment next starts them. */
typedef enum ts_pass {
    TS_AGENTS_ACT,   /* a stage */
    TS_JUMPERS_LAND, /* after a stage in which some have left their tiles */
    TS_AGENTS_ENROL, /* these three follow each stage of a social model: see social/society.h */
    TS_CHILDREN_LEAVE,
    TS_LETTERS_ARRIVE,
    TS_PATCHES_CHANGE, /* one rule, or diffusion and decay */
    TS_TICK_CLOSES,    /* only if the last stage has left newborns without ids */
} ts_pass;

/* One of many pieces of work that no two workers share. */
typedef void ts_job(ts_world *world, ts_workspace *space, uint32_t number, void *context);

typedef struct ts_jobs {
    ts_job *job; /* NULL unless the actors are doing these */
    void *context;
    uint32_t count, at_once;
    _Atomic(uint64_t) next; /* relaxed: the scheduler's `run` publishes all else */
} ts_jobs;

typedef struct ts_schedule {
    int threads;              /* as the options gave them */
    ts_actors *actors;        /* the tiles, and then their viewers */
    ts_workspace *workspaces; /* by worker */
    int workspace_count;
    atomic_bool failed; /* some workspace holds an error; read once the actors are at rest */
    ts_budget budget;
    ts_jobs jobs;

    int stage_count;
    ts_pass pass;
    bool swaps_borders, tallies_due; /* in this pass */
} ts_schedule;

/* For the environment, between passes: has all workers do `count` jobs, in any order. */
void ts_share_work(ts_world *world, uint32_t count, ts_job *job, void *context);

/* For an actor: does jobs until none is left. */
void ts_do_jobs(ts_world *world, ts_workspace *space);

#endif
