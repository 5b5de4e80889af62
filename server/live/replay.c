#include "live/replay.h"

#include "io/text/json.h"
#include "live/attachment.h"
#include "live/recorder.h"
#include "platform/clock.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include <inttypes.h>
#include <stdlib.h>

enum {
    KEYFRAME_TICKS = 100, /* the fewest between two */
    KEYFRAME_REST = 50,   /* so that making them takes at most a fiftieth of the time */
    MOST_MARKS = 100,
    LONGEST_INTERVENTION = 1 << 20, /* bytes */
};

static void show_span(ts_simulation *simulation)
{
    const ts_timeline *timeline = &simulation->timeline;
    ts_state *state = &simulation->state;
    state->first =
        timeline->keyframes.count ? ts_moment_at(&timeline->keyframes, 0)->tick : state->tick;
    state->last = timeline->last;
}

static void timeline_changed(ts_simulation *simulation)
{
    show_span(simulation);
    simulation->edition++;
    ts_simulation_changed(simulation);
}

/* The latest at or before a tick, or NULL. */
static const ts_moment *keyframe_for(const ts_timeline *timeline, uint64_t tick)
{
    size_t count = ts_moments_before(&timeline->keyframes, tick + 1);
    return count > 0 ? ts_moment_at(&timeline->keyframes, count - 1) : NULL;
}

/* ---- Keeping --------------------------------------------------------------------------------- */

/* Without the memory for one the run goes on, and only seeking is slower. */
static void keep_keyframe(ts_simulation *simulation, bool for_the_file)
{
    double began = ts_thread_seconds();
    ts_bytes bytes;
    ts_error ignored;
    if (ts_attachment_keyframe(simulation, &bytes, &ignored)) {
        ts_entry entry = {TS_ENTRY_KEYFRAME, simulation->state.tick, bytes.data, bytes.size};
        ts_timeline_add_keyframe(&simulation->timeline, entry, true, &ignored);
        if (simulation->max_memory > 0)
            ts_timeline_thin(&simulation->timeline, simulation->max_memory / 4, entry.tick, true);
        if (for_the_file)
            ts_recorder_put(simulation->recorder, simulation, entry);
        free(bytes.data);
    }
    simulation->keyframe_due = ts_clock_seconds() + KEYFRAME_REST * (ts_thread_seconds() - began);
}

void ts_replay_begin(ts_simulation *simulation)
{
    ts_timeline_clear(&simulation->timeline);
    simulation->timeline.last = simulation->state.tick;
    keep_keyframe(simulation, false);
    timeline_changed(simulation);
}

void ts_replay_adopt(ts_simulation *simulation, ts_recording *recording)
{
    ts_timeline_clear(&simulation->timeline);
    simulation->timeline = recording->timeline;
    recording->timeline = (ts_timeline){0};
    if (recording->history.end.count > 0) {
        ts_history_restart(&simulation->history, recording->history.stride);
        for (int i = 0; i < recording->history.end.count; i++)
            ts_history_add(&simulation->history, &recording->history.rows[i]);
    }
    timeline_changed(simulation);
}

void ts_replay_keep_tick(ts_simulation *simulation, const ts_history_row *row)
{
    ts_timeline *timeline = &simulation->timeline;
    uint64_t tick = simulation->state.tick;
    bool is_new = tick > timeline->last;
    if (is_new)
        timeline->last = tick;
    /* A replay makes keyframes too, so that going back and forth in one place gets quicker. */
    const ts_moment *latest = keyframe_for(timeline, tick);
    if ((!latest || tick - latest->tick >= KEYFRAME_TICKS) &&
        ts_clock_seconds() >= simulation->keyframe_due)
        keep_keyframe(simulation, is_new);
    if (is_new && row)
        ts_recorder_put_row(simulation->recorder, simulation, row);
    show_span(simulation);
}

void ts_replay_keep_intervention(ts_simulation *simulation, const json_t *intervention)
{
    ts_timeline *timeline = &simulation->timeline;
    uint64_t tick = simulation->state.tick;
    if (tick < timeline->last) {
        /* The file must first reach the tick that it branches from. */
        ts_recorder_flush(simulation->recorder, simulation);
        ts_timeline_branch(timeline, tick);
        ts_history_branch(&simulation->history, tick);
        ts_recorder_put(simulation->recorder, simulation,
                        (ts_entry){TS_ENTRY_BRANCH, .tick = tick});
    }
    char *text = json_dumps(intervention, JSON_COMPACT);
    ts_entry entry = {TS_ENTRY_INTERVENTION, tick, text, text ? strlen(text) : 0};
    ts_error ignored;
    bool kept = text && entry.size <= LONGEST_INTERVENTION && timeline->keyframes.count > 0 &&
                ts_timeline_add_intervention(timeline, entry, &ignored);
    /* A past that lacks an intervention would replay wrongly, so it ends here. */
    if (kept)
        ts_recorder_put(simulation->recorder, simulation, entry);
    else
        ts_recorder_finish(simulation->recorder, simulation);
    if (!kept || !ts_timeline_bound(timeline))
        ts_replay_begin(simulation);
    free(text);
    timeline_changed(simulation);
}

/* ---- Playing --------------------------------------------------------------------------------- */

static json_t *parse_intervention(const ts_moment *moment)
{
    if (moment->bytes.size > LONGEST_INTERVENTION)
        return NULL;
    return json_loadb(moment->bytes.data, moment->bytes.size, 0, NULL);
}

