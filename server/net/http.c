#include "net/http.h"

#include "io/assets.h"
#include "io/exhibit.h"
#include "net/prometheus.h"
#include "platform/clock.h"
#include <stdlib.h>

static const char PLAIN_TEXT[] = "text/plain; charset=utf-8";

static const double SLOW_SECONDS = 2;
static const double STUCK_SECONDS = 10;

static const char POLICY[] =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'";

/* The page's address holds the token, so it is neither cached nor sent on as a referrer. */
static const char COMMON_HEADERS[] = "Referrer-Policy: no-referrer\r\n"
                                     "X-Content-Type-Options: nosniff\r\n"
                                     "Cross-Origin-Resource-Policy: same-origin\r\n"
                                     "Cache-Control: no-store\r\n"
                                     "Connection: close\r\n";

typedef struct answer {
    const char *status;
    const char *header; /* one more, with its line end; or NULL */
    const char *type;   /* NULL for plain text */
    const char *body;
    size_t size; /* 0 for a string */
} answer;

static const answer FOREIGN_HOST = {
    "403 Forbidden", .body =
                         "This server does not know that host name. Use its IP address, or "
                         "start it with --allow-origin and this page's scheme, host and port.\n"};
static const answer FOREIGN_ORIGIN = {
    "403 Forbidden", .body = "Pages from that origin may not connect, unless the server is "
                             "started with --allow-origin.\n"};
static const answer NO_TOKEN = {
    "401 Unauthorized", "WWW-Authenticate: Bearer\r\n",
    .body = "The token is missing or wrong. Use the link that the server printed.\n"};
static const answer FULL = {"503 Service Unavailable", "Retry-After: 5\r\n",
                            .body = "The server already has its limit of 256 clients.\n"};
static const answer NO_WORLD = {
    "503 Service Unavailable", "Retry-After: 5\r\n",
    .body = "All of this classroom's worlds are in use; see --max-worlds.\n"};
static const answer WRONG_METHOD = {"405 Method Not Allowed", "Allow: GET, HEAD\r\n",
                                    .body = "Only GET and HEAD are allowed.\n"};
static const answer NOT_FOUND = {"404 Not Found", .body = "There is no such page.\n"};
static const answer MAY_CONNECT = {"204 No Content", .body = NULL};

static void write_answer(ts_packet *response, const ts_http_request *request,
                         const ts_access *access, answer a)
{
    ts_write_format(response, "HTTP/1.1 %s\r\n%s%s\r\n%s%s", a.status, POLICY,
                    access->may_be_framed ? "" : "; frame-ancestors 'none'", COMMON_HEADERS,
                    a.header ? a.header : "");
    size_t size = a.size || !a.body ? a.size : strlen(a.body);
    if (a.body)
        ts_write_format(response, "Content-Type: %s\r\nContent-Length: %zu\r\n",
                        a.type ? a.type : PLAIN_TEXT, size);
    ts_write(response, "\r\n");
    if (!request->is_head)
        ts_write_bytes(response, a.body, size);
}

static const char *media_type(const char *name)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
        {".webp", "image/webp"},
    };
    const char *extension = strrchr(name, '.');
    for (int i = 0; extension && i < TS_COUNT(types); i++)
        if (strcmp(extension, types[i][0]) == 0)
            return types[i][1];
    return "application/octet-stream";
}

static answer asset_answer(const char *path)
{
    const ts_asset *asset =
        path[0] == '/' ? ts_asset_find(ts_web_assets, path[1] ? path + 1 : "index.html") : NULL;
    if (!asset)
        return NOT_FOUND;
    return (answer){"200 OK", .type = media_type(asset->name), asset->data, asset->size};
}

static bool is_route(const ts_http_request *request, const char *path)
{
    return strcmp(request->path, path) == 0;
}

