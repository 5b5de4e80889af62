/* The commit phase: the tile settles the claims that won and makes the moves that were granted. */
#include "world/tile/births.h"
#include "world/tile/outbox.h"
#include "world/tile/tile.h"
#include "world/tile/visit.h"
#include "world/trace/tracing.h"

static const ts_stub *stub_of(const ts_turn *turn, const ts_batch *batch, uint32_t verdict)
{
    const ts_outbox *outbox = turn->tile->outbox;
    const ts_verdict *verdicts = batch->data;
    return outbox->stubs + outbox->starts[ts_rank_of(turn, batch->from)] +
           verdicts[verdict].request;
}

static bool still_here(const ts_turn *turn, const ts_stub *stub)
{
    return !(ts_store_kinds(&turn->tile->store)[stub->index] & TS_GONE);
}

static bool settle(const ts_turn *turn, const ts_stub *stub, double result)
{
    ts_visit visit;
    ts_begin_visit(&visit, turn, stub->index, TS_FOR_SETTLE);
    turn->world->model->settle(&visit.call.context, &visit.agent, stub->type, result);
    return ts_end_visit(&visit);
}

static bool settle_claims(const ts_turn *turn, const ts_batch *batch)
{
    const ts_verdict *verdicts = batch->data;
    for (uint32_t i = 0; i < batch->count; i++) {
        const ts_stub *stub = stub_of(turn, batch, i);
        if (stub->type != 0 && still_here(turn, stub) && !settle(turn, stub, verdicts[i].result))
            return false;
    }
    return true;
}

/* An agent leaves this tile in the same step that puts it in the message, so it is never lost or
 * doubled. One that was removed since its move was granted is not sent. */
static bool hand_over(const ts_turn *turn, const ts_batch *batch, uint32_t movers)
{
    ts_tile *tile = turn->tile;
    const ts_schema *columns = &turn->world->columns;
    if (movers == 0)
        return ts_send_batch(turn, batch->from, TS_ARRIVALS, NULL, 0);

    size_t size = ts_batch_size(TS_ARRIVALS, columns, movers);
    ts_store leaving = {ts_borrow_for_stage(turn->space, size), 0, movers};
    if (!leaving.block)
        return false;
    for (uint32_t i = 0; i < batch->count; i++) {
        const ts_stub *stub = stub_of(turn, batch, i);
        if (stub->type == 0 && still_here(turn, stub)) {
            ts_store_copy(&leaving, leaving.count++, &tile->store, stub->index, columns->count);
            ts_store_kinds(&tile->store)[stub->index] |= TS_GONE;
            if (turn->world->trace)
                ts_trace_departure(turn, stub);
        }
    }
    tile->any_gone = true;
    return ts_send_batch(turn, batch->from, TS_ARRIVALS, leaving.block, movers);
}

static bool make_moves(const ts_turn *turn, const ts_batch *batch)
{
    bool any_granted = false;
    uint32_t movers = 0;
    for (uint32_t i = 0; i < batch->count; i++) {
        const ts_stub *stub = stub_of(turn, batch, i);
        if (stub->type != 0)
            continue;
        any_granted = true;
        if (stub->index >= turn->tile->adults) {
            ts_store_kinds(&turn->tile->store)[stub->index] &= ~TS_GONE;
            turn->tile->newborns += ts_is_home(turn, batch->from);
        }
        movers += still_here(turn, stub);
        ts_store_move(&turn->tile->store, &turn->world->columns, stub->index, stub->destination);
    }
    return !any_granted || ts_is_home(turn, batch->from) || hand_over(turn, batch, movers);
}

bool ts_tile_commit(const ts_turn *turn)
{
    ts_mail mail;
    if (!ts_take_mail(turn, TS_VERDICTS, &mail))
        return false;
    /* Claims first: their makers may be about to leave. */
    for (int m = 0; turn->world->model->settle && m < mail.count; m++)
        if (!settle_claims(turn, mail.at[m]))
            return false;
    for (int m = 0; m < mail.count; m++)
        if (!make_moves(turn, mail.at[m]))
            return false;
    return ts_empty_nursery(turn);
}
