#include "net/http.h"

#include "io/assets.h"
#include "net/prometheus.h"

static const char PLAIN_TEXT[] = "text/plain; charset=utf-8";

/* The page's address holds the token, so it is neither cached nor sent on as a referrer. */
static const char COMMON_HEADERS[] =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'\r\n"
    "Referrer-Policy: no-referrer\r\n"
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
static const answer WRONG_METHOD = {"405 Method Not Allowed", "Allow: GET, HEAD\r\n",
                                    .body = "Only GET and HEAD are allowed.\n"};
static const answer NOT_FOUND = {"404 Not Found", .body = "There is no such page.\n"};
static const answer HEALTHY = {"200 OK", .body = "ok\n"};
static const answer MAY_CONNECT = {"204 No Content", .body = NULL};

static void write_answer(ts_packet *response, const ts_http_request *request, answer a)
{
    ts_write_format(response, "HTTP/1.1 %s\r\n%s%s", a.status, COMMON_HEADERS,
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
                             const ts_dispatcher *dispatcher)
{
    if (!request->is_get && !request->is_head)
        return &WRONG_METHOD;
    /* A health check comes under whatever name its container has, and learns nothing. */
    if (!is_route(request, "/healthz") && !ts_access_admits_host(access, request->host))
        return &FOREIGN_HOST;
    if (!is_route(request, "/ws") && !is_route(request, "/metrics"))
        return NULL;
    if (!ts_access_admits_origin(access, request->origin, request->host))
        return &FOREIGN_ORIGIN;
    if (ts_access_role(access, request->token) == TS_STRANGER)
        return &NO_TOKEN;
    return is_route(request, "/ws") && dispatcher->client_count == TS_MAX_CLIENTS ? &FULL : NULL;
}

ts_role ts_http_admit(const ts_http_request *request, const ts_access *access,
                      const ts_dispatcher *dispatcher)
{
    if (!request->is_get || !is_route(request, "/ws") || refusal(request, access, dispatcher))
        return TS_STRANGER;
    return ts_access_role(access, request->token);
}

static void write_metrics(ts_packet *response, const ts_http_request *request,
                          const ts_dispatcher *dispatcher)
{
    ts_packet *text = ts_prometheus_text(dispatcher);
    if (text)
        write_answer(response, request,
                     (answer){"200 OK", .type = "text/plain; version=0.0.4; charset=utf-8",
                              text->text.data, text->size});
    else
        response->failed = true;
    ts_packet_release(text);
}

void ts_http_respond(ts_packet *response, const ts_http_request *request, const ts_access *access,
                     const ts_dispatcher *dispatcher)
{
    const answer *refused = refusal(request, access, dispatcher);
    if (refused)
        write_answer(response, request, *refused);
    else if (is_route(request, "/ws"))
        write_answer(response, request, MAY_CONNECT);
    else if (is_route(request, "/healthz"))
        write_answer(response, request, HEALTHY);
    else if (is_route(request, "/metrics"))
        write_metrics(response, request, dispatcher);
    else
        write_answer(response, request, asset_answer(request->path));
}
