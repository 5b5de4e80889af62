/*
 * Writing a model.
 *
 * A model is one constant table, `ts_model`, at the end of this file. The engine calls its
 * functions from many threads at once, so they keep no state of their own: they read the context
 * and write only through the pointers they are given. In return every run is reproducible, and
 * validation, the web form, the inspector, charts and sweeps all come from the table.
 *
 * Lengths are in the model's own unit. The world spans [0, width) x [0, height); z is unbounded.
 * patches.h adds grids of numbers, lattice.h worlds whose agents stand on cells, and social.h
 * messages, links and groups.
 */
#ifndef TILESWARM_MODEL_H
#define TILESWARM_MODEL_H

#include <tileswarm/base.h>
#include <tileswarm/legacy.h>
#include <tileswarm/maths.h>

/* Raised whenever `ts_model` grows at its end. Tables of every earlier interface still load. */
#define TS_MODEL_INTERFACE 3

enum {
    TS_KIND_LIMIT = 32,
    TS_FIELD_LIMIT = 64,
    TS_STAGE_LIMIT = 16,
    TS_MAX_ACTIONS = 32,
    TS_MAX_METRICS = 32,
    TS_MAX_TALLIES = 32,
    TS_MAX_MEMORY = 16,
    TS_MAX_PATCHES = 16, /* layers of them */
    TS_MAX_PATCH_RULES = 4,
    TS_MAX_SETS = 8, /* of links, and of groups */
};

/* A set of kinds, such as TS_KIND(HUMAN) | TS_KIND(ZOMBIE). The empty set means every kind. */
typedef unsigned ts_kinds;
#define TS_KIND(kind) (1U << (unsigned)(kind))

/* ---- Agents ---------------------------------------------------------------------------------- */

/* One agent, as the model's functions get it. */
typedef struct ts_agent {
    uint32_t id;     /* read-only; counts from 0 in order of creation, and is never reused */
    int kind;        /* index into `kinds`; may change, but not between solid and not solid */
    int action;      /* index into `actions`: what it did last, for display */
    ts_vec position; /* read-only; an agent moves by its intent */
    ts_vec velocity; /* seen by neighbours and drawn as the heading; moves nothing by itself */
    double field[TS_FIELD_LIMIT]; /* only those that `fields` lists exist */
} ts_agent;

/* Many agents, as arrays by field. `z` and `vz` are NULL in two dimensions. */
typedef struct ts_agents {
    size_t count;
    const uint32_t *id;
    const uint8_t *kind, *action;
    const double *x, *y, *z, *vx, *vy, *vz;
    const double *field[TS_FIELD_LIMIT];
} ts_agents;

/* ---- The context ----------------------------------------------------------------------------- */

/* Links for the engine to make among the first agents. See social.h. */
typedef struct ts_network {
    int shape;       /* a ts_network_shape */
    double degree;   /* the links that an agent has, on average */
    double rewiring; /* of a small world: the share of its links that lead anywhere */
} ts_network;

/* What follows from the parameters. A model's `configure` fills in all but the engine's part. */
typedef struct ts_layout {
    TS_LEGACY_COUNT; /* set aside for old plugins */

    double size;         /* width of the world; ignored by a model that uses a map */
    double range;        /* the widest radius of any query; INFINITY to see everyone */
    double max_move;     /* the longest move in one stage; longer ones are shortened */
    double spot;         /* side of the squares that solid agents hold, one each */
    double tick_seconds; /* simulated time a tick; 0 if the model counts only ticks */
    double pace;         /* ticks a second at which the model is best watched */
    int nearest;         /* the largest k asked of ts_nearest beyond `range`, if any */

    /* Set by the engine. A model that uses a map may read them in `configure`. */
    double width, height;
    double tile; /* side of a tile */
    double cell; /* side of an obstacle cell; 0 without a map */
    int arity;
    int columns, rows; /* of patches and lattice cells; these two only after `configure` */

    /* Agents of each kind to create, besides those the map marks. With `agents_from` it holds the
     * file's numbers from the start, and what `configure` writes is ignored. */
    size_t count[TS_KIND_LIMIT];
    double size_y; /* height of the world, if it is not `size` */

    /* For a model with patches. Their side must divide the map's cell, or the sides of the world.
     */
    double patch;    /* side of one; 0 for the map's cell, or without a map for 1 */
    int patch_reach; /* how many patches from its own an agent or a patch rule may look */

    /* By layer, as shares from 0 to 1 of a patch's value in each tick. What diffuses goes to the
     * four neighbours in equal parts, and a part meant for a wall stays, so the sum is kept. */
    double diffusion[TS_MAX_PATCHES], decay[TS_MAX_PATCHES];

    int scenario_version; /* set by the engine, for what older files must keep */

    ts_network network[TS_MAX_SETS]; /* by set of links */
    int capacity;                    /* on a lattice: the most agents on a cell, or 0 for any */
    bool diffuses_to_eight[TS_MAX_PATCHES]; /* by layer: to the diagonal neighbours too */
} ts_layout;

