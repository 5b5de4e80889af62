#include "io/saved/checkpoint_format.h"
#include "io/saved/checkpoint_links.h"
#include "io/saved/checkpoint_patches.h"
#include "io/saved/checkpoint_rules.h"
#include "io/saved/own_fields.h"
#include "io/scenario/scenario_file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "world/calls/blackboard.h"
#include "world/setup/restore.h"
#include "world/store/columns.h"

#include <stdlib.h>

static void put_names(json_t **header, const ts_model *model, const ts_schema *columns)
{
    json_t *kinds = json_array();
    for (int i = 0; i < model->kind_count; i++)
        ts_json_push(&kinds, ts_json_text(model->kinds[i].name));
    ts_json_put(header, "kinds", kinds);

    json_t *actions = json_array();
    for (int i = 0; i < model->action_count; i++)
        ts_json_push(&actions, ts_json_text(model->actions[i]));
    ts_json_put(header, "actions", actions);

    json_t *names = json_array();
    for (int i = 0; i < columns->count; i++)
        ts_json_push(&names, ts_json_text(ts_column_name(model, columns, columns->listed[i])));
    ts_json_put(header, "columns", names);
}

static json_t *header_json(const ts_world *world, const ts_schema *columns, const char *owner)
{
    ts_progress progress = ts_world_progress(world);
    json_t *memory = json_array();
    for (int i = 0; i < TS_MAX_MEMORY; i++)
        ts_json_push(&memory, ts_json_hash((ts_bits){.number = progress.memory[i]}.word));

    const ts_scenario *scenario = ts_world_scenario(world);
    json_t *header = json_pack("{s:s, s:s?}", "program", TS_VERSION, "attachment", owner);
    ts_json_put(&header, "tick", json_integer((json_int_t)progress.tick));
    ts_json_put(&header, "agent_steps", json_integer((json_int_t)progress.agent_steps));
    ts_json_put(&header, "next_id", json_integer(progress.next_id));
    ts_json_put(&header, "arity", json_integer(progress.arity));
    ts_json_put(&header, "agents", json_integer((json_int_t)ts_world_population(world)));
    ts_json_put(&header, "memory", memory);
    size_t blackboard = 0;
    if (ts_world_blackboard(world, &blackboard))
        ts_json_put(&header, "blackboard", json_integer((json_int_t)blackboard));
    put_names(&header, ts_scenario_model(scenario), columns);
    ts_describe_rules(&header, ts_scenario_model(scenario));
    ts_describe_own_fields(&header, ts_scenario_model(scenario));
    ts_describe_links(&header, world);
    ts_describe_patches(&header, world);
    ts_json_put(&header, "scenario", ts_scenario_to_json(scenario));
    return header;
}

static bool write_header(ts_block_writer *writer, json_t *header, ts_error *error)
{
    char *text = json_dumps(header, JSON_COMPACT);
    json_decref(header);
    bool written =
        text ? ts_blocks_put(writer, text, strlen(text), error) : ts_out_of_memory(error);
    free(text);
    return written;
}

/* `count` agents from `first` on. */
static void pack_agents(ts_planes batch, const ts_schema *columns, const ts_agents *agents,
                        size_t first, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ts_planes planes = {batch.batch, batch.next + i, batch.stride};
        ts_planes_put(&planes, agents->id[first + i], TS_ID_PLANES);
        ts_planes_put(&planes, agents->kind[first + i], 1);
        ts_planes_put(&planes, agents->action[first + i], 1);
    }
    for (int column = 0; column < columns->count; column++) {
        for (size_t i = 0; i < count; i++) {
            ts_planes planes = ts_planes_of_column(batch, column, batch.next + i);
            double value = ts_column_value(agents, columns, columns->listed[column], first + i);
            ts_planes_put(&planes, (ts_bits){.number = value}.word, sizeof value);
        }
    }
}

static bool write_agents(ts_block_writer *writer, const ts_world *world, const ts_schema *columns,
                         ts_error *error)
{
    uint8_t *batch = malloc(ts_batch_bytes(TS_BATCH_AGENTS, columns->count));
    if (!batch)
        return ts_out_of_memory(error);
    size_t left = ts_world_population(world); /* counting those in the batch */
    size_t filled = 0;
    bool written = true;
    for (int tile = 0; written && tile < ts_world_tile_count(world); tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t first = 0; written && first < agents.count;) {
            size_t size = ts_batch_agents(left);
            size_t count =
                agents.count - first < size - filled ? agents.count - first : size - filled;
            pack_agents((ts_planes){batch, filled, size}, columns, &agents, first, count);
            first += count;
            filled += count;
            if (filled == size) {
                written = ts_blocks_put(writer, batch, ts_batch_bytes(size, columns->count), error);
                left -= size;
                filled = 0;
            }
        }
    }
    free(batch);
    return written;
}

static bool write_checkpoint(FILE *stream, const ts_world *world, ts_attachment attachment,
                             ts_error *error)
{
    if (attachment.size > TS_MAX_ATTACHMENT)
        return ts_fail(error, TS_FAILED, "a checkpoint's attachment may hold at most %d bytes",
                       TS_MAX_ATTACHMENT);
    ts_schema columns = ts_schema_of(ts_scenario_model(ts_world_scenario(world)));
    size_t size = 0;
    const void *blackboard = ts_world_blackboard(world, &size);
    ts_block_writer writer = ts_blocks_begin(&ts_checkpoint_format, stream);
    if (!write_header(&writer, header_json(world, &columns, attachment.owner), error) ||
        !ts_blocks_put(&writer, attachment.data, attachment.size, error) ||
        (blackboard && !ts_blocks_put(&writer, blackboard, size, error)) ||
        !write_agents(&writer, world, &columns, error) || !ts_write_links(&writer, world, error) ||
        !ts_write_patches(&writer, world, error))
        return false;
    ts_blocks_end(&writer);
    return true;
}

bool ts_checkpoint_save(const char *path, const ts_world *world, ts_attachment attachment,
                        ts_error *error)
{
    ts_output *output = ts_output_replace(path, error);
    if (output && write_checkpoint(ts_output_stream(output), world, attachment, error))
        return ts_output_close(output, error);
    ts_output_discard(output);
    return false;
}

bool ts_checkpoint_encode(const ts_world *world, ts_attachment attachment, ts_bytes *bytes,
                          ts_error *error)
{
    FILE *stream = ts_bytes_open(bytes);
    if (!stream)
        return ts_out_of_memory(error);
    bool written = write_checkpoint(stream, world, attachment, error);
    if (ts_bytes_close(stream, bytes) && written)
        return true;
    free(bytes->data);
    *bytes = (ts_bytes){0};
    return written && ts_out_of_memory(error);
}
