/* Putting one agent in a world between ticks. For the environment. */
#ifndef TS_WORLD_SETUP_PLACING_H
#define TS_WORLD_SETUP_PLACING_H

#include "world/calls/call.h"

/* What makes placing millions quick. Single drops do without it, and search a tile instead. */
typedef struct ts_setup {
    uint64_t *held;        /* a bit for each spot that is full */
    uint8_t *counts;       /* where a spot holds several: how many each has */
    size_t solid_count;    /* placed so far */
    uint32_t *free_before; /* for each row of the map and its end: free cells in the rows above */
    bool has_failed;       /* and all ranks know it */
} ts_setup;

/* End it even after a failure. */
bool ts_begin_setup(const ts_world *world, ts_setup *setup, ts_error *error);
void ts_end_setup(ts_setup *setup);

/* On every rank at once: false, having given up, if any has failed. A rank that fails may leave the
 * set-up early, and must then call this once more at its end. */
bool ts_setup_goes_on(ts_call *call);

/* Whether the model's `init` touches nothing but its agent, so that any thread may call it and only
 * that agent's rank need. */
static inline bool ts_inits_apart(const ts_world *world)
{
    const ts_model *model = world->model;
    return model->patch_count == 0 && model->link_count == 0 && model->group_count == 0;
}

/* During the set-up: holds an open place for a solid agent, unless its spot is full. */
bool ts_take_spot(const ts_call *call, ts_vec position);

static inline void ts_prefetch_spot(const ts_call *call, ts_vec position)
{
    uint64_t spot = ts_grid_spot_of(&call->world->plan.grid, position.x, position.y);
    __builtin_prefetch(&call->setup->held[spot / 64]);
}

/* Where the next agent stands if it is put there: on a lattice at the centre of the cell, and
 * without space where its id says. */
ts_vec ts_standing_place(const ts_world *world, ts_vec position);
ts_vec ts_centre_of_spot(const ts_world *world, ts_vec position);

bool ts_has_room(const ts_call *call, int kind, ts_vec position);

/* Notes in the call's set-up, if it has one, that such an agent stands there. */
void ts_hold_spot(ts_call *call, int kind, ts_vec position);

/* Moves `position` to the nearest place with room that no wall parts it from. */
bool ts_find_room_near(const ts_call *call, int kind, ts_vec *position);

/* The next four return false if they gave up. Whether a set-up may place one more: */
bool ts_may_place(ts_call *call, int kind);

/* From any worker, with a call for `init`: fills in a new agent. A call that is used again must be
 * given the same `agent`, which is then checked lightly: see calls/mistakes.h. */
bool ts_conceive(ts_call *birth, uint32_t id, int kind, const ts_vec *place, ts_agent *agent);

/* Gives it an id, lets the model's `init` have it, and admits it. */
bool ts_create_agent(ts_call *call, int kind, ts_vec position);

/* As ts_place, with the kind and position of `agent`. Its fields and its velocity replace those
 * from `init`, unless they are NaN. It becomes a copy of the new agent. */
bool ts_place_as_given(ts_call *call, ts_agent *agent);

/* With a cluster every rank hears of every agent, and keeps those on its own tiles. */
bool ts_admit(ts_call *call, const ts_agent *agent);

/* Adds an agent that is known to have room, and brings the totals up to date. */
bool ts_world_admit(ts_world *world, const ts_agent *agent, ts_error *error);

#endif
