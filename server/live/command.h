/* What a client asks of the simulation, once it has been read. For any thread. */
#ifndef TS_LIVE_COMMAND_H
#define TS_LIVE_COMMAND_H

#include "live/timeline.h"

enum {
    TS_MAX_SELECTED = 8,
    TS_MAX_VIEW_LAYERS = 16,
    TS_MAX_NAME = 64, /* bytes, with the NUL */
};

enum {
    TS_MAX_MESSAGE = 16 << 20,
    TS_SMALL_MESSAGE = 64 << 10, /* longer commands and replies draw on the allowance */
    TS_ALLOWANCE = 64 << 20,     /* for all clients that hold the same link */
};

/* The largest checkpoint or recording that a client may save or open in parts. */
static inline size_t ts_largest_file(size_t max_memory)
{
    return max_memory / 2 > TS_MAX_MESSAGE ? max_memory / 2 : TS_MAX_MESSAGE;
}

/* The range of speeds, as multiples of the pace. */
#define TS_SLOWEST 0.01
#define TS_FASTEST 1000

typedef struct ts_rect {
    double left, top, right, bottom;
} ts_rect;

/* How much of the last tick's trace a frame holds. */
typedef enum ts_trace_depth {
    TS_NO_TRACE,
    TS_TRACE_TRAFFIC, /* crossings and refused moves */
    TS_TRACE_PHASES,  /* every agent and request */
} ts_trace_depth;

/* What one client's frames hold. Layers go by name, since a view outlasts the model. */
typedef struct ts_viewport {
    ts_rect rect;
    size_t most_agents, most_dots;
    char layers[TS_MAX_VIEW_LAYERS][TS_MAX_NAME];
    uint32_t selected[TS_MAX_SELECTED];
    int layer_count, selected_count;
    double fps;
    bool acknowledges;
    ts_trace_depth trace;
    bool network;
    uint32_t around;
    uint64_t network_sent; /* stands for the links that a frame of this view last held; or 0 */
} ts_viewport;

ts_viewport ts_default_viewport(void);
bool ts_viewport_shows(const ts_viewport *view, const char *layer);

typedef enum ts_verb {
    TS_DO_SETUP,
    TS_DO_RESET,
    TS_DO_START,
    TS_DO_PAUSE,
    TS_DO_STOP,
    TS_DO_STEP,
    TS_DO_SEEK,
    TS_DO_SPEED,
    TS_DO_ADJUST,
    TS_DO_DROP,
    TS_DO_CHECKPOINT, /* the kinds of `save` that need the simulation */
    TS_DO_RECORDING,
    TS_DO_PATCHES,
    TS_DO_ANSWER, /* these two never reach the simulation */
    TS_DO_ACK,
} ts_verb;

/* A command, checked as far as it can be without the world. What it lacks is zero. */
typedef struct ts_command {
    ts_verb verb;
    json_t *json; /* owns `id`, `value` and the texts */
    json_t *id;
    ts_bytes stray_id;     /* instead, in the message's text, if that could not be read */
    json_t *value;         /* adjust: the value; setup: `set` */
    const char *name;      /* the preset, the key to adjust or the kind to drop */
    uint64_t number;       /* step: ticks; seek: the tick; ack: the frame; save: room */
    double speed;          /* INFINITY for flat out */
    ts_vec position;       /* drop */
    ts_scenario *scenario; /* setup, describe */
    ts_map *map;           /* setup, read_map */
    const char *map_name;
    ts_checkpoint *checkpoint; /* setup; it borrows the bytes */
    ts_bytes checkpoint_bytes;
    ts_bytes part;           /* write_part */
    ts_recording *recording; /* setup, which takes its timeline */
    bool resumes;            /* if the checkpoint was running, so will the new world be */
    bool cautious;           /* setup: refuse a world whose ticks will be very slow */
    bool in_parts;           /* save: the file may be too large for a message */
    ts_viewport view;
} ts_command;

void ts_command_free(ts_command *command);

#endif
