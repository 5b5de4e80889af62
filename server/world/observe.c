/* Reading a world between ticks: its parts and its metrics. */
#include "world/calls/call.h"
#include "world/overview.h"
#include "world/patches/layers.h"
#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/sleep.h"

const ts_scenario *ts_world_scenario(const ts_world *world)
{
    return world->plan.scenario;
}

const ts_layout *ts_world_layout(const ts_world *world)
{
    return &world->plan.layout;
}

ts_map *ts_world_map(const ts_world *world)
{
    return world->plan.map;
}

const ts_totals *ts_world_totals(const ts_world *world)
{
    return &world->reports->totals;
}

ts_progress ts_world_progress(const ts_world *world)
{
    return world->progress;
}

uint64_t ts_world_tick(const ts_world *world)
{
    return world->progress.tick;
}

uint64_t ts_world_agent_steps(const ts_world *world)
{
    return world->progress.agent_steps;
}

int ts_world_reach(const ts_world *world)
{
    return world->plan.grid.reach;
}

int ts_world_tile_count(const ts_world *world)
{
    return world->tile_count;
}

ts_agents ts_world_agents(const ts_world *world, int tile)
{
    ts_store store = ts_read_tile(world, tile).store;
    return ts_store_agents(&store, &world->columns);
}

ts_tile_load ts_world_tile_load(const ts_world *world, int tile)
{
    ts_tile_contents it = ts_read_tile(world, tile);
    if (it.awake_until != (uint32_t)world->progress.tick)
        return (ts_tile_load){.agents = it.store.count};
    return (ts_tile_load){it.store.count, it.gathered, it.messages};
}

const char *ts_world_outcome(const ts_world *world)
{
    if (!world->model->outcome)
        return NULL;
    ts_call call = ts_call_on((ts_world *)world, world->home, TS_FOR_LOOKING);
    return world->model->outcome(&call.context, &world->reports->totals);
}

bool ts_world_measure(ts_world *world, double *metrics, ts_error *error)
{
    for (int i = 0; i < world->model->metric_count; i++)
        metrics[i] = NAN;
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    call.surveys = true;
    world->reports->place_count = 0;
    if (world->model->measure)
        world->model->measure(&call.context, &world->reports->totals, metrics);
    ts_forget_layers(world); /* it may have written to its copies */
    return ts_world_sound(world, error);
}

void ts_report_place(ts_context *context, const char *place, const char *figure, double value)
{
    ts_call *call = ts_call_of(context);
    ts_reports *reports = call->world->reports;
    if (!call->surveys || call->purpose != TS_FOR_LOOKING) {
        ts_call_misused(call, "reported a place outside `measure`");
        return;
    }
    ts_place_figure *figures =
        ts_borrow(call->space, &reports->places, (reports->place_count + 1) * sizeof *figures);
    if (figures)
        figures[reports->place_count++] = (ts_place_figure){place, figure, value};
}

const ts_place_figure *ts_world_place_figures(const ts_world *world, size_t *count)
{
    *count = world->reports->place_count;
    return world->reports->places.data;
}

/* Among them are all that hold agents of these kinds. None if it gave up. */
static ts_tile_list tiles_to_read(const ts_call *call, ts_kinds kinds)
{
    const ts_world *world = call->world;
    if (!world->cluster)
        return world->sleep->awake;
    uint32_t *tiles = ts_borrow(call->space, &call->space->sorting,
                                ((size_t)world->tile_count + 1) * sizeof *tiles);
    ts_search search = {TS_EVERYWHERE, kinds, SIZE_MAX};
    return (ts_tile_list){tiles, tiles ? (uint32_t)ts_world_search(world, search, tiles).tiles : 0};
}

ts_agents ts_everyone(ts_context *context, ts_kinds kinds)
{
    ts_call *call = ts_call_of(context);
    ts_world *world = call->world;
    if (!call->surveys) {
        ts_call_misused(call, "asked for everyone outside `measure` and `remember`");
        return (ts_agents){0};
    }

    ts_store all = {.capacity = (uint32_t)ts_count_among(world, kinds)};
    all.block = ts_borrow(call->space, &call->space->everyone,
                          ts_store_size(all.capacity, world->columns.count));
    if (!all.block)
        return (ts_agents){0};
    ts_tile_list tiles = tiles_to_read(call, kinds);
    for (uint32_t place = 0; place < tiles.count; place++) {
        ts_store store = ts_read_tile(world, (int)tiles.at[place]).store;
        for (uint32_t i = 0; i < store.count; i++)
            if (ts_among(kinds, ts_store_kinds(&store)[i]))
                ts_store_copy(&all, all.count++, &store, i, world->columns.count);
    }
    return ts_store_agents(&all, &world->columns);
}
