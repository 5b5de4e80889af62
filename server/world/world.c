/* A world's life: created or restored, adjusted, and destroyed. */
#include "runtime/error.h"
#include "scenario/model_check.h"
#include "world/calls/blackboard.h"
#include "world/calls/call.h"
#include "world/calls/mistakes.h"
#include "world/environment.h"
#include "world/inspect.h"
#include "world/lattice/jumps.h"
#include "world/patches/blocks.h"
#include "world/patches/layers.h"
#include "world/plan/cost.h"
#include "world/plan/plan.h"
#include "world/plan/reach.h"
#include "world/ranks/division.h"
#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"
#include "world/ranks/relay.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/setup/populate.h"
#include "world/sleep.h"
#include "world/social/first_links.h"
#include "world/social/society.h"
#include "world/storeys/seams.h"
#include "world/trace/receipts.h"
#include "world/trace/trace.h"
#include "world/undo.h"

#include <stdlib.h>
#include <string.h>

/* A world and the parts that it always has, in one block. */
static ts_world *allocate(void)
{
    struct {
        ts_world world;
        ts_schedule schedule;
        ts_reports reports;
        ts_sleep sleep;
        ts_ranks ranks;
        ts_canvas canvas;
        ts_blackboard_state blackboard;
        ts_lent_layers layers;
    } *all = calloc(1, sizeof *all);
    if (!all)
        return NULL;
    all->world = (ts_world){.schedule = &all->schedule,
                            .reports = &all->reports,
                            .sleep = &all->sleep,
                            .ranks = &all->ranks,
                            .canvas = &all->canvas,
                            .blackboard = &all->blackboard,
                            .layers = &all->layers};
    return &all->world;
}

/* The fastest set, unless TILESWARM_KERNELS names another that this CPU can run. */
static const ts_kernels *choose_kernels(ts_error *error)
{
    const char *name = getenv("TILESWARM_KERNELS");
    for (int i = 0; ts_kernels_at(i); i++)
        if (!name || !*name || strcmp(name, ts_kernels_at(i)->name) == 0)
            return ts_kernels_at(i);
    ts_fail(
        error, TS_BAD_INPUT,
        "TILESWARM_KERNELS is \"%s\"; it may be portable, or avx2 or avx512 on a CPU that has it",
        name);
    return NULL;
}

static void read_plan(ts_world *world)
{
    const ts_settings *settings = ts_scenario_settings(world->plan.scenario);
    world->model = ts_scenario_model(world->plan.scenario);
    world->columns = ts_schema_of(world->model);
    world->seed = (uint64_t)settings->seed;
    world->mixed_seed = ts_mix((world->seed + 1) * TS_GOLDEN);
    world->ordered = settings->update != TS_SYNCHRONOUS;
    world->shuffled = settings->update == TS_SHUFFLED;
    world->has_viewers = !world->model->lattice && !world->model->spaceless;
    world->sight = ts_sight_of(world);
    ts_watch_for_mistakes(world);
    world->cells_per_unit = world->plan.map ? 1 / world->plan.layout.cell : 0;
    world->progress.arity = world->plan.grid.arity;
    world->tile_count = world->plan.grid.arity * world->plan.grid.arity;
    world->reports->width =
        (size_t)world->model->kind_count + (size_t)world->model->tally_count + TS_NEWS_WIDTH;
    while (world->schedule->stage_count < TS_STAGE_LIMIT &&
           world->model->stages[world->schedule->stage_count].decide)
        world->schedule->stage_count++;
    world->context = (ts_context){
        .params = ts_scenario_params(world->plan.scenario),
        .layout = &world->plan.layout,
        .memory = world->progress.memory,
    };
}

static bool lay_tiles(ts_world *world, ts_error *error)
{
    size_t count = (size_t)world->tile_count;
    world->reports->last = calloc(count * world->reports->width, sizeof(double));
    world->reports->next = calloc(count * world->reports->width, sizeof(double));
    world->tiles = ts_zeroed_lines(count, sizeof(ts_tile));
    world->ranks->peers =
        calloc(world->cluster ? (size_t)world->cluster->size : 1, sizeof(ts_peer));
    if (!world->ranks->peers || !world->tiles || !world->reports->last || !world->reports->next ||
        !ts_divide_tiles(world) || !ts_sleep_create(world))
        return ts_out_of_memory(error);
    ts_relay_find_edge(world);

    const ts_grid *grid = &world->plan.grid;
    size_t room =
        world->plan.population / (size_t)(grid->used[0] * grid->used[1]) + ts_headroom(world);
    ts_spares none = {0};
    for (uint32_t i = 0; i < world->own.count; i++) {
        ts_tile *tile = ts_own_tile(world, i);
        if (!ts_store_reserve(&tile->store, &world->columns,
                              ts_grid_uses(grid, tile->at) ? room : 1, &none))
            return ts_out_of_memory(error);
    }
    return ts_lay_patches(world, &world->plan.mesh, error);
}

