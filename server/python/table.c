#include "python/table.h"

#include "io/saved/own_fields.h"
#include "python/hooks.h"
#include "python/request.h"
#include "runtime/error.h"
#include "scenario/model_check.h"
#include "world/legacy/wandering.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tileswarm/areas.h>
#include <tileswarm/lattice.h>

enum {
    MOST_PARAMS = 256,
    MOST_AREA_KEYS = 64,
    MOST_WORDS = 4096, /* of choices and labels, with the NULL after each list */
};

/* A model with room for all its rows. Their texts stay in `json`. */
typedef struct holder {
    ts_py_model model;
    json_t *json;
    ts_own_field *own_fields;
    ts_param params[MOST_PARAMS];
    ts_kind kinds[TS_KIND_LIMIT];
    ts_field fields[TS_FIELD_LIMIT];
    ts_patch patches[TS_MAX_PATCHES];
    ts_link_set links[TS_MAX_SETS];
    ts_group_set groups[TS_MAX_SETS];
    ts_metric metrics[TS_MAX_METRICS];
    ts_area_property area_keys[MOST_AREA_KEYS + 1];
    const char *words[MOST_WORDS];
    size_t word_count;
    bool too_many_words;
    int64_t board[];
} holder;

static double number_of(const json_t *json, const char *key)
{
    return json_number_value(json_object_get(json, key));
}

static bool flag_of(const json_t *json, const char *key)
{
    return json_is_true(json_object_get(json, key));
}

static void numbers_of(const json_t *json, const char *key, double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        numbers[i] = json_number_value(json_array_get(json_object_get(json, key), i));
}

/* NULL for none. */
static const char *const *words_of(holder *h, const json_t *json, const char *key)
{
    const json_t *list = json_object_get(json, key);
    size_t count = json_array_size(list);
    h->too_many_words |= count >= MOST_WORDS - h->word_count;
    if (count == 0 || h->too_many_words)
        return NULL;
    const char **words = h->words + h->word_count;
    for (size_t i = 0; i < count; i++)
        words[i] = json_string_value(json_array_get(list, i));
    h->word_count += count + 1;
    return words;
}

static void function_at(const json_t *address, void *function)
{
    uintptr_t number = (uintptr_t)json_integer_value(address);
    memcpy(function, &number, sizeof number);
}

