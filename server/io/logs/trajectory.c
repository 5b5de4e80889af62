/* The trajectory formats of io/logs/log_format.h. */
#include "io/logs/log_format.h"
#include "io/paths.h"
#include "io/text/rounding.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "space/building.h"
#include "world/calls/areas.h"
#include "world/setup/restore.h"
#include "world/store/store.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* What all the lines of one sample share. */
typedef struct frame {
    FILE *stream;
    const ts_model *model;
    ts_schema schema;
    int shown[TS_MAX_COLUMNS], shown_count; /* the columns, without the hidden fields */
    uint64_t tick, number;
    double seconds;
    ts_vec (*place)(const ts_map *map, ts_vec at); /* into the map file's coordinates; or NULL */
    const ts_map *storeys;                         /* the map, if it has any */
} frame;

/* `in_world` is the agent's position before it was moved into the file's coordinates. */
typedef void line_writer(const frame *now, const ts_agents *agents, size_t index, ts_vec in_world);

static const ts_field *field_of(const frame *now, int column)
{
    int field = now->schema.field_in[column];
    return field < 0 ? NULL : &now->model->fields[field];
}

static frame frame_of(FILE *stream, const ts_world *world, int every)
{
    frame now = {.stream = stream,
                 .model = ts_scenario_model(ts_world_scenario(world)),
                 .tick = ts_world_tick(world),
                 .number = ts_world_tick(world) / (uint64_t)every,
                 .seconds = ts_log_seconds(world)};
    const ts_map *map = ts_world_map(world);
    now.storeys = map && map->building ? map : NULL;
    now.schema = ts_schema_of(now.model);
    for (int i = 0; i < now.schema.count; i++) {
        const ts_field *field = field_of(&now, now.schema.listed[i]);
        if (!field || field->role != TS_HIDDEN)
            now.shown[now.shown_count++] = now.schema.listed[i];
    }
    return now;
}

/* NAN for a field that the agent's kind lacks. */
static double value_of(const frame *now, const ts_agents *agents, int column, size_t index)
{
    const ts_field *field = field_of(now, column);
    if (field && field->kinds != 0 && !(field->kinds & TS_KIND(agents->kind[index])))
        return NAN;
    return ts_column_value(agents, &now->schema, column, index);
}

/* Puts each agent whose id falls in the window at the place that its id gives. Where there is none
 * the id is UINT32_MAX. Returns the least id past the window, or SIZE_MAX. */
static size_t fill_window(const ts_store *window, const frame *now, const ts_world *world,
                          uint32_t first)
{
    memset(ts_store_ids(window), 0xFF, window->count * sizeof(uint32_t));
    size_t next = SIZE_MAX;
    for (int tile = 0; tile < ts_world_tile_count(world); tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t i = 0; i < agents.count; i++) {
            size_t place = agents.id[i] - first;
            if (agents.id[i] >= first && place >= window->count && agents.id[i] < next)
                next = agents.id[i];
            if (agents.id[i] < first || place >= window->count)
                continue;
            ts_store_ids(window)[place] = agents.id[i];
            ts_store_kinds(window)[place] = agents.kind[i];
            ts_store_actions(window)[place] = agents.action[i];
            for (int column = 0; column < now->schema.count; column++)
                ts_store_column(window, column)[place] =
                    ts_column_value(&agents, &now->schema, column, i);
        }
    }
    return next;
}

static void move_to_file(const ts_store *window, const frame *now, const ts_map *map, size_t index)
{
    double *x = ts_store_column(window, TS_X) + index;
    double *y = ts_store_column(window, TS_Y) + index;
    double *vy = ts_store_column(window, TS_VY) + index;
    ts_vec at = now->place(map, (ts_vec){*x, *y, 0});
    *x = at.x;
    *y = at.y;
    *vy = ts_map_turns_y(map) ? 0 - *vy : *vy;
}

/* Viewers follow a particle by its line, so the order must not change as agents cross tiles. Going
 * through the ids a window at a time bounds the memory, and reads the tiles one after another. */
