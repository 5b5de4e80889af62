#include "protocol/commands.h"

#include "io/maps/map_file.h"
#include "io/scenario/scenario_file.h"
#include "io/text/base64.h"
#include "io/text/json.h"
#include "protocol/client.h"
#include "protocol/fields.h"
#include "protocol/stray_id.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_ID = 64,
    LONGEST_QUICK = 16 << 10, /* bytes of a message */
};

/* A command being read. */
typedef struct ts_command_reader {
    const ts_catalogue *catalogue;
    bool may_steer;
    ts_bytes *parts;
    ts_command *command;
    ts_error *error;
} reader;

/* ---- Fields ---------------------------------------------------------------------------------- */

static json_t *field(const reader *r, const char *key)
{
    return ts_field_value(r->command->json, key);
}

static bool read_whole(const reader *r, const char *key, double min, double max, uint64_t *number)
{
    return ts_read_whole(r->command->json, key, min, max, number, r->error);
}

static bool read_name(const reader *r, const char *key)
{
    r->command->name = json_string_value(field(r, key));
    return r->command->name || ts_refuse(r->error, key, "\"%s\" must be a name, as a string", key);
}

static bool read_coordinate(const reader *r, const char *key, double *number)
{
    *number = json_number_value(field(r, key));
    return json_is_number(field(r, key)) ||
           ts_refuse(r->error, key, "\"%s\" must be a number", key);
}

/* ---- Files ----------------------------------------------------------------------------------- */

static bool read_file(const reader *r, const char *key, ts_upload *file)
{
    return ts_read_file(r->command->json, key, r->parts, file, r->error);
}

static bool read_map_file(const reader *r, const char *key)
{
    ts_upload file;
    if (!read_file(r, key, &file))
        return false;
    r->command->map = ts_map_parse(file.bytes.data, file.bytes.size, r->error);
    r->command->map_name = file.name;
    return ts_close_file(&file, key, r->command->map, r->error);
}

static bool read_scenario_file(const reader *r)
{
    ts_upload file;
    if (!read_file(r, "file", &file))
        return false;
    if (ts_check_bulk(file.bytes.data, file.bytes.size, r->error))
        r->command->scenario = ts_scenario_parse(file.bytes.data, file.bytes.size, r->catalogue,
                                                 TS_NO_FILES, r->error);
    return ts_close_file(&file, "file", r->command->scenario, r->error);
}

static bool read_checkpoint_file(const reader *r)
{
    ts_upload file;
    if (!read_file(r, "checkpoint", &file))
        return false;
    ts_command *command = r->command;
    command->checkpoint_bytes = file.bytes;
    command->checkpoint =
        ts_checkpoint_decode(file.bytes.data, file.bytes.size, r->catalogue, r->error);
    file.bytes.data = NULL;
    return ts_close_file(&file, "checkpoint", command->checkpoint, r->error);
}

static bool read_recording_file(const reader *r)
{
    ts_upload file;
    if (!read_file(r, "recording", &file))
        return false;
    r->command->recording = ts_recording_open(file.bytes, r->catalogue, r->error);
    return ts_close_file(&file, "recording", r->command->recording, r->error);
}

/* ---- Commands -------------------------------------------------------------------------------- */

static bool read_preset(const reader *r)
{
    if (!read_name(r, "preset"))
        return false;
    r->command->scenario = ts_scenario_preset(r->command->name, r->catalogue, r->error);
    return r->command->scenario || ts_blame_field(r->error, "preset");
}

static bool read_starting_point(const reader *r)
{
    const json_t *scenario = field(r, "scenario");
    if (!!field(r, "preset") + !!scenario + !!field(r, "file") > 1)
        return ts_fail(r->error, TS_BAD_INPUT,
                       "give only one of \"preset\", \"scenario\" and \"file\"");
    if (field(r, "preset"))
        return read_preset(r);
    if (field(r, "file"))
        return read_scenario_file(r);
    if (!scenario)
        return true;
    r->command->scenario = ts_scenario_from_json(scenario, r->catalogue, TS_NO_FILES, r->error);
    return r->command->scenario || ts_blame_field(r->error, "scenario");
}

