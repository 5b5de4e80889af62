#include "io/scenario/agents_file.h"

#include "io/scenario/agent_columns.h"
#include "io/text/csv.h"
#include "runtime/error.h"
#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "scenario/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_NUMBERS = 2500000, /* so that a scenario or a checkpoint can hold them as text */
    ID_LIMIT = TS_MAX_AGENTS,
    ID_SET_BYTES = ID_LIMIT / 8 + 1,
};

typedef struct reader {
    const ts_model *model;
    int version;
    ts_schema schema;
    ts_table *table;
    ts_agent_columns columns;
    double first_tick;
    size_t rows;       /* at all ticks */
    uint8_t *id_set;   /* a bit for each id */
    size_t ids;        /* in that set */
    bool has_other_id; /* one that the engine cannot hold */
    bool has_height;   /* at the first tick */
    ts_buffer list;    /* a ts_agent_list */
} reader;

static ts_agent_list *list_of(const reader *r)
{
    return r->list.data;
}

/* ---- Cells ----------------------------------------------------------------------------------- */

/* As pandas, R and our own files write a missing value. */
static bool is_missing(const char *text)
{
    return !text[0] || strcasecmp(text, "NA") == 0 || strcasecmp(text, "NaN") == 0;
}

/* The very name, or else one in another letter case. ts_csv_text may have put a ' before it. */
static int find_name(ts_names all, const char *text)
{
    int found = -1;
    for (int i = all.count - 1; i >= 0; i--) {
        const char *name = ts_name_at(all, i);
        if (strcmp(name, text) == 0)
            return i;
        if (strcasecmp(name, text) == 0 || (text[0] == '\'' && strcmp(name, text + 1) == 0))
            found = i;
    }
    return found;
}

static bool read_name(const reader *r, int column, const char *noun, ts_names all, double *index,
                      ts_error *error)
{
    ts_spelling spelling = {.word = ts_table_text(r->table, column)};
    *index = find_name(all, spelling.word);
    if (*index >= 0)
        return true;
    for (int i = 0; i < all.count; i++)
        ts_spelling_offer(&spelling, ts_name_at(all, i));
    ts_fail(error, TS_BAD_INPUT, "there is no %s \"%.64s\"; %s", noun, spelling.word,
            ts_spelling_hint(&spelling));
    return ts_table_blame(r->table, column, error);
}

/* Python prints "(3, 4)", "[3. 4.]" or "(np.float64(3.0), np.float64(4.0))". */
static bool read_part(const reader *r, ts_source source, double *value, ts_error *error)
{
    const char *const marks = "()[], ";
    const char *text = ts_table_text(r->table, source.column);
    int count = 0;
    bool sound = true;
    *value = NAN;
    for (const char *at = text; sound && *(at += strspn(at, marks)); at += strcspn(at, marks)) {
        char word[64];
        double number = 0;
        size_t length = strcspn(at, marks);
        if (at[length] == '(')
            continue;
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        sound = length < sizeof word && ts_number_parse(word, &number);
        *value = ++count == source.part ? number : *value;
    }
    if (sound && (count == 2 || (count == 3 && r->schema.three_dimensional)))
        return true;
    ts_fail(error, TS_BAD_INPUT, "\"%.40s\" is not two %snumbers such as (3, 4)", text,
            r->schema.three_dimensional ? "or three " : "");
    return ts_table_blame(r->table, source.column, error);
}

/* Older scenarios took any number for a field with labels. */
static bool check_whole(const reader *r, int field, int labels, double value, ts_error *error)
{
    if (field < 0 || isnan(value) || !(r->model->whole_fields >> field & 1) ||
        (labels > 0 && r->version < 3))
        return true;
    const char *name = r->model->fields[field].name;
    if (labels > 0)
        return (value == floor(value) && value >= 0 && value < labels) ||
               ts_fail(error, TS_BAD_INPUT, "%s has %d choices, and %.15g is none of them", name,
                       labels, value);
    return (value == floor(value) && fabs(value) < 0x1p53) ||
           ts_fail(error, TS_BAD_INPUT, "%s holds whole numbers below 2^53, not %.17g", name,
                   value);
}

