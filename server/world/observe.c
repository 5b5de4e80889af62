/* Reading a world between ticks: its parts, its metrics and its hash. */
#include "world/calls/blackboard.h"
#include "world/calls/call.h"
#include "world/patches/layers.h"
#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/sleep.h"
#include "world/social/society.h"

#include <string.h>
#include <xxhash.h>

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
    return ts_store_agents(&ts_tile_at_rest(world, tile)->store, &world->columns);
}

ts_tile_load ts_world_tile_load(const ts_world *world, int tile)
{
    const ts_tile *it = ts_tile_at_rest(world, tile);
    if (it->awake_until != (uint32_t)world->progress.tick)
        return (ts_tile_load){.agents = it->store.count};
    return (ts_tile_load){it->store.count, it->gathered, it->messages};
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
    /* Whoever is counted is on a tile that is awake, but a rank knows only which of its own are. */
    const ts_tile_list *awake = world->cluster ? NULL : &world->sleep->awake;
    for (uint32_t place = 0; place < (awake ? awake->count : (uint32_t)world->tile_count);
         place++) {
        const ts_store *store =
            &ts_tile_at_rest(world, (int)(awake ? awake->at[place] : place))->store;
        for (uint32_t i = 0; i < store->count; i++)
            if (ts_among(kinds, ts_store_kinds(store)[i]))
                ts_store_copy(&all, all.count++, store, i, world->columns.count);
    }
    return ts_store_agents(&all, &world->columns);
}

/* Up to the first of the three `ends` after which all is 0. */
static size_t hashed_size(const double *state, const int *ends)
{
    static const char zeros[sizeof(double) * TS_FIELD_LIMIT];
    int end = 0;
    while (end < 2 &&
           memcmp(state + ends[end], zeros, (size_t)(ends[2] - ends[end]) * sizeof *state) != 0)
        end++;
    return (size_t)ends[end] * sizeof *state;
}

/* The agents' digests are added, so that the hash does not depend on who holds which. */
uint64_t ts_world_hash(const ts_world *world)
{
    uint64_t sum = 0;
    const ts_model *model = world->model;
    int first = model->old_field_count > 0 ? model->old_field_count : model->field_count;
    int second = model->second_field_count > 0 ? model->second_field_count : model->field_count;
    int others = world->columns.count - model->field_count;
    const int ends[] = {others + first, others + second, world->columns.count};
    /* Each release's new fields go after the older ones, even those that are shared. */
    int hashed[TS_MAX_COLUMNS] = {0};
    int next[] = {0, ends[0], ends[1]};
    for (int column = 0; column < world->columns.count; column++) {
        int field = world->columns.field_in[column];
        hashed[next[(field >= first) + (field >= second)]++] = column;
    }
    for (uint32_t own = 0; own < world->own.count; own++) {
        const ts_store *store = &ts_own_tile(world, own)->store;
        for (uint32_t i = 0; i < store->count; i++) {
            double state[TS_MAX_COLUMNS];
            for (int place = 0; place < world->columns.count; place++)
                state[place] = ts_store_column(store, hashed[place])[i];
            uint64_t who = (uint64_t)ts_store_ids(store)[i] << 16 |
                           (uint64_t)ts_store_kinds(store)[i] << 8 | ts_store_actions(store)[i];
            sum += XXH64(state, hashed_size(state, ends), who);
        }
    }
    if (world->society)
        sum += ts_society_digest(world);
    sum = ts_sync_sum(world, TS_DIGEST, 0, sum + ts_digest_patches(world));
    uint64_t memory =
        XXH64(world->progress.memory, sizeof world->progress.memory, world->progress.tick);
    return XXH64(&sum, sizeof sum, ts_blackboard_hash(world, memory));
}
