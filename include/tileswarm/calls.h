/*
 * What a model's functions are given, and what they may call. model.h includes this header.
 *
 * Lengths are in the model's own unit. The world spans [0, width) x [0, height); z is unbounded.
 */
#ifndef TILESWARM_CALLS_H
#define TILESWARM_CALLS_H

#include <tileswarm/base.h>
#include <tileswarm/legacy.h>
#include <tileswarm/maths.h>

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
 * as clusters. Valid until the next ts_everyone. Under MPI the copy must fit on rank 0. */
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

#endif
