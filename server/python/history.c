#include "python/history.h"

#include "io/logs/agent_log.h"
#include "io/paths.h"
#include "runtime/error.h"

#include <stdlib.h>
#include <string.h>

typedef struct ts_py_agent_file {
    const ts_model *model;
    ts_agent_log log;
    char *path;
    ts_output *output;
    ts_buffer starts; /* uint64_t: where the agents of each row of the history begin */
    size_t rows;
    ts_error failure; /* after one the file would have a gap, so it takes no more */
} ts_py_agent_file;

static bool open_agent_file(ts_py_world *handle, const json_t *request, ts_error *error)
{
    ts_py_agent_file *file = handle->agent_file = calloc(1, sizeof *file);
    if (!file || !(file->path = strdup(ts_py_text(request, "record_to"))))
        return ts_out_of_memory(error);
    file->model = ts_scenario_model(ts_world_scenario(handle->world));
    if (!ts_agent_log_choose(&file->log, file->model, json_object_get(request, "record"), error) ||
        !(file->output = ts_output_extend(file->path, 0, error)))
        return false;
    ts_csv csv = {.stream = ts_output_stream(file->output)};
    for (int i = 0; i < file->log.width; i++)
        ts_csv_text(&csv, file->log.names[i]);
    ts_csv_end_row(&csv);
    return ts_output_flush(file->output, error);
}

bool ts_py_history_begin(ts_py_world *handle, const json_t *request, ts_error *error)
{
    handle->history_every = (uint64_t)ts_py_int(request, "history_every");
    return (!ts_py_text(request, "record_to") || open_agent_file(handle, request, error)) &&
           ts_py_history_add(handle, handle->world, error);
}

void ts_py_history_free(ts_py_world *handle)
{
    ts_buffer_free(&handle->history);
    ts_py_agent_file *file = handle->agent_file;
    if (!file)
        return;
    ts_output_discard(file->output); /* every tick was flushed */
    ts_buffer_free(&file->starts);
    free(file->path);
    free(file);
}

/* A page may have gone back in time. */
static bool cut_agents(ts_py_agent_file *file, size_t rows, ts_error *error)
{
    if (rows >= file->rows)
        return true;
    file->rows = rows;
    ts_output_discard(file->output);
    file->output = ts_output_extend(file->path, ((uint64_t *)file->starts.data)[rows], error);
    return file->output;
}

static bool add_agents(ts_py_agent_file *file, const ts_world *world, ts_error *error)
{
    uint64_t *starts = ts_buffer_reserve(&file->starts, (file->rows + 1) * sizeof *starts);
    if (!starts)
        return ts_out_of_memory(error);
    starts[file->rows++] = ts_output_size(file->output);
    return ts_agent_log_sample(&file->log, world, ts_output_stream(file->output), error) &&
           ts_output_flush(file->output, error);
}

/* Keeps the agents of so many rows, and adds this tick's if it is due. */
static bool follow_with_agents(ts_py_world *handle, const ts_world *world, size_t rows, bool is_due,
                               ts_error *error)
{
    ts_py_agent_file *file = handle->agent_file;
    if (!file || file->model != ts_scenario_model(ts_world_scenario(world)))
        return true;
    if (file->failure.status == TS_OK && cut_agents(file, rows, &file->failure) &&
        (!is_due || add_agents(file, world, &file->failure)))
        return true;
    *error = file->failure;
    return false;
}

const ts_model *ts_py_agent_history(const ts_py_world *handle, ts_bytes *text, ts_error *error)
{
    const ts_py_agent_file *file = handle->agent_file;
    if (!file)
        ts_fail(error, TS_BAD_INPUT, "this world records no agents; make it with record=[...]");
    else if (file->failure.status != TS_OK)
        *error = file->failure;
    else if (!ts_path_is_plain_file(file->path))
        ts_fail(error, TS_BAD_INPUT, "%s is gone, or is no file that can be read back", file->path);
    else if (ts_file_read(file->path, SIZE_MAX / 2, text, error))
        return file->model;
    return NULL;
}

bool ts_py_history_add(ts_py_world *handle, ts_world *world, ts_error *error)
{
    if (handle->history_every == 0)
        return true;
    size_t width = 1 + (size_t)ts_scenario_model(ts_world_scenario(world))->metric_count;
    uint64_t tick = ts_world_tick(world);
    const double *rows = handle->history.data;
    while (handle->history_rows > 0 && rows[(handle->history_rows - 1) * width] >= (double)tick)
        handle->history_rows--;
    bool is_due = handle->history_rows == 0 || tick % handle->history_every == 0;
    bool followed = follow_with_agents(handle, world, handle->history_rows, is_due, error);
    if (!is_due)
        return followed;

    size_t used = handle->history_rows * width;
    double *grown = ts_buffer_reserve(&handle->history, (used + width) * sizeof *grown);
    if (!grown)
        return ts_out_of_memory(error);
    grown[used] = (double)tick;
    if (!ts_world_measure(world, grown + used + 1, error))
        return false;
    handle->history_rows++;
    return followed;
}

bool ts_py_history_revise(ts_py_world *handle, const ts_world *world, ts_error *error)
{
    size_t width = 1 + (size_t)ts_scenario_model(ts_world_scenario(world))->metric_count;
    const double *rows = handle->history.data;
    return handle->history_rows == 0 ||
           rows[(handle->history_rows - 1) * width] != (double)ts_world_tick(world) ||
           follow_with_agents(handle, world, handle->history_rows - 1, true, error);
}
