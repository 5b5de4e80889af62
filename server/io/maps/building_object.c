#include "io/maps/building_object.h"

#include "io/maps/map_object.h"
#include "io/maps/reading_keys.h"
#include "io/maps/shapes/geos.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include "space/atlas.h"

#include <stdlib.h>
#include <string.h>

#define HIGHEST 1e4 /* m */

typedef struct reader {
    ts_building *building;
    const ts_map_source *source;
    ts_plan_reader *read_plan;
    ts_warnings *warnings;
    size_t cells; /* of the plans so far */
} reader;

static bool is_taken(const ts_building *building, const char *name)
{
    for (int i = 0; i < building->storey_count; i++)
        if (strcmp(building->storeys[i].name, name) == 0)
            return true;
    for (int i = 0; i < building->stair_count; i++)
        if (strcmp(building->flights[i].stair.name, name) == 0)
            return true;
    return false;
}

static const char *name_in(const json_t *json, const char *key, ts_digits *digits)
{
    const json_t *value = json_object_get(json, key);
    return json_is_string(value) || json_is_number(value) ? ts_json_spell(value, digits) : NULL;
}

/* Without one it is called "storey 2", or the like. */
static bool read_name(const ts_building *building, const json_t *json, const char *what, int number,
                      char name[64], ts_error *error)
{
    if (!json_is_object(json))
        return ts_fail(error, TS_BAD_INPUT, "a %s must be an object", what);
    ts_digits digits;
    const char *text = name_in(json, "name", &digits);
    if (json_object_get(json, "name") && (!text || !*text || strlen(text) >= 64))
        return ts_fail(error, TS_BAD_INPUT, "its name must be a text of 1 to 63 bytes");
    if (text)
        snprintf(name, 64, "%s", text);
    else
        snprintf(name, 64, "%s %d", what, number);
    return !is_taken(building, name) ||
           ts_fail(error, TS_BAD_INPUT, "another storey or stair is named \"%s\"", name);
}

/* ---- Storeys --------------------------------------------------------------------------------- */

/* Takes the settings that say how a file is read out of `rest`. */
static bool take_settings(json_t *rest, ts_reading *reading, ts_error *error)
{
    const char *key = NULL;
    json_t *value = NULL;
    void *next = NULL;
    json_object_foreach_safe(rest, next, key, value)
    {
        const ts_param *param = ts_reading_key(key);
        if (!param)
            continue;
        ts_digits digits;
        const char *text = ts_json_spell(value, &digits);
        ts_value parsed = {0};
        if (!text)
            return ts_fail(error, TS_BAD_INPUT, "%s must be a number or a text", key);
        if (!ts_value_parse(param, text, &parsed, error) ||
            !ts_reading_put(reading, param, parsed, error))
            return false;
        json_object_del(rest, key);
    }
    return true;
}

/* A picture stands on the plan's x axis, unless it is given a corner. */
static bool place_picture(ts_map *plan, const json_t *json, ts_error *error)
{
    const json_t *width = json_object_get(json, "map_width");
    ts_frame *frame = &plan->frame;
    if (frame->scaled)
        return (!width && !json_object_get(json, "corner")) ||
               ts_fail(error, TS_BAD_INPUT,
                       "its file has a scale and a place of its own, so it takes no \"map_width\" "
                       "or \"corner\"");
    if (!(json_number_value(width) >= 0.1 && json_number_value(width) <= 1e5))
        return ts_fail(error, TS_BAD_INPUT,
                       "its file has no scale; add a \"map_width\", the true width of the whole "
                       "picture, from 0.1 to 100000 m");
    if (plan->geometry.area_count > 0)
        return ts_fail(error, TS_BAD_INPUT, "its file has areas but no scale; give it a \"cell\"");
    frame->scaled = frame->y_up = true;
    frame->cell = json_number_value(width) / plan->width;
    frame->corner = (ts_point){0, plan->height * frame->cell};
    return ts_points_from_json(json, "corner", 1, &frame->corner, error);
}

