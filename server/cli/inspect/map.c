/* `tileswarm map`: what a map file holds, shortest paths on it, and the same map as GeoJSON. */
#include "cli/args.h"
#include "cli/console.h"
#include "io/catalogue.h"
#include "io/maps/map_file.h"
#include "io/maps/map_object.h"
#include "io/maps/map_warnings.h"
#include "io/maps/reading_keys.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include "space/building.h"
#include "space/builtin_maps.h"
#include "space/path.h"
#include "world/calls/areas.h"
#include "world/plan/map_plan.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static json_t *rounded(double number)
{
    return ts_json_number(round(number * 1e9) / 1e9);
}

static json_t *areas_json(const ts_map *map)
{
    json_t *areas = json_array();
    const ts_area *area = NULL;
    for (int i = 0; (area = ts_map_area(map, i)); i++)
        ts_json_push(&areas, json_pack("{so ss so}", "name", ts_json_text(area->name), "role",
                                       ts_role_names[area->role], "size", rounded(area->size)));
    return areas;
}

/* Aprons are copies, and do not count. */
static json_t *floor_json(const ts_map *map, ts_cell_box box)
{
    size_t cells = (size_t)box.width * (size_t)box.height - ts_map_count_walls(map, box) -
                   (map->building ? ts_map_count_walls(map->building->aprons, box) : 0);
    return rounded((double)cells * map->cell * map->cell);
}

static void put_building(json_t **info, const ts_map *map)
{
    const ts_building *building = map->building;
    json_t *storeys = json_array();
    for (int i = 0; i < building->storey_count; i++) {
        json_t *storey = ts_storey_json(building, i);
        ts_json_put(&storey, "floor", floor_json(map, building->sheets[i].box));
        ts_json_push(&storeys, storey);
    }
    json_t *stairs = json_array();
    for (int i = 0; i < building->stair_count; i++) {
        json_t *stair = ts_stair_json(building, i);
        ts_json_put(&stair, "width", rounded(building->flights[i].stair.width));
        ts_json_put(&stair, "rise", rounded(building->flights[i].stair.rise));
        ts_json_put(&stair, "run", rounded(building->flights[i].stair.run));
        ts_json_put(&stair, "floor",
                    floor_json(map, building->sheets[building->storey_count + i].box));
        ts_json_push(&stairs, stair);
    }
    ts_json_put(info, "storeys", storeys);
    ts_json_put(info, "stairs", stairs);
}

static bool print_info(const ts_args *args, const ts_map_use *use, ts_error *error)
{
    (void)args;
    const ts_map *map = use->fitted;
    ts_warnings warnings = {0};
    ts_map_warnings(use, &warnings);
    for (int i = 0; i < warnings.count; i++)
        ts_note("warning: %s", warnings.text[i]);

    json_t *info = json_pack("{si si sI so}", "width", map->width, "height", map->height, "blocked",
                             (json_int_t)map->blocked, "cell",
                             ts_map_has_scale(use) ? rounded(map->cell) : json_null());
    if (ts_map_has_scale(use))
        ts_json_put(&info, "floor", floor_json(map, (ts_cell_box){0, 0, map->width, map->height}));
    if (map->building)
        put_building(&info, map);
    if (ts_map_area(map, 0))
        ts_json_put(&info, "areas", areas_json(map));
    if (use->given->origin->opening_count > 0)
        ts_json_put(&info, "openings", ts_openings_json(use));
    ts_put_layers(&info, use->given);
    ts_json_put(&info, "warnings", ts_warnings_json(&warnings));
    return ts_print_result(info, error);
}

static bool print_plan(const ts_args *args, const ts_map_use *use, ts_error *error)
{
    (void)args;
    const ts_map *map = use->given;
    if (!ts_map_has_scale(use))
        return ts_refuse(error, "map_width",
                         "a plan is in metres, and this file has no scale; add --set map_width=M");
    for (size_t i = 0; i < map->mark_count; i++) {
        if (map->marks[i].letter != TS_EXIT_MARK) {
            ts_note(
                "warning: Marks that place agents are left out; a plan has start areas instead.");
            break;
        }
    }
    json_t *plan = ts_map_to_geojson(map, ts_map_size_of(map, use->sizing).unit, error);
    return plan && ts_print_result(plan, error);
}

