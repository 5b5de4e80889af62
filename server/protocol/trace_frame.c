#include "protocol/trace_frame.h"

#include <inttypes.h>

enum {
    MOST_ROWS = 6000, /* in either list */
    DIGITS = 7,
};

/* Which rows a frame gets. The selected agents' come wherever they are, and however many the rest.
 */
typedef struct sieve {
    const ts_viewport *view;
    bool crowded;
} sieve;

static bool is_selected(const ts_viewport *view, uint32_t id)
{
    for (int i = 0; i < view->selected_count; i++)
        if (view->selected[i] == id)
            return true;
    return false;
}

static bool is_in_view(sieve s, const float place[2])
{
    return !s.crowded && ts_rect_holds(s.view->rect, &(ts_sprite){.x = place[0], .y = place[1]});
}

static bool passes_agent(sieve s, const ts_traced_agent *agent)
{
    return s.view->trace == TS_TRACE_PHASES &&
           (is_in_view(s, agent->from) || is_selected(s.view, agent->id));
}

static bool passes_request(sieve s, const ts_traced_request *request)
{
    if (s.view->trace == TS_TRACE_PHASES)
        return is_in_view(s, request->from) || is_selected(s.view, request->id);
    return (ts_is_refused_move(request) || request->crossed) && is_in_view(s, request->from);
}

static bool is_crowded(const ts_trace_copy *trace, const ts_viewport *view)
{
    const ts_traced_agent *agents = trace->agents.data;
    const ts_traced_request *requests = trace->requests.data;
    size_t rows[2] = {0};
    for (size_t i = 0; i < trace->agent_count; i++)
        rows[0] += passes_agent((sieve){view, false}, &agents[i]);
    for (size_t i = 0; i < trace->request_count; i++)
        rows[1] += passes_request((sieve){view, false}, &requests[i]);
    return rows[0] > MOST_ROWS || rows[1] > MOST_ROWS;
}

static void write_way(ts_packet *message, const float from[2], const float to[2])
{
    ts_write(message, "\"from\":[");
    ts_write_real_item(message, from[0], DIGITS);
    ts_write_real_item(message, from[1], DIGITS);
    ts_write_close(message, "],\"to\":[");
    ts_write_real_item(message, to[0], DIGITS);
    ts_write_real_item(message, to[1], DIGITS);
    ts_write_close(message, "],");
}

static void write_flag(ts_packet *message, const char *name, bool flag)
{
    if (flag)
        ts_write_format(message, "\"%s\":true,", name);
}

static void write_number(ts_packet *message, const char *name, uint32_t number)
{
    if (number != TS_NOBODY)
        ts_write_format(message, "\"%s\":%" PRIu32 ",", name, number);
}

static void write_agent(ts_packet *message, const ts_traced_agent *agent)
{
    ts_write_format(message,
                    "{\"id\":%" PRIu32 ",\"stage\":%d,\"kind\":%d,\"tile\":%" PRIu32
                    ",\"gathered\":%" PRIu32 ",",
                    agent->id, agent->stage, agent->kind, agent->tile, agent->gathered);
    write_way(message, agent->from, agent->to);
    write_flag(message, "published", agent->published);
    write_flag(message, "acted", agent->acted);
    write_flag(message, "jumped", agent->jumped);
    write_flag(message, "removed", agent->removed);
    ts_write_close(message, "},");
}

static void write_request(ts_packet *message, const ts_traced_request *request)
{
    static const char *const wishes[] = {
        [TS_WISH_MOVE] = "move",   [TS_WISH_BIRTH] = "birth",       [TS_WISH_CLAIM] = "claim",
        [TS_WISH_PATCH] = "patch", [TS_WISH_ADDITION] = "addition",
    };
    static const char *const answers[] = {
        [TS_GRANTED] = "granted", [TS_HELD] = "held",         [TS_OUTDRAWN] = "outdrawn",
        [TS_FULL] = "full",       [TS_VANISHED] = "vanished",
    };
    ts_write_format(message,
                    "{\"id\":%" PRIu32 ",\"stage\":%d,\"tile\":%" PRIu32 ",\"judge\":%" PRIu32
                    ",\"wish\":\"%s\",\"answer\":\"%s\",",
                    request->id, request->stage, request->tile, request->judge,
                    wishes[request->wish], answers[request->answer]);
    write_way(message, request->from, request->to);
    write_number(message, "target", request->target);
    write_number(message, "rival", request->rival);
    write_flag(message, "crossed", request->crossed);
    ts_write_close(message, "},");
}

/* What the whole world did in one stage. */
static void write_stage(ts_packet *message, const ts_trace_copy *trace, int stage)
{
    const ts_traced_agent *agents = trace->agents.data;
    const ts_traced_request *requests = trace->requests.data;
    struct {
        size_t agents, published, acted, requests, granted, refused, crossed;
    } sum = {0};
    for (size_t i = 0; i < trace->agent_count; i++) {
        if (agents[i].stage != stage)
            continue;
        sum.agents++;
        sum.published += agents[i].published;
        sum.acted += agents[i].acted;
    }
    for (size_t i = 0; i < trace->request_count; i++) {
        if (requests[i].stage != stage)
            continue;
        sum.requests++;
        sum.granted += requests[i].answer == TS_GRANTED;
        sum.refused += ts_is_refused_move(&requests[i]);
        sum.crossed += requests[i].crossed;
    }
    ts_write_format(message,
                    "{\"agents\":%zu,\"published\":%zu,\"acted\":%zu,\"requests\":%zu,"
                    "\"granted\":%zu,\"refused\":%zu,\"crossed\":%zu},",
                    sum.agents, sum.published, sum.acted, sum.requests, sum.granted, sum.refused,
                    sum.crossed);
}

void ts_write_trace(ts_packet *message, const ts_snapshot *snapshot, const ts_viewport *view)
{
    static const char *const states[] = {
        [TS_TRACE_READY] = "ready",
        [TS_TRACE_AWAITED] = "awaited",
        [TS_TRACE_TOO_LARGE] = "too large",
        [TS_TRACE_ON_RANKS] = "on ranks",
    };
    const ts_trace_copy *trace = &snapshot->trace;
    const ts_traced_agent *agents = trace->agents.data;
    const ts_traced_request *requests = trace->requests.data;
    sieve s = {view, is_crowded(trace, view)};
    ts_write_format(message, ",\"trace\":{\"state\":\"%s\",\"spot\":%.9g,\"whole\":%s,\"stages\":[",
                    states[trace->state], snapshot->layout.spot, s.crowded ? "false" : "true");
    for (int stage = 0; stage < trace->stages; stage++)
        write_stage(message, trace, stage);
    ts_write_close(message, "],");
    if (view->trace == TS_TRACE_PHASES) {
        ts_write(message, "\"agents\":[");
        for (size_t i = 0; i < trace->agent_count; i++)
            if (passes_agent(s, &agents[i]))
                write_agent(message, &agents[i]);
        ts_write_close(message, "],");
    }
    ts_write(message, "\"requests\":[");
    for (size_t i = 0; i < trace->request_count; i++)
        if (passes_request(s, &requests[i]))
            write_request(message, &requests[i]);
    ts_write_close(message, "]}");
}
