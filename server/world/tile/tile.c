#include "world/tile/tile.h"

#include "world/call.h"
#include "world/tile/outbox.h"
#include "world/tile/publish.h"

static bool adopt(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    const ts_schema *columns = &turn->world->columns;
    if (tile->any_gone)
        ts_store_sweep(&tile->store, columns);

    ts_mail mail;
    if (!ts_receive(turn, TS_ARRIVALS, &mail))
        return false;
    if (!ts_store_reserve(&tile->store, columns, tile->store.count + mail.items,
                          &turn->space->spares))
        return ts_give_up(turn->space, "out of memory");
    for (int m = 0; m < mail.count; m++) {
        ts_store arrivals = ts_message_store(mail.at[m]);
        for (uint32_t i = 0; i < arrivals.count; i++)
            ts_store_copy(&tile->store, tile->store.count++, &arrivals, i, columns->count);
    }
    if (tile->any_gone)
        ts_store_trim(&tile->store, columns, ts_headroom(turn->world), &turn->space->spares);
    tile->any_gone = false;
    return true;
}

void ts_tile_report(const ts_turn *turn, double *reports, bool fresh_tallies)
{
    ts_world *world = turn->world;
    const ts_model *model = world->model;
    const ts_store *store = &turn->tile->store;
    size_t row = (size_t)(turn->tile - world->tiles) * (size_t)world->report_size;
    double *report = reports + row;

    uint32_t counts[TS_KIND_LIMIT];
    ts_store_count_kinds(store, model->kind_count, counts);
    for (int kind = 0; kind < model->kind_count; kind++)
        report[kind] = counts[kind];

    for (int i = model->kind_count; i < world->report_size; i++)
        report[i] = fresh_tallies ? 0 : world->reports[row + (size_t)i];
    if (fresh_tallies && model->tally && store->count > 0) {
        ts_call call = ts_call_on(world, turn->space, TS_FOR_LOOKING);
        ts_agents agents = ts_store_agents(store, &world->columns);
        /* A restored world counts again, after `remember`, and must get the same. */
        call.context.tick += reports == world->next_reports;
        call.context.memory = NULL;
        model->tally(&call.context, &agents, report + model->kind_count);
    }
}

/* True if the next phase can start at once. Otherwise the last message will wake the tile. */
static bool await(ts_tile *tile, ts_phase next, ts_topic topic, int messages)
{
    tile->phase = next;
    return ts_inbox_expect(&tile->inbox[topic], messages);
}

static bool run_phase(const ts_turn *turn)
{
    ts_tile *tile = turn->tile;
    ts_worker *worker = turn->space->worker;
    switch (tile->phase) {
    case TS_PUBLISH:
        tile->messages = turn->world->stage == 0 ? 0 : tile->messages;
        /* The viewer does the waiting, and then wakes the tile with a view. */
        if (ts_tile_publish(turn) &&
            await(tile, TS_DECIDE, TS_PUBLICATIONS, turn->around.count - 1))
            worker->actors->hand_over(worker, tile->inbox[TS_PUBLICATIONS].actor);
        return false;
    case TS_DECIDE:
        return ts_tile_decide(turn) && await(tile, TS_NEGOTIATE, TS_REQUESTS, turn->around.count);
    case TS_NEGOTIATE:
        return ts_tile_negotiate(turn) &&
               await(tile, TS_COMMIT, TS_VERDICTS, tile->outbox ? tile->outbox->batches : 0);
    case TS_COMMIT:
        return ts_tile_commit(turn) && await(tile, TS_ADOPT, TS_ARRIVALS, tile->senders);
    default:
        if (adopt(turn))
            ts_tile_report(turn, turn->world->next_reports,
                           turn->world->stage == turn->world->stage_count - 1);
        tile->phase = TS_PUBLISH;
        return false;
    }
}

void ts_tile_act(const ts_turn *turn)
{
    while (run_phase(turn))
        continue;
}