bool ts_replay_repeat(ts_simulation *simulation, ts_error *error)
{
    const ts_moments *interventions = &simulation->timeline.interventions;
    uint64_t tick = simulation->state.tick;
    for (size_t i = ts_moments_before(interventions, tick);
         i < interventions->count && ts_moment_at(interventions, i)->tick == tick; i++) {
        json_t *intervention = parse_intervention(ts_moment_at(interventions, i));
        bool repeated = ts_simulation_intervene(simulation, intervention, error);
        json_decref(intervention);
        if (!repeated)
            return ts_error_prefix(error, "the intervention at tick %" PRIu64 " cannot be repeated",
                                   tick);
    }
    return true;
}

void ts_replay_repeat_or_fail(ts_simulation *simulation)
{
    ts_error error;
    if (!ts_replay_repeat(simulation, &error))
        ts_simulation_fail(simulation, &error);
}

/* Puts a keyframe of this run in the world's place, and repeats the interventions of its tick. */
static bool jump(ts_simulation *simulation, const ts_checkpoint *keyframe, ts_error *error)
{
    ts_world *world = ts_simulation_build(simulation, TS_SEEKING, NULL, keyframe, error);
    ts_scenario *scenario = world ? ts_scenario_copy(ts_world_scenario(world), error) : NULL;
    if (!scenario) {
        ts_world_destroy(world);
        return false;
    }
    ts_simulation_replace_world(simulation, world, scenario);
    ts_simulation_note_rules(simulation, keyframe);
    ts_attachment_apply_deaths(simulation, keyframe);
    ts_replay_repeat_or_fail(simulation);
    return true;
}

static bool restore_keyframe(ts_simulation *simulation, const ts_moment *keyframe, ts_error *error)
{
    const ts_model *model = ts_scenario_model(simulation->scenario);
    ts_catalogue catalogue = {.plugins = {model}, .plugin_count = 1}; /* it may be a plugin */
    ts_checkpoint *checkpoint =
        ts_checkpoint_decode(keyframe->bytes.data, keyframe->bytes.size, &catalogue, error);
    if (!checkpoint)
        return false;
    bool belongs = ts_checkpoint_tick(checkpoint) == keyframe->tick &&
                   ts_scenario_model(ts_checkpoint_scenario(checkpoint)) == model;
    bool restored = belongs ? jump(simulation, checkpoint, error)
                            : ts_fail(error, TS_BAD_INPUT,
                                      "the recording is damaged: a keyframe is out of place");
    ts_checkpoint_destroy(checkpoint);
    return restored;
}

bool ts_replay_approach(ts_simulation *simulation, uint64_t target, ts_error *error)
{
    const ts_state *state = &simulation->state;
    if (target < state->first || target > state->last)
        return ts_refuse(error, "tick",
                         "\"tick\" must be from %" PRIu64 " to %" PRIu64
                         ", the span of the timeline",
                         state->first, state->last);
    /* A keyframe holds no records, so the tick that leads to the target is run again for them. */
    bool reruns = target > state->first &&
                  atomic_load_explicit(&simulation->records, memory_order_relaxed) != 0;
    const ts_moment *keyframe = keyframe_for(&simulation->timeline, target - reruns);
    if (simulation->world && state->tick <= target && (!keyframe || keyframe->tick <= state->tick))
        return true;
    return keyframe ? restore_keyframe(simulation, keyframe, error)
                    : ts_simulation_check(simulation, error);
}

/* ---- Showing --------------------------------------------------------------------------------- */

bool ts_replay_encode(const ts_simulation *simulation, size_t room, ts_bytes *bytes,
                      ts_error *error)
{
    FILE *stream = ts_bytes_open(bytes);
    if (!stream)
        return ts_out_of_memory(error);
    ts_block_writer writer = ts_recording_begin(stream);
    bool written = ts_timeline_write(&simulation->timeline, &simulation->history,
                                     ts_scenario_model(simulation->scenario), room, &writer, error);
    ts_blocks_end(&writer);
    bool kept = ts_bytes_close(stream, bytes);
    return written && (kept || ts_out_of_memory(error));
}

static json_t *mark_json(const ts_moment *moment)
{
    json_t *intervention = parse_intervention(moment);
    const char *key = json_string_value(json_object_get(intervention, "key"));
    const char *kind = json_string_value(json_object_get(intervention, "kind"));
    const json_t *value = json_object_get(intervention, "value");
    ts_digits digits = ts_number_format(json_number_value(value));
    const char *shown = json_is_boolean(value) ? (json_is_true(value) ? "true" : "false")
                                               : json_string_value(value);
    char text[120];
    if (key)
        snprintf(text, sizeof text, "%s = %s", key, shown ? shown : digits.text);
    else if (kind)
        snprintf(text, sizeof text, "dropped %s", kind);
    else
        snprintf(text, sizeof text, "changed agents");
    json_decref(intervention);
    return json_pack("{s:I, s:o}", "tick", (json_int_t)moment->tick, "text", ts_json_text(text));
}

json_t *ts_replay_marks(const ts_simulation *simulation)
{
    const ts_moments *all = &simulation->timeline.interventions;
    json_t *marks = json_array();
    for (size_t i = all->count > MOST_MARKS ? all->count - MOST_MARKS : 0; i < all->count; i++)
        ts_json_push(&marks, mark_json(ts_moment_at(all, i)));
    return marks;
}
