#include "protocol/messages.h"

#include "io/describe.h"
#include "io/maps/map_file.h"
#include "io/maps/map_message.h"
#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_text.h"
#include "io/text/base64.h"
#include "io/text/json.h"
#include "protocol/frame.h"
#include "space/builtin_maps.h"
#include <stdlib.h>

enum {
    PROTOCOL = 1,
    PREVIEW_ARITY = 5,
    PREVIEW_TILE_CELLS = 10,
};

/* ---- Parts ----------------------------------------------------------------------------------- */

static json_t *preview_json(const char *name)
{
    const ts_builtin_map *builtin = ts_builtin_map_find(name);
    const ts_asset *asset = ts_catalogue_asset(ts_map_assets, name);
    ts_error error;
    ts_map *map = builtin ? ts_builtin_map_draw(builtin, PREVIEW_ARITY, PREVIEW_TILE_CELLS, &error)
                          : ts_map_parse(asset->data, asset->size, &error);
    json_t *json = map ? ts_map_message(map) : NULL;
    ts_map_release(map);
    return json;
}

static json_t *maps_json(void)
{
    json_t *maps = ts_catalogue_maps();
    for (size_t i = 0; i < json_array_size(maps); i++) {
        json_t *entry = json_array_get(maps, i);
        const char *name = json_string_value(json_object_get(entry, "name"));
        if (json_object_set_new(entry, "map", preview_json(name)) != 0) {
            json_decref(maps);
            return NULL;
        }
    }
    return maps;
}

static json_t *values_json(const ts_scenario *scenario)
{
    json_t *values = json_object();
    for (int i = 0; i < ts_scenario_param_count(scenario); i++) {
        const ts_param *param = ts_scenario_param(scenario, i);
        ts_json_put(&values, param->name, ts_value_to_json(param, ts_scenario_get(scenario, i)));
    }
    return values;
}

static json_t *layout_json(const ts_scene *scene)
{
    const ts_layout *layout = &scene->layout;
    return json_pack(
        "{s:o, s:o, s:i, s:o, s:o, s:i, s:o, s:o}", "width", ts_json_number(layout->width),
        "height", ts_json_number(layout->height), "arity", layout->arity, "tile",
        ts_json_number(layout->tile), "cell", ts_json_number(layout->cell), "reach", scene->reach,
        "pace", ts_json_number(layout->pace), "tick_seconds", ts_json_number(layout->tick_seconds));
}

/* ---- Messages -------------------------------------------------------------------------------- */

ts_packet *ts_hello_message(const ts_catalogue *catalogue, const ts_limits *limits, bool may_steer,
                            bool autoplay)
{
    return ts_packet_from_json(json_pack(
        "{s:s, s:i, s:s, s:s, s:b, s:I, s:I, s:o, s:o}", "type", "hello", "protocol", PROTOCOL,
        "version", TS_VERSION, "role", may_steer ? "control" : "watch", "autoplay", autoplay,
        "max_agents", (json_int_t)limits->max_agents, "max_memory", (json_int_t)limits->max_memory,
        "presets", ts_catalogue_presets(catalogue), "maps", maps_json()));
}

ts_packet *ts_world_message(const ts_scene *scene)
{
    ts_packet *message = ts_packet_create();
    ts_write_json(message,
                  json_pack("{s:s, s:I, s:o, s:o, s:o, s:o, s:o, s:O}", "type", "world", "run",
                            (json_int_t)scene->run, "preset",
                            ts_json_text(scene->preset[0] ? scene->preset : NULL), "model",
                            ts_describe(scene->scenario), "values", values_json(scene->scenario),
                            "layout", layout_json(scene), "map", ts_map_message(scene->map),
                            "warnings", scene->warnings));
    if (message && !message->failed)
        message->size--; /* reopens the object */
    ts_write(message, ",\"scenery\":");
    ts_write_figures(message, ts_scenario_model(scene->scenario), scene->scenery,
                     scene->scenery_count);
    ts_write(message, "}");
    return ts_packet_finish(message);
}

ts_packet *ts_state_message(const ts_state *state, const ts_scenario *scenario, json_t *marks)
{
    json_t *timeline = json_pack("{s:I, s:I, s:O}", "first", (json_int_t)state->first, "last",
                                 (json_int_t)state->last, "marks", marks);
    return ts_packet_from_json(json_pack(
        "{s:s, s:o, s:I, s:I, s:b, s:o, s:o, s:o, s:o, s:o}", "type", "state", "timeline", timeline,
        "run", (json_int_t)state->run, "tick", (json_int_t)state->tick, "running", state->running,
        "speed", isinf(state->speed) ? json_string("max") : ts_json_number(state->speed), "outcome",
        ts_json_text(state->outcome), "failure",
        ts_json_text(state->failure.status ? state->failure.message : NULL), "warning",
        ts_json_text(state->warning[0] ? state->warning : NULL), "values", values_json(scenario)));
}

ts_packet *ts_ok_message(json_t *id, json_t *result)
{
    json_t *reply = json_pack("{s:s, s:O*}", "type", "ok", "id", id);
    if (json_object_update_new(reply, result) == 0)
        return ts_packet_from_json(reply);
    json_decref(reply);
    return NULL;
}

ts_packet *ts_error_message(json_t *id, const ts_error *error)
{
    return ts_packet_from_json(json_pack("{s:s, s:O*, s:o*, s:o}", "type", "error", "id", id, "key",
                                         error->key[0] ? ts_json_text(error->key) : NULL, "message",
                                         ts_json_text(error->message)));
}

ts_packet *ts_refusal_message(const ts_command *command, const ts_error *error)
{
    ts_packet *message = ts_error_message(command->id, error);
    if (!message || !command->stray_id.data)
        return message;
    message->size--; /* reopens the object */
    ts_write(message, ",\"id\":");
    ts_write_bytes(message, command->stray_id.data, command->stray_id.size);
    ts_write(message, "}");
    return ts_packet_finish(message);
}

/* ---- Results --------------------------------------------------------------------------------- */

json_t *ts_answer_read_map(const ts_request *request, ts_error *error)
{
    (void)error;
    return json_pack("{s:o}", "map", ts_map_message(request->command->map));
}

json_t *ts_answer_describe(const ts_request *request, ts_error *error)
{
    (void)error;
    const ts_scenario *scenario = request->command->scenario;
    return json_pack("{s:o, s:o}", "model", ts_describe(scenario), "values", values_json(scenario));
}

json_t *ts_answer_save(const ts_request *request, ts_error *error)
{
    (void)error;
    const ts_scene *scene = request->scene;
    json_t *scenario = ts_scenario_to_json(scene->scenario);
    ts_bytes text = ts_scenario_text(scenario);
    json_t *result = text.data ? json_pack("{s:{s:s+, s:s%}}", "file", "name",
                                           ts_scenario_model(scene->scenario)->name, ".json",
                                           "text", text.data, text.size)
                               : NULL;
    free(text.data);
    json_decref(scenario);
    return result;
}
