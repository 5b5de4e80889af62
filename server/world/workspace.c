#include "world/workspace.h"

#include <stdarg.h>
#include <stdio.h>

void ts_workspace_free(ts_workspace *space)
{
    ts_buffer *buffers[] = {&space->view_memory, &space->own_records, &space->mail,
                            &space->sorting,     &space->plans,       &space->neighbours,
                            &space->route,       &space->scratch,     &space->deaths};
    for (int i = 0; i < TS_COUNT(buffers); i++)
        ts_buffer_free(buffers[i]);
    ts_spares_free(&space->spares);
    ts_arena_free(&space->arena);
    ts_pathfinder_destroy(space->pathfinder);
}

bool ts_give_up(ts_workspace *space, const char *format, ...)
{
    if (space->error.status == TS_OK) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(space->error.message, sizeof space->error.message, format, arguments);
        va_end(arguments);
        space->error.status = TS_FAILED;
    }
    /* Relaxed: the scheduler's `run` orders this before the load in ts_world_sound. */
    atomic_store_explicit(space->failed, true, memory_order_relaxed);
    return false;
}