static ts_map *read_file(const reader *in, const json_t *json, json_t *rest, ts_map_source *source,
                         ts_error *error)
{
    source->reading.width = fmax(json_number_value(json_object_get(json, "map_width")), 0);
    json_object_del(rest, "map_width");
    json_object_del(rest, "corner");
    json_object_del(rest, "areas");
    ts_map *plan =
        take_settings(rest, &source->reading, error) ? in->read_plan(rest, source, error) : NULL;
    if (plan)
        ts_reading_check(&source->reading, plan->origin, &plan->origin->warnings);
    return ts_map_keep_if(plan,
                          plan && place_picture(plan, json, error) &&
                              ts_map_add_areas(plan, json_object_get(json, "areas"),
                                               &source->reading, &plan->origin->warnings, error));
}

static ts_map *read_storey_plan(const reader *in, const json_t *json, ts_error *error)
{
    ts_map_source source = {{.has_exits = true, .marks_guesses = true, .of_storey = true},
                            .folder = in->source->folder};
    json_t *rest = json_copy((json_t *)json);
    json_object_del(rest, "name");
    json_object_del(rest, "elevation");
    bool has_rows = json_object_get(rest, "rows") != NULL;
    ts_map *plan = NULL;
    if (!rest || (has_rows && !json_object_get(rest, "y_up") &&
                  json_object_set_new(rest, "y_up", json_true()) != 0))
        ts_out_of_memory(error);
    else if (json_object_size(rest) == 0)
        ts_fail(error, TS_BAD_INPUT, "it needs a \"floor\", \"rows\" or a \"file\"");
    else if (json_object_get(rest, "file"))
        plan = read_file(in, json, rest, &source, error);
    else
        plan = in->read_plan(rest, &source, error);
    json_decref(rest);
    return plan;
}

static bool check_plan(reader *in, const ts_map *plan, ts_error *error)
{
    in->cells += ts_map_cells(plan);
    if (in->cells > (size_t)16 * TS_MAX_MAP_SIDE * TS_MAX_MAP_SIDE)
        return ts_fail(error, TS_BAD_INPUT, "the storeys are too large together");
    if (!plan->frame.scaled || !plan->frame.y_up)
        return ts_fail(error, TS_BAD_INPUT,
                       "its rows need a \"cell\" in metres, and \"y_up\" cannot be false");
    return (!plan->frame.geographic && !plan->frame.town) ||
           ts_fail(error, TS_BAD_INPUT,
                   "a storey cannot be a town, or in degrees; 'map export' turns it into a plan in "
                   "metres");
}

static bool read_storey(reader *in, const json_t *json, ts_error *error)
{
    ts_building *building = in->building;
    int index = building->storey_count;
    ts_storey *storey = &building->storeys[index];
    if (!read_name(building, json, "storey", index + 1, storey->name, error))
        return ts_error_prefix(error, "item %d of storeys", index + 1);
    const json_t *elevation = json_object_get(json, "elevation");
    storey->elevation = json_number_value(elevation) + 0.0;
    ts_map *plan = NULL;
    if (json_is_number(elevation) && fabs(storey->elevation) <= HIGHEST)
        plan = read_storey_plan(in, json, error);
    else
        ts_fail(error, TS_BAD_INPUT, "it needs an \"elevation\" from %g to %g m", -HIGHEST,
                HIGHEST);
    if (plan)
        building->plans[building->storey_count++] = plan;
    if (!plan || !check_plan(in, plan, error))
        return ts_error_prefix(error, "storey \"%s\"", storey->name);
    for (int i = 0; i < plan->origin->warnings.count; i++)
        ts_warn(in->warnings, "Storey \"%s\": %s", storey->name, plan->origin->warnings.text[i]);
    ts_blob_release(plan->origin->file); /* it is never read again */
    plan->origin->file = NULL;
    return true;
}

/* ---- Stairs ---------------------------------------------------------------------------------- */

static bool find_storey(const ts_building *building, const json_t *json, const char *key,
                        int *index, ts_error *error)
{
    ts_digits digits;
    ts_spelling spelling = {.word = name_in(json, key, &digits)};
    if (!spelling.word)
        return ts_fail(error, TS_BAD_INPUT, "it needs the name of its \"%s\" storey", key);
    for (*index = 0; *index < building->storey_count; ++*index) {
        if (strcmp(building->storeys[*index].name, spelling.word) == 0)
            return true;
        ts_spelling_offer(&spelling, building->storeys[*index].name);
    }
    return ts_fail(error, TS_BAD_INPUT, "there is no storey \"%.64s\"; %s", spelling.word,
                   ts_spelling_hint(&spelling));
}

