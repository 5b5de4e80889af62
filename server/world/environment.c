#include "world/environment.h"

#include "runtime/error.h"
#include "world/calls/blackboard.h"
#include "world/calls/call.h"
#include "world/calls/mistakes.h"
#include "world/lattice/jumps.h"
#include "world/patches/layers.h"
#include "world/patches/rules.h"
#include "world/plan/plan.h"
#include "world/plan/reach.h"
#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/social/society.h"
#include "world/tile/births.h"
#include "world/tile/tile.h"
#include "world/trace/tracing.h"
#include "world/viewer/viewer.h"

#include <stdlib.h>
#include <string.h>

enum {
    STRIP = 32 /* tiles */
};

/* ---- Actors ---- */

static void act(void *context, ts_worker *worker, uint32_t actor)
{
    ts_world *world = context;
    ts_workspace *space = &world->schedule->workspaces[worker->index];
    uint32_t tiles = (uint32_t)world->tile_count;
    space->worker = worker;
    uint32_t tile = world->schedule->tile_of[actor < tiles ? actor : actor - tiles];
    ts_turn turn = ts_turn_of(world, space, &world->tiles[tile]);
    if (turn.around.count == 0 || !ts_goes_on(space))
        return;
    if (actor < tiles)
        ts_tile_act(&turn);
    else
        ts_viewer_act(&turn);
}

/* A worker starts its actors in order, and a tile finishes a few rows behind. In narrow strips
 * those rows stay in the cache. Tiles of other ranks keep their own numbers. */
static bool number_actors(ts_world *world)
{
    ts_schedule *schedule = world->schedule;
    int arity = world->plan.grid.arity;
    schedule->tile_of = calloc((size_t)world->tile_count, sizeof *schedule->tile_of);
    if (!schedule->tile_of)
        return false;
    for (int tile = 0; tile < world->tile_count; tile++)
        schedule->tile_of[tile] = (uint32_t)tile;
    uint32_t *next = schedule->tile_of + world->first_tile;
    for (int left = 0; left < arity; left += STRIP)
        for (int row = 0; row < arity; row++)
            for (int column = left; column < arity && column < left + STRIP; column++)
                if (ts_holds_tile(world, row * arity + column))
                    *next++ = (uint32_t)(row * arity + column);

    uint32_t viewers = world->has_viewers ? (uint32_t)world->tile_count : 0;
    for (uint32_t actor = 0; actor < (uint32_t)world->tile_count; actor++)
        for (int topic = 0; topic < TS_TOPIC_COUNT; topic++)
            world->tiles[schedule->tile_of[actor]].inbox[topic].actor =
                topic == TS_PUBLICATIONS ? viewers + actor : actor;
    return true;
}

bool ts_environment_start(ts_world *world, int threads, ts_error *error)
{
    ts_schedule *schedule = world->schedule;
    if (threads < TS_PER_TILE_IF_SMALL)
        return ts_fail(error, TS_BAD_INPUT, "the number of threads cannot be %d", threads);
    uint32_t tiles = (uint32_t)world->tile_count;
    if (!number_actors(world))
        return ts_out_of_memory(error);

    ts_actors_def def = {world->has_viewers ? 2 * tiles : tiles, act, world};
    int workers = ts_plan_workers(&world->plan, threads);
    schedule->actors = workers == TS_PER_TILE ? ts_actors_on_own_threads(def, error)
                                              : ts_actors_in_pool(def, workers, error);
    if (!schedule->actors)
        return false;

    size_t size = (size_t)schedule->actors->worker_count * sizeof(ts_workspace);
    schedule->workspaces = aligned_alloc(alignof(ts_workspace), size);
    if (!schedule->workspaces)
        return ts_out_of_memory(error);
    schedule->workspace_count = schedule->actors->worker_count;
    for (int i = 0; i < schedule->workspace_count; i++)
        schedule->workspaces[i] =
            (ts_workspace){.failed = &schedule->failed, .budget = &schedule->budget};
    world->home = &schedule->workspaces[0];
    world->home->worker = schedule->actors->caller;
    return true;
}

