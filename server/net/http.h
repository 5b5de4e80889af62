/* Routes and their responses. Needs no socket. For the network thread. */
#ifndef TS_NET_HTTP_H
#define TS_NET_HTTP_H

#include "net/access.h"
#include "protocol/dispatcher.h"

/* What matters of a request. What it lacks is empty, and what is too long is "?". */
typedef struct ts_http_request {
    bool is_get, is_head;
    char path[256];
    char host[TS_MAX_AUTHORITY], origin[TS_MAX_AUTHORITY];
    char token[TS_MAX_TOKEN + 1];
} ts_http_request;

/* The role in which the request may open the WebSocket. A stranger gets ts_http_respond. */
ts_role ts_http_admit(const ts_http_request *request, const ts_access *access,
                      const ts_dispatcher *dispatcher);

/* Appends the whole response, after which the connection closes. */
void ts_http_respond(ts_packet *response, const ts_http_request *request, const ts_access *access,
                     const ts_dispatcher *dispatcher);

#endif
