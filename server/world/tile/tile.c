#include "world/tile/tile.h"

#include "world/calls/mistakes.h"
#include "world/lattice/jumps.h"
#include "world/patches/blocks.h"
#include "world/patches/rules.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/sleep.h"
#include "world/social/society.h"
#include "world/tile/births.h"
#include "world/tile/outbox.h"
#include "world/trace/tracing.h"

static bool adopt(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    const ts_schema *columns = &turn->world->columns;
    if (tile->jump_count > 0 && !ts_take_off(turn))
        return false;
    if (tile->any_gone)
        tile->adults = ts_store_sweep(&tile->store, columns, tile->adults);

    ts_mail mail;
    if (!ts_take_mail(turn, TS_ARRIVALS, &mail))
        return false;
    if (!ts_store_reserve(&tile->store, columns, tile->store.count + mail.items,
                          &turn->space->spares))
        return ts_give_up(turn->space, "out of memory");
    for (int m = 0; m < mail.count; m++) {
        ts_store arrivals = ts_batch_store(mail.at[m]);
        ts_store_extend(&tile->store, &arrivals, columns->count);
        for (uint32_t i = 0; i < arrivals.count; i++)
            tile->newborns += ts_store_ids(&arrivals)[i] == TS_NOBODY;
    }
    if (tile->newborns > turn->world->plan.max_agents)
        return ts_outgrown(turn->world, turn->space, 0);
    if (tile->any_gone)
        ts_store_trim(&tile->store, columns, ts_headroom(turn->world), &turn->space->spares);
    tile->any_gone = false;
    return true;
}

/* The model adds into room for all the tallies that it could have, so that a slip harms nothing. */
static void tally(const ts_turn *turn, bool ends_tick, double *tallies)
{
    ts_world *world = turn->world;
    ts_workspace *space = turn->space;
    ts_call call = ts_call_on(world, space, TS_FOR_LOOKING);
    ts_store_show(&turn->tile->store, &world->columns, &space->tallied);
    /* A restored world counts again, after `remember`, and must get the same. */
    call.context.tick += ends_tick;
    call.context.memory = NULL;
    world->model->tally(&call.context, &space->tallied, space->tallies);

    for (int i = 0; i < world->model->tally_count; i++) {
        tallies[i] = space->tallies[i];
        space->tallies[i] = 0;
    }
    call.tile = turn->tile;
    ts_note_stray_tallies(&call, space->tallies);
}

void ts_tile_report(const ts_turn *turn, double *reports, bool fresh_tallies)
{
    ts_world *world = turn->world;
    const ts_model *model = world->model;
    const ts_tile *tile = turn->tile;
    const ts_store *store = &tile->store;
    size_t row = (size_t)(tile - world->tiles) * world->reports->width;
    double *report = reports + row;

    uint32_t counts[TS_KIND_LIMIT];
    ts_store_count_kinds(store, model->kind_count, counts);
    for (int kind = 0; kind < model->kind_count; kind++)
        report[kind] = counts[kind];

    size_t news = world->reports->width - TS_NEWS_WIDTH;
    for (size_t i = (size_t)model->kind_count; i < news; i++)
        report[i] = fresh_tallies ? 0 : world->reports->last[row + i];
    if (fresh_tallies && model->tally && store->count > 0)
        tally(turn, reports == world->reports->next, report + model->kind_count);
    ts_write_news(world, report, (ts_news){tile->newborns, tile->jumpers.count, tile->mistaken});
}

/* True if the next phase can start at once. Otherwise the last message will wake the tile. */
static bool await(ts_tile *tile, ts_phase next, ts_topic topic, int messages)
{
    tile->phase = next;
    return ts_inbox_expect(&tile->inbox[topic], messages);
}

static bool finish(const ts_turn *turn, bool done)
{
    if (done)
        ts_tile_report(turn, turn->world->reports->next, turn->world->schedule->tallies_due);
    turn->tile->phase = TS_BEGIN;
    /* Relaxed: it is never followed. */
    atomic_store_explicit(&turn->tile->last_block, turn->tile->store.block, memory_order_relaxed);
    return false;
}

static int company_of(const ts_turn *turn)
{
    return (int)turn->world->sleep->company[turn->tile - turn->world->tiles];
}

