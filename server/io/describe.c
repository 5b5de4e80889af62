#include "io/describe.h"

#include "io/catalogue.h"
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"

#include <tileswarm/patches.h>
#include <tileswarm/social.h>

static json_t *mark_json(char mark)
{
    return mark ? json_stringn(&mark, 1) : json_null();
}

/* A list that ends in NULL; null for none. */
static json_t *names_json(const char *const *names)
{
    if (!names)
        return json_null();
    json_t *list = json_array();
    for (; *names; names++)
        ts_json_push(&list, ts_json_text(*names));
    return list;
}

static json_t *param_json(const ts_scenario *scenario, int index)
{
    static const char *const types[] = {
        [TS_REAL] = "real",     [TS_INTEGER] = "integer", [TS_BOOLEAN] = "boolean",
        [TS_CHOICE] = "choice", [TS_TEXT] = "text",
    };
    const ts_param *param = ts_scenario_param(scenario, index);
    bool ranged = param->type == TS_REAL || param->type == TS_INTEGER;
    json_t *json = json_pack("{s:s, s:s}", "name", param->name, "type", types[param->type]);
    ts_json_put(&json, "value", ts_value_to_json(param, ts_scenario_get(scenario, index)));
    ts_json_put(&json, "default", ts_value_to_json(param, (ts_value){param->initial, param->text}));
    ts_json_put(&json, "min", ts_json_number(ranged ? param->min : NAN));
    ts_json_put(&json, "max", ts_json_number(ranged ? param->max : NAN));
    ts_json_put(&json, "choices", names_json(param->type == TS_CHOICE ? param->choices : NULL));
    ts_json_put(&json, "unit", ts_json_text(param->unit));
    ts_json_put(&json, "help", ts_json_text(param->help));
    ts_json_put(&json, "live", json_boolean(param->live));
    ts_json_put(&json, "group", ts_json_text(param->group));
    return json;
}

static json_t *kind_json(const ts_model *model, int index)
{
    const ts_kind *kind = &model->kinds[index];
    json_t *json = json_object();
    ts_json_put(&json, "name", ts_json_text(kind->name));
    ts_json_put(&json, "glyph", ts_json_text(kind->glyph));
    ts_json_put(&json, "colour", ts_json_text(kind->colour));
    ts_json_put(&json, "radius", ts_json_number(kind->radius));
    ts_json_put(&json, "solid", json_boolean(kind->solid));
    ts_json_put(&json, "mark", mark_json(kind->mark));
    return json;
}

static json_t *field_json(const ts_model *model, int index)
{
    static const char *const roles[] = {
        [TS_PLAIN] = "plain", [TS_HIDDEN] = "hidden", [TS_RADIUS] = "radius", [TS_GROUP] = "group"};
    const ts_field *field = &model->fields[index];
    json_t *kinds = json_array();
    for (int kind = 0; kind < model->kind_count; kind++)
        if (field->kinds == 0 || (field->kinds & TS_KIND(kind)))
            ts_json_push(&kinds, ts_json_text(model->kinds[kind].name));

    json_t *json = json_object();
    ts_json_put(&json, "name", ts_json_text(field->name));
    ts_json_put(&json, "unit", ts_json_text(field->unit));
    ts_json_put(&json, "help", ts_json_text(field->help));
    ts_json_put(&json, "kinds", kinds);
    ts_json_put(&json, "shared", json_boolean(field->shared));
    ts_json_put(&json, "role", json_string(roles[field->role]));
    ts_json_put(&json, "labels", names_json(field->labels));
    ts_json_put(&json, "whole", json_boolean(model->whole_fields >> index & 1));
    return json;
}

static json_t *action_json(const ts_model *model, int index)
{
    return ts_json_text(model->actions[index]);
}

static json_t *metric_json(const ts_model *model, int index)
{
    const ts_metric *metric = &model->metrics[index];
    json_t *json = json_object();
    ts_json_put(&json, "name", ts_json_text(metric->name));
    ts_json_put(&json, "unit", ts_json_text(metric->unit));
    ts_json_put(&json, "help", ts_json_text(metric->help));
    ts_json_put(&json, "chart", ts_json_text(metric->chart));
    ts_json_put(&json, "kind", ts_json_text(metric->kind));
    return json;
}

static json_t *landmark_json(const ts_model *model, int index)
{
    const ts_landmark *landmark = &model->landmarks[index];
    return json_pack("{s:o, s:o, s:o}", "name", ts_json_text(landmark->name), "colour",
                     ts_json_text(landmark->colour), "mark", mark_json(landmark->mark));
}

static json_t *layer_json(const ts_model *model, int index)
{
    const ts_layer *layer = &model->layers[index];
    return json_pack("{s:o, s:o}", "name", ts_json_text(layer->name), "help",
                     ts_json_text(layer->help));
}