/* The first argument of a model's functions, valid during that call. */
typedef struct ts_context {
    const void *params;      /* the model's own parameter struct */
    const void *prepared;    /* what its `prepare` returned */
    const ts_layout *layout; /* the size of things */
    const double *memory;    /* what its `remember` keeps about the whole world */
    uint64_t tick;           /* ticks completed */
} ts_context;

/* ---- Chance ---------------------------------------------------------------------------------- */

/* Each draw depends only on the seed, the agent, the tick and how many draws the call has made. */
TS_API double ts_random(ts_context *context); /* uniform in [0, 1) */
TS_API double ts_random_normal(ts_context *context);
TS_API ts_vec ts_random_direction(ts_context *context); /* on the unit circle, or sphere in 3D */

/* ---- Asking the viewer: in `decide`, `explain` and a layer's `sample` ------------------------ */

typedef struct ts_query {
    double radius;      /* inclusive; at most the layout's `range` */
    ts_kinds kinds;     /* whom to look for */
    bool through_walls; /* for sound and smell; otherwise only those in line of sight answer */
} ts_query;

/* Another agent, never the asking one. In a periodic world, its nearest image. */
typedef struct ts_neighbour {
    ts_vec offset; /* from the asking agent to this one */
    ts_vec velocity;
    double distance;
    uint32_t id;
    int kind;
    uint32_t slot; /* the viewer's handle on it */
} ts_neighbour;

typedef struct ts_neighbours {
    const ts_neighbour *at;
    int count;
} ts_neighbours;

/* Everyone who answers the query, in a reproducible order. Valid until the next ts_near. */
TS_API ts_neighbours ts_near(ts_context *context, ts_query query);

/* Fills `found` with up to `k`, nearest first and then by id, and returns how many. With
 * k <= the layout's `nearest`, a query for every kind may have the radius INFINITY. */
TS_API int ts_nearest(ts_context *context, ts_query query, int k, ts_neighbour *found);

/* The sums that flocking rules need. Several times faster than adding up ts_near. */
typedef struct ts_sums {
    ts_vec offset, velocity;
    ts_vec close_offset; /* only of those nearer than `close` */
    int count;
} ts_sums;

TS_API ts_sums ts_sum_near(ts_context *context, ts_query query, double close);

/* A neighbour's field, which must be `shared`. */
TS_API double ts_field_of(const ts_context *context, const ts_neighbour *neighbour, int field);

/* The tallies of one tile at the tick's start: a way to sense the far world in outline. */
TS_API const double *ts_tile_tallies(const ts_context *context, int column, int row);

/* ---- Asking the map: anywhere but in `configure` --------------------------------------------- */

/* Whether an obstacle cell is a wall. All outside the map is; without a map, nothing is. */
TS_API bool ts_wall_at(const ts_context *context, int column, int row);

/* The letter that the map puts on a cell, or 0. */
TS_API char ts_mark_at(const ts_context *context, int column, int row);

/* Whether the segment touches no wall, not even at a corner. */
TS_API bool ts_line_clear(const ts_context *context, ts_vec from, ts_vec to);

/* A shortest way around the walls, as the centres of its cells from the first to the last. */
typedef struct ts_route {
    const ts_vec *at; /* valid until the next ts_find_route */
    int count;        /* 0 if there is none within `longest` */
    double length;
} ts_route;

TS_API ts_route ts_find_route(ts_context *context, ts_vec from, ts_vec to, double longest);

