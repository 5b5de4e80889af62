#include "python/history.h"

#include "runtime/error.h"

bool ts_py_history_add(ts_py_world *handle, ts_world *world, ts_error *error)
{
    if (handle->history_every == 0)
        return true;
    size_t width = 1 + (size_t)ts_scenario_model(ts_world_scenario(world))->metric_count;
    uint64_t tick = ts_world_tick(world);
    const double *rows = handle->history.data;
    while (handle->history_rows > 0 && rows[(handle->history_rows - 1) * width] >= (double)tick)
        handle->history_rows--;
    if (handle->history_rows > 0 && tick % handle->history_every != 0)
        return true;

    size_t used = handle->history_rows * width;
    double *grown = ts_buffer_reserve(&handle->history, (used + width) * sizeof *grown);
    if (!grown)
        return ts_out_of_memory(error);
    grown[used] = (double)tick;
    if (!ts_world_measure(world, grown + used + 1, error))
        return false;
    handle->history_rows++;
    return true;
}
