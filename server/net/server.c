/*
 * libwebsockets' rules, as they apply here:
 * - Only lws_cancel_service is called from another thread.
 * - A WebSocket is written only in its WRITEABLE callback, once, and that callback may come
 * unasked.
 * - What the kernel does not take, the library keeps, and it does not call back until that is sent.
 *   So long messages go out in fragments, and it never keeps more than one.
 * - A message arrives in any number of pieces, and ends with lws_is_final_fragment.
 * - A connection is closed by returning -1 from one of its own callbacks.
 */
#include "net/server.h"

#include "io/file.h"
#include "net/http_socket.h"
#include "runtime/clock.h"
#include "runtime/error.h"
#include <errno.h>
#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/resource.h>

enum {
    FRAGMENT = 64 << 10,
    READ_SIZE = 16 << 10,    /* from one client in one turn */
    MOST_HEADERS = 32 << 10, /* bytes; every program on localhost adds its cookies */
    MOST_CONNECTIONS = 1000,
    SPARE_DESCRIPTORS = 16,
    ACCEPTS_A_TURN = 32,
    RESPONSE_SECONDS = 60, /* for a client to take an HTTP response, or a piece of a message */
    LARGEST_PEM = 1 << 20,
};

static const double ACCEPT_PAUSE = 0.1; /* seconds, when the process is out of descriptors */
static const double VOUCH_SECONDS = 60;
static const double GOODBYE_SECONDS = 1;

struct ts_server {
    ts_server_options options;
    struct lws_context *context;
    struct lws_vhost *vhost;
    struct lws *acceptor;
    double accept_due; /* 0 while accepting */
    lws_sorted_usec_list_t timer;
    ts_dispatcher *dispatcher; /* NULL unless serving */
    int sockets;               /* open WebSockets */
    unsigned char outgoing[LWS_PRE + FRAGMENT];
};

/* The library allocates one for each connection, as zeros. */
typedef struct session {
    ts_role role;
    ts_client *client;
} session;

static ts_server *server_of(struct lws *socket)
{
    return lws_context_user(lws_get_context(socket));
}

/* ---- HTTP ------------------------------------------------------------------------------------ */

/* The WRITEABLE callback that follows closes the connection, once all of the response has left. */
static int on_http_request(struct lws *socket)
{
    const ts_server *server = server_of(socket);
    ts_http_request request = ts_http_read(socket);
    if (!server->dispatcher ||
        !ts_http_send(socket, &request, server->options.access, server->dispatcher))
        return -1;
    lws_set_timeout(socket, PENDING_TIMEOUT_HTTP_CONTENT, RESPONSE_SECONDS);
    lws_callback_on_writable(socket);
    return 0;
}

/* An offer of any other protocol, such as HTTP/2, gets the plain response. */
static int on_upgrade(struct lws *socket, const char *protocol)
{
    const ts_server *server = server_of(socket);
    if (!server->dispatcher ||
        (strcasecmp(protocol, "websocket") != 0 && strcasecmp(protocol, "h2c") != 0))
        return -1;
    ts_http_request request = ts_http_read(socket);
    if (strcasecmp(protocol, "websocket") == 0 &&
        ts_http_admit(&request, server->options.access, server->dispatcher) != TS_STRANGER)
        return 0;
    ts_http_send(socket, &request, server->options.access, server->dispatcher);
    return -1;
}

/* ---- WebSockets ------------------------------------------------------------------------------ */

/* The last callback in which the request's headers can be read, and the first with a session. */
static int on_handshake(struct lws *socket, session *s)
{
    const ts_server *server = server_of(socket);
    ts_http_request request = ts_http_read(socket);
    s->role = server->dispatcher
                  ? ts_http_admit(&request, server->options.access, server->dispatcher)
                  : TS_STRANGER;
    return s->role == TS_STRANGER ? -1 : 0;
}

static int on_open(struct lws *socket, session *s)
{
    ts_server *server = server_of(socket);
    s->client = ts_dispatcher_join(server->dispatcher, socket, s->role == TS_CONTROLLER);
    server->sockets += s->client != NULL;
    return s->client ? 0 : -1;
}

static void on_close(struct lws *socket, session *s)
{
    ts_server *server = server_of(socket);
    if (!s || !s->client)
        return;
    if (server->dispatcher)
        ts_client_disconnect(s->client);
    s->client = NULL;
    server->sockets--;
}

static int on_receive(struct lws *socket, ts_client *client, const char *data, size_t size)
{
    ts_fragment fragment = {data, size, lws_remaining_packet_payload(socket),
                            lws_is_final_fragment(socket)};
    ts_client_receive(client, fragment,
                      &server_of(socket)->dispatcher->allowances[client->may_steer]);
    /* A message that stalls half way must not keep its share of the allowance. */
    if (!fragment.is_last)
        lws_set_timer_usecs(socket, RESPONSE_SECONDS * LWS_US_PER_SEC);
    if (!ts_client_can_receive(client))
        lws_rx_flow_control(socket, 0);
    return client->broken ? -1 : 0;
}

