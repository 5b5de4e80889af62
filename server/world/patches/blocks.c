#include "world/patches/blocks.h"

#include "runtime/error.h"
#include "world/schedule.h"

#include <stdlib.h>
#include <string.h>

static bool is_wall(const ts_plan *plan, int column, int row)
{
    int each = plan->mesh.per_map_cell;
    if (!ts_mesh_holds(&plan->mesh, column, row))
        return !plan->grid.periodic;
    return plan->map && ts_map_wall(plan->map, column / each, row / each);
}

/* A frame that is not kept up to date holds NaN, which gives away a rule that reads it. */
static double *new_block(const ts_world *world, const ts_mesh *mesh, const ts_tile *tile)
{
    size_t layers = (size_t)world->model->patch_count;
    double *block = calloc(mesh->layer, layers * sizeof(double) + 1);
    if (!block)
        return NULL;
    ts_mesh_box part = ts_mesh_part(mesh, tile->at);
    bool *walls = (bool *)(block + layers * mesh->layer);
    int left = part.first[0] - mesh->pad;
    int right = part.first[0] + part.size[0] + mesh->pad;
    for (int row = part.first[1] - mesh->pad; row < part.first[1] + part.size[1] + mesh->pad;
         row++) {
        for (int column = left; column < right; column++) {
            ptrdiff_t index = ts_mesh_index(mesh, &part, column, row);
            walls[index] = is_wall(&world->plan, column, row);
            bool stale = mesh->halo == 0 && !ts_mesh_box_holds(&part, column, row);
            for (size_t layer = 0; stale && layer < layers; layer++)
                block[layer * mesh->layer + (size_t)index] = NAN;
        }
    }
    return block;
}

static void carry_over(const ts_world *world, const ts_tile *tile, const ts_mesh *mesh,
                       double *block)
{
    ts_mesh_box part = ts_mesh_part(mesh, tile->at);
    for (int patch = 0; patch < world->model->patch_count; patch++, block += mesh->layer)
        for (int row = part.first[1]; row < part.first[1] + part.size[1]; row++)
            memcpy(block + ts_mesh_index(mesh, &part, part.first[0], row),
                   ts_layer_of(world, tile, patch) +
                       ts_mesh_index(&world->plan.mesh, &part, part.first[0], row),
                   (size_t)part.size[0] * sizeof(double));
}

static bool cancelled(const ts_world *world)
{
    const atomic_bool *cancel = world->schedule->budget.oversight.cancel;
    return cancel && atomic_load_explicit(cancel, memory_order_relaxed); /* it publishes nothing */
}

bool ts_lay_patches(ts_world *world, const ts_mesh *mesh, ts_error *error)
{
    if (world->model->patch_count == 0)
        return true;
    uint32_t count = world->own.count;
    double **blocks = calloc((size_t)count + 1, sizeof *blocks);
    bool laid = blocks != NULL;
    for (uint32_t i = 0; laid && i < count; i++) {
        const ts_tile *tile = ts_own_tile(world, i);
        if (ts_mesh_part(mesh, tile->at).size[0] > 0) {
            blocks[i] = new_block(world, mesh, tile);
            laid = blocks[i] && (tile->patches || !cancelled(world));
        }
    }
    for (uint32_t i = 0; blocks && i < count; i++) {
        ts_tile *tile = ts_own_tile(world, i);
        if (laid && tile->patches && blocks[i])
            carry_over(world, tile, mesh, blocks[i]);
        free(laid ? tile->patches : blocks[i]);
        tile->patches = laid ? blocks[i] : tile->patches;
    }
    free((void *)blocks);
    return laid || (cancelled(world) ? ts_fail(error, TS_FAILED, "stopped on request")
                                     : ts_out_of_memory(error));
}

/* ---- Borders ---- */

/* A copy of patches from one tile's part to another's frame. Both ends work out the same pieces in
 * the same order, so a message is only their values. */
