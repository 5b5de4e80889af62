/*
 * Nothing is ever queued for a client that is behind. A message is made only once the client has
 * answered for the earlier ones, and then from the newest state. So the buffers of this process,
 * the kernels, a proxy and the browser together hold at most TS_WINDOW frames.
 */
#include "protocol/delivery.h"

#include "platform/clock.h"
#include "protocol/frame.h"
#include "protocol/messages.h"
#include "protocol/network_frame.h"

static const double BYTES_A_SECOND = 1.8e6;
static const double NEWS_INTERVAL = 0.02; /* seconds between states, however often others steer */
static const double FRESH_SECONDS = 0.02; /* for which a snapshot of a running world is shared */
static const double SEND_SECONDS = 50e-6; /* a frame's cost in system calls, roughly */
static const double RETRY_SECONDS = 1;    /* after a snapshot failed */

static const double STALLED_SECONDS = 0.3; /* of work, after which a newcomer waits no longer */

/* Parts of one CPU that showing the world may take. Frames come less often to keep within them. */
typedef struct shares {
    double snapshots, one_client, all_clients;
} shares;

static const shares WITH_TIME_TO_SPARE = {
    .snapshots = 0.25, .one_client = 0.25, .all_clients = 0.4};
static const shares FLAT_OUT = {.snapshots = 0.03, .one_client = 0.03, .all_clients = 0.1};

/* What one pass over the clients has found. */
typedef struct pass {
    double now, next;
    ts_gauges gauges;
    ts_wishes wishes;
    bool needs_snapshot;
    bool makes_do;     /* with the last snapshot, for those who have seen nothing of this world */
    bool needs_change; /* someone has seen everything, and could take more */
} pass;

static shares shares_now(const ts_dispatcher *dispatcher)
{
    return dispatcher->snapshot.flat_out ? FLAT_OUT : WITH_TIME_TO_SPARE;
}

/* Whether that time has come. If not, the pass will be repeated when it does. */
static bool is_due(pass *p, double time)
{
    if (p->now < time)
        p->next = fmin(p->next, time);
    return p->now >= time;
}

static void spend(ts_client *client, size_t bytes, double now)
{
    client->budget_due = fmax(client->budget_due, now) + (double)bytes / BYTES_A_SECOND;
}

/* ---- Worlds and states ----------------------------------------------------------------------- */

static void write_world(void *argument)
{
    ts_world_draft *draft = argument;
    draft->message = ts_world_message(draft->scene);
}

void ts_world_draft_discard(ts_world_draft *draft)
{
    ts_chore_await(&draft->chore);
    ts_scene_destroy(draft->scene);
    ts_packet_release(draft->message);
    *draft = (ts_world_draft){0};
}

/* Sees to it that the present world's message is there, or on its way. False if memory has run out.
 */
static bool provide_world(ts_dispatcher *dispatcher)
{
    ts_world_draft *draft = &dispatcher->world_draft;
    if (ts_chore_collect(&draft->chore)) {
        bool is_current = draft->scene->run == dispatcher->scene->run;
        if (is_current && draft->message)
            dispatcher->world = ts_packet_retain(draft->message);
        ts_world_draft_discard(draft);
        if (is_current)
            return dispatcher->world != NULL;
    }
    if (dispatcher->world || draft->chore.is_out)
        return true;
    ts_error ignored;
    draft->scene = ts_scene_copy(dispatcher->scene, &ignored);
    if (draft->scene)
        ts_chore_start(&draft->chore, write_world, draft, dispatcher->shared->waker);
    return draft->scene != NULL;
}

static void post_news(ts_dispatcher *dispatcher, ts_client *client, const pass *p)
{
    size_t bytes = 0;
    if (client->run != dispatcher->scene->run) {
        bytes += ts_client_post(client, ts_packet_retain(dispatcher->world));
        client->run = dispatcher->scene->run;
    }
    ts_state state = dispatcher->state;
    if (state.running && state.run == p->gauges.run && state.tick < p->gauges.tick)
        state.tick = p->gauges.tick;
    if (state.last < state.tick)
        state.last = state.tick;
    bytes += ts_client_post(
        client, ts_state_message(&state, dispatcher->scene->scenario, dispatcher->marks));
    client->serial = state.serial;
    client->news_due = p->now + fmax(NEWS_INTERVAL, (double)bytes / BYTES_A_SECOND);
    spend(client, bytes, p->now);
}

