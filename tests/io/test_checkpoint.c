#include "io/saved/checkpoint_format.h"
#include "io/text/json.h"
#include "support/errors.h"
#include "support/scramble.h"

#include <stdlib.h>

/* Made by: run --plugin drift.so --ticks 4 --checkpoint v1.ckpt. It must always open. */
#define SAMPLE "tests/samples/checkpoints/v1.ckpt"

static const ts_catalogue models = {.plugins = {&ts_plugin_model, &scramble_model},
                                    .plugin_count = 2};

static ts_bytes encode(const ts_world *world, ts_attachment attachment)
{
    ts_error error;
    ts_bytes bytes;
    assert_done(ts_checkpoint_encode(world, attachment, &bytes, &error));
    return bytes;
}

static ts_world *restore(ts_bytes bytes, const ts_catalogue *catalogue, ts_error *error)
{
    ts_checkpoint *checkpoint = ts_checkpoint_decode(bytes.data, bytes.size, catalogue, error);
    ts_world *world =
        checkpoint ? ts_checkpoint_restore(checkpoint, (ts_world_options){.threads = 1}, error)
                   : NULL;
    ts_checkpoint_destroy(checkpoint);
    return world;
}

static ts_bytes read_sample(void)
{
    ts_error error;
    ts_bytes bytes;
    assert_done(ts_file_read(SAMPLE, 1 << 20, &bytes, &error));
    return bytes;
}

/* Destroys the scenario. */
static void goes_on_the_same(const ts_catalogue *catalogue, ts_scenario *scenario)
{
    ts_error error;
    ts_world *world = world_of(scenario, 2);
    run_ticks(world, 5);
    ts_bytes bytes = encode(world, (ts_attachment){0});
    ts_world *twin = restore(bytes, catalogue, &error);
    assert_done(twin);
    assert_int_equal(ts_world_hash(twin), ts_world_hash(world));
    run_ticks(world, 5);
    run_ticks(twin, 5);
    assert_int_equal(ts_world_hash(twin), ts_world_hash(world));
    assert_int_equal(ts_world_agent_steps(twin), ts_world_agent_steps(world));
    ts_world_destroy(twin);
    ts_world_destroy(world);
    free(bytes.data);
}

TEST(a_restored_world_goes_on_the_same)
{
    static const int counts[] = {0, 1, TS_BATCH_AGENTS, 2 * TS_BATCH_AGENTS + 1};
    for (int i = 0; i < TS_COUNT(counts); i++)
        goes_on_the_same(&models, scenario_of(&ts_plugin_model, "agents=%d jitter=1", counts[i]));
    goes_on_the_same(&models, scenario_of(&scramble_model, "knockout=0.2 update=ordered"));

    ts_model deep = ts_plugin_model;
    deep.three_dimensional = true;
    goes_on_the_same(&(ts_catalogue){.plugins = {&deep}, .plugin_count = 1},
                     scenario_of(&deep, "agents=50 jitter=1"));
}

TEST(an_attachment_goes_only_to_its_owner)
{
    ts_error error;
    ts_world *world = world_of(scenario_of(&ts_plugin_model, "agents=9"), 1);
    ts_bytes bytes = encode(world, (ts_attachment){"serve", "a\0b", 3});
    ts_checkpoint *checkpoint = ts_checkpoint_decode(bytes.data, bytes.size, &models, &error);
    assert_int_equal(ts_checkpoint_attachment(checkpoint, "serve").size, 3);
    assert_memory_equal(ts_checkpoint_attachment(checkpoint, "serve").data, "a\0b", 4);
    assert_null(ts_checkpoint_attachment(checkpoint, "run").data);
    assert_refused(ts_checkpoint_restore(checkpoint, (ts_world_options){.max_agents = 8}, &error),
                   "holds 9 agents, but the limit is 8");
    ts_checkpoint_destroy(checkpoint);
    ts_world_destroy(world);
    free(bytes.data);
}

TEST(every_cut_and_every_flipped_bit_is_named)
{
    ts_error error;
    ts_bytes whole = read_sample();
    for (size_t size = 0; size < whole.size; size++) {
        ts_bytes cut = {memcpy(malloc(size + 1), whole.data, size), size};
        assert_refused(restore(cut, &models, &error), "the checkpoint is cut short");
        free(cut.data);
    }
    uint8_t *byte = (uint8_t *)whole.data;
    for (size_t bit = 0; bit < 8 * whole.size; bit++) {
        byte[bit / 8] ^= 1U << bit % 8;
        assert_refused(restore(whole, &models, &error), "the checkpoint is damaged");
        byte[bit / 8] ^= 1U << bit % 8;
    }
    assert_refused(restore((ts_bytes){whole.data, whole.size + 1}, &models, &error),
                   "follow its end");
    assert_refused(restore(whole, NULL, &error), "no model \"drift\"");
    byte[8] ^= 3;
    byte[12] ^= 3;
    assert_refused(restore(whole, &models, &error), "format version 2");
    byte[0] = byte[1] = '{';
    assert_refused(restore(whole, &models, &error), "not a Tileswarm checkpoint");
    free(whole.data);
}

