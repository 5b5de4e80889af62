/* `tileswarm map`: what a map file holds, and shortest paths on it. */
#include "cli/subcommand.h"
#include "io/catalogue.h"
#include "io/json.h"
#include "io/maps/map_file.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include "space/builtin_maps.h"
#include "space/path.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool print_info(const ts_args *args, const ts_map *map, ts_error *error)
{
    (void)args;
    return ts_print_result(json_pack("{si si sI}", "width", map->width, "height", map->height,
                                     "blocked", (json_int_t)map->blocked),
                           error);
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

static bool print_path(const ts_args *args, const ts_map *map, ts_error *error)
{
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
    bool (*print)(const ts_args *args, const ts_map *map, ts_error *error);
} action;

static const action actions[] = {
    {"info", "FILE", 1, print_info},
    {"path", "FILE X,Y X,Y", 3, print_path},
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

static ts_map *load_map(const char *path, ts_error *error)
{
    bool listed = ts_builtin_map_find(path) || ts_catalogue_asset(ts_map_assets, path);
    if (!listed || access(path, F_OK) == 0)
        return ts_map_load(path, error);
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
    ts_map *map = load_map(ts_args_operand(args, 1), error);
    bool printed = map && chosen->print(args, map, error);
    ts_map_release(map);
    return printed;
}

const ts_subcommand ts_map_command = {
    .name = "map",
    .summary = "Check a map file, or measure a shortest path on it",
    .usage = "info FILE\npath FILE X,Y X,Y",
    .details = "FILE is text, Swarmer text, a Moving AI .map, PNG or PGM.\n"
               "info prints the width, the height and the number of blocked cells.\n"
               "path prints the length in cells of a shortest path, or null if there is none. "
               "0,0 is the top left cell. A path moves in eight directions and cuts no corner.",
    .examples = "tileswarm map info office.png\ntileswarm map path office.png 2,3 40,17",
    .min_operands = 1,
    .max_operands = 4,
    .run = run_map,
};
