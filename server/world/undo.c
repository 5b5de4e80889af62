#include "world/undo.h"

#include "world/calls/blackboard.h"
#include "world/environment.h"
#include "world/patches/blocks.h"
#include "world/patches/layers.h"
#include "world/ranks/rank_sync.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/sleep.h"
#include "world/social/society.h"
#include "world/trace/receipts.h"

#include <stdlib.h>
#include <string.h>

typedef struct kept_tile {
    uint32_t number;
    ts_store store; /* of its tile's capacity, so that going back is a swap */
} kept_tile;

/* All that a tick changes on this rank, and that outlasts it. Empty tiles need no copy. */
typedef struct ts_undo {
    bool whole; /* there was memory for all of it */
    ts_progress progress;
    int reach;
    ts_buffer reports; /* of the kept tiles */
    ts_buffer patches; /* the blocks of all this rank's tiles, one after another */
    uint32_t count;
    kept_tile tiles[];
} ts_undo;

void ts_undo_free(ts_world *world)
{
    if (!world->undo)
        return;
    for (int i = 0; i < world->tile_count; i++)
        free(world->undo->tiles[i].store.block);
    ts_buffer_free(&world->undo->patches);
    ts_buffer_free(&world->undo->reports);
    free(world->undo);
    world->undo = NULL;
}

static bool copy_store(ts_store *copy, const ts_store *store, int columns)
{
    size_t size = ts_store_size(store->capacity, columns);
    if (!copy->block || copy->capacity != store->capacity) {
        free(copy->block);
        *copy = (ts_store){.block = malloc(size), .capacity = store->capacity};
    }
    if (!copy->block)
        return false;
    memcpy(copy->block, store->block, size);
    copy->count = store->count;
    return true;
}

/* Copies the tiles' patches to the undo's, or back. False if there is no memory for them. */
static bool copy_patches(ts_world *world, bool back)
{
    if (world->model->patch_count == 0)
        return true;
    size_t size = ts_patch_block_size(world);
    size_t blocks = 0;
    for (uint32_t i = 0; i < world->own.count; i++)
        blocks += ts_own_tile(world, i)->patches != NULL;
    char *copy = ts_buffer_reserve(&world->undo->patches, blocks * size);
    for (uint32_t i = 0; copy && i < world->own.count; i++) {
        char *block = (char *)ts_own_tile(world, i)->patches;
        if (block) {
            memcpy(back ? block : copy, back ? copy : block, size);
            copy += size;
        }
    }
    return copy != NULL;
}

static bool copy_tiles(ts_world *world)
{
    ts_undo *undo = world->undo;
    ts_tile_list awake = world->sleep->awake;
    size_t size = world->reports->width * sizeof(double);
    char *reports = ts_buffer_reserve(&undo->reports, awake.count * size);
    if (!reports)
        return false;
    for (undo->count = 0; undo->count < awake.count; undo->count++, reports += size) {
        kept_tile *kept = &undo->tiles[undo->count];
        kept->number = awake.at[undo->count];
        memcpy(reports, ts_report_of(world, kept->number), size);
        if (!copy_store(&kept->store, &world->tiles[kept->number].store, world->columns.count))
            return false;
    }
    return true;
}

bool ts_step_with_a_copy(ts_world *world, ts_error *error)
{
    if (!world->undo)
        world->undo = calloc(1, sizeof(ts_undo) + (size_t)world->tile_count * sizeof(kept_tile));
    ts_undo *undo = world->undo;
    if (undo)
        undo->whole = false;
    if (!ts_environment_begin_tick(world, true, error))
        return false;
    if (undo) {
        undo->progress = world->progress;
        undo->reach = world->plan.grid.reach;
        undo->whole = copy_tiles(world) && copy_patches(world, false) &&
                      (!world->society || ts_society_keep(world));
    }
    world->blackboard->undoable = true;
    bool ticked = ts_environment_tick(world, error);
    world->blackboard->undoable = false;
    return ticked;
}

/* The actors ran dry in the middle of a stage, with messages unread. */
static void empty_tile(const ts_world *world, uint32_t number)
{
    ts_tile *tile = &world->tiles[number];
    for (int topic = 0; topic < TS_TOPIC_COUNT; topic++) {
        ts_queue_take(&tile->inbox[topic].queue);
        /* Relaxed: the scheduler's next `run` releases it. */
        atomic_store_explicit(&tile->inbox[topic].missing, 0, memory_order_relaxed);
    }
    tile->phase = TS_BEGIN;
    tile->store.count = tile->newborns = tile->jump_count = tile->jumpers.count = 0;
    tile->any_gone = false;
    tile->awake_until = 0;
    size_t width = world->reports->width;
    memset(world->reports->last + number * width, 0, width * sizeof(double));
    memset(world->reports->next + number * width, 0, width * sizeof(double));
}

static void put_tiles_back(ts_world *world)
{
    ts_undo *undo = world->undo;
    size_t size = world->reports->width * sizeof(double);
    for (uint32_t i = 0; i < world->own.count; i++)
        empty_tile(world, world->own.at[i]);
    for (uint32_t i = 0; i < undo->count; i++) {
        kept_tile *kept = &undo->tiles[i];
        ts_store spoilt = world->tiles[kept->number].store;
        world->tiles[kept->number].store = kept->store;
        kept->store = spoilt;
        memcpy(ts_report_of(world, kept->number), (char *)undo->reports.data + i * size, size);
    }
    copy_patches(world, true);
}

bool ts_undo_tick(ts_world *world)
{
    ts_undo *undo = world->undo;
    ts_error error = {.status = TS_FAILED};
    ts_sync_simple(world, TS_UNDO, 0);
    if (!ts_cluster_agree(world->cluster, undo && undo->whole, &error) || !undo)
        return false;
    world->progress = undo->progress;
    world->context.tick = undo->progress.tick;
    world->plan.grid.reach = undo->reach;
    ts_blackboard_undo(world);
    ts_undo_receipts(world);
    put_tiles_back(world);
    ts_forget_layers(world);
    /* Their memory may be just what was too much. */
    for (int i = 0; i < world->schedule->workspace_count; i++)
        ts_workspace_renew(&world->schedule->workspaces[i]);
    atomic_store_explicit(&world->schedule->budget.used, 0, memory_order_relaxed);
    atomic_store_explicit(&world->schedule->failed, false, memory_order_relaxed);

    bool sound =
        ts_environment_regroup(world, &error) &&
        ts_cluster_agree(world->cluster, !world->society || ts_society_go_back(world), &error);
    ts_blackboard_share(world);
    return sound;
}

bool ts_world_step_or_undo(ts_world *world, bool *undone, ts_error *error)
{
    *undone = false;
    if (!ts_world_sound(world, error))
        return false;
    if (ts_step_with_a_copy(world, error))
        return true;
    *undone = ts_undo_tick(world);
    return false;
}