static bool check_alone(const reader *r, const char *key)
{
    static const char *const all[] = {"preset", "scenario",   "file",     "set",
                                      "map",    "checkpoint", "recording"};
    for (int i = 0; i < TS_COUNT(all); i++)
        if (strcmp(all[i], key) != 0 && field(r, all[i]))
            return ts_refuse(r->error, key, "a %s is loaded as it is, with no other field", key);
    return true;
}

static bool read_setup(const reader *r)
{
    if (!ts_read_flag(r->command->json, "cautious", &r->command->cautious, r->error))
        return false;
    if (field(r, "checkpoint"))
        return check_alone(r, "checkpoint") && read_checkpoint_file(r);
    if (field(r, "recording"))
        return check_alone(r, "recording") && read_recording_file(r);
    r->command->value = field(r, "set");
    if (r->command->value && !json_is_object(r->command->value))
        return ts_refuse(r->error, "set", "\"set\" must be an object, such as {\"seed\": 2}");
    return read_starting_point(r) && (!field(r, "map") || read_map_file(r, "map"));
}

static bool read_step(const reader *r)
{
    r->command->number = 1;
    return read_whole(r, "ticks", 1, 1e12, &r->command->number);
}

static bool read_seek(const reader *r)
{
    if (!field(r, "tick"))
        return ts_refuse(r->error, "tick", "\"seek\" needs a \"tick\"");
    return read_whole(r, "tick", 0, 0x1p53, &r->command->number);
}

static bool read_speed(const reader *r)
{
    const json_t *speed = field(r, "speed");
    bool flat_out = json_is_string(speed) && strcmp(json_string_value(speed), "max") == 0;
    r->command->speed = flat_out ? INFINITY : json_number_value(speed);
    return flat_out || ts_is_within(speed, TS_SLOWEST, TS_FASTEST) ||
           ts_refuse(r->error, "speed", "\"speed\" must be a number from %g to %d, or \"max\"",
                     TS_SLOWEST, TS_FASTEST);
}

static bool read_adjust(const reader *r)
{
    r->command->value = field(r, "value");
    return read_name(r, "key") &&
           (r->command->value || ts_refuse(r->error, "value", "\"adjust\" needs a \"value\""));
}

static bool read_drop(const reader *r)
{
    return read_name(r, "kind") && read_coordinate(r, "x", &r->command->position.x) &&
           read_coordinate(r, "y", &r->command->position.y);
}

static bool read_map(const reader *r)
{
    return read_map_file(r, "file");
}

static bool check_steering(const reader *r, const char *deed)
{
    return r->may_steer || ts_fail(r->error, TS_BAD_INPUT,
                                   "this link is watch-only; \"%s\" needs the control link", deed);
}

static bool read_save(const reader *r)
{
    const char *what = json_string_value(field(r, "what"));
    if (!read_whole(r, "room", 1, 0x1p53, &r->command->number) ||
        !ts_read_flag(r->command->json, "parts", &r->command->in_parts, r->error))
        return false;
    static const char *const files[] = {"checkpoint", "recording", "patches"}; /* as their verbs */
    for (int i = 0; what && i < TS_COUNT(files); i++) {
        if (strcmp(what, files[i]) == 0) {
            r->command->verb = (ts_verb)(TS_DO_CHECKPOINT + i);
            return check_steering(r, what); /* it holds up the ticks */
        }
    }
    return (what && strcmp(what, "scenario") == 0) ||
           ts_refuse(r->error, "what",
                     "\"what\" must be \"scenario\", \"checkpoint\", \"recording\" or \"patches\"");
}

