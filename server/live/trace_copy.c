#include "live/trace_copy.h"

#include <string.h>

static bool append(ts_buffer *list, size_t *count, const void *items, size_t more, size_t size)
{
    char *all = ts_buffer_reserve(list, (*count + more) * size);
    if (all && more > 0)
        memcpy(all + *count * size, items, more * size);
    *count += all ? more : 0;
    return all;
}

static void count_traffic(const ts_trace_copy *copy, float *planes, size_t tiles)
{
    memset(planes, 0, TS_TRAFFIC_PLANES * tiles * sizeof *planes);
    const ts_traced_request *requests = copy->requests.data;
    for (size_t i = 0; i < copy->request_count; i++) {
        const ts_traced_request *it = &requests[i];
        planes[TS_RULED * tiles + it->judge]++;
        if (ts_is_refused_move(it))
            planes[TS_REFUSED * tiles + it->judge]++;
        if (it->crossed) {
            planes[TS_LEFT * tiles + it->tile]++;
            planes[TS_ARRIVED * tiles + it->judge]++;
        }
    }
}

bool ts_trace_copy_take(ts_trace_copy *copy, const ts_world *world, float *planes)
{
    int tiles = ts_world_tile_count(world);
    copy->state = ts_world_trace_state(world);
    copy->stages = ts_world_stage_count(world);
    copy->agent_count = copy->request_count = 0;
    for (int tile = 0; copy->state == TS_TRACE_READY && tile < tiles; tile++) {
        ts_tile_trace trace = ts_world_trace(world, tile);
        if (!append(&copy->agents, &copy->agent_count, trace.agents, trace.agent_count,
                    sizeof *trace.agents) ||
            !append(&copy->requests, &copy->request_count, trace.requests, trace.request_count,
                    sizeof *trace.requests))
            return false;
    }
    count_traffic(copy, planes, (size_t)tiles);
    return true;
}

void ts_trace_copy_free(ts_trace_copy *copy)
{
    ts_buffer_free(&copy->agents);
    ts_buffer_free(&copy->requests);
}
