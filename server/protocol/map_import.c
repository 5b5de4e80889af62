/* `import_map`: what a map file would become, with all that the page's import step shows. It
 * changes no world. */
#include "io/maps/map_file.h"
#include "io/maps/map_message.h"
#include "io/maps/map_object.h"
#include "io/maps/map_warnings.h"
#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "protocol/fields.h"
#include "protocol/request.h"
#include "runtime/error.h"
#include "world/plan/map_plan.h"
#include <stdlib.h>

/* The preset, or else the world's model with its tiles, in the newest version. */
static ts_scenario *begin(const ts_request *request, ts_error *error)
{
    const json_t *preset = ts_field_value(request->json, "preset");
    if (preset && !json_is_string(preset)) {
        ts_refuse(error, "preset", "\"preset\" must be a name, as a string");
        return NULL;
    }
    if (preset)
        return ts_scenario_preset(json_string_value(preset), request->catalogue, error);
    const ts_scenario *world = request->scene->scenario;
    ts_scenario *scenario = ts_scenario_create(ts_scenario_model(world), error);
    static const char *const kept[] = {"tile_size", "tile_cells"};
    for (int i = 0; scenario && i < TS_COUNT(kept); i++) {
        int index = ts_scenario_find(world, kept[i], error);
        if (index < 0 || !ts_scenario_put(scenario, index, ts_scenario_get(world, index), error)) {
            ts_scenario_destroy(scenario);
            return NULL;
        }
    }
    return scenario;
}

static bool apply_settings(ts_scenario *scenario, json_t *set, ts_error *error)
{
    if (set && !json_is_object(set))
        return ts_refuse(error, "set", "\"set\" must be an object");
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach (set, key, value)
        if (!ts_scenario_set_json(scenario, key, value, TS_NO_FILES, error))
            return false;
    return true;
}

/* Takes `map`, and gives it with these areas in place of its own. */
static ts_map *replace_areas(ts_map *map, json_t *areas, ts_error *error)
{
    json_t *json = ts_map_json_as_object(ts_map_to_json(map));
    ts_json_put(&json, "areas", json_incref(areas));
    ts_map *changed = json ? ts_map_from_json(json, &(ts_map_source){0}, error) : NULL;
    if (!json)
        ts_out_of_memory(error);
    if (changed) {
        ts_map_origin *unused = changed->origin;
        changed->origin = map->origin;
        map->origin = unused;
    }
    json_decref(json);
    ts_map_release(map);
    return changed;
}

/* Without "file", the world's own map. */
static ts_map *read_upload(const ts_request *request, const ts_scenario *scenario, ts_error *error)
{
    if (!ts_field_value(request->json, "file")) {
        ts_map *map = request->scene->map ? ts_scenario_map(request->scene->scenario, error) : NULL;
        json_t *json = map ? ts_map_to_json(map) : NULL;
        ts_map_release(map);
        map = json ? ts_map_from_json(json, &(ts_map_source){0}, error) : NULL;
        if (!json)
            ts_refuse(error, "file", "this world has no map, so give a \"file\"");
        json_decref(json);
        return map;
    }
    ts_upload file = {0};
    ts_upload image = {0};
    ts_map *map = NULL;
    if ((!ts_field_value(request->json, "image") ||
         ts_read_file(request->json, "image", NULL, &image, error)) &&
        ts_read_file(request->json, "file", request->parts, &file, error)) {
        ts_map_source source = {ts_scenario_reading(scenario), .image = image.bytes};
        map = ts_map_read(file.bytes.data, file.bytes.size, &source, error);
        ts_close_file(&file, "file", map != NULL, error);
    }
    free(image.bytes.data);
    return map;
}

static json_t *stored_text(const ts_map *map)
{
    json_t *json = ts_map_json_as_object(ts_map_to_json(map));
    char *text = json ? json_dumps(json, JSON_COMPACT) : NULL;
    json_t *string = text ? json_string(text) : NULL;
    free(text);
    json_decref(json);
    return string;
}

static json_t *report(const ts_map_use *use, ts_error *error)
{
    ts_warnings warnings = {0};
    ts_map_warnings(use, &warnings);
    if (ts_model_has_exits(use->model) && !ts_map_has_mark(use->fitted, TS_EXIT_MARK) &&
        !ts_map_is_open_at_edge(use->fitted))
        ts_warn(&warnings, "The map has no exit. For an evacuation, draw one over the floor.");
    ts_sealed sealed;
    ts_error ignored; /* the warnings have it */
    ts_sealed cramped = {0};
    if (ts_map_sealed(use, &sealed, &ignored))
        ts_map_cramped(use, &sealed, &cramped, &ignored);
    ts_map_size size = ts_map_size_of(use->given, use->sizing);
    const ts_map_origin *origin = use->given->origin;
    json_t *result =
        json_pack("{s:o, s:o, s:o, s:o, s:b, s:i, s:o, s:o}", "map", ts_map_message(use->fitted),
                  "sealed", sealed.cells ? ts_walls_message(sealed.cells) : json_null(), "cell",
                  ts_json_number(size.cell), "unit", ts_json_number(size.unit), "picture",
                  origin->picture, "thin_lines", origin->thin_lines, "warnings",
                  ts_warnings_json(&warnings), "text", stored_text(use->given));
    ts_json_put(&result, "cramped", cramped.parts ? ts_walls_message(cramped.cells) : json_null());
    ts_json_put(&result, "openings", ts_openings_json(use));
    ts_json_put(&result, "outlined", json_boolean(origin->outlined));
    ts_json_put(&result, "exits_guessed", json_boolean(use->given->frame.exits_guessed));
    ts_json_put(&result, "evacuates", json_boolean(ts_model_has_exits(use->model)));
    ts_put_layers(&result, use->given);
    ts_map_release(sealed.cells);
    ts_map_release(cramped.cells);
    if (!result)
        ts_out_of_memory(error);
    return result;
}

json_t *ts_answer_import_map(const ts_request *request, ts_error *error)
{
    ts_scenario *scenario = begin(request, error);
    bool ready = scenario && ts_scenario_find(scenario, "map", error) >= 0 &&
                 apply_settings(scenario, ts_field_value(request->json, "set"), error);
    ts_map *map = ready ? read_upload(request, scenario, error) : NULL;
    if (map && ts_field_value(request->json, "areas"))
        map = replace_areas(map, ts_field_value(request->json, "areas"), error);

    json_t *result = NULL;
    if (map) {
        ts_map_use use = {map, .sizing = ts_scenario_sizing(scenario),
                          .model = ts_scenario_model(scenario)};
        use.scale_assumed = !map->frame.scaled && use.sizing.map_width == 0 && map->origin->picture;
        ts_map *fitted = ts_map_for_world(map, use.sizing, use.model, error);
        use.fitted = fitted;
        result = fitted ? report(&use, error) : NULL;
        ts_map_release(fitted);
    }
    ts_map_release(map);
    ts_scenario_destroy(scenario);
    return result;
}