static int on_writable(struct lws *socket, ts_client *client)
{
    ts_server *server = server_of(socket);
    if (client->broken)
        return -1;
    if (!ts_client_has_output(client))
        return 0;
    unsigned char *payload = server->outgoing + LWS_PRE;
    ts_piece piece = ts_client_next_piece(client, payload, FRAGMENT);
    int mode = piece.is_ping ? LWS_WRITE_PING
                             : lws_write_ws_flags(LWS_WRITE_TEXT, piece.is_first, piece.is_last);
    server->dispatcher->bytes += piece.size;
    /* Nor must a long reply that is never read. */
    if (piece.is_ping || piece.is_last)
        lws_set_timeout(socket, NO_PENDING_TIMEOUT, 0);
    else
        lws_set_timeout(socket, PENDING_TIMEOUT_USER_OK, RESPONSE_SECONDS);
    return lws_write(socket, payload, piece.size, (enum lws_write_protocol)mode) < 0 ? -1 : 0;
}

static int on_client_event(struct lws *socket, enum lws_callback_reasons reason, ts_client *client,
                           void *in, size_t size)
{
    if (!server_of(socket)->dispatcher) {
        lws_close_reason(socket, LWS_CLOSE_STATUS_GOINGAWAY, NULL, 0);
        return -1;
    }
    switch (reason) {
    case LWS_CALLBACK_RECEIVE:
        return on_receive(socket, client, in, size);
    case LWS_CALLBACK_RECEIVE_PONG:
        ts_client_receive_pong(client, in, size);
        return 0;
    case LWS_CALLBACK_TIMER:
        return client->arriving && ts_client_can_receive(client) ? -1 : 0;
    default:
        return on_writable(socket, client);
    }
}

/* ---- Callbacks ------------------------------------------------------------------------------- */

static void accept_connections(ts_server *server)
{
    for (int i = 0; i < ACCEPTS_A_TURN; i++) {
        int fd = accept4(lws_get_socket_fd(server->acceptor), NULL, NULL, SOCK_CLOEXEC);
        if (fd < 0) {
            if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS)
                server->accept_due = ts_clock_seconds() + ACCEPT_PAUSE;
            return;
        }
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        lws_adopt_socket_vhost(server->vhost, fd); /* which closes it on failure */
    }
}

static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size)
{
    session *s = user;
    switch (reason) {
    case LWS_CALLBACK_RAW_RX_FILE:
        accept_connections(server_of(socket));
        return 0;
    case LWS_CALLBACK_HTTP:
        return on_http_request(socket);
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return -1;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return on_upgrade(socket, in);
    case LWS_CALLBACK_FILTER_PROTOCOL_CONNECTION:
        return on_handshake(socket, s);
    case LWS_CALLBACK_ESTABLISHED:
        return on_open(socket, s);
    case LWS_CALLBACK_RECEIVE:
    case LWS_CALLBACK_RECEIVE_PONG:
    case LWS_CALLBACK_SERVER_WRITEABLE:
    case LWS_CALLBACK_TIMER:
        return s && s->client ? on_client_event(socket, reason, s->client, in, size) : -1;
    case LWS_CALLBACK_CLOSED:
    case LWS_CALLBACK_WSI_DESTROY:
        on_close(socket, s);
        return 0;
    default:
        return 0;
    }
}

static const struct lws_protocols protocols[] = {
    {.name = "tileswarm",
     .callback = on_event,
     .per_session_data_size = sizeof(session),
     .rx_buffer_size = READ_SIZE,
     .tx_packet_size = FRAGMENT},
    {0},
};

/* ---- Lifetime -------------------------------------------------------------------------------- */

static bool check_readable(const char *path, ts_error *error)
{
    ts_bytes bytes = {0};
    bool readable = !path || ts_file_read(path, LARGEST_PEM, &bytes, error);
    if (bytes.data)
        explicit_bzero(bytes.data, bytes.size);
    free(bytes.data);
    return readable;
}

/* By default the library sizes its tables by the limit on descriptors, which may be a billion. */
static unsigned connection_limit(void)
{
    struct rlimit limit = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur >= MOST_CONNECTIONS + SPARE_DESCRIPTORS)
        return MOST_CONNECTIONS;
    return (unsigned)fmax((double)limit.rlim_cur - SPARE_DESCRIPTORS, SPARE_DESCRIPTORS);
}