/* A field with labels may be given by label, and Python's True and False are 1 and 0. */
static bool read_value(const reader *r, int index, double *value, ts_error *error)
{
    static const char *const truths[] = {"false", "true"};
    ts_source source = r->columns.sources[index];
    if (source.column < 0) { /* x or y, in a model that has no space */
        *value = 0;
        return true;
    }
    const char *text = ts_table_text(r->table, source.column);
    int column = list_of(r)->columns[index];
    int field = r->schema.field_in[column];
    ts_names labels = {field < 0 ? NULL : r->model->fields[field].labels, sizeof(char *), 0};
    while (labels.rows && ts_name_at(labels, labels.count))
        labels.count++;
    int label = find_name(labels, text);
    if (label < 0 && field >= 0)
        label = find_name(TS_NAMES(truths, TS_COUNT(truths)), text);

    if (label >= 0)
        *value = label;
    else if (is_missing(text) && column != TS_X && column != TS_Y)
        *value = NAN;
    else if (source.part > 0 ? !read_part(r, source, value, error)
                             : !ts_table_number(r->table, source.column, value, error))
        return false;
    if (source.unit)
        *value = *value * source.unit->metres / source.unit->count;
    if (isinf(*value))
        ts_fail(error, TS_BAD_INPUT, "\"%.40s\" is too large", text);
    else if (check_whole(r, field, labels.count, *value, error))
        return true;
    return ts_table_blame(r->table, source.column, error);
}

/* NAN if the row has none that the engine can hold. */
static double read_id(const reader *r)
{
    ts_error ignored;
    double id = NAN;
    bool is_number = r->columns.id >= 0 && ts_table_number(r->table, r->columns.id, &id, &ignored);
    return is_number && id >= 0 && id < ID_LIMIT && id == floor(id) ? id : NAN;
}

/* On a map without storeys it is not used, so whatever is no number is let pass. */
static double read_height(const reader *r)
{
    ts_error ignored;
    double z = NAN;
    const ts_length_unit *unit = r->columns.height_unit;
    if (!ts_table_number(r->table, r->columns.height, &z, &ignored) || !(fabs(z) < 1e15))
        return NAN;
    return unit ? z * unit->metres / unit->count : z;
}

static bool read_row(const reader *r, double *row, ts_error *error)
{
    const ts_model *model = r->model;
    ts_names kinds = TS_NAMES(model->kinds, model->kind_count);
    ts_names actions = TS_NAMES(model->actions, model->action_count);
    row[TS_ROW_LINE] = (double)ts_table_line(r->table);
    row[TS_ROW_ID] = read_id(r);
    row[TS_ROW_KIND] = 0;
    row[TS_ROW_ACTION] = NAN;
    if (list_of(r)->has_heights)
        row[TS_ROW_COLUMNS + list_of(r)->column_count] = read_height(r);
    if (r->columns.kind >= 0 &&
        !read_name(r, r->columns.kind, "kind", kinds, &row[TS_ROW_KIND], error))
        return false;
    if (r->columns.action >= 0 && !is_missing(ts_table_text(r->table, r->columns.action)) &&
        !read_name(r, r->columns.action, "action", actions, &row[TS_ROW_ACTION], error))
        return false;
    for (int i = 0; i < list_of(r)->column_count; i++)
        if (!read_value(r, i, &row[TS_ROW_COLUMNS + i], error))
            return false;
    return true;
}

/* ---- Rows ------------------------------------------------------------------------------------ */

static size_t size_with(const ts_agent_list *list, size_t count)
{
    return sizeof *list + count * ts_agent_row_size(list) * sizeof(double);
}

static bool add_row(reader *r, ts_error *error)
{
    size_t count = list_of(r)->count;
    size_t most = MOST_NUMBERS / (size_t)list_of(r)->column_count;
    if (count == most)
        return ts_fail(error, TS_BAD_INPUT, "with %d columns of numbers, the limit is %zu agents",
                       list_of(r)->column_count, most);
    if (!ts_buffer_reserve(&r->list, size_with(list_of(r), count + 1)))
        return ts_out_of_memory(error);
    ts_agent_list *list = list_of(r);
    return read_row(r, list->cells + list->count++ * ts_agent_row_size(list), error);
}

