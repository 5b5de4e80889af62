/*
 * Patches: grids of numbers over the world, such as grass, pheromone or density.
 *
 * A model lists its layers of patches in `patches`, and its `configure` sets the layout's `patch`
 * and `patch_reach`. All layers share one grid, of `columns` x `rows`. Patches in a wall hold 0,
 * and none may be NaN.
 * A tick runs the agents' stages, then each of the `patch_rules`, then diffusion and decay.
 */
#ifndef TILESWARM_PATCHES_H
#define TILESWARM_PATCHES_H

#include <tileswarm/model.h>

/* One layer. The page can show it on the ground. */
struct ts_patch {
    const char *name, *unit, *help;
    const char *colour; /* "#rrggbb" of its highest value; or NULL */
    double least, most; /* the ends of its legend; both 0 to follow the values */
    bool hidden;        /* book-keeping that would mean nothing to a reader */
};

/* ---- For an agent ---------------------------------------------------------------------------- */

/* `at` is a place in the world, at most `patch_reach` patches from the agent's own along each axis.
 * It wraps on a torus. In a wall or outside the world there is 0, and nothing can be changed. */

/* The value at the stage's start. Unless the update is synchronous, changes made since then by
 * agents on the same tile show too. Calls outside a tick may read anywhere. */
TS_API double ts_patch_at(ts_context *context, int patch, ts_vec at);

/* Adds to a patch. Amounts are summed in a fixed order. Outside `decide`, `at` must be on the
 * agent's own patch. */
TS_API void ts_patch_add(ts_context *context, int patch, ts_vec at, double amount);

/* A claim to put in the intent. Each patch of a layer has at most one winner a stage, who takes up
 * to `most` from it and is told how much in `settle`. A patch that holds nothing has no winner. */
TS_API ts_claim ts_patch_claim(ts_context *context, int type, int patch, ts_vec at, double most);

/* ---- For a patch rule ------------------------------------------------------------------------ */

/* A run of patches along a row. For the i-th, `old[p][i]` is its value in layer p before the rule,
 * and `old[p][i + across + down * stride]` that of a neighbour up to `patch_reach` away. */
struct ts_patch_row {
    int column, row, count; /* where the first lies, and how many there are */
    ptrdiff_t stride;
    const double *old[TS_MAX_PATCHES];
    const bool *wall;              /* indexed like `old`; also true outside the world */
    double *value[TS_MAX_PATCHES]; /* to write, from 0 to count - 1; they start as `old` */
};

/* ---- For the whole world --------------------------------------------------------------------- */

/* A whole layer, row by row, valid until the call ends. In `init_patches`, `populate` and
 * `remember` the world takes over what is written to it; in `measure` it is a copy. Layers start at
 * 0. If this returns NULL the run has failed, and the caller need only return. */
TS_API double *ts_patch_values(ts_context *context, int patch);

/* In `measure`, `remember` and `outcome`: the sum of a layer, added in a fixed order. */
TS_API double ts_patch_sum(const ts_context *context, int patch);

/* ---- For a program that runs a world, between ticks ------------------------------------------ */

struct ts_world;

/* The grid of a world's patches; all zeros if it has none. */
typedef struct ts_patch_grid {
    int columns, rows;
    double side;
} ts_patch_grid;

TS_API ts_patch_grid ts_world_patch_grid(const struct ts_world *world);

/* Copies a layer out, or in, as columns x rows values, row by row. NaN is refused. */
TS_API bool ts_world_get_patches(const struct ts_world *world, int patch, double *values,
                                 ts_error *error);
TS_API bool ts_world_set_patches(struct ts_world *world, int patch, const double *values,
                                 ts_error *error);

#endif