static bool write_lines(const frame *now, const ts_world *world, line_writer *write_line,
                        ts_error *error)
{
    const size_t most = 100000;
    size_t end = ts_world_progress(world).next_id;
    uint32_t size = (uint32_t)(end < most ? end + 1 : most);
    ts_store window = {calloc(1, ts_store_size(size, now->schema.count)), size, size};
    if (!window.block)
        return ts_out_of_memory(error);
    ts_agents agents = ts_store_agents(&window, &now->schema);
    for (size_t first = 0; first < end;) {
        first = fill_window(&window, now, world, (uint32_t)first);
        for (size_t place = 0; place < size; place++) {
            if (agents.id[place] == UINT32_MAX)
                continue;
            ts_vec in_world = {agents.x[place], agents.y[place], 0};
            if (now->place && ts_world_map(world) && ts_world_map(world)->frame.scaled)
                move_to_file(&window, now, ts_world_map(world), place);
            write_line(now, &agents, place, in_world);
        }
    }
    free(window.block);
    return true;
}

static void put_number(FILE *stream, double number)
{
    putc(' ', stream);
    fputs(ts_number_format(number).text, stream);
}

/* In two dimensions `z` is NULL. */
static void put_vector(FILE *stream, const double *x, const double *y, const double *z,
                       size_t index)
{
    put_number(stream, x[index]);
    put_number(stream, y[index]);
    put_number(stream, z ? z[index] : 0);
}

static void put_position(const frame *now, const ts_agents *agents, size_t index, ts_vec in_world)
{
    double elevation = now->storeys ? ts_building_to_plan(now->storeys, in_world).z : 0;
    put_number(now->stream, agents->x[index]);
    put_number(now->stream, agents->y[index]);
    put_number(now->stream, agents->z ? agents->z[index] : elevation);
}

/* ---- CSV ------------------------------------------------------------------------------------- */

static void csv_header(FILE *stream, const ts_world *world, int every)
{
    frame now = frame_of(stream, world, every);
    ts_csv csv = {.stream = stream};
    ts_log_clock_names(&csv, world);
    ts_csv_text(&csv, "id");
    ts_csv_text(&csv, "kind");
    if (now.model->action_count > 0)
        ts_csv_text(&csv, "action");
    for (int i = 0; i < now.shown_count; i++)
        ts_csv_text(&csv, ts_column_name(now.model, &now.schema, now.shown[i]));
    if (now.storeys) {
        ts_csv_text(&csv, "z");
        ts_csv_text(&csv, "storey");
    }
    ts_csv_end_row(&csv);
}

static void csv_line(const frame *now, const ts_agents *agents, size_t index, ts_vec in_world)
{
    const ts_model *model = now->model;
    ts_csv csv = {.stream = now->stream};
    ts_log_clock(&csv, now->tick, now->seconds);
    ts_csv_number(&csv, agents->id[index]);
    ts_csv_text(&csv, model->kinds[agents->kind[index]].name);
    int action = agents->action[index];
    if (model->action_count > 0)
        ts_csv_text(&csv, action < model->action_count ? model->actions[action] : "");
    for (int i = 0; i < now->shown_count; i++)
        ts_csv_number(&csv, value_of(now, agents, now->shown[i], index));
    if (now->storeys) {
        ts_csv_number(&csv, ts_building_to_plan(now->storeys, in_world).z);
        ts_csv_text(&csv, ts_building_part_name(now->storeys, in_world));
    }
    ts_csv_end_row(&csv);
}

static bool csv_sample(FILE *stream, ts_world *world, int every, ts_error *error)
{
    frame now = frame_of(stream, world, every);
    now.place = ts_map_in_file;
    return write_lines(&now, world, csv_line, error);
}

/* ---- Extended XYZ ---------------------------------------------------------------------------- */

/* The format has no quoting for names. */
static void put_word(FILE *stream, const char *name)
{
    for (; *name; name++)
        putc(isalnum((unsigned char)*name) ? *name : '_', stream);
}

/* Each frame has its own. */
static void xyz_header(FILE *stream, const ts_world *world, int every)
{
    (void)stream;
    (void)world;
    (void)every;
}

