#include "io/scenario/agent_columns.h"

#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "world/plan/map_plan.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    SHORTEST_MISSPELT = 4, /* letters; shorter names are all near each other */
    LONGEST_NAME = 64,
};

/* Names are compared as keys: in small letters, and without the marks between words. The likelier
 * come first. */
#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *const *const MOTION_KEYS[] = {
    [TS_X] = KEYS("x", "posx", "xpos", "positionx"),
    [TS_Y] = KEYS("y", "posy", "ypos", "positiony"),
    [TS_Z] = KEYS("z", "posz", "zpos", "positionz"),
    [TS_VX] = KEYS("vx", "velx", "velocityx"),
    [TS_VY] = KEYS("vy", "vely", "velocityy"),
    [TS_VZ] = KEYS("vz", "velz", "velocityz"),
};
static const char *const *const PLACE_KEYS =
    KEYS("pos", "position", "coordinate", "cellcoordinate");
static const char *const *const VELOCITY_KEYS = KEYS("velocity", "vel");
static const char *const *const KIND_KEYS = KEYS("type", "agenttype", "species", "breed", "class");
static const char *const *const TICK_KEYS = KEYS("tick", "frame", "step", "timestep", "time", "t");
static const char *const *const ID_KEYS =
    KEYS("id", "agentid", "uniqueid", "pedestrianid", "persid");

static const ts_length_unit UNITS[] = {
    {"m", 1, 1}, {"cm", 1, 100}, {"mm", 1, 1000}, {"km", 1000, 1}, {"ft", 3048, 10000},
};

typedef struct finder {
    const ts_model *model;
    ts_schema schema;
    const ts_table *table;
    ts_agent_columns *found;
    ts_source sources[TS_MAX_COLUMNS]; /* by the schema's numbers */
    ts_warnings *warnings;
    bool only_own_names; /* as scenario versions 1 and 2 read every file that they accepted */
} finder;

/* ---- Headings -------------------------------------------------------------------------------- */

typedef struct heading {
    char key[LONGEST_NAME], unit[LONGEST_NAME];
} heading;

/* "v_x (m/s)" has the key "vx" and the unit "m/s". So has "Vx/m/s". */
static heading heading_of(const char *name)
{
    heading it = {0};
    size_t length = 0;
    for (; *name && !strchr("/([", *name); name++)
        if (!strchr(" _-.", *name) && length < sizeof it.key - 1)
            it.key[length++] = (char)tolower((unsigned char)*name);
    if (*name)
        snprintf(it.unit, sizeof it.unit, "%s", name + 1);
    it.unit[strcspn(it.unit, ")]")] = '\0';
    return it;
}

/* The first column that is still free and has one of the keys, or -1. */
static int column_with(const finder *f, const char *const *keys)
{
    for (; *keys; keys++)
        for (int column = 0; column < ts_table_width(f->table); column++)
            if (!f->found->taken[column] && **keys &&
                strcmp(heading_of(ts_table_name(f->table, column)).key, *keys) == 0)
                return column;
    return -1;
}

static int take(const finder *f, int column)
{
    if (column >= 0)
        f->found->taken[column] = true;
    return column;
}

/* Takes a column that stands for `meaning` under another tool's name. */
static int adopt(const finder *f, int column, const char *meaning)
{
    if (take(f, column) < 0 || !f->only_own_names)
        return column;
    ts_warn(f->warnings,
            "The column \"%.64s\" is ignored, since the scenario's version is below 3. To have it "
            "read, call it \"%s\".",
            ts_table_name(f->table, column), meaning);
    return -1;
}

/* ---- Units ----------------------------------------------------------------------------------- */

static const ts_length_unit *unit_called(const char *name, const char *per)
{
    for (int i = 0; i < TS_COUNT(UNITS); i++) {
        size_t length = strlen(UNITS[i].name);
        if (strncasecmp(name, UNITS[i].name, length) == 0 && strcasecmp(name + length, per) == 0)
            return &UNITS[i];
    }
    return NULL;
}

