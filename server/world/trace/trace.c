/*
 * Each tile writes its own page of the trace, with one exception: the tile that rules on a request
 * writes its answer beside it. The asker has stopped adding to that list before it sends the
 * request, and does not touch the entry again until it has the verdict.
 */
#include "world/trace/tracing.h"

#include "world/patches/access.h"
#include "world/schedule.h"

#include <stdlib.h>
#include <string.h>
#include <tileswarm/social.h>

typedef struct page {
    alignas(TS_CACHE_LINE) ts_buffer agents;
    ts_buffer requests;
    size_t agent_count, request_count;
    size_t first_agent, first_request; /* of this stage */
    bool spoilt;                       /* memory ran out */
} page;

typedef struct ts_trace {
    page *pages;
    uint64_t end; /* the world's tick once the traced one is over; 0 before the first */
    bool too_large;
} ts_trace;

void ts_world_set_tracing(ts_world *world, bool on)
{
    ts_trace *trace = world->trace;
    if (trace && !on) {
        for (int tile = 0; tile < world->tile_count; tile++) {
            ts_buffer_free(&trace->pages[tile].agents);
            ts_buffer_free(&trace->pages[tile].requests);
        }
        free(trace->pages);
        free(trace);
        world->trace = NULL;
    } else if (!trace && on && !world->cluster) {
        size_t size = (size_t)world->tile_count * sizeof(page);
        page *pages = aligned_alloc(alignof(page), size);
        world->trace = pages ? calloc(1, sizeof *trace) : NULL;
        if (world->trace)
            world->trace->pages = memset(pages, 0, size);
        else
            free(pages);
    }
}

ts_trace_state ts_world_trace_state(const ts_world *world)
{
    const ts_trace *trace = world->trace;
    if (world->cluster)
        return TS_TRACE_ON_RANKS;
    /* A tick that was undone has left the world short of `end`. */
    if (!trace || trace->end == 0 || trace->end != world->progress.tick)
        return TS_TRACE_AWAITED;
    bool spoilt = trace->too_large;
    for (int tile = 0; tile < world->tile_count; tile++)
        spoilt |= trace->pages[tile].spoilt;
    return spoilt ? TS_TRACE_TOO_LARGE : TS_TRACE_READY;
}

int ts_world_stage_count(const ts_world *world)
{
    return world->schedule->stage_count;
}

ts_tile_trace ts_world_trace(const ts_world *world, int tile)
{
    const page *it = &world->trace->pages[tile];
    return (ts_tile_trace){it->agents.data, it->requests.data, it->agent_count, it->request_count};
}

void ts_trace_begin_tick(ts_world *world)
{
    ts_trace *trace = world->trace;
    size_t agents = 0;
    for (int tile = 0; tile < world->tile_count; tile++) {
        page *it = &trace->pages[tile];
        *it = (page){.agents = it->agents, .requests = it->requests};
        agents += world->tiles[tile].store.count;
    }
    trace->end = world->progress.tick + 1;
    trace->too_large = agents * (size_t)world->schedule->stage_count > TS_MOST_TRACED;
}

/* NULL if it is not being written. */
static page *page_of(const ts_world *world, size_t tile)
{
    page *it = &world->trace->pages[tile];
    return world->trace->too_large || it->spoilt ? NULL : it;
}

static page *own_page(const ts_turn *turn)
{
    return page_of(turn->world, (size_t)(turn->tile - turn->world->tiles));
}

static void copy_place(float place[2], const ts_store *store, size_t index)
{
    place[0] = (float)ts_store_column(store, TS_X)[index];
    place[1] = (float)ts_store_column(store, TS_Y)[index];
}

void ts_trace_begin_stage(const ts_turn *turn)
{
    const ts_world *world = turn->world;
    const ts_store *store = &turn->tile->store;
    page *own = own_page(turn);
    if (!own)
        return;
    ts_traced_agent *agents =
        ts_buffer_reserve(&own->agents, (own->agent_count + store->count) * sizeof *agents);
    own->spoilt = !agents;
    own->first_agent = own->agent_count;
    for (uint32_t i = 0; agents && i < store->count; i++) {
        ts_traced_agent *agent = &agents[own->agent_count++];
        uint8_t kind = ts_store_kinds(store)[i];
        *agent = (ts_traced_agent){
            .id = ts_store_ids(store)[i],
            .tile = (uint32_t)(turn->tile - world->tiles),
            .stage = (uint8_t)world->stage,
            .kind = kind,
            .acted = ts_among(world->model->stages[world->stage].kinds, kind),
        };
        copy_place(agent->from, store, i);
        copy_place(agent->to, store, i);
    }
}

/* By its index on the tile at this stage's start. */
static ts_traced_agent *agent_at(const page *own, size_t index)
{
    return (ts_traced_agent *)own->agents.data + own->first_agent + index;
}

