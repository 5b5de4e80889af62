/*
 * Writing a model.
 *
 * A model is one constant table, `ts_model`, at the end of this file. The engine calls its
 * functions from many threads at once, so they keep no state of their own: they read the context
 * and write only through the pointers they are given. In return every run is reproducible, and
 * validation, the web form, the inspector, charts and sweeps all come from the table.
 *
 * calls.h has what those functions are given and may call. patches.h adds grids of numbers,
 * lattice.h worlds whose agents stand on cells, and social.h messages, links and groups.
 */
#ifndef TILESWARM_MODEL_H
#define TILESWARM_MODEL_H

#include <tileswarm/calls.h>

/* Raised whenever `ts_model` grows at its end. Tables of every earlier interface still load. */
#define TS_MODEL_INTERFACE 3

typedef enum ts_param_type {
    TS_REAL,    /* stored as double */
    TS_INTEGER, /* int */
    TS_BOOLEAN, /* bool */
    TS_CHOICE,  /* int, an index into `choices` */
    TS_TEXT,    /* const char *, owned by the engine */
} ts_param_type;

typedef struct ts_param {
    const char *name;
    size_t offset; /* of its value in the model's parameter struct */
    ts_param_type type;
    double initial, min, max;
    const char *unit;           /* or NULL */
    const char *help;           /* one sentence */
    bool live;                  /* may change during a run */
    const char *group;          /* its heading in the form; NULL for the few main ones */
    const char *const *choices; /* TS_CHOICE: the names, ending in NULL */
    const char *text;           /* TS_TEXT: the initial value */
} ts_param;

/* The page shows the parameter, field, layer, patch or metric `name` only while the parameter `on`
 * has one of `values` and is shown itself. Of several rows for one name, any may hold. */
typedef struct ts_condition {
    const char *name, *on;
    unsigned values; /* bit i stands for choice i; otherwise 1 is false or 0, and 2 the rest */
} ts_condition;

typedef struct ts_kind {
    const char *name;
    const char *glyph;  /* see docs/writing-a-model.md; an unknown one is drawn as an arrow */
    const char *colour; /* "#rrggbb", on a dark ground */
    double radius;      /* as drawn */
    bool solid;         /* holds a spot that no other solid agent may enter */
    char mark;          /* the letter that places one in a map, or 0 */
} ts_kind;

typedef enum ts_field_role {
    TS_PLAIN,  /* shown in the inspector */
    TS_HIDDEN, /* book-keeping that would mean nothing to a reader */
    TS_RADIUS, /* the agent is drawn at this radius */
    TS_GROUP,  /* a whole number from 0; agents that share it share a colour. Negative is none. */
} ts_field_role;

typedef struct ts_field {
    const char *name, *unit, *help;
    ts_kinds kinds; /* who has it */
    bool shared;    /* neighbours may read it */
    ts_field_role role;
    const char *const *labels; /* names for the values 0, 1, ..., ending in NULL; or NULL */
} ts_field;

typedef struct ts_metric {
    const char *name, *unit, *help;
    const char *chart; /* metrics with the same title share a chart; NULL for one of its own */
    const char *kind;  /* the name of the kind whose colour it takes, or NULL */
} ts_metric;

/* A letter in maps that places no agent but means something to the model, such as an exit. */
typedef struct ts_landmark {
    const char *name, *colour;
    char mark;
} ts_landmark;

/* A quantity over space, such as smell, that the page can show. Queries start from `at`. */
typedef struct ts_layer {
    const char *name, *help;
    double (*sample)(ts_context *context, ts_vec at);
} ts_layer;

typedef enum ts_update {
    TS_SYNCHRONOUS, /* everyone sees the stage's start */
    TS_ORDERED,     /* within a tile agents act by id, and see earlier moves and shared fields */
    TS_SHUFFLED,    /* the same in a fresh random order, each stage */
} ts_update;

/* One round of publish, decide, negotiate and commit. Most ticks have a single stage. */
typedef struct ts_stage {
    ts_kinds kinds; /* who acts */
    ts_intent (*decide)(ts_context *context, ts_agent *self);
} ts_stage;

/* See patches.h. */
typedef struct ts_patch ts_patch;
typedef struct ts_patch_row ts_patch_row;

/* See social.h. */
typedef struct ts_message ts_message;
typedef struct ts_link_set ts_link_set;
typedef struct ts_group_set ts_group_set;

