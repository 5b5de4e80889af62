#include "io/saved/checkpoint_format.h"
#include "io/saved/checkpoint_links.h"
#include "io/saved/checkpoint_patches.h"
#include "io/saved/checkpoint_rules.h"
#include "io/saved/own_fields.h"
#include "io/scenario/scenario_file.h"
#include "runtime/error.h"
#include "scenario/names.h"
#include "world/calls/blackboard.h"
#include "world/setup/restore.h"
#include "world/store/columns.h"

#include <stdlib.h>

enum {
    MAX_HEADER = 96 << 20,      /* holds the largest map as rows, and files of starting values */
    MAX_HEADER_ITEMS = 1 << 18, /* a small file could unpack into gigabytes of JSON values */
    MAX_NAMES = 256,            /* of kinds or actions, which a byte counts; and of columns */
    MAPPED_FROM = 16 << 20,     /* bytes: a larger file is never in memory all at once */
    UNKNOWN = -1,               /* as ts_names_find says it */
};

#define MAX_FILE ((size_t)3 << 30) /* of one that cannot be mapped, such as a pipe */

/* For each name in the file, its number in today's model, or UNKNOWN. */
typedef struct renumbering {
    int to[MAX_NAMES];
    int count;
} renumbering;

struct ts_checkpoint {
    ts_bytes file; /* unless its bytes were borrowed */
    bool is_mapped;
    json_t *header;
    ts_scenario *scenario;
    ts_progress progress;
    size_t agent_count;
    ts_schema schema;
    renumbering kinds, actions, columns;
    ts_old_choices choices;
    ts_bytes attachment, blackboard;
    ts_block_reader reader; /* ends up at the first batch */
};

/* ---- The header ------------------------------------------------------------------------------ */

static bool bad_header(const ts_checkpoint *checkpoint, ts_error *error)
{
    return ts_blocks_damaged(&checkpoint->reader, "its header is not as it should be", error);
}

static size_t count_items(const ts_bytes *text)
{
    size_t count = 0;
    bool quoted = false;
    for (size_t i = 0; i < text->size; i++) {
        char c = text->data[i];
        quoted ^= c == '"';
        i += c == '\\';
        count += !quoted && (c == ',' || c == '[' || c == '{');
    }
    return count;
}

static bool parse_header(ts_checkpoint *checkpoint, ts_error *error)
{
    ts_bytes text;
    if (!ts_blocks_next(&checkpoint->reader, MAX_HEADER, &text, error))
        return false;
    if (count_items(&text) <= MAX_HEADER_ITEMS)
        checkpoint->header = json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, NULL);
    free(text.data);
    return json_is_object(checkpoint->header) || bad_header(checkpoint, error);
}

static bool read_count(const json_t *header, const char *key, uint64_t most, uint64_t *count)
{
    const json_t *json = json_object_get(header, key);
    *count = (uint64_t)json_integer_value(json);
    return json_is_integer(json) && *count <= most;
}

static bool read_memory(const json_t *list, double *memory)
{
    if (!json_is_array(list) || json_array_size(list) > TS_MAX_MEMORY)
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *digits = json_string_value(json_array_get(list, i));
        if (!digits || strlen(digits) != 16 || strspn(digits, "0123456789abcdef") != 16)
            return false;
        memory[i] = (ts_bits){.word = strtoull(digits, NULL, 16)}.number;
    }
    return true;
}

static bool read_progress(ts_checkpoint *checkpoint)
{
    const json_t *header = checkpoint->header;
    ts_progress *progress = &checkpoint->progress;
    uint64_t next_id = 0;
    uint64_t arity = 0;
    uint64_t agents = 0;
    bool read = read_count(header, "tick", (uint64_t)1 << 53, &progress->tick) &&
                read_count(header, "agent_steps", INT64_MAX, &progress->agent_steps) &&
                read_count(header, "next_id", UINT32_MAX, &next_id) &&
                read_count(header, "arity", TS_MAX_ARITY, &arity) && arity > 0 &&
                read_count(header, "agents", UINT32_MAX, &agents) &&
                read_memory(json_object_get(header, "memory"), progress->memory);
    progress->next_id = (uint32_t)next_id;
    progress->arity = (int)arity;
    checkpoint->agent_count = agents;
    return read;
}

