#include "world/setup/populate.h"

#include "scenario/model_check.h"
#include "world/calls/mistakes.h"
#include "world/patches/layers.h"
#include "world/setup/first_agents.h"
#include "world/setup/first_patches.h"
#include "world/setup/placing.h"

static bool place_marked(ts_call *call, ts_error *error)
{
    const ts_plan *plan = &call->world->plan;
    for (size_t i = 0; plan->map && i < plan->map->mark_count; i++) {
        ts_mark mark = plan->map->marks[i];
        int kind = ts_kind_marked(call->world->model, mark.letter);
        ts_vec place = ts_scale((ts_vec){mark.column + 0.5, mark.row + 0.5, 0}, plan->layout.cell);
        if (kind < 0)
            continue;
        if (!ts_find_room_near(call, kind, &place))
            return ts_refuse(error, "map", "there is no free spot for the %c at row %d, column %d",
                             mark.letter, mark.row + 1, mark.column + 1);
        if (!ts_create_agent(call, kind, place))
            return ts_world_sound(call->world, error);
    }
    return true;
}

static bool place_the_rest(ts_call *call, ts_error *error)
{
    ts_world *world = call->world;
    ts_error reason = ts_model_no_reason(world->model, "populate");
    bool placed = !world->model->populate || world->model->populate(&call->context, &reason);
    if (!placed)
        *error = reason;
    for (int kind = 0; !world->model->populate && kind < world->model->kind_count; kind++)
        ts_scatter(&call->context, kind, world->plan.layout.count[kind]);
    return ts_world_sound(world, error) && placed;
}

static bool start_patches(ts_call *call, ts_error *error)
{
    if (call->world->model->init_patches)
        call->world->model->init_patches(&call->context);
    return ts_first_patches(&call->context, error);
}

static bool place_all(ts_call *call, ts_error *error)
{
    if (ts_first_agents(call->world->plan.scenario))
        return ts_first_agents_place(&call->context, error);
    return place_marked(call, error) && place_the_rest(call, error);
}

bool ts_populate(ts_world *world, ts_error *error)
{
    ts_setup setup;
    ts_call call = ts_call_on(world, world->home, TS_FOR_POPULATE);
    call.setup = &setup;
    world->layers->setting_up = true;
    bool placed = ts_begin_setup(world, &setup, error) && start_patches(&call, error) &&
                  place_all(&call, error) && ts_return_layers(world, error);
    world->layers->setting_up = false;
    ts_free_layers(world);
    ts_end_setup(&setup);
    if (!placed && world->cluster) {
        world->home->error = *error;
        ts_give_up(world->home, "%s", error->message);
    }
    if (world->cluster && !ts_setup_goes_on(&call))
        return ts_world_sound(world, error);
    ts_collect_warning(world, true);
    return placed;
}