static bool read_unit(finder *f, int motion, ts_error *error)
{
    ts_source *source = &f->sources[motion];
    if (source->column < 0)
        return true;
    const char *name = ts_table_name(f->table, source->column);
    heading head = heading_of(name);
    const char *unit = f->found->has_unit_row ? ts_table_text(f->table, source->column) : head.unit;
    bool is_speed = motion == TS_VX || motion == TS_VY || motion == TS_VZ;
    source->unit = unit_called(unit, is_speed ? "/s" : "");
    return source->unit || !*unit ||
           ts_fail(error, TS_BAD_INPUT,
                   "column %.64s: the unit \"%.32s\" is none of m, cm, mm, km and ft%s; with no "
                   "unit, the numbers are taken as the map's own",
                   name, unit, is_speed ? " a second, as in m/s" : "");
}

/* ---- Finding each thing ---------------------------------------------------------------------- */

static int motion_count(const finder *f)
{
    return f->schema.count - f->schema.field_count;
}

static void find_own_names(finder *f)
{
    for (int i = 0; i < f->schema.count; i++)
        f->sources[i].column =
            take(f, ts_table_find(f->table, ts_column_name(f->model, &f->schema, i)));
    ts_agent_columns *found = f->found;
    found->kind = take(f, ts_table_find(f->table, "kind"));
    found->action = f->model->action_count > 0 ? take(f, ts_table_find(f->table, "action")) : -1;
    found->tick = ts_table_find(f->table, "tick");
    int frame = ts_table_find(f->table, "frame");
    if (found->tick < 0 && frame >= 0 && !found->taken[frame])
        found->tick = frame;
    take(f, found->tick);
}

/* Mesa keeps a place in one cell. */
static void find_vector(finder *f, const char *const *keys, const int axes[static 3])
{
    if (f->sources[axes[0]].column >= 0 || f->sources[axes[1]].column >= 0 || f->only_own_names)
        return;
    int column = column_with(f, keys);
    if (column < 0 || !strpbrk(ts_table_text(f->table, column), "(["))
        return;
    take(f, column);
    for (int i = 0; i < (f->schema.three_dimensional ? 3 : 2); i++)
        if (f->sources[axes[i]].column < 0)
            f->sources[axes[i]] = (ts_source){column, i + 1, NULL};
}

/* Without space such columns are left, and so reported. */
static void leave_motion(finder *f)
{
    for (int i = 0; i < motion_count(f); i++) {
        if (f->sources[i].column >= 0)
            f->found->taken[f->sources[i].column] = false;
        f->sources[i].column = -1;
    }
    f->found->height = -1;
}

static void find_motion(finder *f)
{
    for (int i = 0; i < motion_count(f); i++)
        if (f->sources[i].column < 0)
            f->sources[i].column = adopt(f, column_with(f, MOTION_KEYS[i]), MOTION_KEYS[i][0]);
    find_vector(f, PLACE_KEYS, (int[]){TS_X, TS_Y, TS_Z});
    find_vector(f, VELOCITY_KEYS, (int[]){TS_VX, TS_VY, TS_VZ});
    f->found->height = f->schema.three_dimensional ? -1 : take(f, column_with(f, KEYS("z")));
}

/* A field in another unit than the model's is left, and so reported. */
static void find_fields(finder *f)
{
    for (int i = motion_count(f); i < f->schema.count; i++) {
        const ts_field *field = &f->model->fields[f->schema.field_in[i]];
        heading own = heading_of(field->name);
        int column = f->sources[i].column < 0 ? column_with(f, KEYS(own.key)) : -1;
        if (column < 0)
            continue;
        heading head = heading_of(ts_table_name(f->table, column));
        if (!head.unit[0] || (field->unit && strcmp(head.unit, field->unit) == 0))
            f->sources[i].column = adopt(f, column, field->name);
    }
}

static void find_tick(const finder *f)
{
    ts_agent_columns *found = f->found;
    ts_error ignored;
    double number = 0;
    int column = found->tick < 0 ? column_with(f, TICK_KEYS) : -1;
    if (column >= 0 &&
        (found->has_unit_row || ts_table_number(f->table, column, &number, &ignored))) {
        found->tick = adopt(f, column, "tick");
        found->tick_is_guess = true;
    }
    /* A second clock, such as the time beside the tick, says nothing new. */
    while (found->tick >= 0 && take(f, column_with(f, TICK_KEYS)) >= 0)
        continue;
}

/* ---- Checks ---------------------------------------------------------------------------------- */