/* Reads digits up to the character `end`, and moves past that. */
static bool parse_coordinate(const char **text, char end, long *value)
{
    const char *digits = *text + strspn(*text, " ");
    char *past = NULL;
    *value = strtol(digits, &past, 10);
    *text = past + 1;
    return isdigit((unsigned char)*digits) && *past == end;
}

static bool parse_cell(const char *text, const ts_map *map, ts_cell *cell, ts_error *error)
{
    const char *rest = text;
    long column = 0;
    long row = 0;
    if (!parse_coordinate(&rest, ',', &column) || !parse_coordinate(&rest, '\0', &row))
        return ts_fail(error, TS_BAD_INPUT,
                       "\"%s\" is not a cell; give X,Y as whole numbers from 0, such as 3,12",
                       text);
    if (column >= map->width || row >= map->height)
        return ts_fail(error, TS_BAD_INPUT,
                       "%s is outside the map; X is from 0 to %d and Y from 0 to %d", text,
                       map->width - 1, map->height - 1);
    *cell = (ts_cell){(int)column, (int)row};
    return true;
}

static bool print_path(const ts_args *args, const ts_map_use *use, ts_error *error)
{
    const ts_map *map = use->fitted;
    ts_cell ends[2] = {{0}};
    for (int i = 0; i < TS_COUNT(ends); i++) {
        if (!parse_cell(ts_args_operand(args, 2 + i), map, &ends[i], error))
            return false;
        if (ts_map_wall(map, ends[i].column, ends[i].row))
            ts_note("%d,%d is a wall", ends[i].column, ends[i].row);
    }
    ts_pathfinder *finder = ts_pathfinder_create();
    ts_path path = {0};
    bool searched = finder && ts_path_find(finder, map, ends[0], ends[1], INFINITY, &path);
    ts_pathfinder_destroy(finder);
    if (!searched)
        return ts_out_of_memory(error);
    json_t *length = path.count > 0 ? ts_json_number(path.length) : json_null();
    return ts_print_result(json_pack("{so}", "length", length), error);
}

typedef struct action {
    const char *name, *operands;
    int operand_count;
    bool (*print)(const ts_args *args, const ts_map_use *use, ts_error *error);
} action;

static const action actions[] = {
    {"info", "FILE", 1, print_info},
    {"path", "FILE X,Y X,Y", 3, print_path},
    {"export", "FILE", 1, print_plan},
};

static const action *find_action(const char *name, ts_error *error)
{
    ts_spelling spelling = {.word = name};
    for (int i = 0; i < TS_COUNT(actions); i++) {
        if (strcmp(actions[i].name, name) == 0)
            return &actions[i];
        ts_spelling_offer(&spelling, actions[i].name);
    }
    ts_fail(error, TS_BAD_INPUT, "unknown map command \"%s\"; %s", name,
            ts_spelling_hint(&spelling));
    return NULL;
}

static bool apply_setting(const char *setting, ts_sizing *sizing, ts_reading *reading,
                          ts_error *error)
{
    char key[64];
    size_t length = strcspn(setting, "=");
    snprintf(key, sizeof key, "%.*s", (int)length, setting);
    const char *text = setting + length + (setting[length] == '=');
    bool is_width = strcmp(key, "map_width") == 0;
    const ts_param size = {key, .type = TS_REAL, .max = 1e6};
    const ts_param *param = is_width || strcmp(key, "map_cell") == 0 ? &size : ts_reading_key(key);
    ts_value value = {0};
    if (!param)
        return ts_fail(
            error, TS_BAD_INPUT,
            "a map has no setting \"%s\"; choose from: map_width, map_cell, map_unit, map_ink, "
            "map_threshold, map_lines, map_outside, map_exits, map_doors, map_layers",
            key);
    if (!ts_value_parse(param, text, &value, error))
        return false;
    if (param == &size && value.number > 0 && value.number < TS_SMALLEST_LENGTH)
        return ts_refuse(error, key, "%s must be 0 or at least %g", key, TS_SMALLEST_LENGTH);
    if (param != &size)
        return ts_reading_put(reading, param, value, error);
    *(is_width ? &sizing->map_width : &sizing->map_cell) = value.number;
    return true;
}