static bool read_names(const ts_checkpoint *checkpoint, const char *key, ts_names today,
                       renumbering *numbers)
{
    const json_t *names = json_object_get(checkpoint->header, key);
    if (!json_is_array(names) || json_array_size(names) > MAX_NAMES)
        return false;
    numbers->count = (int)json_array_size(names);
    for (int i = 0; i < numbers->count; i++) {
        const char *name = json_string_value(json_array_get(names, (size_t)i));
        if (!name)
            return false;
        numbers->to[i] = ts_names_find(today, name);
    }
    return true;
}

static bool read_header(ts_checkpoint *checkpoint, const ts_catalogue *catalogue, ts_error *error)
{
    if (!parse_header(checkpoint, error))
        return false;
    const json_t *scenario = json_object_get(checkpoint->header, "scenario");
    checkpoint->scenario = ts_scenario_from_json(scenario, catalogue, TS_NO_FILES, error);
    if (!checkpoint->scenario)
        return ts_error_prefix(error, "the checkpoint's scenario");
    const ts_model *model = ts_scenario_model(checkpoint->scenario);
    checkpoint->schema = ts_schema_of(model);
    checkpoint->choices = ts_old_choices_in(checkpoint->header, model);
    const char *columns[TS_MAX_COLUMNS];
    for (int i = 0; i < checkpoint->schema.count; i++)
        columns[i] = ts_column_name(model, &checkpoint->schema, i);
    return (read_progress(checkpoint) &&
            read_names(checkpoint, "kinds", TS_NAMES(model->kinds, model->kind_count),
                       &checkpoint->kinds) &&
            read_names(checkpoint, "actions", TS_NAMES(model->actions, model->action_count),
                       &checkpoint->actions) &&
            read_names(checkpoint, "columns", TS_NAMES(columns, checkpoint->schema.count),
                       &checkpoint->columns)) ||
           bad_header(checkpoint, error);
}

static bool read_blackboard(ts_checkpoint *checkpoint, ts_error *error)
{
    uint64_t size = 0;
    if (!json_object_get(checkpoint->header, "blackboard"))
        return true;
    if (!read_count(checkpoint->header, "blackboard", TS_MAX_BLACKBOARD, &size))
        return bad_header(checkpoint, error);
    return ts_blocks_next(&checkpoint->reader, size, &checkpoint->blackboard, error);
}

static bool read_start(ts_checkpoint *checkpoint, const ts_catalogue *catalogue, ts_error *error)
{
    return read_header(checkpoint, catalogue, error) &&
           ts_blocks_next(&checkpoint->reader, TS_MAX_ATTACHMENT, &checkpoint->attachment, error) &&
           read_blackboard(checkpoint, error) &&
           ts_match_own_fields(checkpoint->header, ts_scenario_model(checkpoint->scenario),
                               checkpoint->progress.memory, &checkpoint->blackboard, error);
}

ts_checkpoint *ts_checkpoint_decode(const void *data, size_t size, const ts_catalogue *catalogue,
                                    ts_error *error)
{
    ts_checkpoint *checkpoint = calloc(1, sizeof *checkpoint);
    if (!checkpoint)
        ts_out_of_memory(error);
    else if (ts_blocks_open(&checkpoint->reader, &ts_checkpoint_format, data, size, error) &&
             read_start(checkpoint, catalogue, error))
        return checkpoint;
    ts_checkpoint_destroy(checkpoint);
    return NULL;
}

