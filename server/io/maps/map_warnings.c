#include "io/maps/map_warnings.h"

#include "io/maps/map_file.h"
#include "io/maps/reading_keys.h"
#include "io/maps/shapes/unread.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "space/building.h"
#include "space/doorways.h"
#include "space/morphology.h"
#include "space/outdoors.h"
#include "world/calls/areas.h"

#include <string.h>

#define MOSTLY 0.75
#define SMALLEST_ROOM 0.5 /* m² */
#define WIDEST_PLAN 2000  /* m */

/* In metres. The first three are those of the crowd's floor: see tests/crowd/slits.test.mjs. */
#define FINEST_WALKED 0.02 /* cell */
#define WALKED_SQUARE 0.1
#define WALKER_REACH 0.11
#define NARROWEST_DOOR 0.4   /* one of 0.5 m may come to this on the usual cells */
#define SMALLEST_CRAMPED 2.0 /* m²; less is a cupboard, or a nook behind furniture */

typedef struct phrase {
    char text[192];
} phrase;

static bool model_has_mark(const ts_model *model, char letter)
{
    for (int i = 0; i < model->kind_count; i++)
        if (model->kinds[i].mark == letter)
            return true;
    for (int i = 0; i < model->landmark_count; i++)
        if (model->landmarks[i].mark == letter)
            return true;
    return false;
}

bool ts_map_check_marks(const ts_map *map, const ts_model *model, ts_error *error)
{
    for (size_t i = 0; i < map->mark_count; i++) {
        ts_mark mark = map->marks[i];
        if (!strchr(TS_COMMON_MARKS, mark.letter) && !(model && model_has_mark(model, mark.letter)))
            return ts_fail(error, TS_BAD_INPUT,
                           "the %c in row %d, column %d is no mark of %s%s; a wall is #, and free "
                           "floor . or a space",
                           mark.letter, mark.row + 1, mark.column + 1,
                           model ? "model " : "a built-in model", model ? model->name : "");
    }
    return true;
}

static bool is_picture(const ts_map_use *use)
{
    return use->given->origin && use->given->origin->picture;
}

/* A DXF drawing of walls, with no floor. */
static bool is_bare_drawing(const ts_map_use *use)
{
    return use->given->origin && use->given->origin->layers && !use->given->origin->shapes;
}

/* NULL if lengths mean nothing, and only cells can be counted. */
static const char *unit_of(const ts_map_use *use)
{
    if (use->model && use->model->length_unit)
        return use->model->length_unit;
    return ts_map_has_scale(use) ? "m" : NULL;
}

static double cell_of(const ts_map_use *use)
{
    return ts_map_size_of(use->given, use->sizing).cell;
}

static phrase say_area(const ts_map_use *use, size_t cells)
{
    phrase said;
    double area = (double)cells * cell_of(use) * cell_of(use);
    if (unit_of(use))
        snprintf(said.text, sizeof said.text, "%.*f %.16s²", area < 100, area, unit_of(use));
    else
        snprintf(said.text, sizeof said.text, "%zu cells", cells);
    return said;
}

static phrase say_place(const ts_map_use *use, ts_point cells)
{
    phrase said;
    const ts_frame *frame = &use->fitted->frame;
    ts_point at = ts_frame_in_file(frame, cells);
    if (use->fitted->building) {
        ts_vec place = ts_scale((ts_vec){cells.x, cells.y, 0}, use->fitted->cell);
        ts_vec in_plan = ts_building_to_plan(use->fitted, place);
        snprintf(said.text, sizeof said.text, "(%.1f, %.1f) on \"%s\"", in_plan.x, in_plan.y,
                 ts_building_part_name(use->fitted, place));
    } else if (frame->scaled)
        snprintf(said.text, sizeof said.text, "(%.*f, %.*f)", frame->geographic ? 5 : 1, at.x,
                 frame->geographic ? 5 : 1, at.y);
    else
        snprintf(said.text, sizeof said.text, "%s %.0f,%.0f", is_picture(use) ? "pixel" : "cell",
                 floor(at.x), floor(at.y));
    return said;
}