typedef struct crossing {
    const ts_world *world;
    const ts_tile *tile;  /* the end at hand */
    ts_mesh_box from, to; /* the two parts */
    enum {
        MEASURE,
        PACK,
        UNPACK
    } job;
    double *values;
    size_t count;
} crossing;

/* The piece of the sender's part that lies in the frame once it is shifted. */
static void cross_piece(crossing *it, const int shift[2])
{
    const ts_mesh *mesh = &it->world->plan.mesh;
    int first[2];
    int end[2];
    for (int axis = 0; axis < 2; axis++) {
        int start = it->from.first[axis] + shift[axis];
        int least = it->to.first[axis] - mesh->halo;
        int most = it->to.first[axis] + it->to.size[axis] + mesh->halo;
        first[axis] = ts_clamp(start, least, most);
        end[axis] = ts_clamp(start + it->from.size[axis], least, most);
    }
    size_t width = (size_t)(end[0] - first[0]);
    for (int patch = 0; width > 0 && patch < it->world->model->patch_count; patch++) {
        double *layer = ts_layer_of(it->world, it->tile, patch);
        for (int row = first[1]; row < end[1]; row++, it->count += width) {
            if (it->job == PACK)
                memcpy(it->values + it->count,
                       layer + ts_mesh_index(mesh, &it->from, first[0] - shift[0], row - shift[1]),
                       width * sizeof(double));
            else if (it->job == UNPACK)
                memcpy(layer + ts_mesh_index(mesh, &it->to, first[0], row), it->values + it->count,
                       width * sizeof(double));
        }
    }
}

/* On a torus a frame may show several images of a part, its own among them. */
static size_t cross(crossing it)
{
    const ts_mesh *mesh = &it.world->plan.mesh;
    if (it.from.size[0] == 0 || it.to.size[0] == 0)
        return 0;
    bool home = it.from.first[0] == it.to.first[0] && it.from.first[1] == it.to.first[1];
    int turns[2] = {0, 0};
    for (int axis = 0; it.world->plan.grid.periodic && axis < 2; axis++)
        turns[axis] = (mesh->halo + mesh->size[axis] - 1) / mesh->size[axis];
    for (int down = -turns[1]; down <= turns[1]; down++)
        for (int across = -turns[0]; across <= turns[0]; across++)
            if (!home || across != 0 || down != 0)
                cross_piece(&it, (int[]){across * mesh->size[0], down * mesh->size[1]});
    return it.count;
}

static bool send_border(const ts_turn *turn, ts_tile_at to)
{
    const ts_mesh *mesh = &turn->world->plan.mesh;
    crossing it = {turn->world, turn->tile, ts_mesh_part(mesh, turn->tile->at),
                   ts_mesh_part(mesh, to), .job = MEASURE};
    size_t count = cross(it);
    if (count > 0) {
        it.job = PACK;
        it.values = ts_borrow_for_stage(turn->space, count * sizeof(double));
        if (!it.values)
            return false;
        cross(it);
    }
    return ts_send_batch(turn, to, TS_BORDERS, it.values, (uint32_t)count);
}

bool ts_send_borders(const ts_turn *turn)
{
    const ts_grid *grid = &turn->world->plan.grid;
    for (int row = 0; row < turn->around.rows; row++)
        for (int column = 0; column < turn->around.columns; column++)
            if (!send_border(turn, ts_grid_neighbour(grid, &turn->around, column, row)))
                return false;
    return true;
}

bool ts_take_borders(const ts_turn *turn)
{
    const ts_mesh *mesh = &turn->world->plan.mesh;
    ts_mail mail;
    if (!ts_take_mail(turn, TS_BORDERS, &mail))
        return false;
    for (int m = 0; m < mail.count; m++)
        cross((crossing){turn->world, turn->tile, ts_mesh_part(mesh, mail.at[m]->from),
                         ts_mesh_part(mesh, turn->tile->at), UNPACK, (double *)mail.at[m]->data,
                         0});
    return true;
}
