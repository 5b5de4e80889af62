/* Of libwebsockets, only lws_cancel_service is called from another thread. */
#include "net/server.h"

#include "io/file.h"
#include "net/http_socket.h"
#include "net/pending.h"
#include "net/websocket.h"
#include "platform/clock.h"
#include "protocol/host_calls.h"
#include "runtime/error.h"
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <sys/resource.h>

enum {
    READ_SIZE = 16 << 10, /* from one client in one turn */
    MOST_CONNECTIONS = 1000,
    SPARE_DESCRIPTORS = 16,
    ACCEPTS_A_TURN = 32,
    LARGEST_PEM = 1 << 20,
};

static const double ACCEPT_PAUSE = 0.1; /* seconds, when the process is out of descriptors */
static const double GOODBYE_SECONDS = 1;

struct ts_server {
    ts_server_options options;
    struct lws_context *context;
    struct lws_vhost *vhost;
    SSL_CTX *tls;
    ts_pending *pending; /* NULL with TLS */
    struct lws *acceptor;
    bool is_accepting;
    double accept_due; /* 0 while accepting */
    lws_sorted_usec_list_t timer;
    ts_host_calls calls;
    ts_rooms *rooms; /* NULL unless serving */
    int sockets;     /* open WebSockets */
    unsigned char outgoing[LWS_PRE + TS_FRAGMENT];
};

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
    ts_access_learn_host(server->options.access, request.host, request.token);
    if (!server->rooms || !ts_http_send(socket, &request, server->options.access, server->rooms))
        return -1;
    lws_set_timeout(socket, PENDING_TIMEOUT_HTTP_CONTENT, TS_RESPONSE_SECONDS);
    lws_callback_on_writable(socket);
    return 0;
}

/* An offer of any other protocol, such as HTTP/2, gets the plain response. */
static int on_upgrade(struct lws *socket, const char *protocol)
{
    const ts_server *server = server_of(socket);
    if (!server->rooms ||
        (strcasecmp(protocol, "websocket") != 0 && strcasecmp(protocol, "h2c") != 0))
        return -1;
    ts_http_request request = ts_http_read(socket);
    if (strcasecmp(protocol, "websocket") == 0 &&
        ts_http_admits(&request, server->options.access, server->rooms))
        return 0;
    ts_http_send(socket, &request, server->options.access, server->rooms);
    return -1;
}

/* ---- WebSockets ------------------------------------------------------------------------------ */

/* The last callback in which the request's headers can be read, and the first with a session. */
static int on_handshake(struct lws *socket, ts_session *s)
{
    const ts_server *server = server_of(socket);
    ts_http_request request = ts_http_read(socket);
    s->ticket = ts_http_ticket(&request, server->options.access);
    return server->rooms && ts_http_admits(&request, server->options.access, server->rooms) ? 0
                                                                                            : -1;
}

static int on_open(struct lws *socket, ts_session *s)
{
    ts_server *server = server_of(socket);
    s->client = ts_rooms_join(server->rooms, socket, &s->ticket);
    server->sockets += s->client != NULL;
    return s->client ? 0 : -1;
}

static int on_client_event(struct lws *socket, enum lws_callback_reasons reason, void *in,
                           size_t size)
{
    ts_server *server = server_of(socket);
    if (server->rooms)
        return ts_websocket_event(socket, reason, in, size, &server->rooms->shared,
                                  server->outgoing);
    lws_close_reason(socket, LWS_CLOSE_STATUS_GOINGAWAY, NULL, 0);
    return -1;
}

static void on_close(struct lws *socket, ts_session *s)
{
    ts_server *server = server_of(socket);
    if (!s || !s->client)
        return;
    if (server->rooms)
        ts_client_disconnect(s->client);
    s->client = NULL;
    server->sockets--;
}

/* ---- Callbacks ------------------------------------------------------------------------------- */

/* The library closes the socket on failure. */
static void admit(void *argument, int socket, const char *head, size_t size)
{
    const ts_server *server = argument;
    if (size > 0)
        lws_adopt_socket_vhost_readbuf(server->vhost, socket, head, size);
    else
        lws_adopt_socket_vhost(server->vhost, socket);
}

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
        if (server->pending)
            ts_pending_add(server->pending, fd);
        else
            admit(server, fd, NULL, 0);
    }
}