static bool read_end(const json_t *json, const char *key, ts_point line[2], ts_error *error)
{
    const char *text = json_string_value(json_object_get(json, key));
    ts_geometry geometry = {0};
    ts_shapes to = {&geometry, .error = error};
    bool parsed =
        !text || (ts_geometry_add_feature(&geometry, TS_ROLE_WALL, error) && ts_add_wkt(&to, text));
    bool is_line =
        parsed && ts_ring_count(&geometry) == 1 && ts_point_count(&geometry) == 2 && to.srid == 0;
    if (is_line)
        memcpy(line, ts_point_at(&geometry, 0), 2 * sizeof *line);
    ts_geometry_free(&geometry);
    if (!parsed)
        return ts_error_prefix(error, "%s", key);
    return is_line ||
           ts_fail(error, TS_BAD_INPUT,
                   "its \"%s\" must be a line of two points, such as \"LINESTRING (4 0, 4 1.2)\"",
                   key);
}

static bool read_stair(reader *in, const json_t *json, ts_error *error)
{
    static const char *const keys[] = {"name", "lower", "upper", "foot", "head", NULL};
    ts_building *building = in->building;
    int index = building->stair_count;
    ts_flight *flight = &building->flights[index];
    if (!read_name(building, json, "stair", index + 1, flight->stair.name, error))
        return ts_error_prefix(error, "item %d of stairs", index + 1);
    building->stair_count++;
    return (ts_check_map_keys(json, "a stair", keys, error) &&
            find_storey(building, json, "lower", &flight->stair.lower, error) &&
            find_storey(building, json, "upper", &flight->stair.upper, error) &&
            read_end(json, "foot", flight->ends[TS_FOOT], error) &&
            read_end(json, "head", flight->ends[TS_HEAD], error) &&
            ts_flight_measure(flight, building, error)) ||
           ts_error_prefix(error, "stair \"%s\"", flight->stair.name);
}

/* ---- The whole ------------------------------------------------------------------------------- */

static bool check_lists(const json_t *json, const ts_map_source *source, ts_error *error)
{
    static const char *const keys[] = {"storeys", "stairs", NULL};
    static const char *const misplaced[] = {"floor", "walls", "areas", "rows", "file"};
    const json_t *stairs = json_object_get(json, "stairs");
    size_t count = json_array_size(json_object_get(json, "storeys"));
    if (source->reading.of_storey)
        return ts_fail(error, TS_BAD_INPUT, "a storey cannot have storeys or stairs of its own");
    if (count == 0 || count > TS_MAX_STOREYS)
        return ts_fail(error, TS_BAD_INPUT,
                       "\"storeys\" must be a list of 1 to %d, each with a name, an elevation and "
                       "a floor; \"stairs\" join them",
                       TS_MAX_STOREYS);
    if (stairs && (!json_is_array(stairs) || json_array_size(stairs) > TS_MAX_STAIRS))
        return ts_fail(error, TS_BAD_INPUT, "\"stairs\" must be a list of at most %d",
                       TS_MAX_STAIRS);
    for (int i = 0; i < TS_COUNT(misplaced); i++)
        if (json_object_get(json, misplaced[i]))
            return ts_fail(error, TS_BAD_INPUT,
                           "in a map with storeys, \"%s\" belongs to one of them", misplaced[i]);
    return ts_check_map_keys(json, "a map with storeys", keys, error);
}

ts_map *ts_map_read_building(const json_t *json, const ts_map_source *source,
                             ts_plan_reader *read_plan, ts_warnings *warnings, ts_error *error)
{
    if (!check_lists(json, source, error))
        return NULL;
    reader in = {calloc(1, sizeof *in.building), source, read_plan, .warnings = warnings};
    if (!in.building) {
        ts_out_of_memory(error);
        return NULL;
    }
    const json_t *storeys = json_object_get(json, "storeys");
    const json_t *stairs = json_object_get(json, "stairs");
    bool sound = true;
    for (size_t i = 0; sound && i < json_array_size(storeys); i++)
        sound = read_storey(&in, json_array_get(storeys, i), error);
    for (size_t i = 0; sound && i < json_array_size(stairs); i++)
        sound = read_stair(&in, json_array_get(stairs, i), error);
    ts_map *map = sound ? ts_atlas_of(in.building, error) : NULL;
    ts_building_free(in.building);
    return map;
}