static bool read_part_data(const reader *r)
{
    const char *data = json_string_value(field(r, "data"));
    if (!data)
        return ts_refuse(r->error, "data", "\"data\" must be a string, in base64");
    return ts_base64_decode(data, &r->command->part, r->error) || ts_blame_field(r->error, "data");
}

static bool read_ack(const reader *r)
{
    if (!field(r, "frame"))
        return ts_refuse(r->error, "frame", "\"ack\" needs the number of a \"frame\"");
    return read_whole(r, "frame", 0, 0x1p53, &r->command->number);
}

/* ---- Views ----------------------------------------------------------------------------------- */

static bool read_rect(const reader *r, ts_rect *rect)
{
    json_t *json = field(r, "rect");
    if (!json)
        return true;
    if (json_unpack(json, "[FFFF!]", &rect->left, &rect->top, &rect->right, &rect->bottom) == 0 &&
        rect->left <= rect->right && rect->top <= rect->bottom)
        return true;
    return ts_refuse(
        r->error, "rect",
        "\"rect\" must be four numbers, [left, top, right, bottom], with left <= right "
        "and top <= bottom");
}

static bool is_short_list(const json_t *list, size_t most)
{
    return !list || (json_is_array(list) && json_array_size(list) <= most);
}

static bool read_layers(const reader *r, ts_viewport *view)
{
    const json_t *list = field(r, "layers");
    bool sound = is_short_list(list, TS_MAX_VIEW_LAYERS);
    for (size_t i = 0; sound && i < json_array_size(list); i++) {
        const char *name = json_string_value(json_array_get(list, i));
        sound = name &&
                snprintf(view->layers[view->layer_count++], TS_MAX_NAME, "%s", name) < TS_MAX_NAME;
    }
    return sound || ts_refuse(r->error, "layers", "\"layers\" must be a list of at most %d names",
                              TS_MAX_VIEW_LAYERS);
}

static bool read_selection(const reader *r, ts_viewport *view)
{
    const json_t *list = field(r, "select");
    bool sound = is_short_list(list, TS_MAX_SELECTED);
    for (size_t i = 0; sound && i < json_array_size(list); i++) {
        const json_t *id = json_array_get(list, i);
        sound = ts_is_whole(id, 0, UINT32_MAX);
        if (sound)
            view->selected[view->selected_count++] = (uint32_t)json_number_value(id);
    }
    return sound || ts_refuse(r->error, "select", "\"select\" must be a list of at most %d ids",
                              TS_MAX_SELECTED);
}

static bool read_depth(const reader *r, ts_trace_depth *depth)
{
    const char *name = json_string_value(field(r, "trace"));
    if (name && strcmp(name, "traffic") == 0)
        *depth = TS_TRACE_TRAFFIC;
    else if (name && strcmp(name, "phases") == 0)
        *depth = TS_TRACE_PHASES;
    else if (field(r, "trace"))
        return ts_refuse(r->error, "trace", "\"trace\" must be \"traffic\" or \"phases\"");
    return true;
}

static bool read_view(const reader *r)
{
    ts_viewport *view = &r->command->view;
    *view = ts_default_viewport();
    const json_t *fps = field(r, "fps");
    if (fps && !ts_is_within(fps, 0, 60))
        return ts_refuse(r->error, "fps", "\"fps\" must be a number from 0 to 60");
    if (!ts_read_flag(r->command->json, "ack", &view->acknowledges, r->error))
        return false;
    view->fps = fps ? json_number_value(fps) : view->fps;

    uint64_t most = view->most_agents;
    uint64_t dots = 0;
    uint64_t around = 0;
    bool sound = read_whole(r, "agents", 0, 20000, &most) && read_whole(r, "dots", 0, 1e6, &dots) &&
                 ts_read_flag(r->command->json, "network", &view->network, r->error) &&
                 read_whole(r, "around", 0, UINT32_MAX, &around) && read_depth(r, &view->trace);
    view->around = (uint32_t)around;
    view->most_dots = dots;
    view->most_agents = most;
    return sound && read_rect(r, &view->rect) && read_layers(r, view) && read_selection(r, view);
}