/* The values of parameter `on` that a condition's bits stand for. */
static json_t *condition_values_json(const ts_scenario *scenario, const ts_condition *condition)
{
    const ts_param *on =
        ts_scenario_param(scenario, ts_scenario_find(scenario, condition->on, NULL));
    bool is_choice = on->type == TS_CHOICE;
    json_t *values = json_array();
    unsigned bits = condition->values;
    for (int i = 0; bits && (is_choice ? on->choices[i] != NULL : i < 2); i++, bits >>= 1)
        if (bits & 1)
            ts_json_push(&values, is_choice ? ts_json_text(on->choices[i]) : json_boolean(i));
    return values;
}

static json_t *conditions_json(const ts_scenario *scenario)
{
    json_t *list = json_array();
    for (const ts_condition *row = ts_scenario_model(scenario)->conditions; row && row->name; row++)
        ts_json_push(&list, json_pack("{s:o, s:o, s:o}", "name", ts_json_text(row->name), "on",
                                      ts_json_text(row->on), "values",
                                      condition_values_json(scenario, row)));
    return list;
}

static const char *about(const ts_model *model)
{
    const ts_asset *page = ts_catalogue_asset(ts_about_assets, model->name);
    return model->about || !page ? model->about : page->data;
}

static json_t *links_json(const ts_model *model, int index)
{
    const ts_link_set kin = {.name = model->linked_by};
    const ts_link_set *set = index < model->link_count ? &model->links[index] : &kin;
    json_t *values = json_array();
    for (const char *const *name = set->values; name && *name; name++)
        ts_json_push(&values, ts_json_text(*name));
    return json_pack("{s:o, s:o, s:b, s:o}", "name", ts_json_text(set->name), "help",
                     ts_json_text(set->help), "directed", set->directed, "values", values);
}

static json_t *groups_json(const ts_model *model, int index)
{
    const ts_group_set *set = &model->groups[index];
    return json_pack("{s:o, s:o}", "name", ts_json_text(set->name), "help",
                     ts_json_text(set->help));
}

static json_t *patches_json(const ts_model *model)
{
    json_t *list = json_array();
    for (int i = 0; i < model->patch_count; i++) {
        const ts_patch *patch = &model->patches[i];
        if (patch->hidden)
            continue;
        bool ranged = patch->least != 0 || patch->most != 0;
        json_t *range =
            ranged ? json_pack("[o, o]", ts_json_number(patch->least), ts_json_number(patch->most))
                   : json_null();
        ts_json_push(&list,
                     json_pack("{s:o, s:o, s:o, s:o, s:o}", "name", ts_json_text(patch->name),
                               "unit", ts_json_text(patch->unit), "help", ts_json_text(patch->help),
                               "colour", ts_json_text(patch->colour), "range", range));
    }
    return list;
}

static json_t *list_json(const ts_model *model, int count, json_t *(*row)(const ts_model *, int))
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        ts_json_push(&list, row(model, i));
    return list;
}

json_t *ts_describe(const ts_scenario *scenario)
{
    const ts_model *model = ts_scenario_model(scenario);
    json_t *params = json_array();
    for (int i = 0; i < ts_scenario_param_count(scenario); i++)
        ts_json_push(&params, param_json(scenario, i));

    json_t *json = json_object();
    ts_json_put(&json, "model", ts_json_text(model->name));
    ts_json_put(&json, "summary", ts_json_text(model->summary));
    ts_json_put(&json, "description", ts_json_text(ts_scenario_description(scenario)));
    ts_json_put(&json, "about", ts_json_text(about(model)));
    ts_json_put(&json, "length_unit", ts_json_text(model->length_unit));
    ts_json_put(&json, "periodic", json_boolean(model->periodic));
    ts_json_put(&json, "three_dimensional", json_boolean(model->three_dimensional));
    ts_json_put(&json, "uses_map", json_boolean(model->defaults.map));
    ts_json_put(&json, "parameters", params);
    ts_json_put(&json, "conditions", conditions_json(scenario));
    ts_json_put(&json, "kinds", list_json(model, model->kind_count, kind_json));
    ts_json_put(&json, "fields", list_json(model, model->field_count, field_json));
    ts_json_put(&json, "actions", list_json(model, model->action_count, action_json));
    ts_json_put(&json, "metrics", list_json(model, model->metric_count, metric_json));
    ts_json_put(&json, "landmarks", list_json(model, model->landmark_count, landmark_json));
    ts_json_put(&json, "layers", list_json(model, model->layer_count, layer_json));
    ts_json_put(&json, "patches", patches_json(model));
    if (model->social || model->linked_by)
        ts_json_put(&json, "links",
                    list_json(model, model->link_count + (model->linked_by != NULL), links_json));
    if (model->social) {
        ts_json_put(&json, "spaceless", json_boolean(model->spaceless));
        ts_json_put(&json, "groups", list_json(model, model->group_count, groups_json));
    }
    return json;
}

json_t *ts_describe_metrics(const ts_model *model, const double *metrics)
{
    json_t *json = json_object();
    for (int i = 0; i < model->metric_count; i++)
        ts_json_put(&json, model->metrics[i].name, ts_json_number(metrics[i]));
    return json;
}
