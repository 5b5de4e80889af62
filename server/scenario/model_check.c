#include "scenario/model_check.h"

#include "runtime/error.h"
#include "scenario/legacy.h"
#include "scenario/names.h"
#include "scenario/value.h"

#include <limits.h>
#include <string.h>
#include <tileswarm/patches.h>
#include <tileswarm/social.h>

enum {
    MAX_NAME = 63, /* what an error's `key` holds */
    MAX_PARAMS = 256,
    MAX_EXTRAS = 32, /* landmarks, and layers */
};

#define UNSOUND(error, ...) ts_fail(error, TS_BAD_INPUT, __VA_ARGS__)
#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* One of the table's lists, and what it may hold. */
typedef struct list {
    const char *noun;
    ts_names rows;
    int most;
    const char *letters;         /* that a name may hold, or NULL for any */
    const char *const *reserved; /* names that files already use, ending in NULL; or NULL */
} list;

static bool is_reserved(const list *names, const char *name)
{
    for (const char *const *word = names->reserved; word && *word; word++)
        if (strcmp(*word, name) == 0)
            return true;
    return false;
}

static bool check_name(const list *names, int index, ts_error *error)
{
    const char *name = ts_name_at(names->rows, index);
    if (!name || !name[0] || strlen(name) > MAX_NAME)
        return UNSOUND(error, "%s %d needs a name of 1 to %d bytes", names->noun, index, MAX_NAME);
    if (names->letters && name[strspn(name, names->letters)] != '\0')
        return UNSOUND(error, "the %s name \"%s\" may hold only letters, digits and underscores",
                       names->noun, name);
    if (is_reserved(names, name))
        return UNSOUND(error, "the %s name \"%s\" is taken by the engine", names->noun, name);
    return ts_names_find(names->rows, name) == index ||
           UNSOUND(error, "the %s name \"%s\" is used twice", names->noun, name);
}

static bool check_list(const list *names, ts_error *error)
{
    if (names->rows.count < 0 || names->rows.count > names->most)
        return UNSOUND(error, "the %s count must be from 0 to %d, not %d", names->noun, names->most,
                       names->rows.count);
    if ((names->rows.count > 0) != (names->rows.rows != NULL))
        return UNSOUND(error, "the %s list and its count must be given together", names->noun);
    for (int i = 0; i < names->rows.count; i++)
        if (!check_name(names, i, error))
            return false;
    return true;
}

static bool check_lists(const ts_model *model, ts_error *error)
{
    static const char *const scenario_keys[] = {
        "version", "model", "description", "seed",       "ticks", "arity",
        "update",  "map",   "tile_size",   "tile_cells", NULL,
    };
    static const char *const trajectory_columns[] = {
        "tick", "time", "id", "kind", "action", "x", "y", "z", "vx", "vy", "vz", NULL,
    };
    static const char *const metrics_columns[] = {"tick", "time", NULL};
    static const char *const patch_columns[] = {"tick", "time", "column", "row", "x", "y", NULL};
    static const char *const set_names[] = {"agents", NULL}; /* as in agents_from */
    const list lists[] = {
        {"model", TS_NAMES(&model->name, 1), 1, WORD_LETTERS "-", NULL},
        {"parameter", TS_NAMES(model->params, model->param_count), MAX_PARAMS, WORD_LETTERS,
         scenario_keys},
        {"kind", TS_NAMES(model->kinds, model->kind_count), TS_KIND_LIMIT, NULL, NULL},
        {"field", TS_NAMES(model->fields, model->field_count), TS_FIELD_LIMIT, NULL,
         trajectory_columns},
        {"action", TS_NAMES(model->actions, model->action_count), TS_MAX_ACTIONS, NULL, NULL},
        {"metric", TS_NAMES(model->metrics, model->metric_count), TS_MAX_METRICS, WORD_LETTERS,
         metrics_columns},
        {"landmark", TS_NAMES(model->landmarks, model->landmark_count), MAX_EXTRAS, NULL, NULL},
        {"layer", TS_NAMES(model->layers, model->layer_count), MAX_EXTRAS, NULL, NULL},
        {"patch", TS_NAMES(model->patches, model->patch_count), TS_MAX_PATCHES, WORD_LETTERS,
         patch_columns},
        {"link set", TS_NAMES(model->links, model->link_count), TS_MAX_SETS, WORD_LETTERS,
         set_names},
        {"group set", TS_NAMES(model->groups, model->group_count), TS_MAX_SETS, WORD_LETTERS,
         set_names},
    };
    for (int i = 0; i < TS_COUNT(lists); i++)
        if (!check_list(&lists[i], error))
            return false;
    return true;
}