static bool load(ts_checkpoint *checkpoint, const char *path, const ts_catalogue *catalogue,
                 ts_error *error)
{
    ts_bytes *file = &checkpoint->file;
    checkpoint->is_mapped = ts_file_map(path, MAPPED_FROM, file);
    if (!checkpoint->is_mapped && !ts_file_read(path, MAX_FILE, file, error))
        return false;
    bool opened = checkpoint->is_mapped ? ts_blocks_open_mapped(&checkpoint->reader,
                                                                &ts_checkpoint_format, *file, error)
                                        : ts_blocks_open(&checkpoint->reader, &ts_checkpoint_format,
                                                         file->data, file->size, error);
    return (opened && read_start(checkpoint, catalogue, error)) ||
           ts_error_prefix(error, "%s", path);
}

ts_checkpoint *ts_checkpoint_load(const char *path, const ts_catalogue *catalogue, ts_error *error)
{
    ts_checkpoint *checkpoint = calloc(1, sizeof *checkpoint);
    if (!checkpoint)
        ts_out_of_memory(error);
    else if (load(checkpoint, path, catalogue, error))
        return checkpoint;
    ts_checkpoint_destroy(checkpoint);
    return NULL;
}

void ts_checkpoint_destroy(ts_checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    free(checkpoint->attachment.data);
    free(checkpoint->blackboard.data);
    ts_scenario_destroy(checkpoint->scenario);
    json_decref(checkpoint->header);
    if (checkpoint->is_mapped)
        ts_file_unmap(checkpoint->file);
    else
        free(checkpoint->file.data);
    free(checkpoint);
}

ts_scenario *ts_checkpoint_scenario(ts_checkpoint *checkpoint)
{
    return checkpoint->scenario;
}

uint64_t ts_checkpoint_tick(const ts_checkpoint *checkpoint)
{
    return checkpoint->progress.tick;
}

int ts_checkpoint_arity(const ts_checkpoint *checkpoint)
{
    return checkpoint->progress.arity;
}

const char *ts_checkpoint_warning(const ts_checkpoint *checkpoint)
{
    return ts_rules_differ(checkpoint->header, ts_scenario_model(checkpoint->scenario))
               ? "the model's code or constants have changed since this world was saved, so it "
                 "goes on under the new rules and not as it would have"
               : NULL;
}

ts_attachment ts_checkpoint_attachment(const ts_checkpoint *checkpoint, const char *owner)
{
    const char *saved = json_string_value(json_object_get(checkpoint->header, "attachment"));
    if (!saved || strcmp(saved, owner) != 0)
        return (ts_attachment){0};
    return (ts_attachment){saved, checkpoint->attachment.data, checkpoint->attachment.size};
}

/* ---- The agents ------------------------------------------------------------------------------ */

/* Holds one batch at a time. */
typedef struct unpacker {
    const ts_checkpoint *checkpoint;
    ts_block_reader reader;
    ts_bytes batch;
    size_t first, count; /* the agents in it */
    ts_buffer values;    /* their columns as ts_bits, agent by agent */
} unpacker;

static bool read_values(unpacker *source, ts_error *error)
{
    size_t columns = (size_t)source->checkpoint->columns.count;
    ts_bits *values = ts_buffer_reserve(&source->values, source->count * columns * sizeof *values);
    if (!values)
        return ts_out_of_memory(error);
    ts_planes batch = {(uint8_t *)source->batch.data, 0, source->count};
    for (size_t column = 0; column < columns; column++) {
        for (size_t i = 0; i < source->count; i++) {
            ts_planes planes = ts_planes_of_column(batch, (int)column, i);
            values[i * columns + column].word = ts_planes_take(&planes, sizeof *values);
        }
    }
    return true;
}