void ts_trace_publication(const ts_turn *turn, const ts_batch *border)
{
    const page *own = own_page(turn);
    const char *records = border->data;
    size_t size = ts_record_size(&turn->world->columns);
    for (uint32_t i = 0; own && i < border->count; i++)
        agent_at(own, ((const ts_record *)(records + i * size))->index)->published = true;
}

static void note_decisions(const ts_tile *tile, const page *own)
{
    for (uint32_t i = 0; i < tile->adults; i++) {
        ts_traced_agent *agent = agent_at(own, i);
        copy_place(agent->to, &tile->store, i);
        agent->removed = ts_store_kinds(&tile->store)[i] & TS_GONE;
        agent->gathered = tile->gathered;
    }
    for (uint32_t i = 0; i < tile->jump_count; i++)
        agent_at(own, tile->jumps[i])->jumped = true;
}

static ts_wish wish_of(const ts_tile *tile, const ts_request *request, const ts_stub *stub)
{
    if (request->type == 0)
        return stub->index < tile->adults ? TS_WISH_MOVE : TS_WISH_BIRTH;
    if (ts_is_about(request, TS_PATCH_ADDITION))
        return TS_WISH_ADDITION;
    return ts_is_about(request, TS_PATCH_CLAIM) ? TS_WISH_PATCH : TS_WISH_CLAIM;
}

static ts_traced_request describe(const ts_turn *turn, const ts_request *request,
                                  const ts_stub *stub, int rank)
{
    const ts_grid *grid = &turn->world->plan.grid;
    const ts_neighbourhood *around = &turn->around;
    ts_tile_at judge =
        ts_grid_neighbour(grid, around, rank % around->columns, rank / around->columns);
    ts_traced_request traced = {
        .id = request->id,
        .target = TS_NOBODY,
        .rival = TS_NOBODY,
        .tile = (uint32_t)(turn->tile - turn->world->tiles),
        .judge = (uint32_t)ts_grid_index(grid, judge),
        .stage = (uint8_t)turn->world->stage,
        .wish = (uint8_t)wish_of(turn->tile, request, stub),
        .to = {(float)stub->destination.x, (float)stub->destination.y},
    };
    copy_place(traced.from, &turn->tile->store, stub->index);
    if (request->type != 0)
        copy_place(traced.to, &turn->tile->store, stub->index);
    return traced;
}

void ts_trace_requests(const ts_turn *turn, const ts_request *requests)
{
    const ts_outbox *outbox = turn->tile->outbox;
    page *own = own_page(turn);
    if (own)
        note_decisions(turn->tile, own);
    if (!own || !outbox)
        return;
    size_t count = own->request_count + outbox->starts[turn->around.count];
    ts_traced_request *traced = ts_buffer_reserve(&own->requests, count * sizeof *traced);
    own->spoilt = !traced;
    own->first_request = own->request_count;
    for (int rank = 0; traced && rank < turn->around.count; rank++)
        for (uint32_t i = outbox->starts[rank]; i < outbox->starts[rank + 1]; i++)
            traced[own->request_count++] = describe(turn, &requests[i], &outbox->stubs[i], rank);
}

static ts_ruling refusal_of(const ts_world *world, const ts_request *request,
                            const ts_request *leader)
{
    if (leader && leader != request)
        return TS_OUTDRAWN;
    if (request->type != 0)
        return TS_VANISHED;
    return world->plan.per_spot > 1 ? TS_FULL : TS_HELD;
}

void ts_trace_answer(const ts_turn *turn, const ts_batch *batch, uint32_t place, bool won,
                     const ts_request *leader)
{
    ts_world *world = turn->world;
    size_t from = ts_grid_index(&world->plan.grid, batch->from);
    const page *asker = page_of(world, from);
    if (!asker)
        return;
    ts_turn theirs = ts_turn_of(world, turn->space, &world->tiles[from]);
    ts_traced_request *traced = (ts_traced_request *)asker->requests.data + asker->first_request +
                                theirs.tile->outbox->starts[ts_rank_of(&theirs, turn->tile->at)] +
                                place;
    const ts_request *request = (const ts_request *)batch->data + place;
    if (traced->wish == TS_WISH_CLAIM) {
        traced->target = ts_store_ids(&turn->tile->store)[request->wanted];
        copy_place(traced->to, &turn->tile->store, request->wanted);
    }
    /* An addition is always made, and gets no verdict. */
    if (won || traced->wish == TS_WISH_ADDITION)
        return;
    traced->answer = (uint8_t)refusal_of(world, request, leader);
    if (leader && leader != request)
        traced->rival = leader->id;
}

void ts_trace_departure(const ts_turn *turn, const ts_stub *stub)
{
    const page *own = own_page(turn);
    if (!own)
        return;
    ts_traced_request *requests = (ts_traced_request *)own->requests.data + own->first_request;
    requests[stub - turn->tile->outbox->stubs].crossed = true;
}
