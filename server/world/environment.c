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
#include "world/ranks/balance.h"
#include "world/ranks/census.h"
#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/sleep.h"
#include "world/social/remote/questions.h"
#include "world/social/society.h"
#include "world/storeys/seams.h"
#include "world/tile/births.h"
#include "world/tile/tile.h"
#include "world/trace/tracing.h"
#include "world/viewer/viewer.h"

#include <stdlib.h>
#include <string.h>

/* ---- Actors ---- */

static void act(void *context, ts_worker *worker, uint32_t actor)
{
    ts_world *world = context;
    ts_workspace *space = &world->schedule->workspaces[worker->index];
    uint32_t tiles = (uint32_t)world->tile_count;
    space->worker = worker;
    if (world->schedule->jobs.job) {
        ts_do_jobs(world, space);
        return;
    }
    if (world->cluster && world->society)
        ts_answer_questions(world);
    uint32_t tile = actor < tiles ? actor : actor - tiles;
    ts_turn turn = ts_turn_of(world, space, &world->tiles[tile]);
    if (turn.around.count == 0 || !ts_goes_on(space))
        return;
    if (actor < tiles)
        ts_tile_act(&turn);
    else
        ts_viewer_act(&turn);
}

bool ts_environment_start(ts_world *world, int threads, ts_error *error)
{
    ts_schedule *schedule = world->schedule;
    if (threads < TS_PER_TILE_IF_SMALL)
        return ts_fail(error, TS_BAD_INPUT, "the number of threads cannot be %d", threads);
    uint32_t tiles = (uint32_t)world->tile_count;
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
    if (schedule->actors)
        schedule->actors->destroy(schedule->actors);
}

/* ---- Totals ---- */

/* Adds the tiles' reports in the order of the tiles, whoever wrote them and whenever. */
static void add_own_reports(ts_world *world, double *sums)
{
    ts_tile_list awake = world->sleep->awake;
    for (uint32_t i = 0; i < awake.count; i++) {
        const double *report = ts_report_of(world, awake.at[i]);
        if (ts_news_in(world, report).newborns > 0)
            world->tiles[awake.at[i]].first_new_id = ts_first_id_after(world, sums);
        ts_add_report(world, report, sums);
    }
}

static void add_reports(ts_world *world)
{
    ts_reports *reports = world->reports;
    double sums[TS_KIND_LIMIT + TS_MAX_TALLIES + TS_NEWS_WIDTH];
    memset(sums, 0, reports->width * sizeof *sums);
    if (world->cluster)
        ts_take_census(world, sums);
    else
        add_own_reports(world, sums);

    ts_totals *totals = &reports->totals;
    int kinds = world->model->kind_count;
    for (int kind = 0; kind < kinds; kind++)
        totals->count[kind] = (size_t)sums[kind];
    memcpy(totals->count_1, totals->count, sizeof totals->count_1);
    memcpy(totals->tally, sums + kinds, (size_t)world->model->tally_count * sizeof *sums);
    reports->news = ts_news_in(world, sums);
}

static bool widen_or_narrow(ts_world *world, ts_error *error)
{
    world->plan.grid.reach = ts_reach_needed(world);
    if (world->plan.grid.reach == world->sleep->reach)
        return true;
    if (!ts_plan_check_reach(&world->plan, world->plan.grid.reach, error))
        return false;
    ts_sleep_reset(world);
    ts_relay_find_edge(world);
    return true;
}

/* With a cluster every rank does this at once, and if one has failed then all have. */
static bool take_stock(ts_world *world, ts_tile_list reported, ts_error *error)
{
    bool sound = ts_cluster_agree(world->cluster, ts_world_sound(world, error), error);
    if (sound) {
        ts_sleep_read_reports(world, reported);
        add_reports(world);
        sound = widen_or_narrow(world, error);
    }
    if (sound && world->cluster)
        ts_relay_occupied(world);
    return sound || ts_give_up(world->home, "%s", error->message);
}

bool ts_environment_recount(ts_world *world, int changed, ts_error *error)
{
    ts_tile_list tiles = world->own;
    uint32_t only = (uint32_t)changed;
    if (changed != TS_EVERY_TILE)
        tiles = (ts_tile_list){&only, ts_holds_tile(world, changed)};
    for (uint32_t i = 0; i < tiles.count; i++) {
        ts_turn turn = ts_turn_of(world, world->home, &world->tiles[tiles.at[i]]);
        ts_tile_report(&turn, world->reports->last, true);
    }
    ts_collect_warning(world, false);
    return take_stock(world, tiles, error);
}

