/* A model's calls that act on other agents. Nearly all only leave a note on the tile's desk. */
#include "world/lattice/lattice.h"
#include "world/social/delivery.h"
#include "world/social/relations.h"
#include "world/trace/receipts.h"

#include <string.h>

/* `explain` may do all that `decide` does, to no effect. */
static bool has_effect(ts_call *call)
{
    return (call->world->society || ts_refuse_reading(call)) && !call->drawing;
}

static bool may_send(ts_call *call, uint32_t to)
{
    if (!has_effect(call))
        return false;
    if (!call->tile || call->purpose == TS_FOR_RECEIVE)
        return ts_call_misused(call, "sent a message or wrote to another agent outside `decide`, "
                                     "`rule`, `settle` and `hit_wall`");
    return to < call->world->progress.next_id || to == TS_NOBODY ||
           ts_call_misused(call, "addressed an id that no agent has had");
}

static void post(ts_call *call, ts_tray tray, ts_note *letter, const double *values)
{
    ts_desk *desk = ts_desk_of(call->world, call->tile);
    letter->sender = call->id;
    letter->recipient = letter->to;
    letter->kind = (uint8_t)ts_roster_find(&call->world->society->roster, call->id).kind;
    if (!ts_number_note(call->world, call->space, desk, tray, letter) ||
        !ts_add_note(call->space, desk, tray, letter, values) || tray != TS_BID_TRAY)
        return;
    letter->recipient = letter->sender;
    letter->returned = true;
    ts_add_note(call->space, desk, tray, letter, values);
}

void ts_send(ts_context *context, uint32_t to, const ts_message *message)
{
    ts_call *call = ts_call_of(context);
    ts_note letter = {
        .to = to, .form = TS_MESSAGE_NOTE, .type = message->type, .values = TS_MAX_VALUES};
    if (may_send(call, to) && (call->world->model->receive ||
                               ts_call_misused(call, "sent a message, but has no `receive`")))
        post(call, TS_MAIL_TRAY, &letter, message->value);
}

/* Those who act later see it, in the view or the lattice too. False if it must go as a letter. */
static bool write_at_once(ts_call *call, uint32_t to, ts_change change, int column, double value)
{
    if (!call->world->ordered || to == call->id)
        return false;
    ts_listing target = ts_roster_find(&call->world->society->roster, to);
    if (target.kind >= TS_GONE || !ts_is_live(call, target.seat))
        return false;
    uint32_t index = target.seat.index;
    const ts_store *store = &call->tile->store;
    unsigned kind = ts_store_kinds(store)[index];
    if (kind & TS_GONE)
        return false;
    ts_apply_write(call->tile, index, change, column, value);
    if (change == TS_REMOVE && call->lattice)
        ts_lattice_rekind(call->lattice, index, kind);
    if (change != TS_REMOVE && call->view && column < call->world->columns.visible)
        ((ts_record *)call->view->records[call->view->own_slots[index]])->column[column] =
            ts_store_column(store, column)[index];
    return true;
}

void ts_write_to(ts_context *context, uint32_t to, ts_change change, int field, double value)
{
    ts_call *call = ts_call_of(context);
    const ts_schema *columns = &call->world->columns;
    if (!may_send(call, to))
        return;
    if (change != TS_REMOVE &&
        ((unsigned)change > TS_DIVIDE || (unsigned)field >= (unsigned)columns->field_count ||
         isnan(value))) {
        ts_call_misused(call, "wrote NaN to another agent, or to a field that it does not declare");
        return;
    }
    int column = change == TS_REMOVE ? 0 : columns->of_field[field];
    if (!write_at_once(call, to, change, column, value))
        post(call, TS_MAIL_TRAY,
             &(ts_note){.to = to, .form = (uint8_t)change, .type = column, .values = 1}, &value);
    else if (call->world->receipts)
        ts_keep_receipt(call->world, (size_t)(call->tile - call->world->tiles),
                        (ts_receipt){call->id, to, (uint8_t)change, .type = field, .value = {value},
                                     .recipient = to});
}

void ts_claim_exclusively(ts_context *context, uint32_t target, int type, double value)
{
    ts_call *call = ts_call_of(context);
    if (!has_effect(call))
        return;
    if (!call->proposer || !call->world->model->rule || target == call->id)
        ts_call_misused(
            call, "made an exclusive claim on itself, outside `decide`, or with no `rule` for it");
    else if (may_send(call, target))
        post(call, TS_BID_TRAY,
             &(ts_note){.to = target, .form = TS_BID_NOTE, .type = type, .values = 1}, &value);
}

static bool may_amend(ts_call *call)
{
    return call->tile || call->purpose == TS_FOR_INIT || call->purpose == TS_FOR_POPULATE ||
           call->purpose == TS_FOR_REMEMBER ||
           ts_call_misused(call, "changed links or groups in a function that may only read them");
}

static void amend(ts_context *context, int set, ts_note *amendment, const double *values)
{
    ts_call *call = ts_call_of(context);
    if (!has_effect(call) || !may_amend(call))
        return;
    const ts_relation *relation = ts_relation_of(call, set, amendment->form == TS_JOIN_NOTE);
    if (!relation)
        return;
    for (int i = 0; values && i < relation->rows[0].values; i++)
        if (isnan(values[i]))
            ts_call_misused(call, "gave a link a value that is NaN");
    if (call->tile)
        ts_amend_in_turn(call, relation, amendment, values);
    else
        ts_amend_later(call->world, relation, amendment, values);
}

void ts_link(ts_context *context, int set, uint32_t from, uint32_t to, const double *values)
{
    amend(context, set, &(ts_note){.recipient = from, .to = to, .form = TS_LINK_NOTE}, values);
}

void ts_unlink(ts_context *context, int set, uint32_t from, uint32_t to)
{
    amend(context, set, &(ts_note){.recipient = from, .to = to, .form = TS_UNLINK_NOTE}, NULL);
}

void ts_join(ts_context *context, int set, uint32_t id, uint32_t group)
{
    if (group >= TS_MAX_GROUPS && group != TS_NOBODY)
        ts_call_misused(ts_call_of(context),
                        "joined a group whose number is not from 0 to 99999999");
    else
        amend(context, set, &(ts_note){.recipient = id, .to = group, .form = TS_JOIN_NOTE}, NULL);
}
