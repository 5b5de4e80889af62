#include "protocol/command_reader.h"

#include "io/maps/map_file.h"
#include "io/scenario_file.h"
#include "protocol/base64.h"
#include "runtime/error.h"
#include "runtime/spelling.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VALUES = 50000,
    LONGEST_ID = 64,
    LONGEST_FILE_NAME = 255,
};

/* A command being read. */
typedef struct reader {
    const ts_catalogue *catalogue;
    bool may_steer;
    ts_command *command;
    ts_error *error;
} reader;

/* ---- Fields ---------------------------------------------------------------------------------- */

/* NULL if it is absent or null. */
static json_t *field(const reader *r, const char *key)
{
    json_t *value = json_object_get(r->command->json, key);
    return json_is_null(value) ? NULL : value;
}

/* Lays an error that names no parameter at a field's door. Returns false. */
static bool blame(const reader *r, const char *key)
{
    if (!r->error->key[0])
        snprintf(r->error->key, sizeof r->error->key, "%s", key);
    return false;
}

static bool is_within(const json_t *value, double min, double max)
{
    double number = json_number_value(value);
    return json_is_number(value) && number >= min && number <= max;
}

static bool is_whole(const json_t *value, double min, double max)
{
    return is_within(value, min, max) && fmod(json_number_value(value), 1) == 0;
}

/* Leaves `*number`, the default, alone if the field is absent. */
static bool read_whole(const reader *r, const char *key, double min, double max, uint64_t *number)
{
    const json_t *value = field(r, key);
    if (value && !is_whole(value, min, max))
        return ts_refuse(r->error, key, "\"%s\" must be a whole number from %.0f to %.0f", key, min,
                         max);
    if (value)
        *number = (uint64_t)json_number_value(value);
    return true;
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

/* jansson spends about 100 bytes on each value, so 16 MiB of "[]," would take half a gigabyte. */
static bool check_bulk(const char *text, size_t size, ts_error *error)
{
    size_t values = 0;
    for (size_t i = 0; i < size; i++)
        values += text[i] == ',' || text[i] == '[' || text[i] == '{';
    return values <= MOST_VALUES ||
           ts_fail(error, TS_BAD_INPUT, "the JSON may hold at most %d values", MOST_VALUES);
}

/* ---- Files ----------------------------------------------------------------------------------- */

typedef struct upload {
    const char *name;
    ts_bytes bytes;
} upload;

static bool read_file(const reader *r, const char *key, upload *file)
{
    const char *text = NULL;
    const char *data = NULL;
    *file = (upload){.name = key};
    if (json_unpack(field(r, key), "{s?s s?s s?s !}", "name", &file->name, "text", &text, "data",
                    &data) != 0 ||
        !text == !data)
        return ts_refuse(r->error, key,
                         "\"%s\" must be an object with a \"name\" and either \"text\" or, in "
                         "base64, \"data\"",
                         key);
    if (strlen(file->name) > LONGEST_FILE_NAME)
        return ts_refuse(r->error, key, "a file's name may be at most %d bytes long",
                         LONGEST_FILE_NAME);
    if (data)
        return ts_base64_decode(data, &file->bytes, r->error) || blame(r, key);
    file->bytes = (ts_bytes){strdup(text), strlen(text)};
    return file->bytes.data || ts_out_of_memory(r->error);
}

/* Frees the file, and names it in the error unless it gave a `result`. */
static bool close_file(const reader *r, const char *key, upload *file, const void *result)
{
    free(file->bytes.data);
    if (result)
        return true;
    ts_error_prefix(r->error, "%s", file->name);
    return blame(r, key);
}

static bool read_map_file(const reader *r, const char *key)
{
    upload file;
    if (!read_file(r, key, &file))
        return false;
    r->command->map = ts_map_parse(file.bytes.data, file.bytes.size, r->error);
    r->command->map_name = file.name;
    return close_file(r, key, &file, r->command->map);
}

static bool read_scenario_file(const reader *r)
{
    upload file;
    if (!read_file(r, "file", &file))
        return false;
    if (check_bulk(file.bytes.data, file.bytes.size, r->error))
        r->command->scenario = ts_scenario_parse(file.bytes.data, file.bytes.size, r->catalogue,
                                                 TS_NO_FILES, r->error);
    return close_file(r, "file", &file, r->command->scenario);
}

static bool read_checkpoint_file(const reader *r)
{
    upload file;
    if (!read_file(r, "checkpoint", &file))
        return false;
    ts_command *command = r->command;
    command->checkpoint_bytes = file.bytes;
    command->checkpoint =
        ts_checkpoint_decode(file.bytes.data, file.bytes.size, r->catalogue, r->error);
    file.bytes.data = NULL;
    return close_file(r, "checkpoint", &file, command->checkpoint);
}

static bool read_recording_file(const reader *r)
{
    upload file;
    if (!read_file(r, "recording", &file))
        return false;
    r->command->recording = ts_recording_open(file.bytes, r->catalogue, r->error);
    return close_file(r, "recording", &file, r->command->recording);
}

/* ---- Commands -------------------------------------------------------------------------------- */

static bool read_preset(const reader *r)
{
    if (!read_name(r, "preset"))
        return false;
    r->command->scenario = ts_scenario_preset(r->command->name, r->catalogue, r->error);
    return r->command->scenario || blame(r, "preset");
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
    return r->command->scenario || blame(r, "scenario");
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
    return flat_out || is_within(speed, TS_SLOWEST, TS_FASTEST) ||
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
    if (what && (strcmp(what, "checkpoint") == 0 || strcmp(what, "recording") == 0)) {
        r->command->verb = strcmp(what, "checkpoint") == 0 ? TS_DO_CHECKPOINT : TS_DO_RECORDING;
        return check_steering(r, what); /* it holds up the ticks */
    }
    return (what && strcmp(what, "scenario") == 0) ||
           ts_refuse(r->error, "what",
                     "\"what\" must be \"scenario\", \"checkpoint\" or \"recording\"");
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
        sound = is_whole(id, 0, UINT32_MAX);
        if (sound)
            view->selected[view->selected_count++] = (uint32_t)json_number_value(id);
    }
    return sound || ts_refuse(r->error, "select", "\"select\" must be a list of at most %d ids",
                              TS_MAX_SELECTED);
}