void ts_environment_stop(ts_world *world)
{
    ts_schedule *schedule = world->schedule;
    for (int i = 0; i < schedule->workspace_count; i++)
        ts_workspace_free(&schedule->workspaces[i]);
    free(schedule->workspaces);
    free(schedule->tile_of);
    if (schedule->actors)
        schedule->actors->destroy(schedule->actors);
}

/* ---- Totals ---- */

/* Adds the tiles' reports in the order of the tiles, whoever wrote them and whenever. */
static void add_reports(ts_world *world)
{
    ts_reports *reports = world->reports;
    size_t width = reports->width;
    double sums[TS_KIND_LIMIT + TS_MAX_TALLIES + 1];
    memset(sums, 0, width * sizeof *sums);
    const double *report = reports->last;
    for (int tile = 0; tile < world->tile_count; tile++, report += width)
        for (size_t i = 0; i < width; i++)
            sums[i] += report[i];

    ts_totals *totals = &reports->totals;
    int kinds = world->model->kind_count;
    for (int kind = 0; kind < kinds; kind++)
        totals->count[kind] = (size_t)sums[kind];
    memcpy(totals->count_1, totals->count, sizeof totals->count_1);
    memcpy(totals->tally, sums + kinds, (size_t)world->model->tally_count * sizeof *sums);
    reports->any_news = sums[width - 1] > 0;
}

/* With a cluster every rank does this at once, and if one has failed then all have. */
static bool take_stock(ts_world *world, ts_error *error)
{
    bool sound = ts_cluster_agree(world->cluster, ts_world_sound(world, error), error);
    if (sound) {
        if (world->cluster)
            ts_relay_reports(world);
        add_reports(world);
        world->plan.grid.reach = ts_reach_needed(world);
        sound = ts_plan_check_reach(&world->plan, world->plan.grid.reach, error);
    }
    return sound || ts_give_up(world->home, "%s", error->message);
}

bool ts_environment_recount(ts_world *world, int changed, ts_error *error)
{
    for (int tile = world->first_tile; tile < world->end_tile; tile++) {
        if (changed == TS_EVERY_TILE || changed == tile) {
            ts_turn turn = ts_turn_of(world, world->home, &world->tiles[tile]);
            ts_tile_report(&turn, world->reports->last, true);
        }
    }
    ts_collect_warning(world, false);
    return take_stock(world, error);
}

bool ts_environment_remember(ts_world *world, ts_error *error)
{
    if (!world->model->remember || ts_follows(world->cluster))
        return true;
    ts_call call = ts_call_on(world, world->home, TS_FOR_REMEMBER);
    call.surveys = true;
    world->model->remember(&call.context, &world->reports->totals, world->progress.memory);
    ts_blackboard_share(world);
    return ts_world_sound(world, error) && ts_return_layers(world, error) &&
           (!world->society || ts_society_catch_up(world) || ts_world_sound(world, error));
}

/* ---- The tick ---- */

static size_t count_actors(const ts_world *world)
{
    ts_kinds acting = 0;
    for (int stage = 0; stage < world->schedule->stage_count; stage++) {
        ts_kinds kinds = world->model->stages[stage].kinds;
        acting |= kinds ? kinds : ~0U;
    }
    return acting ? ts_count_among(world, acting) : 0;
}

static bool run_pass(ts_world *world, ts_pass pass, ts_error *error)
{
    ts_schedule *schedule = world->schedule;
    schedule->pass = pass;
    schedule->swaps_borders = world->model->patch_count > 0 && world->plan.mesh.halo > 0 &&
                              (pass == TS_AGENTS_ACT || pass == TS_PATCHES_CHANGE);
    for (int i = 0; i < schedule->workspace_count; i++)
        ts_arena_reset(&schedule->workspaces[i].arena);
    schedule->actors->run(schedule->actors, (uint32_t)world->first_tile,
                          (uint32_t)(world->end_tile - world->first_tile));
    if (world->cluster)
        ts_relay_finish_pass(world, schedule->swaps_borders +
                                        (pass == TS_AGENTS_ACT ? TS_TOPIC_COUNT - 1 : 0));

    double *written = world->reports->next;
    world->reports->next = world->reports->last;
    world->reports->last = written;
    return take_stock(world, error);
}

