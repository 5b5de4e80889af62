#include "live/acquaintance.h"

#include "io/text/json.h"
#include "scenario/model_check.h"
#include "world/social/looking.h"
#include "world/trace/receipts.h"

enum {
    MOST_IDS = 100, /* of one set or group */
    MOST_MESSAGES = 20,
};

static json_t *numbers_json(const double *numbers, int count)
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        ts_json_push(&list, ts_json_number(numbers[i]));
    return list;
}

/* The first of those that are not `self`, with their values, and how many they are in all. */
static json_t *others_json(const char *set, ts_ids all, uint32_t self, int values)
{
    json_t *ids = json_array();
    json_t *rows = json_array();
    int count = 0;
    for (int i = 0; i < all.count; i++) {
        if (all.id[i] == self || ++count > MOST_IDS)
            continue;
        ts_json_push(&ids, json_integer(all.id[i]));
        if (values > 0)
            ts_json_push(&rows, numbers_json(all.value + (ptrdiff_t)i * values, values));
    }
    json_t *json =
        json_pack("{s:o, s:i, s:o}", "set", ts_json_text(set), "count", count, "id", ids);
    if (values > 0)
        ts_json_put(&json, "values", rows);
    else
        json_decref(rows);
    return json;
}

static json_t *links_json(const ts_network_source *source, uint32_t id)
{
    const ts_model *model = source->model;
    json_t *list = json_array();
    for (int set = 0; set < ts_link_sets(model); set++) {
        int values = set < model->link_count ? ts_link_value_count(&model->links[set]) : 0;
        for (int incoming = 0; incoming <= ts_link_set_directed(model, set); incoming++) {
            json_t *json = others_json(ts_link_set_name(model, set),
                                       ts_other_ends(source, set, id, incoming), id, values);
            ts_json_put(&json, "incoming", json_boolean(incoming));
            ts_json_push(&list, json);
        }
    }
    return list;
}

static json_t *groups_json(const ts_network_source *source, uint32_t id)
{
    json_t *list = json_array();
    for (int set = 0; set < source->model->group_count; set++) {
        uint32_t group = ts_world_group_of(source->world, set, id);
        if (group == TS_NOBODY)
            continue;
        json_t *json = others_json(source->model->groups[set].name,
                                   ts_world_members(source->world, set, group), id, 0);
        ts_json_put(&json, "group", json_integer(group));
        ts_json_push(&list, json);
    }
    return list;
}

static json_t *receipt_json(const ts_model *model, const ts_receipt *receipt)
{
    static const char *const forms[] = {
        [TS_SET] = "set",
        [TS_ADD] = "add",
        [TS_MULTIPLY] = "multiply",
        [TS_REMOVE] = "remove",
        [TS_DIVIDE] = "divide",
        [TS_MESSAGE_RECEIPT] = "message",
        [TS_CLAIM_RECEIPT] = "claim",
    };
    int values = receipt->form == TS_MESSAGE_RECEIPT ? TS_MAX_VALUES : 1;
    json_t *json = json_pack("{s:I, s:I, s:I, s:s, s:b, s:o}", "tick", (json_int_t)receipt->tick,
                             "from", (json_int_t)receipt->from, "to", (json_int_t)receipt->to,
                             "form", forms[receipt->form], "returned", receipt->returned, "values",
                             numbers_json(receipt->value, values));
    if (receipt->form < TS_MESSAGE_RECEIPT && receipt->form != TS_REMOVE)
        ts_json_put(&json, "field", ts_json_text(model->fields[receipt->type].name));
    else
        ts_json_put(&json, "type", json_integer(receipt->type));
    return json;
}

static json_t *messages_json(const ts_network_source *source, uint32_t id)
{
    uint64_t since = 0;
    if (!ts_world_keeps_receipts(source->world, &since))
        return json_null();
    ts_receipt latest[MOST_MESSAGES];
    size_t count = ts_world_receipts(source->world, id, latest, MOST_MESSAGES);
    json_t *list = json_array();
    for (size_t i = 0; i < count && i < MOST_MESSAGES; i++)
        ts_json_push(&list, receipt_json(source->model, &latest[i]));
    return json_pack("{s:I, s:I, s:o}", "since", (json_int_t)since, "count", (json_int_t)count,
                     "latest", list);
}

json_t *ts_acquaintance_json(const ts_network_source *source, uint32_t id)
{
    json_t *json = json_pack("{s:o}", "links", links_json(source, id));
    if (source->model->social) {
        ts_json_put(&json, "groups", groups_json(source, id));
        ts_json_put(&json, "messages", messages_json(source, id));
    }
    return json;
}