typedef struct ts_model {
    int interface; /* TS_MODEL_INTERFACE */
    const char *name, *summary;
    const char *length_unit; /* such as "m", or NULL */
    bool periodic;           /* opposite edges meet; not with a map */
    bool three_dimensional;

    /* Defaults of the parameters that the engine adds to every model. */
    struct {
        const char *map; /* a built-in map; NULL if the model uses none */
        int arity;       /* 0, without a map: chosen from the size, range and population */
        int ticks;
        ts_update update;
        double tile_size; /* with a map; 0 for 50 */
    } defaults;
    size_t params_size; /* of the parameter struct, which may also hold derived values */
    const ts_param *params;
    const ts_kind *kinds;
    const ts_field *fields;
    const char *const *actions; /* in words, such as "chasing a human" */
    const ts_metric *metrics;
    const ts_landmark *landmarks;
    const ts_layer *layers;
    int param_count, kind_count, field_count, action_count, metric_count;
    int landmark_count, layer_count, tally_count;

    /* Checks the parameters against each other, derives values and fills in the layout. Runs
     * again when a live parameter changes. Only this and a stage or a patch are required. */
    bool (*configure)(void *params, ts_layout *layout, ts_error *error);

    /* Builds constant data, such as distances to exits, from the map and parameters that are not
     * live. Returns one block from malloc, which the engine frees, or NULL with an error. */
    void *(*prepare)(ts_context *context, ts_error *error);

    /* Creates the layout's `count` of agents; by default they are scattered. Those that the map
     * marks are already there. */
    bool (*populate)(ts_context *context, ts_error *error);

    /* Gives a new agent its velocity and fields, which start at 0. */
    void (*init)(ts_context *context, ts_agent *self);
    TS_LEGACY_STAGES; /* set aside for old plugins */

    /* A wall or the world's edge cut the move short. `normal` points away from it along x or y, or
     * is 1 or -1 along both at a corner. By default the velocity into the wall is lost. */
    void (*hit_wall)(ts_context *context, ts_agent *self, ts_vec normal);

    /* The winning claim meets its target, on the target's tile, once everyone has decided. The
     * result goes to the winner's `settle`. */
    double (*rule)(ts_context *context, ts_agent *target, ts_claim claim);

    /* A claim won. Its maker may have been a target itself, and have changed. */
    void (*settle)(ts_context *context, ts_agent *self, int type, double result);

    /* Adds one tile's agents to `tallies`, which start at 0, after every tick. The context has no
     * `memory` here. */
    void (*tally)(const ts_context *context, const ts_agents *agents, double *tallies);

    /* Updates TS_MAX_MEMORY numbers, which start at 0, once at tick 0 and after every tick. */
    void (*remember)(ts_context *context, const ts_totals *totals, double *memory);

    /* Writes the metrics, whenever someone asks. NAN means "no value". */
    void (*measure)(ts_context *context, const ts_totals *totals, double *metrics);

    /* A constant sentence if the run is over, such as "The zombies win"; otherwise NULL. */
    const char *(*outcome)(const ts_context *context, const ts_totals *totals);

    /* Draws what one agent senses and plans. `self` is a copy, with the draws of its next first
     * stage, so this may call `decide`. By default: all that it sees within `range`. */
    void (*explain)(ts_context *context, ts_agent *self);

    /* Draws fixed things that the map does not hold, such as a round arena. */
    void (*scenery)(ts_context *context);
    const char *about; /* for the page, in Markdown: how it works, things to try, sources */
    const ts_old_default *old_defaults; /* only for a model with stored files: see legacy.h */
    const ts_condition *conditions;     /* ends in a row whose name is NULL */
    ts_stage stages[TS_STAGE_LIMIT];    /* of a tick, in order */
    bool lattice;                       /* agents stand on cells: see lattice.h */

    /* A mistake ends the run, where otherwise the first is a warning: a velocity or field that is
     * NaN, a write to `id` or `position`, or to a field that `fields` lacks. Those read as NaN. */
    bool strict;

    const ts_patch *patches;
    int patch_count;

    /* Gives the patches their first values, through ts_patch_values, before any agent exists. */
    void (*init_patches)(ts_context *context);

    /* Each runs over all patches, row by row, in every tick after the stages. */
    void (*patch_rules[TS_MAX_PATCH_RULES])(ts_context *context, const ts_patch_row *row);

    /* The bytes of the blackboard, or 0 for none. Asked once, after `prepare`. */
    size_t (*blackboard_size)(const ts_context *context);

    /* Only for a model that has gained fields since its release: how many it had then. The later
     * ones count in an agent's hash only when one is not 0, so that stored runs keep theirs. */
    int old_field_count;
    uint64_t whole_fields; /* bit i: files must give field i a whole number, or a label's */
    const char *digest;    /* tells versions of the rules apart; if NULL, the plugin's is taken */

    bool social;    /* agents know each other by id: see social.h */
    bool spaceless; /* and have no places, so `configure` need only count them */
    const ts_link_set *links;
    const ts_group_set *groups;
    int link_count, group_count;

    /* An agent gets a message, at the end of the stage in which it was sent. */
    void (*receive)(ts_context *context, ts_agent *self, const ts_message *message);

    /* May refuse a change of a live parameter for what `configure` cannot see, such as the map. */
    bool (*check_change)(const ts_context *context, ts_error *error);
    const struct ts_area_property *area_properties; /* those that it reads: see areas.h */

    /* The name of a field. Agents that share a value of it, from 0, are shown and listed as linked,
     * as a family is. Rules never see these links, so they need no `social` and cost a run nothing.
     * For ts_world_get_links they are the set `link_count`. */
    const char *linked_by;

    /* It never calls ts_tile_tallies, so the ranks of a cluster need not all have them. */
    bool ignores_tile_tallies;
    int second_field_count; /* as `old_field_count`, for fields gained after a second release */

    const struct ts_own_field *own_fields; /* for the Python package; leave it NULL */
} ts_model;

/* What a plugin defines. */
TS_API extern const ts_model ts_plugin_model;

#endif