bool ts_environment_regroup(ts_world *world, ts_error *error)
{
    ts_sleep_reset(world);
    ts_relay_find_edge(world);
    return take_stock(world, (ts_tile_list){0}, error);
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
           (!world->society || ts_society_catch_up(world, 0) || ts_world_sound(world, error));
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
    /* Any tile may have patches to tend, or be sent agents from afar. */
    bool some = (pass == TS_AGENTS_ACT && !schedule->swaps_borders) || pass == TS_TICK_CLOSES;
    ts_tile_list started = some ? world->sleep->start_some : world->sleep->start_all;
    if (world->society)
        ts_society_prepare(world);
    ts_open_questions(world);
    schedule->actors->run(schedule->actors, started.at, started.count);
    ts_close_questions(world);
    if (world->cluster)
        ts_relay_finish_pass(world, schedule->swaps_borders +
                                        (pass == TS_AGENTS_ACT ? TS_TOPIC_COUNT - 1 : 0));

    double *written = world->reports->next;
    world->reports->next = world->reports->last;
    world->reports->last = written;
    return take_stock(world, some ? world->sleep->awake : world->own, error);
}

/* Counts the ids that the newborns will take, and lands the jumpers. Every rank has the same sums,
 * and so does the same. */
static bool follow_news(ts_world *world, ts_error *error)
{
    ts_workspace *home = world->home;
    ts_news news = world->reports->news;
    if ((news.newborns | news.jumpers | news.mistakes) == 0)
        return true;
    uint64_t next_id = world->progress.next_id + (uint64_t)news.newborns;
    uint32_t jumpers = (uint32_t)news.jumpers;
    if (news.mistakes > 0)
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

static bool deal_children(ts_world *world, ts_error *error)
{
    return run_pass(world, TS_CHILDREN_LEAVE, error) && ts_carry_children(world) &&
           run_pass(world, TS_LETTERS_ARRIVE, error);
}

static bool call_roll(ts_world *world, ts_error *error)
{
    return ts_society_begin_roll(world) && run_pass(world, TS_AGENTS_ENROL, error) &&
           ts_society_end_roll(world);
}

static bool deliver_letters(ts_world *world, ts_error *error)
{
    return (ts_roster_serves(world) || call_roll(world, error)) && ts_carry_letters(world) &&
           run_pass(world, TS_LETTERS_ARRIVE, error) && follow_news(world, error);
}

/* Delivers letters until none is left, and then brings the roster and the links up to date. */
static bool settle_society(ts_world *world, bool tallies_due, ts_error *error)
{
    bool sound = true;
    for (bool waiting = true; sound && waiting;)
        sound = (!ts_children_wait(world) || deal_children(world, error)) &&
                ts_find_letters(world, &waiting) && (!waiting || deliver_letters(world, error));
    world->schedule->tallies_due = tallies_due;
    return (sound && call_roll(world, error) && ts_society_amend(world)) ||
           ts_world_sound(world, error);
}

/* The tallies are taken in the last pass that may change what they see. */
static bool run_passes(ts_world *world, ts_error *error)
{
    ts_schedule *schedule = world->schedule;
    int patch_passes = ts_patch_passes(world);
    bool unnumbered = false;
    for (world->stage = 0; world->stage < schedule->stage_count; world->stage++) {
        if (ts_has_seams(world) && !ts_join_sheets(world, ts_environment_recount, error))
            return false;
        uint32_t next_id = world->progress.next_id;
        bool last = world->stage == schedule->stage_count - 1 && patch_passes == 0;
        schedule->tallies_due = last && !world->society;
        if (!run_pass(world, TS_AGENTS_ACT, error) || !follow_news(world, error) ||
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

bool ts_environment_begin_tick(ts_world *world, bool undoable, ts_error *error)
{
    if (!ts_world_sound(world, error))
        return false;
    if (!world->cluster)
        return true;
    ts_sync_simple(world, TS_STEP, undoable);
    return !ts_balance_ranks(world) || ts_environment_regroup(world, error);
}

bool ts_environment_tick(ts_world *world, ts_error *error)
{
    ts_sync_cancel(world->cluster, world->schedule->budget.oversight.cancel);
    for (int i = 0; i < world->schedule->workspace_count; i++)
        world->schedule->workspaces[i].death_count = 0;
    world->progress.agent_steps += count_actors(world);
    ts_forget_layers(world);
    if (world->trace)
        ts_trace_begin_tick(world);

    /* A last pass in which no agent acts may still have a mistake to tell of. */
    bool sound = run_passes(world, error) &&
                 (world->schedule->pass == TS_AGENTS_ACT || follow_news(world, error));
    world->stage = 0;
    ts_sync_cancel(world->cluster, NULL);
    if (!sound)
        return false;
    world->context.tick = ++world->progress.tick;
    return ts_environment_remember(world, error);
}

bool ts_world_step(ts_world *world, ts_error *error)
{
    return ts_environment_begin_tick(world, false, error) && ts_environment_tick(world, error);
}
