#include "world/edit/agents.h"

#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "scenario/names.h"
#include "world/calls/terrain.h"
#include "world/edit/fields.h"
#include "world/setup/placing.h"

#include <stdlib.h>

/* What a table's column may hold besides a column of the world's. */
enum {
    ID = TS_MAX_COLUMNS,
    KIND,
    ACTION,
    SUBJECTS,
};

/* Where a row's agent is. */
typedef struct seat {
    double id;
    size_t row;
    int tile; /* -1 until it is found */
    uint32_t index;
} seat;

typedef struct editor {
    const ts_world *world;
    const ts_agent_table *table;
    int column_of[SUBJECTS]; /* in the table; or -1 */
    seat *seats;             /* in order of id */
} editor;

/* ---- One row ---- */

static int find_subject(const ts_world *world, const char *name, ts_error *error)
{
    const char *names[SUBJECTS] = {[ID] = "id", [KIND] = "kind", [ACTION] = "action"};
    for (int i = world->model->spaceless ? TS_VY + 1 : 0; i < world->columns.count; i++)
        names[i] = ts_column_name(world->model, &world->columns, i);
    ts_spelling spelling = {.word = name};
    for (int i = 0; i < SUBJECTS; i++) {
        if (names[i] && strcmp(names[i], name) == 0)
            return i;
        if (names[i])
            ts_spelling_offer(&spelling, names[i]);
    }
    ts_fail(error, TS_BAD_INPUT, "agents have no \"%.64s\"; %s", name, ts_spelling_hint(&spelling));
    return -1;
}

static bool read_names(editor *self, ts_error *error)
{
    memset(self->column_of, -1, sizeof self->column_of);
    for (int i = 0; i < self->table->width; i++) {
        int subject = find_subject(self->world, self->table->names[i], error);
        if (subject < 0)
            return false;
        if (self->column_of[subject] >= 0)
            return ts_fail(error, TS_BAD_INPUT, "%s is given twice", self->table->names[i]);
        self->column_of[subject] = i;
    }
    return true;
}

static double cell(const editor *self, size_t row, int subject, double otherwise)
{
    int column = self->column_of[subject];
    return column < 0 ? otherwise : self->table->values[row * (size_t)self->table->width + column];
}

static bool is_index(double value, int count)
{
    return value >= 0 && value < count && value == floor(value);
}

static bool check_field(const ts_model *model, int index, int kind, double value, ts_error *error)
{
    const ts_field *field = &model->fields[index];
    if (!ts_among(field->kinds, kind))
        return ts_fail(error, TS_BAD_INPUT, "the kind %s has no %s", model->kinds[kind].name,
                       field->name);
    if (field->labels && !is_index(value, ts_names_until_null(field->labels).count))
        return ts_fail(error, TS_BAD_INPUT, "%s has no choice %s", field->name,
                       ts_number_format(value).text);
    bool is_whole = fabs(value) < 0x1p53 && value == floor(value);
    return is_whole || !(model->whole_fields >> index & 1) ||
           ts_fail(error, TS_BAD_INPUT, "%s must be a whole number below 2^53, not %s", field->name,
                   ts_number_format(value).text);
}

/* A value that the agent has already is never refused, so a table can be given back as it came. */
static bool take_column(const editor *self, size_t row, int column, int old_kind, ts_agent *agent,
                        ts_error *error)
{
    const ts_world *world = self->world;
    const char *name = ts_column_name(world->model, &world->columns, column);
    int field = world->columns.field_in[column];
    ts_kinds kinds = field < 0 ? 0 : world->model->fields[field].kinds;
    double *place = ts_column_place(agent, &world->columns, column);
    bool is_gained = ts_among(kinds, agent->kind) && !ts_among(kinds, old_kind);
    if (self->column_of[column] < 0 && !is_gained)
        return true;
    double value = cell(self, row, column, NAN);
    if (isnan(value))
        return !ts_among(kinds, agent->kind) || (isnan(*place) && !is_gained) ||
               ts_fail(error, TS_BAD_INPUT, "%s needs a value", name);
    if (value == *place && ts_among(kinds, old_kind))
        return true;
    *place = value;
    if (field >= 0)
        return check_field(world->model, field, agent->kind, value, error);
    return isfinite(value) || ts_fail(error, TS_BAD_INPUT, "%s must be finite", name);
}

static bool take_row(const editor *self, size_t row, ts_agent *agent, ts_error *error)
{
    const ts_world *world = self->world;
    int old_kind = agent->kind;
    double kind = cell(self, row, KIND, agent->kind);
    double action = cell(self, row, ACTION, agent->action);
    if (!is_index(kind, world->model->kind_count) ||
        (action != agent->action && !is_index(action, world->model->action_count)))
        return ts_fail(error, TS_BAD_INPUT, "its kind and its action must be the model's own");
    agent->kind = (int)kind;
    agent->action = (int)action;
    if (ts_is_solid(world, agent->kind) != ts_is_solid(world, old_kind))
        return ts_fail(error, TS_BAD_INPUT, "a kind cannot change between solid and not solid");
    for (int column = 0; column < world->columns.count; column++)
        if (!take_column(self, row, column, old_kind, agent, error))
            return false;
    return true;
}

bool ts_world_check_fields(const ts_world *world, int kind, const ts_agent_table *table,
                           ts_error *error)
{
    editor self = {.world = world, .table = table};
    bool sound = read_names(&self, error);
    for (size_t row = 0; sound && row < table->rows; row++) {
        ts_agent agent = {.kind = kind};
        sound = take_row(&self, row, &agent, error);
    }
    return sound;
}

