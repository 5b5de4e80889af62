#include "io/logs/agent_log.h"

#include "runtime/error.h"
#include "runtime/spelling.h"
#include "scenario/names.h"

#include <stdlib.h>

enum {
    ACTION = -1
};

/* ---- Choosing ---- */

/* The columns of a vector or a list end in _x, _y and _z, or in _0, _1 and so on. */
static bool is_part(const char *name, const char *column)
{
    size_t length = strlen(name);
    if (strncmp(name, column, length) != 0 || column[length] != '_' || !column[length + 1])
        return false;
    const char *end = column + length + 1;
    return !end[strspn(end, "0123456789")] || (strchr("xyz", end[0]) && !end[1]);
}

static void add_column(ts_agent_log *log, const char *name, int column)
{
    if (ts_names_find(TS_NAMES(log->names, log->width), name) >= 0)
        return;
    log->names[log->width] = name;
    log->columns[log->width++] = column;
}

static bool choose(ts_agent_log *log, const ts_model *model, const char *name, ts_error *error)
{
    if (model->action_count > 0 && strcmp(name, "action") == 0)
        add_column(log, "action", ACTION);
    bool found = ts_names_find(TS_NAMES(log->names, log->width), name) >= 0;
    bool is_field = ts_names_find(TS_NAMES(model->fields, model->field_count), name) >= 0;
    ts_schema schema = ts_schema_of(model);
    ts_spelling spelling = {.word = name};
    for (int i = 0; i < schema.count; i++) {
        int column = schema.listed[i];
        bool is_motion = schema.field_in[column] < 0;
        const char *own = ts_column_name(model, &schema, column);
        if (is_motion && model->spaceless)
            continue;
        ts_spelling_offer(&spelling, own);
        const char *vector = own[0] == 'v' ? "velocity" : "position";
        if (strcmp(name, own) == 0 ||
            (!is_field && (is_motion ? strcmp(name, vector) == 0 : is_part(name, own)))) {
            add_column(log, own, column);
            found = true;
        }
    }
    return found || ts_fail(error, TS_BAD_INPUT, "agents have no \"%.64s\" to record; %s", name,
                            ts_spelling_hint(&spelling));
}

bool ts_agent_log_choose(ts_agent_log *log, const ts_model *model, const json_t *names,
                         ts_error *error)
{
    *log = (ts_agent_log){.names = {"tick", "id", "kind"}, .width = TS_AGENT_LOG_LEADING};
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!choose(log, model, name ? name : "", error))
            return false;
    }
    return true;
}

/* ---- Writing ---- */

typedef struct seat {
    uint32_t id, tile, index;
} seat;

static int by_id(const void *a, const void *b)
{
    uint32_t left = ((const seat *)a)->id;
    uint32_t right = ((const seat *)b)->id;
    return (left > right) - (left < right);
}

static void write_value(ts_csv *csv, ts_names labels, double value)
{
    if (!(value >= 0 && value < labels.count && value == floor(value)))
        ts_csv_number(csv, value);
    else if (labels.count == 2 && strcmp(ts_name_at(labels, 0), "no") == 0 &&
             strcmp(ts_name_at(labels, 1), "yes") == 0)
        ts_csv_text(csv, value != 0 ? "True" : "False");
    else
        ts_csv_text(csv, ts_name_at(labels, (int)value));
}

static void write_row(const ts_agent_log *log, const ts_model *model, const ts_schema *schema,
                      const ts_agents *agents, size_t index, ts_csv *csv)
{
    int kind = agents->kind[index];
    ts_csv_number(csv, agents->id[index]);
    ts_csv_text(csv, model->kinds[kind].name);
    for (int i = TS_AGENT_LOG_LEADING; i < log->width; i++) {
        int column = log->columns[i];
        if (column == ACTION) {
            write_value(csv, TS_NAMES(model->actions, model->action_count), agents->action[index]);
            continue;
        }
        int at = schema->field_in[column];
        const ts_field *field = at < 0 ? &(const ts_field){0} : &model->fields[at];
        bool has_it = !field->kinds || field->kinds & TS_KIND(kind);
        write_value(csv, ts_names_until_null(field->labels),
                    has_it ? ts_column_value(agents, schema, column, index) : NAN);
    }
    ts_csv_end_row(csv);
}

bool ts_agent_log_sample(const ts_agent_log *log, const ts_world *world, FILE *stream,
                         ts_error *error)
{
    seat *seats = calloc(ts_world_population(world) + 1, sizeof *seats);
    if (!seats)
        return ts_out_of_memory(error);
    size_t count = 0;
    ts_agents agents = {0};
    uint32_t tiles = (uint32_t)ts_world_tile_count(world);
    for (uint32_t tile = 0; tile < tiles; tile++) {
        agents = ts_world_agents(world, (int)tile);
        for (uint32_t i = 0; i < agents.count; i++)
            seats[count++] = (seat){agents.id[i], tile, i};
    }
    qsort(seats, count, sizeof *seats, by_id);

    const ts_model *model = ts_scenario_model(ts_world_scenario(world));
    ts_schema schema = ts_schema_of(model);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || seats[i].tile != seats[i - 1].tile)
            agents = ts_world_agents(world, (int)seats[i].tile);
        ts_csv csv = {.stream = stream};
        ts_csv_number(&csv, (double)ts_world_tick(world));
        write_row(log, model, &schema, &agents, seats[i].index, &csv);
    }
    free(seats);
    return true;
}