static double floor_share(const ts_map *map, size_t cells)
{
    return 100.0 * (double)cells / (double)(ts_map_cells(map) - map->blocked);
}

static bool is_in_assumed_metres(const ts_map_use *use)
{
    const ts_frame *frame = &use->given->frame;
    bool is_dxf = use->given->origin && use->given->origin->layers;
    return frame->drawn && !frame->geographic && frame->unit == 0 && use->sizing.map_width == 0 &&
           !is_dxf;
}

static void check_scale(const ts_map_use *use, ts_warnings *warnings)
{
    ts_map_size size = ts_map_size_of(use->given, use->sizing);
    const char *what = is_picture(use) ? "pixel" : "cell";
    const char *unit = unit_of(use) ? unit_of(use) : "units";
    double width = use->fitted->width * size.cell;
    if (use->scale_assumed && !use->model)
        ts_warn(warnings, "The file has no scale, so a model will assume one. Set map_width to the "
                          "true width of the whole picture.");
    else if (use->scale_assumed)
        ts_warn(
            warnings,
            "The file has no scale, so one of %g %s a %s was assumed, which makes the map %g %s "
            "wide. Set map_width to its true width.",
            size.unit, unit, what, width, unit);
    else if (is_in_assumed_metres(use) && !use->given->frame.town && width > WIDEST_PLAN)
        ts_warn(warnings,
                "The coordinates were assumed to be metres, which makes the plan %.0f m wide. If "
                "they are not, set map_unit, or map_width to its true width.",
                width);
    else if (is_in_assumed_metres(use) && width < 0.6)
        ts_warn(warnings,
                "The coordinates were assumed to be metres, which makes the plan tiny. If "
                "they are not, set map_unit, or map_width to its true width.");
}

/* The wall that was laid over the paper around a building does not count. */
static bool is_mostly_wall(const ts_map *map)
{
    ts_error ignored;
    ts_map *floor = ts_map_copy_walls(map, &ignored);
    if (!floor)
        return true;
    ts_map_invert(floor);
    ts_cell_box box = ts_map_box_of_walls(floor);
    bool mostly = (double)floor->blocked < (1 - MOSTLY) * box.width * box.height;
    ts_map_release(floor);
    return mostly;
}

static void check_walls(const ts_map_use *use, ts_warnings *warnings)
{
    const ts_map *map = use->fitted;
    double share = (double)map->blocked / (double)ts_map_cells(map);
    if (map->blocked == 0)
        ts_warn(warnings, "No walls were found.%s",
                is_picture(use) ? " Set map_ink to light if they are lighter than the paper, or "
                                  "map_threshold to a low number such as 0.05 if they are faint."
                                : "");
    else if (share == 1 || (share > MOSTLY && !map->building && ts_map_cells(map) >= 100 &&
                            !ts_geometry_has(&map->geometry, TS_ROLE_FLOOR) && is_mostly_wall(map)))
        ts_warn(warnings, "The map is mostly wall: %.0f%% of it.%s", 100 * share,
                is_picture(use) ? " If the walls are the light lines, set map_ink to light; if a "
                                  "shaded floor was taken for wall, raise map_threshold."
                                : "");
    if (map->courtyard_cells > 0)
        ts_warn(warnings,
                "Courtyards of %s in all are sealed off from the streets, and were left out.",
                say_area(use, map->courtyard_cells).text);
}

static bool check_doors(const ts_map_use *use, ts_warnings *warnings, ts_error *error)
{
    ts_map_size size = ts_map_size_of(use->given, use->sizing);
    size_t closed = 0;
    const ts_building *building = use->given->building;
    if (!building && !ts_count_closed_doors(use->given, &size, &closed, error))
        return false;
    for (int i = 0; building && i < building->storey_count; i++) {
        ts_map_size own = ts_map_size_of(building->plans[i],
                                         (ts_sizing){.map_cell = size.cell, 1, .tile_cells = 1});
        size_t count = 0;
        if (!ts_count_closed_doors(building->plans[i], &own, &count, error))
            return false;
        closed += count;
    }
    if (closed > 0)
        ts_warn(warnings, "Cells of %.3g %s closed %zu %s. Lower map_cell to keep %s open.",
                size.cell, unit_of(use) ? unit_of(use) : "units", closed,
                closed == 1 ? "door or narrow passage" : "doors or narrow passages",
                closed == 1 ? "it" : "them");
    return true;
}