/* ---- Acting ---------------------------------------------------------------------------------- */

/* A bid for another agent, such as a bite. Each target has at most one winner a stage. */
typedef struct ts_claim {
    int type;      /* the model's own number; 0 is no claim */
    double value;  /* the model's own, such as the strength of a blow */
    uint32_t slot; /* the target's, from a query. A claim on one out of sight loses. */
} ts_claim;

/* What an agent proposes. Its tile has the last word. */
typedef struct ts_intent {
    ts_vec move;
    ts_claim claim;
} ts_intent;

/* Takes the agent that the call is about (`self` or `target`) out of the world. What it has
 * just proposed lapses. */
TS_API void ts_remove(ts_context *context);

/* Creates a child with the kind, action, velocity and fields of `like`, which may be `self`. It
 * appears at the stage's end with a new id, even if its parent is gone, and `init` is not called.
 * It gets to `offset` from its parent as by a move, and a solid one that does not win its spot is
 * not born. Outside `decide` the offset must be 0, and the kind not solid. */
TS_API void ts_spawn(ts_context *context, const ts_agent *like, ts_vec offset);

/* Puts that agent's place on the heat map of deaths. */
TS_API void ts_record_death(ts_context *context);

/* One round of publish, decide, negotiate and commit. Most ticks have a single stage. */
typedef struct ts_stage {
    ts_kinds kinds; /* who acts */
    ts_intent (*decide)(ts_context *context, ts_agent *self);
} ts_stage;

/* ---- Setting up: in `populate` --------------------------------------------------------------- */

/* Creates an agent there. False if that is in a wall, outside the world, or on a held spot.
 * `remember` may call this too, for agents that enter the world and have no parent; its `totals`
 * then count them at once. */
TS_API bool ts_place(ts_context *context, int kind, ts_vec position);

/* Creates agents at free places drawn evenly from the whole world. */
TS_API void ts_scatter(ts_context *context, int kind, size_t count);

/* Here or in `prepare`: tells the user that the run rests on a guess, in a whole sentence. */
TS_API void ts_add_warning(ts_context *context, const char *sentence);

/* ---- Measuring ------------------------------------------------------------------------------- */

typedef struct ts_totals {
    TS_LEGACY_COUNT; /* set aside for old plugins */

    double tally[TS_MAX_TALLIES]; /* the tiles' tallies, added in a fixed order */
    size_t count[TS_KIND_LIMIT];  /* agents of each kind */
} ts_totals;

/* In `measure` and `remember`: a copy of all agents of these kinds, for what sums cannot tell, such
 * as clusters. Valid until the next ts_everyone. */
TS_API ts_agents ts_everyone(ts_context *context, ts_kinds kinds);

/* Working memory, not cleared, valid until the next ts_scratch or the end of the call. If it
 * returns NULL the run has failed, and the caller need only return. */
TS_API void *ts_scratch(ts_context *context, size_t bytes);

/* The model's blackboard: what it keeps about the whole world beyond `memory`, such as routes that
 * follow the queues. It starts as zeros. Any call after `prepare` may read it; NULL if it has none.
 */
TS_API const void *ts_blackboard(const ts_context *context);

/* The same, to change it: only in `remember`. */
TS_API void *ts_blackboard_edit(ts_context *context);

/* ---- Drawing: in `explain` and `scenery` ----------------------------------------------------- */

typedef enum ts_shape {
    TS_RING,   /* a circle of `radius` about `at` */
    TS_SEEN,   /* a sight line to `at` */
    TS_TARGET, /* what the current action aims at */
    TS_PLACE,  /* a place that matters, such as remembered food */
    TS_PATH,   /* the next point of a path that starts at the agent */
    TS_ARROW,  /* the vector `at`, drawn from the agent */
} ts_shape;

typedef struct ts_figure {
    ts_shape shape;
    ts_vec at;
    double radius;
    const char *label; /* a string constant, or NULL */
} ts_figure;

TS_API void ts_draw(ts_context *context, ts_figure figure);

/* Draws a labelled ring of the query's radius, and a sight line to everyone who answers it. */
TS_API void ts_draw_query(ts_context *context, ts_query query, const char *label);

/* ---- The table ------------------------------------------------------------------------------- */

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
