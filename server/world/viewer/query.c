/* The viewer's answers to ts_near, ts_sum_near and ts_field_of. */
#include "world/lattice/lattice.h"
#include "world/storeys/across.h"
#include "world/viewer/gather.h"
#include "world/viewer/hits.h"
#include "world/viewer/viewer.h"

static uint32_t keep_in_sight(const ts_call *call, uint32_t count)
{
    const ts_view *view = call->view;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        view->hits[kept] = view->hits[i];
        view->hit_squares[kept] = view->hit_squares[i];
        kept += ts_in_sight(call, view->hits[i]);
    }
    return kept;
}

static inline uint32_t find_answers(const ts_call *call, const ts_query *query)
{
    uint32_t count = ts_find_around(call, query->kinds, query->radius);
    return ts_walls_matter(call, query) ? keep_in_sight(call, count) : count;
}

ts_neighbours ts_near(ts_context *context, ts_query query)
{
    ts_call *call = ts_call_of(context);
    if (call->lattice)
        return ts_lattice_near(call, query);
    uint32_t count = ts_may_ask(call, query.radius) ? find_answers(call, &query) : 0;
    ts_neighbour *found = ts_borrow(call->space, &call->space->neighbours, count * sizeof *found);
    if (!found)
        return (ts_neighbours){0};
    for (uint32_t hit = 0; hit < count; hit++)
        ts_describe_slot(call, call->view->hits[hit], &found[hit]);
    ts_neighbours near = {found, (int)count};
    return call->world->visitors ? ts_near_across(call, &query, near) : near;
}

static ts_sums add_answers(ts_call *call, const ts_query *query, double close)
{
    const ts_view *view = call->view;
    ts_sums sums = {.count = (int)find_answers(call, query)};
    for (int hit = 0; hit < sums.count; hit++) {
        ts_vec offset = ts_sub(ts_position_of(call, view->hits[hit]), call->origin);
        sums.offset = ts_add(sums.offset, offset);
        sums.velocity = ts_add(sums.velocity, ts_velocity_of(call, view->hits[hit]));
        if (view->hit_squares[hit] < close * close)
            sums.close_offset = ts_add(sums.close_offset, offset);
    }
    return sums;
}

/* If a query's answers are simply one kind's slots within a disc, one pass can find and add them.
 * Returns that kind, or -1. */
static inline int plain_kind(const ts_call *call, const ts_query *query)
{
    const ts_view *view = call->view;
    ts_kinds kinds = ts_present(call, query->kinds);
    bool plain = kinds != 0 && (kinds & (kinds - 1)) == 0 && !ts_walls_matter(call, query) &&
                 query->radius >= 0 && query->radius <= view->plain_range;
    return plain ? __builtin_ctz(kinds) : -1;
}

static inline ts_sums sum_plainly(const ts_call *call, double radius, int kind, double close)
{
    return call->world->kernels->sum(call->view, call->origin.x, call->origin.y, radius, call->slot,
                                     kind, close);
}

__attribute__((noinline)) static ts_sums work_out_sums(ts_call *call, ts_query query, double close)
{
    if (call->lattice)
        return ts_lattice_sums(call, query, close);
    if (!ts_may_ask(call, query.radius))
        return (ts_sums){0};
    int kind = plain_kind(call, &query);
    if (kind < 0)
        return add_answers(call, &query, close);
    ts_gather_velocities(call->view);
    return sum_plainly(call, query.radius, kind, close);
}

/* Counts an asker, and returns whether its answer was read ahead. */
static inline bool note_sums(const ts_call *call, ts_query query, double close)
{
    ts_sums_ahead *ahead = &call->space->ahead.sums;
    if (query.radius == ahead->query.radius && query.kinds == ahead->query.kinds &&
        query.through_walls == ahead->query.through_walls && close == ahead->close) {
        ahead->askers++;
        return call->answered;
    }
    if (!call->answered) {
        ahead->query = query;
        ahead->close = close;
        ahead->askers = 1;
    }
    return false;
}

ts_sums ts_sum_near(ts_context *context, ts_query query, double close)
{
    ts_call *call = ts_call_of(context);
    if (call->batched && note_sums(call, query, close))
        return call->space->ahead.sums.answers[call->place_in_batch];
    int kind = call->view && call->view->has_velocities ? plain_kind(call, &query) : -1;
    return kind < 0 ? work_out_sums(call, query, close)
                    : sum_plainly(call, query.radius, kind, close);
}

static void sum_ahead(ts_call *call, bool popular)
{
    ts_sums_ahead *ahead = &call->space->ahead.sums;
    const ts_askers *batch = &call->space->ahead.batch;
    double radius = ahead->query.radius;
    int kind = popular ? plain_kind(call, &ahead->query) : -1;
    ahead->askers = 0;
    call->answered = kind >= 0;
    if (!call->answered)
        return;
    ts_gather_velocities(call->view);
    call->world->kernels->sum_all(call->view, batch, radius, kind, ahead->close, ahead->answers);
}

void ts_read_ahead(ts_call *call, const uint32_t *indices, uint32_t count)
{
    ts_ahead *ahead = &call->space->ahead;
    const ts_view *view = call->view;
    uint32_t last_count = ahead->batch.count;
    ahead->batch.count = count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = view->own_slots[indices[i]];
        ahead->batch.x[i] = view->column[TS_X][slot];
        ahead->batch.y[i] = view->column[TS_Y][slot];
        ahead->batch.slot[i] = slot;
    }

    call->batched = true;
    for (ts_guess *guess = ahead->guesses; guess < ahead->guesses + TS_GUESSES; guess++) {
        guess->popular = 2 * guess->askers > last_count;
        guess->askers = 0;
        guess->ready = false;
    }
    sum_ahead(call, ahead->sums.askers > 0 && ahead->sums.askers >= last_count);
}

double ts_field_of(const ts_context *context, const ts_neighbour *neighbour, int field)
{
    ts_call *call = ts_call_of(context);
    const ts_schema *columns = &call->world->columns;
    uint32_t slots = call->view ? call->view->count : call->lattice ? call->lattice->count : 0;
    if (neighbour->slot == TS_NOBODY && call->world->society)
        return ts_field_by_id(context, neighbour->id, field);
    const double *across =
        neighbour->slot >= slots ? ts_columns_across(call, neighbour->slot) : NULL;
    if ((neighbour->slot >= slots && !across) ||
        (unsigned)field >= (unsigned)columns->field_count ||
        columns->of_field[field] >= columns->visible)
        return ts_call_misused(call, "read a neighbour's field that is not `shared`");
    if (across)
        return across[columns->of_field[field]];
    if (!call->view)
        return ts_lattice_value(call->lattice, neighbour->slot, columns->of_field[field]);
    return call->view->records[neighbour->slot]->column[columns->of_field[field]];
}
