#include "io/scenario/links_file.h"

#include "io/text/csv.h"
#include "io/text/table.h"
#include "runtime/error.h"
#include "runtime/memory.h"
#include "scenario/model_check.h"
#include "world/social/first_links.h"
#include "world/store/sort.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_ROWS = 2000000, /* so that a scenario or a checkpoint can hold them as text */
    HEADINGS = 4,
};

/* Ours, and then those of igraph, SNAP, Starsim and Mesa. */
static const char *const LINK_HEADINGS[2][HEADINGS] = {{"source", "from", "FromNodeId", "p1"},
                                                       {"target", "to", "ToNodeId", "p2"}};
static const char *const GROUP_HEADINGS[2][HEADINGS] = {{"id", "AgentID", "unique_id"}, {"group"}};

typedef struct row {
    uint32_t ends[2], line;
    double value[TS_MAX_VALUES];
} row;

typedef struct reader {
    const char *name;         /* of the set */
    const ts_link_set *links; /* NULL for groups */
    int values;
    ts_table *table;
    int columns[2 + TS_MAX_VALUES]; /* of the ends and the values; -1 for a value that is missing */
    ts_buffer rows;
    size_t count, loops;
    ts_warnings warnings;
} reader;

static const ts_link_set *links_of(const ts_model *model, int set)
{
    return set < model->link_count ? &model->links[set] : NULL;
}

static const char *heading_of(const ts_link_set *links, int end, int choice)
{
    return (links ? LINK_HEADINGS : GROUP_HEADINGS)[end][choice];
}

static bool is_read(const reader *r, int column)
{
    for (int i = 0; i < 2 + r->values; i++)
        if (r->columns[i] == column)
            return true;
    return false;
}

static bool find_columns(reader *r, ts_error *error)
{
    for (int end = 0; end < 2; end++) {
        int *column = &r->columns[end];
        *column = -1;
        for (int i = 0; *column < 0 && i < HEADINGS && heading_of(r->links, end, i); i++)
            *column = ts_table_find(r->table, heading_of(r->links, end, i));
    }
    if (!r->links && r->columns[1] < 0)
        r->columns[1] = ts_table_find(r->table, r->name);
    if (r->columns[0] < 0 || r->columns[1] < 0)
        return ts_fail(
            error, TS_BAD_INPUT,
            "line %zu: the first line must name the columns, with \"%s\" and \"%s\" among them",
            ts_table_line(r->table), heading_of(r->links, 0, 0), heading_of(r->links, 1, 0));

    for (int i = 0; i < r->values; i++) {
        r->columns[2 + i] = ts_table_find(r->table, r->links->values[i]);
        if (r->columns[2 + i] < 0)
            ts_warn(&r->warnings, "there is no column \"%s\", so it is 0 on every link",
                    r->links->values[i]);
    }
    for (int column = 0; column < ts_table_width(r->table); column++)
        if (!is_read(r, column) && ts_table_name(r->table, column)[0])
            ts_warn(&r->warnings, "the column \"%.64s\" is not used",
                    ts_table_name(r->table, column));
    return true;
}

static bool read_end(const reader *r, int end, uint32_t *id, ts_error *error)
{
    int column = r->columns[end];
    bool is_id = r->links || end == 0;
    uint32_t limit = is_id ? TS_NOBODY : TS_MAX_GROUPS;
    double number = 0;
    ts_error ignored;
    if (ts_table_number(r->table, column, &number, &ignored) && number >= 0 && number < limit &&
        number == floor(number)) {
        *id = (uint32_t)number;
        return true;
    }
    ts_fail(error, TS_BAD_INPUT, "\"%.40s\" is not %s, which is a whole number from 0 to %u",
            ts_table_text(r->table, column), is_id ? "an agent's id" : "a group's number",
            limit - 1);
    return ts_table_blame(r->table, column, error);
}

/* As pandas and R write it for someone who is in no group. */
static bool has_no_group(const reader *r)
{
    const char *text = ts_table_text(r->table, r->columns[1]);
    return !r->links && (!text[0] || strcasecmp(text, "NA") == 0 || strcasecmp(text, "NaN") == 0);
}