static json_t *answer_view(const ts_request *request, ts_error *error)
{
    (void)error;
    ts_client *client = request->client;
    if (!client->view.acknowledges)
        client->acks = client->frames;
    client->view = request->command->view;
    client->frame_owed = true;
    client->frame_due = 0;
    return json_object();
}

static ts_effort slow(const ts_command *command)
{
    (void)command;
    return TS_SLOW;
}

static ts_effort reads_a_file(const ts_command *command)
{
    (void)command;
    return TS_READS_A_FILE;
}

/* ---- The table ------------------------------------------------------------------------------- */

// clang-format off
static const ts_command_type commands[] = {
    /* The simulation carries these out, between ticks. */
    {"setup",  TS_DO_SETUP,  read_setup,
     .fields = {"preset", "scenario", "file", "set", "map", "checkpoint", "recording", "cautious"}},
    {"reset",  TS_DO_RESET,  .read = NULL},
    {"start",  TS_DO_START,  .read = NULL},
    {"pause",  TS_DO_PAUSE,  .read = NULL},
    {"stop",   TS_DO_STOP,   .read = NULL},
    {"step",   TS_DO_STEP,   read_step,   .fields = {"ticks"}},
    {"seek",   TS_DO_SEEK,   read_seek,   .fields = {"tick"}},
    {"speed",  TS_DO_SPEED,  read_speed,  .fields = {"speed"}},
    {"adjust", TS_DO_ADJUST, read_adjust, .fields = {"key", "value"}},
    {"drop",   TS_DO_DROP,   read_drop,   .fields = {"kind", "x", "y"}},

    /* These need no world. Only a `save` of more than the scenario changes its verb. */
    {"read_map",   TS_DO_ANSWER, read_map,    {"file"},   ts_answer_read_map, .effort = slow},
    {"describe",   TS_DO_ANSWER, read_preset, {"preset"}, ts_answer_describe, .for_watchers = true},
    {"save",       TS_DO_ANSWER, read_save,   {"what", "room", "parts"},
     ts_answer_save, .for_watchers = true, .effort = slow},
    {"view",       TS_DO_ANSWER, read_view,
     {"rect", "agents", "dots", "layers", "select", "fps", "ack", "network", "around", "trace"},
     answer_view, .for_watchers = true},
    {"read_part",  TS_DO_ANSWER, NULL, {"offset"},                 .answer = ts_answer_read_part},
    {"write_part", TS_DO_ANSWER, read_part_data, {"offset", "size", "data"},
     .answer = ts_answer_write_part},
    {"import_map", TS_DO_ANSWER, NULL, {"file", "image", "preset", "set", "areas"},
     ts_answer_import_map, .effort = reads_a_file},
    {"experiment", TS_DO_ANSWER, NULL,
     {"action", "vary", "runs", "ticks", "paired", "from", "turn", "cell", "metric"},
     ts_answer_experiment, .effort = ts_experiment_effort},
    {"report", TS_DO_ANSWER, NULL, {"action", "runs", "compare"},
     ts_answer_report, .effort = ts_experiment_effort},
    {"export", TS_DO_ANSWER, NULL, {"sliders"}, ts_answer_export, .effort = slow},

    /* These are for classrooms. */
    {"rename",   TS_DO_ANSWER, NULL, {"name"}, .answer = ts_answer_rename},
    {"hand_out", TS_DO_ANSWER, NULL, {"text"}, ts_answer_hand_out, .for_watchers = true},

    /* This has no reply. */
    {"ack", TS_DO_ACK, read_ack, {"frame"}, .for_watchers = true},
};
// clang-format on

