/*
 * The negotiate phase: the tile rules on requests for its spots, its agents and its patches.
 *
 * A spot held at the stage's start goes to nobody. Any other spot, and each claimed agent or patch,
 * goes to the request with the highest priority, so the order of arrival never matters. Additions
 * to patches come last, in the order of their senders. A cell that holds several agents gives its
 * free places to the requests with the highest priorities.
 */
#include "world/patches/access.h"
#include "world/store/sort.h"
#include "world/tile/births.h"
#include "world/tile/tile.h"
#include "world/tile/visit.h"
#include "world/trace/tracing.h"

#include <string.h>

/* One spot or agent that is wanted, in a hash table. */
typedef struct contest {
    uint64_t prize;            /* 0 in an unused entry */
    const ts_request *leading; /* NULL for a spot that is held */
} contest;

typedef struct contests {
    contest *table;
    unsigned bits;
} contests;

/* Spots and agents share the table, as even and odd prizes. */
static uint64_t spot_prize(uint64_t spot)
{
    return 2 * spot + 2;
}

static uint64_t prize_of(const ts_request *request)
{
    return request->type != 0 ? 2 * request->wanted + 1 : spot_prize(request->wanted);
}

/* The prize's entry, or the unused one where it would go. */
static contest *look_up(const contests *all, uint64_t prize)
{
    size_t mask = ((size_t)1 << all->bits) - 1;
    size_t place = (size_t)(prize * TS_GOLDEN >> (64 - all->bits));
    while (all->table[place].prize != 0 && all->table[place].prize != prize)
        place = (place + 1) & mask;
    return &all->table[place];
}

static void enter(const ts_world *world, const contests *all, const ts_request *request)
{
    contest *entry = look_up(all, prize_of(request));
    if (!entry->leading || ts_priority(world, request->id) > ts_priority(world, entry->leading->id))
        *entry = (contest){prize_of(request), request};
}

/* No solid agent has left its spot yet: that takes a verdict. */
static void withhold_held_spots(const ts_turn *turn, const contests *all)
{
    const ts_world *world = turn->world;
    const ts_store *store = &turn->tile->store;
    const double *x = ts_store_column(store, TS_X);
    const double *y = ts_store_column(store, TS_Y);
    for (uint32_t i = 0; i < turn->tile->adults; i++)
        if (ts_is_solid(world, ts_store_kinds(store)[i] & ~TS_GONE))
            look_up(all, spot_prize(ts_grid_spot_of(&world->plan.grid, x[i], y[i])))->leading =
                NULL;
}

static size_t cell_on_tile(const ts_turn *turn, const ts_mesh_box *part, uint64_t spot)
{
    uint64_t width = (uint64_t)turn->world->plan.grid.last_grain[0] + 1;
    return (spot / width - (size_t)part->first[1]) * (size_t)part->size[0] + spot % width -
           (size_t)part->first[0];
}

/* Where a cell holds several, each move that gets in leads a contest of its own. */
static uint64_t place_prize(const ts_request *request)
{
    return spot_prize((uintptr_t)request / sizeof *request);
}

static bool share_cells(const ts_turn *turn, const ts_mail *mail, const contests *all)
{
    const ts_world *world = turn->world;
    const ts_store *store = &turn->tile->store;
    ts_mesh_box part = ts_mesh_part(&world->plan.mesh, turn->tile->at);
    size_t area = (size_t)part.size[0] * (size_t)part.size[1];
    uint8_t *held = ts_borrow(turn->space, &turn->space->holders, area);
    ts_keyed *moves = ts_borrow(turn->space, &turn->space->lists, 2 * mail->items * sizeof *moves);
    if (!held || !moves)
        return false;
    memset(held, 0, area);
    const double *x = ts_store_column(store, TS_X);
    const double *y = ts_store_column(store, TS_Y);
    for (uint32_t i = 0; i < turn->tile->adults; i++)
        held[cell_on_tile(turn, &part, ts_grid_spot_of(&world->plan.grid, x[i], y[i]))] +=
            !(ts_store_kinds(store)[i] & TS_GONE);

    size_t count = 0;
    for (int m = 0; m < mail->count; m++) {
        const ts_request *requests = mail->at[m]->data;
        for (uint32_t i = 0; i < mail->at[m]->count; i++)
            if (requests[i].type == 0)
                moves[count++] = (ts_keyed){~ts_priority(world, requests[i].id), &requests[i]};
    }
    const ts_keyed *sorted = ts_sort_keyed(moves, count);
    for (size_t i = 0; i < count; i++) {
        const ts_request *move = sorted[i].item;
        uint8_t *cell = &held[cell_on_tile(turn, &part, move->wanted)];
        if (*cell < world->plan.per_spot) {
            ++*cell;
            *look_up(all, place_prize(move)) = (contest){place_prize(move), move};
        }
    }
    return true;
}

static bool shares_a_cell(const ts_turn *turn, const ts_request *request)
{
    return turn->world->plan.per_spot > 1 && request->type == 0;
}

