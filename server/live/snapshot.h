/*
 * A raw copy of the world between two ticks, from which every client's frame is cut.
 *
 * There is one snapshot. The network thread writes its wishes on it and lends it to the environment
 * thread, which fills it and hands it back. So nothing is copied while nobody is waiting for a
 * frame, and its buffers are reused.
 */
#ifndef TS_LIVE_SNAPSHOT_H
#define TS_LIVE_SNAPSHOT_H

#include "live/closeup.h"
#include "live/network.h"
#include "live/patch_copy.h"
#include "live/trace_copy.h"

enum {
    TS_MAX_DETAILS = 64,  /* selected agents in one snapshot; more wait for the next */
    TS_MAX_OUTLOOKS = 16, /* views of different parts of a network or a large world; likewise */
    TS_MAX_FIGURES = 2000,
    TS_MAX_SAMPLED = 16, /* of the model's layers */
};

/* The parts that cost too much to copy unless a client shows them. */
typedef struct ts_wishes {
    bool deaths, tiles, trace;
    uint32_t layers, patches; /* a bit for each of the model's */
    uint32_t selected[TS_MAX_DETAILS];
    ts_outlook outlooks[TS_MAX_OUTLOOKS];
    ts_framing framings[TS_MAX_OUTLOOKS];
    int selected_count, outlook_count, framing_count;
    bool in_closeups; /* the answer: the world was too large to copy, and has only these framings */
} ts_wishes;

/* What a view calls a layer of patches. The prefix keeps it apart from "density" and the like. */
typedef struct ts_layer_name {
    char text[TS_MAX_NAME];
} ts_layer_name;

ts_layer_name ts_patch_layer_name(const ts_patch *patch);

/* Adds what a view shows. False, adding nothing, if there is no room for its selection or its part
 * of a network. */
bool ts_wishes_add(ts_wishes *wishes, const ts_viewport *view, const ts_model *model);

/* Whether they hold all that a view shows. */
bool ts_wishes_cover(const ts_wishes *wishes, const ts_viewport *view, const ts_model *model);

typedef struct ts_detail {
    bool found;
    ts_agent agent;
    ts_buffer figures;
    size_t figure_count;
    json_t *acquaintance; /* NULL unless the model is social or has links */
} ts_detail;

typedef struct ts_sampled_layer {
    ts_raster raster;
    ts_freshness freshness;
} ts_sampled_layer;

/* All zeros is empty. */
typedef struct ts_snapshot {
    ts_wishes wishes;

    bool taken; /* otherwise the run has failed or memory ran out, and the rest means nothing */
    uint64_t run, version;
    const ts_model *model;
    ts_layout layout;
    ts_history_row now;
    size_t counts[TS_KIND_LIMIT];
    ts_buffer sprites;     /* tile by tile */
    ts_buffer tile_starts; /* a uint32_t index into `sprites` for each tile, and one for the end */
    ts_closeup closeups[TS_MAX_OUTLOOKS]; /* in place of those two: by `wishes.framings` */
    ts_history history;
    char *places; /* as JSON; or NULL */

    bool any_deaths;
    ts_raster deaths;
    ts_raster tiles; /* planes: agents, gathered, messages, and with a trace its traffic */
    ts_trace_copy trace;
    int reach;
    ts_sampled_layer layers[TS_MAX_SAMPLED];
    ts_patch_copy patches[TS_MAX_PATCHES];
    ts_detail details[TS_MAX_DETAILS];      /* in the order of `wishes.selected` */
    ts_network_part parts[TS_MAX_OUTLOOKS]; /* and of `wishes.outlooks` */
    ts_kin kin;

    double rate;   /* ticks a second */
    double cost;   /* seconds that the copy took, apart from the model's layers */
    bool flat_out; /* the environment has no time to spare */
} ts_snapshot;

void ts_snapshot_take(ts_snapshot *snapshot, ts_simulation *simulation);
void ts_snapshot_free(ts_snapshot *snapshot);

/* For a rectangle within the world, if the snapshot is in close-ups. NULL if nobody wished for it.
 */
const ts_closeup *ts_snapshot_closeup(const ts_snapshot *snapshot, ts_rect rect);

/* Whether it has a sprite for every agent there. */
bool ts_snapshot_has_sprites(const ts_snapshot *snapshot, ts_rect rect);

/* NULL if that agent was not wished for or is not in the world. */
const ts_detail *ts_snapshot_detail(const ts_snapshot *snapshot, uint32_t id);

/* NULL unless the view shows a network, and that was wished for. */
const ts_network_part *ts_snapshot_part(const ts_snapshot *snapshot, const ts_viewport *view);

#endif