/* False if the set had it already. */
static bool add_id(uint8_t *set, double id)
{
    size_t at = (size_t)id;
    bool is_new = !(set[at / 8] >> at % 8 & 1);
    set[at / 8] |= (uint8_t)(1 << at % 8);
    return is_new;
}

static bool row_has_height(const reader *r)
{
    ts_error ignored;
    double z = 0;
    return r->columns.height >= 0 && ts_table_number(r->table, r->columns.height, &z, &ignored) &&
           z != 0;
}

/* A trajectory may be sorted by id, so its first tick is known only at its end. */
static bool take_row(reader *r, ts_error *error)
{
    double tick = 0;
    if (r->columns.tick >= 0 && !ts_table_number(r->table, r->columns.tick, &tick, error))
        return false;
    double id = read_id(r);
    r->rows++;
    r->has_other_id |= isnan(id);
    r->ids += !isnan(id) && add_id(r->id_set, id);
    if (tick < r->first_tick) {
        r->first_tick = tick;
        r->has_height = false;
        list_of(r)->count = 0;
    }
    if (tick > r->first_tick)
        return true;
    r->has_height |= row_has_height(r);
    return add_row(r, error);
}

/* Whether the table is then on a row. */
static bool first_row(const reader *r, ts_error *error)
{
    return ts_table_next(r->table, error) ||
           (error->status == TS_OK &&
            ts_fail(error, TS_BAD_INPUT, "it has a header, but no agents"));
}

static bool read_rows(reader *r, ts_error *error)
{
    if (!first_row(r, error) ||
        !ts_agent_columns_find(r->model, r->version, r->table, &r->columns, list_of(r), error) ||
        (r->columns.has_unit_row && !first_row(r, error)))
        return false;
    do {
        if (!take_row(r, error))
            return false;
    } while (ts_table_next(r->table, error));
    ts_agent_list *list = list_of(r);
    for (size_t i = 0; error->status == TS_OK && i < list->count; i++)
        list->of_kind[(int)ts_agent_row(list, i)[TS_ROW_KIND]]++;
    return error->status == TS_OK;
}

/* ---- What the reader should know ------------------------------------------------------------- */

static void report_later_rows(const reader *r)
{
    ts_agent_list *list = list_of(r);
    if (list->count == r->rows)
        return;
    const char *clock = ts_table_name(r->table, r->columns.tick);
    if (!r->has_other_id && r->ids > list->count)
        ts_warn(&list->warnings,
                "Of its %zu agents, only the %zu at the earliest \"%.64s\" %s placed. The others "
                "first appear later.",
                r->ids, list->count, clock, list->count == 1 ? "is" : "are");
    else if (r->has_other_id && r->columns.tick_is_guess)
        ts_warn(&list->warnings,
                "Of its %zu rows, only the %zu at the earliest \"%.64s\" %s used. To use them all, "
                "rename that column.",
                r->rows, list->count, clock, list->count == 1 ? "is" : "are");
}

/* Keeps the file's ids if the engine can, and they differ from those that it would give. */
static void settle_ids(const reader *r)
{
    const char *const instead = "so ids count from 0 in the order of the rows.";
    ts_agent_list *list = list_of(r);
    bool differ = false;
    memset(r->id_set, 0, ID_SET_BYTES);
    for (size_t i = 0; i < list->count; i++) {
        const double *row = ts_agent_row(list, i);
        if (isnan(row[TS_ROW_ID])) {
            ts_warn(&list->warnings, "The id on line %.0f is no whole number from 0 to %d, %s",
                    row[TS_ROW_LINE], ID_LIMIT - 1, instead);
            return;
        }
        if (!add_id(r->id_set, row[TS_ROW_ID])) {
            ts_warn(&list->warnings,
                    "The id %.0f comes again on line %.0f, %s If the rows are of several moments, "
                    "call the column that says which \"tick\".",
                    row[TS_ROW_ID], row[TS_ROW_LINE], instead);
            return;
        }
        differ |= row[TS_ROW_ID] != (double)i;
    }
    list->has_ids = differ && r->version >= 3;
    if (differ && !list->has_ids)
        ts_warn(&list->warnings, "The scenario's version is below 3, %s", instead);
}