static size_t stored_size(const ts_param *param)
{
    switch (param->type) {
    case TS_REAL:
        return sizeof(double);
    case TS_INTEGER:
    case TS_CHOICE:
        return sizeof(int);
    case TS_BOOLEAN:
        return sizeof(bool);
    case TS_TEXT:
        return sizeof(const char *);
    }
    return 0;
}

static bool check_storage(const ts_model *model, int index, ts_error *error)
{
    const ts_param *param = &model->params[index];
    size_t size = stored_size(param);
    if (size == 0)
        return UNSOUND(error, "parameter \"%s\" has an unknown type", param->name);
    if (size > model->params_size || param->offset > model->params_size - size)
        return UNSOUND(error, "parameter \"%s\" lies outside params_size", param->name);
    for (const ts_param *other = model->params; other < param; other++)
        if (param->offset < other->offset + stored_size(other) &&
            other->offset < param->offset + size)
            return UNSOUND(error, "parameters \"%s\" and \"%s\" overlap: check offset and type",
                           other->name, param->name);
    return true;
}

static bool check_values(const ts_param *param, ts_error *error)
{
    if (param->type == TS_CHOICE && (!param->choices || !param->choices[0]))
        return UNSOUND(error, "parameter \"%s\" has no choices", param->name);
    if (param->type == TS_INTEGER && !(param->min >= INT_MIN && param->max <= INT_MAX))
        return UNSOUND(error, "the range of parameter \"%s\" does not fit an int", param->name);
    ts_value initial = {param->initial, param->text ? param->text : ""};
    return ts_value_check(param, initial, error) || ts_error_prefix(error, "bad default");
}

static bool check_colour(const char *name, const char *colour, ts_error *error)
{
    if (!colour || (colour[0] == '#' && strlen(colour) == 7 &&
                    strspn(colour + 1, "0123456789abcdefABCDEF") == 6))
        return true;
    return UNSOUND(error, "the colour of \"%s\" must read #rrggbb, not \"%s\"", name, colour);
}

/* `taken` has a bit for each letter from A. */
static bool check_mark(const char *name, char mark, uint32_t *taken, ts_error *error)
{
    if (mark == 0)
        return true;
    if (mark < 'A' || mark > 'Z')
        return UNSOUND(error, "the mark of \"%s\" must be a capital letter", name);
    uint32_t bit = 1U << (unsigned)(mark - 'A');
    if (*taken & bit)
        return UNSOUND(error, "the mark %c is used twice", mark);
    *taken |= bit;
    return true;
}

static bool check_looks(const ts_model *model, ts_error *error)
{
    uint32_t taken = 0;
    for (int i = 0; i < model->kind_count; i++) {
        const ts_kind *kind = &model->kinds[i];
        if (!check_colour(kind->name, kind->colour, error) ||
            !check_mark(kind->name, kind->mark, &taken, error))
            return false;
    }
    for (int i = 0; i < model->landmark_count; i++) {
        const ts_landmark *landmark = &model->landmarks[i];
        if (!check_colour(landmark->name, landmark->colour, error) ||
            !check_mark(landmark->name, landmark->mark, &taken, error))
            return false;
    }
    for (int i = 0; i < model->patch_count; i++) {
        const ts_patch *patch = &model->patches[i];
        if (!check_colour(patch->name, patch->colour, error))
            return false;
        if (!(patch->least <= patch->most) || !isfinite(patch->most - patch->least))
            return UNSOUND(error, "patch \"%s\" needs a finite `least` below its `most`",
                           patch->name);
    }
    return true;
}