static bool prepare(ts_world *world, ts_error *error)
{
    if (!world->model->prepare)
        return true;
    ts_call call = ts_call_on(world, world->home, TS_FOR_PREPARE);
    ts_error reason = ts_model_no_reason(world->model, "prepare");
    world->context.prepared = world->model->prepare(&call.context, &reason);
    if (!world->context.prepared)
        *error = reason;
    return ts_world_sound(world, error) && world->context.prepared;
}

static void release_ranks(ts_world *world)
{
    ts_ranks *ranks = world->ranks;
    for (int rank = 0; ranks->peers && world->cluster && rank < world->cluster->size; rank++) {
        ts_buffer_free(&ranks->peers[rank].parcel.bytes);
        ts_buffer_free(&ranks->peers[rank].occupied.bytes);
    }
    ts_buffer_free(&ranks->edge.bytes);
    ts_buffer_free(&ranks->entries.bytes);
    ts_buffer_free(&ranks->band);
    ts_buffer_free(&ranks->fetched);
    ts_buffer_free(&ranks->scratch);
    free(ranks->peers);
    free(ranks->cuts);
}

static void release(ts_world *world)
{
    ts_society_free(world);
    ts_environment_stop(world);
    ts_thread_blame.world = NULL;
    ts_undo_free(world);
    ts_world_set_tracing(world, false);
    ts_free_receipts(world);
    for (uint32_t i = 0; i < world->own.count; i++) {
        free(ts_own_tile(world, i)->store.block);
        free(ts_own_tile(world, i)->patches);
    }
    ts_free_layers(world);
    ts_free_jumps(world);
    ts_free_visitors(world);
    ts_sleep_free(world);
    release_ranks(world);
    free(world->own.at);
    ts_free_lines(world->tiles);
    free(world->reports->last);
    free(world->reports->next);
    ts_buffer_free(&world->reports->places);
    free(world->wall_sums.above_left);
    free((void *)world->context.prepared);
    ts_blackboard_free(world);
    ts_buffer_free(&world->canvas->figures);
    ts_plan_free(&world->plan);
    free(world);
}

static bool fits_saved(const ts_world *world, const ts_saved_world *saved, ts_error *error)
{
    if (saved->progress.arity != world->progress.arity)
        return ts_fail(error, TS_BAD_INPUT, "the saved arity, %d, does not fit the saved map",
                       saved->progress.arity);
    if (saved->agent_count > world->plan.max_agents)
        return ts_fail(error, TS_BAD_INPUT, "the saved world has %zu agents, and the limit is %zu",
                       saved->agent_count, world->plan.max_agents);
    return true;
}

/* Everything but the agents. */
static bool build(ts_world *world, const ts_scenario *scenario, ts_world_options options,
                  const ts_saved_world *saved, ts_error *error)
{
    ts_settled settled = {.arity = saved ? saved->progress.arity : 0};
    world->kernels = choose_kernels(error);
    if (!world->kernels || !ts_plan_make(&world->plan, scenario, options, settled, error) ||
        !ts_plan_affordable(&world->plan, world->schedule->threads,
                            world->schedule->budget.oversight.max_memory, error))
        return false;
    read_plan(world);
    if (world->plan.map && !ts_wall_sums_make(&world->wall_sums, world->plan.map))
        return ts_out_of_memory(error);
    if ((saved && !fits_saved(world, saved, error)) || !lay_tiles(world, error) ||
        !ts_environment_start(world, options.threads, error) ||
        !(ts_society_create(world) || ts_world_sound(world, error)) || !prepare(world, error) ||
        !ts_blackboard_create(world, saved, error))
        return false;
    if (saved) {
        world->progress = saved->progress;
        world->context.tick = saved->progress.tick;
    }
    return true;
}

void ts_world_oversee(ts_world *world, ts_oversight oversight)
{
    world->schedule->budget.oversight = oversight;
}

