/* The small services that a model calls on: removal, deaths, tallies and working memory. */
#include "world/calls/call.h"

#include "world/reports.h"

#include <tileswarm/cancel.h>

void ts_call_blame(const ts_call *call, const char *what, ts_error *error)
{
    const char *model = call->world->model->name;
    unsigned long long tick = call->context.tick;
    if (call->id == TS_NOBODY || call->purpose == TS_FOR_PATCHES)
        ts_fail(error, TS_FAILED, "at tick %llu model %s %s", tick, model, what);
    else
        ts_fail(error, TS_FAILED, "at tick %llu agent %u of model %s %s", tick, call->id, model,
                what);
}

bool ts_call_misused(ts_call *call, const char *what)
{
    ts_error error;
    ts_call_blame(call, what, &error);
    return ts_give_up(call->space, "%s", error.message);
}

bool ts_cancelled(ts_context *context)
{
    return !ts_goes_on(ts_call_of(context)->space);
}

void ts_remove(ts_context *context)
{
    ts_call_of(context)->removed = true;
}

void ts_record_death(ts_context *context)
{
    ts_call *call = ts_call_of(context);
    ts_workspace *space = call->space;
    if (!call->tile)
        return;
    ts_vec *deaths = ts_borrow(space, &space->deaths, (space->death_count + 1) * sizeof *deaths);
    if (deaths)
        deaths[space->death_count++] = call->origin;
}

const double *ts_tile_tallies(const ts_context *context, int column, int row)
{
    static const double none[TS_MAX_TALLIES];
    const ts_world *world = ts_call_of(context)->world;
    int arity = world->plan.grid.arity;
    if (world->model->ignores_tile_tallies) {
        ts_call_misused(ts_call_of(context), "called ts_tile_tallies, but `ignores_tile_tallies`");
        return none;
    }
    if (column < 0 || row < 0 || column >= arity || row >= arity)
        return none;
    return ts_report_of(world, (size_t)row * (size_t)arity + (size_t)column) +
           world->model->kind_count;
}

void *ts_scratch(ts_context *context, size_t bytes)
{
    ts_call *call = ts_call_of(context);
    return ts_borrow(call->space, &call->space->scratch, bytes);
}