static bool next_batch(unpacker *source, ts_error *error)
{
    source->first += source->count;
    source->count = ts_batch_agents(source->checkpoint->agent_count - source->first);
    size_t size = ts_batch_bytes(source->count, source->checkpoint->columns.count);
    free(source->batch.data);
    return ts_blocks_next(&source->reader, size, &source->batch, error) &&
           (source->batch.size == size ||
            ts_blocks_damaged(&source->reader, "some agents are missing", error)) &&
           read_values(source, error);
}

static bool refuse_kind(const ts_checkpoint *checkpoint, int kind, ts_error *error)
{
    const json_t *name = json_array_get(json_object_get(checkpoint->header, "kinds"), (size_t)kind);
    if (!name)
        return ts_blocks_damaged(&checkpoint->reader, "an agent has no kind", error);
    return ts_fail(
        error, TS_BAD_INPUT,
        "the checkpoint holds agents of the kind \"%.64s\", which model %s no longer has",
        json_string_value(name), ts_scenario_model(checkpoint->scenario)->name);
}

/* An action is only for show, so one that the model has dropped becomes its first. A model that
 * names no actions gets its numbers back as they were. */
static int renumber_action(const renumbering *actions, int action)
{
    if (action >= actions->count)
        return action;
    return actions->to[action] == UNKNOWN ? 0 : actions->to[action];
}

static bool unpack_agent(void *context, size_t index, ts_agent *agent, ts_error *error)
{
    unpacker *source = context;
    const ts_checkpoint *checkpoint = source->checkpoint;
    if (index == source->first + source->count && !next_batch(source, error))
        return false;

    ts_planes planes = {(uint8_t *)source->batch.data, index - source->first, source->count};
    agent->id = (uint32_t)ts_planes_take(&planes, TS_ID_PLANES);
    int kind = (int)ts_planes_take(&planes, 1);
    if (kind >= checkpoint->kinds.count || checkpoint->kinds.to[kind] == UNKNOWN)
        return refuse_kind(checkpoint, kind, error);
    agent->kind = checkpoint->kinds.to[kind];
    agent->action = renumber_action(&checkpoint->actions, (int)ts_planes_take(&planes, 1));
    const ts_bits *values = (const ts_bits *)source->values.data +
                            (index - source->first) * (size_t)checkpoint->columns.count;
    for (int i = 0; i < checkpoint->columns.count; i++)
        if (checkpoint->columns.to[i] != UNKNOWN)
            *ts_column_place(agent, &checkpoint->schema, checkpoint->columns.to[i]) =
                values[i].number;
    return ts_renumber_choices(&checkpoint->choices, ts_scenario_model(checkpoint->scenario), agent,
                               error);
}

ts_world *ts_checkpoint_restore(const ts_checkpoint *checkpoint, ts_world_options options,
                                ts_error *error)
{
    return ts_checkpoint_restore_overseen(checkpoint, options, (ts_oversight){0}, error);
}

ts_world *ts_checkpoint_restore_overseen(const ts_checkpoint *checkpoint, ts_world_options options,
                                         ts_oversight oversight, ts_error *error)
{
    if (options.max_agents > 0 && checkpoint->agent_count > options.max_agents) {
        ts_fail(error, TS_BAD_INPUT, "the checkpoint holds %zu agents, but the limit is %zu",
                checkpoint->agent_count, options.max_agents);
        return NULL;
    }
    unpacker source = {.checkpoint = checkpoint, .reader = checkpoint->reader};
    ts_saved_world saved = {
        checkpoint->scenario,  checkpoint->progress, checkpoint->agent_count, unpack_agent, &source,
        .oversight = oversight};
    saved.blackboard = checkpoint->blackboard.data;
    saved.blackboard_size = checkpoint->blackboard.size;
    ts_world *world = ts_world_restore(&saved, options, error);
    free(source.batch.data);
    ts_buffer_free(&source.values);
    if (!world || (ts_read_links(&source.reader, checkpoint->header, world, error) &&
                   ts_read_patches(&source.reader, checkpoint->header, world, error)))
        return world;
    ts_world_destroy(world);
    return NULL;
}