/* What would change the flow through a door, in a model that times it. */
static void check_door_widths(const ts_map_use *use, ts_warnings *warnings)
{
    const ts_frame *given = &use->given->frame;
    if (!ts_model_has_exits(use->model) || given->town)
        return;
    ts_map_size size = ts_map_size_of(use->given, use->sizing);
    if (size.cell < use->sizing.map_cell)
        ts_warn(warnings,
                "A map_cell of %g m would change the widths of doors, so the cells are %g m.",
                use->sizing.map_cell, size.cell);
    if (ts_moves_doors(use->given, size.cell, size.unit))
        ts_warn(warnings,
                "Walls were moved onto cells of %g m, so a door may be that much wider or narrower "
                "than drawn, and its flow with it. Set map_cell to 0.1 or less.",
                cell_of(use));
    if (!use->sizing.doorways && ts_any_line_exit(use->given))
        ts_warn(warnings, "In a scenario of version 1 or 2, an exit that is drawn as a line passes "
                          "up to twice as many as a door of its width. Set \"version\" to 3.");
}

/* ---- Floor with no way out, or a poor one ---------------------------------------------------- */

/* Whether people with bodies will walk on it. A model with patches has none. */
static bool is_walked(const ts_map_use *use)
{
    if (!ts_map_has_scale(use) || use->fitted->frame.town || cell_of(use) < FINEST_WALKED)
        return false;
    return !use->model || (ts_model_has_exits(use->model) && !use->sizing.whole_cells);
}

/* Leaves `sealed` empty if it fails. One cell of twice the reach is room enough. */
static bool seal_slits(const ts_map_use *use, int side, double reach, ts_sealed *sealed,
                       ts_error *error)
{
    double cell = cell_of(use);
    if (is_walked(use) && cell < 2 * reach &&
        !ts_seal_slits(use->fitted, (ts_body){side, reach / cell}, SMALLEST_ROOM / (cell * cell),
                       sealed, error))
        sealed->cells = ts_map_keep_if(sealed->cells, false);
    return sealed->cells != NULL;
}

bool ts_map_sealed(const ts_map_use *use, ts_sealed *sealed, ts_error *error)
{
    const ts_map *map = use->fitted;
    double least = 0;
    if (ts_map_has_scale(use))
        least = SMALLEST_ROOM / (cell_of(use) * cell_of(use));
    else if (is_picture(use)) /* the loops of letters */
        least = fmax(4, (double)ts_map_cells(map) / 5000);
    /* Without a model, a picture's margin is the way out, but a chink in its edge is not. */
    bool has_margin = ts_map_count_edge_walls(map) < (size_t)map->width + (size_t)map->height;
    bool edge_exits = use->model ? ts_model_has_exits(use->model)
                                 : (is_picture(use) || is_bare_drawing(use)) && has_margin;
    int side = (int)fmax(round(WALKED_SQUARE / fmax(cell_of(use), FINEST_WALKED)), 1);
    return ts_find_sealed(map, edge_exits, least, sealed, error) &&
           seal_slits(use, side, WALKER_REACH, sealed, error);
}

bool ts_map_cramped(const ts_map_use *use, const ts_sealed *sealed, ts_sealed *cramped,
                    ts_error *error)
{
    double least = SMALLEST_CRAMPED / (cell_of(use) * cell_of(use));
    *cramped = (ts_sealed){.cells = ts_map_copy_walls(sealed->cells, error),
                           .from_exits = sealed->from_exits};
    bool found = cramped->cells && seal_slits(use, 1, 0.999 * NARROWEST_DOOR / 2, cramped, error) &&
                 ts_sealed_subtract(cramped, sealed->cells, least, error);
    cramped->cells = ts_map_keep_if(cramped->cells, found);
    return found;
}