static ts_blob *finish(reader *r, ts_error *error)
{
    ts_agent_list *list = list_of(r);
    report_later_rows(r);
    if (r->columns.id >= 0)
        settle_ids(r);
    if (r->has_height && !list->has_heights)
        r->columns.taken[r->columns.height] = false;
    ts_agent_columns_report(r->model, r->table, &r->columns, &list->warnings);
    ts_blob *agents = ts_blob_create(list, size_with(list, list->count));
    if (!agents)
        ts_out_of_memory(error);
    return agents;
}

ts_blob *ts_agents_parse(const ts_model *model, int version, ts_bytes file, ts_error *error)
{
    reader r = {model, version, ts_schema_of(model), .first_tick = INFINITY};
    r.id_set = calloc(ID_SET_BYTES, 1);
    if (r.id_set && ts_buffer_reserve(&r.list, sizeof(ts_agent_list))) {
        memset(r.list.data, 0, sizeof(ts_agent_list));
        r.table = ts_table_open(file.data, file.size, error);
    } else {
        ts_out_of_memory(error);
    }
    ts_blob *agents = r.table && read_rows(&r, error) ? finish(&r, error) : NULL;
    ts_table_close(r.table);
    ts_buffer_free(&r.list);
    free(r.id_set);
    return agents;
}

/* ---- Writing --------------------------------------------------------------------------------- */

static bool has_actions(const ts_agent_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (!isnan(ts_agent_row(list, i)[TS_ROW_ACTION]))
            return true;
    return false;
}

/* A model's own field may be called "id". */
static const char *id_heading(const ts_model *model)
{
    for (int i = 0; i < model->field_count; i++)
        if (strcasecmp(model->fields[i].name, "id") == 0)
            return "unique_id";
    return "id";
}

static void write_headings_of_numbers(ts_csv *csv, const ts_model *model, const ts_agent_list *list,
                                      bool ids)
{
    ts_schema schema = ts_schema_of(model);
    if (ids)
        ts_csv_text(csv, id_heading(model));
    if (!model->spaceless) {
        ts_csv_text(csv, list->in_metres ? "x/m" : "x");
        ts_csv_text(csv, list->in_metres ? "y/m" : "y");
    }
    for (int i = TS_Y + 1; i < list->column_count; i++)
        ts_csv_text(csv, ts_column_name(model, &schema, list->columns[i]));
    if (list->has_heights)
        ts_csv_text(csv, "z");
}

void ts_agents_write(FILE *stream, const ts_model *model, const ts_blob *agents)
{
    const ts_agent_list *list = (const ts_agent_list *)agents->bytes;
    bool kinds = list->of_kind[0] < list->count;
    bool actions = has_actions(list);
    ts_csv csv = {.stream = stream};
    bool ids = list->has_ids || model->spaceless; /* which may have no other column */
    write_headings_of_numbers(&csv, model, list, ids);
    if (kinds)
        ts_csv_text(&csv, "kind");
    if (actions)
        ts_csv_text(&csv, "action");
    ts_csv_end_row(&csv);

    for (size_t index = 0; index < list->count; index++) {
        const double *row = ts_agent_row(list, index);
        if (ids)
            ts_csv_number(&csv, list->has_ids ? row[TS_ROW_ID] : (double)index);
        for (int i = model->spaceless ? TS_Y + 1 : 0; i < list->column_count; i++)
            ts_csv_number(&csv, row[TS_ROW_COLUMNS + i]);
        if (list->has_heights)
            ts_csv_number(&csv, ts_agent_height(list, index));
        if (kinds)
            ts_csv_text(&csv, model->kinds[(int)row[TS_ROW_KIND]].name);
        if (actions)
            ts_csv_text(&csv,
                        isnan(row[TS_ROW_ACTION]) ? "" : model->actions[(int)row[TS_ROW_ACTION]]);
        ts_csv_end_row(&csv);
    }
}