static void post_bulletins(const ts_dispatcher *dispatcher, ts_client *client)
{
    for (int topic = 0; topic < TS_BULLETIN_COUNT; topic++) {
        const ts_bulletin *bulletin = &dispatcher->bulletins[topic];
        uint64_t due = bulletin->for_newcomers ? bulletin->number : 0;
        if (bulletin->message && client->bulletins[topic] != due) {
            ts_client_post(client, ts_packet_retain(bulletin->message));
            client->bulletins[topic] = due;
        }
    }
}

/* ---- Frames ---------------------------------------------------------------------------------- */

static bool is_ready_for_frame(const ts_dispatcher *dispatcher, const ts_client *client, pass *p)
{
    if (client->pings - client->pongs >= TS_WINDOW || dispatcher->state.failure.status != TS_OK)
        return false;
    if (client->view.fps == 0 && !client->frame_owed)
        return false;
    if (client->view.acknowledges && client->frames - client->acks >= TS_WINDOW)
        return false;
    if (!client->frame_owed && client->version == p->gauges.version) {
        p->needs_change = true;
        return false;
    }
    return is_due(p, fmax(client->frame_due, client->budget_due));
}

static bool snapshot_serves(const ts_dispatcher *dispatcher, const ts_client *client, const pass *p)
{
    const ts_snapshot *snapshot = &dispatcher->snapshot;
    if (dispatcher->snapshot_away || !snapshot->taken || snapshot->run != dispatcher->scene->run ||
        snapshot->version < client->least_version)
        return false;
    bool is_fresh =
        snapshot->version == p->gauges.version ||
        p->now - dispatcher->snapshot_time <= (dispatcher->state.running ? FRESH_SECONDS : 0);
    return is_fresh && (client->frame_owed || snapshot->version != client->version) &&
           ts_wishes_cover(&snapshot->wishes, &client->view, snapshot->model);
}

/* Each client books its next frame behind the others', so that together they keep to their share.
 * Watchers have a line of their own: a large audience does not slow the one who steers. */
static void book_encoder(ts_dispatcher *dispatcher, ts_client *client, double cost, double now)
{
    double *line = &dispatcher->encoder_due[client->may_steer];
    *line = fmax(*line, now) + cost / shares_now(dispatcher).all_clients;
    client->budget_due =
        fmax(client->budget_due, fmax(*line, now + cost / shares_now(dispatcher).one_client));
}

static void post_frame(ts_dispatcher *dispatcher, ts_client *client, double now)
{
    const ts_snapshot *snapshot = &dispatcher->snapshot;
    double began = ts_thread_seconds();
    size_t bytes = 0;
    int keep = ts_history_kept(&snapshot->history, client->history);
    if (keep < snapshot->history.end.count)
        bytes += ts_client_post(client, ts_history_message(snapshot, keep));
    ts_viewport view = client->view;
    bool whole = ts_wishes_cover(&snapshot->wishes, &view, snapshot->model);
    if (!whole) {
        view.layer_count = 0;
        view.trace = TS_NO_TRACE;
    }
    bytes += ts_client_post(client, ts_frame_message(snapshot, &view, ++client->frames));
    client->view.network_sent = ts_network_mark(snapshot, &view);
    client->frame_run = snapshot->run;
    client->history = snapshot->history.end;
    client->version = snapshot->version;
    client->frame_owed = !whole;
    client->ping_owed = true;
    dispatcher->shared->frames++;

    /* A late frame lets the next come a little sooner, or jitter would skip ticks. */
    double interval = client->view.fps > 0 ? fmin(1 / client->view.fps, 3600) : 0;
    client->frame_due = fmax(client->frame_due + interval, now + interval / 2);
    spend(client, bytes, now);
    book_encoder(dispatcher, client, ts_thread_seconds() - began + SEND_SECONDS, now);
}

static void feed(ts_dispatcher *dispatcher, ts_client *client, pass *p)
{
    if (!client->socket || ts_client_has_output(client))
        return;
    /* Nothing may reach it before the world that it speaks of. */
    if (client->run != dispatcher->scene->run) {
        client->broken |= !provide_world(dispatcher);
        if (!dispatcher->world)
            return;
    }
    bool wants_frame = is_ready_for_frame(dispatcher, client, p);
    bool gets_frame = wants_frame && (snapshot_serves(dispatcher, client, p) ||
                                      (p->makes_do && client->frame_run != dispatcher->scene->run));
    if (wants_frame && !gets_frame) {
        ts_wishes_add(&p->wishes, &client->view, ts_scenario_model(dispatcher->scene->scenario));
        p->needs_snapshot = true;
    }
    /* News on its own never takes the window's last place, or a flood of it would stop frames. */
    if (client->serial != dispatcher->state.serial &&
        (client->reply || gets_frame ||
         (client->pings == client->pongs && is_due(p, client->news_due)))) {
        client->ping_owed = !client->reply;
        post_news(dispatcher, client, p);
    }
    if (client->reply) {
        ts_client_post(client, client->reply);
        client->reply = NULL;
    }
    if (gets_frame)
        post_frame(dispatcher, client, p->now);
    post_bulletins(dispatcher, client);
}