static phrase say_largest(const ts_map_use *use, const ts_sealed *floor)
{
    phrase said;
    char parts[64] = "The place is";
    if (floor->parts > 1)
        snprintf(parts, sizeof parts, "The largest of %zu parts is", floor->parts);
    snprintf(said.text, sizeof said.text, "%s at %.120s", parts,
             say_place(use, floor->largest).text);
    return said;
}

static void warn_of_sealed(const ts_map_use *use, const ts_sealed *sealed, ts_warnings *warnings)
{
    char advice[240] = "";
    if (is_picture(use) && use->given->origin->thin_lines > 0)
        snprintf(advice, sizeof advice,
                 " Thin lines such as door swings seem to seal it: set map_lines to %d to leave "
                 "them out.",
                 use->given->origin->thin_lines);
    if (use->given->origin && use->given->origin->outlined)
        snprintf(advice + strlen(advice), sizeof advice - strlen(advice),
                 " To open a room, give its door's place in map_doors.");
    size_t cells = sealed->cells->blocked;
    ts_warn(warnings, "%s of floor (%.2g%%) are sealed off from %s. %s.%s%s",
            say_area(use, cells).text, fmin(floor_share(use->fitted, cells), 99),
            sealed->from_exits ? "every exit" : "the rest", say_largest(use, sealed).text,
            sealed->by_slits ? " A gap that is too narrow for a person is no way out." : "",
            advice);
}

static bool check_sealed(const ts_map_use *use, ts_warnings *warnings, ts_error *error)
{
    ts_sealed sealed;
    ts_sealed cramped = {0};
    bool found =
        ts_map_sealed(use, &sealed, error) && ts_map_cramped(use, &sealed, &cramped, error);
    if (found && sealed.parts > 0)
        warn_of_sealed(use, &sealed, warnings);
    if (found && cramped.parts > 0)
        ts_warn(warnings,
                "%s of floor (%.2g%%) can be left only through a gap of under %g m, which is "
                "narrower than a door. %s. See whether lettering or furniture is in the way.",
                say_area(use, cramped.cells->blocked).text,
                fmin(floor_share(use->fitted, cramped.cells->blocked), 99), NARROWEST_DOOR,
                say_largest(use, &cramped).text);
    ts_map_release(sealed.cells);
    ts_map_release(cramped.cells);
    return found;
}

/* ---- Outdoors, and areas --------------------------------------------------------------------- */

static bool places_agents(const ts_map *map)
{
    for (size_t i = 0; i < map->mark_count; i++)
        if (map->marks[i].letter != TS_EXIT_MARK)
            return true;
    return ts_geometry_has(&map->geometry, TS_AREA_START);
}

static bool check_outdoors(const ts_map_use *use, ts_warnings *warnings, ts_error *error)
{
    ts_outdoors outdoors = {0};
    if (!use->fitted->frame.town && !use->fitted->building && !places_agents(use->fitted) &&
        !ts_outdoors_find(use->fitted, &outdoors, error))
        return false;
    if (outdoors.ground && floor_share(use->fitted, outdoors.ground->blocked) >= 5)
        ts_warn(warnings,
                "%.0f%% of the floor lies outside the building, so people may be placed there. %s",
                floor_share(use->fitted, outdoors.ground->blocked),
                (is_picture(use) || is_bare_drawing(use)) && outdoors.doorsteps->blocked > 0
                    ? "Set map_outside to exit, or give the map a start area."
                    : "Give the map a start area, or crop it.");
    ts_outdoors_free(&outdoors);
    return true;
}

/* Areas belong to storeys. A line still counts on a flight's apron, but no route heeds a door
 * there. */
static bool is_off_the_floor(const ts_map *map, const ts_area *area)
{
    if (area->role != TS_AREA_LINE && area->role != TS_AREA_DOOR)
        return false;
    ts_vec middle = ts_scale(ts_add(area->points[0], area->points[1]), 0.5);
    const ts_seam *seam = ts_apron_at(map, middle);
    if (seam)
        return area->role == TS_AREA_DOOR && ts_seam_past(seam, middle) > map->cell / 2;
    ts_cell_box about = {(int)fmin(fmax(middle.x / map->cell, 0), map->width) - 1,
                         (int)fmin(fmax(middle.y / map->cell, 0), map->height) - 1, 3, 3};
    return ts_map_count_walls(map, about) == 9;
}