/* The agent as it is to be. */
static bool edited(const editor *self, const seat *at, ts_agent *agent, bool *moves,
                   ts_error *error)
{
    const ts_world *world = self->world;
    ts_store_get(&world->tiles[at->tile].store, &world->columns, at->index, agent);
    ts_vec was = agent->position;
    if (!take_row(self, at->row, agent, error))
        return false;
    *moves = agent->position.x != was.x || agent->position.y != was.y;
    if (!*moves)
        return true;
    agent->position = ts_standing_place(world, agent->position);
    return ts_terrain_open(world, agent->position) ||
           ts_fail(error, TS_BAD_INPUT, "(%g, %g) is in a wall or outside the world",
                   agent->position.x, agent->position.y);
}

/* ---- All rows ---- */

static int by_id(const void *a, const void *b)
{
    double left = ((const seat *)a)->id;
    double right = ((const seat *)b)->id;
    return (left > right) - (left < right);
}

static seat *seat_of(const editor *self, uint32_t id)
{
    return bsearch(&(seat){.id = id}, self->seats, self->table->rows, sizeof(seat), by_id);
}

static bool find_seats(editor *self, ts_error *error)
{
    size_t rows = self->table->rows;
    for (size_t row = 0; row < rows; row++) {
        self->seats[row] = (seat){cell(self, row, ID, NAN), row, .tile = -1};
        if (isnan(self->seats[row].id))
            return ts_fail(error, TS_BAD_INPUT, "every row needs an id");
    }
    qsort(self->seats, rows, sizeof(seat), by_id);
    for (size_t i = 1; i < rows; i++)
        if (self->seats[i].id == self->seats[i - 1].id)
            return ts_fail(error, TS_BAD_INPUT, "the id %s is in two rows",
                           ts_number_format(self->seats[i].id).text);
    for (int tile = 0; tile < self->world->tile_count; tile++) {
        const ts_store *store = &self->world->tiles[tile].store;
        for (uint32_t index = 0; index < store->count; index++) {
            seat *found = seat_of(self, ts_store_ids(store)[index]);
            if (found)
                *found = (seat){found->id, found->row, tile, index};
        }
    }
    return true;
}

static bool check_rows(const editor *self, bool *any_solid_moves, ts_error *error)
{
    for (const seat *at = self->seats; at < self->seats + self->table->rows; at++) {
        ts_agent agent;
        bool moves = false;
        if (at->tile < 0)
            return ts_fail(error, TS_BAD_INPUT, "no agent has the id %s",
                           ts_number_format(at->id).text);
        if (!edited(self, at, &agent, &moves, error))
            return ts_error_prefix(error, "agent %.0f", at->id);
        *any_solid_moves |= moves && ts_is_solid(self->world, agent.kind);
    }
    return true;
}

/* The spots are judged as they will be at the end, so that agents can swap places. */
static bool hold_spots(const editor *self, ts_call *call, ts_error *error)
{
    const ts_world *world = self->world;
    ts_agent agent;
    bool moves = false;
    for (int tile = 0; tile < world->tile_count; tile++) {
        ts_agents all = ts_world_agents(world, tile);
        for (size_t i = 0; i < all.count; i++)
            if (!seat_of(self, all.id[i]))
                ts_hold_spot(call, all.kind[i], (ts_vec){all.x[i], all.y[i], 0});
    }
    for (int movers = 0; movers < 2; movers++) {
        for (const seat *at = self->seats; at < self->seats + self->table->rows; at++) {
            if (!edited(self, at, &agent, &moves, error) || moves != movers)
                continue;
            if (!ts_has_room(call, agent.kind, agent.position))
                return ts_fail(error, TS_BAD_INPUT, "agent %u: there is no room at (%g, %g)",
                               agent.id, agent.position.x, agent.position.y);
            ts_hold_spot(call, agent.kind, agent.position);
        }
    }
    return true;
}

static bool check_spots(const editor *self, ts_world *world, ts_error *error)
{
    ts_setup setup;
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    call.setup = &setup;
    bool sound = ts_begin_setup(world, &setup, error) && hold_spots(self, &call, error);
    ts_end_setup(&setup);
    return sound;
}

/* Agents that change tiles leave gaps until the end, so that the seats stay true. */
static bool write_rows(const editor *self, ts_world *world, ts_error *error)
{
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    bool any_left = false;
    for (const seat *at = self->seats; at < self->seats + self->table->rows; at++) {
        ts_agent agent = {0};
        bool moves = false;
        edited(self, at, &agent, &moves, error);
        ts_store *store = &world->tiles[at->tile].store;
        if (moves && ts_grid_tile_under(&world->plan.grid, agent.position) != at->tile) {
            ts_store_kinds(store)[at->index] |= TS_GONE;
            ts_admit(&call, &agent); /* if it gives up, the recount says why */
            any_left = true;
        } else {
            ts_store_update(store, &world->columns, at->index, &agent);
            ts_store_move(store, &world->columns, at->index, agent.position);
        }
    }
    for (int tile = 0; any_left && tile < world->tile_count; tile++)
        ts_store_sweep(&world->tiles[tile].store, &world->columns, 0);
    return ts_world_take_edits(world, error);
}

bool ts_world_set_agents(ts_world *world, const ts_agent_table *table, ts_error *error)
{
    if (world->cluster)
        return ts_fail(error, TS_BAD_INPUT, "agents cannot be set from a table on a cluster");
    editor self = {world, table, .seats = calloc(table->rows + 1, sizeof(seat))};
    if (!self.seats)
        return ts_out_of_memory(error);
    bool any_solid_moves = false;
    bool written = read_names(&self, error) && find_seats(&self, error) &&
                   check_rows(&self, &any_solid_moves, error) &&
                   (!any_solid_moves || check_spots(&self, world, error)) &&
                   write_rows(&self, world, error);
    free(self.seats);
    return written;
}
