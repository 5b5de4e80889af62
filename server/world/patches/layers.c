#include "world/patches/layers.h"

#include "world/patches/blocks.h"
#include "world/ranks/census.h"
#include "world/ranks/division.h"
#include "world/ranks/rank_sync.h"

#include <stdlib.h>
#include <string.h>
#include <tileswarm/patches.h>

static size_t layer_size(const ts_world *world)
{
    return (size_t)world->plan.mesh.size[0] * (size_t)world->plan.mesh.size[1];
}

/* Goes through the rows of some tiles, tile by tile. Start it with `rows_of`. */
typedef struct row_walk {
    const ts_world *world;
    int patch;
    ts_tile_list left; /* the tiles not yet begun */
    int tile;
    ts_mesh_box part;
    int row;

    size_t first, count; /* the row's place in a whole layer, and its length */
    double *values;      /* if this rank holds the tile */
    const bool *walls;
} row_walk;

static row_walk rows_of(const ts_world *world, int patch, ts_tile_list tiles)
{
    return (row_walk){world, patch, .left = tiles};
}

static row_walk own_rows(const ts_world *world, int patch)
{
    return rows_of(world, patch, world->own);
}

static bool next_row(row_walk *walk)
{
    const ts_world *world = walk->world;
    const ts_mesh *mesh = &world->plan.mesh;
    for (walk->row++; walk->row >= walk->part.first[1] + walk->part.size[1];) {
        if (walk->left.count == 0)
            return false;
        walk->left.count--;
        walk->tile = (int)*walk->left.at++;
        walk->part = ts_mesh_part(mesh, ts_grid_at(&world->plan.grid, (uint32_t)walk->tile));
        walk->row = walk->part.first[1];
    }
    walk->first = (size_t)walk->row * (size_t)mesh->size[0] + (size_t)walk->part.first[0];
    walk->count = (size_t)walk->part.size[0];
    if (ts_holds_tile(world, walk->tile)) {
        ptrdiff_t index = ts_mesh_index(mesh, &walk->part, walk->part.first[0], walk->row);
        walk->values = ts_layer_of(world, &world->tiles[walk->tile], walk->patch) + index;
        walk->walls = ts_walls_of(world, &world->tiles[walk->tile]) + index;
    }
    return true;
}

/* ---- Out and in ---- */

static void reply(const ts_world *world, ts_parcel *parcel)
{
    ts_cluster_send(world->cluster, 0, parcel->bytes.data, parcel->size);
    ts_buffer_free(&parcel->bytes);
}

void ts_reply_layer(const ts_world *world, int patch)
{
    ts_parcel parcel = {0};
    for (row_walk walk = own_rows(world, patch); next_row(&walk);)
        ts_parcel_put(world->cluster, &parcel, walk.values, walk.count * sizeof(double));
    reply(world, &parcel);
}

static void gather(const ts_world *world, int patch, double *values)
{
    ts_sync_simple(world, TS_GET_PATCHES, (uint64_t)patch);
    for (row_walk walk = own_rows(world, patch); next_row(&walk);)
        memcpy(values + walk.first, walk.values, walk.count * sizeof(double));

    ts_buffer buffer = {0};
    for (int rank = 1; world->cluster && rank < world->cluster->size; rank++) {
        ts_cluster_receive(world->cluster, rank, &buffer);
        const double *next = buffer.data;
        row_walk walk = rows_of(world, patch, ts_tiles_of(world, rank));
        for (; next_row(&walk); next += walk.count)
            memcpy(values + walk.first, next, walk.count * sizeof(double));
    }
    ts_buffer_free(&buffer);
}

static bool check_patch(const ts_world *world, int patch, ts_error *error)
{
    return (patch >= 0 && patch < world->model->patch_count) ||
           ts_fail(error, TS_BAD_INPUT, "model %s has no patch %d", world->model->name, patch);
}

static bool check_values(const ts_world *world, int patch, const double *values, ts_error *error)
{
    size_t columns = (size_t)world->plan.mesh.size[0];
    for (size_t i = 0, count = layer_size(world); i < count; i++)
        if (isnan(values[i]))
            return ts_fail(error, TS_BAD_INPUT,
                           "at tick %llu patch \"%s\" of model %s was given NaN at column %zu, "
                           "row %zu",
                           (unsigned long long)world->progress.tick,
                           world->model->patches[patch].name, world->model->name, i % columns,
                           i / columns);
    return true;
}

ts_patch_grid ts_world_patch_grid(const ts_world *world)
{
    const ts_mesh *mesh = &world->plan.mesh;
    if (world->model->patch_count == 0)
        return (ts_patch_grid){0};
    return (ts_patch_grid){mesh->size[0], mesh->size[1], mesh->side};
}

bool ts_world_get_patches(const ts_world *world, int patch, double *values, ts_error *error)
{
    if (!check_patch(world, patch, error))
        return false;
    gather(world, patch, values);
    return true;
}

