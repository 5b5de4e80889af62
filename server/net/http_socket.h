/* HTTP requests and responses on a connection of libwebsockets, from within its callbacks. */
#ifndef TS_NET_HTTP_SOCKET_H
#define TS_NET_HTTP_SOCKET_H

#include "net/http.h"

struct lws;

ts_http_request ts_http_read(struct lws *socket);

/* Writes the whole response; the library keeps what the kernel does not take. False on failure. */
bool ts_http_send(struct lws *socket, const ts_http_request *request, const ts_access *access,
                  const ts_rooms *rooms);

#endif
