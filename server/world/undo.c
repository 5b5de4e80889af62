#include "world/undo.h"

#include "world/calls/blackboard.h"
#include "world/patches/blocks.h"
#include "world/patches/layers.h"
#include "world/reports.h"
#include "world/schedule.h"
#include "world/sleep.h"
#include "world/social/society.h"
#include "world/trace/receipts.h"

#include <stdlib.h>
#include <string.h>

/* All that a tick changes, and that outlasts it. */
typedef struct ts_undo {
    ts_progress progress;
    ts_totals totals;
    int reach;
    double *reports;
    ts_buffer patches; /* the tiles' blocks, one after another */
    ts_store stores[]; /* each of its tile's capacity, so that going back is a swap */
} ts_undo;

static size_t reports_size(const ts_world *world)
{
    return (size_t)world->tile_count * world->reports->width * sizeof(double);
}

void ts_undo_free(ts_world *world)
{
    if (!world->undo)
        return;
    for (int i = 0; i < world->tile_count; i++)
        free(world->undo->stores[i].block);
    ts_buffer_free(&world->undo->patches);
    free(world->undo->reports);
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
    size_t size = ts_patch_block_size(world);
    size_t blocks = 0;
    for (int i = 0; i < world->tile_count; i++)
        blocks += world->tiles[i].patches != NULL;
    char *copy = ts_buffer_reserve(&world->undo->patches, blocks * size);
    for (int i = 0; copy && i < world->tile_count; i++) {
        char *block = (char *)world->tiles[i].patches;
        if (block) {
            memcpy(back ? block : copy, back ? copy : block, size);
            copy += size;
        }
    }
    return copy != NULL;
}

static bool keep(ts_world *world)
{
    if (!world->undo)
        world->undo = calloc(1, sizeof(ts_undo) + (size_t)world->tile_count * sizeof(ts_store));
    ts_undo *undo = world->undo;
    if (undo && !undo->reports)
        undo->reports = malloc(reports_size(world));
    if (!undo || !undo->reports)
        return false;
    undo->progress = world->progress;
    undo->totals = world->reports->totals;
    undo->reach = world->plan.grid.reach;
    memcpy(undo->reports, world->reports->last, reports_size(world));
    for (int i = 0; i < world->tile_count; i++)
        if (!copy_store(&undo->stores[i], &world->tiles[i].store, world->columns.count))
            return false;
    return copy_patches(world, false) && (!world->society || ts_society_keep(world));
}

/* The actors ran dry in the middle of a stage, with messages unread. */
static void rest_tile(ts_tile *tile)
{
    for (int topic = 0; topic < TS_TOPIC_COUNT; topic++) {
        ts_queue_take(&tile->inbox[topic].queue);
        /* Relaxed: the scheduler's next `run` releases it. */
        atomic_store_explicit(&tile->inbox[topic].missing, 0, memory_order_relaxed);
    }
    tile->phase = TS_BEGIN;
    tile->newborns = tile->jump_count = tile->jumpers.count = 0;
    tile->any_gone = false;
    tile->awake_until = 0;
}

static void go_back(ts_world *world)
{
    ts_undo *undo = world->undo;
    world->progress = undo->progress;
    world->context.tick = undo->progress.tick;
    ts_blackboard_undo(world);
    ts_undo_receipts(world);
    world->reports->totals = undo->totals;
    world->plan.grid.reach = undo->reach;
    memcpy(world->reports->last, undo->reports, reports_size(world));
    for (int i = 0; i < world->tile_count; i++) {
        ts_store spoilt = world->tiles[i].store;
        world->tiles[i].store = undo->stores[i];
        undo->stores[i] = spoilt;
        rest_tile(&world->tiles[i]);
    }
    copy_patches(world, true);
    ts_forget_layers(world);
    memset(world->reports->next, 0, reports_size(world));
    ts_sleep_reset(world);
    /* Their memory may be just what was too much. */
    for (int i = 0; i < world->schedule->workspace_count; i++)
        ts_workspace_renew(&world->schedule->workspaces[i]);
    atomic_store_explicit(&world->schedule->budget.used, 0, memory_order_relaxed);
    atomic_store_explicit(&world->schedule->failed, false, memory_order_relaxed);
}

bool ts_world_step_or_undo(ts_world *world, bool *undone, ts_error *error)
{
    *undone = false;
    if (!ts_world_sound(world, error))
        return false;
    bool kept = !world->cluster && keep(world);
    if (ts_world_step(world, error))
        return true;
    if (kept)
        go_back(world);
    *undone = kept && (!world->society || ts_society_go_back(world));
    return false;
}
