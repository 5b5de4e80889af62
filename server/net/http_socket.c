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

/* From `?token=T`, or else from `Authorization: Bearer T`. */
static void copy_token(struct lws *socket, char token[static TS_MAX_TOKEN + 1])
{
    char text[sizeof "Bearer " + TS_MAX_TOKEN];
    const char *found = NULL;
    for (int i = 0; !found && i < MOST_ARGUMENTS; i++)
        if (lws_hdr_copy_fragment(socket, text, sizeof text, WSI_TOKEN_HTTP_URI_ARGS, i) >= 0 &&
            strncmp(text, "token=", strlen("token=")) == 0)
            found = text + strlen("token=");
    if (!found) {
        copy_header(socket, WSI_TOKEN_HTTP_AUTHORIZATION, text, sizeof text);
        found = strncasecmp(text, "Bearer ", strlen("Bearer ")) ? "" : text + strlen("Bearer ");
    }
    if (snprintf(token, TS_MAX_TOKEN + 1, "%s", found) > TS_MAX_TOKEN)
        token[0] = '\0';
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
    return request;
}

bool ts_http_send(struct lws *socket, const ts_http_request *request, const ts_access *access,
                  const ts_dispatcher *dispatcher)
{
    ts_packet *response = ts_packet_create();
    if (!response)
        return false;
    ts_write_bytes(response, (const char[LWS_PRE]){0}, LWS_PRE);
    ts_http_respond(response, request, access, dispatcher);
    bool sent =
        !response->failed && lws_write(socket, (unsigned char *)response->text.data + LWS_PRE,
                                       response->size - LWS_PRE, LWS_WRITE_HTTP_FINAL) >= 0;
    ts_packet_release(response);
    return sent;
}
