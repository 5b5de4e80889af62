/* The engine's side of a ts_context: one thread's calls into the model. */
#ifndef TS_WORLD_CALL_H
#define TS_WORLD_CALL_H

#include "runtime/fault.h"
#include "world/state.h"

/* Each has its own stream of random numbers, for each agent, tick and stage. */
typedef enum ts_purpose {
    TS_FOR_DECIDE,
    TS_FOR_WALL,
    TS_FOR_RULE,
    TS_FOR_SETTLE,
    TS_FOR_PRIORITY,
    TS_FOR_INIT,
    TS_FOR_PREPARE,
    TS_FOR_POPULATE,
    TS_FOR_REMEMBER,
    TS_FOR_LOOKING, /* calls that change nothing */
} ts_purpose;

/* One byte. The first four stages have the numbers that they had when there were no more. */
static inline uint32_t ts_stream_of(const ts_world *world, ts_purpose purpose)
{
    uint32_t stage = (uint32_t)world->stage;
    return stage / 4 * 64 + (uint32_t)purpose * 4 + stage % 4;
}

#define TS_NOBODY UINT32_MAX

typedef struct ts_call {
    ts_context context;
    ts_world *world;
    ts_workspace *space;
    ts_view *view;          /* NULL where there is no viewer to ask */
    struct ts_setup *setup; /* during `populate` */
    ts_tile *tile;          /* whose agents it may change; NULL in a call that has no effects */
    bool drawing, surveys;  /* may call ts_draw; may call ts_everyone */
    bool answered;          /* the workspace's `ahead` holds this batch's answers */

    /* About the agent in hand. */
    uint32_t id, slot; /* or TS_NOBODY */
    uint32_t place_in_batch;
    ts_vec origin;
    bool removed;
    ts_purpose purpose;
    uint32_t draws;
    uint64_t spare_draw;
} ts_call;

static inline ts_call ts_call_on(ts_world *world, ts_workspace *space, ts_purpose purpose)
{
    ts_thread_blame.world = world;
    return (ts_call){
        .context = world->context,
        .world = world,
        .space = space,
        .id = TS_NOBODY,
        .slot = TS_NOBODY,
        .purpose = purpose,
    };
}

static inline void ts_call_turn_to(ts_call *call, const ts_agent *agent, ts_purpose purpose)
{
    call->id = agent->id;
    /* Member by member: a wide load of what was just stored in pieces would stall. */
    call->origin.x = agent->position.x;
    call->origin.y = agent->position.y;
    call->origin.z = agent->position.z;
    call->removed = false;
    call->purpose = purpose;
    call->draws = 0;
}

static inline ts_call *ts_call_of(const ts_context *context)
{
    return (ts_call *)context;
}

/* Gives up, naming the model and the agent in hand as the cause. */
bool ts_call_misused(ts_call *call, const char *what);

/* Whether the model left an agent with a kind and an action that it may have. */
static inline bool ts_call_left_sound(ts_call *call, const ts_agent *agent, int old_kind)
{
    const ts_world *world = call->world;
    if (agent->kind != old_kind &&
        ((unsigned)agent->kind >= (unsigned)world->model->kind_count ||
         ts_is_solid(world, agent->kind) != ts_is_solid(world, old_kind)))
        return ts_call_misused(call, "changed to a kind that is unknown, or not equally solid");
    if (agent->action != 0 && (unsigned)agent->action >= (unsigned)world->model->action_count)
        return ts_call_misused(call, "has an action that the model does not list");
    return true;
}

/* Writes back the agent in hand after a model's function has had it. */
__attribute__((always_inline)) static inline bool
ts_call_put_back(ts_call *call, ts_store *store, uint32_t index, const ts_agent *agent)
{
    if (!ts_call_left_sound(call, agent, ts_store_kinds(store)[index]))
        return false;
    ts_store_update(store, &call->world->columns, index, agent);
    if (call->removed) {
        ts_store_kinds(store)[index] |= TS_GONE;
        call->tile->any_gone = true;
    }
    return true;
}

/* An agent's rank in this stage's contests. The highest wins, and no two are equal. */
uint64_t ts_priority(const ts_world *world, uint32_t id);

#endif