/* ---- Snapshots ------------------------------------------------------------------------------- */

static double snapshot_due(const ts_dispatcher *dispatcher)
{
    const ts_snapshot *snapshot = &dispatcher->snapshot;
    if (snapshot->version == dispatcher->state.version && !snapshot->taken)
        return dispatcher->snapshot_time + RETRY_SECONDS;
    return dispatcher->snapshot_time + snapshot->cost / shares_now(dispatcher).snapshots;
}

static void ask_for_snapshot(ts_dispatcher *dispatcher, pass *p)
{
    if (dispatcher->snapshot_away)
        return;
    /* Any task brings the state back, such as when a run has ended by itself. */
    bool needs_state = p->gauges.serial != dispatcher->state.serial;
    if (!needs_state && !(p->needs_snapshot && is_due(p, snapshot_due(dispatcher))))
        return;
    dispatcher->snapshot.wishes = p->wishes;
    dispatcher->snapshot_task.snapshot = &dispatcher->snapshot;
    dispatcher->snapshot_away = true;
    dispatcher->first_served =
        (dispatcher->first_served + TS_MAX_DETAILS / TS_MAX_SELECTED) % TS_MAX_CLIENTS;
    ts_driver_send(dispatcher->driver, &dispatcher->snapshot_task);
}

static bool has_newcomer(const ts_dispatcher *dispatcher, pass *p)
{
    for (int i = 0; i < dispatcher->client_count; i++) {
        const ts_client *client = dispatcher->clients[i];
        if (client->socket && client->frame_run != dispatcher->scene->run &&
            !ts_client_has_output(client) && is_ready_for_frame(dispatcher, client, p))
            return true;
    }
    return false;
}

/* Nobody waits out slow work for their first frame. If the last snapshot is too old to serve, the
 * tick starts again after a new one. So however many come, that happens once in a tick. */
static bool makes_do(ts_dispatcher *dispatcher, pass *p)
{
    if (!dispatcher->snapshot_away || !has_newcomer(dispatcher, p))
        return false;
    ts_work work = ts_driver_work(dispatcher->driver);
    if (work.kind == TS_IDLE || p->now < work.began + STALLED_SECONDS)
        return false;
    const ts_last_snapshot *last = &dispatcher->last_snapshot;
    bool is_ticking = work.kind == TS_TICKING;
    if (last->run != dispatcher->scene->run || (is_ticking && last->tick != p->gauges.tick)) {
        if (is_ticking)
            ts_driver_cancel(dispatcher->driver, work);
        return false;
    }
    if (!ts_driver_recall_snapshot(dispatcher->driver))
        return false;
    dispatcher->snapshot_away = false;
    dispatcher->snapshot.wishes = last->wishes;
    return true;
}

/* A tick leaves a trace and receipts only while somebody shows them. */
static void order_records(const ts_dispatcher *dispatcher)
{
    unsigned records = 0;
    for (int i = 0; i < dispatcher->client_count; i++) {
        const ts_client *client = dispatcher->clients[i];
        if (client->socket && client->view.trace != TS_NO_TRACE)
            records |= TS_KEEP_TRACE;
        if (client->socket && client->view.network)
            records |= TS_KEEP_RECEIPTS;
    }
    ts_driver_order_records(dispatcher->driver, records);
}

double ts_deliver_to_clients(ts_dispatcher *dispatcher, double now)
{
    pass p = {.now = now, .next = INFINITY, .gauges = ts_driver_gauges(dispatcher->driver)};
    order_records(dispatcher);
    p.makes_do = makes_do(dispatcher, &p);
    for (int i = 0; i < dispatcher->client_count; i++)
        feed(dispatcher,
             dispatcher->clients[(dispatcher->first_served + i) % dispatcher->client_count], &p);
    ask_for_snapshot(dispatcher, &p);
    if (p.needs_change && !ts_driver_watch(dispatcher->driver, p.gauges.version))
        return now;
    return p.next;
}