TEST(the_first_format_still_opens)
{
    ts_error error;
    ts_bytes bytes = read_sample();
    ts_world *world = restore(bytes, &models, &error);
    assert_done(world);
    ts_agent leaf;
    assert_true(ts_world_find(world, 1, &leaf));
    assert_int_equal(ts_world_tick(world), 4);
    assert_true(leaf.position.x == 3 && leaf.position.y == 2 && leaf.velocity.x == 0.25);
    assert_true(leaf.field[0] == 4 && leaf.field[1] == 0.2 && signbit(leaf.field[2]));
    assert_true(metric_of(world, "leaf_ticks") == 10);
    ts_world_destroy(world);
    free(bytes.data);
}

TEST(a_later_model_finds_things_by_name)
{
    ts_error error;
    const ts_kind kinds[] = {{.name = "twig"}, ts_plugin_model.kinds[1], ts_plugin_model.kinds[0]};
    const ts_field fields[] = {{.name = "colour"}, {.name = "wet mass"}, {.name = "age"}};
    const char *const actions[] = {"drifting", "resting"};
    ts_model later = ts_plugin_model;
    later.kinds = kinds;
    later.kind_count = TS_COUNT(kinds);
    later.fields = fields;
    later.actions = actions;

    ts_bytes bytes = read_sample();
    ts_world *world =
        restore(bytes, &(ts_catalogue){.plugins = {&later}, .plugin_count = 1}, &error);
    assert_done(world);
    ts_agent leaf;
    assert_true(ts_world_find(world, 1, &leaf));
    assert_true(leaf.kind == 2 && leaf.action == 0);
    assert_true(leaf.field[0] == 0 && leaf.field[1] == 0.2 && leaf.field[2] == 4);
    ts_world_destroy(world);

    later.kinds = &kinds[2];
    later.kind_count = 1;
    assert_refused(restore(bytes, &(ts_catalogue){.plugins = {&later}, .plugin_count = 1}, &error),
                   "no longer has");
    free(bytes.data);
}

/* The sample with one key of its header replaced, under checksums that hold. */
static ts_bytes sample_with(const char *key, const char *value)
{
    ts_error error;
    ts_bytes sample = read_sample();
    ts_bytes edited;
    ts_block_reader reader;
    assert_done(ts_blocks_open(&reader, &ts_checkpoint_format, sample.data, sample.size, &error));
    ts_block_writer writer =
        ts_blocks_begin(&ts_checkpoint_format, open_memstream(&edited.data, &edited.size));
    ts_bytes block;
    for (int i = 0; ts_blocks_next(&reader, 1 << 20, &block, &error); i++) {
        if (i == 0) {
            json_t *header = json_loads(block.data, 0, NULL);
            ts_json_put(&header, key, json_loads(value, JSON_DECODE_ANY, NULL));
            free(block.data);
            block.data = json_dumps(header, 0);
            block.size = strlen(block.data);
            json_decref(header);
        }
        assert_done(ts_blocks_put(&writer, block.data, block.size, &error));
        free(block.data);
    }
    ts_blocks_end(&writer);
    assert_int_equal(fclose(writer.stream), 0);
    free(sample.data);
    return edited;
}

TEST(an_unsound_header_is_refused)
{
    static const char *const cases[][3] = {
        {"agents", "4", "agents are missing"},
        {"agents", "2", "too large"},
        {"agents", "4294967296", "header"},
        {"tick", "-1", "header"},
        {"arity", "0", "header"},
        {"memory", "[\"zz\"]", "header"},
        {"columns", "[1]", "header"},
        {"kinds", "[]", "no kind"},
        {"scenario", "null", "JSON object"},
        {"scenario", "{\"model\": \"scramble\", \"map\": \"tests/samples/scenarios/yard.txt\"}",
         "there is no map"},
    };
    ts_error error;
    for (int i = 0; i < TS_COUNT(cases); i++) {
        ts_bytes bytes = sample_with(cases[i][0], cases[i][1]);
        assert_refused(restore(bytes, &models, &error), cases[i][2]);
        free(bytes.data);
    }
}