static bool hold_contests(const ts_turn *turn, const ts_mail *mail, contests *all)
{
    for (all->bits = 4; (size_t)1 << all->bits < 4 * mail->items;)
        all->bits++;
    size_t size = sizeof(contest) << all->bits;
    all->table = ts_borrow(turn->space, &turn->space->sorting, size);
    if (!all->table)
        return false;
    memset(all->table, 0, size);

    for (int m = 0; m < mail->count; m++) {
        const ts_request *requests = mail->at[m]->data;
        for (uint32_t i = 0; i < mail->at[m]->count; i++)
            if (requests[i].wanted != TS_ANY_SPOT &&
                !ts_is_about(&requests[i], TS_PATCH_ADDITION) && !shares_a_cell(turn, &requests[i]))
                enter(turn->world, all, &requests[i]);
    }
    if (turn->world->plan.per_spot > 1)
        return share_cells(turn, mail, all);
    if (turn->world->plan.solid)
        withhold_held_spots(turn, all);
    return true;
}

static bool wins(const ts_turn *turn, const contests *all, const ts_request *request)
{
    if (request->wanted == TS_ANY_SPOT)
        return true;
    if (ts_is_about(request, TS_PATCH_ADDITION | TS_PATCH_CLAIM)) {
        if (ts_is_about(request, TS_PATCH_ADDITION) || *ts_patch_wanted(turn->tile, request) <= 0)
            return false;
    } else if (request->type != 0 &&
               (ts_store_kinds(&turn->tile->store)[request->wanted] & TS_GONE)) {
        return false;
    }
    return look_up(all, shares_a_cell(turn, request) ? place_prize(request) : prize_of(request))
               ->leading == request;
}

static bool meet_target(const ts_turn *turn, const ts_request *request, double *result)
{
    ts_visit visit;
    ts_begin_visit(&visit, turn, (uint32_t)request->wanted, TS_FOR_RULE);
    *result = turn->world->model->rule(&visit.call.context, &visit.agent,
                                       (ts_claim){request->type, request->value, TS_NOBODY});
    return ts_end_visit(&visit);
}

static double take_from_patch(const ts_turn *turn, const ts_request *request)
{
    double *patch = ts_patch_wanted(turn->tile, request);
    double taken = ts_lesser(*patch, request->value);
    *patch -= taken;
    return taken;
}

static void add_to_patches(const ts_turn *turn, const ts_batch *batch)
{
    const ts_request *requests = batch->data;
    for (uint32_t i = 0; i < batch->count; i++)
        if (ts_is_about(&requests[i], TS_PATCH_ADDITION))
            *ts_patch_wanted(turn->tile, &requests[i]) += requests[i].value;
}

static void trace_answers(const ts_turn *turn, const contests *all, const ts_batch *batch,
                          const ts_verdict *verdicts, uint32_t count)
{
    const ts_request *requests = batch->data;
    for (uint32_t i = 0, next = 0; i < batch->count; i++) {
        bool won = next < count && verdicts[next].request == i;
        next += won;
        const ts_request *leader = won || shares_a_cell(turn, &requests[i])
                                       ? NULL
                                       : look_up(all, prize_of(&requests[i]))->leading;
        ts_trace_answer(turn, batch, i, won, leader);
    }
}

static bool answer(const ts_turn *turn, const contests *all, const ts_batch *batch)
{
    const ts_request *requests = batch->data;
    ts_verdict *verdicts = ts_borrow_for_stage(turn->space, batch->count * sizeof *verdicts);
    if (!verdicts)
        return false;

    uint32_t count = 0;
    bool any_move = false;
    for (uint32_t i = 0; i < batch->count; i++) {
        if (!wins(turn, all, &requests[i]))
            continue;
        ts_verdict *verdict = &verdicts[count++];
        *verdict = (ts_verdict){.request = i};
        if (requests[i].type == 0)
            any_move = true;
        else if (ts_is_about(&requests[i], TS_PATCH_CLAIM))
            verdict->result = take_from_patch(turn, &requests[i]);
        else if (!meet_target(turn, &requests[i], &verdict->result))
            return false;
    }
    if (turn->world->trace)
        trace_answers(turn, all, batch, verdicts, count);
    turn->tile->senders += any_move && !ts_is_home(turn, batch->from);
    return ts_send_batch(turn, batch->from, TS_VERDICTS, verdicts, count);
}

bool ts_tile_negotiate(const ts_turn *turn)
{
    turn->tile->senders = 0;
    ts_mail mail;
    contests all;
    if (!ts_take_mail(turn, TS_REQUESTS, &mail))
        return false;
    if (mail.count == 0)
        return true;
    if (!hold_contests(turn, &mail, &all))
        return false;
    for (int m = 0; m < mail.count; m++)
        if (!answer(turn, &all, mail.at[m]))
            return false;
    for (int m = 0; turn->tile->patches && m < mail.count; m++)
        add_to_patches(turn, mail.at[m]);
    return ts_empty_nursery(turn);
}
