#include "world/tile/births.h"

#include "world/calls/mistakes.h"
#include "world/calls/terrain.h"
#include "world/lattice/lattice.h"
#include "world/tile/propose.h"

#include <stdio.h>

bool ts_outgrown(const ts_world *world, ts_workspace *space, size_t count)
{
    char grown[48] = "";
    if (count > 0)
        snprintf(grown, sizeof grown, " to %zu agents,", count);
    return ts_give_up(
        space, "at tick %llu the population of model %s grew%s past the limit of %zu%s",
        (unsigned long long)world->progress.tick, world->model->name, grown, world->plan.max_agents,
        world->plan.max_agents < UINT32_MAX ? " (see --max-agents)" : "");
}

bool ts_out_of_ids(const ts_world *world, ts_workspace *space)
{
    return ts_give_up(space,
                      "at tick %llu model %s ran out of ids: a run can create %u agents in all",
                      (unsigned long long)world->progress.tick, world->model->name, TS_NOBODY);
}

/* Where a move by `offset` from the current agent would end. */
static ts_vec birthplace(const ts_call *call, ts_vec offset)
{
    const ts_world *world = call->world;
    const ts_grid *grid = &world->plan.grid;
    if (world->model->lattice) {
        int to[2];
        bool open = ts_lattice_aim(world, call->origin, offset, to);
        return open ? ts_mesh_centre(&world->plan.mesh, to[0], to[1]) : call->origin;
    }
    ts_vec to = ts_add(call->origin, ts_limit(offset, world->plan.layout.max_move));
    if (grid->periodic)
        return (ts_vec){ts_wrap(to.x, grid->width), ts_wrap(to.y, grid->height), to.z};
    if (!ts_grid_holds(grid, to) || !ts_terrain_clear(world, call->origin, to))
        ts_terrain_stop(world, call->origin, &to);
    return to;
}

static bool may_spawn(ts_call *call, const ts_agent *like, ts_vec offset, bool away)
{
    const ts_world *world = call->world;
    if ((unsigned)like->kind >= (unsigned)world->model->kind_count)
        return ts_call_misused(call, "spawned a child of an unknown kind");
    if (away && !isfinite(ts_dot(offset, offset)))
        return ts_call_misused(call, "spawned a child at an offset that is not a finite number");
    if (!call->proposer && (away || ts_is_solid(world, like->kind)))
        return ts_call_misused(call,
                               "spawned a solid child, or one at an offset, outside `decide`");
    if (call->space->nursery.count > world->plan.max_agents)
        return ts_outgrown(world, call->space, 0);
    return ts_call_left_sound(call, like, like->kind);
}

/* The child's own id is not known yet, so its parent answers for it. */
static void note_bad_heritage(ts_call *call, const ts_agent *like)
{
    ts_agent child = call->world->blank;
    child.id = call->id;
    child.position = call->origin;
    child.velocity = like->velocity;
    memcpy(child.field, like->field, (size_t)call->world->columns.field_count * sizeof(double));
    ts_note_mistakes(call, &child);
}

void ts_spawn(ts_context *context, const ts_agent *like, ts_vec offset)
{
    ts_call *call = ts_call_of(context);
    const ts_world *world = call->world;
    ts_workspace *space = call->space;
    if (!call->tile) {
        if (!call->drawing)
            ts_call_misused(call, "spawned a child where there is no parent; see ts_place");
        return;
    }
    offset.z = world->columns.three_dimensional ? offset.z : 0;
    bool away = offset.x != 0 || offset.y != 0 || offset.z != 0;
    ts_store *nursery = &space->nursery;
    if (!may_spawn(call, like, offset, away))
        return;
    if (nursery->count == nursery->capacity &&
        !ts_store_reserve(nursery, &world->columns, (size_t)nursery->count + 1, &space->spares)) {
        ts_give_up(space, "out of memory");
        return;
    }

    uint32_t index = nursery->count++;
    ts_vec place = away ? birthplace(call, offset) : call->origin;
    ts_store_ids(nursery)[index] = TS_NOBODY;
    ts_store_move(nursery, &world->columns, index, place);
    if (ts_store_update(nursery, &world->columns, index, like))
        note_bad_heritage(call, like);

    bool solid = ts_is_solid(world, like->kind);
    if (solid || (away && !ts_grid_on_tile(&world->plan.grid, call->tile->at, place.x, place.y))) {
        ts_store_kinds(nursery)[index] |= TS_GONE;
        call->tile->any_gone = true;
        ts_request_place(call->proposer, call->tile->store.count + index, solid, place);
    } else {
        call->tile->newborns++;
    }
}

bool ts_empty_nursery(const ts_turn *turn)
{
    ts_store *nursery = &turn->space->nursery;
    if (nursery->count == 0)
        return true;
    bool kept = ts_store_append_all(&turn->tile->store, &turn->world->columns, nursery,
                                    &turn->space->spares);
    nursery->count = 0;
    return kept || ts_give_up(turn->space, "out of memory");
}

void ts_number_newborns(ts_tile *tile)
{
    uint32_t *ids = ts_store_ids(&tile->store);
    uint32_t next = tile->first_new_id;
    for (uint32_t i = tile->adults, count = tile->store.count; i < count; i++) {
        if (ids[i] == TS_NOBODY)
            ids[i] = next++;
    }
    tile->newborns = 0;
}
