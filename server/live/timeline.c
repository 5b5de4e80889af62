#include "live/timeline.h"

#include "runtime/error.h"
#include <stdlib.h>
#include <string.h>

enum {
    OVERHEAD = 48,      /* bytes that a moment takes besides its own */
    LONGEST_ROW = 8192, /* bytes of JSON for one tick's metrics */
};

/* ---- Moments --------------------------------------------------------------------------------- */

size_t ts_moments_before(const ts_moments *moments, uint64_t tick)
{
    size_t low = 0;
    for (size_t high = moments->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (ts_moment_at(moments, middle)->tick < tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* After any others at the same tick. */
static bool insert(ts_moments *moments, ts_entry entry, ts_error *error)
{
    char *copy = malloc(entry.size + 1);
    if (!copy || !ts_buffer_reserve(&moments->items, (moments->count + 1) * sizeof(ts_moment))) {
        free(copy);
        return ts_out_of_memory(error);
    }
    *(char *)mempcpy(copy, entry.data, entry.size) = '\0';
    size_t index = ts_moments_before(moments, entry.tick + 1);
    ts_moment *place = ts_moment_at(moments, index);
    memmove(place + 1, place, (moments->count++ - index) * sizeof *place);
    *place = (ts_moment){entry.tick, {copy, entry.size}};
    moments->bytes += entry.size + OVERHEAD;
    return true;
}

static void erase(ts_moments *moments, size_t from, size_t to)
{
    if (from == to)
        return;
    for (size_t i = from; i < to; i++) {
        moments->bytes -= ts_moment_at(moments, i)->bytes.size + OVERHEAD;
        free(ts_moment_at(moments, i)->bytes.data);
    }
    memmove(ts_moment_at(moments, from), ts_moment_at(moments, to),
            (moments->count - to) * sizeof(ts_moment));
    moments->count -= to - from;
}

static void erase_from(ts_moments *moments, uint64_t tick)
{
    erase(moments, ts_moments_before(moments, tick), moments->count);
}

/* ---- The timeline ---------------------------------------------------------------------------- */

void ts_timeline_clear(ts_timeline *timeline)
{
    erase_from(&timeline->keyframes, 0);
    erase_from(&timeline->interventions, 0);
    ts_buffer_free(&timeline->keyframes.items);
    ts_buffer_free(&timeline->interventions.items);
    *timeline = (ts_timeline){0};
}

/* The one whose loss leaves the least gap. The first is never lost, and the last only if alone. */
static size_t least_needed(const ts_moments *keyframes, uint64_t now, bool favour_near)
{
    size_t chosen = 1;
    double least = INFINITY;
    for (size_t i = 1; i + 1 < keyframes->count; i++) {
        const ts_moment *at = ts_moment_at(keyframes, i);
        double gap = (double)(at[1].tick - at[-1].tick);
        if (favour_near)
            gap /= 1 + fabs((double)at->tick - (double)now);
        if (gap < least) {
            least = gap;
            chosen = i;
        }
    }
    return chosen;
}

void ts_timeline_thin(ts_timeline *timeline, size_t room, uint64_t now, bool favour_near)
{
    ts_moments *keyframes = &timeline->keyframes;
    while (keyframes->count > TS_MAX_KEYFRAMES ||
           (keyframes->count > 1 && keyframes->bytes > room)) {
        size_t index = least_needed(keyframes, now, favour_near);
        erase(keyframes, index, index + 1);
    }
}

bool ts_timeline_add_keyframe(ts_timeline *timeline, ts_entry entry, bool favour_near,
                              ts_error *error)
{
    if (!insert(&timeline->keyframes, entry, error))
        return false;
    ts_timeline_thin(timeline, TS_KEYFRAME_BYTES, entry.tick, favour_near);
    return true;
}

bool ts_timeline_add_intervention(ts_timeline *timeline, ts_entry entry, ts_error *error)
{
    return insert(&timeline->interventions, entry, error);
}

bool ts_timeline_bound(ts_timeline *timeline)
{
    ts_moments *keyframes = &timeline->keyframes;
    ts_moments *interventions = &timeline->interventions;
    while (interventions->bytes > TS_INTERVENTION_BYTES) {
        if (keyframes->count < 2)
            return false;
        erase(keyframes, 0, 1);
        erase(interventions, 0, ts_moments_before(interventions, ts_moment_at(keyframes, 0)->tick));
    }
    return true;
}

void ts_timeline_branch(ts_timeline *timeline, uint64_t tick)
{
    erase_from(&timeline->keyframes, tick + 1);
    erase_from(&timeline->interventions, tick + 1);
    timeline->last = tick;
}

/* ---- Writing --------------------------------------------------------------------------------- */

static uint64_t tick_or_never(const ts_moments *moments, size_t index)
{
    return index < moments->count ? ts_moment_at(moments, index)->tick : UINT64_MAX;
}

static bool put_moment(ts_block_writer *writer, ts_entry_type type, const ts_moment *moment,
                       ts_error *error)
{
    return ts_recording_put(
        writer, (ts_entry){type, moment->tick, moment->bytes.data, moment->bytes.size}, error);
}

bool ts_timeline_write(const ts_timeline *timeline, const ts_history *history,
                       const ts_model *model, size_t room, ts_block_writer *writer, ts_error *error)
{
    if (timeline->keyframes.count == 0)
        return ts_fail(error, TS_FAILED, "there was no memory to keep this run's past");
    const ts_history_row *row = history->rows;
    const ts_history_row *end = row + history->end.count;
    while (row < end && row->tick < ts_moment_at(&timeline->keyframes, 0)->tick)
        row++;
    size_t stride = 1 + timeline->keyframes.bytes / room;
    size_t keyframe = 0;
    size_t intervention = 0;
    for (bool written = true; written;) {
        uint64_t keyframe_tick = tick_or_never(&timeline->keyframes, keyframe);
        uint64_t intervention_tick = tick_or_never(&timeline->interventions, intervention);
        uint64_t next = keyframe_tick < intervention_tick ? keyframe_tick : intervention_tick;
        if (row < end && row->tick < next) {
            written = ts_recording_put_metrics(writer, model, row->tick, row->metrics, error);
            row++;
        } else if (next == UINT64_MAX) {
            return ts_recording_put(writer, (ts_entry){TS_ENTRY_REACHED, .tick = timeline->last},
                                    error);
        } else if (next == keyframe_tick) {
            written = put_moment(writer, TS_ENTRY_KEYFRAME,
                                 ts_moment_at(&timeline->keyframes, keyframe), error);
            keyframe += stride;
        } else {
            written = put_moment(writer, TS_ENTRY_INTERVENTION,
                                 ts_moment_at(&timeline->interventions, intervention++), error);
        }
    }
    return false;
}

/* ---- Reading --------------------------------------------------------------------------------- */

typedef struct reading {
    ts_recording *recording;
    const ts_catalogue *catalogue;
} reading;

static bool take_keyframe(const reading *r, ts_entry entry, ts_error *error)
{
    ts_recording *recording = r->recording;
    if (!ts_timeline_add_keyframe(&recording->timeline, entry, false, error))
        return false;
    if (recording->opening)
        return true;
    ts_bytes kept = ts_moment_at(&recording->timeline.keyframes, 0)->bytes;
    recording->opening = ts_checkpoint_decode(kept.data, kept.size, r->catalogue, error);
    return recording->opening &&
           (ts_checkpoint_tick(recording->opening) == entry.tick ||
            ts_fail(error, TS_BAD_INPUT, "the recording is damaged: a keyframe is out of place"));
}

/* By name, so that a model may gain or lose metrics. */
static void take_metrics(ts_recording *recording, ts_entry entry)
{
    if (!ts_history_wants(&recording->history, entry.tick) || entry.size > LONGEST_ROW)
        return;
    const ts_model *model = ts_scenario_model(ts_checkpoint_scenario(recording->opening));
    json_t *json = json_loadb(entry.data, entry.size, 0, NULL);
    ts_history_row row = {.tick = entry.tick};
    for (int i = 0; i < model->metric_count; i++) {
        const json_t *value = json_object_get(json, model->metrics[i].name);
        row.metrics[i] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    json_decref(json);
    ts_history_add(&recording->history, &row);
}

static bool take_entry(void *context, ts_entry entry, ts_error *error)
{
    const reading *r = context;
    ts_recording *recording = r->recording;
    recording->timeline.last = entry.tick;
    switch (entry.type) {
    case TS_ENTRY_KEYFRAME:
        return take_keyframe(r, entry, error);
    case TS_ENTRY_INTERVENTION:
        return ts_timeline_add_intervention(&recording->timeline, entry, error);
    case TS_ENTRY_METRICS:
        take_metrics(recording, entry);
        break;
    case TS_ENTRY_BRANCH:
        ts_timeline_branch(&recording->timeline, entry.tick);
        ts_history_branch(&recording->history, entry.tick);
        break;
    case TS_ENTRY_REACHED:
        break;
    }
    return true;
}

ts_recording *ts_recording_open(ts_bytes bytes, const ts_catalogue *catalogue, ts_error *error)
{
    ts_recording *recording = calloc(1, sizeof *recording);
    if (!recording) {
        ts_out_of_memory(error);
        return NULL;
    }
    ts_history_restart(&recording->history, 1);
    if (ts_recording_read(bytes, take_entry, &(reading){recording, catalogue}, &recording->is_cut,
                          error))
        return recording;
    ts_recording_destroy(recording);
    return NULL;
}

void ts_recording_destroy(ts_recording *recording)
{
    if (!recording)
        return;
    ts_checkpoint_destroy(recording->opening);
    ts_timeline_clear(&recording->timeline);
    free(recording);
}
