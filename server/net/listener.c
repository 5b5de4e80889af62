#include "net/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

typedef union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
    struct sockaddr_un file;
} address;

/* A bound socket; or -1, with errno set. */
static int bind_socket(const address *place, socklen_t size)
{
    int fd = socket(place->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    /* A restart need not wait for the old connections to time out. */
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(fd, &place->any, size) == 0)
        return fd;
    int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

void ts_listener_close(ts_listener *listener)
{
    if (listener->socket >= 0)
        close(listener->socket);
    if (listener->path)
        unlink(listener->path);
    *listener = (ts_listener){.socket = -1};
}

/* ---- TCP ------------------------------------------------------------------------------------- */

/* Of several addresses it takes the first for IPv4, which every client can reach. A name or an
 * address that is missing is no bad input: at boot it may be there on the next try. */
static bool resolve(const char *host, int port, address *place, socklen_t *size, ts_error *error)
{
    char bare[256];
    size_t length = strlen(host);
    bool bracketed = length > 2 && host[0] == '[' && host[length - 1] == ']';
    snprintf(bare, sizeof bare, "%.*s", (int)length - 2 * bracketed, host + bracketed);
    char service[16];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *found;
    int status = getaddrinfo(bare, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (status != 0 || !found)
        return ts_fail(error, TS_FAILED,
                       "cannot find the host \"%.100s\": %s; give an address of this machine, or "
                       "0.0.0.0 for all",
                       host, gai_strerror(status));
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *at = found; at && chosen->ai_family != AF_INET; at = at->ai_next)
        chosen = at->ai_family == AF_INET ? at : chosen;
    memcpy(place, chosen->ai_addr, chosen->ai_addrlen);
    *size = chosen->ai_addrlen;
    freeaddrinfo(found);
    return true;
}

static bool refuse_port(const char *host, int port, int cause, ts_error *error)
{
    if (cause == EADDRINUSE)
        return ts_fail(error, TS_FAILED,
                       "port %d is already in use, perhaps by another tileswarm; stop that, or "
                       "choose another with --port (0 picks a free one)",
                       port);
    if (cause == EADDRNOTAVAIL)
        return ts_fail(error, TS_FAILED,
                       "%.100s is not an address of this machine; 0.0.0.0 stands for all of them",
                       host);
    return ts_fail(error, TS_FAILED, "cannot listen on %.100s, port %d: %s%s", host, port,
                   strerror(cause), cause == EACCES ? "; choose a port from 1024 up" : "");
}

bool ts_listen_on_port(ts_listener *listener, const char *host, int port, bool local_only,
                       ts_error *error)
{
    *listener = (ts_listener){.socket = -1};
    address place = {0};
    socklen_t size = 0;
    if (!resolve(host, port, &place, &size, error))
        return false;
    bool is_v4 = place.any.sa_family == AF_INET;
    listener->is_local = is_v4 ? ntohl(place.v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET
                               : IN6_IS_ADDR_LOOPBACK(&place.v6.sin6_addr);
    listener->is_everywhere = is_v4 ? place.v4.sin_addr.s_addr == htonl(INADDR_ANY)
                                    : IN6_IS_ADDR_UNSPECIFIED(&place.v6.sin6_addr);
    if (local_only && !listener->is_local)
        return ts_fail(error, TS_BAD_INPUT,
                       "--no-token is for loopback only, and other machines can reach %.100s",
                       host);

    listener->socket = bind_socket(&place, size);
    if (listener->socket < 0 || listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, &place.any, &size) != 0) {
        refuse_port(host, port, errno, error);
        ts_listener_close(listener);
        return false;
    }
    const char *shown = !listener->is_everywhere ? host : is_v4 ? "127.0.0.1" : "::1";
    bool needs_brackets = strchr(shown, ':') && shown[0] != '[';
    snprintf(listener->authority, sizeof listener->authority, "%s%s%s:%d",
             needs_brackets ? "[" : "", shown, needs_brackets ? "]" : "",
             ntohs(is_v4 ? place.v4.sin_port : place.v6.sin6_port));
    return true;
}

/* ---- Unix sockets ---------------------------------------------------------------------------- */

/* What a killed server leaves behind. */
static bool is_abandoned(const address *place)
{
    struct stat status;
    if (lstat(place->file.sun_path, &status) != 0 || !S_ISSOCK(status.st_mode))
        return false;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return false;
    bool refused = connect(probe, &place->any, sizeof place->file) != 0 && errno == ECONNREFUSED;
    close(probe);
    return refused;
}

bool ts_listen_on_path(ts_listener *listener, const char *path, bool is_private, ts_error *error)
{
    *listener = (ts_listener){.socket = -1, .is_local = true, .authority = "localhost"};
    address place = {.file.sun_family = AF_UNIX};
    if (!path[0] || strlen(path) >= sizeof place.file.sun_path)
        return ts_fail(error, TS_BAD_INPUT, "the path of a socket must be 1 to %zu bytes long",
                       sizeof place.file.sun_path - 1);
    memcpy(place.file.sun_path, path, strlen(path) + 1);
    if (is_abandoned(&place))
        unlink(path);
    listener->socket = bind_socket(&place, sizeof place.file);
    if (listener->socket >= 0) {
        listener->path = path;
        /* Nobody can connect before `listen`, so the mode is in time. */
        if (chmod(path, is_private ? 0600 : 0666) == 0 && listen(listener->socket, SOMAXCONN) == 0)
            return true;
    }
    int cause = errno;
    ts_listener_close(listener);
    if (cause == EADDRINUSE)
        return ts_fail(error, TS_FAILED, "%s is already in use, by a server or as a file", path);
    return ts_fail(error, TS_BAD_INPUT, "cannot listen on %s: %s", path, strerror(cause));
}