static ts_map *load_map(const char *path, ts_reading reading, ts_error *error)
{
    bool listed = ts_builtin_map_find(path) || ts_catalogue_asset(ts_map_assets, path);
    if (!listed || access(path, F_OK) == 0)
        return ts_map_load(path, reading, error);
    ts_fail(error, TS_BAD_INPUT,
            "\"%s\" is one of the program's own maps, and this command reads only files; to see "
            "it, try 'tileswarm serve --set map=%s'",
            path, path);
    return NULL;
}

static bool run_map(const ts_args *args, ts_error *error)
{
    const action *chosen = find_action(ts_args_operand(args, 0), error);
    if (!chosen)
        return false;
    if (!ts_args_operand(args, chosen->operand_count) ||
        ts_args_operand(args, chosen->operand_count + 1))
        return ts_fail(error, TS_BAD_INPUT, "usage: tileswarm map %s %s", chosen->name,
                       chosen->operands);
    ts_map_use use = {.sizing = {.tile_size = 1, .tile_cells = 1}};
    ts_reading reading = {.lists_openings = chosen->print == print_info};
    const char *setting = NULL;
    for (int i = 0; (setting = ts_args_text_at(args, "--set", i)); i++)
        if (!apply_setting(setting, &use.sizing, &reading, error))
            return false;

    reading.width = use.sizing.map_width;
    ts_map *map = load_map(ts_args_operand(args, 1), reading, error);
    ts_map *fitted = NULL;
    use.given = map;
    use.reading = &reading;
    if (map && use.sizing.map_cell > 0 && !ts_map_has_scale(&use))
        ts_refuse(error, "map_cell", "this file has no scale, so map_cell needs a map_width");
    else if (map && map->building && chosen->print != print_info)
        ts_fail(error, TS_BAD_INPUT, "map %s takes the plan of one storey", chosen->name);
    else if (map)
        use.fitted = fitted = ts_map_for_world(map, use.sizing, NULL, error);
    use.scale_assumed = map && map->origin->picture && !ts_map_has_scale(&use);
    bool printed = fitted && chosen->print(args, &use, error);
    ts_map_release(fitted);
    ts_map_release(map);
    return printed;
}

static const ts_option options[] = {
    {"--set", "KEY=VALUE",
     "Set map_width, map_cell, map_unit, map_ink, map_threshold, map_lines, map_outside, "
     "map_exits, map_doors or map_layers.",
     .repeats = true},
};

const ts_subcommand ts_map_command = {
    .name = "map",
    .summary = "Check a map file, measure a path on it, or export it",
    .usage = "info FILE [OPTIONS]\npath FILE X,Y X,Y [OPTIONS]\nexport FILE [OPTIONS]",
    .details =
        "FILE is PNG, JPEG, PGM, a ROS map's YAML, WKT, GeoJSON, DXF, text or a Moving AI .map.\n"
        "info prints the width, the height and the number of blocked cells, the side of a "
        "cell in metres, a plan's openings and layers, and warnings.\n"
        "path prints the length in cells of a shortest path, or null if there is none. "
        "0,0 is the top left cell. A path moves in eight directions and cuts no corner.\n"
        "export prints the map as a GeoJSON plan in metres.",
    .examples = "tileswarm map info office.png --set map_width=50\n"
                "tileswarm map path office.png 2,3 40,17\n"
                "tileswarm map export hall.wkt > hall.geojson",
    .min_operands = 1,
    .max_operands = 4,
    .options = options,
    .option_count = TS_COUNT(options),
    .run = run_map,
};
