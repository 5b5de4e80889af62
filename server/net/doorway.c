#include "net/doorway.h"

#include "runtime/clock.h"
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    EVENTS_A_TURN = 32
};

static const double PATIENCE = 10; /* seconds, for a head, or for a refusal to be read */

static const char TOO_LONG[] = "HTTP/1.1 431 Request Header Fields Too Large\r\n"
                               "Content-Type: text/plain; charset=utf-8\r\n"
                               "Connection: close\r\n\r\n"
                               "A request's headers may take 32 KiB. In a browser, clear this "
                               "host's cookies.\n";

typedef struct caller {
    double deadline; /* 0 if that socket is not here */
    bool refused;
} caller;

struct ts_doorway {
    int epoll, limit;
    ts_admit *admit;
    void *argument;
    double next_deadline;
    char head[TS_MOST_HEADERS];
    caller callers[]; /* by socket */
};

ts_doorway *ts_doorway_create(int limit, ts_admit *admit, void *argument)
{
    ts_doorway *doorway = calloc(1, sizeof *doorway + (size_t)limit * sizeof(caller));
    if (!doorway)
        return NULL;
    doorway->epoll = epoll_create1(EPOLL_CLOEXEC);
    doorway->limit = limit;
    doorway->admit = admit;
    doorway->argument = argument;
    doorway->next_deadline = INFINITY;
    if (doorway->epoll >= 0)
        return doorway;
    free(doorway);
    return NULL;
}

void ts_doorway_destroy(ts_doorway *doorway)
{
    if (!doorway)
        return;
    ts_doorway_tend(doorway, INFINITY);
    close(doorway->epoll);
    free(doorway);
}

int ts_doorway_descriptor(const ts_doorway *doorway)
{
    return doorway->epoll;
}

static void let_go(ts_doorway *doorway, int socket)
{
    epoll_ctl(doorway->epoll, EPOLL_CTL_DEL, socket, NULL);
    doorway->callers[socket] = (caller){0};
}

static void turn_away(ts_doorway *doorway, int socket)
{
    let_go(doorway, socket);
    close(socket);
}

/* By edge, since what has come is only peeked at. */
void ts_doorway_enter(ts_doorway *doorway, int socket)
{
    struct epoll_event event = {EPOLLIN | EPOLLRDHUP | EPOLLET, {.fd = socket}};
    if (socket >= doorway->limit || epoll_ctl(doorway->epoll, EPOLL_CTL_ADD, socket, &event) != 0) {
        close(socket);
        return;
    }
    doorway->callers[socket].deadline = ts_clock_seconds() + PATIENCE;
    doorway->next_deadline = fmin(doorway->next_deadline, doorway->callers[socket].deadline);
}

/* Up to and with the empty line; 0 if that has not come. */
static size_t head_size(const char *text, size_t size)
{
    for (size_t i = 2; i < size; i++)
        if (text[i] == '\n' &&
            (text[i - 1] == '\n' || (text[i - 1] == '\r' && text[i - 2] == '\n')))
            return i + 1;
    return 0;
}

/* Renames each offer of a protocol other than WebSocket, which a server is free to ignore. */
static bool hide_other_upgrades(char *head, size_t size)
{
    static const char name[] = "\nupgrade:";
    bool hidden = false;
    for (size_t i = 0; i + strlen(name) < size; i++) {
        if (head[i] != '\n' || strncasecmp(head + i, name, strlen(name)) != 0)
            continue;
        const char *value = head + i + strlen(name); /* a line break follows, and ends each scan */
        if (strncasecmp(value + strspn(value, " \t"), "websocket", strlen("websocket")) != 0) {
            head[i + 1] = 'X';
            hidden = true;
        }
    }
    return hidden;
}

/* Closing with input unread would reset the connection, and might cost the client its answer. */
static void drain(ts_doorway *doorway, int socket)
{
    ssize_t size = recv(socket, doorway->head, sizeof doorway->head, MSG_DONTWAIT);
    if (size == 0 || (size < 0 && errno != EAGAIN))
        turn_away(doorway, socket);
}

static void refuse(ts_doorway *doorway, int socket)
{
    send(socket, TOO_LONG, strlen(TOO_LONG), MSG_DONTWAIT | MSG_NOSIGNAL);
    shutdown(socket, SHUT_WR);
    doorway->callers[socket].refused = true;
    epoll_ctl(doorway->epoll, EPOLL_CTL_MOD, socket,
              &(struct epoll_event){EPOLLIN, {.fd = socket}});
}

static void look_at(ts_doorway *doorway, int socket, bool has_ended)
{
    char *head = doorway->head;
    ssize_t peeked = recv(socket, head, sizeof doorway->head, MSG_PEEK | MSG_DONTWAIT);
    size_t size = peeked > 0 ? head_size(head, (size_t)peeked) : 0;
    if (size > 0) {
        bool changed = hide_other_upgrades(head, size);
        let_go(doorway, socket);
        char taken[TS_MOST_HEADERS];
        if (!changed || recv(socket, taken, size, MSG_DONTWAIT) == (ssize_t)size)
            doorway->admit(doorway->argument, socket, head, changed ? size : 0);
        else
            close(socket);
    } else if (peeked == (ssize_t)sizeof doorway->head) {
        refuse(doorway, socket);
    } else if (has_ended || (peeked > 0 && !isalpha((unsigned char)head[0]))) { /* such as TLS */
        turn_away(doorway, socket);
    }
}

void ts_doorway_serve(ts_doorway *doorway)
{
    struct epoll_event events[EVENTS_A_TURN];
    int count = epoll_wait(doorway->epoll, events, EVENTS_A_TURN, 0);
    for (int i = 0; i < count; i++) {
        int socket = events[i].data.fd;
        if (doorway->callers[socket].refused)
            drain(doorway, socket);
        else
            look_at(doorway, socket, events[i].events & (EPOLLRDHUP | EPOLLHUP | EPOLLERR));
    }
}

double ts_doorway_tend(ts_doorway *doorway, double now)
{
    if (now < doorway->next_deadline)
        return doorway->next_deadline;
    doorway->next_deadline = INFINITY;
    for (int socket = 0; socket < doorway->limit; socket++) {
        double deadline = doorway->callers[socket].deadline;
        if (deadline > 0 && now >= deadline)
            turn_away(doorway, socket);
        else if (deadline > 0)
            doorway->next_deadline = fmin(doorway->next_deadline, deadline);
    }
    return doorway->next_deadline;
}