/* Why the request is refused, or NULL. */
static const answer *refusal(const ts_http_request *request, const ts_access *access,
                             const ts_rooms *rooms)
{
    if (!request->is_get && !request->is_head)
        return &WRONG_METHOD;
    /* Monitors come under whatever name the container has. A health check learns nothing, and a
     * page that has rebound a name has no token. */
    bool any_host =
        is_route(request, "/healthz") || (is_route(request, "/metrics") && !access->needs_no_token);
    if (!any_host && !ts_access_admits_host(access, request->host))
        return &FOREIGN_HOST;
    if (!is_route(request, "/ws") && !is_route(request, "/metrics"))
        return NULL;
    if (!ts_access_admits_origin(access, request->origin, request->host))
        return &FOREIGN_ORIGIN;
    if (ts_access_role(access, request->token) == TS_STRANGER)
        return ts_access_admits_host(access, request->host) ? &NO_TOKEN : &FOREIGN_HOST;
    if (!is_route(request, "/ws"))
        return NULL;
    if (rooms->shared.client_count == TS_MAX_CLIENTS)
        return &FULL;
    ts_ticket ticket = ts_http_ticket(request, access);
    return ts_rooms_have_place(rooms, &ticket) ? NULL : &NO_WORLD;
}

ts_ticket ts_http_ticket(const ts_http_request *request, const ts_access *access)
{
    ts_ticket ticket = {.may_steer = ts_access_role(access, request->token) == TS_CONTROLLER,
                        .world = strtol(request->world, NULL, 10)};
    memcpy(ticket.visitor, request->visitor, sizeof ticket.visitor);
    return ticket;
}

bool ts_http_admits(const ts_http_request *request, const ts_access *access, const ts_rooms *rooms)
{
    return request->is_get && is_route(request, "/ws") && !refusal(request, access, rooms);
}

/* Slow work is no reason to restart a server, unless it will not stop when told to. */
static void write_health(ts_packet *response, const ts_http_request *request,
                         const ts_access *access, const ts_rooms *rooms)
{
    ts_work work = ts_driver_work(rooms->at[0].dispatcher->driver);
    double now = ts_clock_seconds();
    bool stuck =
        work.cancelled > 0 && now - work.cancelled >= STUCK_SECONDS && rooms->shared.can_cancel;
    char body[100] = "ok\n";
    if (work.kind != TS_IDLE && now - work.began >= SLOW_SECONDS)
        snprintf(body, sizeof body, "%s: %s has taken %.0f s so far\n", stuck ? "stuck" : "slow",
                 work.kind == TS_TICKING ? "a tick" : "a set-up", now - work.began);
    write_answer(response, request, access,
                 (answer){stuck ? "503 Service Unavailable" : "200 OK", .body = body});
}

static void write_metrics(ts_packet *response, const ts_http_request *request,
                          const ts_access *access, const ts_rooms *rooms)
{
    ts_packet *text = ts_prometheus_text(rooms);
    if (text)
        write_answer(response, request, access,
                     (answer){"200 OK", .type = "text/plain; version=0.0.4; charset=utf-8",
                              text->text.data, text->size});
    else
        response->failed = true;
    ts_packet_release(text);
}

static void write_player(ts_packet *response, const ts_http_request *request,
                         const ts_access *access)
{
    ts_bytes player = {0};
    ts_error error;
    bool found = ts_player_read(&player, &error);
    write_answer(response, request, access,
                 found ? (answer){"200 OK", .body = player.data, player.size}
                       : (answer){"501 Not Implemented", .body = error.message});
    free(player.data);
}

void ts_http_respond(ts_packet *response, const ts_http_request *request, const ts_access *access,
                     const ts_rooms *rooms)
{
    const answer *refused = refusal(request, access, rooms);
    if (refused)
        write_answer(response, request, access, *refused);
    else if (is_route(request, "/ws"))
        write_answer(response, request, access, MAY_CONNECT);
    else if (is_route(request, "/healthz"))
        write_health(response, request, access, rooms);
    else if (is_route(request, "/metrics"))
        write_metrics(response, request, access, rooms);
    else if (is_route(request, "/player.html"))
        write_player(response, request, access);
    else
        write_answer(response, request, access, asset_answer(request->path));
}
