/*
 * The simulation that all clients share: a world, whether and how fast it runs, and what has been
 * recorded of it. It belongs to the environment thread, and knows nothing of threads.
 */
#ifndef TS_LIVE_SIMULATION_H
#define TS_LIVE_SIMULATION_H

#include "live/activity.h"
#include "live/command.h"
#include "live/history.h"
#include "live/raster.h"
#include "live/scene.h"
#include "platform/child.h"
#include "world/world.h"

typedef struct ts_state {
    uint64_t version; /* grows with every change that a frame could show */
    uint64_t serial;  /* grows with every change that calls for a `state` message */
    uint64_t run, tick;
    uint64_t first, last; /* the ticks that the timeline spans */
    bool running;
    double speed;        /* a multiple of the layout's pace; INFINITY for flat out */
    const char *outcome; /* or NULL */
    ts_error failure;    /* its status is TS_OK unless a tick failed */
    char warning[sizeof((ts_error *)0)->message]; /* the model's first mistake, or empty */
} ts_state;

/* What a tick keeps for the page, besides its results. See world/trace. */
enum {
    TS_KEEP_TRACE = 1,
    TS_KEEP_RECEIPTS = 2,
};

typedef struct ts_state_folder ts_state_folder;
typedef struct ts_recorder ts_recorder;

typedef struct ts_simulation {
    ts_world_options options;
    size_t max_memory;    /* bytes for a world, or 0 */
    bool autoplay;        /* pages are asked to start a run that has not begun */
    bool is_guest;        /* one of many in a process, whose threads give way to the rest */
    ts_activity activity; /* other threads may use this */
    atomic_uint records;  /* and set this, to those flags; it publishes nothing else */
    ts_state_folder *state_folder;     /* borrowed; NULL unless the state is kept on disk */
    ts_recorder *recorder;             /* borrowed; NULL unless runs are recorded to files */
    void (*warn)(const char *warning); /* if set, it is told of state.warning */
    ts_child_origin children;          /* of the processes for experiments beside it */
    ts_state state;
    ts_world *world;       /* NULL after a failure */
    ts_scenario *scenario; /* with any live changes; outlasts a failure */
    char preset[TS_MAX_NAME];
    ts_raster deaths;
    ts_history history;
    ts_history_row measured;
    uint64_t measured_version;
    ts_timeline timeline;
    double keyframe_due; /* by ts_clock_seconds */
    uint64_t edition;    /* grows when the scenario or the list of interventions changes */

    /* If set, it is called after each tick, and each time the world is replaced. */
    void (*on_tick)(struct ts_simulation *simulation, void *observer);
    void *observer;
} ts_simulation;

/* A simulation that waits for its first ts_simulation_set_up. */
ts_simulation *ts_simulation_create(ts_world_options options, ts_error *error);
void ts_simulation_destroy(ts_simulation *simulation); /* NULL is allowed */

/* ---- Changing it, for set-up, steering and replay ---- */

void ts_simulation_changed(ts_simulation *simulation);

/* Takes up the world's warning, if the run has none yet. */
void ts_simulation_note_warning(ts_simulation *simulation);

/* Warns if the world came from a checkpoint of other rules, unless it has just done so. */
void ts_simulation_note_rules(ts_simulation *simulation, const ts_checkpoint *checkpoint);

/* Takes over both, and leaves the run paused. */
void ts_simulation_replace_world(ts_simulation *simulation, ts_world *world, ts_scenario *scenario);

/* A new world under the simulation's oversight, from whichever of the two is not NULL. */
ts_world *ts_simulation_build(ts_simulation *simulation, ts_work_kind work,
                              const ts_scenario *scenario, const ts_checkpoint *checkpoint,
                              ts_error *error);
ts_oversight ts_simulation_oversight(const ts_simulation *simulation);

/* Steps the world, and notes its deaths and outcome. If the tick is `cancelled`, it fails and
 * leaves the world as it was. */
bool ts_simulation_advance(ts_simulation *simulation, bool *cancelled, ts_error *error);

/* Gives up the world, whose memory may be just what is missing. */
void ts_simulation_fail(ts_simulation *simulation, const ts_error *error);

/* Makes an intervention, given as a recording holds it, without keeping it. */
bool ts_simulation_intervene(ts_simulation *simulation, json_t *intervention, ts_error *error);

/* ---- Looking ---- */

/* False, with the reason, after a failure. */
bool ts_simulation_check(const ts_simulation *simulation, ts_error *error);

/* The metrics as of now, measured at most once for each version. NULL on failure. */
const ts_history_row *ts_simulation_measure(ts_simulation *simulation, ts_error *error);

#endif
