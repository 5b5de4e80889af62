#include "io/saved/checkpoint_rules.h"

#include "io/text/json.h"
#include "scenario/names.h"

static json_t *choices_of(const ts_field *field)
{
    json_t *list = json_array();
    for (const char *const *label = field->labels; *label; label++)
        ts_json_push(&list, ts_json_text(*label));
    return list;
}

void ts_describe_rules(json_t **header, const ts_model *model)
{
    if (!model->digest)
        return;
    json_t *choices = json_object();
    for (int i = 0; i < model->field_count; i++)
        if (model->fields[i].labels)
            ts_json_put(&choices, model->fields[i].name, choices_of(&model->fields[i]));
    ts_json_put(header, "digest", ts_json_text(model->digest));
    ts_json_put(header, "choices", choices);
}

bool ts_rules_differ(const json_t *header, const ts_model *model)
{
    const json_t *saved = json_object_get(header, "digest");
    json_t *today = saved && model->digest ? ts_json_text(model->digest) : NULL;
    bool differ = today && !json_equal(saved, today);
    json_decref(today);
    return differ;
}

ts_old_choices ts_old_choices_in(const json_t *header, const ts_model *model)
{
    ts_old_choices old = {0};
    for (int i = 0; i < model->field_count; i++) {
        const ts_field *field = &model->fields[i];
        const json_t *saved = json_object_get(json_object_get(header, "choices"), field->name);
        json_t *today = saved && field->labels ? choices_of(field) : NULL;
        old.of[i] = today && !json_equal(saved, today) ? saved : NULL;
        json_decref(today);
    }
    return old;
}

bool ts_renumber_choices(const ts_old_choices *old, const ts_model *model, ts_agent *agent,
                         ts_error *error)
{
    for (int i = 0; i < model->field_count; i++) {
        const ts_field *field = &model->fields[i];
        double value = agent->field[i];
        if (!old->of[i] || (field->kinds && !(field->kinds & TS_KIND(agent->kind))))
            continue;
        bool is_named =
            value >= 0 && value < (double)json_array_size(old->of[i]) && value == floor(value);
        const char *name =
            is_named ? json_string_value(json_array_get(old->of[i], (size_t)value)) : NULL;
        int today = ts_names_find(ts_names_until_null(field->labels), name);
        if (name && today < 0)
            return ts_fail(error, TS_BAD_INPUT,
                           "the checkpoint holds agents whose %s is \"%.64s\", a choice that model "
                           "%s no longer has",
                           field->name, name, model->name);
        agent->field[i] = name ? today : value;
    }
    return true;
}