static void xyz_line(const frame *now, const ts_agents *agents, size_t index, ts_vec in_world)
{
    /* ASE insists that a species be a chemical element. */
    static const char *const species[TS_KIND_LIMIT] = {
        "C",  "O",  "N",  "F",  "S",  "P",  "B",  "H",  "He", "Li", "Be",
        "Ne", "Na", "Mg", "Al", "Si", "Cl", "Ar", "K",  "Ca", "Sc", "Ti",
        "V",  "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge"};
    fputs(species[agents->kind[index]], now->stream);
    put_position(now, agents, index, in_world);
    put_vector(now->stream, agents->vx, agents->vy, agents->vz, index);
    fprintf(now->stream, " %" PRIu32 " ", agents->id[index]);
    put_word(now->stream, now->model->kinds[agents->kind[index]].name);
    for (int i = 0; i < now->shown_count; i++)
        if (field_of(now, now->shown[i]))
            put_number(now->stream, value_of(now, agents, now->shown[i], index));
    putc('\n', now->stream);
}

static bool xyz_sample(FILE *stream, ts_world *world, int every, ts_error *error)
{
    frame now = frame_of(stream, world, every);
    const ts_layout *layout = ts_world_layout(world);
    now.place = now.storeys ? ts_map_in_metres : NULL;
    fprintf(stream, "%zu\nLattice=\"%s 0 0 0 %s 0 0 0 %s\"", ts_world_population(world),
            ts_number_format(layout->width).text, ts_number_format(layout->height).text,
            ts_number_format(now.model->three_dimensional ? layout->width : 1).text);
    fputs(" Properties=species:S:1:pos:R:3:velo:R:3:id:I:1:kind:S:1", stream);
    for (int i = 0; i < now.shown_count; i++) {
        const ts_field *field = field_of(&now, now.shown[i]);
        if (field) {
            putc(':', stream);
            put_word(stream, field->name);
            fputs(":R:1", stream);
        }
    }
    fprintf(stream, " pbc=\"%s F\" tick=%" PRIu64 " Time=%s\n", now.model->periodic ? "T T" : "F F",
            now.tick, ts_number_format(isnan(now.seconds) ? (double)now.tick : now.seconds).text);
    return write_lines(&now, world, xyz_line, error);
}

/* ---- PedPy ----------------------------------------------------------------------------------- */

static void pedpy_header(FILE *stream, const ts_world *world, int every)
{
    double step = ts_world_layout(world)->tick_seconds;
    double rate = ts_round_off_error(1 / ((step > 0 ? step : 1) * every));
    fprintf(stream, "# framerate: %s fps\n# id frame x/m y/m z/m\n", ts_number_format(rate).text);
}

static void pedpy_line(const frame *now, const ts_agents *agents, size_t index, ts_vec in_world)
{
    fprintf(now->stream, "%" PRIu32 " %" PRIu64, agents->id[index], now->number);
    put_position(now, agents, index, in_world);
    putc('\n', now->stream);
}

static bool pedpy_sample(FILE *stream, ts_world *world, int every, ts_error *error)
{
    frame now = frame_of(stream, world, every);
    now.place = ts_map_in_metres;
    return write_lines(&now, world, pedpy_line, error);
}

const ts_log_format *ts_trajectory_format(const char *path, ts_error *error)
{
    static const struct {
        const char *extension;
        ts_log_format format;
    } formats[] = {
        {"", {csv_header, csv_sample, "tick"}}, /* such as /dev/stdout */
        {".csv", {csv_header, csv_sample, "tick"}},
        {".xyz", {xyz_header, xyz_sample, "\nLattice="}},
        {".extxyz", {xyz_header, xyz_sample, "\nLattice="}},
        {".txt", {pedpy_header, pedpy_sample, "# framerate:"}},
    };
    const char *extension = strrchr(ts_path_name(path), '.');
    for (int i = 0; i < TS_COUNT(formats); i++)
        if (strcasecmp(formats[i].extension, extension ? extension : "") == 0)
            return &formats[i].format;
    ts_fail(error, TS_BAD_INPUT,
            "%s: a trajectory's name must end in .csv, in .xyz or .extxyz for OVITO and ASE, or in "
            ".txt for PedPy",
            path);
    return NULL;
}
