/* Any bytes are refused as a recording, or give a timeline that can be sought and saved again. */
#include "fuzz/fuzz.h"
#include "fuzz/mutation.h"
#include "fuzz/small.h"
#include "live/replay.h"
#include "live/set_up.h"
#include "live/steering.h"

enum {
    MOST_ENTRIES = 16,
    ENTRY_ROOM = 1 << 14,
    MOST_TILES_ACROSS = 16,
    MOST_TICKS = 4,
};

static const ts_block_format FORMAT = {"recording", TS_RECORDING_MAGIC, TS_RECORDING_VERSION};

/* ---- Making inputs. Changed bytes would only fail a checksum, so most are packed anew. ---- */

/* Changes, doubles or drops one entry. */
static ts_bytes with_one_entry_changed(ts_block_reader reader, unsigned choice)
{
    ts_error error;
    ts_bytes bytes = {0};
    ts_bytes block;
    FILE *stream = ts_bytes_open(&bytes);
    ts_block_writer writer = ts_recording_begin(stream);
    for (unsigned i = 0;
         reader.at < reader.end && ts_blocks_next(&reader, ENTRY_ROOM, &block, &error); i++) {
        uint8_t copy[ENTRY_ROOM];
        memcpy(copy, block.data, block.size);
        free(block.data);
        unsigned change = i == choice % MOST_ENTRIES ? 1 + choice / MOST_ENTRIES % 8 : 0;
        if (change == 1)
            continue;
        if (change == 2)
            ts_blocks_put(&writer, copy, block.size, &error);
        if (change >= 2)
            block.size = LLVMFuzzerMutate(
                copy, block.size, block.size + 16 < sizeof copy ? block.size + 16 : sizeof copy);
        ts_blocks_put(&writer, copy, block.size, &error);
    }
    ts_blocks_end(&writer);
    require(ts_bytes_close(stream, &bytes), "there is memory for the input", "");
    return bytes;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    ts_block_reader reader;
    ts_error error;
    bool is_cut;
    ts_bytes made = {0};
    if (seed % 100 < 90 && ts_blocks_open_log(&reader, &FORMAT, data, size, &is_cut, &error))
        made = with_one_entry_changed(reader, seed / 100);
    return replace_input(data, size, room, made);
}

/* ---- Trying them ---- */

static void require_round_trip(const ts_simulation *simulation)
{
    ts_error error = {0};
    ts_bytes bytes;
    require(ts_replay_encode(simulation, SIZE_MAX, &bytes, &error),
            "an opened recording can be saved", error.message);
    ts_recording *again = ts_recording_open(bytes, NULL, &error);
    require(again != NULL, "a saved recording can be opened", error.message);
    require(again->timeline.last == simulation->timeline.last &&
                again->timeline.interventions.count == simulation->timeline.interventions.count,
            "a saved recording keeps its span and its interventions", "");
    ts_recording_destroy(again);
    free(bytes.data);
}

/* An intervention that cannot be repeated may fail the run, but must not crash it. */
static void seek(ts_simulation *simulation, uint64_t target)
{
    ts_error error = {0};
    if (!ts_replay_approach(simulation, target, &error)) {
        require_refusal(&error);
        return;
    }
    for (int i = 0; i < MOST_TICKS && simulation->world && simulation->state.tick < target; i++)
        ts_simulation_tick(simulation);
}

static void explore(const ts_command *command)
{
    ts_error error = {0};
    ts_simulation *simulation = ts_simulation_create(SMALL_WORLD, &error);
    ts_scene *scene = ts_simulation_set_up(simulation, command, &error);
    if (scene) {
        json_t *marks = ts_replay_marks(simulation);
        require(marks != NULL, "any interventions have marks", "");
        json_decref(marks);
        require_round_trip(simulation);
        seek(simulation,
             simulation->state.first + (simulation->state.last - simulation->state.first) / 2);
        seek(simulation, simulation->state.last);
        seek(simulation, simulation->state.first);
    } else {
        require_refusal(&error);
    }
    ts_scene_destroy(scene);
    ts_simulation_destroy(simulation);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ts_error error = {0};
    ts_command command = {.verb = TS_DO_SETUP};
    command.recording = ts_recording_open((ts_bytes){(char *)data, size}, NULL, &error);
    if (!command.recording)
        require_refusal(&error);
    else if (ts_checkpoint_arity(command.recording->opening) <= MOST_TILES_ACROSS)
        explore(&command);
    ts_command_free(&command);
    return 0;
}