static void check_lines_on_storeys(const ts_map *map, ts_warnings *warnings)
{
    const ts_area *area = NULL;
    for (int i = 0; map->building && (area = ts_map_area(map, i)); i++) {
        if (is_off_the_floor(map, area)) {
            ts_warn(
                warnings,
                "The %s \"%s\" lies on a flight of stairs or in a wall, where it does not work. "
                "Draw it on a storey's floor, or along the stair's foot or head.",
                ts_role_names[area->role], strlen(area->name) < 100 ? area->name : "...");
            return;
        }
    }
}

static void check_areas(const ts_map_use *use, ts_warnings *warnings)
{
    check_lines_on_storeys(use->fitted, warnings);
    const ts_area *area = NULL;
    for (int i = 0; (area = ts_map_area(use->fitted, i)); i++) {
        if (area->size == 0) {
            ts_warn(warnings,
                    "The %s \"%s\" covers no free cell: it lies in a wall or off the map, "
                    "or is very small.",
                    ts_role_names[area->role], strlen(area->name) < 100 ? area->name : "...");
            break;
        }
    }
    if (ts_map_has_mark(use->given, TS_EXIT_MARK) && !ts_map_has_mark(use->fitted, TS_EXIT_MARK))
        ts_warn(warnings,
                "The marked exits are narrower than a cell, and were lost. Lower map_cell.");
}

void ts_map_warnings(const ts_map_use *use, ts_warnings *warnings)
{
    const ts_map_origin *origin = use->given->origin;
    for (int i = 0; origin && i < origin->warnings.count; i++)
        ts_warn(warnings, "%s", origin->warnings.text[i]);
    if (use->reading)
        ts_reading_check(use->reading, origin, warnings);
    check_scale(use, warnings);
    check_walls(use, warnings);
    check_areas(use, warnings);
    ts_warn_of_unread(&use->given->geometry, use->model, warnings);
    check_door_widths(use, warnings);
    ts_error error;
    if (!ts_map_check_marks(use->given, use->model, &error))
        ts_warn(warnings, "A letter may be a slip: %.200s.", error.message);
    if (!check_doors(use, warnings, &error) || !check_sealed(use, warnings, &error) ||
        !check_outdoors(use, warnings, &error))
        ts_warn(warnings, "The map could not be checked for sealed floor: %.200s.", error.message);
}

static json_t *to_hundredths(double number)
{
    return ts_json_number(round(100 * number) / 100);
}

json_t *ts_openings_json(const ts_map_use *use)
{
    const ts_map_origin *origin = use->given->origin;
    const ts_frame *frame = &use->given->frame;
    double cell = ts_map_size_of(use->given, use->sizing).unit * frame->cell;
    json_t *openings = json_array();
    for (int i = 0; i < origin->opening_count; i++) {
        const ts_opening *opening = &origin->openings[i];
        ts_point at = ts_frame_from_cells(frame, opening->middle);
        at = origin->picture ? (ts_point){floor(at.x), floor(at.y)} : at;
        json_t *item = json_pack("{si so so}", "number", i + 1, "x", to_hundredths(at.x), "y",
                                 to_hundredths(at.y));
        if (origin->picture)
            ts_json_put(&item, "pixels", json_integer((int)round(opening->width)));
        ts_json_put(&item, "width",
                    ts_map_has_scale(use) ? to_hundredths(opening->width * cell) : json_null());
        ts_json_push(&openings, item);
    }
    return openings;
}

void ts_put_layers(json_t **json, const ts_map *map)
{
    const ts_blob *text = map->origin->layers;
    if (text)
        ts_json_put(json, "layers", json_loadb((const char *)text->bytes, text->size, 0, NULL));
}

json_t *ts_warnings_json(const ts_warnings *warnings)
{
    json_t *list = json_array();
    for (int i = 0; i < warnings->count; i++)
        ts_json_push(&list, ts_json_text(warnings->text[i]));
    return list;
}