static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size)
{
    ts_session *s = user;
    switch (reason) {
    case LWS_CALLBACK_RAW_RX_FILE:
        if (socket == server_of(socket)->acceptor)
            accept_connections(server_of(socket));
        else
            ts_pending_serve(server_of(socket)->pending);
        return 0;
    case LWS_CALLBACK_OPENSSL_LOAD_EXTRA_SERVER_VERIFY_CERTS:
        server_of(socket)->tls = user;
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
        return s && s->client ? on_client_event(socket, reason, in, size) : -1;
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
     .per_session_data_size = sizeof(ts_session),
     .rx_buffer_size = READ_SIZE,
     .tx_packet_size = TS_FRAGMENT},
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

/* Has the library take over a descriptor, and call back when it is readable. */
static struct lws *watch(const ts_server *server, int fd)
{
    return lws_adopt_descriptor_vhost(server->vhost, LWS_ADOPT_RAW_FILE_DESC,
                                      (lws_sock_file_fd_type){.filefd = fd}, protocols[0].name,
                                      NULL);
}

static bool watch_pending(ts_server *server)
{
    server->pending =
        ts_pending_create((int)connection_limit() + SPARE_DESCRIPTORS / 2, admit, server);
    int fd =
        server->pending ? fcntl(ts_pending_descriptor(server->pending), F_DUPFD_CLOEXEC, 0) : -1;
    return fd >= 0 && watch(server, fd);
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
        .max_http_header_data = TS_MOST_HEADERS,
        .pt_serv_buf_size = READ_SIZE,
        .gid = -1,
        .uid = -1,
        .user = server,
    };
    lws_set_log_level(0, NULL); /* it would log requests, and they hold tokens */
    server->context = lws_create_context(&info);
    server->vhost = server->context ? lws_create_vhost(server->context, &info) : NULL;
    /* OpenSSL keeps a certificate and a key for each type, and so loads two that differ in it. */
    if (options->certificate &&
        !(server->vhost && server->tls && SSL_CTX_check_private_key(server->tls)))
        return ts_fail(error, TS_BAD_INPUT,
                       "cannot use %s and %s for TLS; they must be a certificate and its own "
                       "private key, unencrypted, both as PEM",
                       options->certificate, options->key);
    if (!server->vhost || (!options->certificate && !watch_pending(server)))
        return ts_fail(error, TS_FAILED, "cannot start libwebsockets");

    server->acceptor = watch(server, options->listener->socket);
    server->is_accepting = true;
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
    server->calls = (ts_host_calls){{ts_server_wake, server}, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (start_library(server, error))
        return server;
    ts_server_destroy(server);
    return NULL;
}

void ts_server_destroy(ts_server *server)
{
    if (!server)
        return;
    ts_host_calls_close(&server->calls);
    if (server->context) {
        lws_sul_cancel(&server->timer);
        lws_context_destroy(server->context);
    }
    ts_pending_destroy(server->pending);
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

/* Tells the library what each socket is waiting for. Returns when to do so again. */
static double update_sockets(ts_server *server)
{
    double now = ts_clock_seconds();
    if (now >= server->accept_due)
        server->accept_due = 0;
    if (server->is_accepting != (server->accept_due == 0)) {
        server->is_accepting = !server->is_accepting;
        lws_rx_flow_control(server->acceptor, server->is_accepting);
    }
    double next = server->accept_due > 0 ? server->accept_due : INFINITY;
    if (server->pending)
        next = fmin(next, ts_pending_expire(server->pending, now));

    for (int room = 0; room < server->rooms->count; room++) {
        const ts_dispatcher *dispatcher = server->rooms->at[room].dispatcher;
        for (int i = 0; i < dispatcher->client_count; i++)
            if (dispatcher->clients[i]->socket)
                next = fmin(next, ts_websocket_update(dispatcher->clients[i]->socket, now));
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
    server->rooms = ts_rooms_open(simulation, scene, server->options.catalogue,
                                  server->options.classroom, server->calls.waker, error);
    bool sound = server->rooms != NULL;
    if (sound)
        server->rooms->shared.compiler = server->options.compiler;
    while (sound && !atomic_load_explicit(stop, memory_order_relaxed)) {
        ts_host_calls_serve(&server->calls, server->rooms);
        double next = ts_rooms_pump(server->rooms);
        sound = serve_until(server, fmin(next, update_sockets(server))) ||
                ts_fail(error, TS_FAILED, "the network loop has failed");
    }
    ts_host_calls_close(&server->calls);
    if (server->rooms)
        ts_rooms_close(server->rooms);
    server->rooms = NULL;
    if (sound)
        say_goodbye(server);
    return sound;
}

bool ts_server_visit(ts_server *server, ts_visitor *visit, void *argument)
{
    return ts_host_visit(&server->calls, visit, argument);
}

void ts_server_reload(ts_server *server, const ts_model *model)
{
    ts_host_reload(&server->calls, model);
}

void ts_server_report(ts_server *server, const char *mistake)
{
    ts_host_report(&server->calls, mistake);
}