static bool all_known(const ts_model *model, ts_kinds kinds)
{
    return (uint64_t)kinds >> model->kind_count == 0;
}

static bool check_references(const ts_model *model, ts_error *error)
{
    for (int i = 0; i < model->field_count; i++) {
        const ts_field *field = &model->fields[i];
        if (!all_known(model, field->kinds) || (unsigned)field->role > TS_GROUP)
            return UNSOUND(error, "field \"%s\" has an unknown kind or role", field->name);
    }
    for (int i = 0; i < model->metric_count; i++) {
        const ts_metric *metric = &model->metrics[i];
        if (metric->kind &&
            ts_names_find(TS_NAMES(model->kinds, model->kind_count), metric->kind) < 0)
            return UNSOUND(error, "metric \"%s\" names the unknown kind \"%s\"", metric->name,
                           metric->kind);
    }
    for (int i = 0; i < TS_STAGE_LIMIT; i++)
        if (!all_known(model, model->stages[i].kinds))
            return UNSOUND(error, "stage %d names an unknown kind", i);
    return true;
}

static bool is_shown(const ts_model *model, const char *name)
{
    const ts_names lists[] = {
        TS_NAMES(model->params, model->param_count),   TS_NAMES(model->fields, model->field_count),
        TS_NAMES(model->layers, model->layer_count),   TS_NAMES(model->patches, model->patch_count),
        TS_NAMES(model->metrics, model->metric_count),
    };
    for (int i = 0; i < TS_COUNT(lists); i++)
        if (ts_names_find(lists[i], name) >= 0)
            return true;
    return false;
}

static bool check_conditions(const ts_model *model, ts_error *error)
{
    for (const ts_condition *row = model->conditions; row && row->name; row++) {
        int on = ts_names_find(TS_NAMES(model->params, model->param_count), row->on);
        if (!is_shown(model, row->name) || on < 0 || model->params[on].type == TS_TEXT)
            return UNSOUND(error,
                           "the condition of \"%s\" must tie one of the model's names to a choice, "
                           "a boolean or a number",
                           row->name);
    }
    return true;
}

static bool check_functions(const ts_model *model, ts_error *error)
{
    if (!model->configure || (!model->stages[0].decide && model->patch_count == 0))
        return UNSOUND(error, "`configure` and the first stage's `decide` are required");
    for (int i = 0; i < TS_MAX_PATCH_RULES; i++)
        if (model->patch_rules[i] &&
            (i == 0 ? model->patch_count == 0 : !model->patch_rules[i - 1]))
            return UNSOUND(error, "patch rule %d has no patches, or follows an empty one", i);
    for (int i = 1; i < TS_STAGE_LIMIT; i++)
        if (model->stages[i].decide && !model->stages[i - 1].decide)
            return UNSOUND(error, "stage %d follows an empty one", i);
    if (model->metric_count > 0 && !model->measure)
        return UNSOUND(error, "metrics need a `measure` function");
    for (int i = 0; i < model->layer_count; i++)
        if (!model->layers[i].sample)
            return UNSOUND(error, "layer \"%s\" needs a `sample` function", model->layers[i].name);
    return true;
}

int ts_link_value_count(const ts_link_set *set)
{
    int count = 0;
    while (set->values && set->values[count])
        count++;
    return count;
}

/* Each set has a parameter NAME_from, as each layer of patches does. */
static bool check_set_name(const ts_model *model, const char *name, ts_error *error)
{
    int uses = (ts_names_find(TS_NAMES(model->links, model->link_count), name) >= 0) +
               (ts_names_find(TS_NAMES(model->groups, model->group_count), name) >= 0) +
               (ts_names_find(TS_NAMES(model->patches, model->patch_count), name) >= 0);
    return uses == 1 ||
           UNSOUND(error, "links, groups and patches cannot share the name \"%s\"", name);
}