static bool read_row(reader *r, ts_error *error)
{
    row next = {.line = (uint32_t)ts_table_line(r->table)};
    if (has_no_group(r))
        return true;
    if (!read_end(r, 0, &next.ends[0], error) || !read_end(r, 1, &next.ends[1], error))
        return false;
    for (int i = 0; i < r->values; i++)
        if (r->columns[2 + i] >= 0 &&
            !ts_table_number(r->table, r->columns[2 + i], &next.value[i], error))
            return false;
    if (r->links && next.ends[0] == next.ends[1]) {
        r->loops++;
        return true;
    }
    size_t most = MOST_ROWS / (1 + (size_t)r->values);
    if (r->count == most)
        return ts_fail(error, TS_BAD_INPUT, "line %u: the limit is %zu rows", next.line, most);
    row *rows = ts_buffer_reserve(&r->rows, (r->count + 1) * sizeof next);
    if (!rows)
        return ts_out_of_memory(error);
    rows[r->count++] = next;
    return true;
}

/* Rows with one key are about the same link, or the same agent's group. */
static uint64_t key_of(const reader *r, const row *it)
{
    if (!r->links)
        return it->ends[0];
    bool turned = !r->links->directed && it->ends[0] > it->ends[1];
    return ts_key_of(it->ends[turned], it->ends[!turned]);
}

static bool warn_of_rows(reader *r, ts_error *error)
{
    const row *rows = r->rows.data;
    ts_keyed *list = calloc(2 * r->count + 1, sizeof *list);
    if (!list)
        return ts_out_of_memory(error);
    for (size_t i = 0; i < r->count; i++)
        list[i].key = key_of(r, &rows[i]);
    const ts_keyed *sorted = ts_sort_keyed(list, r->count);
    size_t repeats = 0;
    for (size_t i = 1; i < r->count; i++)
        repeats += sorted[i].key == sorted[i - 1].key;
    free(list);
    if (repeats > 0)
        ts_warn(&r->warnings,
                "an earlier row's %s comes again in %zu of the rows, and the last one counts",
                r->links ? "link" : "id", repeats);
    if (r->count == 0)
        ts_warn(&r->warnings, "no row gives a %s, so the set starts empty",
                r->links ? "link" : "group");
    if (r->loops > 0)
        ts_warn(&r->warnings,
                "links from an agent to itself are left out, which drops %zu of the rows",
                r->loops);
    return true;
}

static ts_blob *finish(const reader *r, ts_error *error)
{
    size_t values = (size_t)r->values;
    ts_blob *blob = ts_blob_create(NULL, ts_pair_list_size(r->count, values));
    if (!blob) {
        ts_out_of_memory(error);
        return NULL;
    }
    ts_pair_list *list = (ts_pair_list *)blob->bytes;
    list->warnings = r->warnings;
    list->count = r->count;
    list->values = values;
    ts_pairs pairs = ts_pairs_in(list);
    const row *rows = r->rows.data;
    for (size_t i = 0; i < r->count; i++) {
        pairs.source[i] = rows[i].ends[0];
        pairs.target[i] = rows[i].ends[1];
        ts_lines_in(list)[i] = rows[i].line;
        memcpy(pairs.value + i * values, rows[i].value, values * sizeof(double));
    }
    return blob;
}

ts_blob *ts_links_parse(const ts_model *model, int set, ts_bytes file, ts_error *error)
{
    reader r = {.links = links_of(model, set), .table = ts_table_open(file.data, file.size, error)};
    r.name = r.links ? r.links->name : model->groups[set - model->link_count].name;
    r.values = r.links ? ts_link_value_count(r.links) : 0;
    bool sound = r.table && find_columns(&r, error);
    while (sound && ts_table_next(r.table, error))
        sound = read_row(&r, error);
    ts_blob *blob =
        sound && error->status == TS_OK && warn_of_rows(&r, error) ? finish(&r, error) : NULL;
    ts_table_close(r.table);
    ts_buffer_free(&r.rows);
    return blob;
}

void ts_links_write(FILE *stream, const ts_model *model, int set, const ts_blob *links)
{
    const ts_pair_list *list = (const ts_pair_list *)links->bytes;
    ts_pairs pairs = ts_pairs_in(list);
    ts_csv csv = {.stream = stream};
    for (int end = 0; end < 2; end++)
        ts_csv_text(&csv, heading_of(links_of(model, set), end, 0));
    for (size_t i = 0; i < list->values; i++)
        ts_csv_text(&csv, model->links[set].values[i]);
    ts_csv_end_row(&csv);
    for (size_t index = 0; index < pairs.count; index++) {
        ts_csv_number(&csv, pairs.source[index]);
        ts_csv_number(&csv, pairs.target[index]);
        for (size_t i = 0; i < list->values; i++)
            ts_csv_number(&csv, pairs.value[index * list->values + i]);
        ts_csv_end_row(&csv);
    }
}