/* A file may have columns of its own, but one that is nearly the model's was meant to count. */
static bool check_spelling(const finder *f, int column, ts_error *error)
{
    ts_spelling spelling = {.word = ts_table_name(f->table, column)};
    if (f->found->taken[column] || strlen(spelling.word) < SHORTEST_MISSPELT)
        return true;
    if (f->found->kind < 0)
        ts_spelling_offer(&spelling, "kind");
    for (int field = 0; field < f->model->field_count; field++)
        if (f->sources[f->schema.of_field[field]].column < 0)
            ts_spelling_offer(&spelling, f->model->fields[field].name);
    return !spelling.nearest[0] ||
           ts_fail(error, TS_BAD_INPUT, "model %s has no column \"%s\"; %s", f->model->name,
                   spelling.word, ts_spelling_hint(&spelling));
}

static bool check_places(finder *f, ts_error *error)
{
    if (!f->model->spaceless && (f->sources[TS_X].column < 0 || f->sources[TS_Y].column < 0))
        return ts_fail(error, TS_BAD_INPUT,
                       "the header needs the columns x and y, as in \"id frame x/cm y/cm z/cm\", "
                       "or pos with cells such as (3, 4)");
    for (int i = 0; i < motion_count(f); i++)
        if (!read_unit(f, i, error))
            return false;
    return !f->sources[TS_X].unit == !f->sources[TS_Y].unit ||
           ts_fail(error, TS_BAD_INPUT, "only one of x and y has a unit; give both or neither one");
}

bool ts_agent_columns_find(const ts_model *model, int version, const ts_table *table,
                           ts_agent_columns *found, ts_agent_list *list, ts_error *error)
{
    *found = (ts_agent_columns){0};
    finder f = {model, ts_schema_of(model), table, found, .warnings = &list->warnings};
    int x = column_with(&f, MOTION_KEYS[TS_X]);
    found->has_unit_row = x >= 0 && unit_called(ts_table_text(table, x), "");
    find_own_names(&f);
    f.only_own_names = version < 3 && !found->has_unit_row && f.sources[TS_X].column >= 0 &&
                       f.sources[TS_Y].column >= 0;
    (model->spaceless ? leave_motion : find_motion)(&f);
    find_fields(&f);
    find_tick(&f);
    list->has_heights = found->height >= 0 && version >= 3 && ts_uses_storeys(model);
    if (list->has_heights) {
        take(&f, column_with(&f, KEYS("storey"))); /* which says nothing new */
        const char *name = ts_table_name(table, found->height);
        found->height_unit = unit_called(
            found->has_unit_row ? ts_table_text(table, found->height) : heading_of(name).unit, "");
    }
    found->id = take(&f, column_with(&f, ID_KEYS));
    if (found->kind < 0 && model->kind_count > 1)
        found->kind = adopt(&f, column_with(&f, KIND_KEYS), "kind");

    if (!check_places(&f, error))
        return false;
    for (int column = 0; column < ts_table_width(table); column++)
        if (!check_spelling(&f, column, error))
            return false;
    list->in_metres = f.sources[TS_X].unit != NULL;
    for (int i = 0; i < f.schema.count; i++) {
        int column = f.schema.listed[i];
        if (f.sources[column].column >= 0 || column <= TS_Y) {
            found->sources[list->column_count] = f.sources[column];
            list->columns[list->column_count++] = column;
        }
    }
    return true;
}

void ts_agent_columns_report(const ts_model *model, const ts_table *table,
                             const ts_agent_columns *found, ts_warnings *warnings)
{
    enum {
        ROOM = 200
    };
    char names[ROOM + 2 * LONGEST_NAME] = "";
    int length = 0;
    int named = 0;
    int count = 0;
    for (int column = 0; column < ts_table_width(table); column++) {
        const char *name = ts_table_name(table, column);
        /* The row numbers of pandas and R have no name. */
        if (found->taken[column] || (!*name && column == 0))
            continue;
        count++;
        if (length < ROOM)
            length += snprintf(names + length, sizeof names - (size_t)length, "%s\"%.64s\"",
                               named++ > 0 ? ", " : "", name);
    }
    if (count > named)
        snprintf(names + length, sizeof names - (size_t)length, " and %d more", count - named);
    if (count > 0)
        ts_warn(warnings, "Model %s has no use for the column%s %s.", model->name,
                count > 1 ? "s" : "", names);
}
