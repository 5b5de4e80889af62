#include "world/tile/outbox.h"

#include "world/trace/tracing.h"

#include <string.h>

/* A counting sort by rank. */
static ts_outbox *sort(const ts_turn *turn, const ts_proposal *proposals, uint32_t count,
                       ts_request **requests)
{
    size_t ranks = (size_t)turn->around.count;
    size_t starts_size = (ranks + 2) * sizeof(uint32_t);
    ts_outbox *outbox = ts_borrow_for_stage(turn->space, sizeof *outbox + starts_size);
    ts_stub *stubs = ts_borrow_for_stage(turn->space, count * sizeof *stubs);
    *requests = ts_borrow_for_stage(turn->space, count * sizeof **requests);
    if (!outbox || !stubs || !*requests)
        return NULL;

    *outbox = (ts_outbox){.stubs = stubs};
    uint32_t *starts = memset(outbox->starts, 0, starts_size);
    for (uint32_t i = 0; i < count; i++)
        starts[proposals[i].rank + 2]++;
    for (size_t rank = 0; rank < ranks; rank++)
        starts[rank + 2] += starts[rank + 1];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = starts[proposals[i].rank + 1]++;
        (*requests)[place] = proposals[i].request;
        stubs[place] = proposals[i].stub;
    }
    return outbox;
}

bool ts_outbox_send(const ts_turn *turn, const ts_proposal *proposals, uint32_t count)
{
    ts_request *requests = NULL;
    ts_outbox *outbox = count > 0 ? sort(turn, proposals, count, &requests) : NULL;
    if (count > 0 && !outbox)
        return false;
    turn->tile->outbox = outbox;
    if (turn->world->trace)
        ts_trace_requests(turn, requests);

    int rank = 0;
    for (int row = 0; row < turn->around.rows; row++) {
        for (int column = 0; column < turn->around.columns; column++, rank++) {
            ts_tile_at to = ts_grid_neighbour(&turn->world->plan.grid, &turn->around, column, row);
            uint32_t size = outbox ? outbox->starts[rank + 1] - outbox->starts[rank] : 0;
            if (size > 0)
                outbox->batches++;
            if (!ts_send_batch(turn, to, TS_REQUESTS,
                               size > 0 ? requests + outbox->starts[rank] : NULL, size))
                return false;
        }
    }
    return true;
}