static bool read_id(const reader *r)
{
    json_t *id = field(r, "id");
    if (id && !json_is_number(id) && !(json_is_string(id) && json_string_length(id) <= LONGEST_ID))
        return ts_refuse(r->error, "id", "\"id\" must be a number or a string of at most %d bytes",
                         LONGEST_ID);
    r->command->id = id;
    return true;
}

static const ts_command_type *read_type(const reader *r)
{
    ts_spelling spelling = {.word = json_string_value(field(r, "type"))};
    if (!spelling.word) {
        ts_refuse(r->error, "type",
                  "a message must be a JSON object with a \"type\", such as {\"type\": \"start\"}");
        return NULL;
    }
    for (int i = 0; i < TS_COUNT(commands); i++)
        if (strcmp(commands[i].name, spelling.word) == 0)
            return &commands[i];
    for (int i = 0; i < TS_COUNT(commands); i++)
        ts_spelling_offer(&spelling, commands[i].name);
    ts_refuse(r->error, "type", "unknown type \"%.60s\"; %s", spelling.word,
              ts_spelling_hint(&spelling));
    return NULL;
}

static bool check_field(const char *type, const char *const *fields, const char *key,
                        ts_error *error)
{
    if (strcmp(key, "type") == 0 || strcmp(key, "id") == 0)
        return true;
    for (const char *const *name = fields; *name; name++)
        if (strcmp(*name, key) == 0)
            return true;
    ts_spelling spelling = {.word = key};
    ts_spelling_offer(&spelling, "id");
    for (const char *const *name = fields; *name; name++)
        ts_spelling_offer(&spelling, *name);
    return ts_refuse(error, key, "\"%s\" has no field \"%.60s\"; %s", type, key,
                     ts_spelling_hint(&spelling));
}

static bool read_fields(const reader *r, const ts_command_type *type)
{
    json_t *json = r->command->json;
    if (!type->for_watchers && !check_steering(r, type->name))
        return false;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        if (!check_field(type->name, type->fields, json_object_iter_key(at), r->error))
            return false;
    r->command->verb = type->verb;
    return !type->read || type->read(r);
}

static bool read_json(const reader *r, const char *text, size_t size)
{
    json_error_t fault;
    r->command->json = json_loadb(size ? text : "", size, JSON_REJECT_DUPLICATES, &fault);
    if (r->command->json)
        return true;
    const char *unreadable = ts_json_unreadable(&fault);
    if (unreadable || json_error_code(&fault) == json_error_duplicate_key)
        r->command->stray_id = ts_stray_id(text, size);
    if (unreadable)
        return ts_fail(r->error, TS_BAD_INPUT, "the message holds %s, at byte %d", unreadable,
                       fault.position);
    return ts_fail(r->error, TS_BAD_INPUT, "the message is not a JSON object: %s, at byte %d",
                   fault.text, fault.position);
}

const ts_command_type *ts_command_parse(const char *text, size_t size, ts_sender sender,
                                        ts_command *command, ts_error *error)
{
    *command = (ts_command){0};
    reader r = {sender.catalogue, sender.may_steer, sender.parts, command, error};
    if (!ts_check_bulk(text, size, error) || !read_json(&r, text, size) || !read_id(&r))
        return NULL;
    const ts_command_type *type = read_type(&r);
    return type && read_fields(&r, type) ? type : NULL;
}

/* A short message may still hold a file that unpacks into a large map. */
ts_effort ts_command_reading_effort(const char *text, size_t size)
{
    static const char *const files[] = {"file", "map", "scenario", "checkpoint", "recording"};
    if (size > LONGEST_QUICK)
        return TS_READS_A_FILE;
    json_t *json = json_loadb(size ? text : "", size, 0, NULL);
    bool has_file = false;
    for (int i = 0; i < TS_COUNT(files); i++)
        has_file |= ts_field_value(json, files[i]) != NULL;
    json_decref(json);
    return has_file ? TS_READS_A_FILE : TS_QUICK;
}