__attribute__((format(printf, 2, 3))) static ts_py_rule rule_of(const holder *h, const char *format,
                                                                ...)
{
    char name[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    ts_py_rule rule = NULL;
    function_at(json_object_get(json_object_get(h->json, "rules"), name), &rule);
    return rule;
}

/* ---- A row of each list ---- */

/* A member from the row's key of the same name. */
#define TEXT(member) .member = ts_py_text(row, #member)
#define NUMBER(member) .member = number_of(row, #member)
#define FLAG(member) .member = flag_of(row, #member)

static void read_param(holder *h, int i, const json_t *row)
{
    h->params[i] = (ts_param){TEXT(name),
                              .offset = sizeof(double) * (size_t)i,
                              .type = (ts_param_type)number_of(row, "type"),
                              NUMBER(initial),
                              NUMBER(min),
                              NUMBER(max),
                              TEXT(unit),
                              TEXT(help),
                              FLAG(live),
                              TEXT(group),
                              .choices = words_of(h, row, "choices")};
}

static void read_kind(holder *h, int i, const json_t *row)
{
    h->kinds[i] = (ts_kind){TEXT(name), TEXT(glyph), TEXT(colour), NUMBER(radius), FLAG(solid)};
    if (ts_py_text(row, "mark"))
        h->kinds[i].mark = ts_py_text(row, "mark")[0];
    ts_py_kind *kind = &h->model.kinds[i];
    for (int stage = 0; stage < TS_STAGE_LIMIT; stage++)
        kind->stages[stage] = rule_of(h, "stage%d.%d", stage, i);
    kind->setup = rule_of(h, "setup.%d", i);
    kind->claimed = rule_of(h, "claimed.%d", i);
    kind->won = rule_of(h, "won.%d", i);
    kind->received = rule_of(h, "received.%d", i);
    kind->hit_wall = rule_of(h, "hit_wall.%d", i);
    numbers_of(row, "initial", kind->initial, TS_FIELD_LIMIT);
}

static void read_field(holder *h, int i, const json_t *row)
{
    h->fields[i] = (ts_field){TEXT(name),
                              TEXT(unit),
                              TEXT(help),
                              .kinds = (ts_kinds)number_of(row, "kinds"),
                              FLAG(shared),
                              .role = (ts_field_role)number_of(row, "role"),
                              .labels = words_of(h, row, "labels")};
    h->model.table.whole_fields |= (uint64_t)flag_of(row, "whole") << i;
}

static void read_patch(holder *h, int i, const json_t *row)
{
    h->patches[i] =
        (ts_patch){TEXT(name), TEXT(unit), TEXT(help), TEXT(colour), NUMBER(most), FLAG(hidden)};
    h->model.first_patches[i] = number_of(row, "initial");
}

static void read_links(holder *h, int i, const json_t *row)
{
    h->links[i] =
        (ts_link_set){TEXT(name), TEXT(help), FLAG(directed), .values = words_of(h, row, "values")};
}

static void read_groups(holder *h, int i, const json_t *row)
{
    h->groups[i] = (ts_group_set){TEXT(name), TEXT(help)};
}

static void read_metric(holder *h, int i, const json_t *row)
{
    h->metrics[i] = (ts_metric){TEXT(name), TEXT(help), TEXT(chart), TEXT(kind)};
    h->model.metrics[i] =
        (ts_py_metric){rule_of(h, "metric.%s", h->metrics[i].name), (int)number_of(row, "counts")};
}

static void read_area_key(holder *h, int i, const json_t *row)
{
    h->area_keys[i] = (ts_area_property){json_string_value(row), ~0U};
    h->model.table.area_properties = h->area_keys;
}

static void read_board(holder *h)
{
    const json_t *list = json_object_get(h->json, "board");
    h->model.first_board = h->board;
    h->model.board_words = json_array_size(list);
    for (size_t i = 0; i < h->model.board_words; i++) {
        const json_t *number = json_array_get(list, i);
        h->board[i] = json_integer_value(number);
        if (json_is_real(number))
            memcpy(&h->board[i], &(double){json_real_value(number)}, sizeof(double));
    }
}

static bool read_list(holder *h, const char *key, int most,
                      void (*read_row)(holder *, int, const json_t *), int *count, ts_error *error)
{
    const json_t *list = json_object_get(h->json, key);
    if (json_array_size(list) > (size_t)most)
        return ts_fail(error, TS_BAD_INPUT, "a model may have at most %d %s", most, key);
    for (*count = 0; *count < (int)json_array_size(list); ++*count)
        read_row(h, *count, json_array_get(list, (size_t)*count));
    return true;
}

/* ---- The table ---- */

static bool read_lists(holder *h, ts_error *error)
{
    ts_model *table = &h->model.table;
    int area_keys = 0;
    if (!read_list(h, "area_keys", MOST_AREA_KEYS, read_area_key, &area_keys, error) ||
        !read_list(h, "params", MOST_PARAMS, read_param, &table->param_count, error) ||
        !read_list(h, "kinds", TS_KIND_LIMIT, read_kind, &table->kind_count, error) ||
        !read_list(h, "fields", TS_FIELD_LIMIT, read_field, &table->field_count, error) ||
        !read_list(h, "patches", TS_MAX_PATCHES, read_patch, &table->patch_count, error) ||
        !read_list(h, "links", TS_MAX_SETS, read_links, &table->link_count, error) ||
        !read_list(h, "groups", TS_MAX_SETS, read_groups, &table->group_count, error) ||
        !read_list(h, "metrics", TS_MAX_METRICS, read_metric, &table->metric_count, error))
        return false;
    table->params_size = sizeof(double) * (size_t)(table->param_count + 1);
    table->params = table->param_count ? h->params : NULL;
    table->kinds = table->kind_count ? h->kinds : NULL;
    table->fields = table->field_count ? h->fields : NULL;
    table->patches = table->patch_count ? h->patches : NULL;
    table->links = table->link_count ? h->links : NULL;
    table->groups = table->group_count ? h->groups : NULL;
    table->metrics = table->metric_count ? h->metrics : NULL;
    table->actions = words_of(h, h->json, "actions");
    table->action_count = (int)json_array_size(json_object_get(h->json, "actions"));
    return !h->too_many_words || ts_fail(error, TS_BAD_INPUT, "the model has too many choices");
}

static void read_wandering_stages(holder *h)
{
    for (size_t i = 0; i < TS_STAGE_LIMIT; i++) {
        const json_t *row = json_array_get(json_object_get(h->json, "wandering"), i);
        if (!json_is_object(row))
            continue;
        ts_stage *stage = &h->model.table.stages[i];
        bool diamond = flag_of(row, "diamond");
        stage->kinds = (ts_kinds)number_of(row, "kinds");
        if (h->model.wandering_guess)
            stage->decide = diamond ? ts_guessed_wander_diamond : ts_guessed_wander_square;
        else
            stage->decide = diamond ? ts_wander_diamond : ts_wander_square;
    }
}

static bool read_own_fields(holder *h, ts_error *error)
{
    const json_t *list = json_object_get(h->json, "own_fields");
    h->own_fields = calloc(json_array_size(list) + 1, sizeof *h->own_fields);
    if (!h->own_fields)
        return ts_out_of_memory(error);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *row = json_array_get(list, i);
        ts_own_field *field = &h->own_fields[i];
        *field = (ts_own_field){TEXT(name),
                                .labels = words_of(h, row, "labels"),
                                FLAG(on_blackboard),
                                FLAG(whole),
                                .first = (size_t)number_of(row, "first"),
                                .count = (size_t)number_of(row, "count")};
        field->initial = field->on_blackboard ? (void *)&h->board[field->first]
                                              : (void *)&h->model.first_memory[field->first];
    }
    h->model.table.own_fields = h->own_fields;
    return true;
}