static bool start_library(ts_server *server, ts_error *error)
{
    const ts_server_options *options = &server->options;
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   (options->certificate ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0),
        .ssl_cert_filepath = options->certificate,
        .ssl_private_key_filepath = options->key,
        .alpn = "http/1.1", /* over HTTP/2 the library has no flow control for input */
        .fd_limit_per_thread = connection_limit(),
        .max_http_header_data = MOST_HEADERS,
        .pt_serv_buf_size = READ_SIZE,
        .gid = -1,
        .uid = -1,
        .user = server,
    };
    lws_set_log_level(0, NULL); /* it would log requests, and they hold tokens */
    server->context = lws_create_context(&info);
    server->vhost = server->context ? lws_create_vhost(server->context, &info) : NULL;
    if (!server->vhost && options->certificate)
        return ts_fail(error, TS_BAD_INPUT,
                       "cannot use %s and %s for TLS; they must be a certificate and its own "
                       "private key, unencrypted, both as PEM",
                       options->certificate, options->key);
    if (!server->vhost)
        return ts_fail(error, TS_FAILED, "cannot start libwebsockets");

    lws_sock_file_fd_type fd = {.filefd = options->listener->socket};
    server->acceptor = lws_adopt_descriptor_vhost(server->vhost, LWS_ADOPT_RAW_FILE_DESC, fd,
                                                  protocols[0].name, NULL);
    if (!server->acceptor)
        return ts_fail(error, TS_FAILED, "libwebsockets cannot take the listening socket");
    options->listener->socket = -1;
    return true;
}

ts_server *ts_server_create(ts_server_options options, ts_error *error)
{
    if (!check_readable(options.certificate, error) || !check_readable(options.key, error))
        return NULL;
    ts_server *server = calloc(1, sizeof *server);
    if (!server) {
        ts_out_of_memory(error);
        return NULL;
    }
    server->options = options;
    if (start_library(server, error))
        return server;
    ts_server_destroy(server);
    return NULL;
}

void ts_server_destroy(ts_server *server)
{
    if (server && server->context) {
        lws_sul_cancel(&server->timer);
        lws_context_destroy(server->context);
    }
    free(server);
}

void ts_server_wake(void *server)
{
    lws_cancel_service(((ts_server *)server)->context);
}

/* ---- The loop -------------------------------------------------------------------------------- */

/* Timers run before the library waits, so one must cut that wait short. */
static void on_timer(lws_sorted_usec_list_t *timer)
{
    ts_server_wake(lws_container_of(timer, ts_server, timer));
}

/* Handles whatever happens first, or returns at `time`. */
static bool serve_until(ts_server *server, double time)
{
    double seconds = time - ts_clock_seconds();
    /* The library rounds a wait down to whole milliseconds, and would spin through the rest. */
    if (seconds > 0)
        lws_sul_schedule(server->context, 0, &server->timer, on_timer,
                         (lws_usec_t)(fmin(seconds + 0.001, 86400) * 1e6));
    return lws_service(server->context, seconds > 0 ? 0 : -1) >= 0;
}

static bool has_hung_up(struct lws *socket)
{
    struct pollfd state = {.fd = lws_get_socket_fd(socket)};
    return poll(&state, 1, 0) == 1;
}

/* Tells the library what each socket is waiting for. Returns when to do so again. */
static double update_sockets(ts_server *server)
{
    double now = ts_clock_seconds();
    if (now >= server->accept_due)
        server->accept_due = 0;
    lws_rx_flow_control(server->acceptor, server->accept_due == 0);
    double next = server->accept_due > 0 ? server->accept_due : INFINITY;

    for (int i = 0; i < server->dispatcher->client_count; i++) {
        const ts_client *client = server->dispatcher->clients[i];
        if (!client->socket)
            continue;
        /* Version 4.3 spins on a dead socket for as long as it holds input that we do not take. */
        if (!ts_client_can_receive(client) && has_hung_up(client->socket)) {
            lws_set_timeout(client->socket, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_SYNC);
            next = now;
            continue;
        }
        lws_rx_flow_control(client->socket, ts_client_can_receive(client));
        if (client->broken || ts_client_has_output(client))
            lws_callback_on_writable(client->socket);
        /* Its pongs wait unread behind a long step, so the library would take it for dead. */
        if (client->command && !ts_client_can_receive(client)) {
            lws_validity_confirmed(client->socket);
            next = fmin(next, now + VOUCH_SECONDS);
        }
    }
    return next;
}

/* Gives the clients a moment to hear that the server is going away. */
static void say_goodbye(ts_server *server)
{
    double deadline = ts_clock_seconds() + GOODBYE_SECONDS;
    lws_callback_on_writable_all_protocol(server->context, &protocols[0]);
    while (server->sockets > 0 && ts_clock_seconds() < deadline && serve_until(server, deadline))
        continue;
}

bool ts_server_run(ts_server *server, ts_simulation *simulation, ts_scene *scene,
                   const atomic_bool *stop, ts_error *error)
{
    server->dispatcher = ts_dispatcher_create(simulation, scene, server->options.catalogue,
                                              ts_server_wake, server, error);
    if (!server->dispatcher)
        return false;
    bool sound = true;
    while (sound && !atomic_load_explicit(stop, memory_order_relaxed)) {
        double next = ts_dispatcher_pump(server->dispatcher);
        sound = serve_until(server, fmin(next, update_sockets(server)));
    }
    ts_dispatcher_destroy(server->dispatcher);
    server->dispatcher = NULL;
    if (sound)
        say_goodbye(server);
    return sound || ts_fail(error, TS_FAILED, "the network loop has failed");
}