bool ts_world_set_patches(ts_world *world, int patch, const double *values, ts_error *error)
{
    if (!check_patch(world, patch, error) || !check_values(world, patch, values, error))
        return false;
    if (!world->layers->setting_up)
        ts_sync_bytes(world, TS_SET_PATCHES, (uint64_t)patch, values,
                      layer_size(world) * sizeof *values);
    for (row_walk walk = own_rows(world, patch); next_row(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            walk.values[i] = walk.walls[i] ? 0 : values[walk.first + i];
    world->layers->lent &= ~(1U << patch);
    return true;
}

/* ---- Lending ---- */

bool ts_may_survey_patches(ts_call *call, int patch)
{
    if ((unsigned)patch >= (unsigned)call->world->model->patch_count)
        return ts_call_misused(call, "used a patch that it does not declare");
    /* Only `tally` has no memory. */
    return (!call->tile && call->context.memory && call->purpose != TS_FOR_PATCHES &&
            call->purpose != TS_FOR_PREPARE) ||
           ts_call_misused(call, "asked for patches in a function that may not have them");
}

static double *lend(ts_call *call, int patch)
{
    ts_world *world = call->world;
    if (world->layers->lent & (1U << patch))
        return world->layers->values[patch];
    if (!world->layers->values[patch])
        world->layers->values[patch] = calloc(layer_size(world), sizeof(double));
    if (!world->layers->values[patch]) {
        ts_give_up(call->space, "out of memory");
        return NULL;
    }
    if (!world->layers->setting_up)
        gather(world, patch, world->layers->values[patch]);
    world->layers->lent |= 1U << patch;
    return world->layers->values[patch];
}

double *ts_patch_values(ts_context *context, int patch)
{
    ts_call *call = ts_call_of(context);
    if (!ts_may_survey_patches(call, patch))
        return NULL;
    if (!call->surveys && !call->setup) {
        ts_call_misused(call, "asked for a whole layer of patches outside `init_patches`, "
                              "`populate`, `remember` and `measure`");
        return NULL;
    }
    double *values = lend(call, patch);
    if (values && call->purpose != TS_FOR_LOOKING)
        call->world->layers->written |= 1U << patch;
    return values;
}

double ts_patch_at_rest(ts_call *call, int patch, int column, int row)
{
    const ts_world *world = call->world;
    const ts_mesh *mesh = &world->plan.mesh;
    ts_tile_at owner = ts_mesh_owner(mesh, column, row);
    int tile = (int)ts_grid_index(&world->plan.grid, owner);
    if (world->layers->setting_up || world->layers->lent & (1U << patch) ||
        !ts_holds_tile(world, tile)) {
        const double *values = lend(call, patch);
        return values ? values[(size_t)row * (size_t)mesh->size[0] + (size_t)column] : 0;
    }
    ts_mesh_box part = ts_mesh_part(mesh, owner);
    return ts_layer_of(world, &world->tiles[tile], patch)[ts_mesh_index(mesh, &part, column, row)];
}

bool ts_return_layers(ts_world *world, ts_error *error)
{
    unsigned written = world->layers->written;
    ts_forget_layers(world);
    for (int patch = 0; written >> patch; patch++) {
        if (written & (1U << patch) &&
            !ts_world_set_patches(world, patch, world->layers->values[patch], error)) {
            error->status = TS_FAILED;
            return ts_give_up(world->home, "%s", error->message);
        }
    }
    return true;
}

void ts_free_layers(ts_world *world)
{
    for (int patch = 0; patch < TS_MAX_PATCHES; patch++) {
        free(world->layers->values[patch]);
        world->layers->values[patch] = NULL;
    }
    ts_forget_layers(world);
}

/* ---- Sums ---- */

static double sum_of_tile(const ts_world *world, int patch, uint32_t tile)
{
    double lanes[4] = {0};
    for (row_walk walk = rows_of(world, patch, (ts_tile_list){&tile, 1}); next_row(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            lanes[i % 4] += walk.values[i];
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

double ts_sum_layer(ts_world *world, int patch)
{
    if (world->cluster) {
        ts_sync_simple(world, TS_SUM_PATCHES, (uint64_t)patch);
        return ts_sum_over_ranks(world, sum_of_tile, patch);
    }
    double sum = 0;
    for (uint32_t tile = 0; tile < world->own.count; tile++)
        sum += sum_of_tile(world, patch, tile);
    return sum;
}

double ts_patch_sum(const ts_context *context, int patch)
{
    ts_call *call = ts_call_of(context);
    const ts_world *world = call->world;
    if (!ts_may_survey_patches(call, patch))
        return 0;
    if (world->layers->setting_up)
        return ts_call_misused(call, "asked for a sum of patches during the set-up");
    return ts_sum_layer(call->world, patch);
}

uint64_t ts_digest_patches(const ts_world *world)
{
    uint64_t sum = 0;
    for (int patch = 0; patch < world->model->patch_count; patch++) {
        for (row_walk walk = own_rows(world, patch); next_row(&walk);) {
            for (size_t i = 0; i < walk.count; i++) {
                uint64_t bits;
                /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): own rows have values */
                memcpy(&bits, &walk.values[i], sizeof bits);
                sum +=
                    ts_mix(bits + ts_mix(((walk.first + i) * TS_MAX_PATCHES + (size_t)patch + 1) *
                                         TS_GOLDEN));
            }
        }
    }
    return sum;
}
