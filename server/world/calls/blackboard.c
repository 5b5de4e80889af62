#include "world/calls/blackboard.h"

#include "runtime/error.h"
#include "world/calls/call.h"
#include "world/ranks/rank_sync.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

bool ts_blackboard_create(ts_world *world, const ts_saved_world *saved, ts_error *error)
{
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    size_t size = world->model->blackboard_size ? world->model->blackboard_size(&call.context) : 0;
    bool restores = saved && saved->blackboard;
    if (size > TS_MAX_BLACKBOARD)
        return ts_fail(error, TS_BAD_INPUT,
                       "model %s needs a blackboard of %zu bytes, and the limit is %zu",
                       world->model->name, size, TS_MAX_BLACKBOARD);
    if (restores && saved->blackboard_size != size)
        return ts_fail(error, TS_BAD_INPUT,
                       "the saved blackboard has %zu bytes, but model %s needs %zu",
                       saved->blackboard_size, world->model->name, size);
    if (size == 0)
        return true;
    void *bytes = calloc(1, size);
    if (!bytes)
        return ts_out_of_memory(error);
    if (restores)
        memcpy(bytes, saved->blackboard, size);
    *world->blackboard = (ts_blackboard_state){.bytes = bytes, .size = size, .changed = restores};
    return true;
}

void ts_blackboard_free(ts_world *world)
{
    free(world->blackboard->bytes);
    free(world->blackboard->before);
    free(world->blackboard->shared);
}

/* A large blackboard mostly changes in a few places, so it goes to the other ranks in pages. */
enum {
    PAGE = 1024
};

static size_t page_size(const ts_blackboard_state *board, size_t start)
{
    return board->size - start < PAGE ? board->size - start : PAGE;
}

void ts_blackboard_share(ts_world *world)
{
    ts_blackboard_state *board = world->blackboard;
    bool due = board->changed && ts_leads(world->cluster);
    board->changed = false;
    if (!due)
        return;
    board->shared = board->shared ? board->shared : calloc(1, board->size);
    if (!board->shared) {
        world->cluster->abandon(world->cluster, "out of memory");
        return;
    }
    ts_parcel changes = {0};
    uint64_t count = 0;
    for (uint64_t start = 0; start < board->size; start += PAGE) {
        const char *page = (const char *)board->bytes + start;
        if (memcmp(board->shared + start, page, page_size(board, start)) == 0)
            continue;
        memcpy(board->shared + start, page, page_size(board, start));
        ts_parcel_put(world->cluster, &changes, &start, sizeof start);
        ts_parcel_put(world->cluster, &changes, page, page_size(board, start));
        count++;
    }
    ts_sync_bytes(world, TS_POST, count, changes.bytes.data, changes.size);
    ts_buffer_free(&changes.bytes);
}

void ts_blackboard_take_changes(ts_world *world, const char *changes, uint64_t count)
{
    ts_blackboard_state *board = world->blackboard;
    for (; count > 0; count--) {
        uint64_t start = *(const uint64_t *)ts_parcel_next(&changes, sizeof start);
        size_t size = page_size(board, start);
        memcpy((char *)board->bytes + start, ts_parcel_next(&changes, size), size);
    }
}

void ts_blackboard_undo(ts_world *world)
{
    ts_blackboard_state *board = world->blackboard;
    if (board->before && board->edited_at == world->progress.tick + 1) {
        memcpy(board->bytes, board->before, board->size);
        board->changed = true;
    }
    board->edited_at = 0;
}

uint64_t ts_blackboard_hash(const ts_world *world, uint64_t hash)
{
    const ts_blackboard_state *board = world->blackboard;
    return board->bytes ? XXH64(board->bytes, board->size, hash) : hash;
}

const void *ts_world_blackboard(const ts_world *world, size_t *size)
{
    *size = world->blackboard->size;
    return world->blackboard->bytes;
}

const void *ts_blackboard(const ts_context *context)
{
    return ts_call_of(context)->world->blackboard->bytes;
}

/* Even after a failure the model gets its bytes, so that it need not check. */
void *ts_blackboard_edit(ts_context *context)
{
    ts_call *call = ts_call_of(context);
    ts_world *world = call->world;
    ts_blackboard_state *board = world->blackboard;
    if (call->purpose != TS_FOR_REMEMBER) {
        ts_call_misused(call, "changed its blackboard outside `remember`");
        return board->bytes;
    }
    if (board->bytes && board->undoable && board->edited_at != world->progress.tick) {
        board->before = board->before ? board->before : malloc(board->size);
        if (board->before)
            memcpy(board->before, board->bytes, board->size);
        else
            ts_give_up(call->space, "out of memory");
        board->edited_at = world->progress.tick;
    }
    board->changed = board->bytes != NULL;
    return board->bytes;
}