static bool read_model(holder *h, ts_error *error)
{
    const json_t *json = h->json;
    ts_py_model *model = &h->model;
    model->table = (ts_model){
        .interface = TS_MODEL_INTERFACE,
        .name = ts_py_text(json, "name"),
        .summary = ts_py_text(json, "summary"),
        .about = ts_py_text(json, "about"),
        .digest = ts_py_text(json, "digest"),
        .length_unit = ts_py_text(json, "length_unit"),
        .periodic = flag_of(json, "periodic"),
        .three_dimensional = flag_of(json, "three_dimensional"),
        .lattice = flag_of(json, "lattice"),
        .social = flag_of(json, "social"),
        .spaceless = flag_of(json, "spaceless"),
        .strict = true,
        .ignores_tile_tallies = true,
        .defaults = {.map = ts_py_text(json, "map"),
                     .arity = (int)number_of(json, "arity"),
                     .tile_size = number_of(json, "tile_size"),
                     .ticks = (int)fmin(number_of(json, "ticks"), INT32_MAX),
                     .update = (ts_update)number_of(json, "update")},
    };
    function_at(json_object_get(json, "configure"), &model->table.configure);
    function_at(json_object_get(json, "to_wasm"), &model->to_wasm);
    model->setup_patch = rule_of(h, "setup_patch");
    model->step_patch = rule_of(h, "step_patch");
    model->populate = rule_of(h, "populate");
    model->after_tick = rule_of(h, "after_tick");
    model->outcome = rule_of(h, "outcome");
    numbers_of(json, "memory", model->first_memory, TS_MAX_MEMORY);
    if (!read_own_fields(h, error) || !read_lists(h, error))
        return false;
    model->claims = flag_of(json, "claims");
    model->doubts = ts_py_text(json, "doubts");
    model->doubts_unless_in_turn = ts_py_text(json, "doubts_unless_in_turn");
    model->doubts_if_new = ts_py_text(json, "doubts_if_new");
    model->doubts_if_old = ts_py_text(json, "doubts_if_old");
    read_board(h);
    model->wandering_guess = ts_py_text(json, "wandering_guess");
    read_wandering_stages(h);
    ts_py_hook_up(model);
    return ts_model_check(&model->table, error);
}

const ts_model *ts_py_model_create(const char *description, ts_error *error)
{
    json_error_t fault;
    json_t *json = json_loads(description, 0, &fault);
    size_t words = json_array_size(json_object_get(json, "board"));
    holder *h = calloc(1, sizeof *h + words * sizeof *h->board);
    if (!h) {
        json_decref(json);
        ts_out_of_memory(error);
        return NULL;
    }
    h->json = json;
    if (h->json ? read_model(h, error) : ts_fail(error, TS_BAD_INPUT, "%s", fault.text))
        return &h->model.table;
    json_decref(h->json);
    free(h->own_fields);
    free(h);
    return NULL;
}

void ts_py_model_destroy(ts_model *model)
{
    holder *h = (holder *)model;
    json_decref(h->json);
    free(h->own_fields);
    free(h);
}
