#include "net/http_socket.h"

#include <libwebsockets.h>

enum {
    MOST_ARGUMENTS = 32, /* of a query, among which the token is sought */
};

static void copy_header(struct lws *socket, enum lws_token_indexes header, char *text, size_t size)
{
    text[0] = '\0';
    if (lws_hdr_total_length(socket, header) > 0 &&
        lws_hdr_copy(socket, text, (int)size, header) < 0)
        snprintf(text, size, "?");
}

/* The value after `name`, such as "token=", in the query. One that is too long is left empty. */
static bool copy_argument(struct lws *socket, const char *name, char *value, size_t size)
{
    char text[2 * TS_MAX_TOKEN];
    for (int i = 0; i < MOST_ARGUMENTS; i++) {
        if (lws_hdr_copy_fragment(socket, text, sizeof text, WSI_TOKEN_HTTP_URI_ARGS, i) < 0 ||
            strncmp(text, name, strlen(name)) != 0)
            continue;
        if (snprintf(value, size, "%s", text + strlen(name)) >= (int)size)
            value[0] = '\0';
        return true;
    }
    return false;
}

/* From `?token=T`, or else from `Authorization: Bearer T`. */
static void copy_token(struct lws *socket, char token[static TS_MAX_TOKEN + 1])
{
    if (copy_argument(socket, "token=", token, TS_MAX_TOKEN + 1))
        return;
    char text[sizeof "Bearer " + TS_MAX_TOKEN];
    copy_header(socket, WSI_TOKEN_HTTP_AUTHORIZATION, text, sizeof text);
    if (strncasecmp(text, "Bearer ", strlen("Bearer ")) == 0)
        memcpy(token, text + strlen("Bearer "), strlen(text) - strlen("Bearer ") + 1);
}

ts_http_request ts_http_read(struct lws *socket)
{
    ts_http_request request = {
        .is_get = lws_hdr_total_length(socket, WSI_TOKEN_GET_URI) > 0,
        .is_head = lws_hdr_total_length(socket, WSI_TOKEN_HEAD_URI) > 0,
    };
    copy_header(socket, request.is_head ? WSI_TOKEN_HEAD_URI : WSI_TOKEN_GET_URI, request.path,
                sizeof request.path);
    copy_header(socket, WSI_TOKEN_HOST, request.host, sizeof request.host);
    copy_header(socket, WSI_TOKEN_ORIGIN, request.origin, sizeof request.origin);
    copy_token(socket, request.token);
    copy_argument(socket, "visitor=", request.visitor, sizeof request.visitor);
    copy_argument(socket, "world=", request.world, sizeof request.world);
    return request;
}

bool ts_http_send(struct lws *socket, const ts_http_request *request, const ts_access *access,
                  const ts_rooms *rooms)
{
    ts_packet *response = ts_packet_create();
    if (!response)
        return false;
    ts_write_bytes(response, (const char[LWS_PRE]){0}, LWS_PRE);
    ts_http_respond(response, request, access, rooms);
    bool sent =
        !response->failed && lws_write(socket, (unsigned char *)response->text.data + LWS_PRE,
                                       response->size - LWS_PRE, LWS_WRITE_HTTP_FINAL) >= 0;
    ts_packet_release(response);
    return sent;
}