/* Deals out ids in the order of the tiles, and lands the jumpers. Every rank has all the reports,
 * and so does the same. */
static bool follow_news(ts_world *world, ts_error *error)
{
    ts_workspace *home = world->home;
    uint64_t next_id = world->progress.next_id;
    uint32_t jumpers = 0;
    bool mistake = false;
    for (int tile = 0; tile < world->tile_count; tile++) {
        ts_news news = ts_news_of(world, tile);
        world->tiles[tile].first_new_id = (uint32_t)next_id;
        next_id += news.newborns;
        jumpers += news.jumpers;
        mistake |= news.mistake;
    }
    if (mistake)
        ts_collect_warning(world, true);

    size_t population = ts_world_population(world) + jumpers;
    if (population > world->plan.max_agents)
        ts_outgrown(world, home, population);
    else if (next_id > TS_NOBODY)
        ts_out_of_ids(world, home);
    else if (jumpers > 0)
        ts_deal_jumpers(world, jumpers);
    world->progress.next_id = (uint32_t)next_id;
    return ts_world_sound(world, error) &&
           (jumpers == 0 || run_pass(world, TS_JUMPERS_LAND, error));
}

/* Brings the roster up to date, and delivers letters until none is left. */
static bool settle_society(ts_world *world, bool tallies_due, ts_error *error)
{
    while (ts_society_begin_roll(world)) {
        bool more = ts_letters_wait(world);
        world->schedule->tallies_due = tallies_due && !more;
        if (!run_pass(world, TS_AGENTS_ENROL, error) || !ts_society_end_roll(world))
            break;
        if (!more)
            return ts_society_amend(world) || ts_world_sound(world, error);
        if (!ts_route_letters(world) || !run_pass(world, TS_LETTERS_ARRIVE, error) ||
            (world->reports->any_news && !follow_news(world, error)))
            break;
    }
    return ts_world_sound(world, error);
}

/* The tallies are taken in the last pass that may change what they see. */
static bool run_passes(ts_world *world, ts_error *error)
{
    ts_schedule *schedule = world->schedule;
    int patch_passes = ts_patch_passes(world);
    bool unnumbered = false;
    for (world->stage = 0; world->stage < schedule->stage_count; world->stage++) {
        uint32_t next_id = world->progress.next_id;
        bool last = world->stage == schedule->stage_count - 1 && patch_passes == 0;
        schedule->tallies_due = last && !world->society;
        if (!run_pass(world, TS_AGENTS_ACT, error) ||
            (world->reports->any_news && !follow_news(world, error)) ||
            (world->society && !settle_society(world, last, error)))
            return false;
        unnumbered = world->progress.next_id != next_id && schedule->pass == TS_AGENTS_ACT;
    }
    for (world->stage = 0; world->stage < patch_passes; world->stage++) {
        schedule->tallies_due = world->stage == patch_passes - 1;
        if (!run_pass(world, TS_PATCHES_CHANGE, error))
            return false;
    }
    world->stage = 0;
    schedule->tallies_due = true;
    bool closed = patch_passes > 0 || (schedule->stage_count > 0 && !unnumbered);
    return closed || run_pass(world, TS_TICK_CLOSES, error);
}

bool ts_world_step(ts_world *world, ts_error *error)
{
    if (!ts_world_sound(world, error))
        return false;
    ts_sync_simple(world, TS_STEP, 0);
    for (int i = 0; i < world->schedule->workspace_count; i++)
        world->schedule->workspaces[i].death_count = 0;
    world->progress.agent_steps += count_actors(world);
    ts_forget_layers(world);
    if (world->trace)
        ts_trace_begin_tick(world);

    /* A last pass in which no agent acts may still have a mistake to tell of. */
    bool sound =
        run_passes(world, error) && (world->schedule->pass == TS_AGENTS_ACT ||
                                     !world->reports->any_news || follow_news(world, error));
    world->stage = 0;
    if (!sound)
        return false;
    world->context.tick = ++world->progress.tick;
    return ts_environment_remember(world, error);
}
