/* Routes and their responses. Needs no socket. For the network thread. */
#ifndef TS_NET_HTTP_H
#define TS_NET_HTTP_H

#include "net/access.h"
#include "protocol/rooms.h"

/* What matters of a request. What it lacks is empty, and what is too long is "?". */
typedef struct ts_http_request {
    bool is_get, is_head;
    char path[256];
    char host[TS_MAX_AUTHORITY], origin[TS_MAX_AUTHORITY];
    char token[TS_MAX_TOKEN + 1];
    char visitor[TS_MAX_VISITOR + 1], world[16];
} ts_http_request;

ts_ticket ts_http_ticket(const ts_http_request *request, const ts_access *access);

/* Whether the request may open the WebSocket. If not, it gets ts_http_respond. */
bool ts_http_admits(const ts_http_request *request, const ts_access *access, const ts_rooms *rooms);

/* Appends the whole response, after which the connection closes. */
void ts_http_respond(ts_packet *response, const ts_http_request *request, const ts_access *access,
                     const ts_rooms *rooms);

#endif