static bool check_linked_by(const ts_model *model, ts_error *error)
{
    const char *name = model->linked_by;
    if (name && ts_names_find(TS_NAMES(model->fields, model->field_count), name) < 0)
        return UNSOUND(error, "`linked_by` is \"%s\", which is not one of its fields", name);
    return !name || ts_names_find(TS_NAMES(model->links, model->link_count), name) < 0 ||
           UNSOUND(error, "`linked_by` cannot share the name \"%s\" with a set of links", name);
}

static bool check_society(const ts_model *model, ts_error *error)
{
    static const char *const ends[] = {"source", "target", NULL};
    if (!model->social &&
        (model->spaceless || model->link_count || model->group_count || model->receive))
        return UNSOUND(error, "`spaceless`, `links`, `groups` and `receive` need `social`");
    bool spatial = model->lattice || model->periodic || model->three_dimensional ||
                   model->defaults.map || model->patch_count > 0;
    for (int i = 0; i < model->kind_count; i++)
        spatial |= model->kinds[i].solid;
    if (model->spaceless && spatial)
        return UNSOUND(error, "without space there can be no map, lattice, torus, third dimension, "
                              "patches or solid kinds");
    for (int i = 0; i < model->link_count; i++) {
        int count = ts_link_value_count(&model->links[i]);
        list values = {"link value", TS_NAMES(model->links[i].values, count), TS_MAX_VALUES,
                       WORD_LETTERS, ends};
        if ((count > 0 && !check_list(&values, error)) ||
            !check_set_name(model, model->links[i].name, error))
            return false;
    }
    for (int i = 0; i < model->group_count; i++)
        if (!check_set_name(model, model->groups[i].name, error))
            return false;
    return check_linked_by(model, error);
}

static bool check_table(const ts_model *model, ts_error *error)
{
    if (!check_lists(model, error))
        return false;
    if (model->kind_count == 0 && model->patch_count == 0)
        return UNSOUND(error, "at least one kind is required");
    if (model->tally_count < 0 || model->tally_count > TS_MAX_TALLIES)
        return UNSOUND(error, "the tally count must be from 0 to %d", TS_MAX_TALLIES);
    if (model->periodic && model->defaults.map)
        return UNSOUND(error, "a periodic world cannot have a map");
    if (model->lattice && model->three_dimensional)
        return UNSOUND(error, "a lattice has two dimensions");
    if (model->old_field_count < 0 || model->old_field_count > model->field_count)
        return UNSOUND(error, "`old_field_count` must be from 0 to the field count");
    if (model->second_field_count != 0 &&
        (model->old_field_count == 0 || model->second_field_count < model->old_field_count ||
         model->second_field_count > model->field_count))
        return UNSOUND(error,
                       "`second_field_count` must be from `old_field_count` to the field count");
    for (int i = 0; i < model->param_count; i++)
        if (!check_storage(model, i, error) || !check_values(&model->params[i], error))
            return false;
    return check_looks(model, error) && check_references(model, error) &&
           check_conditions(model, error) && check_functions(model, error) &&
           check_society(model, error);
}

bool ts_model_interface_known(const ts_model *model)
{
    return model->interface >= 1 && model->interface <= TS_MODEL_INTERFACE;
}

bool ts_model_check(const ts_model *model, ts_error *error)
{
    if (!model)
        return UNSOUND(error, "no model was given");
    /* No other member can be trusted to be where this program expects it. */
    if (!ts_model_interface_known(model))
        return UNSOUND(error,
                       "the model was built for interface version %d, but this program has "
                       "version %d; build it again against the headers of Tileswarm " TS_VERSION,
                       model->interface, TS_MODEL_INTERFACE);
    ts_model widened = ts_model_widen(model);
    return check_table(&widened, error) ||
           ts_error_prefix(error, "model \"%.63s\"", model->name ? model->name : "");
}

ts_error ts_model_no_reason(const ts_model *model, const char *function)
{
    ts_error error;
    ts_fail(&error, TS_FAILED, "model %s failed in `%s` without giving a reason; see ts_refuse",
            model->name, function);
    return error;
}