static bool read_view(const reader *r)
{
    ts_viewport *view = &r->command->view;
    *view = ts_default_viewport();
    const json_t *fps = field(r, "fps");
    const json_t *ack = field(r, "ack");
    if (fps && !is_within(fps, 0, 60))
        return ts_refuse(r->error, "fps", "\"fps\" must be a number from 0 to 60");
    if (ack && !json_is_boolean(ack))
        return ts_refuse(r->error, "ack", "\"ack\" must be true or false");
    view->fps = fps ? json_number_value(fps) : view->fps;
    view->acknowledges = json_is_true(ack);

    uint64_t most = view->most_agents;
    bool sound = read_whole(r, "agents", 0, 20000, &most);
    view->most_agents = most;
    return sound && read_rect(r, &view->rect) && read_layers(r, view) && read_selection(r, view);
}

/* ---- The table ------------------------------------------------------------------------------- */

typedef struct syntax {
    const char *type;
    bool (*read)(const reader *r); /* NULL if it has no fields */
    const char *fields[8];
    bool for_watchers;
} syntax;

static const syntax commands[] = {
    [TS_DO_SETUP] = {"setup",
                     read_setup,
                     {"preset", "scenario", "file", "set", "map", "checkpoint", "recording"},
                     false},
    [TS_DO_RESET] = {"reset", NULL, {NULL}, false},
    [TS_DO_START] = {"start", NULL, {NULL}, false},
    [TS_DO_PAUSE] = {"pause", NULL, {NULL}, false},
    [TS_DO_STEP] = {"step", read_step, {"ticks"}, false},
    [TS_DO_SEEK] = {"seek", read_seek, {"tick"}, false},
    [TS_DO_SPEED] = {"speed", read_speed, {"speed"}, false},
    [TS_DO_ADJUST] = {"adjust", read_adjust, {"key", "value"}, false},
    [TS_DO_DROP] = {"drop", read_drop, {"kind", "x", "y"}, false},
    [TS_DO_READ_MAP] = {"read_map", read_map, {"file"}, false},
    [TS_DO_DESCRIBE] = {"describe", read_preset, {"preset"}, true},
    [TS_DO_SAVE] = {"save", read_save, {"what"}, true},
    [TS_DO_VIEW] = {"view", read_view, {"rect", "agents", "layers", "select", "fps", "ack"}, true},
    [TS_DO_ACK] = {"ack", read_ack, {"frame"}, true},
};

static bool read_id(const reader *r)
{
    json_t *id = field(r, "id");
    if (id && !json_is_number(id) && !(json_is_string(id) && json_string_length(id) <= LONGEST_ID))
        return ts_refuse(r->error, "id", "\"id\" must be a number or a string of at most %d bytes",
                         LONGEST_ID);
    r->command->id = id;
    return true;
}

static bool read_type(const reader *r)
{
    ts_spelling spelling = {.word = json_string_value(field(r, "type"))};
    if (!spelling.word)
        return ts_refuse(r->error, "type",
                         "a message must be a JSON object with a \"type\", such as "
                         "{\"type\": \"start\"}");
    for (int verb = 0; verb < TS_COUNT(commands); verb++) {
        r->command->verb = (ts_verb)verb;
        if (strcmp(commands[verb].type, spelling.word) == 0)
            return true;
    }
    for (int verb = 0; verb < TS_COUNT(commands); verb++)
        ts_spelling_offer(&spelling, commands[verb].type);
    return ts_refuse(r->error, "type", "unknown type \"%.60s\"; %s", spelling.word,
                     ts_spelling_hint(&spelling));
}

static bool check_field(const syntax *known, const char *key, ts_error *error)
{
    if (strcmp(key, "type") == 0 || strcmp(key, "id") == 0)
        return true;
    for (const char *const *name = known->fields; *name; name++)
        if (strcmp(*name, key) == 0)
            return true;
    ts_spelling spelling = {.word = key};
    ts_spelling_offer(&spelling, "id");
    for (const char *const *name = known->fields; *name; name++)
        ts_spelling_offer(&spelling, *name);
    return ts_refuse(error, key, "\"%s\" has no field \"%.60s\"; %s", known->type, key,
                     ts_spelling_hint(&spelling));
}

bool ts_command_parse(const char *text, size_t size, const ts_catalogue *catalogue, bool may_steer,
                      ts_command *command, ts_error *error)
{
    *command = (ts_command){0};
    if (!check_bulk(text, size, error))
        return false;
    json_error_t fault;
    command->json = json_loadb(size ? text : "", size, JSON_REJECT_DUPLICATES, &fault);
    if (!command->json)
        return ts_fail(error, TS_BAD_INPUT, "the message is not a JSON object: %s, at byte %d",
                       fault.text, fault.position);

    reader r = {catalogue, may_steer, command, error};
    if (!read_id(&r) || !read_type(&r))
        return false;
    const syntax *known = &commands[command->verb];
    if (!known->for_watchers && !check_steering(&r, known->type))
        return false;
    for (void *at = json_object_iter(command->json); at;
         at = json_object_iter_next(command->json, at))
        if (!check_field(known, json_object_iter_key(at), error))
            return false;
    return !known->read || known->read(&r);
}