/* A new world, or with `saved` an old one. It comes to be on every rank or on none. */
static ts_world *bring_about(const ts_scenario *scenario, ts_world_options options,
                             ts_oversight oversight, const ts_saved_world *saved, ts_error *error)
{
    ts_cluster *cluster = options.cluster;
    ts_world *world = allocate();
    if (!world) {
        if (cluster)
            cluster->abandon(cluster, "out of memory");
        ts_out_of_memory(error);
        return NULL;
    }
    world->cluster = cluster;
    world->schedule->threads = options.threads;
    ts_world_oversee(world, oversight);
    ts_sync_world(world, scenario, options, saved);

    ts_sync_cancel(cluster, oversight.cancel);
    bool sound =
        ts_cluster_agree(cluster, build(world, scenario, options, saved, error), error) &&
        ts_cluster_agree(cluster,
                         saved ? ts_repopulate(world, saved, error) : ts_populate(world, error),
                         error) &&
        ts_environment_recount(world, TS_EVERY_TILE, error) &&
        (!world->society || ts_society_start(world, !saved, error));
    ts_sync_cancel(cluster, NULL);
    if (sound) {
        ts_blackboard_share(world);
        return world;
    }
    release(world);
    return NULL;
}

ts_world *ts_world_create(const ts_scenario *scenario, ts_world_options options, ts_error *error)
{
    return ts_world_create_overseen(scenario, options, (ts_oversight){0}, error);
}

ts_world *ts_world_create_overseen(const ts_scenario *scenario, ts_world_options options,
                                   ts_oversight oversight, ts_error *error)
{
    ts_world *world = bring_about(scenario, options, oversight, NULL, error);
    if (!world || ts_environment_remember(world, error))
        return world;
    ts_world_destroy(world);
    return NULL;
}

ts_world *ts_world_restore(const ts_saved_world *saved, ts_world_options options, ts_error *error)
{
    int arity = saved->progress.arity;
    if (arity >= 1 && arity <= TS_MAX_ARITY)
        return bring_about(saved->scenario, options, saved->oversight, saved, error);
    ts_fail(error, TS_BAD_INPUT, "the saved arity, %d, is not from 1 to %d", arity, TS_MAX_ARITY);
    return NULL;
}

void ts_world_destroy(ts_world *world)
{
    if (!world)
        return;
    ts_sync_simple(world, TS_DESTROY, 0);
    release(world);
}

static bool replan(const ts_world *world, int index, ts_value value, ts_plan *plan, ts_error *error)
{
    const ts_plan *old = &world->plan;
    const ts_param *param = ts_scenario_param(old->scenario, index);
    if (!param->live)
        return ts_refuse(error, param->name, "%s cannot change during a run; set up a new one",
                         param->name);

    ts_scenario *changed = ts_scenario_copy(old->scenario, error);
    bool planned =
        changed && ts_scenario_put(changed, index, value, error) &&
        ts_plan_make(plan, changed,
                     (ts_world_options){.max_agents = old->max_agents, .cluster = world->cluster},
                     (ts_settled){old->grid.arity, old->map}, error);
    ts_scenario_destroy(changed);
    if (!planned)
        return false;
    if (plan->layout.width == old->layout.width && plan->layout.height == old->layout.height &&
        plan->mesh.side == old->mesh.side && plan->layout.spot == old->layout.spot &&
        plan->layout.capacity == old->layout.capacity)
        return true;
    ts_plan_free(plan);
    return ts_refuse(error, param->name, "this %s would resize the world, its spots or its patches",
                     param->name);
}

static bool model_allows(ts_world *world, const ts_plan *plan, ts_error *error)
{
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    call.context.params = ts_scenario_params(plan->scenario);
    return !world->model->check_change || world->model->check_change(&call.context, error);
}

bool ts_world_adjust(ts_world *world, int index, ts_value value, ts_error *error)
{
    ts_plan plan = {0};
    ts_sync_adjust(world, index, value);
    bool planned = replan(world, index, value, &plan, error) && model_allows(world, &plan, error) &&
                   ts_plan_affordable(&plan, world->schedule->threads,
                                      world->schedule->budget.oversight.max_memory, error);
    if (!ts_cluster_agree(world->cluster, planned, error)) {
        ts_plan_free(&plan);
        return false;
    }
    if (plan.mesh.halo != world->plan.mesh.halo && !ts_lay_patches(world, &plan.mesh, error)) {
        plan.mesh = world->plan.mesh;
        ts_give_up(world->home, "%s", error->message);
    }
    ts_plan_free(&world->plan);
    world->plan = plan;
    world->sight = ts_sight_of(world);
    world->context.params = ts_scenario_params(plan.scenario);
    return ts_environment_recount(world, TS_EVERY_TILE, error);
}