/* An empty tile has nothing to show or decide, but others may ask to move to it. */
static bool publish(const ts_turn *turn)
{
    const ts_world *world = turn->world;
    ts_tile *tile = turn->tile;
    tile->adults = tile->store.count;
    if (world->trace)
        ts_trace_begin_stage(turn);
    if (!world->sleep->occupied[tile - world->tiles]) {
        tile->outbox = NULL;
        tile->gathered = 0;
        return await(tile, TS_NEGOTIATE, TS_REQUESTS, company_of(turn));
    }
    if (!world->has_viewers && world->plan.mesh.sight == 0)
        return await(tile, TS_DECIDE, TS_PUBLICATIONS, 0);
    if (!ts_tile_publish(turn) || !await(tile, TS_DECIDE, TS_PUBLICATIONS, company_of(turn) - 1))
        return false;
    /* A lattice has no viewers. Otherwise the viewer wakes the tile, with a view. */
    ts_worker *worker = turn->space->worker;
    if (world->has_viewers)
        worker->actors->hand_over(worker, tile->inbox[TS_PUBLICATIONS].actor);
    return !world->has_viewers;
}

/* With the frames of its patches up to date. */
static bool start_work(const ts_turn *turn)
{
    switch (turn->world->schedule->pass) {
    case TS_AGENTS_ACT:
        return publish(turn);
    case TS_JUMPERS_LAND:
        return finish(turn, ts_land(turn));
    case TS_AGENTS_ENROL:
        return finish(turn, ts_society_enrol(turn));
    case TS_CHILDREN_LEAVE:
        return finish(turn, ts_send_children(turn) && adopt(turn));
    case TS_LETTERS_ARRIVE:
        turn->tile->adults = turn->tile->store.count;
        return finish(turn, ts_deliver_letters(turn) && ts_empty_nursery(turn) && adopt(turn));
    case TS_PATCHES_CHANGE:
        return finish(turn, ts_tend_patches(turn));
    default:
        return finish(turn, true);
    }
}

/* A worker begins its tiles in a known order. So each fetches for one soon to come:
 * what it will publish, and the one tile around it that has had no mail yet. */
static void fetch_ahead(const ts_turn *turn)
{
    enum {
        PUBLISHED_BYTES = 1024
    };
    const ts_world *world = turn->world;
    if (!ts_outgrows_cache(world))
        return;
    int soon = (int)world->sleep->soon[turn->tile - world->tiles];
    if (soon + world->plan.grid.arity + 1 < world->tile_count)
        ts_prefetch(&world->tiles[soon + world->plan.grid.arity + 1], sizeof(ts_tile));
    const char *block = atomic_load_explicit(&world->tiles[soon].last_block, memory_order_relaxed);
    if (block)
        ts_prefetch(block, PUBLISHED_BYTES);
}

static bool begin(const ts_turn *turn)
{
    const ts_world *world = turn->world;
    ts_tile *tile = turn->tile;
    fetch_ahead(turn);
    if (tile->awake_until != (uint32_t)world->progress.tick + 1) {
        tile->awake_until = (uint32_t)world->progress.tick + 1;
        tile->gathered = tile->messages = 0;
    }
    if (tile->newborns > 0)
        ts_number_newborns(tile);
    tile->jumpers.count = 0;
    tile->mistaken = false;
    if (!world->schedule->swaps_borders)
        return start_work(turn);
    return ts_send_borders(turn) && await(tile, TS_FRAME, TS_BORDERS, turn->around.count);
}

/* True if the next phase can start at once. */
static bool run_phase(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    switch (tile->phase) {
    case TS_BEGIN:
        return begin(turn);
    case TS_FRAME:
        return ts_take_borders(turn) && start_work(turn);
    case TS_DECIDE:
        return ts_tile_decide(turn) && await(tile, TS_NEGOTIATE, TS_REQUESTS, company_of(turn));
    case TS_NEGOTIATE:
        return ts_tile_negotiate(turn) &&
               await(tile, TS_COMMIT, TS_VERDICTS, tile->outbox ? tile->outbox->batches : 0);
    case TS_COMMIT:
        return ts_tile_commit(turn) && await(tile, TS_ADOPT, TS_ARRIVALS, tile->senders);
    default:
        return finish(turn, adopt(turn));
    }
}

void ts_tile_act(const ts_turn *turn)
{
    while (run_phase(turn))
        continue;
}
