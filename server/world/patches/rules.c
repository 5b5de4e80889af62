#include "world/patches/rules.h"

#include "world/calls/call.h"
#include "world/patches/blocks.h"

#include <string.h>
#include <tileswarm/patches.h>

/* What fades below this becomes 0, well before it is subnormal and many times slower. */
#define NEGLIGIBLE 1e-200

static int count_rules(const ts_model *model)
{
    int count = 0;
    while (count < TS_MAX_PATCH_RULES && model->patch_rules[count])
        count++;
    return count;
}

static bool spreads(const ts_layout *layout, int patch)
{
    return layout->diffusion[patch] > 0 || layout->decay[patch] > 0;
}

int ts_patch_passes(const ts_world *world)
{
    bool any = false;
    for (int patch = 0; patch < world->model->patch_count; patch++)
        any |= spreads(&world->plan.layout, patch);
    return count_rules(world->model) + any;
}

/* A sum is NaN if any of its terms is. That is the quickest test, though infinities pass it too. */
static inline bool may_hold_nan(const double *values, int count)
{
    ts_two_values sums[2] = {{0}};
    for (; count >= 4; count -= 4, values += 4) {
        ts_two_values next[2];
        memcpy(next, values, sizeof next);
        sums[0] += next[0];
        sums[1] += next[1];
    }
    sums[0] += sums[1];
    double sum = sums[0][0] + sums[0][1];
    for (int i = 0; i < count; i++)
        sum += values[i];
    return isnan(sum);
}

/* Clears what was written in walls, and refuses NaN. */
static bool finish_row(const ts_turn *turn, const ts_patch_row *row, int patch)
{
    const ts_world *world = turn->world;
    double *values = row->value[patch];
    for (int i = 0; world->plan.map && i < row->count; i++)
        values[i] = row->wall[i] ? 0 : values[i];
    if (!may_hold_nan(values, row->count))
        return true;
    int i = 0;
    while (i < row->count && !isnan(values[i]))
        i++;
    return i == row->count ||
           ts_give_up(turn->space,
                      "at tick %llu patch \"%s\" of model %s became NaN at column %d, row %d%s",
                      (unsigned long long)world->progress.tick, world->model->patches[patch].name,
                      world->model->name, row->column + i, row->row,
                      world->plan.mesh.halo == 0
                          ? "; a rule that reads its neighbours needs a `patch_reach`"
                          : "");
}

/* Nothing passes between two walls that meet at a corner. */
static double spread_to_eight(const double *old, const bool *wall, ptrdiff_t stride, double share)
{
    int open = 4 - wall[-1] - wall[1] - wall[-stride] - wall[stride];
    double around = (old[-1] + old[1]) + (old[-stride] + old[stride]);
    for (ptrdiff_t down = -stride; down <= stride; down += 2 * stride) {
        for (ptrdiff_t across = -1; across <= 1; across += 2) {
            if (!wall[down + across] && !(wall[down] && wall[across])) {
                open++;
                around += old[down + across];
            }
        }
    }
    return old[0] * (1 - share * open) + share * around;
}

static void spread_row(const ts_layout *layout, const ts_patch_row *row, int patch)
{
    const double *old = row->old[patch];
    const bool *wall = row->wall;
    double *value = row->value[patch];
    ptrdiff_t stride = row->stride;
    double share = layout->diffusion[patch] / 4;
    double kept = 1 - layout->decay[patch];
    if (share > 0 && layout->diffuses_to_eight[patch]) {
        for (ptrdiff_t i = 0; i < row->count; i++) {
            double next = spread_to_eight(old + i, wall + i, stride, share / 2) * kept;
            value[i] = fabs(next) < NEGLIGIBLE ? 0 : next;
        }
        return;
    }
    for (ptrdiff_t i = 0; i < row->count; i++) {
        double next = old[i];
        if (share > 0) {
            /* Walls hold 0, so they need only be left out of the count. */
            int open = 4 - wall[i - 1] - wall[i + 1] - wall[i - stride] - wall[i + stride];
            double around = (old[i - 1] + old[i + 1]) + (old[i - stride] + old[i + stride]);
            next = next * (1 - share * open) + share * around;
        }
        next *= kept;
        value[i] = fabs(next) < NEGLIGIBLE ? 0 : next;
    }
}

/* `rule` is NULL for diffusion and decay. */
static bool tend_row(const ts_turn *turn, ts_call *call, const ts_patch_row *row, int layers,
                     void (*rule)(ts_context *, const ts_patch_row *))
{
    const ts_world *world = turn->world;
    if (rule) {
        call->id = (uint32_t)(row->row * world->plan.mesh.size[0] + row->column);
        call->draws = 0;
        rule(&call->context, row);
    }
    for (int patch = 0; patch < layers; patch++) {
        if (!rule && !spreads(&world->plan.layout, patch))
            continue;
        if (!rule)
            spread_row(&world->plan.layout, row, patch);
        if (!finish_row(turn, row, patch))
            return false;
    }
    return ts_goes_on(turn->space);
}

bool ts_tend_patches(const ts_turn *turn)
{
    ts_world *world = turn->world;
    const ts_model *model = world->model;
    const ts_mesh *mesh = &world->plan.mesh;
    if (!turn->tile->patches)
        return true;
    /* The old values are the worker's, and stay in its cache: a tile keeps only one copy. */
    size_t size = (size_t)model->patch_count * mesh->layer * sizeof(double);
    double *old = ts_borrow(turn->space, &turn->space->old_patches, size);
    if (!old)
        return false;
    memcpy(old, turn->tile->patches, size);

    ts_mesh_box part = ts_mesh_part(mesh, turn->tile->at);
    ts_call call = ts_call_on(world, turn->space, TS_FOR_PATCHES);
    ts_patch_row row = {part.first[0], .count = part.size[0], .stride = mesh->stride};
    for (row.row = part.first[1]; row.row < part.first[1] + part.size[1]; row.row++) {
        ptrdiff_t first = ts_mesh_index(mesh, &part, row.column, row.row);
        row.wall = ts_walls_of(world, turn->tile) + first;
        int layers = model->patch_count;
        for (int patch = 0; patch < layers; patch++) {
            row.old[patch] = old + (size_t)patch * mesh->layer + first;
            row.value[patch] = ts_layer_of(world, turn->tile, patch) + first;
        }
        if (!tend_row(turn, &call, &row, layers,
                      world->stage < TS_MAX_PATCH_RULES ? model->patch_rules[world->stage] : NULL))
            return false;
    }
    return true;
}
