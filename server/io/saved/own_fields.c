#include "io/saved/own_fields.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "scenario/names.h"

#include <stdlib.h>

enum {
    WORD = sizeof(double)
};

static json_t *describe(const ts_model *model)
{
    json_t *all = json_object();
    for (const ts_own_field *field = model->own_fields; field->name; field++) {
        json_t *choices = json_array();
        for (const char *const *label = field->labels; label && *label; label++)
            ts_json_push(&choices, ts_json_text(*label));
        ts_json_put(&all, field->name,
                    json_pack("{sb sb sI sI so}", "blackboard", field->on_blackboard, "whole",
                              field->whole, "first", (json_int_t)field->first, "count",
                              (json_int_t)field->count, "choices", choices));
    }
    return all;
}

void ts_describe_own_fields(json_t **header, const ts_model *model)
{
    if (model->digest && model->own_fields)
        ts_json_put(header, "own_fields", describe(model));
}

/* A field as it was saved. */
typedef struct saved_field {
    const char *words;
    bool as_integers;
    json_t *choices;
} saved_field;

static bool find_saved(json_t *json, const ts_own_field *field, const ts_bytes places[2],
                       saved_field *saved, ts_error *error)
{
    int on_blackboard = 0;
    int whole = 0;
    json_int_t first = 0;
    json_int_t count = 0;
    if (json_unpack(json, "{sb sb sI sI so}", "blackboard", &on_blackboard, "whole", &whole,
                    "first", &first, "count", &count, "choices", &saved->choices) != 0 ||
        first < 0 || count < 1 ||
        (uint64_t)first + (uint64_t)count > places[on_blackboard].size / WORD) {
        ts_fail(error, TS_BAD_INPUT, "the checkpoint is damaged: %s is out of place", field->name);
        return false;
    }
    saved->words = places[on_blackboard].data + first * WORD;
    saved->as_integers = on_blackboard && whole;
    return (size_t)count == field->count ||
           ts_fail(error, TS_BAD_INPUT,
                   "the checkpoint has %lld numbers for the model's %s, which now holds %zu", count,
                   field->name, field->count);
}

static bool carry_word(const saved_field *saved, const ts_own_field *field, size_t index, char *to,
                       ts_error *error)
{
    double value = 0;
    int64_t integer = 0;
    memcpy(&value, saved->words + index * WORD, WORD);
    memcpy(&integer, &value, WORD);
    value = saved->as_integers ? (double)integer : value;
    bool is_whole = fabs(value) < 0x1p53 && value == floor(value);
    if (field->labels) {
        const json_t *choice =
            is_whole && value >= 0 ? json_array_get(saved->choices, (size_t)value) : NULL;
        value = ts_names_find(ts_names_until_null(field->labels), json_string_value(choice));
    }
    if (field->labels ? value < 0 : field->whole && !is_whole)
        return ts_fail(error, TS_BAD_INPUT,
                       "the checkpoint has a value for the model's %s that it can no longer hold",
                       field->name);
    if (field->on_blackboard && field->whole)
        memcpy(to, &(int64_t){(int64_t)value}, WORD);
    else
        memcpy(to, &value, WORD);
    return true;
}

static bool carry_fields(json_t *saved_fields, const ts_model *model, const ts_bytes from[2],
                         const ts_bytes to[2], ts_error *error)
{
    for (const ts_own_field *field = model->own_fields; field->name; field++) {
        char *words = to[field->on_blackboard].data + field->first * WORD;
        memcpy(words, field->initial, field->count * WORD);
        json_t *json = json_object_get(saved_fields, field->name);
        saved_field saved = {0};
        if (json && !find_saved(json, field, from, &saved, error))
            return false;
        for (size_t i = 0; json && i < field->count; i++)
            if (!carry_word(&saved, field, i, words + i * WORD, error))
                return false;
    }
    return true;
}

bool ts_match_own_fields(const json_t *header, const ts_model *model, double *memory,
                         ts_bytes *blackboard, ts_error *error)
{
    json_t *saved = json_object_get(header, "own_fields");
    if (!saved || !model->digest || !model->own_fields)
        return true;
    json_t *today = describe(model);
    bool same = json_equal(saved, today);
    json_decref(today);
    if (same)
        return true;

    size_t size = 0;
    for (const ts_own_field *field = model->own_fields; field->name; field++)
        size += field->on_blackboard ? field->count * WORD : 0;
    double rearranged[TS_MAX_MEMORY] = {0};
    ts_bytes from[] = {{(char *)memory, sizeof rearranged}, *blackboard};
    ts_bytes to[] = {{(char *)rearranged, sizeof rearranged}, {calloc(size + 1, 1), size}};
    if (!to[1].data)
        return ts_out_of_memory(error);
    bool carried = carry_fields(saved, model, from, to, error);
    memcpy(memory, rearranged, sizeof rearranged);
    free(blackboard->data);
    *blackboard = to[1];
    return carried;
}
